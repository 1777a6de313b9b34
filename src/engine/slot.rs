//! One set, and what can be known of it without waiting for its sweep to end.

use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::SeqCst};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use super::error::EngineError;
use super::instructions::Instructions;
use super::set::{SWEEPS_TO_START, Set};

pub struct Slot {
    set: Mutex<Set>,
    /// Held while waiting for `set`, so that a thread that sweeps cannot starve a reader.
    turnstile: Mutex<()>,
    /// The sweeps that it may make in this run.
    pub budget: Option<u64>,
    /// Whether another sweep would end after the deadline.
    pub is_out_of_time: AtomicBool,
    time_in_sweep: Mutex<Duration>,
    /// How long it had run before this run.
    earlier_seconds: f64,
    /// The share of the start-up fit that is done, as the bits of an `f32`.
    pub fitted: AtomicU32,
    /// 0 until it has started.
    pub chains: AtomicU64,
    /// In this run, observed or not.
    pub sweeps: AtomicU64,
    /// Of the instructions that its record follows.
    pub version: AtomicU64,
    /// Whether it has yet to sweep under the posterior that it was saved with.
    lacks_estimates: AtomicBool,
    /// Sweeps for each of its chains, under the present posterior, as the bits of an `f64`.
    progress: AtomicU64,
    /// Whether its first chain has yet to give a usable answer.
    pub is_young: AtomicBool,
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Slot {
    pub fn new(set: Set, budget: Option<u64>) -> Self {
        let (record, chains) = (set.record(), set.chains());
        let kept = record
            .epochs
            .first()
            .map_or(0, |first| record.sweeps + 1 - first.first_sweep);
        Self {
            turnstile: Mutex::new(()),
            budget,
            is_out_of_time: false.into(),
            time_in_sweep: Mutex::default(),
            earlier_seconds: record.seconds,
            fitted: 0.into(),
            chains: (chains as u64).into(),
            sweeps: 0.into(),
            version: 0.into(),
            lacks_estimates: (!record.has_estimates()).into(),
            progress: (kept as f64 / chains.max(1) as f64).to_bits().into(),
            is_young: false.into(),
            set: Mutex::new(set),
        }
    }

    /// Waits for the present step, or for the first sweep under a new posterior.
    pub fn set(&self) -> MutexGuard<'_, Set> {
        let _waiting = lock(&self.turnstile);
        lock(&self.set)
    }

    pub fn has_started(&self) -> bool {
        self.chains.load(SeqCst) > 0
    }

    pub fn is_outdated(&self, instructions: &Instructions) -> bool {
        self.has_started()
            && (self.version.load(SeqCst) < instructions.version
                || self.lacks_estimates.load(SeqCst))
    }

    pub fn is_spent(&self) -> bool {
        self.is_out_of_time.load(SeqCst)
            || (self.budget).is_some_and(|budget| self.sweeps.load(SeqCst) >= budget)
    }

    /// Makes one step of the set, which must be this slot's, under these instructions or later ones. A set without
    /// estimates goes on to the end of its sweep. Gives the time of a sweep that has ended.
    pub fn step(
        &self,
        set: &mut Set,
        instructions: &Instructions,
    ) -> Result<Option<Duration>, EngineError> {
        self.follow(set, instructions)?;
        let (is_new_posterior, began) = (!set.record().has_estimates(), Instant::now());
        let seconds = || self.earlier_seconds + instructions.elapsed().as_secs_f64();
        while !set.step(seconds).map_err(EngineError::BadCheckpoint)? {
            if !is_new_posterior {
                *lock(&self.time_in_sweep) += began.elapsed();
                return Ok(None);
            }
        }
        let before = if is_new_posterior {
            0.0
        } else {
            self.progress()
        };
        self.progress
            .store((before + 1.0 / set.chains() as f64).to_bits(), SeqCst);
        self.is_young.store(set.age() < SWEEPS_TO_START, SeqCst);
        self.lacks_estimates.store(false, SeqCst);
        self.sweeps.fetch_add(1, SeqCst);
        self.chains.store(set.chains() as u64, SeqCst);
        if self.is_spent() {
            set.retire();
        }
        let earlier = std::mem::take(&mut *lock(&self.time_in_sweep));
        Ok(Some(earlier + began.elapsed()))
    }

    pub fn follow(&self, set: &mut Set, instructions: &Instructions) -> Result<(), EngineError> {
        if self.version.fetch_max(instructions.version, SeqCst) < instructions.version {
            set.adopt(&instructions.target);
            set.follow(&instructions.followed)
                .map_err(EngineError::BadCheckpoint)?;
        }
        Ok(())
    }

    pub fn progress(&self) -> f64 {
        f64::from_bits(self.progress.load(SeqCst))
    }
}
