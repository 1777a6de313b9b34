//! Whether an estimate would come out alike in another run, and in a longer one.
//!
//! R-hat asks that each chain has seen the whole posterior. Many short chains can give a good mean
//! long before that, so these checks look at the means alone.

use crate::diagnostics::{mean, variance};
use crate::posterior::pooling::{Kept, KeptChain, chains_of};
use crate::posterior::quantity::Quantity;

/// The limits, in posterior standard deviations.
const MOST_ERROR: f64 = 1.0 / 3.0;
const MOST_DRIFT: f64 = 0.3;
/// With this many chains, a slow drift that they share can be told from chance.
const MANY_CHAINS: usize = 8;
const FURTHEST_PROJECTION: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsteady {
    /// The later halves of the chains differ from the earlier ones.
    Drifts(Quantity),
    /// The means of the sets leave the pooled mean in doubt.
    SetsDiffer(Quantity),
}

/// Needs two sets or more.
pub fn unsteady(sets: &[Kept], quantity: Quantity) -> Option<Unsteady> {
    let by_set: Vec<Vec<f64>> = sets.iter().map(|set| set.values(quantity)).collect();
    let all = by_set.concat();
    let sd = if all.len() > 1 {
        variance(&all).sqrt()
    } else {
        0.0
    };
    // Running sums leave rounding noise in a quantity that never truly changes.
    if sd <= 1e-11 * all.first()?.abs() {
        return None;
    }
    if drift(sets, quantity) > MOST_DRIFT * sd {
        return Some(Unsteady::Drifts(quantity));
    }
    let means: Vec<f64> = by_set.iter().map(|values| mean(values)).collect();
    let error = (variance(&means) / means.len() as f64).sqrt();
    // Sets that each stay in a place of their own still give a small error, if they are many.
    let apart = variance(&means) > 0.75 * sd * sd;
    (error > MOST_ERROR * sd || apart).then_some(Unsteady::SetsDiffer(quantity))
}

/// How far the mean moves from the earlier to the later halves of the chains.
///
/// The kept sweeps of a young chain are a small part of its life. So a step that is beyond chance is
/// projected to what a doubling of the chains' age would bring.
fn drift(sets: &[Kept], quantity: Quantity) -> f64 {
    let step = |chain: KeptChain| {
        let values = chain.values(quantity);
        let (earlier, later) = values.split_at(values.len() / 2);
        let age = |share: f64| chain.first_sweep as f64 + share * chain.sweeps() as f64;
        (!earlier.is_empty()).then(|| (mean(later) - mean(earlier), (age(0.75) / age(0.25)).log2()))
    };
    let (steps, doublings): (Vec<f64>, Vec<f64>) = chains_of(sets).filter_map(step).unzip();
    match steps.len() {
        0 => f64::INFINITY,
        1..MANY_CHAINS => mean(&steps).abs(),
        count => {
            let beyond_chance = mean(&steps).abs() - 2.0 * (variance(&steps) / count as f64).sqrt();
            (beyond_chance * mean(&doublings).recip().min(FURTHEST_PROJECTION))
                .max(mean(&steps).abs())
        }
    }
}
