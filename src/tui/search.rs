//! Finds nodes and pairs by what the user types.

use itertools::Itertools;

use crate::data::{Measurements, NodeId, Pair};
use crate::text::{counted, quoted};

const SUGGESTIONS: usize = 3;

/// For each node, whether the term finds it: by a part of its name, id or label, or as
/// `attribute=value`. Case does not count.
pub fn find_nodes(term: &str, data: &Measurements) -> Vec<bool> {
    let term = term.trim().to_lowercase();
    let holds = |name: &str| {
        if is_number(&term) {
            has_number(name, &term)
        } else {
            name.to_lowercase().contains(&term)
        }
    };
    let nodes = || 0..data.node_count() as NodeId;
    let mut found: Vec<_> = nodes()
        .map(|node| holds(&data.names[node as usize]) || data.node_table.aliases(node).any(holds))
        .collect();
    let Some((name, value)) = term.split_once('=') else {
        return found;
    };
    let attributes = data.node_table.attributes.iter();
    for attribute in attributes.filter(|each| each.name.to_lowercase().starts_with(name.trim())) {
        let is_wanted = |text: &str| text.to_lowercase() == value.trim();
        for (node, found) in nodes().zip(&mut found) {
            *found |= is_wanted(attribute.value(node).unwrap_or(""));
        }
    }
    found
}

fn names(data: &Measurements, node: NodeId) -> impl Iterator<Item = &str> {
    data.node_table
        .aliases(node)
        .chain([data.names[node as usize].as_str()])
}

/// Those that a term finds, or only those whose whole name it is.
fn nodes_meant(term: &str, data: &Measurements) -> Vec<NodeId> {
    let (term, lower) = (term.trim(), term.trim().to_lowercase());
    let found = find_nodes(term, data).into_iter().positions(|found| found);
    let mut matches: Vec<_> = found.map(|node| node as NodeId).collect();
    let ever_stricter: [&dyn Fn(NodeId) -> bool; 2] = [
        &|node| names(data, node).any(|name| name.to_lowercase() == lower),
        &|node| data.names[node as usize] == term,
    ];
    for is_meant in ever_stricter {
        if matches.iter().any(|&node| is_meant(node)) {
            matches.retain(|&node| is_meant(node));
        }
    }
    matches
}

/// The one node that a term means. Otherwise a sentence, with the names that come nearest.
pub fn node_named(term: &str, data: &Measurements) -> Result<NodeId, String> {
    let (term, lower) = (term.trim(), term.trim().to_lowercase());
    let matches = nodes_meant(term, data);
    let listed = |nodes: &[NodeId]| {
        let first = nodes.iter().take(SUGGESTIONS);
        first.map(|&node| data.label(node)).join(", ")
    };
    match matches[..] {
        [node] => Ok(node),
        [] => {
            let likeness = |node| {
                names(data, node)
                    .map(|name| strsim::jaro_winkler(&lower, &name.to_lowercase()))
                    .fold(0.0, f64::max)
            };
            let mut all: Vec<_> = (0..data.node_count() as NodeId).collect();
            all.sort_by_cached_key(|&node| std::cmp::Reverse(likeness(node).to_bits()));
            Err(format!(
                "No node is called {}. Nearest: {}.",
                quoted(term),
                listed(&all)
            ))
        }
        _ => Err(format!(
            "{} match, such as {}.",
            counted(matches.len(), "node"),
            listed(&matches)
        )),
    }
}

/// The pair that "a, b" means, if the data allow it.
pub fn pair_named(text: &str, data: &Measurements) -> Option<Pair> {
    let split_at = |(comma, _): (usize, &str)| {
        let [a, b] = [&text[..comma], &text[comma + 1..]].map(|term| nodes_meant(term, data));
        let (&[a], &[b]) = (&a[..], &b[..]) else {
            return None;
        };
        Some(data.pair(a, b)).filter(|&pair| data.is_possible(pair))
    };
    text.match_indices(',').find_map(split_at)
}

/// What to say of the first part of a search that finds no node.
pub fn unknown_name(text: &str, data: &Measurements) -> Option<String> {
    let unknown = text
        .split(',')
        .find(|term| !find_nodes(term, data).contains(&true))?;
    node_named(unknown, data).err()
}

/// The nodes that the whole text finds, and those that the parts before and after a comma do.
pub struct Search([Vec<bool>; 3]);

impl Search {
    pub fn new(text: &str, data: &Measurements) -> Self {
        let (first, second) = text.split_once(',').unwrap_or((text, text));
        Self([text, first, second].map(|term| find_nodes(term, data)))
    }

    pub fn finds(&self, pair: Pair) -> bool {
        let [a, b] = [pair.source, pair.target]
            .map(|end| self.0.each_ref().map(|found| found[end as usize]));
        a[0] || b[0] || (a[1] && b[2]) || (a[2] && b[1])
    }
}

fn is_number(term: &str) -> bool {
    !term.is_empty() && term.bytes().all(|byte| byte.is_ascii_digit())
}

/// Where nodes are numbered, 12 must not find 123 and 512.
fn has_number(name: &str, number: &str) -> bool {
    name.split(|character: char| !character.is_ascii_digit())
        .any(|digits| digits == number)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::{Attribute, Evidence, NodeTable};

    fn named(names: [&str; 4]) -> Measurements {
        Measurements::new(
            names.map(String::from).to_vec(),
            false,
            Vec::new(),
            Evidence::Trials { n: 1, x: 0 },
        )
    }

    #[test]
    fn a_comma_separates_two_names_unless_it_is_in_one() {
        let data = named(["Ada", "Bob", "Cy", "Doe, Jo"]);
        let finds = |text, a, b| Search::new(text, &data).finds(Pair::new(a, b, false));
        assert!(finds("ADA", 0, 2) && !finds("ada", 1, 2));
        assert!(finds("bob, ada", 0, 1) && !finds("bob, ada", 0, 2));
        assert!(finds("bob,", 1, 2) && finds("doe, j", 0, 3));
    }

    #[test]
    fn a_name_means_one_node_or_gets_suggestions() {
        let data = named(["Ada", "Adam", "ADA2", "Doe, Jo"]);
        assert_eq!(node_named(" ada", &data), Ok(0));
        assert!(
            node_named("ad", &data)
                .unwrap_err()
                .starts_with("3 nodes match")
        );
        assert!(
            unknown_name("ada, Adem", &data)
                .unwrap()
                .contains("Nearest: Adam")
        );
        assert_eq!(
            pair_named("Doe, Jo, adam", &data),
            Some(Pair::new(1, 3, false))
        );
        assert_eq!(pair_named("ada, ada", &data), None);
    }

    #[test]
    fn a_number_is_found_only_whole() {
        assert_eq!(
            find_nodes("12", &named(["12", "123", "gene12", "512"])),
            [true, false, true, false]
        );
    }

    #[test]
    fn a_label_or_an_attribute_finds_a_node() {
        let mut data = named(["1", "2", "3", "4"]);
        let labels = ["Jo", "Jo", "Al", ""].map(String::from).to_vec();
        let class = Attribute::new("Class".into(), ["2B", "2B1", "2B", ""].into_iter());
        data.node_table = NodeTable::new(&data.names, Vec::new(), labels, vec![class]);
        assert_eq!(find_nodes("jo", &data), [true, true, false, false]);
        assert_eq!(find_nodes("class = 2b", &data), [true, false, true, false]);
    }
}
