//! Large values as text: postcard, then deflate, then base64, with a checksum.
//!
//! A part is written as a stream, so a save needs no memory beyond the value itself.

use std::io::{self, BufWriter, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::data::limits::MAX_FILE_BYTES;

/// Bytes that make one line of 100 characters.
const LINE_BYTES: usize = 75;
const MAX_UNPACKED_BYTES: u64 = 2 * MAX_FILE_BYTES;

/// A part as [`write`] lays it out.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Packed {
    base64: String,
    /// The size once unpacked.
    bytes: u64,
    checksum: String,
}

impl Packed {
    /// The error says what is wrong with this part.
    pub fn unpack<T: DeserializeOwned>(self) -> Result<T, String> {
        if self.bytes > MAX_UNPACKED_BYTES {
            return Err(format!(
                "it claims {} bytes, and the limit is {MAX_UNPACKED_BYTES}",
                self.bytes
            ));
        }
        let mut tally = Tally::new(Vec::new());
        let deflated = decode_lines(self.base64)?;
        let mut plain = DeflateDecoder::new(io::Cursor::new(deflated)).take(self.bytes + 1);
        io::copy(&mut plain, &mut tally).map_err(|error| error.to_string())?;
        drop(plain);
        if tally.bytes != self.bytes || tally.checksum() != self.checksum {
            return Err("its checksum does not match".to_owned());
        }
        postcard::from_bytes(&tally.out).map_err(|error| error.to_string())
    }
}

fn decode_lines(text: String) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(text.len() / 4 * 3);
    for line in text.split_ascii_whitespace() {
        (STANDARD.decode_vec(line, &mut bytes)).map_err(|error| error.to_string())?;
    }
    Ok(bytes)
}

/// Writes the three settings of a TOML table.
pub fn write(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    writeln!(out, "base64 = '''")?;
    let lines = Lines {
        out,
        pending: Vec::new(),
    };
    let tally = Tally::of(value, DeflateEncoder::new(lines, Compression::fast()))?;
    let (bytes, checksum) = (tally.bytes, tally.checksum());
    let mut lines = tally.out.finish()?;
    lines.emit(lines.pending.len())?;
    writeln!(lines.out, "'''\nbytes = {bytes}\nchecksum = \"{checksum}\"")
}

/// The checksum that the value has when packed.
pub fn fingerprint(value: &impl Serialize) -> String {
    let tally = Tally::of(value, io::sink()).expect("a sink takes everything");
    tally.checksum()
}

/// Counts and hashes what passes through.
struct Tally<W> {
    out: W,
    bytes: u64,
    /// 64-bit FNV-1a. Saved files depend on it, so it cannot be a hasher that may change.
    hash: u64,
    /// Why a write failed, which postcard does not pass on.
    failure: Option<io::Error>,
}

impl<W: Write> Tally<W> {
    fn new(out: W) -> Self {
        Self {
            out,
            bytes: 0,
            hash: 0xcbf2_9ce4_8422_2325,
            failure: None,
        }
    }

    fn of(value: &impl Serialize, out: W) -> io::Result<Self> {
        let mut buffer = BufWriter::with_capacity(1 << 16, Self::new(out));
        // postcard flushes when it is done.
        let outcome = postcard::to_io(value, &mut buffer).map(drop);
        let (mut tally, _) = buffer.into_parts();
        match outcome {
            Ok(()) => Ok(tally),
            Err(error) => Err(tally
                .failure
                .take()
                .unwrap_or_else(|| io::Error::other(error))),
        }
    }

    fn checksum(&self) -> String {
        format!("{:016x}", self.hash)
    }
}

impl<W: Write> Write for Tally<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Err(cause) = self.out.write_all(bytes) {
            return Err(self.failure.insert(cause).kind().into());
        }
        self.bytes += bytes.len() as u64;
        for &byte in bytes {
            self.hash = (self.hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
        }
        Ok(bytes.len())
    }

    /// Whoever owns `out` finishes it.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Turns bytes into whole lines of base64, and holds back the rest.
struct Lines<W> {
    out: W,
    pending: Vec<u8>,
}

impl<W: Write> Lines<W> {
    fn emit(&mut self, count: usize) -> io::Result<()> {
        for line in self.pending.drain(..count).as_slice().chunks(LINE_BYTES) {
            writeln!(self.out, "{}", STANDARD.encode(line))?;
        }
        Ok(())
    }
}

impl<W: Write> Write for Lines<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.pending.extend(bytes);
        self.emit(self.pending.len() / LINE_BYTES * LINE_BYTES)?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Large, and hard to compress.
    fn noise() -> Vec<u64> {
        (0..50_000_u64)
            .map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15))
            .collect()
    }

    fn packed() -> Packed {
        let mut text = Vec::new();
        write(&mut text, &noise()).unwrap();
        toml::from_slice(&text).unwrap()
    }

    #[test]
    fn the_checksum_is_fnv_1a() {
        assert_eq!(fingerprint(b"a"), "af63dc4c8601ec8c");
        assert_eq!(fingerprint(b"foobar"), "85944171f73967e8");
    }

    #[test]
    fn a_part_unpacks_to_what_it_claims_and_no_more() {
        assert!(packed().unpack() == Ok(noise()));
        for (bytes, fault) in [(10, "checksum"), (1_000_000_000_000, "limit")] {
            let error = Packed { bytes, ..packed() }
                .unpack::<Vec<u64>>()
                .unwrap_err();
            assert!(error.contains(fault), "{error}");
        }
    }

    #[test]
    fn a_full_disk_is_named_as_the_cause() {
        let error = write(&mut &mut [0_u8; 100_000][..], &noise()).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
