//! A list of pairs.

use serde::{Deserialize, Serialize};

use crate::data::Pair;
use crate::session::format::column::{Column, rows};

#[derive(Default, Serialize, Deserialize)]
pub struct Pairs {
    sources: Column<u32>,
    targets: Column<u32>,
}

impl FromIterator<Pair> for Pairs {
    fn from_iter<I: IntoIterator<Item = Pair>>(pairs: I) -> Self {
        let (sources, targets) = pairs
            .into_iter()
            .map(|pair| (pair.source, pair.target))
            .unzip();
        Self {
            sources: Column(sources),
            targets: Column(targets),
        }
    }
}

impl Pairs {
    pub fn into_vec(self) -> Result<Vec<Pair>, String> {
        let (sources, targets) = (self.sources.0, self.targets.0);
        rows(&[sources.len(), targets.len()], |row| Pair {
            source: sources[row],
            target: targets[row],
        })
    }
}
