//! The packed parts of formats 2 to 4: `data`, and `chains-1` onwards.
//!
//! They are CBOR, in which every field has a name. Never rename a field or change its type. A new
//! field needs a default, and new kinds of content get parts of their own.

mod chain;
mod data;
mod epoch;
mod observers;
mod pairs;
mod series;
mod set;
mod side;

use std::io::{self, Write};

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::pack;
use super::parts::Parts;
use crate::data::Measurements;
use crate::engine::Checkpoint;
use data::Data;
use set::Set;

pub fn write_data(out: &mut impl Write, data: &Measurements) -> io::Result<()> {
    write_part(out, "data", &Data::of(data))
}

pub fn write_chains(out: &mut impl Write, checkpoint: &Checkpoint) -> io::Result<()> {
    for (number, set) in (1..).zip(&checkpoint.sets) {
        write_part(out, &set_part(number), &Set::of(checkpoint, set))?;
    }
    Ok(())
}

pub fn read_data(parts: &Parts) -> Result<Measurements, String> {
    parts.read("data", |bytes| decode::<Data>(bytes)?.into_measurements())
}

/// The sets of chains that are whole, and the fault of the first that is not.
pub fn read_chains(
    parts: &Parts,
    count: usize,
    data: &Measurements,
) -> (Option<Checkpoint>, Option<String>) {
    let (mut whole, mut first_fault) = (None::<Checkpoint>, None);
    for number in 1..=count {
        let read = parts.read(&set_part(number), |bytes| {
            let alone = decode::<Set>(bytes)?.into_checkpoint()?;
            alone.check(data).map(|()| alone)
        });
        match (read, &mut whole) {
            (Ok(next), Some(earlier)) => earlier.sets.extend(next.sets),
            (Ok(first), None) => whole = Some(first),
            (Err(fault), _) => drop(first_fault.get_or_insert(fault)),
        }
    }
    (whole, first_fault)
}

fn set_part(number: usize) -> String {
    format!("chains-{number}")
}

fn write_part(out: &mut impl Write, name: &str, value: &impl Serialize) -> io::Result<()> {
    pack::write(out, name, |out| {
        ciborium::into_writer(value, out).map_err(|error| match error {
            ciborium::ser::Error::Io(cause) => cause,
            other => io::Error::other(other),
        })
    })
}

fn decode<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    ciborium::from_reader(bytes).map_err(|error| error.to_string())
}
