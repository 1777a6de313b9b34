//! The table of settings tried, each with its latest results.

use std::collections::BTreeMap;

use crate::data::Pair;
use crate::forecast::{Results, TOP};
use crate::model::ModelSettings;
use crate::posterior::{Quantity, Stage};

const TABULATED: [Quantity; 5] = [
    Quantity::Edges,
    Quantity::Similarity,
    Quantity::EffectiveGroups,
    Quantity::P,
    Quantity::Q,
];

/// A posterior mean and standard deviation.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spread {
    pub mean: f64,
    pub sd: f64,
}

/// One row of the table.
#[derive(Clone, Debug, PartialEq)]
pub struct Tried {
    pub stage: Stage,
    /// How many verdicts were in force.
    pub verdicts: usize,
    pub model: ModelSettings,
    /// The likeliest missing edges. Empty where they are not known.
    pub(super) top: Vec<Pair>,
    /// By the name of the quantity.
    pub(super) estimates: BTreeMap<String, Spread>,
}

impl Tried {
    /// Edges, similarity, effective groups, p and q are kept.
    pub fn estimate(&self, quantity: Quantity) -> Option<Spread> {
        self.estimates.get(quantity.name()).copied()
    }

    /// The share of its top missing edges that are on top in these results too. Pairs that have had a
    /// verdict since are left out.
    pub fn shared_with(&self, results: &Results) -> Option<f64> {
        let verdicts = &results.target.verdicts;
        let open: Vec<_> = self
            .top
            .iter()
            .filter(|pair| !verdicts.contains_key(pair))
            .collect();
        let present = results.top_missing(open.len());
        let shared = present.iter().filter(|pair| open.contains(pair)).count();
        (!open.is_empty() && !results.catching_up).then(|| shared as f64 / open.len() as f64)
    }

    pub(crate) fn of(results: &Results) -> Self {
        let spread = |quantity: Quantity| {
            let summary = results.estimate(quantity)?.posterior;
            let (mean, sd) = (summary.mean, summary.sd);
            Some((quantity.name().to_owned(), Spread { mean, sd }))
        };
        Self {
            stage: results.convergence.stage,
            verdicts: results.target.verdicts.len(),
            model: results.target.model.clone(),
            top: if results.catching_up {
                Vec::new()
            } else {
                results.top_missing(TOP)
            },
            estimates: TABULATED.into_iter().filter_map(spread).collect(),
        }
    }

    fn is_warming_up(&self) -> bool {
        self.stage == Stage::WarmingUp
    }
}

/// Adds or updates the row for these results. Settled figures never give way to a warm-up's.
pub fn record(table: &mut Vec<Tried>, results: &Results) {
    // The law follows new settings at once, and its figures must not pass for those of the chains' old ones.
    if !results.target.is_paper() && results.target.model != results.known.target.model {
        return;
    }
    let new = Tried::of(results);
    match table.iter_mut().find(|row| row.model == new.model) {
        Some(row) if new.is_warming_up() && !row.is_warming_up() => {}
        Some(row) if new.top.is_empty() => {
            *row = Tried {
                top: std::mem::take(&mut row.top),
                ..new
            }
        }
        Some(row) => *row = new,
        None => table.push(new),
    }
}
