//! What reading any list begins and ends with.

use super::pair_finder::PairFinder;
use super::section::Section;
use super::sheets;
use crate::data::Measurements;
use crate::input::error::Result;
use crate::input::options::ReadOptions;
use crate::input::source::Source;

/// The rows of a file, and what the user should know of how it was read.
pub struct List<T> {
    pub rows: Vec<T>,
    pub remarks: Vec<String>,
}

pub fn read_list<T>(
    source: &Source,
    options: &ReadOptions,
    data: &Measurements,
    read: impl FnOnce(&[Section], &PairFinder, &mut Vec<String>) -> Result<Vec<T>>,
) -> Result<List<T>> {
    let (finder, mut remarks) = (PairFinder::new(data), Vec::new());
    let rows = sheets::read(source, &options.for_other_file(), &finder)
        .map(|sheets| Section::all_in(sheets, &finder, &mut remarks))
        .and_then(|sections| read(&sections, &finder, &mut remarks))
        .map_err(|error| error.in_file(&source.name))?;
    remarks.extend(finder.remark());
    Ok(List { rows, remarks })
}
