//! The session file: TOML, with the readable parts first and the packed parts last.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::analysis::{Analysis, MAX_CHAINS};
use super::error::{Result, SessionError};
use super::pack::{self, Packed};
use super::tried::Tried;
use crate::data::{Mark, Marks, Measurements, ModelSettings, Status};
use crate::input::ReadReport;
use crate::input::session_head::{declared_format, head};
use crate::text::{quoted, visible};

pub const FORMAT: i64 = 1;
const FIRST_LINE: &str = "# netmend session";

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Document {
    format: i64,
    /// Text, because TOML's integers end at 2⁶³.
    seed: String,
    chains: usize,
    model: ModelSettings,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    verdicts: Vec<NamedMark>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tried: Vec<Tried>,
    input: ReadReport,
    /// Written apart from the rest, as a stream.
    #[serde(skip_serializing)]
    packed: Option<Parts>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct NamedMark {
    source: String,
    target: String,
    verdict: Option<Status>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    note: String,
}

/// Both are always present, so a file that is cut short cannot pass for one without chains.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Parts {
    data: Packed,
    chains: Packed,
}

/// Whether a file means to be a session, so that a damaged one is not read as an edge list.
pub fn is_session(path: &Path, bytes: &[u8]) -> bool {
    head(bytes).starts_with(FIRST_LINE)
        || declared_format(bytes).is_some()
        || path.extension().is_some_and(|ending| ending == "toml")
}

/// Whether a file begins as every saved session does.
pub fn has_session_head(bytes: &[u8]) -> bool {
    is_session(Path::new(""), bytes)
}

pub fn encode(out: &mut impl Write, analysis: &Analysis) -> io::Result<()> {
    let name = |node: u32| analysis.data.names[node as usize].clone();
    let verdicts = analysis.marks.iter().map(|(pair, mark)| NamedMark {
        source: name(pair.source),
        target: name(pair.target),
        verdict: mark.status,
        note: mark.note.clone(),
    });
    let document = Document {
        format: FORMAT,
        seed: analysis.seed.to_string(),
        chains: analysis.chains,
        model: analysis.model.clone(),
        verdicts: verdicts.collect(),
        tried: analysis.tried.clone(),
        input: analysis.report.clone(),
        packed: None,
    };
    let readable = toml::to_string_pretty(&document).map_err(io::Error::other)?;
    writeln!(out, "{FIRST_LINE}\n{readable}\n[packed.data]")?;
    pack::write(out, &analysis.data)?;
    writeln!(out, "\n[packed.chains]")?;
    pack::write(out, &analysis.checkpoint)
}

pub fn decode(file: &str, bytes: &[u8]) -> Result<Analysis> {
    match declared_format(bytes) {
        Some(format) if format > FORMAT => Err(SessionError::Newer {
            file: visible(file).into_owned(),
            format,
        }),
        _ => parse(bytes)
            .and_then(unpack)
            .map_err(|reason| damaged(file, reason)),
    }
}

pub fn damaged(file: &str, reason: impl Display) -> SessionError {
    SessionError::Damaged {
        file: visible(file).into_owned(),
        reason: visible(&reason.to_string()).into_owned(),
    }
}

type Decoded<T> = std::result::Result<T, String>;

fn parse(bytes: &[u8]) -> Decoded<Document> {
    if !has_session_head(bytes) {
        return Err(format!("it does not begin with `format = {FORMAT}`"));
    }
    let text = str::from_utf8(bytes).map_err(|_| "it is damaged: it is not UTF-8 text")?;
    let document: Document = toml::from_str(text).map_err(|error| {
        let before = &bytes[..error.span().map_or(0, |span| span.start).min(bytes.len())];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        let fault: String = error.message().chars().take(200).collect();
        format!("it is damaged or cut short (line {line}: {fault})")
    })?;
    if document.format != FORMAT {
        return Err(format!("its format is {}, not {FORMAT}", document.format));
    }
    if !(1..=MAX_CHAINS).contains(&document.chains) {
        return Err(format!("chains must be from 1 to {MAX_CHAINS}"));
    }
    Ok(document)
}

fn unpack(document: Document) -> Decoded<Analysis> {
    let seed = (document.seed.parse())
        .map_err(|_| format!("the seed {} is not a whole number", quoted(&document.seed)))?;
    let parts = document
        .packed
        .ok_or("it is cut short: its packed parts are missing")?;
    let data = (parts.data.unpack::<Measurements>())
        .and_then(|data| data.check().map(|()| data))
        .map_err(|fault| format!("its packed data are damaged ({fault})"))?;
    let checkpoint = (parts.chains.unpack())
        .map_err(|fault| format!("its packed chains are damaged ({fault})"))?;
    Ok(Analysis {
        report: document.input,
        seed,
        chains: document.chains,
        model: document.model,
        marks: resolve(document.verdicts, &data)?,
        tried: document.tried,
        checkpoint,
        fingerprint: pack::fingerprint(&data),
        origin: None,
        inputs: Vec::new(),
        data: Arc::new(data),
    })
}

fn resolve(named: Vec<NamedMark>, data: &Measurements) -> Decoded<Marks> {
    let ids = data.ids();
    let id = |name: &str| {
        let unknown = || format!("a verdict names {}, which is not a node", quoted(name));
        ids.get(name).copied().ok_or_else(unknown)
    };
    let mut marks = Marks::new();
    for row in named {
        let pair = data.pair(id(&row.source)?, id(&row.target)?);
        let (status, note) = (row.verdict, row.note);
        if marks.insert(pair, Mark { status, note }).is_some() {
            return Err(format!("pair {} has two verdicts", data.describe(pair)));
        }
    }
    marks.retain(|_, mark| !mark.is_blank());
    Ok(marks)
}
