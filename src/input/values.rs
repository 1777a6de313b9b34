//! Numbers and missing values as people write them.

use super::error::{ReadError, Result, check_limit};
use crate::data::limits::{MAX_COUNT, MAX_NODES};
use crate::text::quoted;

/// Lower case, letters and digits only, so that "From Node" and `from_node` are one name.
pub fn plain(name: &str) -> String {
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .collect()
}

/// An empty cell is not counted here, since its meaning depends on the table.
pub fn is_na(cell: &str) -> bool {
    const SPELLINGS: [&str; 10] = [
        "na", "nan", "n/a", "#n/a", "<na>", "null", "none", "?", ".", "-",
    ];
    SPELLINGS.iter().any(|na| cell.eq_ignore_ascii_case(na))
}

pub fn is_gap(cell: &str) -> bool {
    cell.is_empty() || is_na(cell)
}

/// A finite number, with a decimal point or a decimal comma.
pub fn number(cell: &str) -> Option<f64> {
    let cell = cell.trim();
    let value: f64 = match cell.parse() {
        Ok(value) => value,
        Err(_) if cell.contains(',') => cell.replacen(',', ".", 1).parse().ok()?,
        Err(_) => hexf_parse::parse_hexf64(cell, false).ok()?,
    };
    value.is_finite().then_some(value)
}

pub fn is_number(cell: &str) -> bool {
    number(cell).is_some()
}

pub fn truth(cell: &str) -> Option<bool> {
    let is = |word: &str| cell.trim().eq_ignore_ascii_case(word);
    if is("true") || is("yes") {
        Some(true)
    } else {
        (is("false") || is("no")).then_some(false)
    }
}

/// A number, a truth value as 0 or 1, or NaN for NA.
pub fn amount(cell: &str) -> Option<f64> {
    number(cell)
        .or_else(|| truth(cell).map(f64::from))
        .or_else(|| is_na(cell.trim()).then_some(f64::NAN))
}

/// [`amount`], where anything else is a fault of the file.
pub fn entry(cell: &str, line: usize) -> Result<f64> {
    let fault = || {
        format!(
            "the entry {} is not a number; write a number or NA",
            quoted(cell)
        )
    };
    amount(cell).ok_or_else(|| ReadError::at(line, fault()))
}

/// The digits of a number such as 1,280, whose thousands are set off by `mark`, by spaces or by apostrophes.
pub fn ungrouped(cell: &str, mark: char) -> Option<String> {
    (cell.len() > 4 && matches!(cell.as_bytes()[0], b'1'..=b'9')).then_some(())?;
    let groups = cell.split([mark, ' ', '\u{a0}', '\u{202f}', '\'', '’']);
    let is_group = |(at, group): (usize, &str)| {
        (group.len() == 3 || (at == 0 && group.len() < 3))
            && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    groups
        .clone()
        .enumerate()
        .all(is_group)
        .then(|| groups.collect())
}

/// [`amount`] for a cell that must hold a count, where 1.000 could be one or a thousand.
pub fn whole(cell: &str) -> std::result::Result<f64, String> {
    let fault = match amount(cell) {
        Some(value) if ungrouped(cell, '.').or(ungrouped(cell, ',')).is_none() => return Ok(value),
        Some(_) => "could have decimals or a thousands mark; write the count in digits only",
        None => "is not a number; correct it",
    };
    Err(format!("{} {fault}", quoted(cell)))
}

/// How people mark a cell of a matrix by hand.
pub const TICKS: [&str; 7] = ["x", "X", "×", "+", "✓", "✔", "●"];

pub fn count(name: &str, value: f64) -> std::result::Result<u32, String> {
    let fault = match value {
        ..0.0 => "is negative, but a count is 0 or more",
        _ if value > f64::from(MAX_COUNT) => &format!("is above the limit of {MAX_COUNT}"),
        _ if value.fract() != 0.0 => "is not a whole number, as a count must be",
        _ => return Ok(value as u32),
    };
    Err(format!("{name} = {} {fault}", shown(value)))
}

/// A number of nodes that a header promises, refused before anything is allocated for it.
pub fn node_count(word: &str, line: usize) -> Result<usize> {
    let count = number(word).filter(|&value| value >= 0.0 && value.fract() == 0.0);
    let fault = || {
        format!(
            "the number of nodes, {}, is not a whole number; correct the header",
            quoted(word)
        )
    };
    let count = count.ok_or_else(|| ReadError::at(line, fault()))? as usize;
    check_limit(count, MAX_NODES, "nodes", line).map(|()| count)
}

/// The position from 0 of a node that the file numbers from 1 to `count`.
pub fn position(word: &str, count: usize, line: usize) -> Result<usize> {
    match word.parse::<usize>() {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => Err(ReadError::at(
            line,
            format!(
                "{} is not a node number from 1 to {count}; correct it or the size in the header",
                quoted(word)
            ),
        )),
    }
}

/// A day or a time in digits.
pub fn is_date(cell: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || "-/:.+ TZ".contains(c);
    let is_whole = cell.contains(':') || cell.matches(['-', '/', '.']).count() >= 2;
    // Addresses and codes of enzymes have four parts.
    let is_dotted_id = cell.matches('.').count() > 2;
    cell.chars().all(is_part) && is_whole && !is_dotted_id
}

/// The label of a row or column of sums.
pub fn is_total(label: &str) -> bool {
    let word = plain(label.split([':', '(']).next().unwrap_or(label));
    ["total", "totals", "grandtotal", "sum"].contains(&word.as_str())
}

/// A number for a message, in few digits however large it is.
pub fn shown(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}
