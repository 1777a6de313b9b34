//! Files of pairs to ask for.

use super::list::{List, read_list};
use crate::data::{Measurements, Pair};
use crate::input::error::{ReadError, Result};
use crate::input::options::ReadOptions;
use crate::input::source::Source;

/// Reads the pairs on every sheet. A file without any is refused.
pub fn read_pairs(
    source: &Source,
    options: &ReadOptions,
    data: &Measurements,
) -> Result<List<Pair>> {
    read_list(source, options, data, |sections, finder, _| {
        let mut pairs = Vec::new();
        for section in sections {
            section.check_alone()?;
            for row in section.entries(&[], finder) {
                pairs.push(section.pair_in(row, finder)?);
            }
        }
        match pairs.is_empty() {
            true => Err(ReadError::new(
                "the file has no pairs; write one in each row, under source and target",
            )),
            false => Ok(pairs),
        }
    })
}
