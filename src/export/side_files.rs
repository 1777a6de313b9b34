//! Result files whose names people also give to files of their own, which are never replaced.

use std::collections::HashSet;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

use super::file::{self, Out, WriteError, backup_path, write_atomically};
use crate::text::visible;

/// Far more than the longest header.
const LONGEST_LINE: u64 = 1 << 20;

/// A kind of result file, known by how its first line ends.
pub struct Signature(Vec<String>);

impl Signature {
    pub fn of(endings: &[&str]) -> Self {
        Self(endings.iter().map(ToString::to_string).collect())
    }

    pub fn is_on(&self, path: &Path) -> bool {
        let mut line = String::new();
        let read = |file: File| BufReader::new(file.take(LONGEST_LINE)).read_line(&mut line);
        path.is_file()
            && File::open(path).and_then(read).is_ok()
            && self
                .0
                .iter()
                .any(|ending| line.trim_end().ends_with(ending))
    }

    /// The path itself, unless a file of another kind is there. Then NAME.netmend.EXTENSION, and a note.
    pub fn place(&self, path: PathBuf, notes: &mut Vec<String>) -> PathBuf {
        if !path.is_file() || self.is_on(&path) {
            return path;
        }
        let beside = beside(&path);
        let [old, new] = [&path, &beside].map(|path| visible(&path.to_string_lossy()).into_owned());
        notes.push(format!(
            "{old} is not netmend's, so it stays, and the result is in {new}."
        ));
        beside
    }

    /// The files of this kind that an earlier run put at the path or beside it.
    pub fn earlier(&self, path: &Path) -> impl Iterator<Item = PathBuf> {
        [path.to_owned(), beside(path)]
            .into_iter()
            .filter(|path| self.is_on(path))
    }

    /// What an earlier run left would pass for a result of this one.
    pub fn remove_stale(&self, path: &Path) -> Result<(), WriteError> {
        self.earlier(path).try_for_each(file::remove)
    }
}

fn beside(path: &Path) -> PathBuf {
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    path.with_extension(format!("netmend.{extension}"))
}

/// Moves a file that people type into out of the way.
pub fn set_aside(path: &Path, notes: &mut Vec<String>) -> Result<(), WriteError> {
    let backup = backup_path(path, "csv");
    fs::rename(path, &backup).map_err(|cause| WriteError::new(path, cause))?;
    notes.push(kept_as(path, &backup));
    Ok(())
}

fn kept_as(path: &Path, backup: &Path) -> String {
    let name = path.file_name().unwrap_or_default();
    format!(
        "The earlier {} is kept as {}.",
        name.display(),
        backup.display()
    )
}

/// For a file that people type into: copies the old one aside if the new one lacks any of its lines.
pub fn write_keeping_lines(
    path: &Path,
    write: impl Fn(&mut Out) -> io::Result<()>,
    notes: &mut Vec<String>,
) -> Result<(), WriteError> {
    let mut back_up = || {
        let (old, new) = (fs::read(path)?, file::in_memory(&write));
        let is_break = |&byte: &u8| byte == b'\n';
        let kept: HashSet<&[u8]> = new.split(is_break).collect();
        if !old.split(is_break).all(|line| kept.contains(line)) {
            let backup = backup_path(path, "csv");
            fs::copy(path, &backup)?;
            notes.push(kept_as(path, &backup));
        }
        Ok(())
    };
    if path.is_file() {
        back_up().map_err(|cause| WriteError::new(path, cause))?;
    }
    write_atomically(path, write)
}

/// Writes each figure as NAME.svg, and removes those of an earlier run.
pub fn write_figures(
    folder: &Path,
    figures: &[(String, maud::Markup)],
    notes: &mut Vec<String>,
) -> Result<(), WriteError> {
    file::make_folder(folder)?;
    file::remove_abandoned_drafts_in(folder, ".");
    let mut written = HashSet::new();
    for (name, picture) in figures {
        let file = format!("{name}.svg");
        let path = signed(&file).place(folder.join(&file), notes);
        file::write_one_of_many(&path, |out| {
            writeln!(out, "{}\n{}", signed(&file).0[0], picture.0)
        })?;
        written.insert(path);
    }
    file::files_in(folder)
        .filter(|path| !written.contains(path))
        .filter(|path| signed(&path.file_name().unwrap_or_default().to_string_lossy()).is_on(path))
        .try_for_each(file::remove)
}

/// It holds the file's name, so that a figure that the user has copied or renamed is the user's.
fn signed(file: &str) -> Signature {
    Signature::of(&[&format!("<!-- {file}, made by netmend -->")])
}
