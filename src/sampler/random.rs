//! A chain's random stream, and the draws that the hot loops make from it.

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, Exp1, Gamma};
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Clone, Debug, PartialEq)]
pub struct Random(Xoshiro256PlusPlus);

impl Random {
    /// The streams of one seed are 2¹²⁸ draws apart.
    pub fn new(seed: u64, stream: usize) -> Self {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(seed);
        (0..stream).for_each(|_| generator.jump());
        Self(generator)
    }

    /// A stream that is 2¹⁹² draws further on for each leap.
    pub fn leap(mut self, leaps: u32) -> Self {
        (0..leaps).for_each(|_| self.0.long_jump());
        self
    }

    /// Goes on from [`Random::words`]. The generator has no state of all zeros.
    pub fn from_words(words: [u64; 4]) -> Result<Self, String> {
        let seed = std::array::from_fn(|byte| words[byte / 8].to_le_bytes()[byte % 8]);
        let generator = (words != [0; 4]).then(|| Self(Xoshiro256PlusPlus::from_seed(seed)));
        generator.ok_or_else(|| "a random generator is all zeros".into())
    }

    /// The state of xoshiro256++.
    pub fn words(&self) -> [u64; 4] {
        let state = self.0.state();
        std::array::from_fn(|word| u64::from_le_bytes(state.as_chunks().0[word]))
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
