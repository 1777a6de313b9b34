//! A handle on running chains.

use std::fmt;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::budget::Budget;
use super::{Error, Progress, Reconstruction};
use crate::engine::{EngineError, Limit};
use crate::forecast::Results;
use crate::session::{Analysis, Finished, Session, SessionError};

/// How often a long wait looks whether a save is due.
const TICK: Duration = Duration::from_secs(1);

/// Chains that sample on threads of their own, until their limit or a stop. Dropping it stops them.
///
/// ```
/// use std::time::Duration;
///
/// use netmend::{Dataset, Settings};
///
/// let mut run = Settings::new().sweeps(300).start(&Dataset::read("example:karate")?)?;
/// while !run.wait(Duration::from_millis(500)) {
///     println!("{}", run.progress());
/// }
/// run.change(&Settings::new().beta(20.0).confirm("1", "34"))?;
/// run.wait(Duration::MAX);
/// assert_eq!(run.stop()?.pair("1", "34").unwrap().probability, 1.0);
/// # Ok::<(), netmend::Error>(())
/// ```
pub struct Run {
    /// As it was when the chains last set out.
    analysis: Analysis,
    budget: Budget,
    sampling: Option<Sampling>,
    /// Once they have stopped, unless none had started.
    finished: Option<Arc<Finished>>,
    progress: Progress,
}

struct Sampling {
    session: Session,
    limit: Limit,
    began: Instant,
}

impl Sampling {
    fn progress(&mut self) -> Progress {
        self.session.poll();
        Progress::of(self.session.snapshot(), self.limit, self.began)
    }
}

impl Run {
    pub(super) fn start(mut analysis: Analysis, budget: Budget) -> Result<Self, Error> {
        analysis.begin_anew();
        let (began, plan) = (Instant::now(), budget.plan(&analysis));
        let mut sampling = Sampling {
            limit: plan.limit,
            session: Session::headless(analysis.clone(), plan).map_err(Error::of)?,
            began,
        };
        Ok(Self {
            analysis,
            budget,
            progress: sampling.progress(),
            sampling: Some(sampling),
            finished: None,
        })
    }

    /// Returns at once.
    pub fn progress(&mut self) -> Progress {
        if let Some(sampling) = &mut self.sampling {
            self.progress = sampling.progress();
        }
        self.progress.clone()
    }

    /// Waits for the run's limit, but for `timeout` at most. Returns whether the run has finished.
    pub fn wait(&mut self, timeout: Duration) -> bool {
        let began = Instant::now();
        while !self.progress().is_finished {
            let left = timeout.checked_sub(began.elapsed());
            let Some((left, sampling)) = left.zip(self.sampling.as_ref()) else {
                return false;
            };
            sampling.session.wait(left.min(TICK));
        }
        true
    }

    /// The results so far, while the chains go on. Draws come only once the run has finished.
    ///
    /// It fails until [`Progress::has_results`].
    pub fn results(&mut self) -> Result<Reconstruction, Error> {
        let is_finished = self.progress().is_finished;
        let Some(sampling) = self.sampling.as_ref().filter(|_| !is_finished) else {
            return self.stop();
        };
        let so_far = sampling.session.so_far().ok_or_else(no_results)?;
        let statistics = self.budget.plan(&so_far).statistics;
        Ok(self.reconstruction(Arc::new(
            so_far.finished_with(&statistics).map_err(Error::of)?,
        )))
    }

    /// Writes a session file that the workbench opens too, while the chains go on. A session with other
    /// verdicts or notes that is already there is first copied aside.
    pub fn save(&self, session: impl AsRef<Path>) -> Result<(), Error> {
        let so_far = self
            .sampling
            .as_ref()
            .and_then(|sampling| sampling.session.so_far());
        so_far
            .as_ref()
            .unwrap_or(self.analysis())
            .save(session.as_ref())
            .map_err(Error::of)
    }

    /// Stops the chains after their current sweep, and gives what they have. [`change`](Self::change)
    /// sets them going again.
    pub fn stop(&mut self) -> Result<Reconstruction, Error> {
        let (folder, audience) = (self.budget.folder.clone(), self.budget.audience);
        self.halt(|finished| {
            folder.map_or(Ok(()), |folder| finished.write(&folder, audience).map(drop))
        })?;
        Ok(self.reconstruction(self.finished.clone().ok_or_else(no_results)?))
    }

    pub(super) fn analysis(&self) -> &Analysis {
        self.finished
            .as_ref()
            .map_or(&self.analysis, |finished| &finished.analysis)
    }

    pub(super) fn restart(
        &mut self,
        later: &Budget,
        change: impl FnOnce(&mut Analysis, Option<&Results>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.halt(|_| Ok(()))?;
        let mut analysis = self.analysis().clone();
        change(
            &mut analysis,
            self.finished.as_ref().map(|finished| &*finished.results),
        )?;
        *self = Self::start(analysis, self.budget.clone().revised(later))?;
        Ok(())
    }

    /// The results are kept even if `deliver` fails.
    fn halt(
        &mut self,
        deliver: impl FnOnce(&Finished) -> Result<(), SessionError>,
    ) -> Result<(), Error> {
        self.progress();
        self.progress.is_finished = true;
        let mut finished = match self
            .sampling
            .take()
            .map(|sampling| sampling.session.finish())
        {
            None | Some(Err(SessionError::Engine(EngineError::Cancelled))) => return Ok(()),
            Some(outcome) => outcome.map_err(Error::of)?,
        };
        let delivered = deliver(&finished);
        finished.release();
        (self.finished, self.progress.has_results) = (Some(Arc::new(finished)), true);
        delivered.map_err(Error::of)
    }

    fn reconstruction(&self, finished: Arc<Finished>) -> Reconstruction {
        Reconstruction::of(
            finished,
            self.budget.statistics.keys(),
            self.budget.audience,
        )
    }
}

fn no_results() -> Error {
    Error::Session(
        "no chain has started, so there are no results yet; let the run sample first".into(),
    )
}

impl fmt::Debug for Run {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Run")
            .field("progress", &self.progress)
            .finish_non_exhaustive()
    }
}
