//! How many ties those have who gave as many names as they could.
//!
//! The numbers of ties are negative binomial, and are cut off at the cap.

use crate::priors::TIES_BESIDE_CAP;
use crate::tempering::{normal_score, normalised};

const MEANS: usize = 40;
/// From widely spread numbers to Poisson ones, all equally likely.
const SHAPES: [f64; 5] = [1.0, 2.5, 6.0, 15.0, 100.0];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BeyondCap {
    /// Of their ties.
    pub share_named: f64,
    /// Over its square, the variance of their mean number of further ties.
    pub relative_variance: f64,
}

/// The log-likelihood of so many people with each number of names, and the mean ties of the last of those.
fn fit(people: &[f64], mean: f64, shape: f64) -> (f64, f64) {
    let (cap, failure) = (people.len() - 1, mean / (mean + shape));
    let (mut ln_chance, mut ln_likelihood, mut tail) =
        (shape * (-failure).ln_1p(), 0.0, [1.0, mean]);
    for (ties, people) in people[..cap]
        .iter()
        .enumerate()
        .map(|(ties, people)| (ties as f64, people))
    {
        ln_likelihood += people * ln_chance;
        tail = [tail[0] - ln_chance.exp(), tail[1] - ties * ln_chance.exp()];
        ln_chance += (failure * (shape + ties) / (ties + 1.0)).ln();
    }
    let mass = tail[0].max(1e-12);
    (
        ln_likelihood + people[cap] * mass.ln(),
        (tail[1] / mass).max(cap as f64),
    )
}

impl BeyondCap {
    /// From the names that each respondent gave. Absent if none reached the cap.
    pub fn new(most: u32, named: impl Iterator<Item = u32> + Clone) -> Option<Self> {
        named.clone().find(|&names| names >= most)?;
        let (mut people, cap) = (vec![0.0; most as usize + 1], f64::from(most));
        named.for_each(|names| people[names.min(most) as usize] += 1.0);
        let mean_at = |step: usize| {
            cap * (TIES_BESIDE_CAP * normal_score((step as f64 + 0.5) / MEANS as f64)).exp()
        };
        let fits =
            (0..MEANS).flat_map(|step| SHAPES.map(|shape| fit(&people, mean_at(step), shape)));
        let (ln_likelihoods, ties): (Vec<_>, Vec<_>) = fits.unzip();
        let weights = normalised(&ln_likelihoods);
        let moment = |power: i32| {
            (weights.iter().zip(&ties))
                .map(|(weight, ties)| weight * (ties - cap).powi(power))
                .sum::<f64>()
        };
        let further = moment(1).max(1e-6);
        Some(Self {
            share_named: cap / (cap + further),
            relative_variance: (moment(2) / further.powi(2) - 1.0).max(0.0),
        })
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{Discrete, NegativeBinomial};

    use super::*;

    #[test]
    fn the_likelihood_and_the_tail_are_the_sums_over_all_numbers_of_ties() {
        let (people, law) = (
            [2.0, 5.0, 1.0, 7.0],
            NegativeBinomial::new(2.5, 2.5 / 6.5).unwrap(),
        );
        let beyond = |power: i32| {
            (3..500)
                .map(|ties| (ties as f64).powi(power) * law.pmf(ties))
                .sum::<f64>()
        };
        let exact = (0..3)
            .map(|ties| people[ties as usize] * law.ln_pmf(ties))
            .sum::<f64>()
            + 7.0 * beyond(0).ln();
        let (ln_likelihood, ties) = fit(&people, 4.0, 2.5);
        assert!(
            (ln_likelihood - exact).abs() < 1e-9 && (ties - beyond(1) / beyond(0)).abs() < 1e-9
        );
    }
}
