//! How often the pairs were measured and seen, without regard to which pairs they are.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::dyads::Dyads;
use super::errors::Rate;
use super::exposure::Exposure;
use crate::counts::Unseen;
use crate::data::{Evidence, Measurements};

/// The pairs that were seen `x` times in `n` measurements.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Class {
    pub n: u32,
    pub x: u32,
    pub pairs: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally {
    /// By rising `n`, without the pairs that were never measured.
    pub classes: Vec<Class>,
    /// Absent unless the data hold counts.
    pub unseen: Option<Unseen>,
    pub dyads: Option<Dyads>,
    pub exposure: Option<Arc<Exposure>>,
}

impl Tally {
    pub fn of(data: &Measurements) -> Self {
        let listed = data.listed.iter().map(|listed| (listed.1, 1));
        let mut counts = BTreeMap::<(u32, u32), u64>::new();
        for (evidence, pairs) in listed.chain(data.unlisted_census()) {
            if let (Evidence::Trials { n: n @ 1.., x }, 1..) = (evidence, pairs) {
                *counts.entry((n, x)).or_default() += pairs;
            }
        }
        let class = |((n, x), pairs)| Class {
            n,
            x,
            pairs: pairs as f64,
        };
        Self {
            classes: counts.into_iter().map(class).collect(),
            unseen: data.count_law().map(|law| law.unseen),
            dyads: Dyads::of(data),
            exposure: Exposure::of(data).map(Arc::new),
        }
    }

    fn sum(&self, each: impl Fn(&Class) -> u32) -> f64 {
        self.classes
            .iter()
            .map(|class| class.pairs * f64::from(each(class)))
            .sum()
    }

    pub fn observed(&self) -> f64 {
        self.sum(|class| u32::from(class.x > 0))
    }

    /// Whether some pair was measured and never seen.
    pub fn has_unseen(&self) -> bool {
        self.classes.iter().any(|class| class.x == 0)
    }

    pub fn has_repeats(&self) -> bool {
        self.classes.last().is_some_and(|class| class.n > 1)
    }

    /// Whether most of the observed pairs were measured more than once.
    pub fn is_mostly_repeated(&self) -> bool {
        2.0 * self.sum(|class| u32::from(class.x > 0 && class.n > 1)) > self.observed()
    }

    /// How often the median pair was measured.
    pub fn usual_trials(&self) -> f64 {
        let mut left = self.sum(|_| 1) / 2.0;
        let median = self.classes.iter().find(|class| {
            left -= class.pairs;
            left <= 0.0
        });
        median.map_or(1.0, |class| class.n.into())
    }

    /// The q at which every sighting would be a false one.
    fn sighting_rate(&self) -> f64 {
        let sightings = self.sum(|class| class.x).max(1.0);
        sightings / self.sum(|class| class.n - class.x).max(sightings)
    }

    /// The p at which this share of the true edges is missing, or the q at which this share of the
    /// observed ones is false.
    pub fn rate_for(&self, rate: Rate, share: f64) -> f64 {
        match rate {
            Rate::P => share.powf(self.usual_trials().recip()),
            Rate::Q => share * self.sighting_rate(),
        }
    }

    /// The inverse of [`Self::rate_for`].
    pub fn share_at(&self, rate: Rate, value: f64) -> f64 {
        match rate {
            Rate::P => value.powf(self.usual_trials()),
            Rate::Q => (value / self.sighting_rate()).min(1.0),
        }
    }
}
