//! Finds columns and edge attributes by their names.

use super::error::{ReadError, Result};
use super::report::some_of;
use super::values::plain;
use crate::text::quoted;

/// The position of the best of the usual names. A second column of that name is refused.
pub fn find_usual(header: &[String], usual: &str, taken: &[usize]) -> Result<Option<usize>> {
    let names: Vec<String> = header.iter().map(|name| plain(name)).collect();
    let named = |wanted| {
        Vec::from_iter((0..names.len()).filter(|at| names[*at] == wanted && !taken.contains(at)))
    };
    match usual
        .split(' ')
        .map(named)
        .find(|own| !own.is_empty())
        .as_deref()
    {
        Some(&[first, second, ..]) => {
            let (name, first, second) = (quoted(&header[first]), first + 1, second + 1);
            Err(ReadError::new(format!(
                "columns {first} and {second} are both named {name}; rename one"
            )))
        }
        found => Ok(found.map(|own| own[0])),
    }
}

/// Of the name as it is written, or else in any case and with any punctuation.
pub fn position_of<'a>(
    mut names: impl Iterator<Item = &'a String> + Clone,
    name: &str,
) -> Option<usize> {
    let wanted = Some(plain(name)).filter(|own| !own.is_empty());
    (names.clone().position(|own| own == name))
        .or_else(|| names.position(|own| Some(plain(own)) == wanted))
}

/// The column that the user gave to a flag, by name or by position from 1.
pub fn find_chosen(header: &[String], choice: Option<&str>, flag: &str) -> Result<Option<usize>> {
    let Some(choice) = choice else {
        return Ok(None);
    };
    let by_number = || (0..header.len()).find(|at| choice.parse() == Ok(at + 1));
    let found = position_of(header.iter(), choice).or_else(by_number);
    found.map(Some).ok_or_else(|| {
        let what = ["row", "sheet"].into_iter().find(|own| flag.contains(own));
        let (choice, what) = (quoted(choice), what.unwrap_or("column"));
        let known = Some(some_of(header)).filter(|own| !own.is_empty());
        ReadError::new(format!(
            "{flag} {choice} matches no {what}; the file has {}",
            known.unwrap_or("none".into())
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
    let position = (column + 1).to_string();
    // Where names are numbers, a position may be the name of another.
    let choices = [
        is_word.then(|| name.clone()),
        Some(position.clone()),
        Some(plain(name)),
    ];
    choices
        .into_iter()
        .flatten()
        .find(is_own)
        .unwrap_or(position)
}
