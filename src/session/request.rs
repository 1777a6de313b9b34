//! From what the user asked for to an analysis. Each choice is honoured or refused.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::analysis::{Analysis, MAX_CHAINS};
use super::error::{Result, SessionError};
use super::file::load_source;
use super::follow_ups::Import;
use super::format;
use crate::data::{Mark, Measurements};
use crate::engine::FEWEST_CHAINS;
use crate::input::{self, Input, ReadError, ReadOptions, Respondents, SideFile, Source};
use crate::model::{ErrorModel, ModelChoices, RatesFrom, SettingsError};
use crate::text::{counted, visible};

/// The settings that the user named. The rest keep their default, or their saved value.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub model: ModelChoices,
    /// For exports.
    pub draws: usize,
    pub chains: Option<usize>,
    pub threads: Option<usize>,
    pub seed: Option<u64>,
}

impl Choices {
    pub fn apply(&self, analysis: &mut Analysis) -> std::result::Result<(), SettingsError> {
        self.check_chains(analysis).map_err(SettingsError)?;
        analysis.set_model(self.model.over(analysis.model()))?;
        if let (None, Some(chains), Some(saved)) =
            (analysis.chains, self.chains, &mut analysis.checkpoint)
        {
            saved.keep(chains);
        }
        analysis.chains = self.chains.or(analysis.chains);
        analysis.threads = self.threads.or(analysis.threads);
        analysis.draws = self.draws;
        analysis.seed = self.seed.unwrap_or(analysis.seed);
        Ok(())
    }

    fn check_chains(&self, analysis: &Analysis) -> std::result::Result<(), String> {
        if self.threads == Some(0) {
            return Err("threads is 0; it must be at least 1".into());
        }
        let chains = self.chains.or(analysis.chains).unwrap_or(FEWEST_CHAINS);
        if !(1..=MAX_CHAINS).contains(&chains) {
            return Err(format!(
                "chains is {chains}; it must be from 1 to {MAX_CHAINS}"
            ));
        }
        let saved = (analysis.checkpoint.as_ref()).map_or(0, |saved| saved.chain_count());
        // Those that netmend added by itself may go again.
        let fixed = saved.min(analysis.chains.map_or(FEWEST_CHAINS, |_| saved));
        if self.chains.is_some() && chains < fixed {
            return Err(format!(
                "the session has {fixed} chains that cannot be dropped; leave out --chains, or \
                 give a larger number to add some"
            ));
        }
        if chains <= saved && self.seed.is_some_and(|seed| seed != analysis.seed) {
            return Err(format!(
                "the session's chains go on from seed {}; leave out --seed, or raise --chains to \
                 add chains with the new one",
                analysis.seed
            ));
        }
        Ok(())
    }
}

/// A data file, example or session, and what the user said about it.
#[derive(Clone, Debug, Default)]
pub struct Request {
    pub file: PathBuf,
    /// What standard input held, since it can be read only once.
    pub piped: Option<Arc<Source>>,
    pub reading: ReadOptions,
    pub verdicts: Option<PathBuf>,
    pub tests: Vec<PathBuf>,
    pub ask: Option<PathBuf>,
    pub pair_features: Vec<PathBuf>,
    pub similarities: Vec<PathBuf>,
    pub choices: Choices,
}

impl Request {
    /// Reads the file, which may take seconds.
    pub fn open(&self) -> Result<Analysis> {
        let mut analysis = self.read(&*self.source()?)?;
        self.apply(&mut analysis)?;
        Ok(analysis)
    }

    pub fn source(&self) -> Result<Arc<Source>> {
        Ok(self
            .piped
            .clone()
            .map_or_else(|| Source::open(&self.file).map(Arc::new), Ok)?)
    }

    /// The file, unless it is a session.
    pub fn data_source(&self) -> Option<Arc<Source>> {
        self.source()
            .ok()
            .filter(|source| !format::is_session(&self.file, &source.bytes))
    }

    pub fn read(&self, source: &Source) -> Result<Analysis> {
        if !format::is_session(&self.file, &source.bytes) {
            let ModelChoices {
                errors, rates_from, ..
            } = self.choices.model;
            let is_for_paper = rates_from == Some(RatesFrom::Structure);
            let reading = ReadOptions {
                needs_counts: errors == Some(ErrorModel::Counts),
                needs_trials: is_for_paper || errors.is_some_and(|own| own != ErrorModel::Counts),
                is_for_paper,
                ..self.reading.clone()
            };
            return Ok(Analysis::new(input::read_source(source, &reading)?));
        }
        let mut analysis = load_source(source, &self.file)?;
        self.add_nodes_to(&mut analysis)?;
        Ok(analysis)
    }

    /// Refuses any other options for reading, as the data of `analysis` have been read already.
    pub fn add_nodes_to(&self, analysis: &mut Analysis) -> Result<()> {
        let has_side = !(self.similarities.is_empty() && self.pair_features.is_empty());
        let has_lists = !self.tests.is_empty() || self.verdicts.is_some() || self.ask.is_some();
        let already_so = ReadOptions {
            directed: (self.reading.directed).and(Some(analysis.data.is_directed())),
            nodes: self.reading.nodes.clone(),
            label_column: self
                .reading
                .nodes
                .as_ref()
                .and(self.reading.label_column.clone()),
            encoding: self
                .reading
                .encoding
                .clone()
                .filter(|_| has_side || has_lists || self.reading.nodes.is_some()),
            respondents: (!self.similarities.is_empty() && self.reading.respondents.is_some())
                .then_some(Respondents::All),
            held: self.reading.held.clone(),
            ..ReadOptions::default()
        };
        if self.reading != already_so {
            return Err(SessionError::Refused(format!(
                "{}: a session holds its data as they were read, so options for reading a file \
                 do not apply; leave them out, or start again from the data file",
                self.file.display()
            )));
        }
        self.add_side(
            self.reading
                .nodes
                .iter()
                .map(|path| (SideFile::Nodes, path)),
            analysis,
        )
    }

    fn add_side<'a>(
        &self,
        files: impl Iterator<Item = (SideFile, &'a PathBuf)>,
        analysis: &mut Analysis,
    ) -> Result<()> {
        let (files, mut grown) = (Vec::from_iter(files), None);
        for (position, &(kind, path)) in files.iter().enumerate() {
            // A session keeps no folders, so files of one name get a number.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let name = match files[..position]
                .iter()
                .filter(|own| own.1.file_name() == path.file_name())
                .count()
            {
                0 => name.into_owned(),
                before => format!("{}-{name}", before + 1),
            };
            let (data, report) = grown.get_or_insert_with(|| {
                (Measurements::clone(&analysis.data), analysis.report.clone())
            });
            let source = match &self.piped {
                Some(piped) if *path == self.file => Arc::clone(piped),
                _ => self.reading.held.open(path)?,
            };
            input::add_side_file((kind, &source, &name), &self.reading, data, report)?;
        }
        grown
            .into_iter()
            .for_each(|(data, report)| analysis.grow(Input { data, report }));
        Ok(())
    }

    pub fn apply(&self, analysis: &mut Analysis) -> Result<()> {
        let held = &self.reading.held;
        let respondents = self.reading.respondents.iter().filter_map(|own| match own {
            Respondents::File(path) => Some(path),
            Respondents::All => None,
        });
        let others = self
            .reading
            .nodes
            .iter()
            .chain(&self.reading.waves)
            .chain(&self.reading.forbidden)
            .chain(respondents);
        let files = others
            .chain(&self.verdicts)
            .chain(&self.tests)
            .chain(&self.ask)
            .chain(&self.pair_features)
            .chain(&self.similarities)
            .chain([&self.file]);
        analysis
            .inputs
            .extend(files.filter(|path| held.find(path).is_none()).cloned());
        let features = self
            .pair_features
            .iter()
            .map(|path| (SideFile::Features, path));
        let similarities = self
            .similarities
            .iter()
            .map(|path| (SideFile::Similarity, path));
        self.add_side(features.chain(similarities), analysis)?;
        self.choices.apply(analysis)?;
        let about = |path: &Path, remarks: Vec<String>| {
            let name = visible(&path.to_string_lossy()).into_owned();
            remarks
                .into_iter()
                .map(move |remark| format!("{name}: {remark}"))
        };
        if let Some(path) = &self.ask {
            let list = input::read_pairs(&*held.open(path)?, &self.reading, &analysis.data)?;
            analysis.ask(list.rows)?;
            analysis.remarks.extend(about(path, list.remarks));
        }
        for path in &self.tests {
            let mut import = Import::read(path, &self.reading, analysis)?;
            let changed = counted(import.changed, "pair");
            let tally = format!("{}; new for {changed}.", import.results);
            import.remarks.insert(0, tally);
            for (pair, mark) in import.marks {
                analysis.set_mark(pair, mark)?;
            }
            analysis.remarks.extend(about(path, import.remarks));
        }
        if let Some(path) = &self.verdicts {
            let remarks = import_verdicts(analysis, &*held.open(path)?, &self.reading)?;
            analysis.remarks.extend(about(path, remarks));
        }
        Ok(())
    }
}

/// What a row leaves empty stays as the session has it. Returns the reader's remarks.
fn import_verdicts(
    analysis: &mut Analysis,
    source: &Source,
    options: &ReadOptions,
) -> Result<Vec<String>> {
    let list = input::read_verdicts(source, options, &analysis.data)?;
    for row in list.rows {
        let old = analysis.mark(row.pair);
        let mark = Mark {
            status: row.status.or(old.status),
            note: if row.note.is_empty() {
                old.note
            } else {
                row.note
            },
            ..old
        };
        analysis
            .set_mark(row.pair, mark)
            .map_err(|error| ReadError::at(row.line, error.to_string()).in_file(&source.name))?;
    }
    Ok(list.remarks)
}
