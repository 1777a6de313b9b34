//! The thread that watches the chains, sends snapshots, and sees when the limit is reached.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::control::Control;
use super::live::Live;
use super::pace::Pace;
use super::slot::Slot;
use super::{Limit, PATIENCE, Phase, Snapshot, gather};
use crate::posterior::{Convergence, Pool};

const TICK: Duration = Duration::from_millis(200);
/// The speed is smoothed over this many seconds, or this many sweeps if they take longer.
const SPEED_MEMORY: f64 = 3.0;
/// A stable answer waits this long for the strict checks and the groups, which a small network soon passes.
const GRACE: Duration = Duration::from_secs(20);

pub struct Monitor {
    control: Arc<Control>,
    wake: Receiver<()>,
    /// Both ends, so that an unread snapshot can be replaced.
    outbox: (Sender<Snapshot>, Receiver<Snapshot>),
    limit: Limit,
    live: Option<Live>,
    checks: Pace,
    convergence: Option<Convergence>,
    /// Time spent in `Phase::Sampling`.
    sampled: Duration,
    has_finished: bool,
    /// Fading sums of sweeps and of seconds, and the sweeps counted so far.
    speed: (f64, f64, u64),
}

impl Monitor {
    pub fn new(
        control: Arc<Control>,
        wake: Receiver<()>,
        outbox: (Sender<Snapshot>, Receiver<Snapshot>),
        limit: Limit,
    ) -> Self {
        Self {
            control,
            wake,
            outbox,
            limit,
            live: None,
            checks: Pace::new(),
            convergence: None,
            sampled: Duration::ZERO,
            has_finished: false,
            speed: (0.0, 0.0, 0),
        }
    }

    /// `live` is made on this thread, since pooling saved chains can take a while.
    pub fn run(mut self, live: impl FnOnce() -> Option<Live>) {
        let control = Arc::clone(&self.control);
        control.guard(|| {
            self.live = live();
            self.watch();
            Ok(())
        });
        if let Some(error) = control.failure.get() {
            self.send(Phase::Failed(error.clone()));
        }
    }

    fn watch(&mut self) {
        if self
            .live
            .as_ref()
            .is_some_and(|live| live.results.is_some())
        {
            self.send(if self.control.instructions().paused {
                Phase::Paused
            } else {
                Phase::Sampling
            });
        }
        let (mut last_turn, mut was_sampling) = (Instant::now(), false);
        while !self.control.instructions().stopped {
            let elapsed = std::mem::replace(&mut last_turn, Instant::now()).elapsed();
            if was_sampling {
                self.count(elapsed);
            }
            let phase = self.phase();
            was_sampling = phase == Phase::Sampling;
            let at_rest = matches!(phase, Phase::Paused | Phase::Finished);
            if let Some(live) = &mut self.live {
                live.refresh(&self.control, at_rest);
            }
            if self.control.failure.get().is_some() {
                return;
            }
            self.send(phase);
            if at_rest {
                self.wake.recv().ok();
            } else {
                self.wake.recv_timeout(TICK).ok();
            }
        }
    }

    fn count(&mut self, elapsed: Duration) {
        self.sampled += elapsed;
        let total = self.total(|slot| &slot.sweeps);
        let (sweeps, seconds, counted) = self.speed;
        let memory = SPEED_MEMORY * (seconds / sweeps).max(1.0);
        let fade = (-elapsed.as_secs_f64() / memory).exp();
        self.speed = (
            fade * sweeps + (total - counted) as f64,
            fade * seconds + elapsed.as_secs_f64(),
            total,
        );
    }

    fn total(&self, count: impl Fn(&Slot) -> &AtomicU64) -> u64 {
        self.control
            .slots
            .iter()
            .map(|slot| count(slot).load(SeqCst))
            .sum()
    }

    fn phase(&mut self) -> Phase {
        self.has_finished = self.has_finished || self.has_reached_limit();
        let slots = &self.control.slots;
        if self.has_finished {
            Phase::Finished
        } else if self.control.instructions().paused {
            Phase::Paused
        } else if slots.iter().any(Slot::has_started) {
            Phase::Sampling
        } else {
            let fitted = |slot: &Slot| f64::from(f32::from_bits(slot.fitted.load(Relaxed)));
            Phase::Starting(slots.iter().map(fitted).fold(0.0, f64::max))
        }
    }

    fn has_reached_limit(&mut self) -> bool {
        let control = Arc::clone(&self.control);
        match self.limit {
            Limit::Budget { .. } => control.is_late() || control.slots.iter().all(Slot::is_spent),
            Limit::Checks if self.sampled >= PATIENCE => {
                control.set_paused(true);
                true
            }
            Limit::Checks => {
                if control.instructions().paused || !self.checks.is_due() {
                    return false;
                }
                if !self.is_good_enough() {
                    return false;
                }
                // The checks must hold for the very draws that the results will be made from.
                control.set_paused(true);
                let holds = self.is_good_enough();
                control.set_paused(holds);
                holds
            }
        }
    }

    fn is_good_enough(&mut self) -> bool {
        let gathered = gather::records(&self.control)
            .filter(|found| found.sets.len() == self.control.slots.len());
        self.convergence = gathered.map(|found| {
            self.checks
                .run(|| Pool::new(&found.target, &found.sets).judge())
        });
        self.convergence.as_ref().is_some_and(|checks| {
            checks.waiting == 0
                && (checks.leaves_nothing_open() || (checks.is_stable() && self.sampled >= GRACE))
        })
    }

    fn send(&self, phase: Phase) {
        let results = self.live.as_ref().and_then(|live| live.results.clone());
        let shown = || results.as_ref().map(|results| results.convergence.clone());
        let (sweeps, seconds, _) = self.speed;
        let snapshot = Snapshot {
            chains: self.total(|slot| &slot.chains) as usize,
            sweeps: self.total(|slot| &slot.sweeps),
            budget: self
                .control
                .slots
                .iter()
                .try_fold(0_u64, |sum, slot| Some(sum.saturating_add(slot.budget?))),
            sweeps_per_second: if seconds > 0.0 { sweeps / seconds } else { 0.0 },
            convergence: self.convergence.clone().or_else(shown),
            results,
            phase,
        };
        self.outbox.1.try_recv().ok();
        self.outbox.0.try_send(snapshot).ok();
    }
}
