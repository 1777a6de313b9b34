//! Runs chains on background threads: commands go in and snapshots come out.

mod checkpoint;
mod control;
mod error;
mod launch;
mod live;
mod monitor;
mod options;
mod pace;
mod snapshot;
#[cfg(test)]
mod tests;
mod worker;

use std::sync::Arc;

use crossbeam_channel::{Receiver, bounded};

pub use checkpoint::{Checkpoint, SavedChain};
pub use error::EngineError;
pub use options::{Limit, Options, PATIENCE};
pub use snapshot::{Outcome, Phase, Snapshot};

use crate::data::{Pair, Verdict};
use crate::diagnostics::evenly;
use crate::model::ModelSettings;
pub use crate::posterior::DrawStatistic;
use crate::posterior::{Reuse, Warning};
use crate::sampler::Target;
use control::{Change, Control, Depth, Pending};

/// A handle on running chains. Only `finish` waits for them; dropping the handle stops them.
pub struct Engine {
    control: Arc<Control>,
    snapshots: Receiver<Snapshot>,
    draws: usize,
}

impl Engine {
    pub fn start(target: Target, options: Options) -> Self {
        launch::launch(target, None, &[], options)
    }

    /// Goes on from saved chains. If the model or verdicts are not those of the checkpoint, that is
    /// a new posterior. A live run's first snapshots carry the saved results.
    pub fn resume(
        target: Target,
        checkpoint: Checkpoint,
        options: Options,
    ) -> Result<Self, EngineError> {
        let saved = checkpoint.own_target(&target)?;
        let changes = Change::between(&saved, &target);
        Ok(launch::launch(saved, Some(checkpoint), &changes, options))
    }

    /// Holds the latest snapshot only. A few arrive each second, and none while paused.
    pub fn snapshots(&self) -> &Receiver<Snapshot> {
        &self.snapshots
    }

    pub fn set_paused(&self, paused: bool) {
        self.control.set_paused(paused);
    }

    /// Begins a new posterior. The settings must suit the data and the verdicts.
    pub fn set_model(&self, model: ModelSettings) {
        self.control.change(&Change::Model(model));
    }

    /// Begins a new posterior. Verdicts that come in a burst begin only one.
    pub fn set_verdict(&self, pair: Pair, verdict: Option<Verdict>) {
        self.control.change(&Change::Verdict(pair, verdict));
    }

    /// Asks for the chains as they are after all earlier commands. The answer can be awaited on any
    /// thread, and is `None` if no chain has started or the run has failed.
    pub fn checkpoint(&self) -> Receiver<Option<Checkpoint>> {
        let (control, pending) = (
            Arc::clone(&self.control),
            self.control.request(Depth::State),
        );
        let (sender, answer) = bounded(1);
        launch::spawn(&self.control, "checkpoint".into(), move || {
            sender
                .send(
                    collect(&control, &pending)
                        .ok()
                        .map(|collected| collected.0),
                )
                .ok();
        });
        answer
    }

    /// Stops the chains after their current sweep, and pools what they have.
    pub fn finish(self) -> Result<Outcome, EngineError> {
        let pending = self.control.request(Depth::Last);
        self.control.stop();
        let (checkpoint, networks) = collect(&self.control, &pending)?;
        let pool = checkpoint.pool(&pending.orders.target);
        let mut results = pool.results(Reuse::Nothing);
        let usable = networks
            .iter()
            .enumerate()
            .filter(|(position, _)| pool.uses(*position));
        let kept: Vec<_> = usable.flat_map(|chain| chain.1).collect();
        let mut draws: Vec<_> = evenly(&kept, self.draws)
            .map(|&edges| edges.clone())
            .collect();
        draws.iter_mut().for_each(|edges| edges.sort_unstable());
        let (ran, asked) = (checkpoint.chain_count(), self.control.handles.len());
        if ran < asked {
            results.warnings.push(Warning::FewChains { ran, asked });
        }
        if draws.len() < self.draws {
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

/// The networks that one chain kept.
type Networks = Vec<Vec<Pair>>;

fn collect(
    control: &Control,
    pending: &Pending,
) -> Result<(Checkpoint, Vec<Networks>), EngineError> {
    let reports = pending.wait().into_iter();
    let (chains, networks): (Vec<_>, _) = reports
        .filter_map(|report| {
            Some((
                SavedChain {
                    state: report.state?,
                    record: report.record,
                },
                report.networks,
            ))
        })
        .unzip();
    match control.failure.get() {
        Some(error) => Err(error.clone()),
        None if chains.len() < pending.asked() => {
            Err(EngineError::Panicked("it gave no report".into()))
        }
        None if chains.is_empty() => Err(EngineError::Cancelled),
        None => Ok((Checkpoint::new(&pending.orders.target, chains), networks)),
    }
}
