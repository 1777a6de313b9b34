//! The session file: TOML, with the readable part first and the packed parts last.
//!
//! No working type is written as it is. Each format has types of its own, with conversions.

mod column;
mod one;
pub(super) mod pack;
mod parts;
mod readable;
mod two;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Write};
use std::path::Path;

use itertools::Itertools;

pub use readable::{Model, Promise, Status, Test, convert};

use super::analysis::{Analysis, MAX_CHAINS};
use super::error::{Result, SessionError};
use crate::engine::FEWEST_CHAINS;
use crate::input::Input;
use crate::input::session_head::{declared_format, head};
use crate::learning::Learner;
use crate::model::ModelSettings;
use crate::text::{quoted, visible};
use readable::Readable;

const FORMAT: i64 = 4;
/// The part that spares a session the learning. One that is absent or damaged costs only time.
const LEARNED: &str = "learned";
const FIRST_LINE: &str = "# netmend session";

/// Whether a file means to be a session, so that a damaged one is not read as an edge list.
pub fn is_session(path: &Path, bytes: &[u8]) -> bool {
    head(bytes).starts_with(FIRST_LINE)
        || declared_format(bytes).is_some()
        || path.extension().is_some_and(|ending| ending == "toml")
}

pub fn encode(out: &mut impl Write, analysis: &Analysis) -> io::Result<()> {
    let checkpoint = analysis.checkpoint.as_ref();
    let readable = Readable {
        format: FORMAT,
        seed: analysis.seed.to_string(),
        chains: analysis.chains.unwrap_or(FEWEST_CHAINS),
        more_chains: analysis.chains.is_none(),
        missing_share: None,
        saved_sets: checkpoint.map_or(0, |saved| saved.sets.len()),
        model: analysis.model.clone().into(),
        verdicts: readable::name_marks(&analysis.marks, &analysis.data),
        tried: analysis.tried.iter().cloned().map(Into::into).collect(),
        input: analysis.report.without_paths(),
    };
    let readable = toml::to_string_pretty(&readable).map_err(io::Error::other)?;
    write!(out, "{FIRST_LINE}\n{readable}")?;
    two::write_data(out, &analysis.data)?;
    if let Some(bytes) = analysis.learner.memory() {
        pack::write(out, LEARNED, |out| out.write_all(&bytes))?;
    }
    checkpoint.map_or(Ok(()), |saved| two::write_chains(out, saved))
}

/// Chains that are damaged or absent are left out, and the analysis says why.
pub fn decode(file: &str, bytes: &[u8]) -> Result<Analysis> {
    match declared_format(bytes) {
        Some(format) if format > FORMAT => Err(SessionError::Newer {
            file: visible(file).into_owned(),
            format,
            known: FORMAT,
        }),
        _ => read(bytes).map_err(|reason| SessionError::damaged(file, &reason)),
    }
}

fn read(bytes: &[u8]) -> std::result::Result<Analysis, String> {
    // A saved session is known by its head, whatever its name.
    if !is_session(Path::new(""), bytes) {
        return Err("it does not begin with a line such as `format = 4`".into());
    }
    let (readable, parts) = parts::split::<Readable>(bytes)?;
    if !(1..=MAX_CHAINS).contains(&readable.chains) {
        return Err(format!("chains must be from 1 to {MAX_CHAINS}"));
    }
    let seed = (readable.seed.parse())
        .map_err(|_| format!("the seed {} is not a whole number", quoted(&readable.seed)))?;
    let data = match readable.format {
        1 => one::read_data(&parts)?,
        2..=FORMAT => two::read_data(&parts)?,
        other => return Err(format!("there is no format {other}")),
    };
    (data.check()).map_err(|fault| format!("its packed data are damaged ({fault})"))?;
    let (checkpoint, lost_chains) = match readable.format {
        1 => one::read_chains(&parts, &data)
            .map_or_else(|fault| (None, Some(fault)), |all| (all, None)),
        _ => two::read_chains(&parts, readable.saved_sets.min(MAX_CHAINS), &data),
    };
    let mut model = ModelSettings::from(readable.model);
    model.missing_share = model.missing_share.or(readable.missing_share);
    let blank = Analysis::new(Input {
        data,
        report: readable.input,
    });
    let learned = parts.read(LEARNED, |bytes| Ok(bytes.to_vec())).ok();
    Ok(Analysis {
        seed,
        chains: (!readable.more_chains).then_some(readable.chains),
        model,
        marks: readable::resolve_marks(readable.verdicts, &blank.data)?,
        tried: readable.tried.into_iter().map(Into::into).collect(),
        checkpoint,
        lost_chains: lost_chains.map(|reason| visible(&reason).into_owned()),
        inputs: Vec::new(),
        learner: Learner::recalling(&blank.data, learned),
        ..blank
    })
}

/// The data's file and the number of marks, from the readable part alone.
pub fn glance(path: &Path) -> Option<(String, usize)> {
    let file = BufReader::new(File::open(path).ok()?);
    let lines = file.lines().map_while(io::Result::ok);
    let text = lines.take_while(|line| line != "[packed.data]").join("\n");
    let readable: Readable = toml::from_str(&text).ok()?;
    Some((readable.input.source, readable.verdicts.len()))
}
