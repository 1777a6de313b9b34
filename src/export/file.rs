//! Files that appear whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use atomic_write_file::AtomicWriteFile;

use crate::text::visible;

const BUFFER_BYTES: usize = 1 << 16;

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
    let buffered = |file: &mut dyn Write| {
        let mut out: Out = BufWriter::with_capacity(BUFFER_BYTES, file);
        write(&mut out).and_then(|()| out.flush())
    };
    let written = if fs::metadata(path).is_ok_and(|found| !found.is_file()) {
        File::create(path).and_then(|mut file| buffered(&mut file))
    } else {
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        AtomicWriteFile::open(target)
            .and_then(|mut file| buffered(&mut file).and_then(|()| file.commit()))
    };
    written.map_err(|cause| WriteError::new(path, cause))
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
