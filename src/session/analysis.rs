//! All that a session file holds, as plain values.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use super::fingerprint::fingerprint;
use super::tried::Tried;
use crate::cores;
use crate::data::{Mark, Marks, Measurements, Pair, tests_in, verdicts_in};
use crate::engine::Checkpoint;
use crate::forecast::{Knowledge, Results};
use crate::input::{Input, ReadReport};
use crate::learning::Learner;
use crate::model::{ModelSettings, SettingsError};
use crate::sampler::Target;

pub const MAX_CHAINS: usize = 1024;

/// Data, settings and marks that suit each other, and the chains if they have run.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub data: Arc<Measurements>,
    pub report: ReadReport,
    pub seed: u64,
    /// Absent if netmend may choose.
    pub chains: Option<usize>,
    /// Not saved, since it belongs to the machine.
    pub threads: Option<usize>,
    /// How many posterior networks an export writes. It is not saved either.
    pub draws: usize,
    /// The pairs for asked.csv. Nor are they.
    pub(super) asked: Vec<Pair>,
    pub(super) learner: Arc<Learner>,
    pub(super) model: ModelSettings,
    pub(super) marks: Marks,
    pub(super) tried: Vec<Tried>,
    pub(super) checkpoint: Option<Checkpoint>,
    pub(super) lost_chains: Option<String>,
    /// Why each part that a merge could not use was left out. It is not saved.
    pub(super) left_out: Vec<String>,
    /// Tells these data from any others.
    pub(super) fingerprint: String,
    /// The session file that this continues, and so may replace.
    pub(super) origin: Option<PathBuf>,
    /// The files that were read, beginning with that of the data. No result may replace one.
    pub(super) inputs: Vec<PathBuf>,
    /// What the files of tests, verdicts and pairs held, and how they were read. It is not saved.
    pub remarks: Vec<String>,
}

impl Analysis {
    /// With the default settings and a seed of its own, short enough to type.
    pub fn new(Input { data, report }: Input) -> Self {
        let data = Arc::new(data);
        Self {
            inputs: vec![PathBuf::from(&report.source)],
            remarks: Vec::new(),
            report,
            seed: rand::random::<u32>().into(),
            chains: None,
            threads: None,
            draws: 0,
            model: ModelSettings::for_data(&data),
            marks: Marks::new(),
            tried: Vec::new(),
            checkpoint: None,
            lost_chains: None,
            left_out: Vec::new(),
            fingerprint: fingerprint(&data),
            origin: None,
            asked: Vec::new(),
            learner: Learner::new(&data),
            data,
        }
    }

    /// Why saved chains could not be read, if some could not.
    pub fn lost_chains(&self) -> Option<&str> {
        self.lost_chains.as_deref()
    }

    pub fn model(&self) -> &ModelSettings {
        &self.model
    }

    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    pub fn set_model(&mut self, model: ModelSettings) -> Result<(), SettingsError> {
        self.check(&model)?;
        self.model = model;
        Ok(())
    }

    /// Gives these pairs a row in the results, and in asked.csv.
    pub fn ask(&mut self, pairs: Vec<Pair>) -> Result<(), SettingsError> {
        pairs.iter().try_for_each(|&pair| {
            ModelSettings::check_possible(&self.data, pair, "be asked for")
        })?;
        let known: BTreeSet<_> = self.asked.iter().copied().collect();
        self.asked
            .extend(pairs.into_iter().filter(|pair| !known.contains(pair)));
        Ok(())
    }

    /// Those of `ask`, or else those that were asked for in the workbench.
    pub(super) fn asked(&self) -> Vec<Pair> {
        let marked = self
            .marks
            .iter()
            .filter(|(_, mark)| mark.is_asked && self.asked.is_empty());
        self.asked
            .iter()
            .chain(marked.map(|(pair, _)| pair))
            .copied()
            .collect()
    }

    /// The unlisted pairs that get a row however unlikely they are.
    pub(super) fn wanted(&self) -> Vec<Pair> {
        let pairs = self.marks.keys().chain(&self.asked).copied();
        pairs.filter(|&pair| self.data.is_unlisted(pair)).collect()
    }

    pub(super) fn threads(&self) -> usize {
        self.threads.unwrap_or_else(cores::available)
    }

    pub(super) fn knowledge(&self, asked: impl IntoIterator<Item = Pair>) -> Arc<Knowledge> {
        Arc::new(Knowledge {
            target: self.target(),
            marks: self.marks.clone(),
            asked: asked.into_iter().collect(),
            learner: Arc::clone(&self.learner),
        })
    }

    pub fn set_mark(&mut self, pair: Pair, mark: Mark) -> Result<(), SettingsError> {
        self.check_mark(&self.model, pair, &mark)?;
        self.put_mark(pair, mark);
        Ok(())
    }

    /// Keeps what `shown` promised for the pairs that have been tested since.
    pub fn note_promises(&mut self, shown: &Results) {
        let was_open = |pair: &Pair| {
            !shown.target.tests.contains_key(pair) && !shown.target.verdicts.contains_key(pair)
        };
        for (pair, mark) in &mut self.marks {
            if !mark.tests.is_empty() && was_open(pair) {
                mark.promise = mark.promise.or_else(|| shown.ranking.promise(*pair));
            }
        }
    }

    /// For a run that goes on in memory: it no longer stands for its file, and its statistics are its own.
    pub fn begin_anew(&mut self) {
        self.origin = None;
        let sets = self.checkpoint.iter_mut().flat_map(|saved| &mut saved.sets);
        sets.flat_map(|set| &mut set.record.tracks)
            .for_each(|track| track.statistics = Default::default());
    }

    /// Blank if the pair has none.
    pub fn mark(&self, pair: Pair) -> Mark {
        self.marks.get(&pair).cloned().unwrap_or_default()
    }

    pub(super) fn check_mark(
        &self,
        model: &ModelSettings,
        pair: Pair,
        mark: &Mark,
    ) -> Result<(), SettingsError> {
        if !mark.tests.is_empty() {
            ModelSettings::check_possible(&self.data, pair, "have a test")?;
        }
        mark.verdict().map_or(Ok(()), |verdict| {
            model.check_verdict(&self.data, pair, verdict)
        })
    }

    /// Takes over another reading of the same measurements, with its observers and attributes, if the
    /// settings allow.
    pub(super) fn adopt_reading(&mut self, other: &Self) {
        if self.fingerprint != other.fingerprint || self.model.check(&other.data).is_err() {
            return;
        }
        if self.data.observers != other.data.observers {
            self.checkpoint
                .iter_mut()
                .for_each(Checkpoint::forget_observers);
        }
        if self.data != other.data {
            self.learner = Arc::clone(&other.learner);
        }
        (self.data, self.report) = (Arc::clone(&other.data), other.report.clone());
    }

    /// Takes the same measurements with further nodes or side evidence. The marks stay, and so do the chains unless
    /// there are more nodes.
    pub(super) fn grow(&mut self, Input { data, report }: Input) {
        self.report = report;
        if data == *self.data {
            return;
        }
        if data.node_count() > self.data.node_count() {
            (self.checkpoint, self.fingerprint) = (None, fingerprint(&data));
        }
        self.data = Arc::new(data);
        self.learner = Learner::new(&self.data);
    }

    pub(super) fn put_mark(&mut self, pair: Pair, mut mark: Mark) {
        mark.pending
            .take_if(|_| mark.status.is_some() || !mark.tests.is_empty());
        if mark.is_blank() {
            self.marks.remove(&pair);
        } else {
            self.marks.insert(pair, mark);
        }
    }

    pub(super) fn check(&self, model: &ModelSettings) -> Result<(), SettingsError> {
        model.check(&self.data)?;
        self.marks
            .iter()
            .try_for_each(|(&pair, mark)| self.check_mark(model, pair, mark))
    }

    pub fn target(&self) -> Target {
        Target::new(
            &self.data,
            self.model.clone(),
            verdicts_in(&self.marks),
            tests_in(&self.marks),
        )
    }
}
