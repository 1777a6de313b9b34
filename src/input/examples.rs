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
}

const ZACHARY: &str = "Zachary, J. Anthropol. Res. 33, 452 (1977)";

pub static EXAMPLES: [Example; 5] = [
    Example {
        name: "karate",
        about: "Friendships among the members of a karate club",
        credit: ZACHARY,
        pairs: include_str!("../../assets/examples/karate.csv"),
        nodes: None,
        directed: false,
    },
    Example {
        name: "karate-twice",
        about: "The karate club as two measurements, which disagree on one pair",
        credit: ZACHARY,
        pairs: include_str!("../../assets/examples/karate-twice.csv"),
        nodes: None,
        directed: false,
    },
    Example {
        name: "football",
        about: "Games between US college football teams in the 2000 season",
        credit: "Girvan and Newman, PNAS 99, 7821 (2002)",
        pairs: include_str!("../../assets/examples/football.csv"),
        nodes: None,
        directed: false,
    },
    Example {
        name: "netscience",
        about: "The largest component of co-authorships in network science",
        credit: "Newman, Phys. Rev. E 74, 036104 (2006)",
        pairs: include_str!("../../assets/examples/netscience.csv"),
        nodes: None,
        directed: false,
    },
    Example {
        name: "celegans",
        about: "Directed connections between the neurons of C. elegans",
        credit: "White et al., Phil. Trans. R. Soc. B 314, 1 (1986); \
                 Watts and Strogatz, Nature 393, 440 (1998)",
        pairs: include_str!("../../assets/examples/celegans.csv"),
        nodes: Some(include_str!("../../assets/examples/celegans.nodes.csv")),
        directed: true,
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
