//! A logistic regression on the logarithms of a few plain signals.

use serde::{Deserialize, Serialize};

use super::examples::Examples;
use crate::diagnostics::{mean, variance};
use crate::number::logistic;

pub const PLAIN_SIGNALS: usize = 8;
/// Below this share of its mean among the edges, a signal counts as absent.
const FLOOR: f64 = 0.1;
/// In edges: the pull of each slope towards 0.
const RIDGE: f64 = 1.0;
const MOST_STEPS: usize = 30;
/// The steps of a profile that make one sd.
const STEPS_IN_AN_SD: f32 = 16.0;

/// The plain signals of a pair, each beside its mean and its sd among the edges.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile([i8; PLAIN_SIGNALS]);

impl Profile {
    pub fn new(in_sds: [f32; PLAIN_SIGNALS]) -> Self {
        Self(in_sds.map(|sds| (sds * STEPS_IN_AN_SD).round() as i8))
    }

    pub fn in_sds(self) -> [f32; PLAIN_SIGNALS] {
        self.0.map(|steps| f32::from(steps) / STEPS_IN_AN_SD)
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Scale {
    signal: usize,
    floor: f64,
    centre: f64,
    sd: f64,
}

impl Scale {
    fn new(signal: usize, examples: &Examples) -> Self {
        let edges = examples.each().filter(|example| example.1);
        let values: Vec<f64> = edges.map(|example| example.0[signal].into()).collect();
        let floor = (FLOOR * mean(&values)).max(1e-12);
        let logarithms: Vec<_> = values.iter().map(|value| (value / floor).ln_1p()).collect();
        Self {
            signal,
            floor,
            centre: mean(&logarithms),
            // Where all edges are alike, other pairs must not seem endlessly far from them.
            sd: variance(&logarithms).sqrt().max(0.1),
        }
    }

    fn of(&self, row: &[f32]) -> f64 {
        let logarithm = (f64::from(row[self.signal]) / self.floor).ln_1p();
        ((logarithm - self.centre) / self.sd).clamp(-8.0, 8.0)
    }
}

/// A value for each plain signal, and last one for the constant.
type Terms = [f64; PLAIN_SIGNALS + 1];

fn terms(scales: &[Scale], row: &[f32]) -> Terms {
    let constant = |at| f64::from(at == PLAIN_SIGNALS);
    std::array::from_fn(|at| scales.get(at).map_or(constant(at), |scale| scale.of(row)))
}

fn dot(a: &Terms, b: &Terms) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Trend {
    scales: Vec<Scale>,
    coefficients: Terms,
    /// The mean terms of all pairs.
    usual: Terms,
}

struct Case {
    terms: Terms,
    is_edge: bool,
    weight: f64,
}

impl Trend {
    /// `signals` are places in a row. There must be examples of both kinds.
    pub fn fit(examples: &Examples, signals: &[usize]) -> Self {
        let scale = |&signal: &usize| Scale::new(signal, examples);
        let scales: Vec<_> = signals.iter().map(scale).collect();
        let case = |(row, is_edge, weight): (&[f32], bool, f32)| Case {
            terms: terms(&scales, row),
            is_edge,
            weight: weight.into(),
        };
        let cases: Vec<_> = examples.each().map(case).collect();
        let total = |of: &dyn Fn(&Case) -> f64| -> f64 {
            cases.iter().map(|case| case.weight * of(case)).sum()
        };
        let (all, edges) = (total(&|_| 1.0), total(&|case| case.is_edge.into()));
        let mut start = Terms::default();
        start[PLAIN_SIGNALS] = (edges / (all - edges)).ln();
        Self {
            coefficients: best_coefficients(&cases, start),
            usual: std::array::from_fn(|at| total(&|case| case.terms[at]) / all),
            scales,
        }
    }

    /// Whether a loaded trend gives every row of this width a finite value.
    pub fn is_sound(&self, width: usize) -> bool {
        let fits = |scale: &Scale| {
            scale.signal < width && scale.floor > 0.0 && scale.sd > 0.0 && scale.centre.is_finite()
        };
        self.scales.len() <= PLAIN_SIGNALS
            && self.scales.iter().all(fits)
            && (self.coefficients.iter().chain(&self.usual)).all(|value| value.abs() < 1e3)
    }

    /// The log-odds of a row, and its profile.
    pub fn apply(&self, row: &[f32]) -> (f32, Profile) {
        let terms = terms(&self.scales, row);
        let profile = Profile::new(std::array::from_fn(|at| terms[at] as f32));
        (dot(&terms, &self.coefficients) as f32, profile)
    }

    /// What each of its signals adds to the log-odds of a row, with the signal's place.
    pub fn shares(&self, row: &[f32]) -> impl Iterator<Item = (usize, f32)> {
        self.scales.iter().enumerate().map(|(at, scale)| {
            let share = self.coefficients[at] * (scale.of(row) - self.usual[at]);
            (scale.signal, share as f32)
        })
    }
}

/// Newton's method. A step that overshoots is halved.
fn best_coefficients(cases: &[Case], start: Terms) -> Terms {
    let loss = |at: &Terms| {
        let of_case = |case: &Case| {
            let against = dot(&case.terms, at) * if case.is_edge { -1.0 } else { 1.0 };
            case.weight * (against.max(0.0) + (-against.abs()).exp().ln_1p())
        };
        let squares = at.iter().zip(&start).map(|(a, b)| (a - b).powi(2));
        cases.iter().map(of_case).sum::<f64>() + RIDGE / 2.0 * squares.sum::<f64>()
    };
    let mut best = (start, loss(&start));
    for _ in 0..MOST_STEPS {
        let step = newton_step(cases, &best.0, &start);
        let shortened = |halvings| {
            let moved = std::array::from_fn(|at| best.0[at] + step[at] * 0.5_f64.powi(halvings));
            (moved, loss(&moved))
        };
        let Some(better) = (0..20).map(shortened).find(|moved| moved.1 <= best.1) else {
            break;
        };
        if std::mem::replace(&mut best, better).1 - better.1 < 0.01 {
            break;
        }
    }
    best.0
}

fn newton_step(cases: &[Case], at: &Terms, start: &Terms) -> Terms {
    let mut slopes: Terms = std::array::from_fn(|row| RIDGE * (start[row] - at[row]));
    let mut curvatures: [Terms; PLAIN_SIGNALS + 1] =
        std::array::from_fn(|row| std::array::from_fn(|column| RIDGE * f64::from(row == column)));
    for case in cases {
        let chance = logistic(dot(&case.terms, at));
        for ((slope, curvatures), term) in slopes.iter_mut().zip(&mut curvatures).zip(case.terms) {
            *slope += case.weight * (f64::from(case.is_edge) - chance) * term;
            for (curvature, other) in curvatures.iter_mut().zip(case.terms) {
                *curvature += case.weight * chance * (1.0 - chance) * term * other;
            }
        }
    }
    // Gauss–Jordan elimination. The ridge keeps every pivot above 0.
    for pivot in 0..slopes.len() {
        let (lead, lead_slope) = (curvatures[pivot], slopes[pivot]);
        for row in (0..slopes.len()).filter(|&row| row != pivot) {
            let factor = curvatures[row][pivot] / lead[pivot];
            curvatures[row] = std::array::from_fn(|at| curvatures[row][at] - factor * lead[at]);
            slopes[row] -= factor * lead_slope;
        }
    }
    std::array::from_fn(|row| slopes[row] / curvatures[row][row])
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn a_power_law_is_found_in_rare_edges_and_credited_to_its_signal() {
        let (mut random, mut examples) =
            (Xoshiro256PlusPlus::seed_from_u64(1), Examples::default());
        // Each non-edge stands for a thousand, and the last signal follows the first.
        let odds = |signal: f32| f64::from((signal + 0.1) / 0.6).powi(2);
        for _ in 0..40_000 {
            let [signal, noise, blur]: [f32; 3] = random.random();
            let is_edge = random.random_bool(odds(signal) / (1.0 + odds(signal)));
            examples.rows.extend([signal, noise, signal + blur]);
            examples.is_edge.push(is_edge);
            examples.weights.push(if is_edge { 1.0 } else { 1e3 });
        }
        let trend = Trend::fit(&examples, &[0, 1, 2]);
        assert!(trend.is_sound(3) && !trend.is_sound(2));
        for signal in [0.2, 0.5, 0.9] {
            let found = f64::from(trend.apply(&[signal, 0.5, signal + 0.5]).0);
            assert!((found - (odds(signal) / 1e3).ln()).abs() < 0.1, "{found}");
        }
        let shares: Vec<_> = trend.shares(&[1.0, 1.0, 2.0]).collect();
        assert!(shares[0].1 > 10.0 * shares[1].1.abs().max(shares[2].1.abs()));
    }
}
