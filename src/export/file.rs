//! Files that appear whole or not at all.

use std::ffi::OsString;
use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::text::visible;

const BUFFER_BYTES: usize = 1 << 16;
/// Ends the name of a file that is being written.
const DRAFT_SUFFIX: &str = ".netmend-draft";
/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A buffered destination.
pub type Out<'a> = BufWriter<&'a mut dyn Write>;

/// A file or folder that could not be written. What was there before is unchanged.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", visible(&path.to_string_lossy()))]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

impl WriteError {
    pub(crate) fn new(path: &Path, cause: io::Error) -> Self {
        let path = path.to_owned();
        Self { path, cause }
    }
}

/// Replaces the file only once `write` has succeeded and the bytes are on disk. A symbolic link
/// is followed, and a pipe or device is written in place.
pub fn write_atomically(
    path: &Path,
    write: impl FnOnce(&mut Out) -> io::Result<()>,
) -> Result<(), WriteError> {
    remove_abandoned_drafts(path);
    write_one_of_many(path, write)
}

/// The same without a search of the folder, which the caller has tidied.
pub(super) fn write_one_of_many(
    path: &Path,
    write: impl FnOnce(&mut Out) -> io::Result<()>,
) -> Result<(), WriteError> {
    let written = if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        File::create(path).and_then(|mut file| buffered(&mut file, write))
    } else {
        replace(&link_target(path), write)
    };
    written.map_err(|cause| WriteError::new(path, cause))
}

fn buffered(to: &mut dyn Write, write: impl FnOnce(&mut Out) -> io::Result<()>) -> io::Result<()> {
    let mut out: Out = BufWriter::with_capacity(BUFFER_BYTES, to);
    write(&mut out).and_then(|()| out.flush())
}

fn replace(target: &Path, write: impl FnOnce(&mut Out) -> io::Result<()>) -> io::Result<()> {
    let (folder, prefix) = folder_and_prefix(target);
    let mut builder = tempfile::Builder::new();
    let create = |path: &Path| File::create_new(path);
    let mut draft = builder
        .prefix(&prefix)
        .suffix(DRAFT_SUFFIX)
        .make_in(folder, create)?;
    // The lock tells other writers that the draft is alive. Some file systems have none.
    let _ = draft.as_file().try_lock();
    if let Ok(old) = fs::metadata(target) {
        inherit_access(draft.as_file(), &old);
    }
    buffered(draft.as_file_mut(), write)?;
    draft.as_file().sync_all()?;
    draft.persist(target)?;
    // The file is in place, whether or not this system can sync a folder.
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
    Ok(())
}

/// As far as the system allows: a container may be unable to name the old owner or group.
fn inherit_access(file: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(file, None, Some(old.gid()));
        let _ = fchown(file, Some(old.uid()), None);
    }
    let _ = file.set_permissions(old.permissions());
}

/// The file that a path leads to through symbolic links, whether or not it exists yet.
pub fn link_target(path: &Path) -> PathBuf {
    let next = |link: &PathBuf| Some(link.with_file_name(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}

/// Where a file's drafts are, and how their names begin.
fn folder_and_prefix(target: &Path) -> (&Path, OsString) {
    let folder = target
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty());
    let mut prefix = OsString::from(".");
    prefix.extend([target.file_name().unwrap_or_default(), ".".as_ref()]);
    (folder.unwrap_or(Path::new(".")), prefix)
}

/// Removes the drafts of this file that a killed process left behind.
pub fn remove_abandoned_drafts(path: &Path) {
    let target = link_target(path);
    let (folder, prefix) = folder_and_prefix(&target);
    remove_abandoned_drafts_in(folder, &prefix.to_string_lossy());
}

pub(super) fn remove_abandoned_drafts_in(folder: &Path, prefix: &str) {
    for path in files_in(folder) {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let is_unlocked = || {
            File::options()
                .write(true)
                .open(&path)
                .is_ok_and(|file| file.try_lock().is_ok())
        };
        if name.starts_with(prefix) && name.ends_with(DRAFT_SUFFIX) && is_unlocked() {
            let _ = fs::remove_file(&path);
        }
    }
}

/// What a folder holds, as far as it can be read.
pub fn files_in(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    entries.map(|entry| entry.path())
}

pub(super) fn remove(path: PathBuf) -> Result<(), WriteError> {
    fs::remove_file(&path).map_err(|cause| WriteError::new(&path, cause))
}

/// The bytes that `write` would put in a file.
pub fn in_memory(write: impl FnOnce(&mut Out) -> io::Result<()>) -> Vec<u8> {
    let mut bytes = Vec::new();
    buffered(&mut bytes, write).expect("memory takes every write");
    bytes
}

pub fn make_folder(path: &Path) -> Result<(), WriteError> {
    fs::create_dir_all(path).map_err(|cause| WriteError::new(path, cause))
}

/// The first of NAME.backup-1.EXTENSION, NAME.backup-2.EXTENSION and so on that is free.
pub fn backup_path(path: &Path, extension: &str) -> PathBuf {
    (1_u32..)
        .map(|number| path.with_extension(format!("backup-{number}.{extension}")))
        .find(|backup| !backup.exists())
        .expect("some number is free")
}

/// Whether both paths lead to one regular file.
pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file() && fs::canonicalize(one).ok() == fs::canonicalize(other).ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.csv");
        fs::write(&path, "old").unwrap();
        let error = write_atomically(&path, |out| {
            out.write_all(&[b'x'; 3 * BUFFER_BYTES])?;
            Err(io::ErrorKind::StorageFull.into())
        });
        assert!(error.unwrap_err().to_string().contains("table.csv"));
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_draft_is_removed_once_its_writer_is_gone() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("table.csv");
        let [dead, alive, own] = [
            ".table.csv.a.netmend-draft",
            ".table.csv.b.netmend-draft",
            ".table.csv.backup",
        ]
        .map(|name| folder.path().join(name));
        let [_, writer, _] = [&dead, &alive, &own].map(|path| File::create(path).unwrap());
        writer.lock().unwrap();
        write_atomically(&path, |out| out.write_all(b"new")).unwrap();
        assert_eq!(
            [dead, alive, own].map(|path| path.exists()),
            [false, true, true]
        );
    }

    #[cfg(unix)]
    #[test]
    fn a_dangling_link_leads_to_a_file_like_any_other_and_an_old_file_keeps_its_mode() {
        use std::os::unix::fs::PermissionsExt;
        let folder = tempfile::tempdir().unwrap();
        let [target, link, plain] =
            ["target", "link", "plain"].map(|name| folder.path().join(name));
        let mode = |path: &Path| fs::metadata(path).unwrap().permissions().mode() & 0o777;
        fs::write(&plain, "").unwrap();
        std::os::unix::fs::symlink("target", &link).unwrap();
        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(mode(&target), mode(&plain));
        fs::set_permissions(&target, fs::Permissions::from_mode(0o600)).unwrap();
        write_atomically(&link, |out| out.write_all(b"newer")).unwrap();
        assert_eq!(mode(&target), 0o600);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let (target, link) = (folder.path().join("target"), folder.path().join("link"));
        fs::write(&target, "old").unwrap();
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_atomically(&link, |out| out.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read_to_string(&target).unwrap(), "new");
    }
}
