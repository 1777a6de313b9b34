//! Reads files into checked measurements, and says how it read them.
//!
//! A `Source` is decoded to text, a reader in `formats` fills a `Draft` from it, and `assemble`
//! applies the rules that all formats share.

mod assemble;
mod columns;
mod content;
mod counts;
mod coverage;
mod damaged_names;
mod design;
mod draft;
mod efforts;
mod encoding;
mod error;
mod examples;
mod exports;
mod foreign;
mod format;
mod formats;
mod lines;
mod listing;
mod lists;
mod meaning;
mod merge;
mod node_details;
mod node_list;
mod nodes;
mod options;
mod preview;
mod question;
mod report;
mod role;
pub mod session_head;
mod side;
mod side_tables;
mod source;
mod table;
#[cfg(test)]
mod tests;
mod values;
mod vocabulary;
mod wave_files;
mod waves;

use std::path::{Path, PathBuf};

pub use error::ReadError;
pub use examples::{EXAMPLES, Example};
pub use lists::{TestRow, read_pairs, read_tests, read_verdicts};
pub use options::{Columns, Coverage, EffortOf, Format, Na, ReadOptions, Respondents};
pub use preview::Preview;
pub use question::Answer;
pub use report::ReadReport;
pub use role::Role;
pub use side::{SideFile, add_side_file, named_nodes};
pub use side_tables::{read_columns, read_groups};
pub use source::{Held, Source};

use crate::data::{Evidence, Measurements};
use assemble::assemble;
use content::Text;
use draft::{Draft, SEEN, Way};
use error::Result;
use waves::Origin;

/// Advice on a larger file goes untried, since each trial reads all of it again.
const MOST_BYTES_TRIED: usize = 1 << 20;

/// Measurements, and how they were read.
#[derive(Clone, Debug)]
pub struct Input {
    pub data: Measurements,
    pub report: ReadReport,
}

/// Reads a path, `-` or `example:NAME`.
pub fn read(path: &Path, options: &ReadOptions) -> Result<Input> {
    read_source(&*options.held.open(path)?, options)
}

pub fn read_source(source: &Source, options: &ReadOptions) -> Result<Input> {
    // Advice is tried before it is given. Other files stay shut, as a pipe can be read only once.
    let works = |answer: &Answer| {
        let mut trial = options.for_one_file();
        trial.take_answer(answer);
        source.bytes.len() > MOST_BYTES_TRIED
            || read_with(source, &trial, &|_| false)
                .err()
                .is_none_or(|error| !error.answers().is_empty())
    };
    options.check()?;
    read_with(source, options, &works).map_err(|error| error.in_file(&source.name))
}

fn read_with(
    source: &Source,
    options: &ReadOptions,
    works: &dyn Fn(&Answer) -> bool,
) -> Result<Input> {
    options.check()?;
    let mut rest = options.clone();
    let (mut draft, format) = if options.waves.is_empty() {
        parse(source, options)?
    } else {
        // These are applied to each wave.
        (rest.count_repeats, rest.n_default) = (false, None);
        parse_waves(source, options)?
    };
    if let Some(path) = &options.nodes {
        node_list::with_list(path, &mut draft, options, node_list::add_nodes)?;
    }
    let (data, remarks) = assemble(draft, read_forbidden(options)?, &rest)?;
    let report = remarks.into_report(works, ReadReport::of(&source.name, &format, &data));
    Ok(Input { data, report })
}

/// They come in any format that a network does. In a matrix, an entry above 0 marks one.
fn read_forbidden(options: &ReadOptions) -> Result<Option<(String, Draft)>> {
    let read = |path: &PathBuf| {
        let (source, mut reading) = (options.held.open(path)?, options.for_other_file());
        reading.two_mode = options.two_mode;
        let list = parse(&source, &reading).map_err(|error| error.in_file(&source.name))?;
        Ok((source.name.clone(), list.0))
    };
    options.forbidden.as_ref().map(read).transpose()
}

/// The draft, and the name of its format.
fn parse(source: &Source, options: &ReadOptions) -> Result<(Draft, String)> {
    let mut draft = Draft::default();
    let text = Text::of(source, options, &mut draft.remarks)?;
    // Their content cannot tell these two from a list of pairs.
    let by_name = format_by_extension(&source.name)
        .filter(|named| matches!(named, Format::Sif | Format::AdjacencyList));
    let told = ReadOptions {
        format: options.format.or(by_name),
        ..options.clone()
    };
    let format = formats::read(&text, &mut draft, &told)?;
    if let Some(named) = format_by_extension(&source.name)
        .filter(|&named| named != format && options.format.is_none())
    {
        draft.remarks.warn(format!("The file's name suggests {named}, but it lacks that format's banner or layout and was read as {format}. --format overrides that."));
    }
    if options.ignored_rows.is_some()
        && ![Format::Matrix, Format::GroupByIndividual].contains(&format)
    {
        return Err(ReadError::new(format!(
            "--ignore-rows is for a matrix, and this was read as {format}; leave it out, or say so with --format"
        )));
    }
    if let Some(example) = source.example {
        draft.complete(example)?;
    }
    Ok((draft, format.to_string()))
}

/// CSV and the like hold matrices too, so they suggest nothing.
fn format_by_extension(name: &str) -> Option<Format> {
    let (_, extension) = name.trim_end_matches(".gz").rsplit_once('.')?;
    extension
        .parse()
        .ok()
        .filter(|&format| format != Format::EdgeList)
}

fn parse_waves(first: &Source, options: &ReadOptions) -> Result<(Draft, String)> {
    let each = options.for_one_file();
    let mut inputs = vec![read_source(first, &each)?];
    for path in &options.waves {
        inputs.push(read(path, &each)?);
    }
    Ok((
        wave_files::pool(&inputs, options)?,
        inputs.swap_remove(0).report.format,
    ))
}

/// Measurements from values in memory, by the rules for a file: loops are dropped, repeats merged,
/// and the options' direction and defaults apply. `nodes` come first, in their order. A row may name
/// its observer after the two ends.
pub fn from_rows<N: AsRef<str>>(
    nodes: impl IntoIterator<Item = N>,
    rows: impl IntoIterator<Item = (N, N, Option<N>, Evidence)>,
    options: &ReadOptions,
) -> Result<Input> {
    options.check()?;
    let mut draft = Draft::default();
    for name in nodes {
        draft.nodes.id(name.as_ref(), None, 0)?;
    }
    for (source, target, observer, evidence) in rows {
        let ends = draft.ends([source.as_ref(), target.as_ref()], false, 0)?;
        if let Some(name) = &observer {
            draft.wave = draft.waves.position(name.as_ref(), name.as_ref(), 0)?;
        }
        draft.push(ends, evidence, Way::Unstated, 0)?;
        draft.has_values |= evidence != SEEN;
        let checked = if evidence.is_probability() != draft.rows[0].evidence.is_probability() {
            Err("counts and probabilities cannot be mixed".into())
        } else if evidence.is_probability() && observer.is_some() {
            Err("an observer gives counts, not a probability".into())
        } else {
            evidence.check()
        };
        let pair = draft.rows[draft.rows.len() - 1].pair;
        checked.map_err(|fault| {
            ReadError::new(format!("the pair {}: {fault}", draft.describe(pair)))
        })?;
    }
    if !draft.waves.is_empty() {
        draft.waves.set_looks(u32::from(!draft.has_values));
        draft.waves.origin = Some(Origin {
            columns: "The list of observers".into(),
            guess: None,
        });
    }
    let (data, remarks) = assemble(draft, read_forbidden(options)?, options)?;
    let counts = ReadReport::of("pairs in memory", &Format::EdgeList.to_string(), &data);
    let report = remarks.into_report(&|_| true, counts);
    Ok(Input { data, report })
}
