//! Fits the law to the counts of the edges that were seen, for each of several spreads.

use super::poisson_lognormal::{LEVELS, MANY, PoissonLognormal, STEP, place};

/// The spreads that are tried are multiples of this one.
const SPREAD_STEP: f64 = 0.15;
const SPREADS: std::ops::RangeInclusive<u32> = 2..=20;
/// The prior on the spread is lognormal, with this median and this sd of its logarithm.
const USUAL_SPREAD: (f64, f64) = (1.3, 0.5);
/// The precision of the normal prior on each coefficient.
const PRECISIONS: [f64; 3] = [0.04, 4.0, 4.0];
const ROUNDS: usize = 10;

/// A seen edge.
pub struct Case {
    pub count: usize,
    pub ln_effort: f64,
    /// A constant 1, and the centred measures of how active the ends are.
    pub terms: [f64; 3],
}

pub struct Fit {
    pub law: PoissonLognormal,
    pub coefficients: [f64; 3],
    /// The posterior probability of its spread.
    pub weight: f64,
}

impl Case {
    pub fn place(&self, coefficients: [f64; 3]) -> f64 {
        let products = self.terms.iter().zip(coefficients).map(|(a, b)| a * b);
        place(self.ln_effort + products.sum::<f64>())
    }
}

/// Also gives the logarithm of the evidence, up to a constant.
pub fn fits(cases: &[Case]) -> (Vec<Fit>, f64) {
    // Far from the counts the likelihood is flat, so the search must start near them.
    let ln_rates: f64 = cases
        .iter()
        .map(|case| (case.count as f64).ln() - case.ln_effort)
        .sum();
    let mut coefficients = [ln_rates / cases.len() as f64, 0.0, 0.0];
    let mut all = Vec::new();
    for spread in SPREADS.map(|steps| SPREAD_STEP * f64::from(steps)) {
        let law = PoissonLognormal::new(spread);
        let table: Vec<_> = (0..LEVELS).map(|at| law.if_seen(at).map(f64::ln)).collect();
        // Newton's method, on one coefficient at a time.
        for term in (0..3 * ROUNDS).map(|step| step % 3) {
            let (mut slope, mut bend) = (-PRECISIONS[term] * coefficients[term], PRECISIONS[term]);
            for case in cases {
                let [_, own_slope, own_bend] = local(&table, case, coefficients);
                slope += own_slope * case.terms[term];
                bend += own_bend.max(0.01) * case.terms[term].powi(2);
            }
            coefficients[term] += (slope / bend).clamp(-1.0, 1.0);
        }
        let likelihoods = cases
            .iter()
            .map(|case| local(&table, case, coefficients)[0]);
        let penalties = (0..3).map(|term| PRECISIONS[term] * coefficients[term].powi(2));
        let surprise = ((spread / USUAL_SPREAD.0).ln() / USUAL_SPREAD.1).powi(2);
        let weight = likelihoods.sum::<f64>() - (penalties.sum::<f64>() + surprise) / 2.0;
        all.push(Fit {
            law,
            coefficients,
            weight,
        });
    }
    let top = all.iter().map(|fit| fit.weight).fold(f64::MIN, f64::max);
    let total: f64 = all.iter().map(|fit| (fit.weight - top).exp()).sum();
    (all.iter_mut()).for_each(|fit| fit.weight = (fit.weight - top).exp() / total);
    (all, top + total.ln())
}

/// The log-likelihood of a case, its slope in the logarithm of the rate, and minus its curvature.
fn local(table: &[[f64; MANY + 1]], case: &Case, coefficients: [f64; 3]) -> [f64; 3] {
    let place = case.place(coefficients);
    let [below, at, above] = [0, 1, 2].map(|step| table[place as usize + step - 1][case.count]);
    [
        at + place.fract() * (above - at),
        (above - at) / STEP,
        (2.0 * at - below - above) / (STEP * STEP),
    ]
}
