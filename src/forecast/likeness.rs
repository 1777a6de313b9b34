//! Waves over the profiles of pairs. A sum of them with normal weights is a smooth random function, so that pairs
//! with like profiles get like values (Rahimi and Recht, Advances in Neural Information Processing Systems 20).

use std::f32::consts::FRAC_PI_2;
use std::sync::LazyLock;

use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::learning::{PLAIN_SIGNALS, Profile};

pub const WAVES: usize = 32;
/// Profiles that lie so many sds apart still have values with a correlation of 0.6.
const REACH: f32 = 1.8;

/// For each signal. Each frequency serves twice: as a sine, and then as a cosine.
static FREQUENCIES: LazyLock<[[f32; WAVES]; PLAIN_SIGNALS]> = LazyLock::new(|| {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    std::array::from_fn(|_| {
        let drawn: [f32; WAVES / 2] = std::array::from_fn(|_| StandardNormal.sample(&mut random));
        std::array::from_fn(|wave| drawn[wave / 2] / REACH)
    })
});

/// Their squares add up to about 1.
pub fn waves(profile: Profile) -> [f32; WAVES] {
    let mut phases: [f32; WAVES] = std::array::from_fn(|wave| (wave % 2) as f32 * FRAC_PI_2);
    for (value, frequencies) in profile.in_sds().into_iter().zip(&*FREQUENCIES) {
        for (phase, frequency) in phases.iter_mut().zip(frequencies) {
            *phase += value * frequency;
        }
    }
    phases.map(|phase| phase.sin() * (2.0 / WAVES as f32).sqrt())
}
