//! Pools sessions that sampled one posterior apart.

use std::path::{Path, PathBuf};

use super::analysis::{Analysis, MAX_CHAINS};
use super::error::{Result, SessionError};
use super::file::load;
use crate::data::{Marks, Pair};
use crate::engine::Checkpoint;

/// Refuses different data, settings, verdicts or tests, and repeated seeds. Notes are all kept.
pub fn merge(first: &Path, others: &[PathBuf]) -> Result<Analysis> {
    let mut pooled = load(first)?;
    let mut checkpoints = vec![take_chains(&mut pooled, first)?];
    for path in others {
        let mut other = load(path)?;
        other.adopt_reading(&pooled);
        if let Some(difference) = difference(&pooled, &other) {
            return Err(SessionError::Refused(format!(
                "{} and {} cannot be merged: {difference}",
                first.display(),
                path.display()
            )));
        }
        checkpoints.push(take_chains(&mut other, path)?);
        pooled.lost_chains = pooled.lost_chains.or(other.lost_chains);
        add_notes(&mut pooled.marks, other.marks);
    }
    let checkpoint = Checkpoint::merge(checkpoints)?;
    let (sets, chains) = (checkpoint.sets.len(), checkpoint.chain_count());
    if sets > MAX_CHAINS {
        return Err(SessionError::Refused(format!(
            "the sessions have {sets} sets of chains, and one session holds at most {MAX_CHAINS}"
        )));
    }
    pooled.chains = (chains == sets).then_some(chains);
    pooled.checkpoint = Some(checkpoint);
    pooled.origin = None;
    Ok(pooled)
}

fn take_chains(analysis: &mut Analysis, path: &Path) -> Result<Checkpoint> {
    analysis.checkpoint.take().ok_or_else(|| {
        SessionError::Refused(format!("{}: {}", path.display(), analysis.why_no_chains()))
    })
}

fn difference(ours: &Analysis, theirs: &Analysis) -> Option<String> {
    if ours.data != theirs.data {
        return Some(format!(
            "they hold different data ({}; {})",
            ours.report.headline(),
            theirs.report.headline()
        ));
    }
    if ours.model != theirs.model {
        return Some(format!(
            "they have different settings ({}; {})",
            ours.model, theirs.model
        ));
    }
    let (ours, theirs) = (ours.target(), theirs.target());
    let differs = |pair: &Pair| {
        let [own, other] =
            [&ours, &theirs].map(|target| (target.verdicts.get(pair), target.tests.get(pair)));
        own != other
    };
    let pair = ours
        .data
        .describe(ours.judged().chain(theirs.judged()).find(differs)?);
    Some(format!(
        "they have different verdicts or tests, as on pair {pair}"
    ))
}

fn add_notes(ours: &mut Marks, theirs: Marks) {
    for (pair, mark) in theirs {
        let kept = ours.entry(pair).or_default();
        kept.status = kept.status.or(mark.status);
        kept.is_asked |= mark.is_asked;
        if kept.note.is_empty() {
            kept.note = mark.note;
        } else if !kept.note.contains(&mark.note) {
            kept.note = format!("{}; {}", kept.note, mark.note);
        }
    }
}
