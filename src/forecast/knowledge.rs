//! What the user and the trees know.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::data::{Marks, Pair};
use crate::learning::Learner;
use crate::sampler::Target;

/// All that the chances follow from, beside the chains. It may be newer than what those have sampled.
#[derive(Clone, Debug)]
pub struct Knowledge {
    pub target: Target,
    pub marks: Marks,
    /// Pairs that get a row however unlikely they are.
    pub asked: BTreeSet<Pair>,
    pub learner: Arc<Learner>,
}
