//! A thread of the pool. It gives a slice of time to one set after another.

use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::{Duration, Instant};

use super::control::Control;
use super::error::EngineError;
use super::instructions::Instructions;
use super::slot::Slot;
use crate::sampler::{Chain, Start};

/// Long enough that a change of set, with its cold caches, costs nothing.
const SLICE: Duration = Duration::from_millis(50);

pub fn work(control: &Control) -> Result<(), EngineError> {
    while let Some((position, instructions)) = control.claim() {
        let slot = &control.slots[position];
        if slot.is_outdated(&instructions) {
            catch_up(control, slot, &instructions)?;
        } else {
            sample(control, slot, &instructions)?;
        }
        control.release(position);
    }
    Ok(())
}

/// Brings an outdated set up to the instructions, with a first sweep if the posterior is new.
pub fn catch_up(
    control: &Control,
    slot: &Slot,
    instructions: &Instructions,
) -> Result<(), EngineError> {
    let mut set = slot.set();
    if slot.is_outdated(instructions) {
        slot.follow(&mut set, instructions)?;
        if !set.record().has_estimates() {
            slot.step(&mut set, instructions)?;
        }
        control.wake_monitor();
    }
    Ok(())
}

fn sample(control: &Control, slot: &Slot, instructions: &Instructions) -> Result<(), EngineError> {
    let began = Instant::now();
    loop {
        let mut set = slot.set();
        // Looked at under the lock, so that whoever reads a set after a pause sees its last step.
        if !control.still_hold(instructions) || control.is_late() || slot.is_spent() {
            return Ok(());
        }
        if let Some(start) = set.next_start() {
            drop(set);
            return fill(control, slot, instructions, start);
        }
        let sweep_time = slot.step(&mut set, instructions)?;
        if sweep_time.is_some_and(|time| control.is_late_after(time)) {
            slot.is_out_of_time.store(true, SeqCst);
        }
        if slot.is_spent() {
            control.wake_monitor();
        }
        if began.elapsed() >= SLICE {
            return Ok(());
        }
    }
}

/// Fits a chain while the set stays free to be read. The fit is dropped if the model changes.
fn fill(
    control: &Control,
    slot: &Slot,
    instructions: &Instructions,
    start: Start,
) -> Result<(), EngineError> {
    let (mut latest, mut outcome) = (instructions.clone(), Ok(()));
    let mut proceed = |share: f64| {
        slot.fitted.store((share as f32).to_bits(), Relaxed);
        while !control.still_hold(&latest) || latest.paused {
            latest = control.instructions();
            if latest.stopped || !latest.target.model.samples_like(&instructions.target.model) {
                return false;
            }
            // All threads may be busy with fits, and a verdict must not wait for them.
            outcome = control
                .slots
                .iter()
                .filter(|slot| slot.is_outdated(&latest))
                .try_for_each(|slot| catch_up(control, slot, &latest));
            if outcome.is_err() {
                return false;
            }
            if latest.paused {
                control.await_news(&latest);
            }
        }
        !control.is_late()
    };
    let half_time = control.half_time();
    let start = start.hurried_once(move || half_time.is_some_and(|time| Instant::now() >= time));
    let chain = Chain::start(&instructions.target, start, &mut proceed);
    let Some(chain) = chain.filter(|_| proceed(1.0)) else {
        return outcome;
    };
    let mut set = slot.set();
    // Since the last look, the run may have stopped, or another thread may have changed the model.
    let is_overtaken = slot.version.load(SeqCst) > latest.version
        && !set.target().model.samples_like(&instructions.target.model);
    if is_overtaken || control.instructions().stopped {
        return Ok(());
    }
    slot.follow(&mut set, &latest)?;
    set.admit(chain, &instructions.target);
    slot.step(&mut set, &latest)?;
    control.wake_monitor();
    Ok(())
}
