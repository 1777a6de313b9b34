//! Chains at rest, with all that they have accumulated.

use serde::{Deserialize, Serialize};

use super::EngineError;
use crate::posterior::Results;
use crate::sampler::Target;

/// Enough to show results at once and to resume. Meant for postcard.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Checkpoint {}

#[expect(unused_variables)]
impl Checkpoint {
    pub fn chain_count(&self) -> usize {
        todo!()
    }

    /// Checks the checkpoint, and pools its chains without sampling or fitting.
    pub fn results(&self, target: &Target) -> Result<Results, EngineError> {
        todo!()
    }

    /// Pools runs of one posterior. Refuses repeated seeds.
    pub fn merge(checkpoints: Vec<Self>) -> Result<Self, EngineError> {
        todo!()
    }
}
