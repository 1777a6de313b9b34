//! Numbers and missing values as people write them.

use super::error::{ReadError, Result};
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
    amount(cell).ok_or_else(|| {
        ReadError::at(
            line,
            format!(
                "the entry {} is not a number; write a number or NA",
                quoted(cell)
            ),
        )
    })
}

/// Whether a count such as 1.000 could be one or a thousand.
pub fn may_have_thousands(cell: &str) -> bool {
    cell.split_once(['.', ',']).is_some_and(|(before, after)| {
        matches!(before.parse(), Ok(1..=999))
            && after.len() == 3
            && after.bytes().all(|byte| byte.is_ascii_digit())
    })
}

pub fn count(name: &str, value: f64) -> std::result::Result<u32, String> {
    let shown = shown(value);
    if value < 0.0 {
        Err(format!(
            "{name} = {shown} is negative, but a count is 0 or more"
        ))
    } else if value > f64::from(MAX_COUNT) {
        Err(format!(
            "{name} = {shown} is above the limit of {MAX_COUNT}"
        ))
    } else if value.fract() != 0.0 {
        Err(format!(
            "{name} = {shown} is not a whole number, as a count must be"
        ))
    } else {
        Ok(value as u32)
    }
}

/// A number of nodes that a header promises, refused before anything is allocated for it.
pub fn node_count(word: &str, line: usize) -> Result<usize> {
    let fault = match number(word) {
        Some(value) if value > MAX_NODES as f64 => format!("is above the limit of {MAX_NODES}"),
        Some(value) if value >= 0.0 && value.fract() == 0.0 => return Ok(value as usize),
        _ => "is not a whole number".into(),
    };
    Err(ReadError::at(
        line,
        format!(
            "the number of nodes, {}, {fault}; correct the header",
            quoted(word)
        ),
    ))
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

/// A day or a time in digits. A workbook's dates start with `date:`.
pub fn is_date(cell: &str) -> bool {
    let is_part = |c: char| c.is_ascii_digit() || "-/:.+ TZ".contains(c);
    let is_whole = cell.contains(':') || cell.matches(['-', '/', '.']).count() >= 2;
    // Addresses and codes of enzymes have four parts.
    let is_dotted_id = cell.matches('.').count() > 2;
    cell.starts_with("date:") || (cell.chars().all(is_part) && is_whole && !is_dotted_id)
}

/// The label of a row or column of sums.
pub fn is_total(label: &str) -> bool {
    ["total", "totals", "grandtotal", "sum"].contains(&plain(label).as_str())
}

/// A number for a message, in few digits however large it is.
pub fn shown(value: f64) -> String {
    format!("{value:?}").trim_end_matches(".0").into()
}
