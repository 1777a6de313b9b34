//! The usual names of columns and edge attributes.

use super::error::{ReadError, Result};
use super::report::some_of;
use super::values::plain;
use crate::text::quoted;

// All names are as `plain` gives them, best first.
pub const TRIALS: [&str; 6] = [
    "n",
    "trials",
    "ntrials",
    "attempts",
    "measured",
    "timesmeasured",
];
pub const SUCCESSES: [&str; 9] = [
    "x",
    "successes",
    "nsuccesses",
    "success",
    "seen",
    "timesseen",
    "observed",
    "present",
    "detected",
];
pub const SCORES: [&str; 6] = [
    "q",
    "probability",
    "prob",
    "combinedscore",
    "score",
    "confidence",
];
pub const WAVES: [&str; 4] = ["wave", "observer", "replicate", "rater"];
pub const WEIGHTS: [&str; 8] = [
    "weight",
    "weights",
    "value",
    "count",
    "freq",
    "frequency",
    "strength",
    "w",
];

/// The position of the best of the usual names. A second column of that name is refused.
pub fn find_usual(header: &[String], usual: &[&str], taken: &[usize]) -> Result<Option<usize>> {
    let names: Vec<String> = header.iter().map(|name| plain(name)).collect();
    for wanted in usual {
        let mut found =
            (0..names.len()).filter(|column| names[*column] == *wanted && !taken.contains(column));
        match (found.next(), found.next()) {
            (Some(first), Some(second)) => {
                return Err(ReadError::new(format!(
                    "columns {} and {} are both named {}; rename one",
                    first + 1,
                    second + 1,
                    quoted(&header[first])
                )));
            }
            (Some(column), None) => return Ok(Some(column)),
            _ => {}
        }
    }
    Ok(None)
}

/// The column that the user gave to a flag, by name or by position from 1.
pub fn find_chosen(header: &[String], choice: Option<&str>, flag: &str) -> Result<Option<usize>> {
    let Some(choice) = choice else {
        return Ok(None);
    };
    let wanted = plain(choice);
    (header.iter().position(|name| name == choice))
        .or_else(|| {
            header
                .iter()
                .position(|name| !wanted.is_empty() && plain(name) == wanted)
        })
        .or_else(|| {
            choice
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&column| column < header.len())
        })
        .map(Some)
        .ok_or_else(|| {
            let known = if header.is_empty() {
                "none".into()
            } else {
                some_of(header)
            };
            ReadError::new(format!(
                "{flag} {} matches no column; the file has {known}",
                quoted(choice)
            ))
        })
}

/// The same for a list with commas, unless it is the name of one column.
pub fn find_several(header: &[String], choice: Option<&str>, flag: &str) -> Result<Vec<usize>> {
    let Some(choice) = choice else {
        return Ok(Vec::new());
    };
    let is_one = header.iter().any(|name| name == choice);
    let mut found = Vec::new();
    for part in choice.split(|c| c == ',' && !is_one) {
        let column = find_chosen(header, Some(if is_one { part } else { part.trim() }), flag)?;
        found.extend(column.filter(|column| !found.contains(column)));
    }
    Ok(found)
}

/// How to name a column in a flag, with no need for quotes.
pub fn choice_of(names: &[String], column: usize) -> String {
    let name = &names[column];
    let is_word = name.starts_with(char::is_alphabetic)
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_-.".contains(c));
    let is_own = |choice: &String| find_chosen(names, Some(choice), "") == Ok(Some(column));
    Some(name.clone())
        .filter(|name| is_word && is_own(name))
        .unwrap_or_else(|| (column + 1).to_string())
}
