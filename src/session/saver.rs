//! Keeps a running session safe: journals each change, and saves and exports on other threads.

use std::collections::VecDeque;
use std::mem::discriminant;
use std::time::{Duration, Instant};
use std::{io, thread};

use crossbeam_channel::{Receiver, TryRecvError, bounded};

use super::analysis::Analysis;
use super::autosave::Autosaves;
use super::error::{Result, SessionError};
use super::file::SessionFile;
use super::journal::Change;
use super::notice::Notice;
use super::write_task::{Done, Task};
use crate::engine::Engine;

const AUTOSAVE_PERIOD: Duration = Duration::from_secs(30);
/// On a large network autosaves are spaced out, so that they take a twentieth of the time at most.
const REST_PER_SAVE: u32 = 20;

struct Running {
    task: Task,
    began: Instant,
    /// How many of the unsaved changes the task's copy of the analysis holds.
    covers: usize,
    outcome: Receiver<Result<Done>>,
}

/// Runs one task at a time, so that an older save can never land on a newer one.
pub struct Saver {
    file: Option<SessionFile>,
    autosaves: Option<Autosaves>,
    /// Holds the changes that `file` could not take.
    rescue: Option<SessionFile>,
    unsaved: Vec<Change>,
    waiting: VecDeque<Task>,
    running: Option<Running>,
    next_autosave: Instant,
    /// Whether the chains have moved since the last save began.
    stale: bool,
    /// Whether to see, before the next task, that the file is still where it was.
    must_check_place: bool,
    notices: Vec<Notice>,
    /// Each kind of write whose latest attempt failed, with the message.
    failures: Vec<(Task, String)>,
}

impl Saver {
    pub fn new(
        file: Option<SessionFile>,
        autosaves: Option<Autosaves>,
        mut notices: Vec<Notice>,
    ) -> Self {
        let note = file.as_ref().and_then(|file| file.backup_note.clone());
        notices.extend(note.map(Notice::Remark));
        Self {
            file,
            autosaves,
            rescue: None,
            unsaved: Vec::new(),
            waiting: VecDeque::new(),
            running: None,
            next_autosave: Instant::now() + AUTOSAVE_PERIOD,
            stale: false,
            must_check_place: false,
            notices,
            failures: Vec::new(),
        }
    }

    pub fn file(&self) -> Option<&SessionFile> {
        self.file.as_ref()
    }

    pub fn into_file(self) -> Option<SessionFile> {
        self.file
    }

    /// The file that holds what the session's own could not take.
    pub fn rescue(&self) -> Option<&SessionFile> {
        self.rescue
            .as_ref()
            .filter(|_| self.failure(&Task::Rescue).is_none())
    }

    /// Why the latest task of this kind failed, if it did.
    pub fn failure(&self, kind: &Task) -> Option<&str> {
        let found =
            (self.failures.iter()).find(|(task, _)| discriminant(task) == discriminant(kind));
        found.map(|(_, message)| message.as_str())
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

    pub fn remark(&mut self, text: String) {
        self.notices.push(Notice::Remark(text));
    }

    pub fn take_notices(&mut self) -> Vec<Notice> {
        std::mem::take(&mut self.notices)
    }

    pub fn record(&mut self, fingerprint: &str, changes: Vec<Change>) {
        self.unsaved.extend(changes.iter().cloned());
        self.append(fingerprint, &changes);
        self.must_check_place = true;
        if self.rescue.is_some() {
            self.request_rescue();
        }
    }

    fn append(&mut self, fingerprint: &str, changes: &[Change]) {
        let appended = (self.file.as_mut()).map(|file| file.journal.append(fingerprint, changes));
        self.note_journal_failure(appended.and_then(io::Result::err));
    }

    fn note_journal_failure(&mut self, cause: Option<io::Error>) {
        let Some((cause, file)) = cause.zip(self.file.as_ref()) else {
            return;
        };
        let error = SessionError::unwritable(file.path())(cause);
        self.notices.push(Notice::Failed(format!(
            "This change is not on disk yet; save elsewhere. {error}"
        )));
        self.request_rescue();
    }

    fn request_rescue(&mut self) {
        let lacks_work = |file: &SessionFile| !self.unsaved.is_empty() || !file.path().exists();
        let named = (self.file.as_ref()).filter(|file| file.named && lacks_work(file));
        let Some((file, autosaves)) = named.zip(self.autosaves.as_ref()) else {
            return;
        };
        if self.rescue.is_none() {
            self.rescue = autosaves.standing_in_for(file.path()).new_slot().ok();
        }
        if self.rescue.is_some() {
            self.request(Task::Rescue);
        }
    }

    /// Takes the file again if it has been deleted or moved. While its folder is gone, changes are
    /// rescued. A run without a screen makes its folder again at its end.
    fn check_place(&mut self, analysis: &Analysis) {
        let has_changed = std::mem::take(&mut self.must_check_place);
        let Some((file, autosaves)) = self.file.as_ref().zip(self.autosaves.as_ref()) else {
            return;
        };
        let path = file.path().to_owned();
        if file.journal.is_in_place() {
            // The journal is of no use without its session.
            if !path.exists() && self.waiting.is_empty() {
                self.request(Task::Autosave);
            }
            return;
        }
        let again = if file.named {
            // Whatever is there now is not what this session saved.
            let stranger = Analysis {
                origin: None,
                ..analysis.clone()
            };
            SessionFile::claim(&path, &stranger)
        } else {
            autosaves.new_slot()
        };
        let gone = format!("{} was deleted or moved", path.display());
        match again {
            Ok(file) => {
                self.remark(format!("{gone}, so it is saved again"));
                self.notices
                    .extend(file.backup_note.clone().map(Notice::Remark));
                self.file = Some(file);
                self.waiting.push_front(Task::Autosave);
            }
            Err(_) if has_changed => {
                self.request_rescue();
                let kept = (self.rescue.as_ref()).map_or(String::new(), |file| {
                    format!(". Your work is kept in {}", file.path().display())
                });
                let message = format!("Not saved; save elsewhere: {gone}{kept}");
                self.notices.push(Notice::Failed(message));
            }
            // The save that is due will fail, and say why.
            Err(_) => {}
        }
    }

    pub fn request(&mut self, task: Task) {
        if self.waiting.back() != Some(&task) {
            self.waiting.push_back(task);
        }
    }

    /// Collects a task that has ended, and begins the next one that is due. Never waits.
    pub fn advance(&mut self, analysis: &Analysis, engine: &Engine) {
        let cause = self
            .file
            .as_mut()
            .and_then(|file| file.journal.sync_failure());
        self.note_journal_failure(cause);
        if let Some(running) = &self.running {
            match running.outcome.try_recv() {
                Err(TryRecvError::Empty) => return,
                outcome => self.conclude(analysis, outcome.ok()),
            }
        }
        let due = (self.stale || self.has_unsaved_changes())
            && self.file.is_some()
            && Instant::now() >= self.next_autosave;
        if due || self.must_check_place || !self.waiting.is_empty() {
            self.check_place(analysis);
        }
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
            if !self.waiting.is_empty() {
                self.check_place(analysis);
            }
            match self.waiting.pop_front() {
                Some(task) => self.begin(task, analysis, engine),
                None => return,
            }
        }
    }

    fn begin(&mut self, task: Task, analysis: &Analysis, engine: &Engine) {
        let (file, chains) = match task {
            Task::Rescue if self.rescue.is_none() => return,
            Task::Rescue => (&self.rescue, None),
            _ => (&self.file, Some(engine.checkpoint())),
        };
        let destination = file.as_ref().map(|file| file.destination.clone());
        let (job, copy, (sender, outcome)) = (task.clone(), analysis.clone(), bounded(1));
        thread::spawn(move || {
            let chains = chains.and_then(|chains| chains.recv().ok().flatten());
            // Nobody listens if the session was dropped meanwhile.
            let _ = sender.send(job.perform(copy, chains, destination));
        });
        self.stale &= matches!(task, Task::Export(_) | Task::Rescue);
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
        let task = running.task;
        let is_save = matches!(task, Task::Autosave | Task::Save | Task::SaveAs(_));
        if is_save {
            self.next_autosave =
                Instant::now() + AUTOSAVE_PERIOD.max(running.began.elapsed() * REST_PER_SAVE);
        }
        (self.failures).retain(|(failed, _)| discriminant(failed) != discriminant(&task));
        let lost = || {
            Err(SessionError::Refused(
                "the work stopped unexpectedly".to_owned(),
            ))
        };
        let done = match outcome.unwrap_or_else(lost) {
            Ok(done) => done,
            Err(error) => return self.fail(task, is_save, &error),
        };
        if is_save {
            self.unsaved.drain(..running.covers);
            self.settle(&analysis.fingerprint, done.new_file);
        }
        self.notices.extend(match task {
            Task::Export(folder) => Some(Notice::Exported(folder)),
            Task::Save | Task::SaveAs(_) => {
                self.file().map(|file| Notice::Saved(file.path().into()))
            }
            Task::Autosave | Task::Rescue => None,
        });
        self.notices.extend(done.remark.map(Notice::Remark));
    }

    fn fail(&mut self, task: Task, is_save: bool, error: &SessionError) {
        let message = match task {
            Task::Export(_) => format!("Not exported: {error}"),
            _ => format!("Not saved: {error}"),
        };
        self.stale |= is_save;
        if matches!(task, Task::Autosave | Task::Save) {
            self.request_rescue();
        }
        self.notices.push(Notice::Failed(message.clone()));
        self.failures.push((task, message));
    }

    /// Leaves in the journal what the save lacks, and moves to the new file if there is one.
    fn settle(&mut self, fingerprint: &str, new_file: Option<SessionFile>) {
        if let Some(rescue) = self.rescue.take_if(|_| self.unsaved.is_empty()) {
            rescue.discard();
        }
        let Some(new_file) = new_file else {
            if let Some(file) = self.file.as_ref().filter(|_| self.unsaved.is_empty()) {
                file.journal.clear();
            }
            return;
        };
        let old_file = self.file.replace(new_file);
        if self.has_unsaved_changes() {
            self.append(fingerprint, &self.unsaved.clone());
        }
        if let Some(autosave) = old_file.filter(|file| !file.named) {
            autosave.discard();
        }
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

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
            let mut saver = Saver::new(
                Some(SessionFile::lock(&path, true).unwrap()),
                None,
                Vec::new(),
            );
            saver.stale = news;
            if time {
                saver.next_autosave = Instant::now();
            }
            saver.advance(&analysis, &engine);
            saver.drain(&analysis, &engine);
            assert_eq!(path.exists(), news && time);
            assert_eq!(saver.take_notices(), []);
        }
    }
}
