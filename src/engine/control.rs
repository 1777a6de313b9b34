//! What the handle, the monitor and the threads share: the orders, the sets, and whose turn it is.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Condvar, Mutex, OnceLock, PoisonError};
use std::time::Instant;

use crossbeam_channel::Sender;

use super::error::EngineError;
use super::orders::Orders;
use super::roster::Order;
use super::slot::{Slot, lock};
use crate::sampler::Target;

struct Board {
    orders: Orders,
    /// Which sets have a thread.
    claimed: Vec<bool>,
}

pub struct Control {
    pub slots: Vec<Slot>,
    pub failure: OnceLock<EngineError>,
    order: Order,
    deadline: Option<Instant>,
    board: Mutex<Board>,
    /// That of the orders on the board, for a glance between sweeps.
    edition: AtomicU64,
    news: Condvar,
    wake_monitor: Sender<()>,
}

impl Control {
    pub fn new(
        slots: Vec<Slot>,
        orders: Orders,
        order: Order,
        deadline: Option<Instant>,
        wake_monitor: Sender<()>,
    ) -> Self {
        let claimed = vec![false; slots.len()];
        Self {
            slots,
            failure: OnceLock::new(),
            order,
            deadline,
            edition: orders.edition.into(),
            board: Mutex::new(Board { orders, claimed }),
            news: Condvar::new(),
            wake_monitor,
        }
    }

    pub fn orders(&self) -> Orders {
        lock(&self.board).orders.clone()
    }

    pub fn still_hold(&self, orders: &Orders) -> bool {
        self.edition.load(SeqCst) == orders.edition
    }

    pub fn wake_monitor(&self) {
        // A full channel already holds a wake-up.
        self.wake_monitor.try_send(()).ok();
    }

    pub fn revise(&self, revision: impl FnOnce(&mut Orders)) {
        let orders = &mut lock(&self.board).orders;
        orders.revise(revision);
        self.edition.store(orders.edition, SeqCst);
        self.news.notify_all();
        self.wake_monitor();
    }

    pub fn set_target(&self, target: Target) {
        self.revise(|orders| {
            (orders.target, orders.version) = (Arc::new(target), orders.version + 1)
        });
    }

    pub fn set_paused(&self, paused: bool) {
        self.revise(|orders| orders.paused = paused);
    }

    pub fn stop(&self) {
        self.revise(|orders| orders.stopped = true);
    }

    /// A deadline that passes during start-up waits for the first chain.
    pub fn is_late(&self) -> bool {
        self.deadline
            .is_some_and(|deadline| Instant::now() >= deadline)
            && self.slots.iter().any(Slot::has_started)
    }

    /// Waits for a set that needs a thread. Gives nothing once the run has stopped.
    pub fn claim(&self) -> Option<(usize, Orders)> {
        let mut board = lock(&self.board);
        while !board.orders.stopped {
            let free = (0..self.slots.len()).filter(|&position| !board.claimed[position]);
            let ranked = free
                .filter_map(|position| Some((self.urgency(position, &board.orders)?, position)));
            if let Some((_, position)) = ranked.min() {
                board.claimed[position] = true;
                return Some((position, board.orders.clone()));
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
    fn urgency(&self, position: usize, orders: &Orders) -> Option<(u8, u64)> {
        let slot = &self.slots[position];
        if orders.awaits_candidates {
            return None;
        }
        // A new posterior gets one sweep even when paused, so that there is something to show.
        if slot.is_outdated(orders) && !self.is_late() {
            return Some((0, 0));
        }
        if orders.paused || slot.is_spent() || self.is_late() {
            return None;
        }
        let goes_first = match self.order {
            Order::Abreast => false,
            Order::SettleFirst => slot.is_young.load(SeqCst),
            Order::FinishFirst => slot.sweeps.load(SeqCst) > 0,
        };
        // The bits of numbers that are not negative are in the order of the numbers.
        Some((if goes_first { 1 } else { 2 }, slot.progress().to_bits()))
    }

    /// Waits until the orders are no longer these.
    pub fn await_news(&self, orders: &Orders) {
        let unchanged = |board: &mut Board| board.orders.edition == orders.edition;
        drop(self.news.wait_while(lock(&self.board), unchanged));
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
