//! Runs chains on a pool of threads: commands go in and snapshots come out.

mod checkpoint;
mod control;
mod error;
mod gather;
mod instructions;
mod launch;
mod live;
mod member;
mod merger;
mod monitor;
mod options;
mod pace;
mod roster;
mod set;
mod slot;
mod snapshot;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::Arc;

use crossbeam_channel::{Receiver, bounded};

pub use checkpoint::{Checkpoint, SavedSet};
pub use error::{EngineError, catching};
pub use merger::Merger;
use options::PATIENCE;
pub use options::{Limit, Options};

pub use roster::FEWEST_CHAINS;
pub use snapshot::{Outcome, Phase, Snapshot};

use crate::data::{Measurements, Pair};
use crate::diagnostics::evenly;
pub use crate::posterior::DrawStatistic;
use crate::posterior::{Reuse, Warning};
use crate::sampler::Target;
use control::Control;

/// Nodes and pairs swept between two draws from saved chains.
const SIZE_BETWEEN_DRAWS: usize = 200_000;

/// A handle on running chains. Only `finish` waits for them; dropping the handle stops them.
pub struct Engine {
    control: Arc<Control>,
    snapshots: Receiver<Snapshot>,
    draws: usize,
    /// Fewer than this many sets at the end are worth a warning.
    needed_sets: usize,
}

impl Engine {
    pub fn start(target: Target, options: Options) -> Self {
        launch::launch(target.clone(), Vec::new(), target, options)
    }

    /// Goes on from saved chains. If the model or verdicts are not those of the checkpoint, that is
    /// a new posterior. A live run's first snapshots carry the saved results.
    pub fn resume(
        target: Target,
        checkpoint: Checkpoint,
        options: Options,
    ) -> Result<Self, EngineError> {
        let saved = checkpoint.own_target(&target.data)?;
        Ok(launch::launch(saved, checkpoint.sets, target, options))
    }

    /// Networks from the posterior of saved chains, which go on for a few sweeps to give them.
    pub fn draw_from(
        data: &Arc<Measurements>,
        checkpoint: Checkpoint,
        draws: usize,
        threads: Option<usize>,
    ) -> Result<Vec<Vec<Pair>>, EngineError> {
        let chains = checkpoint.chain_count();
        let spacing = (SIZE_BETWEEN_DRAWS / (data.node_count() + data.listed.len())).clamp(2, 20);
        let is_settled = checkpoint.sets.iter().all(|set| set.record.is_warm());
        let sweeps = (draws.div_ceil(chains) * spacing) as u64
            + u64::from(!is_settled) * set::SWEEPS_TO_START;
        let options = Options {
            chains: Some(chains),
            threads,
            limit: Limit::Budget {
                sweeps: Some(sweeps),
                deadline: None,
            },
            draws,
            ..Options::default()
        };
        let engine = Self::resume(checkpoint.target_on(data), checkpoint, options)?;
        engine
            .snapshots
            .iter()
            .find(|news| matches!(news.phase, Phase::Finished | Phase::Failed(_)));
        Ok(engine.finish()?.draws)
    }

    /// Holds the latest snapshot only. A few arrive each second, and none while paused.
    pub fn snapshots(&self) -> &Receiver<Snapshot> {
        &self.snapshots
    }

    pub fn has_started(&self) -> bool {
        self.control.slots.iter().any(slot::Slot::has_started)
    }

    pub fn set_paused(&self, paused: bool) {
        self.control.set_paused(paused);
    }

    /// Begins a new posterior on the same data. Changes that come in a burst begin only one.
    pub fn set_target(&self, target: Target) {
        self.control.set_target(target);
    }

    /// These pairs are followed in place of those that were asked for before.
    pub fn ask(&self, pairs: Vec<Pair>) {
        self.control
            .revise(|instructions| instructions.set_asked(pairs));
    }

    /// Takes the pairs that are worth following whatever the chains think of them, from any thread.
    pub fn candidates(&self) -> impl FnOnce(Vec<Pair>) + Send + use<> {
        let control = Arc::clone(&self.control);
        move |pairs| control.revise(|instructions| instructions.set_candidates(pairs))
    }

    /// Asks for the chains as they are after all earlier commands. The answer can be awaited on any
    /// thread, and is `None` if no chain has started or the run has failed.
    pub fn checkpoint(&self) -> Receiver<Option<Checkpoint>> {
        let (control, (sender, answer)) = (Arc::clone(&self.control), bounded(1));
        launch::spawn(&self.control, "checkpoint".into(), move || {
            sender.send(gather::checkpoint(&control).ok()).ok();
        });
        answer
    }

    /// Stops the chains after their current step, and pools what they have.
    pub fn finish(self) -> Result<Outcome, EngineError> {
        self.control.stop();
        let started = self.control.slots.iter().filter(|slot| slot.has_started());
        let instructions = self.control.instructions();
        for slot in started.clone() {
            let mut set = slot.set();
            set.follow(&instructions.followed)
                .map_err(EngineError::BadCheckpoint)?;
        }
        let checkpoint = gather::checkpoint(&self.control)?;
        let networks: Vec<_> = started.map(|slot| slot.set().finish()).collect();
        let target = checkpoint.target_on(&instructions.target.data);
        let pool = checkpoint.pool(&target);
        let mut results = pool.posterior(Reuse::Nothing);
        let usable = networks
            .iter()
            .zip(&checkpoint.sets)
            .filter(|(_, set)| pool.uses(&set.record));
        let kept: Vec<_> = usable.flat_map(|(networks, _)| networks).collect();
        let draws: Vec<_> = evenly(&kept, self.draws)
            .map(|&edges| edges.clone())
            .collect();
        let ran = checkpoint.chain_count();
        let asked = ran + self.needed_sets.saturating_sub(checkpoint.sets.len());
        if ran < asked {
            results.warnings.push(Warning::FewChains { ran, asked });
        }
        if draws.len() < self.draws && target.is_paper() {
            let (made, asked) = (draws.len(), self.draws);
            results.warnings.push(Warning::FewDraws { made, asked });
        }
        Ok(Outcome {
            results: Arc::new(results),
            checkpoint,
            draws,
        })
    }
}

impl Drop for Engine {
    fn drop(&mut self) {
        self.control.stop();
    }
}
