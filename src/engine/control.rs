//! What the handle, the monitor and the chains share: the mailboxes and each chain's progress.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crossbeam_channel::{Receiver, Sender, bounded};

use super::EngineError;
use crate::data::{Pair, Verdict};
use crate::model::ModelSettings;
use crate::posterior::{Baseline, Record};
use crate::sampler::{ChainState, Target};

/// A step from one posterior to another.
#[derive(Clone)]
pub enum Change {
    Model(ModelSettings),
    Verdict(Pair, Option<Verdict>),
}

impl Change {
    /// Returns whether it made a difference.
    pub fn apply(&self, target: &mut Target) -> bool {
        match *self {
            Self::Model(ref model) => std::mem::replace(&mut target.model, model.clone()) != *model,
            Self::Verdict(pair, Some(verdict)) => {
                target.verdicts.insert(pair, verdict) != Some(verdict)
            }
            Self::Verdict(pair, None) => target.verdicts.remove(&pair).is_some(),
        }
    }

    /// The steps that lead from one target to another on the same data, each to a valid one.
    pub fn between(from: &Target, to: &Target) -> Vec<Self> {
        let only_in = |first: &Target, second: &Target| {
            let verdicts = first
                .verdicts
                .iter()
                .map(|(&pair, &verdict)| (pair, verdict));
            verdicts
                .filter(|(pair, verdict)| second.verdicts.get(pair) != Some(verdict))
                .collect::<Vec<_>>()
        };
        let lifted = only_in(from, to)
            .into_iter()
            .map(|(pair, _)| Self::Verdict(pair, None));
        let given = only_in(to, from)
            .into_iter()
            .map(|(pair, verdict)| Self::Verdict(pair, Some(verdict)));
        lifted
            .chain((from.model != to.model).then(|| Self::Model(to.model.clone())))
            .chain(given)
            .collect()
    }
}

/// How much a chain hands over.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Depth {
    Record,
    State,
    /// The kept networks too, after which the chain ends.
    Last,
}

pub struct Report {
    pub record: Record,
    pub state: Option<ChainState>,
    pub networks: Vec<Vec<Pair>>,
}

pub enum Command {
    Change(Change),
    Pause(bool),
    Report(Depth, Sender<Report>),
    Stop,
}

/// One chain, as the other threads see it.
pub struct ChainHandle {
    pub mailbox: Sender<Command>,
    /// The share of the start-up fit that is done, as the bits of an `f32`.
    pub fitted: AtomicU32,
    /// Set once it answers requests for reports.
    pub started: AtomicBool,
    pub sweeps: AtomicU64,
    /// Set at the end of its budget.
    pub done: AtomicBool,
}

/// What the chains have been told.
#[derive(Clone)]
pub struct Orders {
    pub target: Target,
    /// Counts the changes of posterior.
    pub version: u64,
    pub paused: bool,
    pub stopped: bool,
}

/// Reports on their way, all under the same orders.
pub struct Pending {
    pub orders: Orders,
    replies: Vec<Receiver<Report>>,
}

impl Pending {
    pub fn asked(&self) -> usize {
        self.replies.len()
    }

    /// In the order of the chains.
    pub fn wait(&self) -> Vec<Report> {
        self.replies
            .iter()
            .filter_map(|reply| reply.recv().ok())
            .collect()
    }
}

pub struct Control {
    pub handles: Vec<ChainHandle>,
    /// Commands are sent under this lock, so every chain gets them in one order.
    orders: Mutex<Orders>,
    pub baseline: OnceLock<Arc<Baseline>>,
    pub failure: OnceLock<EngineError>,
    wake_monitor: Sender<()>,
}

impl Control {
    pub fn new(handles: Vec<ChainHandle>, orders: Orders, wake_monitor: Sender<()>) -> Self {
        Self {
            handles,
            orders: Mutex::new(orders),
            baseline: OnceLock::new(),
            failure: OnceLock::new(),
            wake_monitor,
        }
    }

    pub fn orders(&self) -> MutexGuard<'_, Orders> {
        self.orders.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn wake_monitor(&self) {
        // A full channel already holds a wake-up.
        self.wake_monitor.try_send(()).ok();
    }

    fn broadcast(&self, command: impl Fn() -> Command) {
        for handle in &self.handles {
            handle.mailbox.send(command()).ok();
        }
        self.wake_monitor();
    }

    pub fn change(&self, change: &Change) {
        let mut orders = self.orders();
        if change.apply(&mut orders.target) {
            orders.version += 1;
            self.broadcast(|| Command::Change(change.clone()));
        }
    }

    pub fn set_paused(&self, paused: bool) {
        let mut orders = self.orders();
        orders.paused = paused;
        self.broadcast(|| Command::Pause(paused));
    }

    pub fn stop(&self) {
        let mut orders = self.orders();
        orders.stopped = true;
        self.broadcast(|| Command::Stop);
    }

    /// Asks the chains that have started.
    pub fn request(&self, depth: Depth) -> Pending {
        let orders = self.orders();
        let ask = |handle: &ChainHandle| {
            let (sender, reply) = bounded(1);
            handle.mailbox.send(Command::Report(depth, sender)).ok();
            reply
        };
        let replies = self
            .handles
            .iter()
            .filter(|handle| handle.started.load(SeqCst))
            .map(ask)
            .collect();
        Pending {
            orders: orders.clone(),
            replies,
        }
    }

    pub fn fail(&self, error: EngineError) {
        self.failure.get_or_init(|| error);
        self.stop();
    }

    /// Runs `work`, and turns its error or panic into a failure of the whole run.
    pub fn guard(&self, work: impl FnOnce() -> Result<(), EngineError>) {
        let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let text = panic
                .downcast_ref::<&str>()
                .map(ToString::to_string)
                .or_else(|| panic.downcast_ref::<String>().cloned());
            Err(EngineError::Panicked(
                text.unwrap_or_else(|| "no reason was given".into()),
            ))
        });
        if let Err(error) = outcome {
            self.fail(error);
        }
    }
}
