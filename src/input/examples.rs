//! The networks built into the program.

use super::error::{ReadError, Result};
use crate::text::quoted;

/// A network that `example:NAME` opens.
#[derive(Debug)]
pub struct Example {
    pub name: &'static str,
    pub about: &'static str,
    pub credit: &'static str,
    pub(super) pairs: &'static str,
    pub(super) nodes: Option<&'static str>,
    pub(super) directed: bool,
    /// The true edges, if the example hides some of them.
    whole: Option<&'static str>,
}

impl Example {
    /// The one that was read under this name.
    pub fn of_source(source: &str) -> Option<&'static Self> {
        find(source.strip_prefix("example:")?).ok()
    }

    pub fn hides_edges(&self) -> bool {
        self.whole.is_some()
    }

    /// Whether the whole network joins the two nodes. Absent unless the example hides edges.
    pub fn look_up(&self, a: &str, b: &str) -> Option<bool> {
        let mut edges = self.whole?.lines().filter_map(|row| row.split_once(','));
        Some(edges.any(|edge| edge == (a, b) || (!self.directed && edge == (b, a))))
    }
}

const ZACHARY: &str = "Zachary, J. Anthropol. Res. 33, 452 (1977)";

const GIRVAN_AND_NEWMAN: &str = "Girvan and Newman, PNAS 99, 7821 (2002)";
const FOOTBALL: &str = include_str!("../../assets/examples/football.csv");

pub static EXAMPLES: [Example; 6] = [
    Example {
        name: "karate",
        about: "Friendships among the members of a karate club",
        credit: ZACHARY,
        pairs: include_str!("../../assets/examples/karate.csv"),
        nodes: None,
        directed: false,
        whole: None,
    },
    Example {
        name: "karate-twice",
        about: "The karate club as two measurements, which disagree on one pair",
        credit: ZACHARY,
        pairs: include_str!("../../assets/examples/karate-twice.csv"),
        nodes: None,
        directed: false,
        whole: None,
    },
    Example {
        name: "football",
        about: "Games between US college football teams in the 2000 season",
        credit: GIRVAN_AND_NEWMAN,
        pairs: FOOTBALL,
        nodes: None,
        directed: false,
        whole: None,
    },
    Example {
        name: "football-partial",
        about: "Games between US college football teams, with some hidden to find",
        credit: GIRVAN_AND_NEWMAN,
        pairs: include_str!("../../assets/examples/football-partial.csv"),
        nodes: None,
        directed: false,
        whole: Some(FOOTBALL),
    },
    Example {
        name: "netscience",
        about: "The largest component of co-authorships in network science",
        credit: "Newman, Phys. Rev. E 74, 036104 (2006)",
        pairs: include_str!("../../assets/examples/netscience.csv"),
        nodes: None,
        directed: false,
        whole: None,
    },
    Example {
        name: "celegans",
        about: "Directed connections between the neurons of C. elegans",
        credit: "White et al., Phil. Trans. R. Soc. B 314, 1 (1986); \
                 Watts and Strogatz, Nature 393, 440 (1998)",
        pairs: include_str!("../../assets/examples/celegans.csv"),
        nodes: Some(include_str!("../../assets/examples/celegans.nodes.csv")),
        directed: true,
        whole: None,
    },
];

pub(super) fn find(name: &str) -> Result<&'static Example> {
    EXAMPLES
        .iter()
        .find(|example| example.name == name)
        .ok_or_else(|| {
            let names: Vec<_> = EXAMPLES.iter().map(|example| example.name).collect();
            ReadError::new(format!(
                "there is no example {}; choose from {}",
                quoted(name),
                names.join(", ")
            ))
        })
}
