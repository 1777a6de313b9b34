//! Large values as text: postcard, then deflate, then base64, with a checksum.

use std::io::{Read, Write};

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

#[derive(Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Packed {
    /// The size once unpacked.
    bytes: u64,
    checksum: String,
    base64: String,
}

impl Packed {
    pub fn new(value: &impl Serialize) -> Self {
        let plain = serialise(value);
        let mut encoder = DeflateEncoder::new(Vec::new(), Compression::new(3));
        let deflated = (encoder.write_all(&plain))
            .and_then(|()| encoder.finish())
            .expect("writing to memory cannot fail");
        let mut base64 = String::new();
        for line in deflated.chunks(LINE_BYTES) {
            STANDARD.encode_string(line, &mut base64);
            base64.push('\n');
        }
        Self {
            bytes: plain.len() as u64,
            checksum: checksum(&plain),
            base64,
        }
    }

    /// The error says what is wrong with this part.
    pub fn unpack<T: DeserializeOwned>(&self) -> Result<T, String> {
        if self.bytes > MAX_UNPACKED_BYTES {
            return Err(format!(
                "it claims {} bytes, and the limit is {MAX_UNPACKED_BYTES}",
                self.bytes
            ));
        }
        let text: String = self.base64.split_ascii_whitespace().collect();
        let deflated = STANDARD.decode(text).map_err(|error| error.to_string())?;
        let mut plain = Vec::new();
        DeflateDecoder::new(&deflated[..])
            .take(self.bytes + 1)
            .read_to_end(&mut plain)
            .map_err(|error| error.to_string())?;
        if plain.len() as u64 != self.bytes || checksum(&plain) != self.checksum {
            return Err("its checksum does not match".to_owned());
        }
        postcard::from_bytes(&plain).map_err(|error| error.to_string())
    }
}

/// The checksum that the value has when packed.
pub fn fingerprint(value: &impl Serialize) -> String {
    checksum(&serialise(value))
}

fn serialise(value: &impl Serialize) -> Vec<u8> {
    postcard::to_stdvec(value).expect("saved types have a known length")
}

/// 64-bit FNV-1a. Saved files depend on it, so it cannot be a hasher that may change.
fn checksum(bytes: &[u8]) -> String {
    let hash = bytes.iter().fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("{hash:016x}")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checksum_is_fnv_1a() {
        assert_eq!(checksum(b"a"), "af63dc4c8601ec8c");
        assert_eq!(checksum(b"foobar"), "85944171f73967e8");
    }

    #[test]
    fn a_part_cannot_unpack_to_more_than_it_claims() {
        let mut packed = Packed::new(&vec![0_u8; 100_000]);
        packed.bytes = 10;
        assert!(packed.unpack::<Vec<u8>>().unwrap_err().contains("checksum"));
        packed.bytes = 1_000_000_000_000;
        assert!(packed.unpack::<Vec<u8>>().unwrap_err().contains("limit"));
    }
}
