//! Adds a file of tests to the marks, so that each test counts once.
//!
//! The tests of one origin are a series. A file either goes on with a series that the session has,
//! or begins a new one. Its keys, its place and its content tell which.

mod origins;
mod series;

use std::collections::BTreeSet;
use std::path::Path;

pub use origins::forget_paths;

use super::analysis::Analysis;
use super::error::{Result, SessionError};
use crate::data::{Mark, Marks, Pair, Place, Test, TestCounts};
use crate::input::{self, ReadOptions, TestRow};
use crate::text::{file_name, visible};
use origins::{free_name, place_of};
use series::Series;

/// What a file of tests changes.
#[derive(Debug, Default)]
pub struct Import {
    /// The results in the file.
    pub results: TestCounts,
    /// The pairs whose results change.
    pub changed: usize,
    /// The marks that change, as they will be.
    pub marks: Vec<(Pair, Mark)>,
    /// What the user should know of how the file was taken.
    pub remarks: Vec<String>,
}

impl Import {
    pub fn read(path: &Path, options: &ReadOptions, analysis: &Analysis) -> Result<Self> {
        let held = &options.held;
        let list = input::read_tests(&*held.open(path)?, options, &analysis.data)?;
        let name = path.to_string_lossy();
        let project = analysis.origin.as_ref().or(analysis.inputs.first());
        let place = place_of(path, project).filter(|_| held.find(path).is_none());
        let mut import = Self::of(&list.rows, file_name(&name), place, &analysis.marks)
            .map_err(|fault| SessionError::Refused(format!("{}: {fault}", visible(&name))))?;
        import.remarks.splice(..0, list.remarks);
        Ok(import)
    }

    fn of(
        rows: &[TestRow],
        file: &str,
        place: Option<Place>,
        before: &Marks,
    ) -> std::result::Result<Self, String> {
        let (mut marks, mut remarks) = (before.clone(), Vec::new());
        let mut known = Series::in_marks(before);
        let mut names: BTreeSet<_> = known.iter().map(|series| series.name.clone()).collect();
        for mut new in Series::in_file(rows, file, place) {
            let earlier = new.earlier_among(&known)?.map(|at| known.remove(at));
            if let Some(earlier) = earlier.as_ref().filter(|_| !new.is_named_by_file) {
                known.retain(|other| !new.give_back(other, earlier));
            }
            match earlier {
                Some(earlier) => {
                    remarks.extend(new.remark_on_overlap(&earlier));
                    remarks.extend(new.continue_from(earlier));
                }
                None if new.name == Test::TYPED => {}
                None => {
                    new.name = free_name(&new.name, &mut names);
                    remarks.extend(new.remark_on_repeats(before));
                }
            }
            new.write(&mut marks);
        }
        for row in rows.iter().filter(|row| !row.results.is_empty()) {
            marks
                .entry(row.pair)
                .and_modify(|mark| mark.promise = mark.promise.or(row.promise));
        }
        marks.retain(|pair, mark| before.get(pair) != Some(mark));
        let is_changed = |(pair, mark): &(&Pair, &Mark)| {
            before.get(pair).and_then(Mark::test_counts) != mark.test_counts()
        };
        Ok(Self {
            results: rows
                .iter()
                .flat_map(|row| row.results.iter().copied())
                .collect(),
            changed: marks.iter().filter(is_changed).count(),
            marks: marks.into_iter().collect(),
            remarks,
        })
    }
}
