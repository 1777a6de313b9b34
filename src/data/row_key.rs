//! The key of a batch's row, which still names its pair after a spreadsheet has changed the names.
//!
//! It is made from the names alone, so it holds in any session on the same nodes. Batches are out
//! in labs for months, so its recipe must stay as it is.

use std::fmt::{self, Write};

use super::measurements::Measurements;
use super::pair::Pair;
use super::verdict::Promise;

/// Consonants spell no number, date, formula or word.
const LETTERS: &[u8; 20] = b"bcdfghjklmnpqrstvwxz";
const BATCH_LETTERS: u32 = 5;
const NAME_LETTERS: u32 = 7;

/// CRC-32.
pub fn checksum(bytes: &[u8]) -> u32 {
    let mut sum = flate2::Crc::new();
    sum.update(bytes);
    sum.sum()
}

fn shortened(bytes: &[u8], letters: u32) -> u32 {
    checksum(bytes) % (LETTERS.len() as u32).pow(letters)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowKey {
    /// The same in every row of a batch.
    pub batch: u32,
    /// [`Self::code_of`] the source's name, and the target's.
    pub ends: [u32; 2],
}

impl RowKey {
    pub fn code_of(name: &str) -> u32 {
        shortened(name.as_bytes(), NAME_LETTERS)
    }

    /// A key for each row. A batch with other pairs or chances gets other keys, also on the pairs it shares.
    pub fn of_batch(data: &Measurements, rows: &[(Pair, Promise)]) -> Vec<Self> {
        let ends = |pair: Pair| {
            [pair.source, pair.target].map(|node| Self::code_of(&data.names[node as usize]))
        };
        let mut content = Vec::new();
        for &(pair, promise) in rows {
            content.extend(ends(pair).into_iter().flat_map(u32::to_le_bytes));
            content.extend((promise.hit_chance as f32).to_le_bytes());
        }
        let batch = shortened(&content, BATCH_LETTERS);
        let key = |row: &(Pair, Promise)| Self {
            batch,
            ends: ends(row.0),
        };
        rows.iter().map(key).collect()
    }

    /// In either case.
    pub fn parse(cell: &str) -> Option<Self> {
        let mut parts = cell.split('-');
        let mut number = |letters: u32| {
            let part = parts.next().filter(|part| part.len() == letters as usize)?;
            part.bytes().try_rfold(0, |number, letter| {
                let digit = LETTERS.binary_search(&letter.to_ascii_lowercase()).ok()?;
                Some(number * LETTERS.len() as u32 + digit as u32)
            })
        };
        let key = Self {
            batch: number(BATCH_LETTERS)?,
            ends: [number(NAME_LETTERS)?, number(NAME_LETTERS)?],
        };
        parts.next().is_none().then_some(key)
    }
}

impl fmt::Display for RowKey {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spell = |out: &mut fmt::Formatter<'_>, number: u32, letters: u32| {
            let base = LETTERS.len() as u32;
            (0..letters).try_for_each(|place| {
                out.write_char(LETTERS[(number / base.pow(place) % base) as usize].into())
            })
        };
        spell(out, self.batch, BATCH_LETTERS)?;
        self.ends.iter().try_for_each(|&end| {
            out.write_char('-')?;
            spell(out, end, NAME_LETTERS)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_keeps_its_recipe_and_reads_back_in_either_case() {
        // The check value of CRC-32.
        assert_eq!(RowKey::code_of("123456789"), 0xcbf4_3926 % 1_280_000_000);
        let key = RowKey {
            batch: 21,
            ends: [0, 1_279_999_999],
        };
        assert_eq!(key.to_string(), "ccbbb-bbbbbbb-zzzzzzz");
        assert_eq!(RowKey::parse("CCBBB-bbbbbbb-ZZZZZZZ"), Some(key));
        for other in [
            "ccbbb-bbbbbbb",
            "ccbbb-bbbbbbb-zzzzzza",
            "ccbbb-bbbbbbb-zzzzzzz-",
        ] {
            assert_eq!(RowKey::parse(other), None);
        }
    }
}
