//! Points out names that are probably damaged. They stay as they are: ids are names.

use rustc_hash::{FxBuildHasher, FxHashMap};
use unicode_normalization::UnicodeNormalization;

use super::nodes::Nodes;
use super::report::{Remarks, some_of};
use super::values::{is_na, is_number};
use crate::text::{counted, quoted};

type Symptom = fn(&str, &Nodes) -> bool;

/// Each with what to say after the names that show it.
const DAMAGES: [(Symptom, &str); 5] = [
    (
        |name, _| is_na(name),
        "was read as a node. If it marks a missing name, give it to --na-codes.",
    ),
    (
        |name, _| name.starts_with("#REF") || name.contains(['\n', '\r']),
        "is a broken cell, or spans lines. Look for a lost formula or a stray quote.",
    ),
    (
        |name, _| name.contains("E+") && is_number(name),
        "may be long ids that a spreadsheet has rounded, so that nodes were merged. Export them again as text.",
    ),
    (
        |name, _| is_day_of_month(name),
        "may be names such as SEPT2 that a spreadsheet has turned into dates. Enter them again as text.",
    ),
    (
        lists_nodes,
        "each list several nodes, but were read as one. Give each partner a cell of its own, and use --format adjlist.",
    ),
];

pub fn warn(nodes: &Nodes, remarks: &mut Remarks) {
    for (shows, advice) in DAMAGES {
        let names: Vec<_> = nodes
            .names
            .iter()
            .filter(|name| shows(name, nodes))
            .collect();
        if !names.is_empty() {
            remarks.warn(format!("{} {advice}", some_of(&names)));
        }
    }
    let alike = look_alikes(&nodes.names);
    if let Some((first, second)) = alike.first() {
        remarks.warn(format!(
"Names that differ only in case, spaces, a final point or how letters are encoded are separate nodes: {} and {} ({}).",
quoted(first), quoted(second), counted(alike.len(), "such name")
));
    }
}

/// As in 2-Sep or Mar-01.
fn is_day_of_month(name: &str) -> bool {
    const MONTHS: [&str; 12] = [
        "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
    ];
    let is_date = |day: &str, month: &str| day.parse::<u8>().is_ok() && MONTHS.contains(&month);
    name.split_once('-')
        .is_some_and(|(a, b)| is_date(a, b) || is_date(b, a))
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
    name.nfkc()
        .filter(is_seen)
        .flat_map(char::to_lowercase)
        .collect()
}
