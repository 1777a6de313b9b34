//! Bytes as a TOML table: deflated, in base64, with a checksum.
//!
//! A part is written as a stream, so a save needs no memory beyond the value itself.

use std::io::{self, BufWriter, Read, Write};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;
use serde::Deserialize;

use crate::data::limits::MAX_FILE_BYTES;
use crate::session::fingerprint::Checksum;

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
    pub fn unpack(self) -> Result<Vec<u8>, String> {
        if self.bytes > MAX_UNPACKED_BYTES {
            return Err(format!(
                "it claims {} bytes, and the limit is {MAX_UNPACKED_BYTES}",
                self.bytes
            ));
        }
        let (deflated, mut plain) = (decode_lines(self.base64)?, Vec::new());
        let mut decoder = DeflateDecoder::new(&deflated[..]).take(self.bytes + 1);
        (decoder.read_to_end(&mut plain)).map_err(|error| error.to_string())?;
        if plain.len() as u64 != self.bytes || Checksum::of(&plain) != self.checksum {
            return Err("its checksum does not match".to_owned());
        }
        Ok(plain)
    }
}

fn decode_lines(text: String) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::with_capacity(text.len() / 4 * 3);
    for line in text.split_ascii_whitespace() {
        (STANDARD.decode_vec(line, &mut bytes)).map_err(|error| error.to_string())?;
    }
    Ok(bytes)
}

/// Writes `[packed.NAME]` with whatever `content` writes.
pub fn write(
    out: &mut impl Write,
    name: &str,
    content: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<()> {
    writeln!(out, "\n[packed.{name}]\nbase64 = '''")?;
    let lines = Lines {
        out,
        pending: Vec::new(),
    };
    let summed = Summed {
        out: DeflateEncoder::new(lines, Compression::fast()),
        bytes: 0,
        checksum: Checksum::new(),
    };
    let mut buffer = BufWriter::with_capacity(1 << 16, summed);
    content(&mut buffer)?;
    let summed = buffer
        .into_inner()
        .map_err(io::IntoInnerError::into_error)?;
    let mut lines = summed.out.finish()?;
    lines.emit(lines.pending.len())?;
    let (bytes, checksum) = (summed.bytes, summed.checksum.hex());
    writeln!(lines.out, "'''\nbytes = {bytes}\nchecksum = \"{checksum}\"")
}

/// Counts and hashes what passes through.
struct Summed<W> {
    out: W,
    bytes: u64,
    checksum: Checksum,
}

impl<W: Write> Write for Summed<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write_all(bytes)?;
        self.bytes += bytes.len() as u64;
        self.checksum.add(bytes);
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
    fn noise() -> Vec<u8> {
        (0..50_000_u64)
            .flat_map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15).to_le_bytes())
            .collect()
    }

    fn write_noise(out: &mut impl Write) -> io::Result<()> {
        write(out, "noise", |out| out.write_all(&noise()))
    }

    fn packed() -> Packed {
        let mut text = Vec::new();
        write_noise(&mut text).unwrap();
        toml::from_slice(text.strip_prefix(b"\n[packed.noise]").unwrap()).unwrap()
    }

    #[test]
    fn a_part_unpacks_to_what_it_claims_and_no_more() {
        assert!(packed().unpack() == Ok(noise()));
        for (bytes, fault) in [(10, "checksum"), (1_000_000_000_000, "limit")] {
            let error = Packed { bytes, ..packed() }.unpack().unwrap_err();
            assert!(error.contains(fault), "{error}");
        }
    }

    #[test]
    fn a_full_disk_is_named_as_the_cause() {
        let error = write_noise(&mut &mut [0_u8; 100_000][..]).unwrap_err();
        assert_eq!(error.kind(), io::ErrorKind::WriteZero);
    }
}
