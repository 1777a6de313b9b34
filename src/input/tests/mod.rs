//! Properties of every reader, on seeded random networks. Cases are in tests/input.

mod mutation;
mod properties;
mod writers;

use super::{Input, ReadError, ReadOptions, Source, read_source};

fn read_bytes(bytes: &[u8], options: &ReadOptions) -> Result<Input, ReadError> {
    read_source(&Source::from_reader("test", bytes)?, options)
}
