//! Which sets of chains count in the estimates.

use super::trapped::{Region, traps};
use crate::diagnostics::{mean, variance};
use crate::posterior::pooling::Kept;
use crate::posterior::quantity::Quantity;
use crate::posterior::recording::Maturity;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vote {
    Counts,
    /// Others are further on, so only its trace is shown.
    Waits,
    Trapped,
}

/// The most mature sets count, and with them any carried set that agrees.
pub fn votes(sets: &[Kept]) -> Vec<Vote> {
    let best = sets.iter().map(|set| set.record.maturity()).max();
    let is_settled = |set: &&Kept| set.record.maturity() == Maturity::Settled;
    let settled: Vec<&Kept> = sets.iter().filter(is_settled).collect();
    let region = |set: &Kept| is_settled(&set).then(|| Region::of(set.chains())).flatten();
    let regions: Vec<_> = sets.iter().map(region).collect();
    let vote = |(set, is_trapped): (&Kept, bool)| match set.record.maturity() {
        _ if is_trapped => Vote::Trapped,
        maturity if Some(maturity) == best => Vote::Counts,
        Maturity::Carried if agrees(set, &settled) => Vote::Counts,
        _ => Vote::Waits,
    };
    sets.iter().zip(traps(&regions)).map(vote).collect()
}

/// Whether its means are within one standard deviation of theirs.
fn agrees(set: &Kept, others: &[&Kept]) -> bool {
    let quantities = [
        Quantity::Edges,
        Quantity::P,
        Quantity::Q,
        Quantity::EffectiveGroups,
    ];
    quantities.into_iter().all(|quantity| {
        let theirs: Vec<f64> = others
            .iter()
            .flat_map(|other| other.values(quantity))
            .collect();
        let own = set.values(quantity);
        own.is_empty()
            || (theirs.len() > 1 && (mean(&own) - mean(&theirs)).powi(2) <= variance(&theirs))
    })
}
