//! Starts the threads of a run.

use std::sync::{Arc, LazyLock};

use crossbeam_channel::bounded;

use super::checkpoint::SavedSet;
use super::control::Control;
use super::live::Live;
use super::member::Member;
use super::monitor::Monitor;
use super::orders::Orders;
use super::roster::{FEWEST_CHAINS, Order, Roster};
use super::set::Set;
use super::slot::Slot;
use super::worker::work;
use super::{Engine, EngineError, Limit, Options};
use crate::cores;
use crate::posterior::{
    Baseline, Briefing, Extras, Pool, Record, Recorder, Results, Reuse, SharedBaseline,
};
use crate::sampler::Target;

/// The saved sets were sampled under `before`, and `target` is the posterior to sample.
pub fn launch(before: Target, saved: Vec<SavedSet>, target: Target, options: Options) -> Engine {
    let briefing = Arc::new(
        options
            .briefing
            .clone()
            .unwrap_or_else(|| Briefing::new(&target.data)),
    );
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
    let slots = slots(&before, &briefing, saved, &roster, &options, threads);
    let threads = threads.clamp(1, slots.len() + 1);

    let (may_grow, deadline) = match options.limit {
        Limit::Checks => (roster.order != Order::SettleFirst, None),
        Limit::Budget { deadline, .. } => (true, deadline),
    };
    let orders = Orders::new(
        Arc::new(target),
        Arc::clone(&briefing),
        is_changed.into(),
        options.paused,
        may_grow,
    );
    let (wake_monitor, wake) = bounded(1);
    let control = Arc::new(Control::new(
        slots,
        orders,
        roster.order,
        deadline,
        wake_monitor,
    ));
    for number in 0..threads {
        let (shared, learner) = (Arc::clone(&control), Arc::clone(&briefing.learner));
        let learn_and_sample = move || {
            // The learner gets no thread beyond those that were asked for.
            if number == 0 {
                learner.model();
                learner.wait();
                shared.wake_monitor();
            }
            work(&shared)
        };
        let shared = Arc::clone(&control);
        spawn(&control, format!("chains {number}"), move || {
            shared.guard(learn_and_sample)
        });
    }
    let outbox = bounded(1);
    let snapshots = outbox.1.clone();
    let needed_sets = if options.chains.is_some() {
        control.slots.len()
    } else {
        FEWEST_CHAINS
    };
    let monitor = Monitor::new(
        Arc::clone(&control),
        wake,
        outbox,
        options.limit,
        needed_sets,
    );
    let saved_results = move || {
        shown.iter().any(Record::has_estimates).then(|| Results {
            catching_up: is_changed,
            ..Pool::new(&before, &shown).results(
                Reuse::Nothing,
                &briefing,
                briefing.learner.if_ready(),
            )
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
    briefing: &Briefing,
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
    let learner = Arc::clone(&briefing.learner);
    let baseline: SharedBaseline =
        Arc::new(LazyLock::new(Box::new(move || Baseline::new(&learner))));
    let extras = Extras {
        draws: options.draws.div_ceil(sets.len()),
        statistics: options.statistics.clone(),
        spare_threads: (threads / sets.len()).saturating_sub(1),
    };
    let slot = |SavedSet { states, record }| {
        let chains = states.len().max(1);
        let mut recorder = Recorder::new(record, Arc::clone(&baseline), extras.clone());
        recorder.set_asked(briefing);
        let members = states.into_iter().map(Member::Packed).collect();
        let set = Set::new(Arc::clone(target), recorder, members, roster.chains_per_set);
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
