//! Gets the bytes of a file, of standard input or of an example, unpacked.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::error::{ReadError, Result};
use super::examples::{self, Example};
use crate::data::limits::MAX_FILE_BYTES;

const GZIP_MAGIC: [u8; 2] = [0x1f, 0x8b];

/// Input in memory. Standard input can be read only once, so look at it through this.
#[derive(Clone, Debug)]
pub struct Source {
    /// The path, `standard input` or `example:NAME`.
    pub name: String,
    pub bytes: Cow<'static, [u8]>,
    pub(super) example: Option<&'static Example>,
}

impl Source {
    /// Opens a path, `-` or `example:NAME`.
    pub fn open(path: &Path) -> Result<Self> {
        let name = path.to_string_lossy();
        if let Some(example) = name.strip_prefix("example:") {
            let example = examples::find(example)?;
            return Ok(Self {
                name: name.into_owned(),
                bytes: Cow::Borrowed(example.pairs.as_bytes()),
                example: Some(example),
            });
        }
        if name == "-" {
            return Self::from_reader("standard input", io::stdin().lock());
        }
        if path.is_dir() {
            let remedy = "this is a folder; name a file in it, such as a run's session.toml";
            return Err(ReadError::new(remedy).in_file(&name));
        }
        let file = File::open(path).map_err(|error| unreadable(&error).in_file(&name))?;
        if file
            .metadata()
            .is_ok_and(|found| found.len() > MAX_FILE_BYTES)
        {
            return Err(unreadable(&too_large(MAX_FILE_BYTES)).in_file(&name));
        }
        Self::from_reader(&name, file)
    }

    pub fn from_reader(name: &str, reader: impl Read) -> Result<Self> {
        let bytes = unpack(reader, MAX_FILE_BYTES).map_err(|error| error.in_file(name))?;
        Ok(Self {
            name: name.into(),
            bytes: Cow::Owned(bytes),
            example: None,
        })
    }
}

fn unreadable(error: &io::Error) -> ReadError {
    ReadError::new(format!("cannot be read: {error}"))
}

fn unpack(reader: impl Read, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = read_within(reader, limit).map_err(|error| unreadable(&error))?;
    // A browser may gzip a download that was gzipped already.
    for _ in 0..2 {
        if bytes.starts_with(&GZIP_MAGIC) {
            bytes = read_within(MultiGzDecoder::new(&bytes[..]), limit).map_err(|error| {
                ReadError::new(match error.kind() {
                    io::ErrorKind::FileTooLarge => format!("once unpacked, {error}"),
                    _ => format!(
                        "the gzip data is cut short or damaged ({error}); copy or download it again"
                    ),
                })
            })?;
        }
    }
    Ok(bytes)
}

fn too_large(limit: u64) -> io::Error {
    let message = format!(
        "it is larger than the limit of {limit} bytes; keep only the rows and columns that you need"
    );
    io::Error::new(io::ErrorKind::FileTooLarge, message)
}

fn read_within(reader: impl Read, limit: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.take(limit + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > limit {
        return Err(too_large(limit));
    }
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use flate2::{Compression, write::GzEncoder};

    use super::*;

    fn gzip(bytes: &[u8]) -> Vec<u8> {
        let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    }

    #[test]
    fn every_gzip_member_is_unpacked() {
        let packed = [gzip(b"a,b\n"), gzip(b"b,c\n")].concat();
        assert_eq!(unpack(&packed[..], 1000).unwrap(), b"a,b\nb,c\n");
        assert_eq!(unpack(&gzip(&packed)[..], 1000).unwrap(), b"a,b\nb,c\n");
    }

    #[test]
    fn a_cut_archive_is_refused() {
        let packed = gzip(b"a,b\nb,c\n");
        let error = unpack(&packed[..packed.len() - 5], 1000).unwrap_err();
        assert!(error.to_string().contains("cut short"), "{error}");
    }

    #[test]
    fn unpacking_stops_at_the_limit() {
        let error = unpack(&gzip(&[b'a'; 5000])[..], 1000).unwrap_err();
        assert!(error.to_string().contains("limit of 1000 bytes"), "{error}");
        assert!(unpack(io::repeat(b'a'), 1000).is_err());
    }
}
