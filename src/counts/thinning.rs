//! The share of the edges of a usual watch that a shorter one shows.
//!
//! It needs no law: a shorter watch would have kept each sighting of a well-watched edge by chance.

/// Steps in the logarithm of the effort, and how many there are below the usual one.
const STEP: f64 = 0.25;
const STEPS: usize = 60;

#[derive(Debug)]
pub struct Thinning([f64; STEPS + 1]);

impl Thinning {
    /// From the count and the effort of seen edges. Efforts are multiples of the usual one.
    pub fn new(edges: &[(u32, f64)]) -> Self {
        let kept = |step: usize| {
            let effort = (-STEP * step as f64).exp();
            let each = |&(count, own): &(u32, f64)| 1.0 - (1.0 - effort / own).powf(count.into());
            edges
                .iter()
                .filter(|edge| edge.1 >= 1.0)
                .map(each)
                .sum::<f64>()
        };
        let whole = kept(0).max(f64::MIN_POSITIVE);
        Self(std::array::from_fn(|step| kept(step) / whole))
    }

    pub fn share_seen(&self, effort: f64) -> f64 {
        match -effort.ln() / STEP {
            ..=0.0 => 1.0,
            place if place >= STEPS as f64 => 0.0,
            place => {
                self.0[place as usize]
                    + place.fract() * (self.0[place as usize + 1] - self.0[place as usize])
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_chance_that_some_sighting_stays() {
        // Half a watch shows the first edge one time in two, and the second three in four. The third was watched for less.
        let curve = Thinning::new(&[(1, 1.0), (2, 1.0), (9, 0.5)]);
        assert!((curve.share_seen(0.5) - (0.5 + 0.75) / 2.0).abs() < 0.005);
        assert_eq!(
            [0.0, 3.0].map(|effort| curve.share_seen(effort)),
            [0.0, 1.0]
        );
    }
}
