//! All that a session file holds, as plain values.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::error::Result;
use super::journal::{Change, Journal};
use super::tried::Tried;
use super::{format, pack};
use crate::data::{Mark, Marks, Measurements, ModelSettings, Pair, SettingsError, Verdicts};
use crate::engine::Checkpoint;
use crate::export::write_atomically;
use crate::input::{Input, ReadReport, Source};
use crate::sampler::Target;

pub const DEFAULT_CHAINS: usize = 2;
pub const MAX_CHAINS: usize = 1024;

/// Data, settings and marks that suit each other, and the chains if they have run.
#[derive(Clone, Debug)]
pub struct Analysis {
    pub data: Arc<Measurements>,
    pub report: ReadReport,
    pub seed: u64,
    pub chains: usize,
    pub(super) model: ModelSettings,
    pub(super) marks: Marks,
    pub(super) tried: Vec<Tried>,
    pub(super) checkpoint: Option<Checkpoint>,
    /// Tells these data from any others.
    pub(super) fingerprint: String,
    /// The session file that this continues, and so may replace.
    pub(super) origin: Option<PathBuf>,
    /// Files beside `report.source` that the data came from. No result may replace one.
    pub(super) inputs: Vec<PathBuf>,
}

impl Analysis {
    /// With the default settings and a seed of its own, short enough to type.
    pub fn new(Input { data, report }: Input) -> Self {
        Self {
            report,
            seed: rand::random::<u32>().into(),
            chains: DEFAULT_CHAINS,
            model: ModelSettings::for_data(&data),
            marks: Marks::new(),
            tried: Vec::new(),
            checkpoint: None,
            fingerprint: pack::fingerprint(&data),
            origin: None,
            inputs: Vec::new(),
            data: Arc::new(data),
        }
    }

    /// Opens a session file, with any changes that were made after its last save.
    pub fn load(path: &Path) -> Result<Self> {
        Self::from_saved(&Source::open(path)?, path)
    }

    pub(super) fn from_saved(source: &Source, path: &Path) -> Result<Self> {
        let mut analysis = format::decode(&source.name, &source.bytes)?;
        analysis.origin = path.canonicalize().ok().filter(|path| path.is_file());
        let read = |origin: &PathBuf| Journal::read(origin, &analysis.fingerprint);
        let changes = analysis.origin.as_ref().map(read).unwrap_or_default();
        let context = if changes.is_empty() {
            ""
        } else {
            "with the changes in its .journal file, "
        };
        for change in changes {
            analysis.replay(change);
        }
        let checked = analysis.check(&analysis.model);
        checked.map_err(|error| format::damaged(&source.name, format!("{context}{error}")))?;
        Ok(analysis)
    }

    /// Changes are checked together at the end: the save may already hold later ones.
    fn replay(&mut self, change: Change) {
        match change {
            Change::Model(model) => self.model = model,
            Change::Mark(pair, mark) => {
                let exists = (pair.source.max(pair.target) as usize) < self.data.node_count();
                if exists {
                    self.put_mark(self.data.pair(pair.source, pair.target), mark);
                }
            }
        }
    }

    pub(super) fn write(&self, path: &Path) -> Result<()> {
        Ok(write_atomically(path, |out| format::encode(out, self))?)
    }

    pub fn model(&self) -> &ModelSettings {
        &self.model
    }

    pub fn marks(&self) -> &Marks {
        &self.marks
    }

    pub fn set_model(&mut self, model: ModelSettings) -> std::result::Result<(), SettingsError> {
        self.check(&model)?;
        self.model = model;
        Ok(())
    }

    pub fn set_mark(&mut self, pair: Pair, mark: Mark) -> std::result::Result<(), SettingsError> {
        if let Some(verdict) = mark.verdict() {
            self.model.check_verdict(&self.data, pair, verdict)?;
        }
        self.put_mark(pair, mark);
        Ok(())
    }

    fn put_mark(&mut self, pair: Pair, mark: Mark) {
        if mark.is_blank() {
            self.marks.remove(&pair);
        } else {
            self.marks.insert(pair, mark);
        }
    }

    fn check(&self, model: &ModelSettings) -> std::result::Result<(), SettingsError> {
        model.check(&self.data)?;
        (self.verdicts().into_iter())
            .try_for_each(|(pair, verdict)| model.check_verdict(&self.data, pair, verdict))
    }

    pub(super) fn verdicts(&self) -> Verdicts {
        (self.marks.iter())
            .filter_map(|(&pair, mark)| Some((pair, mark.verdict()?)))
            .collect()
    }

    pub(super) fn target(&self) -> Target {
        Target {
            data: Arc::clone(&self.data),
            model: self.model.clone(),
            verdicts: self.verdicts(),
        }
    }
}
