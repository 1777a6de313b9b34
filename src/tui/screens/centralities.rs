//! Works out the latest centralities in the background, and rests in between.

use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::posterior::Centralities;
use crate::tui::scene::Scene;

/// The figures are renewed after a rest of so many times their cost, and no sooner than this.
const REST: u32 = 10;
const LEAST_REST: Duration = Duration::from_secs(3);

#[derive(Default)]
pub struct Latest {
    pub shown: Option<Arc<Centralities>>,
    /// Gives newer figures, and when the next are due.
    worker: Option<JoinHandle<(Arc<Centralities>, Instant)>>,
    due: Option<Instant>,
}

impl Latest {
    pub fn has_news(&self) -> bool {
        self.worker.as_ref().is_some_and(JoinHandle::is_finished)
    }

    /// Says whether `shown` has changed.
    pub fn renew(&mut self, scene: &Scene) -> bool {
        if let Some(Ok((found, due))) = self
            .worker
            .take_if(|worker| worker.is_finished())
            .map(JoinHandle::join)
        {
            (self.shown, self.due) = (Some(found), Some(due));
            return true;
        }
        let latest = Arc::clone(&scene.results.centralities);
        let is_shown = self
            .shown
            .as_ref()
            .is_some_and(|shown| Arc::ptr_eq(shown, &latest));
        if is_shown || self.worker.is_some() || self.due > Some(Instant::now()) {
            return false;
        }
        if latest.is_ready() {
            self.shown = Some(latest);
            return true;
        }
        self.worker = Some(thread::spawn(move || {
            let began = Instant::now();
            latest.standings();
            (
                latest,
                Instant::now() + LEAST_REST.max(REST * began.elapsed()),
            )
        }));
        false
    }
}
