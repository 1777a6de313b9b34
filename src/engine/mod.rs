//! Runs chains on background threads: commands go in and snapshots come out.

mod checkpoint;
mod options;
mod snapshot;

use crossbeam_channel::Receiver;

pub use checkpoint::Checkpoint;
pub use options::{DrawStatistic, Limit, Options};
pub use snapshot::{EngineError, Outcome, Phase, Snapshot};

use crate::data::{ModelSettings, Pair, Verdict};
use crate::sampler::Target;

/// A handle on running chains. Only `finish` waits for them; dropping the handle stops them.
pub struct Engine {}

#[expect(unused_variables)]
impl Engine {
    pub fn start(target: Target, options: Options) -> Self {
        todo!()
    }

    /// Goes on from saved chains. If the model or verdicts are not those of the checkpoint, that is
    /// a new posterior. A live run's first snapshots carry the saved results.
    pub fn resume(
        target: Target,
        checkpoint: Checkpoint,
        options: Options,
    ) -> Result<Self, EngineError> {
        todo!()
    }

    /// Holds the latest snapshot only. A few arrive each second, and none while paused.
    pub fn snapshots(&self) -> &Receiver<Snapshot> {
        todo!()
    }

    pub fn set_paused(&self, paused: bool) {
        todo!()
    }

    /// Begins a new posterior. The settings must suit the data and the verdicts.
    pub fn set_model(&self, model: ModelSettings) {
        todo!()
    }

    /// Begins a new posterior. Verdicts that come in a burst begin only one.
    pub fn set_verdict(&self, pair: Pair, verdict: Option<Verdict>) {
        todo!()
    }

    /// Asks for the chains as they are after all earlier commands. The answer can be awaited on any
    /// thread, and is `None` if no chain has started.
    pub fn checkpoint(&self) -> Receiver<Option<Checkpoint>> {
        todo!()
    }

    /// Stops the chains after their current sweep, and pools what they have.
    pub fn finish(self) -> Result<Outcome, EngineError> {
        todo!()
    }
}
