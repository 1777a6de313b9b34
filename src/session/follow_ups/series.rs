//! The tests of one origin, and whether a file goes on with them.

use std::collections::BTreeMap;

use super::origins::place_in_origin;
use crate::data::{Choice, Marks, Pair, Place, Test, TestCounts, Traces};
use crate::input::TestRow;
use crate::text::{counted, file_name, quoted};

/// A series remembers so many of the files that it was read from.
const MOST_PLACES: usize = 8;
/// Up to one pair in so many may be a correction. More differences are a second round of tests.
const PAIRS_PER_CORRECTION: usize = 4;

/// The tests of one origin.
#[derive(Debug, Default)]
pub struct Series {
    pub name: String,
    traces: Traces,
    /// Whether the file gave the name, in its column `origin`.
    pub is_named_by_file: bool,
    /// A file's series also holds the pairs that have no result yet.
    pairs: BTreeMap<Pair, TestCounts>,
    /// The first result that a file gives for each pair.
    first: BTreeMap<Pair, bool>,
    /// Where a file says how a pair was chosen.
    choices: BTreeMap<Pair, Choice>,
}

impl Series {
    /// The largest first.
    pub fn in_marks(marks: &Marks) -> Vec<Self> {
        let mut all = BTreeMap::<&str, Self>::new();
        for (&pair, mark) in marks {
            for test in &mark.tests {
                let series = all.entry(&test.origin).or_insert_with(|| Self {
                    name: test.origin.clone(),
                    traces: test.traces.clone(),
                    ..Self::default()
                });
                series
                    .pairs
                    .entry(pair)
                    .or_default()
                    .extend([test.is_positive]);
            }
        }
        let mut all: Vec<_> = all.into_values().collect();
        all.sort_by_key(|series| std::cmp::Reverse(series.pairs.len()));
        all
    }

    pub fn in_file(rows: &[TestRow], file: &str, place: Option<Place>) -> Vec<Self> {
        let mut all = BTreeMap::<_, Self>::new();
        for row in rows {
            let origin = row.origin.as_deref();
            let series = all.entry((origin, row.batch)).or_insert_with(|| Self {
                name: match origin {
                    None if file == Test::TYPED => format!("{file} (file)"),
                    _ => file_name(origin.unwrap_or(file)).into(),
                },
                traces: Traces {
                    batch: row.batch,
                    places: origin.map_or(place, place_in_origin).into_iter().collect(),
                },
                is_named_by_file: origin.is_some_and(|origin| file_name(origin) == origin),
                ..Self::default()
            });
            series
                .choices
                .extend(row.choice.map(|choice| (row.pair, choice)));
            if let Some(&first) = row.results.first() {
                series.first.entry(row.pair).or_insert(first);
            }
            series
                .pairs
                .entry(row.pair)
                .or_default()
                .extend(row.results.iter().copied());
        }
        all.into_values()
            .filter(|series| series.tested().next().is_some())
            .collect()
    }

    fn on(&self, pair: Pair) -> TestCounts {
        self.pairs.get(&pair).copied().unwrap_or_default()
    }

    fn tested(&self) -> impl Iterator<Item = (Pair, TestCounts)> {
        (self.pairs.iter().map(|(&pair, &counts)| (pair, counts)))
            .filter(|(_, counts)| !counts.is_empty())
    }

    fn holds(&self, other: &Self) -> bool {
        other
            .tested()
            .all(|(pair, counts)| self.on(pair).holds(counts))
    }

    /// The pairs on which each has a result that the other lacks.
    fn differences(&self, other: &Self) -> usize {
        let differs = |&(pair, own): &(Pair, TestCounts)| {
            !own.holds(other.on(pair)) && !other.on(pair).holds(own)
        };
        self.tested().filter(differs).count()
    }

    fn is_other_batch(&self, other: &Self) -> bool {
        (self.traces.batch.zip(other.traces.batch)).is_some_and(|(own, other)| own != other)
    }

    /// Also if `earlier` had to take a number.
    fn has_name_of(&self, earlier: &Self) -> bool {
        let number = earlier.name.strip_prefix(&self.name);
        number.is_some_and(|number| {
            number.is_empty() || (number.starts_with(" (") && number.ends_with(')'))
        })
    }

    fn is_at(&self, places: &[Place]) -> bool {
        (self.traces.places.iter()).any(|own| places.iter().any(|other| own.is_same(*other)))
    }

    /// Whether it is the file of `earlier`, read again. A file that has been reused for the next
    /// round has mostly other pairs.
    fn is_file_of(&self, earlier: &Self) -> bool {
        let has_no_place = self.traces.places.is_empty() || earlier.traces.places.is_empty();
        let shared = self
            .pairs
            .keys()
            .filter(|pair| earlier.pairs.contains_key(pair))
            .count();
        (self.is_at(&earlier.traces.places) || (has_no_place && self.has_name_of(earlier)))
            && 2 * shared >= self.pairs.len().min(earlier.pairs.len())
    }

    /// Whether it is `earlier` as it was, filled in further, or as it was before that.
    fn is_copy_of(&self, earlier: &Self) -> bool {
        let lists_all = earlier
            .pairs
            .keys()
            .all(|pair| self.pairs.contains_key(pair));
        self.holds(earlier) || (lists_all && earlier.holds(self))
    }

    /// The position of the series that this one goes on with, if there is one.
    pub fn earlier_among(&self, known: &[Self]) -> std::result::Result<Option<usize>, String> {
        if self.name == Test::TYPED {
            return Ok(known.iter().position(|earlier| earlier.name == Test::TYPED));
        }
        let find = |test: &dyn Fn(&Self) -> bool| {
            (known.iter()).position(|earlier| {
                earlier.name != Test::TYPED && !self.is_other_batch(earlier) && test(earlier)
            })
        };
        // Parts of one batch that were filled in apart are each a series of their own.
        let is_same_batch = |earlier: &Self| {
            self.traces.batch.is_some()
                && self.traces.batch == earlier.traces.batch
                && self.tested().any(|(pair, _)| !earlier.on(pair).is_empty())
        };
        let found = find(&|earlier| {
            self.is_named_by_file && self.name == earlier.name && self.is_copy_of(earlier)
        })
        .or_else(|| find(&|earlier| self.is_file_of(earlier) && self.is_copy_of(earlier)))
        .or_else(|| find(&|earlier| self.is_file_of(earlier)))
        .or_else(|| find(&|earlier| is_same_batch(earlier) && self.differences(earlier) == 0))
        .or_else(|| find(&|earlier| self.is_copy_of(earlier)));
        let is_nearly_same = |earlier: &Self| {
            let shared = self
                .tested()
                .filter(|(pair, _)| earlier.pairs.contains_key(pair));
            is_same_batch(earlier)
                && PAIRS_PER_CORRECTION * self.differences(earlier) <= shared.count()
        };
        match (found, find(&is_nearly_same)) {
            (None, Some(at)) if !self.has_name_of(&known[at]) => Err(format!(
                "this batch was read before as {name}, with another result for {pairs}. If this file corrects that one, \
                 name it {name}. If these are second tests, delete its column \"key\"",
                name = quoted(known[at].name.split(" (").next().unwrap_or_default()),
                pairs = counted(self.differences(&known[at]), "pair"),
            )),
            (found, corrected) => Ok(found.or(corrected)),
        }
    }

    /// A file may gather the results of several earlier ones. Leaves those of `other` to it, if all
    /// are here beside those of the series that this one goes on with.
    pub fn give_back(&mut self, other: &Self, earlier: &Self) -> bool {
        let is_here = |(pair, counts): (Pair, TestCounts)| {
            self.on(pair).without(earlier.on(pair)).holds(counts)
        };
        let is_gathered =
            other.name != Test::TYPED && !self.is_other_batch(other) && other.tested().all(is_here);
        for (pair, counts) in other.tested().filter(|_| is_gathered) {
            self.pairs.insert(pair, self.on(pair).without(counts));
        }
        is_gathered
    }

    /// Takes over the name of `earlier`, and its results where this one has none. Only the file
    /// that last changed a series can take a result back, since any other may be an old copy.
    pub fn continue_from(&mut self, earlier: Self) -> Option<String> {
        let places = &earlier.traces.places;
        let is_latest = self.is_at(&places[places.len().saturating_sub(1)..])
            || (self.is_named_by_file && places.is_empty());
        let (is_typed, mut corrected) = (self.name == Test::TYPED, 0);
        for (pair, old) in earlier.tested() {
            let new = self.pairs.entry(pair).or_default();
            if is_typed || new.is_empty() || (old.holds(*new) && !is_latest) {
                *new = new.joined(old);
            }
            corrected += usize::from(!new.holds(old));
        }
        let is_news = self.tested().ne(earlier.tested());
        let Self {
            name, mut traces, ..
        } = earlier;
        for &place in &self.traces.places {
            if is_news {
                traces.places.retain(|&known| known != place);
                traces.places.push(place);
            } else if !traces.places.contains(&place) {
                traces
                    .places
                    .insert(traces.places.len().saturating_sub(1), place);
            }
        }
        traces
            .places
            .drain(..traces.places.len().saturating_sub(MOST_PLACES));
        traces.batch = traces.batch.or(self.traces.batch);
        (self.name, self.traces) = (name, traces);
        (corrected > 0).then(|| {
            format!(
                "It corrects what {} said of {}.",
                quoted(&self.name),
                counted(corrected, "pair")
            )
        })
    }

    /// A retest that repeats the first results looks like a copy, so the user is told how it counted.
    pub fn remark_on_overlap(&self, earlier: &Self) -> Option<String> {
        let known =
            |(pair, own): (Pair, TestCounts)| own.total() - own.without(earlier.on(pair)).total();
        let count: u32 = self.tested().map(known).sum();
        (count > 0 && !self.is_named_by_file).then(|| {
            format!(
                "The session has {} of it from {}, and counts none twice. Second tests go in a further column, \"result 2\".",
                counted(count, "result"),
                quoted(&earlier.name)
            )
        })
    }

    pub fn remark_on_repeats(&self, before: &Marks) -> Option<String> {
        let was_tested =
            |(pair, _): &(Pair, _)| before.get(pair).is_some_and(|mark| !mark.tests.is_empty());
        let count = self.tested().filter(was_tested).count();
        (count > 0).then(|| {
            format!(
                "It tests {} again, and the earlier results count too.",
                counted(count, "pair")
            )
        })
    }

    /// Tests that stay keep their places, since a pair's first test is the one set against its promise.
    pub fn write(&self, marks: &mut Marks) {
        for (pair, mut left) in self.tested() {
            let tests = &mut marks.entry(pair).or_default().tests;
            let (mut vacant, choice) = (Vec::new(), self.choices.get(&pair).copied());
            for (at, test) in tests
                .iter_mut()
                .enumerate()
                .filter(|(_, test)| test.origin == self.name)
            {
                test.traces.clone_from(&self.traces);
                test.choice = choice.or(test.choice);
                let own = TestCounts::from_iter([test.is_positive]);
                vacant.extend((!left.holds(own)).then_some(at));
                left = left.without(own);
            }
            let mut vacant = vacant.into_iter();
            for is_positive in left.results(self.first.get(&pair) != Some(&false)) {
                match vacant.next() {
                    Some(at) => tests[at].is_positive = is_positive,
                    None => tests.push(Test {
                        is_positive,
                        origin: self.name.clone(),
                        traces: self.traces.clone(),
                        choice,
                    }),
                }
            }
            vacant.rev().for_each(|at| drop(tests.remove(at)));
        }
    }
}
