//! Cuts a session into its parts before any is parsed, so that damage to one spares the others.

use std::collections::BTreeMap;
use std::ops::Range;

use serde::de::DeserializeOwned;

use super::pack::Packed;

const PART: &[u8] = b"[packed.";
/// How the tables of the readable part begin. An editor may add one after the packed parts.
const READABLE: [&[u8]; 4] = [b"[[", b"[model", b"[tried", b"[input"];

/// The text of each `[packed.NAME]` table.
pub struct Parts<'a>(BTreeMap<&'a [u8], &'a [u8]>);

impl Parts<'_> {
    /// Unpacks a part and hands it to `decode`. The error names the part and its fault.
    pub fn read<T>(
        &self,
        name: &str,
        decode: impl FnOnce(&[u8]) -> Result<T, String>,
    ) -> Result<T, String> {
        let text = self
            .0
            .get(name.as_bytes())
            .ok_or_else(|| format!("the file is cut short, or lacks [packed.{name}]"))?;
        (toml::from_slice::<Packed>(text).map_err(|error| brief(&error)))
            .and_then(Packed::unpack)
            .and_then(|bytes| decode(&bytes))
            .map_err(|fault| format!("[packed.{name}] is damaged or cut short ({fault})"))
    }
}

pub fn split<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, Parts<'_>), String> {
    let tables = tables(bytes);
    let text = |range: &Range<usize>| &bytes[range.clone()];
    // A note may hold a line that looks like a part, but the text before that one is not TOML.
    let mut starts = (0..tables.len()).filter(|&index| text(&tables[index]).starts_with(PART));
    let first = starts.clone().next().unwrap_or(tables.len());
    let before =
        |index: usize| &bytes[..tables.get(index).map_or(bytes.len(), |table| table.start)];
    let is_toml = |&index: &usize| toml::from_slice::<toml::Table>(before(index)).is_ok();
    let first = starts.find(is_toml).unwrap_or(first);
    let (mut readable, mut parts) = (before(first).to_vec(), BTreeMap::new());
    for table in tables[first..].iter().map(text) {
        if READABLE.iter().any(|start| table.starts_with(start)) {
            readable.extend(table);
        } else {
            parts.extend(named_part(table));
        }
    }
    let readable = toml::from_slice(&readable).map_err(|error| {
        let before = &readable[..error
            .span()
            .map_or(0, |span| span.start)
            .min(readable.len())];
        let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
        format!(
            "it is damaged or cut short (line {line}: {})",
            brief(&error)
        )
    })?;
    Ok((readable, Parts(parts)))
}

fn lines(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

/// From each line that begins with a bracket up to the next.
fn tables(bytes: &[u8]) -> Vec<Range<usize>> {
    let (mut tables, mut end) = (Vec::<Range<usize>>::new(), 0);
    for line in lines(bytes) {
        let (start, indent) = (end, line.len() - line.trim_ascii_start().len());
        end += line.len();
        if line[indent..].starts_with(b"[") {
            tables.push(start + indent..end);
        } else if let Some(table) = tables.last_mut() {
            table.end = end;
        }
    }
    tables
}

/// A part ends once its three values have, in any order. What follows can only be the remains of
/// the next.
fn named_part(table: &[u8]) -> Option<(&[u8], &[u8])> {
    let header = lines(table).next()?;
    let name = header
        .strip_prefix(PART)?
        .split(|&byte| byte == b']')
        .next()?;
    let (body, mut length, mut ended) = (&table[header.len()..], 0, 0);
    for line in lines(body) {
        length += line.len();
        let text = line.trim_ascii();
        let closes =
            (text.ends_with(b"'''") || text.ends_with(b"\"\"\"")) && !text.starts_with(b"base64 ");
        ended +=
            u8::from(closes || text.starts_with(b"bytes =") || text.starts_with(b"checksum ="));
        if ended == 3 {
            break;
        }
    }
    Some((name, &body[..length]))
}

fn brief(error: &toml::de::Error) -> String {
    error.message().chars().take(200).collect()
}
