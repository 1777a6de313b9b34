//! The options of a call.

use std::collections::BTreeMap;
use std::ffi::OsString;

use netmend::Error;
use netmend::cli::embedding::Options;
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub struct Given {
    flags: Vec<OsString>,
    tables: BTreeMap<String, Vec<u8>>,
}

impl Given {
    pub fn options(self) -> Result<Options, Error> {
        Options::of(self.flags, &self.tables)
    }
}
