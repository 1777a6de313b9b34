//! Where no counts or repeats show the errors, each side's law says how different two measurements of one network
//! would look.

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_distr::{Binomial, Distribution};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::changes::chances;
use super::matching::Matching;
use super::verdict::{Verdict, dissimilarity};
use crate::forecast::Results;

const SCENARIOS: usize = 1_999;
/// The pairs that the scenarios for the chances may visit together, and bounds on those.
const BUDGET: usize = 400_000;
const FOR_CHANCES: [usize; 2] = [4, 40];

/// Of the pairs that either side sees of one network: the shares that only the first, only the second and both do.
fn shares([first, second]: [[f64; 2]; 2]) -> [f64; 3] {
    let only = |[seen, spurious]: [f64; 2], [other, _]: [f64; 2]| seen * (1.0 - other) + spurious;
    let weights = [
        only(first, second),
        only(second, first),
        first[0] * second[0],
    ]
    .map(|own| own.max(1e-12));
    weights.map(|own| own / weights.iter().sum::<f64>())
}

/// Draws of the true and the false edges that a side sees, for each true edge on a pair that it measured.
fn sights(results: &Results) -> Vec<[f64; 2]> {
    let (target, observed) = (
        &results.known.target,
        results.target.data.observed().count() as f64,
    );
    // The law's missing edges include those of the pairs that were left out.
    match target
        .held_rates()
        .filter(|_| target.exposure().is_some() || !target.keeps_observed())
    {
        Some(held) => held
            .values()
            .iter()
            .map(|own| own.shares)
            .map(|own| [1.0 - own.p, (1.0 - own.p) * own.q / (1.0 - own.q)])
            .collect(),
        None => {
            let errors = results.errors().into_iter();
            errors
                .map(|own| {
                    [observed - own.q, own.q]
                        .map(|edges| edges / (observed - own.q + own.p).max(1.0))
                })
                .collect()
        }
    }
}

pub fn judge(sides: [&Results; 2], matching: &Matching) -> Verdict {
    let (rows, mut random) = (&matching.rows, Random::seed_from_u64(0));
    let sights = sides.map(sights);
    let scenario = |_| {
        shares(
            sights
                .each_ref()
                .map(|own| *own.choose(&mut random).expect("there is a draw")),
        )
    };
    let scenarios: Vec<_> = (0..SCENARIOS).map(scenario).collect();
    let look = |shares: &[f64; 3]| {
        let both =
            Binomial::new(rows.len() as u64, shares[2]).map_or(0, |law| law.sample(&mut random));
        dissimilarity(rows.len(), both as usize)
    };
    let expected: Vec<_> = scenarios.iter().map(look).collect();
    let observed = dissimilarity(rows.len(), matching.seen_by_both());

    let (count, mut means) = (
        (BUDGET / rows.len()).clamp(FOR_CHANCES[0], FOR_CHANCES[1]),
        vec![0.0; rows.len()],
    );
    for shares in &scenarios[..count] {
        let factors = rows.iter().map(|row| match row.is_seen {
            [true, true] => 0.0,
            [_, is_second] => 0.5 / shares[usize::from(is_second)],
        });
        let own = chances(rows, &Vec::from_iter(factors), matching.twins.len());
        means
            .iter_mut()
            .zip(own)
            .for_each(|(mean, own)| *mean += own / count as f64);
    }
    Verdict {
        p_value: (expected.iter().filter(|&&own| own >= observed).count() + 1) as f64
            / (SCENARIOS + 1) as f64,
        expected,
        chances: means,
    }
}
