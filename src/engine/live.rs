//! Keeps live results fresh, without taking much time from the chains.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::control::Control;
use super::gather::{self, Gathered};
use super::pace::Pace;
use crate::posterior::{Pool, Posterior, Reuse};

/// After a change, the old ranking stays until the new one rests on this many states.
const STATES_TO_CATCH_UP: u64 = 40;
/// On a large network a few states must do, once this long has passed.
const LONGEST_CATCH_UP: Duration = Duration::from_secs(5);
const FEWEST_STATES: u64 = 4;

pub struct Live {
    pub results: Option<Arc<Posterior>>,
    /// The versions of the instructions behind the traces, and behind the ranking.
    traces_version: u64,
    ranking_version: u64,
    changed: Instant,
    traces: Pace,
    ranking: Pace,
}

impl Live {
    pub fn new(saved: Option<Posterior>) -> Self {
        Self {
            results: saved.map(Arc::new),
            traces_version: 0,
            ranking_version: 0,
            changed: Instant::now(),
            traces: Pace::new(),
            ranking: Pace::new(),
        }
    }

    /// Renews what is due, or everything if the chains have come to rest.
    pub fn refresh(&mut self, control: &Control, at_rest: bool) {
        if !at_rest
            && !self.traces.is_due()
            && control.instructions().version == self.traces_version
        {
            return;
        }
        let Some(Gathered {
            target,
            version,
            sets,
        }) = &gather::records(control)
        else {
            return;
        };
        if std::mem::replace(&mut self.traces_version, *version) != *version {
            (self.changed, self.traces, self.ranking) = (Instant::now(), Pace::new(), Pace::new());
        }
        let pool = Pool::new(target, sets);
        let (previous, results) = (self.results.take(), |reuse| pool.posterior(reuse));
        let mut results = match previous.as_deref() {
            Some(previous) if !self.wants_ranking(&pool, previous, at_rest) => {
                self.traces.run(|| results(Reuse::Network(previous)))
            }
            previous => {
                self.ranking_version = *version;
                self.ranking
                    .run(|| results(previous.map_or(Reuse::Nothing, Reuse::Ids)))
            }
        };
        results.catching_up = self.ranking_version != control.instructions().version;
        self.results = Some(Arc::new(results));
    }

    fn wants_ranking(&self, pool: &Pool, previous: &Posterior, at_rest: bool) -> bool {
        if self.ranking_version == self.traces_version {
            return at_rest || self.ranking.is_due();
        }
        let needed = if self.changed.elapsed() < LONGEST_CATCH_UP {
            STATES_TO_CATCH_UP
        } else {
            FEWEST_STATES
        };
        pool.states() >= needed.min(previous.probabilities.states)
    }
}
