//! A chain's random stream, and the draws that the hot loops make from it.

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, Exp1, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The streams of one seed are 2¹²⁸ draws apart.
    pub fn new(seed: u64, stream: usize) -> Self {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        (0..stream).for_each(|_| generator.jump());
        Self(generator)
    }

    /// True of the all-zero state, which only damage can produce.
    pub fn is_stuck(&self) -> bool {
        let mut next = self.0.clone();
        next.next_u64();
        next == self.0
    }

    /// Uniform on [0, 1).
    #[inline]
    pub fn unit(&mut self) -> f64 {
        (self.0.next_u64() >> 11) as i64 as f64 / (1_u64 << 53) as f64
    }

    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.unit() < probability
    }

    /// Uniform on 0..bound, with a bias of bound / 2⁶⁴ at most.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.0.next_u64()) * bound as u128) >> 64) as usize
    }

    #[inline]
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Rounds up or down so that the mean is kept.
    pub fn round(&mut self, value: f64) -> usize {
        (value + self.unit()) as usize
    }

    #[inline]
    pub fn exponential(&mut self) -> f64 {
        Exp1.sample(&mut self.0)
    }

    /// Gamma with scale 1.
    #[inline]
    pub fn gamma(&mut self, shape: f64) -> f64 {
        Gamma::new(shape, 1.0)
            .expect("shapes are positive")
            .sample(&mut self.0)
    }

    /// Beta, kept off 0 and 1.
    #[inline]
    pub fn beta(&mut self, a: f64, b: f64) -> f64 {
        let [first, second] = [a, b].map(|shape| self.gamma(shape).max(f64::MIN_POSITIVE));
        (first / (first + second)).clamp(f64::MIN_POSITIVE, 1.0 - f64::EPSILON)
    }

    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }
}
