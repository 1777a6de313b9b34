//! Starts the threads of a run.

use std::sync::Arc;

use crossbeam_channel::{bounded, unbounded};

use super::control::{ChainHandle, Change, Command, Control, Orders};
use super::live::Live;
use super::monitor::Monitor;
use super::worker::Worker;
use super::{Checkpoint, Engine, EngineError, Options};
use crate::posterior::{Extras, Pool, Record, Results, Reuse};
use crate::sampler::{ChainState, Target};

/// `changes` lead from `target`, which the checkpoint was made under, to the posterior to sample.
pub fn launch(
    target: Target,
    checkpoint: Option<Checkpoint>,
    changes: &[Change],
    options: Options,
) -> Engine {
    let saved = checkpoint.map_or_else(Vec::new, |checkpoint| checkpoint.chains);
    let shown: Vec<_> = saved
        .iter()
        .filter(|_| options.live)
        .map(|chain| chain.record.clone())
        .collect();
    let chains = top_up(
        saved
            .into_iter()
            .map(|chain| (chain.record, Some(chain.state)))
            .collect(),
        &options,
    );
    let (handles, mailboxes): (Vec<_>, Vec<_>) = chains
        .iter()
        .map(|(_, state)| {
            let (mailbox, mail) = unbounded::<Command>();
            (
                ChainHandle {
                    mailbox,
                    fitted: 0.into(),
                    started: state.is_some().into(),
                    sweeps: 0.into(),
                    done: false.into(),
                },
                mail,
            )
        })
        .unzip();
    let (wake_monitor, wake) = bounded(1);
    let orders = Orders {
        target: target.clone(),
        version: 0,
        paused: options.paused,
        stopped: false,
    };
    let control = Arc::new(Control::new(handles, orders, wake_monitor));
    changes.iter().for_each(|change| control.change(change));

    let extras = Extras {
        draws: options.draws.div_ceil(chains.len()),
        statistics: options.statistics,
    };
    for (position, ((record, state), mailbox)) in chains.into_iter().zip(mailboxes).enumerate() {
        let worker = Worker {
            control: Arc::clone(&control),
            position,
            mailbox,
            backlog: Default::default(),
            target: target.clone(),
            limit: options.limit,
            paused: options.paused,
        };
        let extras = extras.clone();
        spawn(&control, format!("chain {position}"), move || {
            worker.run(record, state, extras)
        });
    }

    let outbox = bounded(1);
    let snapshots = outbox.1.clone();
    let monitor = Monitor::new(Arc::clone(&control), wake, outbox, options.limit);
    let catching_up = !changes.is_empty();
    let saved_results = move || {
        (!shown.is_empty()).then(|| Results {
            catching_up,
            ..Pool::new(&target, &shown).results(Reuse::Nothing)
        })
    };
    spawn(&control, "monitor".into(), move || {
        monitor.run(|| options.live.then(|| Live::new(saved_results())))
    });
    Engine {
        control,
        snapshots,
        draws: options.draws,
    }
}

/// Adds new chains, on streams that no saved one has used, until there are enough.
fn top_up(
    mut chains: Vec<(Record, Option<ChainState>)>,
    options: &Options,
) -> Vec<(Record, Option<ChainState>)> {
    let is_free = |&index: &u32| {
        chains
            .iter()
            .all(|(record, _)| (record.seed, record.index) != (options.seed, index))
    };
    let fresh: Vec<_> = (0..)
        .filter(is_free)
        .take(options.chains.max(1).saturating_sub(chains.len()))
        .collect();
    chains.extend(
        fresh
            .into_iter()
            .map(|index| (Record::new(options.seed, index), None)),
    );
    chains
}

pub fn spawn(control: &Control, name: String, work: impl FnOnce() + Send + 'static) {
    if let Err(error) = std::thread::Builder::new().name(name).spawn(work) {
        control.fail(EngineError::Panicked(format!(
            "no thread could be started: {error}"
        )));
    }
}
