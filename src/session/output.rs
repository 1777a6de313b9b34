//! A folder of result files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use itertools::chain;

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::file::{self, SessionFile};
use super::tried;
use crate::data::Pair;
use crate::engine::{DrawStatistic, Engine, catching};
use crate::export::{self, Findings};
use crate::forecast::{Aim, Results};
use crate::model::RatesFrom;
use crate::posterior::{Stage, Warning};
use crate::text::file_name;
use crate::wording::{self, Audience};

const LEADERS: usize = 1_000;

/// An analysis whose chains are at rest, with their results.
#[derive(Debug)]
pub struct Finished {
    pub analysis: Analysis,
    pub results: Arc<Results>,
    pub draws: Vec<Vec<Pair>>,
    /// Held since before sampling, if the run had a folder.
    pub(super) file: Option<SessionFile>,
}

impl Analysis {
    pub(super) fn why_no_chains(&self) -> String {
        match self.lost_chains() {
            Some(reason) => format!(
                "the session has no results. {}",
                wording::chains_lost(reason)
            ),
            None => "the session has no results yet; let it sample first".to_owned(),
        }
    }

    /// Writes a session file without holding on to it. Other work that is there is first copied aside.
    pub fn save(&self, path: &Path) -> Result<()> {
        // The file that this came from may have gained verdicts since.
        let copy = Self {
            origin: None,
            ..self.clone()
        };
        SessionFile::claim(path, &copy)?.write(&copy).map(drop)
    }

    /// Whether the saved chains have results for the present settings and marks.
    pub fn is_sampled(&self) -> bool {
        self.checkpoint.iter().any(|saved| saved.has_estimates())
            && self
                .listed()
                .is_ok_and(|results| !self.is_ahead_of(&results))
    }

    /// The lists that the saved chains give, without the figures that need whole networks.
    pub fn listed(&self) -> Result<Results> {
        let Some(checkpoint) = &self.checkpoint else {
            return Err(SessionError::Refused(self.why_no_chains()));
        };
        // A session that was saved before the trees had learned lacks their best pairs.
        let uses_trees = checkpoint.model.rates_from == RatesFrom::Repeats;
        let best = self.learner.wait(self.threads()).candidates();
        let mut wanted = self.wanted();
        wanted.extend(best.take(if uses_trees { LEADERS } else { 0 }));
        let posterior = Arc::new(checkpoint.posterior(&self.data, &wanted)?);
        Ok(Results::new(posterior, self.knowledge(self.wanted()), None))
    }

    /// Gives the best pairs of the nodes that a batch is aimed at a row in what is listed from now on.
    pub fn prepare_for(&mut self, aim: &Aim) {
        if let Some(nodes) = &aim.involving {
            // Enough to pass over those that are marked, excluded, or too many for their node.
            let count = aim
                .each
                .unwrap_or(aim.count)
                .saturating_mul(2)
                .saturating_add(self.marks.len() + aim.excluding.len());
            let nodes = Vec::from_iter(nodes.iter().copied());
            let best = self
                .learner
                .wait(self.threads())
                .partners(&nodes, count.min(self.data.node_count() * 2));
            self.asked.extend(best);
        }
    }

    /// For an export from the workbench, whose screen may still show the ranking from before a change.
    pub fn unready_note(&self, results: &Results) -> Option<String> {
        (results.convergence.stage == Stage::WarmingUp || self.is_ahead_of(results))
            .then(|| "The estimates have not settled since the last change; let the chains run, and try again.".to_owned())
    }

    fn is_ahead_of(&self, results: &Results) -> bool {
        !results.target.follows(&self.model, &self.marks)
    }

    /// Adds the figures that need whole networks, and notes the results among the settings tried.
    pub(super) fn complete(
        &mut self,
        results: Results,
        statistics: &[DrawStatistic],
    ) -> Result<Results> {
        let results = catching(|| Ok(results.with_networks(statistics, self.threads())))?;
        tried::record(&mut self.tried, &results);
        Ok(results)
    }

    /// All results of the saved chains. Only the `draws` of the paper's posterior need sampling, which changes no result.
    pub fn finished(self) -> Result<Finished> {
        self.finished_with(&[])
    }

    pub fn finished_with(mut self, statistics: &[DrawStatistic]) -> Result<Finished> {
        let mut results = self.complete(self.listed()?, statistics)?;
        let draws = match (results.draws(self.draws), &self.checkpoint) {
            (None, Some(saved)) if self.draws > 0 => {
                Engine::draw_from(&self.data, saved.clone(), self.draws, self.threads)?
            }
            (drawn, _) => drawn.unwrap_or_default(),
        };
        let (made, asked) = (draws.len(), self.draws);
        results
            .warnings
            .extend((made < asked).then_some(Warning::FewDraws { made, asked }));
        Ok(Finished {
            results: Arc::new(results),
            analysis: self,
            draws,
            file: None,
        })
    }
}

/// The notes that there are, as one.
pub(super) fn joined(notes: impl Iterator<Item = String>) -> Option<String> {
    notes.reduce(|first, second| format!("{first} {second}"))
}

impl Finished {
    /// Writes the session, which all else can be made from, and then the other files. Returns a
    /// note if an earlier file had to be copied aside, or was in the way.
    pub fn write(&self, folder: &Path, audience: Audience) -> Result<Option<String>> {
        let analysis = &self.analysis;
        let path = prepare(folder, analysis)?;
        let is_saved = analysis.origin.as_ref() == Some(&path) && path.exists();
        let claimed = (self.file.is_none() && !is_saved)
            .then(|| SessionFile::claim(&path, analysis))
            .transpose()?;
        let file = self.file.as_ref().or(claimed.as_ref());
        let edited = file.map(|file| file.write(analysis)).transpose()?.flatten();
        let notes = self.with_findings(audience, |all| export::write_all(folder, all))?;
        let backup = claimed.and_then(|file| file.backup_note);
        Ok(joined(chain!(backup, edited, notes)))
    }

    /// What `write` would put in the file of this name.
    pub fn content(&self, name: &str, audience: Audience) -> Option<Vec<u8>> {
        self.with_findings(audience, |all| export::content(name, all))
    }

    pub fn columns(&self, name: &str, audience: Audience) -> Option<Vec<(String, export::Column)>> {
        self.with_findings(audience, |all| export::columns(name, all))
    }

    fn with_findings<T>(&self, audience: Audience, read: impl FnOnce(&Findings) -> T) -> T {
        read(&Findings {
            results: &self.results,
            reading: &self.analysis.report.without_paths(),
            fingerprint: &self.analysis.fingerprint,
            marks: &self.analysis.marks,
            draws: &self.draws,
            asked: &self.analysis.asked(),
            warnings: &self.own_warnings(),
            audience,
        })
    }

    /// Lets others have the session file that the run has held.
    pub fn release(&mut self) {
        self.file = None;
    }

    /// What to know about the results. Those about the reading are in the analysis's report.
    pub fn warnings(&self, audience: Audience) -> Vec<String> {
        let own = self.own_warnings();
        let all = own.iter().chain(&self.results.warnings);
        all.map(|warning| wording::warning(warning, &self.results, audience))
            .collect()
    }

    fn own_warnings(&self) -> Vec<Warning> {
        let analysis = &self.analysis;
        let idle = analysis.model.idle_settings(&analysis.data);
        let is_outdated = analysis.is_ahead_of(&self.results);
        chain!(
            idle.into_iter().map(Warning::Idle),
            is_outdated.then_some(Warning::Outdated),
            analysis.lost_chains.clone().map(Warning::ChainsLost),
            analysis.left_out.iter().cloned().map(Warning::PartLeftOut)
        )
        .collect()
    }
}

/// Makes the folder, checks that it holds no input, and gives the place of its session file.
pub(super) fn prepare(folder: &Path, analysis: &Analysis) -> Result<PathBuf> {
    for input in &analysis.inputs {
        export::check_spares(folder, input)?;
    }
    export::check_spares_data(folder, file_name(&analysis.report.source))?;
    fs::create_dir_all(folder).map_err(SessionError::unwritable(folder))?;
    file::resolve(&folder.join("session.toml"))
}
