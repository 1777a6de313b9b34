//! What the user wants of the lists. Unlike the target, it leaves the posterior as it is.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::data::{Measurements, Pair};
use crate::learning::Learner;

#[derive(Clone, Debug)]
pub struct Briefing {
    pub learner: Arc<Learner>,
    /// The share of the true edges that the user believes the data lack.
    pub missing_share: Option<f64>,
    /// Unlisted pairs that get a row however unlikely they are.
    pub asked: BTreeSet<Pair>,
    /// Pairs that were checked because the list offered them. Other verdicts say nothing of its hit rate.
    pub offered: BTreeSet<Pair>,
}

impl Briefing {
    pub fn new(data: &Arc<Measurements>) -> Self {
        Self {
            learner: Learner::new(data),
            missing_share: None,
            asked: BTreeSet::new(),
            offered: BTreeSet::new(),
        }
    }

    pub fn data(&self) -> &Arc<Measurements> {
        &self.learner.data
    }

    pub fn wants_the_same_as(&self, other: &Self) -> bool {
        (self.missing_share, &self.asked, &self.offered)
            == (other.missing_share, &other.asked, &other.offered)
    }
}
