//! Copies what the sets hold, while they run.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;

use super::checkpoint::Checkpoint;
use super::control::Control;
use super::error::EngineError;
use super::set::Set;
use super::worker::catch_up;
use crate::posterior::Record;
use crate::sampler::Target;

/// The records of the sets that have started.
pub struct Gathered<T> {
    /// The newest posterior of which there are estimates. Records of any other have lost theirs.
    pub target: Arc<Target>,
    pub version: u64,
    pub sets: Vec<T>,
}

pub fn records(control: &Control) -> Option<Gathered<Record>> {
    gather(control, |set| set.record().clone(), |record| record)
}

/// The chains as they are after all earlier commands.
pub fn checkpoint(control: &Control) -> Result<Checkpoint, EngineError> {
    let instructions = control.instructions();
    let mut started = control.slots.iter().filter(|slot| slot.has_started());
    if started.clone().all(|slot| slot.is_outdated(&instructions))
        && let Some(first) = started.next()
    {
        control.guard(|| catch_up(control, first, &instructions));
    }
    let gathered = gather(control, Set::saved, |saved| &mut saved.record);
    match (control.failure.get(), gathered) {
        (Some(error), _) => Err(error.clone()),
        (None, None) => Err(EngineError::Cancelled),
        (None, Some(Gathered { target, sets, .. })) => Ok(Checkpoint::new(&target, sets)),
    }
}

fn gather<T>(
    control: &Control,
    copy: impl Fn(&Set) -> T,
    record_of: impl Fn(&mut T) -> &mut Record,
) -> Option<Gathered<T>> {
    let mut copies = Vec::new();
    for slot in &control.slots {
        let set = slot.set();
        if slot.has_started() {
            copies.push((
                slot.version.load(SeqCst),
                Arc::clone(set.target()),
                copy(&set),
            ));
        }
    }
    // A sweep that failed may have left its set in any state.
    if control.failure.get().is_some() {
        return None;
    }
    let estimated = copies.iter_mut().filter_map(|(version, target, copy)| {
        record_of(copy)
            .has_estimates()
            .then_some((*version, &*target))
    });
    let (version, target) = estimated.max_by_key(|newest| newest.0)?;
    let target = Arc::clone(target);
    let bring_along = |(_, own, mut copy): (u64, Arc<Target>, T)| {
        if !own.is_same_posterior(&target) {
            record_of(&mut copy).mark_change();
        }
        record_of(&mut copy).is_carried |= target.needs_fresh_chains(&own);
        copy
    };
    let sets = copies.into_iter().map(bring_along).collect();
    Some(Gathered {
        target,
        version,
        sets,
    })
}
