//! Writes results as CSV, JSON, GraphML and HTML.

mod classes;
pub mod comparison;
mod file;
mod findings;
mod graphml;
mod report;
mod result_tables;
mod sheet;
mod side_files;
mod side_tables;
mod summary;
mod svg;
mod sweep;
mod tables;
mod xml;

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{panic, thread};

use itertools::chain;

pub use file::{
    Out, WriteError, backup_path, files_in, in_memory, is_same_file, link_target,
    remove_abandoned_drafts, write_atomically,
};
pub use findings::Findings;
pub use sheet::Column;
pub use sweep::{SweepPoint, write_sweep};
pub use tables::{
    batch as write_batch, listed as write_listed, write_edge_list, write_measurements,
    write_partition, write_reports, write_true_rates,
};

use crate::cores;
use result_tables::Table;
use sheet::Columns;
use side_files::{write_figures, write_keeping_lines};

pub const SUMMARY: &str = "summary.json";
pub const EDGES: &str = "edges.csv";
pub const GROUPS: &str = "groups.csv";
pub const DEGREE_DISTRIBUTION: &str = "degree-distribution.csv";
const VERDICTS: &str = "verdicts.csv";
const DRAWS: &str = "draws";
const REPORT: &str = "report.html";
const NETWORK: &str = "network.graphml";

const TABLES: [(&str, Table); 7] = [
    (EDGES, result_tables::edges),
    ("missing.csv", result_tables::missing),
    ("spurious.csv", result_tables::spurious),
    (GROUPS, result_tables::groups),
    ("degrees.csv", result_tables::degrees),
    (DEGREE_DISTRIBUTION, result_tables::degree_distribution),
    ("trace.csv", result_tables::trace),
];

/// The files that take the place of any earlier one.
fn plain_files() -> impl Iterator<Item = &'static str> {
    TABLES.into_iter().map(|table| table.0).chain([NETWORK])
}

fn table(name: &str) -> Option<Table> {
    let verdicts: (_, Table) = (VERDICTS, result_tables::verdicts);
    let mut all = chain!(TABLES, side_tables::TABLES, [verdicts]);
    Some(all.find(|table| table.0 == name)?.1)
}

fn write_file(name: &str, out: &mut Out, findings: &Findings) -> io::Result<()> {
    match name {
        SUMMARY => summary::write(out, findings),
        REPORT => writeln!(out, "{}", report::compose(findings).0.0),
        NETWORK => graphml::write(out, findings),
        _ => result_tables::write(table(name).expect("it is a result file"), out, findings),
    }
}

/// Writes every result file into `folder`, which is made if need be. Each file appears whole or
/// not at all, and summary.json comes last. Returns notes on earlier files that were in the way.
pub fn write_all(folder: &Path, findings: &Findings) -> Result<Vec<String>, WriteError> {
    file::make_folder(folder)?;
    let mut notes = Vec::new();
    let write = |name| write_atomically(&folder.join(name), |out| write_file(name, out, findings));
    let next = AtomicUsize::new(0);
    let write_tables = || {
        let mut unclaimed =
            std::iter::from_fn(|| plain_files().nth(next.fetch_add(1, Ordering::Relaxed)));
        unclaimed.try_for_each(write)
    };
    thread::scope(|scope| {
        let help = |number: usize| {
            scope.spawn(move || {
                if number == 1 {
                    findings.results.centralities.standings();
                }
                write_tables()
            })
        };
        let helpers: Vec<_> = (1..cores::available().min(plain_files().count()))
            .map(help)
            .collect();
        write_tables()?;
        let (page, figures) = report::compose(findings);
        write_atomically(&folder.join(REPORT), |out| writeln!(out, "{}", page.0))?;
        write_figures(&folder.join("figures"), &figures, &mut notes)?;
        side_tables::write_all(folder, findings, &mut notes)?;
        (helpers.into_iter()).try_for_each(|helper| {
            helper
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause))
        })
    })?;
    let verdicts = |out: &mut Out| write_file(VERDICTS, out, findings);
    write_keeping_lines(&folder.join(VERDICTS), verdicts, &mut notes)?;
    if !findings.draws.is_empty() {
        write_draws(folder, findings)?;
    } else if !summary::is_of_same_data(&folder.join(SUMMARY), findings) {
        remove_draws_after(0, folder)?;
        // It stays if it holds files of the user's.
        let _ = fs::remove_dir(folder.join(DRAWS));
    }
    write(SUMMARY)?;
    Ok(notes)
}

/// What the result file of this name holds. A table that does not apply has only its header.
pub fn content(name: &str, findings: &Findings) -> Option<Vec<u8>> {
    let is_known = [SUMMARY, REPORT, NETWORK].contains(&name) || table(name).is_some();
    is_known.then(|| in_memory(|out| write_file(name, out, findings)))
}

/// The same for a CSV file, as its columns.
pub fn columns(name: &str, findings: &Findings) -> Option<Vec<(String, Column)>> {
    let mut columns = Columns::default();
    table(name)?(&mut columns, findings).expect("memory takes every write");
    Some(columns.named)
}

/// Refuses a folder in which a result file would replace the file `input`.
pub fn check_spares(folder: &Path, input: &Path) -> Result<(), WriteError> {
    let mut paths = plain_files().chain([REPORT]).map(|name| folder.join(name));
    paths
        .find(|path| is_same_file(path, input))
        .map_or(Ok(()), |path| {
            let reason = "it is an input of this analysis; choose another folder";
            Err(WriteError::new(&path, io::Error::other(reason)))
        })
}

/// A session knows only the name of its data file. A file of that name is taken for it, unless it
/// begins as a result does.
pub fn check_spares_data(folder: &Path, name: &str) -> Result<(), WriteError> {
    const OWN_FIELDS: [&str; 6] = [
        ",probability,error,",
        "node,group,probability",
        "node,observed,reconstructed",
        "degree,observed,",
        "chain,seconds,",
        r#"<key id="group_probability""#,
    ];
    let (path, mut head) = (folder.join(name), Vec::new());
    if path.is_file() {
        let _ = File::open(&path).and_then(|file| file.take(1024).read_to_end(&mut head));
    }
    let head = String::from_utf8_lossy(&head);
    match OWN_FIELDS.iter().any(|fields| head.contains(fields)) {
        true => Ok(()),
        false => check_spares(folder, &path),
    }
}

/// Relative to the folder of results. Draws count from 1.
fn draw_path(draw: usize) -> PathBuf {
    Path::new(DRAWS).join(format!("draw-{draw:04}.csv"))
}

fn write_draws(folder: &Path, findings: &Findings) -> Result<(), WriteError> {
    file::make_folder(&folder.join(DRAWS))?;
    file::remove_abandoned_drafts_in(&folder.join(DRAWS), ".");
    for (edges, draw) in findings.draws.iter().zip(1..) {
        file::write_one_of_many(&folder.join(draw_path(draw)), |out| {
            tables::edge_list(out, findings.data(), edges.iter().copied())
        })?;
    }
    remove_draws_after(findings.draws.len(), folder)
}

/// Those of an earlier series would pass for draws of this run.
fn remove_draws_after(last: usize, folder: &Path) -> Result<(), WriteError> {
    let is_later_draw = |path: &PathBuf| {
        let stem = path.file_stem().and_then(|stem| stem.to_str());
        let draw = stem.and_then(|stem| stem.strip_prefix("draw-")?.parse().ok());
        draw.is_some_and(|draw| draw > last && path.ends_with(draw_path(draw)))
    };
    files_in(&folder.join(DRAWS))
        .filter(is_later_draw)
        .try_for_each(file::remove)
}
