//! An analysis whose chains are running.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::Select;

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::file::SessionFile;

use super::forecaster::{Forecaster, News};
use super::history::History;
use super::journal::Change;
use super::notice::Notice;
use super::output::{self, Finished};
use super::saver::Saver;
use super::tried::{self, Tried};
use super::write_task::Task;
use crate::data::{Marks, Measurements, Pair};
use crate::engine::{DrawStatistic, Engine, Limit, Options, Phase, Snapshot};
use crate::forecast::{Knowledge, Results, pairs_to_follow};
use crate::model::{ModelSettings, SettingsError};
use crate::posterior::follows_all_pairs;
use crate::wording;

pub type Checked<T> = std::result::Result<T, SettingsError>;

/// How a run without a screen goes.
#[derive(Clone, Default)]
pub struct Plan {
    pub limit: Limit,
    /// How many posterior networks to keep.
    pub draws: usize,
    pub statistics: Vec<DrawStatistic>,
    /// Where the results will go. It is checked before sampling, and gets a save now and then.
    pub folder: Option<PathBuf>,
}

impl Plan {
    /// The nearer of the two, counted from now. With neither, the run ends when its answer is good enough.
    pub fn limit(sweeps: Option<u64>, time: Option<Duration>) -> Limit {
        if sweeps.is_none() && time.is_none() {
            return Limit::Checks;
        }
        let deadline = time.and_then(|time| Instant::now().checked_add(time));
        Limit::Budget { sweeps, deadline }
    }
}

/// What is kept back from sampling, for pooling the chains and writing the results by `end`.
fn time_to_finish(data: &Measurements, end: Instant) -> Duration {
    const FOR_A_NODE_OR_PAIR: Duration = Duration::from_micros(15);
    let needed = FOR_A_NODE_OR_PAIR * (data.node_count() + data.listed.len()) as u32;
    needed.min(end.saturating_duration_since(Instant::now()) / 2)
}

/// How a session ended.
#[derive(Debug)]
pub struct Closed {
    /// Where it is saved.
    pub path: PathBuf,
    /// Those that `poll` has not given out.
    pub remarks: Vec<String>,
    /// Why the latest export, or save under another name, failed.
    pub failure: Option<String>,
}

/// Every method returns at once, except `wait`, `so_far`, `close` and `finish`.
pub struct Session {
    pub(super) analysis: Analysis,
    pub(super) engine: Engine,
    snapshot: Snapshot,
    forecaster: Forecaster,
    /// As the chains and the forecaster were last told.
    known: Arc<Knowledge>,
    results: Option<Arc<Results>>,
    paused: bool,
    pub(super) history: History,
    /// The best pairs of the node whose page was opened last.
    pub(super) watched: Vec<Pair>,
    pub(super) saver: Saver,
    /// What the plan asks of the drawn networks.
    statistics: Vec<DrawStatistic>,
    draws: usize,
}

impl Session {
    pub fn headless(analysis: Analysis, plan: Plan) -> Result<Self> {
        let claim =
            |folder: PathBuf| SessionFile::claim(&output::prepare(&folder, &analysis)?, &analysis);
        let file = plan.folder.map(claim).transpose()?;
        let mut limit = plan.limit;
        if let Limit::Budget {
            deadline: Some(end),
            ..
        } = &mut limit
        {
            *end -= time_to_finish(&analysis.data, *end);
        }
        let options = Options {
            limit,
            draws: plan.draws,
            statistics: plan.statistics,
            ..Options::default()
        };
        Self::start(analysis, options, Saver::new(file, None, Vec::new()))
    }

    pub(super) fn interactive(analysis: Analysis, mut saver: Saver) -> Result<Self> {
        for setting in analysis.model.idle_settings(&analysis.data) {
            saver.remark(wording::idle(setting));
        }
        if let Some(reason) = analysis.lost_chains() {
            saver.remark(wording::chains_lost(reason));
        }
        let options = Options {
            limit: Limit::Budget {
                sweeps: None,
                deadline: None,
            },
            live: true,
            ..Options::default()
        };
        let mut session = Self::start(analysis, options, saver)?;
        // The journal needs a save to build on, and one that holds what the flags changed.
        if session.path().is_some() {
            session.request(Task::Autosave);
        }
        Ok(session)
    }

    fn start(mut analysis: Analysis, options: Options, saver: Saver) -> Result<Self> {
        let threads = analysis.threads();
        let (statistics, draws) = (options.statistics.clone(), options.draws);
        let known = analysis.knowledge(analysis.wanted());
        let is_repeatable = matches!(
            options.limit,
            Limit::Budget {
                sweeps: Some(_),
                ..
            }
        );
        let options = Options {
            seed: analysis.seed,
            chains: analysis.chains,
            threads: analysis.threads,
            asked: analysis.wanted(),
            early_sets: Some(match is_repeatable && !follows_all_pairs(&analysis.data) {
                true => 0,
                false => threads - 1,
            }),
            ..options
        };
        let engine = match analysis.checkpoint.take() {
            Some(checkpoint) => Engine::resume(known.target.clone(), checkpoint, options)?,
            None => Engine::start(known.target.clone(), options),
        };
        let (forecaster, follow) = (Forecaster::new(Arc::clone(&known)), engine.candidates());
        let (at_start, learner, news) = (
            Arc::clone(&known),
            Arc::clone(&analysis.learner),
            forecaster.news.clone(),
        );
        std::thread::spawn(move || {
            follow(pairs_to_follow(&at_start.target, learner.wait(threads)));
            news.send(News::Learned).ok();
        });
        let snapshot = Snapshot {
            phase: Phase::Starting(0.0),
            chains: 0,
            sweeps: 0,
            budget: None,
            sweeps_per_second: 0.0,
            convergence: None,
            results: None,
        };
        Ok(Self {
            analysis,
            engine,
            snapshot,
            forecaster,
            known,
            results: None,
            paused: false,
            history: History::default(),
            watched: Vec::new(),
            saver,
            statistics,
            draws,
        })
    }

    pub fn analysis(&self) -> &Analysis {
        &self.analysis
    }

    pub fn data(&self) -> &Arc<Measurements> {
        &self.analysis.data
    }

    pub fn model(&self) -> &ModelSettings {
        &self.analysis.model
    }

    pub fn marks(&self) -> &Marks {
        &self.analysis.marks
    }

    /// In the order first tried. To go back to one, pass its model to `set_model`.
    pub fn tried(&self) -> &[Tried] {
        &self.analysis.tried
    }

    /// As of the last `poll`.
    pub fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    pub fn results(&self) -> Option<&Arc<Results>> {
        self.results.as_ref()
    }

    /// Whether there are results with candidates in them. On a large network those come from the trees.
    pub fn has_list(&self) -> bool {
        (self.results.as_ref())
            .is_some_and(|own| own.ranking.is_learned || !own.ranking.missing.is_empty())
    }

    /// Whether the chains have reached their limit, or failed.
    pub fn has_stopped(&self) -> bool {
        matches!(self.snapshot.phase, Phase::Finished | Phase::Failed(_))
    }

    /// Adds the channels on which news arrives. Wait with `Select::ready_timeout`, then `poll`.
    pub fn watch<'a>(&'a self, select: &mut Select<'a>) {
        if !self.has_stopped() {
            select.recv(self.engine.snapshots());
        }
        select.recv(&self.forecaster.results);
        self.saver.watch(select);
    }

    /// Sleeps until there is news, or for `timeout`.
    pub fn wait(&self, timeout: Duration) {
        let mut select = Select::new();
        self.watch(&mut select);
        let _ = select.ready_timeout(timeout);
    }

    /// Takes in the latest snapshot, and autosaves when it is time. Call it every few seconds.
    pub fn poll(&mut self) -> Vec<Notice> {
        if let Some(mut snapshot) = self.engine.snapshots().try_iter().last() {
            if snapshot.sweeps != self.snapshot.sweeps {
                self.saver.note_progress();
            }
            if let Some(posterior) = snapshot.results.take() {
                self.forecaster.news.send(News::Posterior(posterior)).ok();
            }
            self.snapshot = snapshot;
        }
        if let Ok(results) = self.forecaster.results.try_recv() {
            tried::record(&mut self.analysis.tried, &results);
            self.results = Some(results);
        }
        self.saver.advance(&self.analysis, &self.engine);
        self.saver.take_notices()
    }

    /// Passes the settings and the marks on to the chains and the forecaster.
    pub(super) fn tell(&mut self) {
        let wanted = [self.analysis.wanted(), self.watched.clone()].concat();
        let known = self.analysis.knowledge(wanted.iter().copied());
        if !known.target.is_same_posterior(&self.known.target) {
            self.engine.set_target(known.target.clone());
        }
        self.engine.ask(wanted);
        self.forecaster
            .news
            .send(News::Knowledge(Arc::clone(&known)))
            .ok();
        self.known = known;
    }

    pub fn is_paused(&self) -> bool {
        self.paused
    }

    pub fn set_paused(&mut self, paused: bool) {
        self.paused = paused;
        self.engine.set_paused(paused);
    }

    /// Begins a new posterior, unless the data or a verdict rule the settings out.
    pub fn set_model(&mut self, model: ModelSettings) -> Checked<()> {
        if model != self.analysis.model {
            self.analysis.set_model(model.clone())?;
            self.tell();
            let changes = vec![
                Change::MissingShare(model.missing_share),
                Change::Model(model),
            ];
            self.saver.record(&self.analysis.fingerprint, changes);
        }
        Ok(())
    }

    /// Where saves go: the session's own file, or one in the autosave folder.
    pub fn path(&self) -> Option<&Path> {
        self.saver.file().map(SessionFile::path)
    }

    /// Whether the user chose `path`.
    pub fn is_named(&self) -> bool {
        self.saver.file().is_some_and(|file| file.named)
    }

    /// Whether marks or settings have changed since the last save. They are in the journal.
    pub fn has_unsaved_changes(&self) -> bool {
        self.saver.has_unsaved_changes()
    }

    /// Whether a save or an export is under way.
    pub fn is_writing(&self) -> bool {
        self.saver.is_busy()
    }

    /// Saves in the background, under a new name from now on if one is given. The outcome comes
    /// from `poll`. A file that holds other triage is first copied aside.
    pub fn save(&mut self, name: Option<PathBuf>) {
        self.request(name.map_or(Task::Save, Task::SaveAs));
    }

    /// Writes every result file in the background. The outcome comes from `poll`.
    pub fn export(&mut self, folder: PathBuf) {
        // The folder's session.toml may be this session's own file, which an export leaves alone.
        if self.is_named() {
            self.request(Task::Autosave);
        }
        self.request(Task::Export(folder));
    }

    fn request(&mut self, task: Task) {
        self.saver.request(task);
        self.saver.advance(&self.analysis, &self.engine);
    }

    /// Waits for writes under way, and saves. After an error the session is still whole, so the
    /// user can save elsewhere.
    pub fn close(&mut self) -> Result<Closed> {
        self.saver.request(Task::Save);
        self.saver.drain(&self.analysis, &self.engine);
        let notices = self.saver.take_notices();
        if let Some(failure) = self.saver.failure(&Task::Save) {
            return Err(SessionError::Refused(match self.saver.rescue() {
                Some(file) => format!(
                    "{failure}. Your verdicts are in {}, and will be offered when you open the session",
                    file.path().display()
                ),
                None => failure.to_owned(),
            }));
        }
        let remarks = notices.into_iter().filter_map(|notice| match notice {
            Notice::Remark(text) => Some(text),
            _ => None,
        });
        let asked_for = [Task::SaveAs, Task::Export].map(|kind| kind(PathBuf::new()));
        Ok(Closed {
            path: self.path().expect("the save had a file").to_owned(),
            remarks: remarks.collect(),
            failure: asked_for
                .iter()
                .find_map(|kind| self.saver.failure(kind))
                .map(String::from),
        })
    }

    /// The analysis with the chains as they are now, unless none has started. They go on.
    pub fn so_far(&self) -> Option<Analysis> {
        let checkpoint = Some(self.engine.checkpoint().recv().ok()??);
        Some(Analysis {
            checkpoint,
            ..self.analysis.clone()
        })
    }

    /// Waits for the plan's limit, and then finishes.
    #[cfg(test)]
    pub fn run_out(mut self) -> Result<Finished> {
        while !self.has_stopped() {
            self.wait(Duration::from_secs(1));
            self.poll();
        }
        self.finish()
    }

    /// Stops the chains after their current step, and pools what they have.
    pub fn finish(mut self) -> Result<Finished> {
        self.saver.drain(&self.analysis, &self.engine);
        self.engine.set_paused(true);
        if self.engine.has_started() {
            self.engine.candidates()(pairs_to_follow(
                &self.known.target,
                self.analysis.learner.wait(self.analysis.threads()),
            ));
        }
        let outcome = self.engine.finish()?;
        let results = self.analysis.complete(
            Results::new(outcome.results, self.known, None),
            &self.statistics,
        )?;
        self.analysis.checkpoint = Some(outcome.checkpoint);
        Ok(Finished {
            analysis: self.analysis,
            draws: results.draws(self.draws).unwrap_or(outcome.draws),
            results: Arc::new(results),
            file: self.saver.into_file(),
        })
    }
}
