//! Pools sessions that sampled one posterior apart.

use std::path::{Path, PathBuf};

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use super::file::load_source;
use super::format;
use crate::data::{Marks, Pair};
use crate::engine::Merger;
use crate::input::Source;

/// A session with its chains, or why a job that failed or was killed has left none.
type Part = std::result::Result<Analysis, SessionError>;

/// Reads one part at a time. Refuses different data, settings, verdicts or tests, and repeated seeds.
/// Notes are all kept.
pub fn merge(paths: &[PathBuf]) -> Result<Analysis> {
    let (mut whole, mut merger, mut faults) =
        (None::<(&Path, Analysis)>, Merger::default(), Vec::new());
    for path in paths {
        let mut part = match read_part(path)? {
            Ok(part) => part,
            Err(fault) => {
                faults.push(without_folders(&fault.to_string(), path));
                continue;
            }
        };
        if let Some((first, pooled)) = &whole {
            part.adopt_reading(pooled);
            if let Some(difference) = difference(pooled, &part) {
                return Err(SessionError::Refused(format!(
                    "{} and {} cannot be merged: {difference}",
                    first.display(),
                    path.display()
                )));
            }
        }
        merger.add(
            part.checkpoint.take().expect("a part has chains"),
            &part.data,
        )?;
        match &mut whole {
            Some((_, pooled)) => {
                pooled.lost_chains = pooled.lost_chains.take().or(part.lost_chains);
                add_notes(&mut pooled.marks, part.marks);
            }
            None => whole = Some((path, part)),
        }
    }
    let Some(((_, pooled), checkpoint)) = whole.zip(merger.finish()) else {
        return Err(SessionError::Refused(format!(
            "there is nothing to merge: {}",
            faults.join("; ")
        )));
    };
    let chains = checkpoint.chain_count();
    Ok(Analysis {
        chains: (chains == checkpoint.sets.len()).then_some(chains),
        checkpoint: Some(checkpoint),
        origin: None,
        left_out: faults,
        ..pooled
    })
}

/// The message goes into the results, so it names the part by its last folder or its file alone.
fn without_folders(message: &str, part: &Path) -> String {
    let steps = if part.ends_with("session.toml") { 2 } else { 1 };
    let above = part.ancestors().nth(steps).unwrap_or(Path::new(""));
    message.replacen(&*above.join("").to_string_lossy(), "", 1)
}

/// A file that is no session, or is of a newer format, is the user's mistake, and ends the merge.
fn read_part(path: &Path) -> Result<Part> {
    let path = &if path.is_dir() {
        path.join("session.toml")
    } else {
        path.to_owned()
    };
    let source = match Source::open(path) {
        Ok(source) => source,
        Err(absent) => return Ok(Err(absent.into())),
    };
    let has_estimates = |part: &Analysis| part.checkpoint.iter().any(|saved| saved.has_estimates());
    match load_source(&source, path) {
        Ok(part) if has_estimates(&part) => Ok(Ok(part)),
        Ok(part) => Ok(Err(SessionError::Refused(format!(
            "{}: {}",
            path.display(),
            part.why_no_chains()
        )))),
        Err(cut @ SessionError::Damaged { .. }) if format::is_session(path, &source.bytes) => {
            Ok(Err(cut))
        }
        Err(error) => Err(error),
    }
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
        kept.pending = kept.pending.take().or(mark.pending);
        kept.promise = kept.promise.or(mark.promise);
        if kept.note.is_empty() {
            kept.note = mark.note;
        } else if !kept.note.contains(&mark.note) {
            kept.note = format!("{}; {}", kept.note, mark.note);
        }
    }
}
