//! Names that are probably damaged. In the data they are only pointed out, since ids are names.

use itertools::Itertools;
use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::draft::{Draft, Row};
use super::nodes::Nodes;
use super::report::some_of;
use super::values::{is_na, is_number, number, truth};
use crate::data::NodeId;
use crate::text::quoted;

pub fn warn(draft: &mut Draft) {
    let (nodes, remarks) = (&draft.nodes, &mut draft.remarks);
    let mut point_out = |shows: &dyn Fn(&str) -> bool, advice: &str| {
        let as_written = nodes.names.iter().map(|name| without_side(name));
        let Some(node) = as_written.clone().position(shows).map(|at| at as NodeId) else {
            return;
        };
        let has_it =
            |row: &&Row| row.line > 0 && [row.pair.source, row.pair.target].contains(&node);
        let place = (draft.rows.iter().find(has_it)).map(|row| format!(" (line {})", row.line));
        let names = as_written.filter(|name| shows(name)).unique().collect_vec();
        let advice = advice.replace("NAME", &names.join(","));
        remarks.warn(some_of(&names) + &place.unwrap_or_default() + " " + &advice);
    };
    let way_out = ["remove it", "use --na-codes NAME"][usize::from(draft.takes_codes)];
    let advice = format!("was read as a node. If it marks a missing name, {way_out}.");
    point_out(&is_na, &advice);
    point_out(
        &|name| name.starts_with("#REF") || name.contains(['\n', '\r']),
        "is a broken cell, or spans lines. Look for a lost formula or a stray quote.",
    );
    point_out(
        &|name| name.contains("E+") && is_number(name),
        "may be long ids that a spreadsheet has rounded, so that nodes were merged. Export them again as text.",
    );
    point_out(
        &|name| name.contains(['-', '/', '.']) && !dates_in(name).is_empty(),
        "may be names such as SEPT2 that a spreadsheet has turned into dates. Enter them again as text.",
    );
    point_out(
        &|name| lists_nodes(name, nodes),
        "each list several nodes, but were read as one. Give each partner a cell of its own, and use --format adjlist.",
    );
    let alike = look_alikes(&nodes.names);
    if let Some(&(first, second)) = alike.first() {
        let ([first, second], all) = ([first, second].map(quoted), alike.len());
        remarks.warn(format!("Names that differ only in case, spaces, a final point or how letters are encoded are separate nodes: {first} and {second} ({all} in all)."));
    }
}

fn without_side(name: &str) -> &str {
    (name.strip_prefix("left:").or(name.strip_prefix("right:"))).unwrap_or(name)
}

/// From 1, for three or more of the first letters of its name.
fn month_of(word: &str) -> Option<u32> {
    const MONTHS: &str =
        "january february march april may june july august september october november december";
    let word = word.to_lowercase();
    let found = (1..)
        .zip(MONTHS.split(' '))
        .find(|(_, month)| word.len() >= 3 && month.starts_with(&word));
    found.map(|(month, _)| month)
}

/// The month and the number of SEPT2, 2-Sep or Sep-02.
fn month_and_number(text: &str) -> Option<(u32, u32)> {
    let is_gap = |c: char| matches!(c, '-' | '.' | ' ' | '/');
    let word = text.trim_matches(|c: char| c.is_ascii_digit() || is_gap(c));
    let month = month_of(word)?;
    // A third part is the year that the spreadsheet added.
    let digits = text
        .split(|c: char| !c.is_ascii_digit())
        .find(|part| !part.is_empty());
    Some((month, digits?.parse().ok()?))
}

/// The months and days that a date may stand for.
fn dates_in(cell: &str) -> Vec<(u32, u32)> {
    let day = cell.split([' ', 'T']).next().unwrap_or_default();
    let parts: Option<Vec<u32>> = day
        .split(['-', '/', '.'])
        .map(|part| part.parse().ok())
        .collect();
    match parts.as_deref() {
        Some(&[1900..2200, month @ 1..=12, day @ 1..=31]) => vec![(month, day)],
        // Codes such as 1.2.3 are no dates.
        Some(&[first @ 1..=31, second @ 1..=31, year]) if year >= 1900 || day.contains('/') => {
            vec![(first, second), (second, first)]
        }
        _ => month_and_number(cell).into_iter().collect(),
    }
}

/// Whether spreadsheets leave the name as it is, and make it of no other.
pub fn is_safe_in_spreadsheets(name: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || " _-.".contains(c))
        && truth(name).is_none()
        && month_and_number(name).is_none()
        && !name.ends_with(' ')
}

/// What a spreadsheet may have done to a name, judged by the cell that it left.
pub struct Damage<'a> {
    cell: &'a str,
    dates: Vec<(u32, u32)>,
    /// The value, and how far it may have been rounded.
    rounded: Option<(f64, f64)>,
    /// The name, if its UTF-8 was taken for a Windows or a Mac encoding.
    recoded: Vec<String>,
}

impl<'a> Damage<'a> {
    pub fn of(cell: &'a str) -> Self {
        let rounded = number(cell).map(|value| {
            let last_digit = cell.split_once(['E', 'e']).and_then(|(digits, power)| {
                let decimals = digits
                    .split_once(['.', ','])
                    .map_or(0, |parts| parts.1.len());
                Some(10_f64.powi(power.parse::<i32>().ok()?.saturating_sub(decimals as i32)))
            });
            // A spreadsheet keeps 15 digits.
            (
                value,
                (last_digit.unwrap_or(0.0) / 2.0)
                    .max(value.abs() * 1e-14 * f64::from(value.abs() >= 1e15)),
            )
        });
        let recoded = [encoding_rs::WINDOWS_1252, encoding_rs::MACINTOSH]
            .into_iter()
            .filter_map(|encoding| String::from_utf8(encoding.encode(cell).0.into_owned()).ok())
            .filter(|name| !name.is_ascii());
        Self {
            cell,
            dates: dates_in(cell),
            rounded,
            recoded: recoded.collect(),
        }
    }

    /// Whether the cell looks like a spreadsheet's work, whatever the name was.
    pub fn is_evident(&self) -> bool {
        let is_date = !self.dates.is_empty() && self.cell.contains(['-', '/', '.', ':']);
        is_date
            || self.cell.contains("E+")
            || self.cell.contains('\u{fffd}')
            || !self.recoded.is_empty()
    }

    pub fn could_befall(&self, name: &str) -> bool {
        let is_date = || {
            self.is_evident()
                && month_and_number(name).is_some_and(|date| self.dates.contains(&date))
        };
        let is_rounded = |(value, reach): (f64, f64)| {
            number(name).is_some_and(|whole| (whole - value).abs() <= reach)
        };
        let is_lost = |(own, left): (char, char)| {
            own == left || (!own.is_ascii() && matches!(left, '?' | '\u{fffd}'))
        };
        let lost_letters = || {
            name.chars().count() == self.cell.chars().count()
                && name.chars().zip(self.cell.chars()).all(is_lost)
        };
        name.trim() == self.cell
            || is_date()
            || self.rounded.is_some_and(is_rounded)
            || self.recoded.iter().any(|recoded| recoded == name)
            || lost_letters()
            || (truth(name).is_some() && name.eq_ignore_ascii_case(self.cell))
    }
}

fn lists_nodes(name: &str, nodes: &Nodes) -> bool {
    let separators = [',', ';', '|'];
    name.contains(separators)
        && name
            .split(separators)
            .all(|part| nodes.find(part.trim()).is_some())
}

fn look_alikes(names: &[String]) -> Vec<(&str, &str)> {
    if names.iter().all(|name| looks(name) == *name) {
        return Vec::new();
    }
    let mut first_spelling = FxHashMap::with_capacity_and_hasher(names.len(), FxBuildHasher);
    (names.iter().map(String::as_str))
        .map(|name| (*first_spelling.entry(looks(name)).or_insert(name), name))
        .filter(|(first, name)| first != name)
        .collect()
}

/// Without case, spaces, signs of no width, or a final point or .0, and with each letter in one form.
fn looks(name: &str) -> String {
    let name = name.trim().trim_end_matches(".0").trim_end_matches('.');
    let is_seen = |c: &char| {
        !c.is_whitespace() && !matches!(c, '\u{ad}' | '\u{200b}'..='\u{200d}' | '\u{feff}')
    };
    (name.replace(". ", " ").nfkc())
        .filter(is_seen)
        .flat_map(char::to_lowercase)
        .collect()
}
