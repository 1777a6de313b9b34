//! Adds a file of tests to the marks, so that no test counts twice.

use std::collections::BTreeMap;
use std::path::Path;

use super::analysis::Analysis;
use super::error::Result;
use crate::data::{Mark, Marks, Pair, Test};
use crate::input;

/// What a file of tests changes.
#[derive(Debug, Default)]
pub struct Import {
    /// The results in the file.
    pub results: usize,
    /// The marks that change, as they will be.
    pub marks: Vec<(Pair, Mark)>,
}

/// For each origin, its results in order.
type Batches<'a> = BTreeMap<&'a str, Vec<(Pair, bool)>>;

fn batches<'a>(tests: impl Iterator<Item = (Pair, &'a Test)>) -> Batches<'a> {
    let mut all = Batches::new();
    for (pair, test) in tests {
        all.entry(&test.origin)
            .or_default()
            .push((pair, test.is_positive));
    }
    all.values_mut().for_each(|batch| batch.sort_unstable());
    all
}

impl Import {
    pub fn read(path: &Path, analysis: &Analysis) -> Result<Self> {
        let rows = input::read_tests(path, &analysis.data)?;
        let promises: BTreeMap<_, _> = rows
            .iter()
            .filter_map(|row| Some((row.pair, row.promise?)))
            .collect();
        let tests: Vec<_> = rows.into_iter().map(|row| (row.pair, row.test)).collect();
        let mut import = Self::of(&tests, &analysis.marks);
        for (pair, mark) in &mut import.marks {
            mark.promise = mark.promise.or(promises.get(pair).copied());
        }
        Ok(import)
    }

    /// A file that was read before replaces its earlier results on each pair that it names. A copy
    /// of such a file adds nothing.
    fn of(rows: &[(Pair, Test)], marks: &Marks) -> Self {
        let known = batches(
            marks
                .iter()
                .flat_map(|(&pair, mark)| mark.tests.iter().map(move |test| (pair, test))),
        );
        let mut changed = Marks::new();
        for (origin, batch) in batches(rows.iter().map(|(pair, test)| (*pair, test))) {
            let is_copy = known
                .iter()
                .any(|(&earlier, same)| earlier != Test::TYPED && *same == batch);
            if is_copy && !known.contains_key(origin) {
                continue;
            }
            for on_pair in batch.chunk_by(|a, b| a.0 == b.0) {
                let pair = on_pair[0].0;
                let mark = changed
                    .entry(pair)
                    .or_insert_with(|| marks.get(&pair).cloned().unwrap_or_default());
                replace(
                    &mut mark.tests,
                    origin,
                    on_pair.iter().map(|result| result.1),
                );
            }
        }
        let differs = |(pair, mark): &(Pair, Mark)| marks.get(pair) != Some(mark);
        Self {
            results: rows.len(),
            marks: changed.into_iter().filter(differs).collect(),
        }
    }
}

/// Tests that stay keep their places. Typed ones all stay, since an export may be older than they are.
fn replace(tests: &mut Vec<Test>, origin: &str, results: impl Iterator<Item = bool>) {
    let mut new: Vec<_> = results
        .map(|is_positive| Test {
            is_positive,
            origin: origin.into(),
        })
        .collect();
    tests.retain(|old| {
        let again = new
            .iter()
            .position(|test| test == old)
            .map(|at| new.remove(at));
        again.is_some() || old.origin != origin || origin == Test::TYPED
    });
    tests.append(&mut new);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each result is a target node and a sign.
    fn import(marks: &mut Marks, origin: &str, results: &str) -> String {
        let row = |text: &str| {
            let test = Test {
                is_positive: text.ends_with('+'),
                origin: origin.into(),
            };
            (Pair::new(0, text[..1].parse().unwrap(), false), test)
        };
        marks.extend(Import::of(&results.split(' ').map(row).collect::<Vec<_>>(), marks).marks);
        let counts = marks
            .values()
            .map(|mark| mark.test_counts().unwrap().to_string());
        counts.collect::<Vec<_>>().join("; ")
    }

    #[test]
    fn a_file_counts_once_however_it_comes_again() {
        let marks = &mut Marks::new();
        assert_eq!(import(marks, "may", "1+ 1+ 2-"), "2 positive; 1 negative");
        assert_eq!(import(marks, "may", "1+ 1+ 2-"), "2 positive; 1 negative");
        assert_eq!(import(marks, "copy", "2- 1+ 1+"), "2 positive; 1 negative");
        assert_eq!(
            import(marks, "may", "2+ 3-"),
            "2 positive; 1 positive; 1 negative"
        );
        assert_eq!(
            import(marks, "june", "3-"),
            "2 positive; 1 positive; 2 negative"
        );
    }

    #[test]
    fn an_old_export_takes_no_typed_test_away() {
        let marks = &mut Marks::new();
        import(marks, Test::TYPED, "1+ 1-");
        assert_eq!(import(marks, Test::TYPED, "1+"), "1 positive, 1 negative");
    }
}
