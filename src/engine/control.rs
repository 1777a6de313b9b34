//! What the handle, the monitor and the threads share: the instructions, the sets, and whose turn it is.

use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;

use super::error::{EngineError, catching};
use super::instructions::Instructions;
use super::roster::Priority;
use super::slot::{Slot, lock};
use crate::sampler::Target;

struct Board {
    instructions: Instructions,
    /// Which sets have a thread.
    claimed: Vec<bool>,
}

pub struct Control {
    pub slots: Vec<Slot>,
    pub failure: OnceLock<EngineError>,
    priority: Priority,
    deadline: Option<Instant>,
    began: Instant,
    board: Mutex<Board>,
    /// That of the instructions on the board, for a glance between sweeps.
    edition: AtomicU64,
    news: Condvar,
    wake_monitor: Sender<()>,
}

impl Control {
    pub fn new(
        slots: Vec<Slot>,
        instructions: Instructions,
        priority: Priority,
        deadline: Option<Instant>,
        wake_monitor: Sender<()>,
    ) -> Self {
        let claimed = vec![false; slots.len()];
        Self {
            slots,
            failure: OnceLock::new(),
            priority,
            deadline,
            began: Instant::now(),
            edition: instructions.edition.into(),
            board: Mutex::new(Board {
                instructions,
                claimed,
            }),
            news: Condvar::new(),
            wake_monitor,
        }
    }

    pub fn instructions(&self) -> Instructions {
        lock(&self.board).instructions.clone()
    }

    pub fn still_hold(&self, instructions: &Instructions) -> bool {
        self.edition.load(SeqCst) == instructions.edition
    }

    pub fn wake_monitor(&self) {
        // A full channel already holds a wake-up.
        self.wake_monitor.try_send(()).ok();
    }

    pub fn revise(&self, revision: impl FnOnce(&mut Instructions)) {
        let instructions = &mut lock(&self.board).instructions;
        instructions.revise(revision);
        self.edition.store(instructions.edition, SeqCst);
        self.news.notify_all();
        self.wake_monitor();
    }

    pub fn set_target(&self, target: Target) {
        self.revise(|instructions| {
            (instructions.target, instructions.version) =
                (Arc::new(target), instructions.version + 1)
        });
    }

    pub fn set_paused(&self, paused: bool) {
        self.revise(|instructions| instructions.paused = paused);
    }

    pub fn stop(&self) {
        self.revise(|instructions| instructions.stopped = true);
    }

    /// A deadline that passes during start-up waits for the first chain.
    pub fn is_late(&self) -> bool {
        self.is_late_after(Duration::ZERO)
    }

    pub fn is_late_after(&self, time: Duration) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() + time >= deadline)
            && self.slots.iter().any(Slot::has_started)
    }

    /// When a fit must make haste, since the run has no chain yet and half of its time is gone.
    pub fn half_time(&self) -> Option<Instant> {
        let has_chain = self.slots.iter().any(Slot::has_started);
        let deadline = self.deadline.filter(|_| !has_chain)?;
        Some(self.began + deadline.saturating_duration_since(self.began) / 2)
    }

    /// Waits for a set that needs a thread. Gives nothing once the run has stopped.
    pub fn claim(&self) -> Option<(usize, Instructions)> {
        let mut board = lock(&self.board);
        while !board.instructions.stopped {
            let free = (0..self.slots.len()).filter(|&position| !board.claimed[position]);
            let ranked = free.filter_map(|position| {
                Some((self.urgency(position, &board.instructions)?, position))
            });
            if let Some((_, position)) = ranked.min() {
                board.claimed[position] = true;
                return Some((position, board.instructions.clone()));
            }
            board = self
                .news
                .wait(board)
                .unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    pub fn release(&self, position: usize) {
        lock(&self.board).claimed[position] = false;
    }

    /// The least goes first. Absent for a set that should rest.
    fn urgency(&self, position: usize, instructions: &Instructions) -> Option<(u8, u64)> {
        let slot = &self.slots[position];
        if instructions.early_sets.is_some_and(|sets| position >= sets) {
            return None;
        }
        // A new posterior gets one sweep even when paused, so that there is something to show.
        if slot.is_outdated(instructions) && !self.is_late() {
            return Some((0, 0));
        }
        if instructions.paused || slot.is_spent() || self.is_late() {
            return None;
        }
        let goes_first = match self.priority {
            Priority::Abreast => false,
            Priority::SettleFirst => slot.is_young.load(SeqCst),
            Priority::FinishFirst => slot.sweeps.load(SeqCst) > 0,
        };
        // The bits of numbers that are not negative are in the order of the numbers.
        Some((if goes_first { 1 } else { 2 }, slot.progress().to_bits()))
    }

    /// Waits until the instructions are no longer these.
    pub fn await_news(&self, instructions: &Instructions) {
        let unchanged = |board: &mut Board| board.instructions.edition == instructions.edition;
        drop(self.news.wait_while(lock(&self.board), unchanged));
    }

    pub fn fail(&self, error: EngineError) {
        self.failure.get_or_init(|| error);
        self.stop();
    }

    /// Runs `work`, and turns its error or panic into a failure of the whole run.
    pub fn guard(&self, work: impl FnOnce() -> Result<(), EngineError>) {
        if let Err(error) = catching(work) {
            self.fail(error);
        }
    }
}
