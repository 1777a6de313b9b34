//! Poisson counts whose rate is lognormal, on a grid of levels of the median rate.

use std::sync::LazyLock;

pub const LEVELS: usize = 192;
/// Counts from this one up are one class, so that a few huge ones do not set the law.
pub const MANY: usize = 40;
const LOWEST_LN_RATE: f64 = -14.0;
pub const STEP: f64 = 0.125;

/// For each level, the chance of each count.
type Chances = Vec<[f64; MANY + 1]>;

static POISSON: LazyLock<Chances> = LazyLock::new(|| {
    let at = |level: usize| {
        let mut chances = [(-rate(level)).exp(); MANY + 1];
        for count in 1..MANY {
            chances[count] = chances[count - 1] * rate(level) / count as f64;
        }
        chances[MANY] = (1.0 - chances[..MANY].iter().sum::<f64>()).max(1e-15);
        chances
    };
    (0..LEVELS).map(at).collect()
});

fn rate(level: usize) -> f64 {
    (LOWEST_LN_RATE + STEP * level as f64).exp()
}

/// Where a rate lies among the levels. It keeps off the first and the last.
pub fn place(ln_rate: f64) -> f64 {
    ((ln_rate - LOWEST_LN_RATE) / STEP).clamp(1.0, (LEVELS - 2) as f64)
}

pub struct PoissonLognormal {
    /// The weight of a rate so many levels from the median.
    kernel: [f64; LEVELS],
    pub chances: Chances,
}

impl PoissonLognormal {
    /// `spread` is the sd of the logarithm of the rate.
    pub fn new(spread: f64) -> Self {
        let mut law = Self {
            kernel: std::array::from_fn(|gap| (-(STEP * gap as f64 / spread).powi(2) / 2.0).exp()),
            chances: Vec::new(),
        };
        let mixed = |level: usize| {
            let mut sums = [0.0; MANY + 1];
            for (weight, chances) in law.weights(level).zip(POISSON.iter()) {
                (sums.iter_mut().zip(chances)).for_each(|(sum, chance)| *sum += weight * chance);
            }
            sums.map(|sum| sum.max(1e-100))
        };
        law.chances = (0..LEVELS).map(mixed).collect();
        law
    }

    fn weights(&self, level: usize) -> impl Iterator<Item = f64> {
        let weights = (0..LEVELS).map(move |other| self.kernel[level.abs_diff(other)]);
        let total: f64 = weights.clone().sum();
        weights.map(move |weight| weight / total)
    }

    /// The chance of each count, given that it is not 0. The first entry is then the odds of a 0.
    pub fn if_seen(&self, level: usize) -> [f64; MANY + 1] {
        let seen: f64 = self.chances[level][1..].iter().sum();
        self.chances[level].map(|chance| chance / seen)
    }

    /// For each edge that was seen `most` times at most, how many more a multiple of the effort would show.
    pub fn new_for_each_rare(&self, level: usize, most: usize, effort: f64) -> f64 {
        let later = |other: usize| POISSON[other][0] * -(-(effort - 1.0) * rate(other)).exp_m1();
        let terms = self.weights(level).zip((0..LEVELS).map(later));
        terms.map(|(weight, chance)| weight * chance).sum::<f64>()
            / self.chances[level][1..=most].iter().sum::<f64>()
    }
}
