//! What the user does to the pairs of a running session.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::path::{Component, Path};

use super::error::{Result, SessionError};
use super::follow_ups::Import;
use super::journal::Change;
use super::live::{Checked, Session};
use crate::data::{Choice, Mark, NodeId, Pair, Promise, Status, Test, TestCounts};
use crate::export;
use crate::forecast::Batch;
use crate::input::{Example, ReadOptions};
use crate::model::ModelSettings;

const PARTNERS_WATCHED: usize = 30;
const LOOK_UP: &str = "Look-up";

impl Session {
    /// Confirms, rejects, defers or clears a pair, and keeps the rest of its mark.
    pub fn set_status(&mut self, pair: Pair, status: Option<Status>) -> Checked<()> {
        self.amend(pair, |mark| (mark.status, mark.pending) = (status, None))
    }

    /// An empty note removes the old one.
    pub fn set_note(&mut self, pair: Pair, note: String) -> Checked<()> {
        self.amend(pair, |mark| mark.note = note)
    }

    pub fn add_test(&mut self, pair: Pair, is_positive: bool) -> Checked<()> {
        self.amend(pair, |mark| mark.tests.push(Test::typed(is_positive)))
    }

    /// Tests the pairs against the whole of an example that hides edges, as one round.
    pub fn look_up(&mut self, pairs: &[Pair]) -> Result<TestCounts> {
        let (analysis, data) = (&self.analysis, self.data());
        let tests = analysis.marks.values().flat_map(|mark| &mark.tests);
        let rounds: BTreeSet<_> = (tests.map(|test| &test.origin))
            .filter(|origin| origin.starts_with(LOOK_UP))
            .collect();
        let origin = format!("{LOOK_UP} {}", rounds.len() + 1);
        let example = Example::of_source(&analysis.report.source);
        let test = |pair: &Pair| example?.look_up(data.label(pair.source), data.label(pair.target));
        let results: Vec<_> = (pairs.iter().map(test).collect::<Option<_>>()).ok_or_else(|| {
            SessionError::Refused("only example:football-partial has answers to look up.".into())
        })?;
        let tested = |(&pair, &is_positive): (&Pair, &bool)| {
            let mut mark = analysis.mark(pair);
            mark.pending = None;
            mark.tests.push(Test {
                origin: origin.clone(),
                choice: Some(Choice::Picked),
                ..Test::typed(is_positive)
            });
            (pair, mark)
        };
        self.edit(pairs.iter().zip(&results).map(tested).collect())?;
        Ok(results.into_iter().collect())
    }

    /// Gives any possible pair a row, from now on.
    pub fn ask(&mut self, pair: Pair) -> Checked<()> {
        ModelSettings::check_possible(self.data(), pair, "be asked for")?;
        self.amend(pair, |mark| mark.is_asked = true)
    }

    /// Gives the best pairs of one node rows, until another node is watched.
    pub fn watch_node(&mut self, node: NodeId) {
        let learned = self.analysis.learner.if_ready();
        self.watched = learned.map_or(Vec::new(), |learned| {
            learned.partners(&[node], PARTNERS_WATCHED)
        });
        self.tell();
    }

    /// The likeliest missing edges by the paths alone, which are known long before a large fit is done.
    pub fn first_list(&self, count: usize) -> Vec<Pair> {
        self.analysis.learner.first_list(count)
    }

    /// Its pairs are then pending. Never writes over a file, which may be a batch with its results filled in.
    pub fn write_batch(&mut self, path: &Path, batch: &Batch) -> Result<()> {
        let refused = |why: &dyn Display| {
            SessionError::Refused(format!("cannot write {}: {why}", path.display()))
        };
        if path.exists() {
            return Err(refused(&"it exists already"));
        }
        export::write_atomically(path, |out| export::write_batch(out, self.data(), batch))
            .map_err(|error| refused(&error))?;
        // A session may be shared, so it keeps no more of the path than lies within the working folder.
        let is_within = path
            .components()
            .all(|part| matches!(part, Component::Normal(_)));
        let name = if is_within {
            path.as_os_str()
        } else {
            path.file_name().unwrap_or_default()
        };
        let pending = |&(pair, promise): &(Pair, Promise)| {
            let mut mark = self.analysis.mark(pair);
            (mark.pending, mark.promise) = (Some(name.to_string_lossy().into()), Some(promise));
            (pair, mark)
        };
        Ok(self.edit(batch.rows.iter().map(pending).collect())?)
    }

    /// One undo takes the whole file back.
    pub fn import_tests(&mut self, path: &Path) -> Result<Import> {
        let mut import = Import::read(path, &ReadOptions::default(), &self.analysis)?;
        self.edit(std::mem::take(&mut import.marks))?;
        self.analysis.inputs.push(path.to_owned());
        Ok(import)
    }

    /// Takes back the last change to the marks, and gives its pairs. It is refused if it would bring
    /// back a verdict that the present settings rule out.
    pub fn undo(&mut self) -> Checked<Vec<Pair>> {
        let Some(marks) = self.history.previous() else {
            return Ok(Vec::new());
        };
        self.put(marks).inspect(|_| self.history.step_back())
    }

    pub fn redo(&mut self) -> Checked<Vec<Pair>> {
        let Some(marks) = self.history.next() else {
            return Ok(Vec::new());
        };
        self.put(marks).inspect(|_| self.history.step_forward())
    }

    fn amend(&mut self, pair: Pair, change: impl FnOnce(&mut Mark)) -> Checked<()> {
        let mut mark = self.analysis.mark(pair);
        change(&mut mark);
        self.edit(vec![(pair, mark)])
    }

    fn edit(&mut self, mut marks: Vec<(Pair, Mark)>) -> Checked<()> {
        for (pair, mark) in &mut marks {
            let shown = self
                .results()
                .filter(|_| !self.analysis.mark(*pair).is_checked());
            let promise = mark.promise.or_else(|| shown?.ranking.promise(*pair));
            mark.promise = promise.filter(|_| mark.is_checked() || mark.pending.is_some());
        }
        marks.retain(|(pair, mark)| *mark != self.analysis.mark(*pair));
        if !marks.is_empty() {
            let present = |&(pair, _): &(Pair, Mark)| (pair, self.analysis.mark(pair));
            let before = marks.iter().map(present).collect();
            self.put(marks.clone())?;
            self.history.record(before, marks);
        }
        Ok(())
    }

    /// All or none.
    fn put(&mut self, marks: Vec<(Pair, Mark)>) -> Checked<Vec<Pair>> {
        let analysis = &mut self.analysis;
        for (pair, mark) in &marks {
            analysis.check_mark(&analysis.model, *pair, mark)?;
        }
        let put = |(pair, mark): (Pair, Mark)| {
            analysis.put_mark(pair, mark.clone());
            (pair, Change::Mark(pair, mark))
        };
        let (pairs, changes) = marks.into_iter().map(put).unzip();
        self.saver.record(&analysis.fingerprint, changes);
        self.tell();
        Ok(pairs)
    }
}
