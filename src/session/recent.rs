//! Earlier work: the autosaves, and the named sessions that a workbench has had open.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use itertools::{Itertools, chain};

use super::autosave::Autosaves;
use super::format;
use crate::export::write_atomically;

/// In the autosave folder. It has one path on each line, the newest first.
const LIST: &str = "recent.txt";
const MOST_NAMED: usize = 20;

#[derive(Clone, Debug)]
pub struct Recent {
    pub path: PathBuf,
    /// The data's file, as it was named then.
    pub source: String,
    pub marks: usize,
    pub age: Duration,
    pub is_named: bool,
}

fn named(folder: &Path) -> Vec<PathBuf> {
    fs::read_to_string(folder.join(LIST))
        .unwrap_or_default()
        .lines()
        .map(PathBuf::from)
        .collect()
}

/// Notes a named session. It is only a convenience, so a failure passes in silence.
pub fn remember(folder: &Path, session: &Path) {
    let others = named(folder).into_iter().filter(|path| path != session);
    let mut paths = chain([session.to_owned()], others).take(MOST_NAMED);
    if !session.starts_with(folder) && Autosaves::make_folder(folder).is_ok() {
        let _ = write_atomically(&folder.join(LIST), |out| {
            paths.try_for_each(|path| writeln!(out, "{}", path.display()))
        });
    }
}

impl Recent {
    fn at(path: PathBuf, is_named: bool) -> Option<Self> {
        let (source, marks) = format::glance(&path)?;
        let age = fs::metadata(&path)
            .ok()?
            .modified()
            .ok()?
            .elapsed()
            .unwrap_or_default();
        Some(Self {
            path,
            source,
            marks,
            age,
            is_named,
        })
    }
}

/// One without marks is not worth offering.
pub(super) fn marked_autosaves(folder: &Path) -> impl Iterator<Item = Recent> {
    let slots = Autosaves::new(folder.to_owned(), "").slots().into_iter();
    slots
        .filter_map(|(_, path)| Recent::at(path, false))
        .filter(|work| work.marks > 0)
}

/// The newest first.
pub fn recent(folder: &Path) -> Vec<Recent> {
    let named = named(folder)
        .into_iter()
        .filter_map(|path| Recent::at(path, true));
    let all = named.chain(marked_autosaves(folder));
    all.sorted_by_key(|each| each.age).collect()
}
