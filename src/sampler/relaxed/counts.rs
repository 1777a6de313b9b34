//! The Poisson law of one multiplicity. An edge has at least 1, and a loop may have 0.

use crate::sampler::random::Random;

/// Beyond this mean a fresh draw is cheaper than a quantile.
const LARGE_MEAN: f64 = 12.0;

#[derive(Clone, Copy)]
pub struct CountLaw {
    mean: f64,
    is_loop: bool,
    /// The sum of mean^g / g! over the allowed g, or 1 where `ln_scale` holds it.
    total: f64,
    ln_scale: f64,
}

impl CountLaw {
    #[inline]
    pub fn new(mean: f64, is_loop: bool) -> Self {
        let (total, ln_scale) = if is_loop {
            (1.0, mean)
        } else if mean > LARGE_MEAN {
            (1.0 - (-mean).exp(), mean)
        } else if mean < 0.01 {
            let tail = 1.0 / 6.0 + mean * (1.0 / 24.0 + mean * (1.0 / 120.0));
            (mean * (1.0 + mean * (0.5 + mean * tail)), 0.0)
        } else {
            (mean.exp() - 1.0, 0.0)
        };
        Self {
            mean,
            is_loop,
            total,
            ln_scale,
        }
    }

    /// Given a draw from `old`, one from this law. Both have one quantile, so that few change.
    #[inline]
    pub fn carry(&self, old: &Self, count: u32, random: &mut Random) -> u32 {
        if self.is_loop {
            return random.poisson(self.mean);
        }
        if self.mean.max(old.mean) > LARGE_MEAN {
            // The time of the first arrival, given that there is one, and then the later ones.
            let first = -(random.unit() * (-self.mean).exp_m1()).ln_1p();
            return 1 + random.poisson(self.mean - first);
        }
        let (mut lower, mut weight) = (0.0, old.mean);
        for next in 2..=count {
            lower += weight;
            weight *= old.mean / f64::from(next);
        }
        let mut point = (lower + weight * random.unit()) / old.total * self.total;
        let (mut count, mut weight) = (1, self.mean);
        while point >= weight && weight > 0.0 {
            point -= weight;
            count += 1;
            weight *= self.mean / f64::from(count);
        }
        count
    }
}

/// ln of the chance of all the counts, but for the factors 1 / g!.
pub fn ln_chance(draws: impl Iterator<Item = (CountLaw, u32)>) -> f64 {
    let (mut sum, mut product) = (0.0, 1.0_f64);
    for (law, count) in draws {
        sum -= law.ln_scale;
        product /= law.total;
        match count {
            1 => product *= law.mean,
            2 => product *= law.mean * law.mean,
            _ => sum += f64::from(count) * law.mean.ln(),
        }
        if !(1e-100..1e100).contains(&product) {
            sum += std::mem::replace(&mut product, 1.0).ln();
        }
    }
    sum + product.ln()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_carried_count_has_the_chance_that_is_claimed_for_it() {
        const DRAWS: usize = 40_000;
        let mut random = Random::new(1, 0);
        let chance = |law, count| {
            (ln_chance([(law, count)].into_iter()) - libm::lgamma(f64::from(count) + 1.0)).exp()
        };
        for (from, to, is_loop) in [
            (0.005, 0.6, false),
            (3.0, 0.009, false),
            (2.0, 11.0, false),
            (5.0, 13.0, false),
            (30.0, 0.4, false),
            (1.0, 2.5, true),
        ] {
            let [old, new] = [from, to].map(|mean| CountLaw::new(mean, is_loop));
            let (counts, mut seen) = (u32::from(!is_loop)..90, [0.0; 90]);
            assert!(
                (counts.clone().map(|count| chance(new, count)).sum::<f64>() - 1.0).abs() < 1e-9
            );
            for _ in 0..DRAWS {
                let mut point = random.unit();
                let start = counts.clone().find(|&count| {
                    point -= chance(old, count);
                    point < 0.0
                });
                seen[new.carry(&old, start.unwrap(), &mut random) as usize] += 1.0;
            }
            for count in counts {
                let expected = chance(new, count) * DRAWS as f64;
                assert!(
                    (seen[count as usize] - expected).abs() < 4.5 * (expected + 1.0).sqrt(),
                    "{from} to {to}: {count}"
                );
            }
        }
    }
}
