//! Moves of α, β, μ and ν under heterogeneous errors.

use super::metropolis::accepts;
use super::random::Random;
use crate::model::Errors;

const STEPS_PER_RATE: usize = 6;

/// Updates (α, β) and then (μ, ν), along the mean, along the strength, and one value at a time.
pub fn move_hyperparameters(errors: &mut Errors, random: &mut Random) {
    let Some(model) = errors.heterogeneous() else {
        return;
    };
    let (mut values, sampled, limit) = (model.values(), model.sampled(), model.limit());
    for rate in 0..2 {
        let sampled = [sampled[2 * rate], sampled[2 * rate + 1]];
        if sampled == [false; 2] {
            continue;
        }
        let mut shape = [values[2 * rate], values[2 * rate + 1]];
        let mut ln_likelihood = errors.ln_likelihood_of_shape(rate, shape);
        for _ in 0..STEPS_PER_RATE {
            let proposed = propose(shape, sampled, random);
            if (0..2).any(|i| sampled[i] && !(f64::MIN_POSITIVE..=limit).contains(&proposed[i])) {
                continue;
            }
            let ln_proposed = errors.ln_likelihood_of_shape(rate, proposed);
            // Every proposal is symmetric in (ln a, ln b), and the prior is flat in (a, b).
            let jacobian = (proposed[0] / shape[0]) * (proposed[1] / shape[1]);
            if accepts(random, ln_proposed - ln_likelihood, jacobian) {
                (shape, ln_likelihood) = (proposed, ln_proposed);
            }
        }
        values[2 * rate..][..2].copy_from_slice(&shape);
    }
    errors.set_hyperparameters(values);
}

fn propose([a, b]: [f64; 2], sampled: [bool; 2], random: &mut Random) -> [f64; 2] {
    // Widths from 0.02 to 4 suit both a few pairs and millions, with no tuning.
    let width = 4.0 * (-5.3 * random.unit().powi(2)).exp();
    let factor = (width * (2.0 * random.unit() - 1.0)).exp();
    match (sampled, random.below(6)) {
        ([true, false], _) | ([true, true], 0) => [a * factor, b],
        ([false, _], _) | (_, 1) => [a, b * factor],
        (_, 2 | 3) => [a * factor, b * factor],
        _ => {
            let keep_strength = (a + b) / (a * factor + b);
            [a * factor * keep_strength, b * keep_strength]
        }
    }
}
