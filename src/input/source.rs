//! Gets the bytes of a file, of standard input or of an example, unpacked.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;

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
            return Err(too_large("it", MAX_FILE_BYTES).in_file(&name));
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

/// Tables that a caller holds in memory. Each takes the place of the file of its name.
#[derive(Clone, Debug, Default)]
pub struct Held(pub Vec<Arc<Source>>);

impl Held {
    pub fn find(&self, path: &Path) -> Option<&Arc<Source>> {
        (self.0.iter()).find(|source| path.as_os_str() == source.name.as_str())
    }

    pub fn open(&self, path: &Path) -> Result<Arc<Source>> {
        (self.find(path).cloned()).map_or_else(|| Source::open(path).map(Arc::new), Ok)
    }
}

/// By their names, as files are.
impl PartialEq for Held {
    fn eq(&self, other: &Self) -> bool {
        (self.0.iter().map(|source| &source.name)).eq(other.0.iter().map(|source| &source.name))
    }
}

fn unreadable(error: &io::Error) -> ReadError {
    ReadError::new(format!("cannot be read: {error}"))
}

fn unpack<'a>(reader: impl Read + 'a, limit: u64) -> Result<Vec<u8>> {
    let (mut reader, mut is_packed): (Box<dyn Read + 'a>, _) = (Box::new(reader), false);
    let fault = |error: io::Error, is_packed: bool| match error.raw_os_error() {
        None if is_packed && error.kind() != io::ErrorKind::OutOfMemory => ReadError::new(format!(
            "the gzip data is cut short or damaged ({error}); copy or download it again"
        )),
        _ => unreadable(&error),
    };
    // A browser may gzip a download that was gzipped already.
    for _ in 0..2 {
        let mut start = Vec::new();
        let read = reader.by_ref().take(2).read_to_end(&mut start);
        read.map_err(|error| fault(error, is_packed))?;
        let is_gzip = start == GZIP_MAGIC;
        reader = Box::new(Cursor::new(start).chain(reader));
        if is_gzip {
            (reader, is_packed) = (Box::new(MultiGzDecoder::new(reader)), true);
        }
    }
    let bytes = read_within(reader, limit).map_err(|error| fault(error, is_packed))?;
    bytes.ok_or_else(|| too_large(if is_packed { "once unpacked, it" } else { "it" }, limit))
}

fn too_large(subject: &str, limit: u64) -> ReadError {
    ReadError::new(format!(
        "{subject} is larger than the limit of {} GiB; keep only the rows and columns that you need",
        limit as f64 / f64::from(1 << 30)
    ))
}

/// Absent above the limit. It never holds more than that, where `read_to_end` would ask for twice as much.
fn read_within(reader: impl Read, limit: u64) -> io::Result<Option<Vec<u8>>> {
    const FIRST_STEP: usize = 1 << 16;
    let (mut bytes, mut reader) = (Vec::new(), reader.take(limit + 1));
    while reader.limit() > 0 {
        let step = reader.limit().min(bytes.len().max(FIRST_STEP) as u64);
        if let Err(error) = bytes.try_reserve_exact(step as usize) {
            // The limit is the better cause to name, if it is passed too.
            io::copy(&mut reader, &mut io::sink())?;
            return if reader.limit() == 0 {
                Ok(None)
            } else {
                Err(error.into())
            };
        }
        if (reader.by_ref().take(step).read_to_end(&mut bytes)? as u64) < step {
            return Ok(Some(bytes));
        }
    }
    Ok(None)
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
        assert!(
            error
                .to_string()
                .contains("unpacked, it is larger than the limit"),
            "{error}"
        );
        assert!(unpack(io::repeat(b'a'), 1000).is_err());
        let whole = unpack(io::repeat(b'a').take(200_000), 200_000).unwrap();
        assert_eq!((whole.len(), whole.capacity()), (200_000, 200_001));
    }
}
