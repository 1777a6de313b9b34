//! The thread that watches the chains, sends snapshots, and sees when the limit is reached.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, Sender};

use super::control::{ChainHandle, Control, Depth};
use super::live::Live;
use super::pace::Pace;
use super::{Limit, PATIENCE, Phase, Snapshot};
use crate::posterior::{Pool, Stage};

const TICK: Duration = Duration::from_millis(200);
/// The speed is smoothed over this many seconds, or this many sweeps if they take longer.
const SPEED_MEMORY: f64 = 3.0;

pub struct Monitor {
    control: Arc<Control>,
    wake: Receiver<()>,
    /// Both ends, so that an unread snapshot can be replaced.
    outbox: (Sender<Snapshot>, Receiver<Snapshot>),
    limit: Limit,
    live: Option<Live>,
    checks: Pace,
    stage: Option<Stage>,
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
            stage: None,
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
            self.send(if self.control.orders().paused {
                Phase::Paused
            } else {
                Phase::Sampling
            });
        }
        let (mut last_turn, mut was_sampling) = (Instant::now(), false);
        while !self.control.orders().stopped {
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
        let total: u64 = self
            .control
            .handles
            .iter()
            .map(|handle| handle.sweeps.load(Relaxed))
            .sum();
        let (sweeps, seconds, counted) = self.speed;
        let memory = SPEED_MEMORY * (seconds / sweeps).max(1.0);
        let fade = (-elapsed.as_secs_f64() / memory).exp();
        self.speed = (
            fade * sweeps + (total - counted) as f64,
            fade * seconds + elapsed.as_secs_f64(),
            total,
        );
    }

    fn phase(&mut self) -> Phase {
        self.has_finished = self.has_finished || self.has_reached_limit();
        let handles = &self.control.handles;
        if self.has_finished {
            Phase::Finished
        } else if self.control.orders().paused {
            Phase::Paused
        } else if handles.iter().any(|handle| handle.started.load(SeqCst)) {
            Phase::Sampling
        } else {
            let fitted =
                |handle: &ChainHandle| f64::from(f32::from_bits(handle.fitted.load(Relaxed)));
            Phase::Starting(handles.iter().map(fitted).fold(0.0, f64::max))
        }
    }

    fn has_reached_limit(&mut self) -> bool {
        let control = Arc::clone(&self.control);
        let is_done = |handle: &ChainHandle| handle.done.load(SeqCst);
        match self.limit {
            Limit::Budget { deadline, .. } => {
                let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
                control.handles.iter().all(is_done)
                    || (is_late && control.handles.iter().any(is_done))
            }
            Limit::Checks if self.sampled >= PATIENCE => {
                control.set_paused(true);
                true
            }
            Limit::Checks => {
                if control.orders().paused || !self.checks.is_due() || !self.checks_pass() {
                    return false;
                }
                // The checks must hold for the very draws that the results will be made from.
                control.set_paused(true);
                let holds = self.checks_pass();
                control.set_paused(holds);
                holds
            }
        }
    }

    fn checks_pass(&mut self) -> bool {
        let pending = self.control.request(Depth::Record);
        let reports = pending.wait();
        let records = reports.iter().map(|report| &report.record);
        self.stage = Some(if reports.len() < self.control.handles.len() {
            Stage::WarmingUp
        } else {
            self.checks
                .run(|| Pool::new(&pending.orders.target, records).stage())
        });
        self.stage == Some(Stage::ChecksPass)
    }

    fn send(&self, phase: Phase) {
        let results = self.live.as_ref().and_then(|live| live.results.clone());
        let chain_seconds = self.speed.1 * self.control.handles.len() as f64;
        let snapshot = Snapshot {
            sweeps: self
                .control
                .handles
                .iter()
                .map(|handle| handle.sweeps.load(Relaxed))
                .collect(),
            sweeps_per_second: if chain_seconds > 0.0 {
                self.speed.0 / chain_seconds
            } else {
                0.0
            },
            stage: self
                .stage
                .or(results.as_ref().map(|results| results.convergence.stage)),
            phase,
            results,
        };
        self.outbox.1.try_recv().ok();
        self.outbox.0.try_send(snapshot).ok();
    }
}
