//! A logistic regression on the logarithms of a few plain signals.

use serde::{Deserialize, Serialize};

use super::examples::Examples;
use crate::diagnostics::{mean, variance};
use crate::number::logistic;

pub const PLAIN_SIGNALS: usize = 8;
pub const PROFILED_PIECES: usize = 8;
/// Below this share of its mean among the edges, a signal counts as absent.
const FLOOR: f64 = 0.1;
/// In edges: the pull of each slope towards 0.
const RIDGE: f64 = 1.0;
const MOST_STEPS: usize = 30;
/// The steps of a profile that make one sd.
const STEPS_IN_AN_SD: f32 = 16.0;

/// The plain signals of a pair, each beside its mean and its sd among the edges: those of the paths, and the first
/// of each piece of side evidence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Profile([i8; PLAIN_SIGNALS], [i8; PROFILED_PIECES]);

fn steps<const N: usize>(in_sds: [f32; N]) -> [i8; N] {
    in_sds.map(|sds| (sds * STEPS_IN_AN_SD).round() as i8)
}

impl Profile {
    pub fn new(in_sds: [f32; PLAIN_SIGNALS]) -> Self {
        Self(steps(in_sds), Default::default())
    }

    pub fn with_pieces(self, in_sds: [f32; PROFILED_PIECES]) -> Self {
        Self(self.0, steps(in_sds))
    }

    pub fn in_sds(self) -> [f32; PLAIN_SIGNALS] {
        self.0.map(|steps| f32::from(steps) / STEPS_IN_AN_SD)
    }

    pub fn of_pieces(self) -> [f32; PROFILED_PIECES] {
        self.1.map(|steps| f32::from(steps) / STEPS_IN_AN_SD)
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
type Terms = Vec<f64>;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Trend {
    scales: Vec<Scale>,
    coefficients: Terms,
    /// The mean terms of all pairs.
    usual: Terms,
}

struct Case<'a> {
    terms: &'a [f64],
    is_edge: bool,
    weight: f64,
}

impl Trend {
    /// `signals` are places in a row. There must be examples of both kinds.
    pub fn fit(examples: &Examples, signals: &[usize]) -> Self {
        let scale = |&signal: &usize| Scale::new(signal, examples);
        let scales: Vec<_> = signals.iter().map(scale).collect();
        let terms = examples
            .each()
            .flat_map(|(row, ..)| scales.iter().map(|scale| scale.of(row)).chain([1.0]));
        let terms: Vec<_> = terms.collect();
        let cases = terms.chunks(scales.len() + 1).zip(examples.each());
        let cases: Vec<_> = cases
            .map(|(terms, (_, is_edge, weight))| Case {
                terms,
                is_edge,
                weight: weight.into(),
            })
            .collect();
        let total = |of: &dyn Fn(&Case) -> f64| -> f64 {
            cases.iter().map(|case| case.weight * of(case)).sum()
        };
        let (all, edges) = (total(&|_| 1.0), total(&|case| case.is_edge.into()));
        let mut start = vec![0.0; scales.len()];
        start.push((edges / (all - edges)).ln());
        Self {
            coefficients: best_coefficients(&cases, &start),
            usual: (0..start.len())
                .map(|at| total(&|case| case.terms[at]) / all)
                .collect(),
            scales,
        }
    }

    /// Whether a loaded trend gives every row of this width a finite value.
    pub fn is_sound(&self, width: usize) -> bool {
        let fits = |scale: &Scale| {
            scale.signal < width && scale.floor > 0.0 && scale.sd > 0.0 && scale.centre.is_finite()
        };
        [self.coefficients.len(), self.usual.len()] == [self.scales.len() + 1; 2]
            && self.scales.iter().all(fits)
            && (self.coefficients.iter().chain(&self.usual)).all(|value| value.abs() < 1e3)
    }

    /// The log-odds of a row. `visit` gets the position of each plain signal, and its term.
    fn log_odds(&self, row: &[f32], mut visit: impl FnMut(usize, f64)) -> f32 {
        let add = |sum, (at, scale): (usize, &Scale)| {
            let term = scale.of(row);
            visit(at, term);
            sum + self.coefficients[at] * term
        };
        (self.scales.iter().enumerate().fold(0.0, add) + self.coefficients[self.scales.len()])
            as f32
    }

    /// The log-odds of a row, and its profile.
    pub fn apply(&self, row: &[f32]) -> (f32, Profile) {
        let mut terms = [0.0; PLAIN_SIGNALS];
        let log_odds = self.log_odds(row, |at, term| {
            terms
                .get_mut(at)
                .into_iter()
                .for_each(|own| *own = term as f32)
        });
        (log_odds, Profile::new(terms))
    }

    /// Those of its terms that come from the first plain signal of each piece. They follow the `of_edges` places.
    pub fn of_pieces(&self, row: &[f32], of_edges: usize, pieces: usize) -> [f32; PROFILED_PIECES] {
        let mut scales = self
            .scales
            .iter()
            .filter(|scale| scale.signal >= of_edges)
            .take(pieces);
        [(); PROFILED_PIECES].map(|()| scales.next().map_or(0.0, |scale| scale.of(row) as f32))
    }

    /// The log-odds of a row. `credit` gets the place of each plain signal, and what it adds.
    pub fn credit(&self, row: &[f32], mut credit: impl FnMut(usize, f32)) -> f32 {
        self.log_odds(row, |at, term| {
            credit(
                self.scales[at].signal,
                (self.coefficients[at] * (term - self.usual[at])) as f32,
            )
        })
    }
}

/// Newton's method. A step that overshoots is halved.
fn best_coefficients(cases: &[Case], start: &[f64]) -> Terms {
    let with_loss = |at: Terms| {
        let of_case = |case: &Case| {
            let against = dot(case.terms, &at) * if case.is_edge { -1.0 } else { 1.0 };
            case.weight * (against.max(0.0) + (-against.abs()).exp().ln_1p())
        };
        let squares = at.iter().zip(start).map(|(a, b)| (a - b).powi(2));
        let loss = cases.iter().map(of_case).sum::<f64>() + RIDGE / 2.0 * squares.sum::<f64>();
        (at, loss)
    };
    let mut best = with_loss(start.to_vec());
    for _ in 0..MOST_STEPS {
        let step = newton_step(cases, &best.0, start);
        let shortened = |halvings| {
            with_loss(
                best.0
                    .iter()
                    .zip(&step)
                    .map(|(at, step)| at + step * 0.5_f64.powi(halvings))
                    .collect(),
            )
        };
        let Some(better) = (0..20).map(shortened).find(|moved| moved.1 <= best.1) else {
            break;
        };
        if std::mem::replace(&mut best, better).1 - best.1 < 0.01 {
            break;
        }
    }
    best.0
}

fn newton_step(cases: &[Case], at: &[f64], start: &[f64]) -> Terms {
    let count = at.len();
    let mut slopes: Terms = start
        .iter()
        .zip(at)
        .map(|(start, at)| RIDGE * (start - at))
        .collect();
    // The upper triangle: each row begins on the diagonal.
    let mut curvatures: Vec<Terms> = (0..count).map(|row| vec![0.0; count - row]).collect();
    curvatures.iter_mut().for_each(|row| row[0] = RIDGE);
    for case in cases {
        let chance = logistic(dot(case.terms, at));
        for (row, term) in case.terms.iter().enumerate() {
            slopes[row] += case.weight * (f64::from(case.is_edge) - chance) * term;
            let factor = case.weight * chance * (1.0 - chance) * term;
            curvatures[row]
                .iter_mut()
                .zip(&case.terms[row..])
                .for_each(|(own, other)| *own += factor * other);
        }
    }
    // Gaussian elimination. The ridge keeps every pivot above 0.
    for pivot in 0..count {
        let lead = curvatures[pivot].clone();
        for below in 1..lead.len() {
            let factor = lead[below] / lead[0];
            curvatures[pivot + below]
                .iter_mut()
                .zip(&lead[below..])
                .for_each(|(own, lead)| *own -= factor * lead);
            slopes[pivot + below] -= factor * slopes[pivot];
        }
    }
    for row in (0..count).rev() {
        slopes[row] =
            (slopes[row] - dot(&curvatures[row][1..], &slopes[row + 1..])) / curvatures[row][0];
    }
    slopes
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
        let mut shares = [0.0_f32; 3];
        trend.credit(&[1.0, 1.0, 2.0], |signal, share| shares[signal] = share);
        assert!(shares[0] > 10.0 * shares[1].abs().max(shares[2].abs()));
    }
}
