//! Keeps a running session safe: journals each change, and saves and exports on other threads.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, TryRecvError, bounded};

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::home::{self, Home};
use super::journal::Change;
use super::output::joined;
use crate::engine::{Checkpoint, Engine};

const AUTOSAVE_PERIOD: Duration = Duration::from_secs(30);
/// On a large network autosaves are spaced out, so that they take a twentieth of the time at most.
const REST_PER_SAVE: u32 = 20;

/// News for the user from work in the background.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A save that the user asked for is on disk. Autosaves are silent unless they fail.
    Saved(PathBuf),
    Exported(PathBuf),
    Remark(String),
    Failed(String),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Task {
    Autosave,
    Save,
    SaveAs(PathBuf),
    Export(PathBuf),
}

/// What a task leaves for the keeper.
#[derive(Default)]
struct Done {
    new_home: Option<Home>,
    remark: Option<String>,
}

struct Running {
    task: Task,
    began: Instant,
    /// How many of the unsaved changes the task's copy of the analysis holds.
    covers: usize,
    outcome: Receiver<Result<Done>>,
}

/// Runs one task at a time, so that an older save can never land on a newer one.
pub struct Keeper {
    home: Option<Home>,
    unsaved: Vec<Change>,
    waiting: VecDeque<Task>,
    running: Option<Running>,
    next_autosave: Instant,
    /// Whether the chains have moved since the last save began.
    stale: bool,
    notices: Vec<Notice>,
}

impl Keeper {
    pub fn new(home: Option<Home>, mut notices: Vec<Notice>) -> Self {
        notices.extend(
            home.as_ref()
                .and_then(Home::backup_note)
                .map(Notice::Remark),
        );
        Self {
            home,
            unsaved: Vec::new(),
            waiting: VecDeque::new(),
            running: None,
            next_autosave: Instant::now() + AUTOSAVE_PERIOD,
            stale: false,
            notices,
        }
    }

    pub fn home(&self) -> Option<&Home> {
        self.home.as_ref()
    }

    pub fn has_unsaved_changes(&self) -> bool {
        !self.unsaved.is_empty()
    }

    pub fn is_busy(&self) -> bool {
        self.running.is_some()
    }

    pub fn watch<'a>(&'a self, select: &mut crossbeam_channel::Select<'a>) {
        if let Some(running) = &self.running {
            select.recv(&running.outcome);
        }
    }

    pub fn note_progress(&mut self) {
        self.stale = true;
    }

    pub fn record(&mut self, fingerprint: &str, change: Change) {
        self.append(fingerprint, change.clone());
        self.unsaved.push(change);
    }

    fn append(&mut self, fingerprint: &str, change: Change) {
        let Some(home) = &mut self.home else { return };
        if let Err(cause) = home.journal.append(fingerprint, change) {
            let error = SessionError::unwritable(&home.path)(cause);
            self.notices.push(Notice::Failed(format!(
                "This change is not on disk yet; save elsewhere. {error}"
            )));
        }
    }

    pub fn request(&mut self, task: Task) {
        if self.waiting.back() != Some(&task) {
            self.waiting.push_back(task);
        }
    }

    /// Collects a task that has ended, and begins the next one that is due. Never waits.
    pub fn advance(&mut self, analysis: &Analysis, engine: &Engine) {
        if let Some(running) = &self.running {
            match running.outcome.try_recv() {
                Err(TryRecvError::Empty) => return,
                outcome => self.conclude(analysis, outcome.ok()),
            }
        }
        let due = (self.stale || self.has_unsaved_changes())
            && self.home.is_some()
            && Instant::now() >= self.next_autosave;
        if let Some(task) = self.waiting.pop_front().or(due.then_some(Task::Autosave)) {
            self.begin(task, analysis, engine);
        }
    }

    /// Waits until every task that was asked for has ended.
    pub fn drain(&mut self, analysis: &Analysis, engine: &Engine) {
        loop {
            if let Some(running) = &self.running {
                let outcome = running.outcome.recv().ok();
                self.conclude(analysis, outcome);
            }
            match self.waiting.pop_front() {
                Some(task) => self.begin(task, analysis, engine),
                None => return,
            }
        }
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    pub fn into_home(self) -> Option<Home> {
        self.home
    }

    fn begin(&mut self, task: Task, analysis: &Analysis, engine: &Engine) {
        let mut copy = analysis.clone();
        let own = self.home.as_ref().map(|home| home.path.clone());
        let earlier = own
            .iter()
            .chain(&analysis.origin)
            .cloned()
            .collect::<Vec<_>>();
        copy.origin = own;
        let chains = engine.checkpoint();
        let (sender, outcome) = bounded(1);
        let job = task.clone();
        thread::spawn(move || {
            copy.checkpoint =
                (chains.recv().ok().flatten()).or_else(|| saved_chains(&earlier, &copy));
            // Nobody listens if the session was dropped meanwhile.
            let _ = sender.send(perform(job, copy));
        });
        self.stale &= matches!(task, Task::Export(_));
        self.running = Some(Running {
            task,
            began: Instant::now(),
            covers: self.unsaved.len(),
            outcome,
        });
    }

    fn conclude(&mut self, analysis: &Analysis, outcome: Option<Result<Done>>) {
        let Some(running) = self.running.take() else {
            return;
        };
        let lost = || SessionError::Refused("the work stopped unexpectedly".to_owned());
        let outcome = outcome.unwrap_or_else(|| Err(lost()));
        if let Task::Export(folder) = running.task {
            return self.report(outcome.map(|done| (Notice::Exported(folder), done.remark)));
        }
        let rest = AUTOSAVE_PERIOD.max(running.began.elapsed() * REST_PER_SAVE);
        self.next_autosave = Instant::now() + rest;
        match outcome {
            Ok(done) => {
                self.unsaved.drain(..running.covers);
                self.settle(&analysis.fingerprint, done.new_home);
                if let Some(home) = self
                    .home
                    .as_ref()
                    .filter(|_| running.task != Task::Autosave)
                {
                    self.report(Ok((Notice::Saved(home.path.clone()), done.remark)));
                }
            }
            Err(error) => {
                self.stale = true;
                self.notices
                    .push(Notice::Failed(format!("Not saved: {error}")));
            }
        }
    }

    fn report(&mut self, outcome: Result<(Notice, Option<String>)>) {
        match outcome {
            Ok((notice, remark)) => {
                self.notices.push(notice);
                self.notices.extend(remark.map(Notice::Remark));
            }
            Err(error) => self.notices.push(Notice::Failed(error.to_string())),
        }
    }

    /// Leaves in the journal what the save lacks, and moves to the new home if there is one.
    fn settle(&mut self, fingerprint: &str, new_home: Option<Home>) {
        let Some(new_home) = new_home else {
            if let Some(home) = self.home.as_ref().filter(|_| self.unsaved.is_empty()) {
                home.journal.clear();
            }
            return;
        };
        let old_home = self.home.replace(new_home);
        for change in self.unsaved.clone() {
            self.append(fingerprint, change);
        }
        if let Some(autosave) = old_home.filter(|home| !home.named) {
            autosave.discard();
        }
    }
}

/// While the engine has no chains to give, those already on disk must not be lost.
fn saved_chains(files: &[PathBuf], ours: &Analysis) -> Option<Checkpoint> {
    (files.iter())
        .filter_map(|path| Analysis::load(path).ok())
        .filter(|saved| saved.fingerprint == ours.fingerprint)
        .find_map(|saved| saved.checkpoint)
}

/// The copy's origin is the file that the session holds now.
fn perform(task: Task, copy: Analysis) -> Result<Done> {
    match task {
        Task::Export(folder) => {
            let finished = copy.finished()?;
            Ok(Done {
                remark: joined([finished.unready_note(), finished.write(&folder)?]),
                new_home: None,
            })
        }
        Task::SaveAs(path) if Some(home::resolve(&path)?) != copy.origin => save_as(&path, &copy),
        Task::SaveAs(_) | Task::Save | Task::Autosave => {
            let nowhere = || SessionError::Refused("the session has no file; name one".to_owned());
            copy.write(copy.origin.as_ref().ok_or_else(nowhere)?)?;
            Ok(Done::default())
        }
    }
}

fn save_as(path: &Path, copy: &Analysis) -> Result<Done> {
    let home = Home::claim(path, copy)?;
    home.write(copy)?;
    Ok(Done {
        remark: home.backup_note(),
        new_home: Some(home),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::Options;
    use crate::input::{self, ReadOptions};

    #[test]
    fn an_autosave_needs_both_news_and_its_time() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("session.toml");
        let input = input::read(Path::new("example:karate"), &ReadOptions::default());
        let analysis = Analysis::new(input.unwrap());
        let engine = Engine::start(analysis.target(), Options::default());
        for (news, time) in [(true, false), (false, true), (true, true)] {
            let mut keeper = Keeper::new(Some(Home::lock(&path, true).unwrap()), Vec::new());
            keeper.stale = news;
            if time {
                keeper.next_autosave = Instant::now();
            }
            keeper.advance(&analysis, &engine);
            keeper.drain(&analysis, &engine);
            assert_eq!(path.exists(), news && time);
            assert_eq!(keeper.take_notices(), []);
        }
    }
}
