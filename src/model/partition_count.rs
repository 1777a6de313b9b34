//! q(m, n), the ways to write m as a sum of at most n positive integers.
//!
//! Small m is tabulated. Beyond, few parts use Sylvester's polynomial and many parts a saddle
//! point to second order, whose first order is Szekeres's formula.

use std::cell::Cell;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

use super::special::Factorials;

const EXACT_BELOW: usize = 1024;
const FEW_PARTS: u32 = 24;
/// The saddle point's terms are interpolated on a grid in x = ln(m / n²).
const GRID_START: f64 = -23.0;
const GRID_END: f64 = 17.0;
const GRID_PER_UNIT: f64 = 64.0;
const MEMO_LEN: usize = 1 << 12;
/// Sums within a span this long share one interpolation.
const SPAN: u32 = 32;

struct Tables {
    /// Row n holds ln q(n.., n), since m changes far more often than n.
    exact: Vec<f64>,
    /// Per grid interval, a cubic for each term of [`saddle_terms`].
    cubics: Vec<[[f64; 4]; 3]>,
}

static TABLES: LazyLock<Tables> = LazyLock::new(|| Tables {
    exact: exact_table(),
    cubics: saddle_cubics(),
});

/// Values that were computed for keys (m, n), each in the one slot that its key allows.
struct Memo<T>([Cell<(u64, T)>; MEMO_LEN]);

impl<T: Copy> Memo<T> {
    #[inline(always)]
    fn recall(&self, m: u32, n: u32, compute: impl FnOnce() -> T) -> T {
        // An unused slot has the key 0.
        let key = !(u64::from(m) << 32 | u64::from(n));
        let slot = &self.0[m.wrapping_add(n.wrapping_mul(633)) as usize % MEMO_LEN];
        if slot.get().0 != key {
            slot.set((key, compute()));
        }
        slot.get().1
    }
}

// The chains of a thread share these, and several threads can read one model.
thread_local! {
    /// For a span of m, the parabola through the asymptotic form at its ends and its middle.
    static PARABOLAS: Memo<[f64; 3]> = const { Memo([const { Cell::new((0, [0.0; 3])) }; MEMO_LEN]) };
    static STEPS: Memo<f64> = const { Memo([const { Cell::new((0, 0.0)) }; MEMO_LEN]) };
    static SEQUENCES: Memo<f64> = const { Memo([const { Cell::new((0, 0.0)) }; MEMO_LEN]) };
}

#[derive(Clone)]
pub struct PartitionCounts {
    tables: &'static Tables,
    factorials: Factorials,
}

impl PartitionCounts {
    pub fn new() -> Self {
        Self {
            tables: &TABLES,
            factorials: Factorials::new(),
        }
    }

    /// ln q(m, n), for n > 0 or m = 0.
    #[inline(always)]
    pub fn ln(&self, m: u32, n: u32) -> f64 {
        if (m as usize) < EXACT_BELOW {
            return self.tables.exact[place(m as usize, n as usize)];
        }
        if n == 2 {
            return ln_two_parts(m);
        }
        let [constant, slope, bend] =
            PARABOLAS.with(|memo| memo.recall(m / SPAN, n, || self.parabola(m / SPAN * SPAN, n)));
        let offset = f64::from(m % SPAN);
        constant + offset * (slope + offset * bend)
    }

    /// ln of ((n, m)) / q(m, n), up to a term in n alone.
    #[inline(always)]
    pub fn ln_sequences_per_histogram(&self, m: u32, n: u32) -> f64 {
        SEQUENCES.with(|memo| memo.recall(m, n, || self.fresh_sequences(m, n)))
    }

    #[inline(never)]
    fn fresh_sequences(&self, m: u32, n: u32) -> f64 {
        self.factorials.ln(m + n - 1) - self.factorials.ln(m) - self.ln(m, n)
    }

    /// q(m, n) / q(m + 1, n).
    #[inline]
    pub fn step(&self, m: u32, n: u32) -> f64 {
        STEPS.with(|memo| memo.recall(m, n, || self.fresh_step(m, n)))
    }

    #[inline(never)]
    fn fresh_step(&self, m: u32, n: u32) -> f64 {
        (self.ln(m, n) - self.ln(m + 1, n)).exp()
    }

    #[inline(never)]
    fn parabola(&self, start: u32, n: u32) -> [f64; 3] {
        let half = f64::from(SPAN / 2);
        let [first, middle, last] =
            [0, SPAN / 2, SPAN].map(|offset| self.asymptotic(start + offset, n.min(start)));
        let bend = (first - 2.0 * middle + last) / (2.0 * half * half);
        [first, (middle - first) / half - bend * half, bend]
    }

    fn asymptotic(&self, m: u32, n: u32) -> f64 {
        if n <= FEW_PARTS {
            return sylvester(m, n);
        }
        let (m, n) = (f64::from(m), f64::from(n));
        let ln_square = 2.0 * n.ln();
        let position = (m.ln() - ln_square - GRID_START) * GRID_PER_UNIT;
        let t = position - (position as usize) as f64;
        let [exponent, amplitude, correction] = self.tables.cubics[position as usize]
            .map(|c| c[0] + t * (c[1] + t * (c[2] + t * c[3])));
        n * exponent + amplitude - ln_square + correction / n
    }
}

/// Only with two parts is the periodic part of q large enough to matter.
#[cold]
fn ln_two_parts(m: u32) -> f64 {
    f64::from(m / 2 + 1).ln()
}

#[inline(always)]
fn place(m: usize, n: usize) -> usize {
    let n = n.min(m);
    n * (2 * EXACT_BELOW - 1 - n) / 2 + m
}

fn exact_table() -> Vec<f64> {
    let mut counts = vec![0.0_f64; place(EXACT_BELOW - 1, EXACT_BELOW) + 1];
    counts[0] = 1.0;
    for n in 1..EXACT_BELOW {
        for m in n..EXACT_BELOW {
            counts[place(m, n)] = counts[place(m, n - 1)] + counts[place(m - n, n)];
        }
    }
    counts.into_iter().map(f64::ln).collect()
}

fn sylvester(m: u32, parts: u32) -> f64 {
    let n = f64::from(parts);
    let x = f64::from(m) + n * (n + 1.0) / 4.0;
    let squares = n * (n + 1.0) * (2.0 * n + 1.0) / 6.0;
    let a = -squares / 24.0;
    let b = squares * (3.0 * n * (n + 1.0) - 1.0) / 5.0 / 2880.0;
    let c = -squares * (3.0 * n * (n * n * (n + 2.0) - 1.0) + 1.0) / 7.0 / 181_440.0;
    let (mut series, mut falling, mut power) = (1.0, 1.0, n - 1.0);
    for coefficient in [a, b + a * a / 2.0, c + a * b + a * a * a / 6.0] {
        falling *= power * (power - 1.0) / (x * x);
        power -= 2.0;
        series += coefficient * falling;
    }
    let factorials = Factorials::new();
    (n - 1.0) * x.ln() + series.ln() - factorials.ln(parts) - factorials.ln(parts - 1)
}

/// ∫₀ᵛ t / (eᵗ − 1) dt.
fn debye(v: f64) -> f64 {
    if v < 0.25 {
        let s = v * v;
        let even = 1.0 / 36.0 - s * (1.0 / 3600.0 - s * (1.0 / 211_680.0 - s / 10_886_400.0));
        return v * (1.0 - v / 4.0 + s * even);
    }
    let terms = (1..=(40.0 / v) as u32 + 1).map(f64::from);
    PI * PI / 6.0
        - terms
            .map(|k| (-k * v).exp() * (v / k + 1.0 / (k * k)))
            .sum::<f64>()
}

/// [φ, ψ, χ] such that ln q ≈ n·φ + ψ − 2 ln n + χ / n, at x = ln(m / n²).
fn saddle_terms(x: f64) -> [f64; 3] {
    // The saddle point v solves debye(v) = eˣ·v², and this iteration contracts.
    let mut v = (-x).exp().min((-x / 2.0).exp());
    for _ in 0..60 {
        let next = (debye(v) * (-x).exp()).sqrt();
        if std::mem::replace(&mut v, next) == next {
            break;
        }
    }
    let (d, w) = (debye(v), 1.0 / v.exp_m1());
    let ln_gap = (-(-v).exp_m1()).ln();
    let (w1, w2) = (-w * (1.0 + w), w * (1.0 + w) * (1.0 + 2.0 * w));
    // Derivatives of the exponent, then of the amplitude's logarithm.
    let second = 2.0 * d / v.powi(3) - w / v;
    let third = -6.0 * d / v.powi(4) + 3.0 * w / (v * v) - w1 / v;
    let fourth = 24.0 * d / v.powi(5) - 12.0 * w / v.powi(3) + 4.0 * w1 / (v * v) - w2 / v;
    let slope = (1.0 / v - w) / 2.0;
    let bend = slope * slope - (1.0 / (v * v) + w1) / 2.0;
    let laplace = -bend / (2.0 * second) + (slope * third / 2.0 + fourth / 8.0) / second.powi(2)
        - 5.0 * third * third / (24.0 * second.powi(3));
    [
        2.0 * d / v - ln_gap,
        ((v / second).ln() - ln_gap) / 2.0 - TAU.ln(),
        laplace - v / 24.0 - v * w / 12.0,
    ]
}

fn saddle_cubics() -> Vec<[[f64; 4]; 3]> {
    let intervals = ((GRID_END - GRID_START) * GRID_PER_UNIT) as i32;
    let grid: Vec<_> = (-1..intervals + 2)
        .map(|i| saddle_terms(GRID_START + f64::from(i) / GRID_PER_UNIT))
        .collect();
    let through = |[before, from, to, after]: [f64; 4]| {
        let square = (before + to) / 2.0 - from;
        let cube = (after - before) / 6.0 + (from - to) / 2.0;
        [from, to - from - square - cube, square, cube]
    };
    grid.windows(4)
        .map(|near| [0, 1, 2].map(|term| through([0, 1, 2, 3].map(|i| near[i][term]))))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_and_differences_match_the_recurrence_across_the_seams() {
        const LARGEST: usize = 6000;
        let counts = PartitionCounts::new();
        let mut exact = vec![0.0_f64; LARGEST + 1];
        exact[0] = 1.0;
        for n in 1..=LARGEST {
            let fewer = exact.clone();
            for m in n..=LARGEST {
                exact[m] += exact[m - n];
            }
            for m in [
                1,
                2,
                7,
                300,
                1022,
                1023,
                1024,
                1025,
                1031,
                1055,
                2500,
                LARGEST - 1,
            ] {
                let error =
                    |m: usize, n: usize, exact: f64| counts.ln(m as u32, n as u32) - exact.ln();
                let here = error(m, n, exact[m]);
                assert!(here.abs() < 1e-4, "q({m}, {n}) is off by {here}");
                assert!(
                    (error(m + 1, n, exact[m + 1]) - here).abs() < 1e-4,
                    "step in m at ({m}, {n})"
                );
                assert!(
                    n == 1 || (error(m, n - 1, fewer[m]) - here).abs() < 1e-4,
                    "step in n at ({m}, {n})"
                );
            }
        }
    }

    #[test]
    fn the_two_asymptotic_forms_meet_for_huge_sums() {
        let counts = PartitionCounts::new();
        for m in [10_000, 1_000_000, 50_000_000, 4_000_000_000] {
            assert!(
                (counts.ln(m, FEW_PARTS + 1) - sylvester(m, FEW_PARTS + 1)).abs() < 1e-5,
                "{m}"
            );
            assert!(counts.ln(m, m).is_finite());
        }
    }
}
