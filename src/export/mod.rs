//! Writes results as CSV, JSON, GraphML and HTML.

mod file;
mod findings;
mod graphml;
mod report;
mod summary;
mod svg;
mod sweep;
mod tables;
mod xml;

use std::collections::HashSet;
use std::io;
use std::path::{Path, PathBuf};
use std::{fs, panic, thread};

pub use file::{
    Out, WriteError, backup_path, is_same_file, link_target, remove_abandoned_drafts,
    write_atomically,
};
pub use findings::Findings;
pub use sweep::{SweepPoint, write_sweep};
pub use tables::{write_edge_list, write_measurements, write_partition};

use crate::data::{Marks, Measurements};

pub const SUMMARY: &str = "summary.json";
pub const EDGES: &str = "edges.csv";
pub const GROUPS: &str = "groups.csv";
pub const DEGREE_DISTRIBUTION: &str = "degree-distribution.csv";
const VERDICTS: &str = "verdicts.csv";
const DRAWS: &str = "draws";

type Writer = fn(&mut Out, &Findings) -> io::Result<()>;

const FILES: [(&str, Writer); 9] = [
    (EDGES, |out, all| {
        tables::pairs(out, all, &all.results.ranking.likeliest)
    }),
    ("missing.csv", |out, all| {
        tables::pairs(out, all, &all.results.ranking.missing)
    }),
    ("spurious.csv", |out, all| {
        tables::pairs(out, all, &all.results.ranking.spurious)
    }),
    (GROUPS, tables::groups),
    ("degrees.csv", tables::degrees),
    (DEGREE_DISTRIBUTION, tables::degree_distribution),
    ("trace.csv", tables::trace),
    ("network.graphml", graphml::write),
    ("report.html", report::write),
];

/// Writes every result file into `folder`, which is made if need be. Each file appears whole or
/// not at all, and summary.json comes last. Returns the copy of an earlier verdicts.csv, if one was made.
pub fn write_all(folder: &Path, findings: &Findings) -> Result<Option<PathBuf>, WriteError> {
    file::make_folder(folder)?;
    thread::scope(|scope| {
        let writers = FILES.map(|(name, write)| {
            scope.spawn(move || write_atomically(&folder.join(name), |out| write(out, findings)))
        });
        (writers.into_iter()).try_for_each(|writer| {
            writer
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause))
        })
    })?;
    let verdicts = folder.join(VERDICTS);
    let backup =
        back_up_verdicts(&verdicts, findings).map_err(|cause| WriteError::new(&verdicts, cause))?;
    write_verdicts(&verdicts, findings.data(), findings.marks)?;
    if !findings.draws.is_empty() {
        write_draws(folder, findings)?;
    }
    write_atomically(&folder.join(SUMMARY), |out| summary::write(out, findings))?;
    Ok(backup)
}

/// People type into verdicts.csv, so it is copied aside if the new one would lack any of its lines.
fn back_up_verdicts(path: &Path, findings: &Findings) -> io::Result<Option<PathBuf>> {
    if !path.is_file() {
        return Ok(None);
    }
    let (old, mut new) = (fs::read(path)?, Vec::new());
    let mut out = Out::new(&mut new);
    tables::verdicts(&mut out, findings.data(), findings.marks)?;
    out.into_inner().map_err(io::IntoInnerError::into_error)?;
    let is_break = |&byte: &u8| byte == b'\n';
    let kept: HashSet<&[u8]> = new.split(is_break).collect();
    if old.split(is_break).all(|line| kept.contains(line)) {
        return Ok(None);
    }
    let backup = backup_path(path, "csv");
    fs::copy(path, &backup).map(|_| Some(backup))
}

/// Writes `source,target,verdict,note`.
pub fn write_verdicts(path: &Path, data: &Measurements, marks: &Marks) -> Result<(), WriteError> {
    write_atomically(path, |out| tables::verdicts(out, data, marks))
}

/// Refuses a folder in which a result file would replace the file `input`.
pub fn check_spares(folder: &Path, input: &Path) -> Result<(), WriteError> {
    let mut paths = FILES.iter().map(|(name, _)| folder.join(name));
    paths
        .find(|path| is_same_file(path, input))
        .map_or(Ok(()), |path| {
            let reason = "it is an input of this analysis; choose another folder";
            Err(WriteError::new(&path, io::Error::other(reason)))
        })
}

/// Relative to the folder of results. Draws count from 1.
fn draw_path(draw: usize) -> PathBuf {
    Path::new(DRAWS).join(format!("draw-{draw:04}.csv"))
}

fn write_draws(folder: &Path, findings: &Findings) -> Result<(), WriteError> {
    file::make_folder(&folder.join(DRAWS))?;
    file::remove_abandoned_drafts_in(&folder.join(DRAWS), ".");
    let mut paths = (1..).map(|draw| folder.join(draw_path(draw)));
    for (edges, path) in findings.draws.iter().zip(&mut paths) {
        file::write_one_of_many(&path, |out| {
            tables::edge_list(out, findings.data(), edges.iter().copied())
        })?;
    }
    // The rest of an earlier, longer series would pass for draws of this run.
    paths
        .take_while(|path| path.is_file())
        .try_for_each(|path| fs::remove_file(&path).map_err(|cause| WriteError::new(&path, cause)))
}
