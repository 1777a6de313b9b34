//! Random Fourier features of the profiles of pairs. A sum of them with normal weights is a smooth random function, so that pairs
//! with like profiles get like values (Rahimi and Recht, Advances in Neural Information Processing Systems 20).

use std::f32::consts::FRAC_PI_2;
use std::sync::LazyLock;

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::learning::{PLAIN_SIGNALS, Profile};

pub const FEATURES: usize = 32;
/// Profiles that lie so many sds apart still have values with a correlation of 0.6.
const LENGTH_SCALE: f32 = 1.8;

/// For each signal. Each frequency serves twice: as a sine, and then as a cosine.
static FREQUENCIES: LazyLock<[[f32; FEATURES]; PLAIN_SIGNALS]> = LazyLock::new(|| {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    std::array::from_fn(|_| {
        let drawn: [f32; FEATURES / 2] =
            std::array::from_fn(|_| StandardNormal.sample(&mut random));
        std::array::from_fn(|feature| drawn[feature / 2] / LENGTH_SCALE)
    })
});

/// Their squares add up to about 1.
pub fn features(profile: Profile) -> [f32; FEATURES] {
    let mut phases: [f32; FEATURES] =
        std::array::from_fn(|feature| (feature % 2) as f32 * FRAC_PI_2);
    for (value, frequencies) in profile.in_sds().into_iter().zip(&*FREQUENCIES) {
        for (phase, frequency) in phases.iter_mut().zip(frequencies) {
            *phase += value * frequency;
        }
    }
    phases.map(|phase| phase.sin() * (2.0 / FEATURES as f32).sqrt())
}
