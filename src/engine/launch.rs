//! Starts the threads of a run.

use std::sync::Arc;

use crossbeam_channel::bounded;

use super::checkpoint::SavedSet;
use super::control::Control;
use super::instructions::Instructions;
use super::live::Live;
use super::member::Member;
use super::monitor::Monitor;
use super::roster::{FEWEST_CHAINS, Roster};
use super::set::Set;
use super::slot::Slot;
use super::worker::work;
use super::{Engine, EngineError, Limit, Options};
use crate::cores;
use crate::posterior::{Extras, Pool, Posterior, Record, Recorder, Reuse};
use crate::sampler::Target;

/// The saved sets were sampled under `before`, and `target` is the posterior to sample.
pub fn launch(before: Target, saved: Vec<SavedSet>, target: Target, options: Options) -> Engine {
    let is_changed = !before.is_same_posterior(&target);
    let shown: Vec<_> = saved
        .iter()
        .filter(|_| options.live)
        .map(|set| set.record.clone())
        .collect();
    let sizes: Vec<_> = saved.iter().map(|set| set.states.len()).collect();
    let roster = Roster::new(&target.data, &sizes, &options);
    let before = Arc::new(before);
    let threads = options.threads.unwrap_or_else(cores::available);
    let slots = slots(&before, saved, &roster, &options, threads);
    let threads = threads.clamp(1, slots.len());

    let deadline = match options.limit {
        Limit::Checks => None,
        Limit::Budget { deadline, .. } => deadline,
    };
    let instructions = Instructions::new(Arc::new(target), is_changed.into(), &options);
    let (wake_monitor, wake) = bounded(1);
    let control = Arc::new(Control::new(
        slots,
        instructions,
        roster.priority,
        deadline,
        wake_monitor,
    ));
    for number in 0..threads {
        let shared = Arc::clone(&control);
        spawn(&control, format!("chains {number}"), move || {
            shared.guard(|| work(&shared))
        });
    }
    let outbox = bounded(1);
    let snapshots = outbox.1.clone();
    let needed_sets = if options.chains.is_some() {
        control.slots.len()
    } else {
        FEWEST_CHAINS
    };
    let monitor = Monitor::new(Arc::clone(&control), wake, outbox, options.limit);
    let saved_results = move || {
        shown.iter().any(Record::has_estimates).then(|| Posterior {
            catching_up: is_changed,
            ..Pool::new(&before, &shown).posterior(Reuse::Nothing)
        })
    };
    spawn(&control, "monitor".into(), move || {
        monitor.run(|| options.live.then(|| Live::new(saved_results())))
    });
    Engine {
        control,
        snapshots,
        draws: options.draws,
        needed_sets,
    }
}

/// New sets get streams that no saved one has used.
fn slots(
    target: &Arc<Target>,
    mut sets: Vec<SavedSet>,
    roster: &Roster,
    options: &Options,
    threads: usize,
) -> Vec<Slot> {
    let is_free = |&index: &u32| {
        sets.iter()
            .all(|set| set.record.seed != options.seed || set.record.index < index)
    };
    let unstarted = |index| SavedSet {
        states: Vec::new(),
        record: Record::new(options.seed, index),
    };
    let new: Vec<_> = (0..)
        .filter(is_free)
        .take(roster.new_sets)
        .map(unstarted)
        .collect();
    sets.extend(new);
    let extras = Extras {
        draws: options.draws.div_ceil(sets.len()),
        statistics: options.statistics.clone(),
        spare_threads: (threads / sets.len()).saturating_sub(1),
    };
    let slot = |SavedSet { states, record }| {
        let chains = states.len().max(1);
        let recorder = Recorder::new(record, options.asked.as_slice().into(), extras.clone());
        let members = states.into_iter().map(Member::Packed).collect();
        let set = Set::new(Arc::clone(target), recorder, members);
        Slot::new(
            set,
            roster
                .sweeps
                .map(|each| (each * chains as f64).ceil() as u64),
        )
    };
    sets.into_iter().map(slot).collect()
}

pub fn spawn(control: &Control, name: String, work: impl FnOnce() + Send + 'static) {
    if let Err(error) = std::thread::Builder::new().name(name).spawn(work) {
        control.fail(EngineError::Panicked(format!(
            "no thread could be started: {error}"
        )));
    }
}
