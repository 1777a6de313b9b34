//! Finds the columns in which results or verdicts were filled in, by their names and their cells.

use super::section::Section;
use super::vocabulary::{
    Clarity, Vocabulary, has_word, is_about_answers, is_bookkeeping, is_not_done, words,
};
use crate::data::RowKey;
use crate::input::error::{ReadError, Result};
use crate::input::table::Record;
use crate::input::values::number;
use crate::input::vocabulary::lists;
use crate::text::quoted;

/// In the name of a column that only sums up the others.
const SUMMARIES: &str = "final overall consensus combined summary total";
/// With a number, each names a repeat.
const REPEATS: &str = "test retest rep repeat replicate trial run round assay exp experiment";

/// A column that is neither an end nor empty.
struct Filled<'a> {
    column: usize,
    name: &'a str,
    /// The name without its numbers, which the columns of one series share.
    stem: String,
    /// That of its clearest cell, if most are answers.
    clarity: Option<Clarity>,
    has_zero: bool,
}

impl Filled<'_> {
    fn is_summary(&self) -> bool {
        has_word(self.name, SUMMARIES)
    }
}

impl<T: Copy> Vocabulary<T> {
    fn filled<'a>(&self, section: &'a Section) -> Vec<Filled<'a>> {
        let profile = |column: usize| {
            let says_something = |cell: &&str| {
                RowKey::parse(cell).is_none()
                    && (self.clarity(cell).is_some() || !is_not_done(cell))
            };
            let cells = section.cells(column).filter(says_something);
            let answers = cells.clone().filter_map(|cell| self.clarity(cell));
            let (name, count) = (section.name(column), cells.count());
            (count > 0).then(|| Filled {
                column,
                name,
                stem: words(name).collect(),
                has_zero: section.cells(column).any(|cell| number(cell) == Some(0.0)),
                clarity: answers
                    .clone()
                    .max()
                    .filter(|_| 2 * answers.count() >= count),
            })
        };
        (0..section.width())
            .filter(|&column| !section.is_end(column))
            .filter_map(profile)
            .collect()
    }

    /// The columns that are there for answers, whatever they hold.
    fn headed(&self, section: &Section, filled: &[Filled]) -> Vec<usize> {
        if section.header.is_none() {
            let next = section.ends.map(|ends| ends[1] + 1);
            let is_other = |own: &Filled| Some(own.column) == next && own.clarity.is_none();
            let has_better = filled.iter().any(is_other)
                && filled.iter().any(|own| own.clarity > Some(Clarity::Sign));
            return next.filter(|_| !has_better).into_iter().collect();
        }
        let mut headed: Vec<_> = (0..section.width())
            .filter(|&column| !section.is_end(column) && self.is_heading(section.name(column)))
            .collect();
        let has_others = filled
            .iter()
            .any(|own| own.clarity > Some(Clarity::Sign) && own.stem != "test");
        if headed.is_empty() && !has_others {
            headed.extend(section.column(self.spare_heading.as_slice()));
        }
        headed
    }

    /// Whether a column that reads as answers also says by its name that it holds them.
    fn is_named_for_answers(&self, own: &Filled) -> bool {
        let is_plain = own.clarity == Some(Clarity::Plain);
        let heads_repeat = lists(REPEATS, &own.stem)
            && (own.name.contains(|c: char| c.is_ascii_digit())
                || is_plain
                || (own.stem.ends_with("test") && own.clarity == Some(Clarity::YesOrNo)));
        // "Result checked" may hold ticks.
        let heads_answers = self.is_mentioned_in(own.name)
            && (is_plain
                || words(own.name).all(|word| lists(REPEATS, &word) || !is_bookkeeping(&word)));
        (heads_repeat || heads_answers) && !own.is_summary()
    }

    fn may_hold_answers(&self, own: &Filled) -> bool {
        own.clarity.is_some()
            && !is_about_answers(own.name)
            && (own.clarity == Some(Clarity::Plain)
                || !is_bookkeeping(own.name)
                || self.is_mentioned_in(own.name)
                || self.is_named_for_answers(own))
    }

    /// The columns to read. Where it is not clear whether one holds answers, the file is refused.
    pub fn columns(&self, section: &Section, remarks: &mut Vec<String>) -> Result<Vec<usize>> {
        section.check_alone()?;
        let filled = self.filled(section);
        let mut taken = self.headed(section, &filled);
        let has_heading = !taken.is_empty();
        let (named, strays): (Vec<_>, Vec<_>) = (filled.iter())
            .filter(|own| !taken.contains(&own.column) && self.may_hold_answers(own))
            .partition(|own| self.is_named_for_answers(own));
        taken.extend(named.iter().map(|own| own.column));
        let in_use = filled.iter().filter(|own| taken.contains(&own.column));
        let further = match in_use.map(|own| own.clarity).max() {
            Some(usual) => self.beside_answers(section, strays, &taken, usual)?,
            None => self.in_place_of_answers(section, strays, has_heading)?,
        };
        let noun = self.noun();
        for own in further {
            remarks.push(format!(
                "Read the {noun}s in {}.",
                section.describe(own.column)
            ));
            taken.push(own.column);
        }
        taken.sort_unstable();
        for own in filled.iter().filter(|own| !taken.contains(&own.column)) {
            let holds_some = section.cells(own.column).any(|cell| self.is_plain(cell));
            // Words that netmend does not know must not hide the answers among them.
            if holds_some
                && own.clarity.is_none()
                && !is_bookkeeping(own.name)
                && !own.is_summary()
                && !own.name.is_empty()
            {
                return Err(self.doubt(section, own));
            }
            let may_be_meant = own.clarity.is_some() || self.is_mentioned_in(own.name);
            if holds_some || (may_be_meant && !is_bookkeeping(own.name)) {
                let column = section.describe(own.column);
                remarks.push(format!("Passed over {column}. {}.", self.how_to_name()));
            }
        }
        Ok(taken)
    }

    /// Of the columns that may add to those `taken`, one without a name is read, and any other is a doubt.
    fn beside_answers<'a>(
        &self,
        section: &Section,
        mut strays: Vec<&'a Filled<'a>>,
        taken: &[usize],
        usual: Option<Clarity>,
    ) -> Result<Vec<&'a Filled<'a>>> {
        let answers = |row: &Record, column: usize| self.clarity(row.cell(column)).is_some();
        let fills_gap = |own: &Filled| {
            (section.rows.iter()).any(|row| {
                answers(row, own.column) && !taken.iter().any(|&column| answers(row, column))
            })
        };
        strays.retain(|own| {
            let is_alike = own.clarity >= usual && !own.is_summary();
            match own.clarity {
                // Rows are numbered in a column without a name, and days and plates begin with 1.
                Some(Clarity::Sign) => {
                    !own.name.is_empty() && own.has_zero && (is_alike || fills_gap(own))
                }
                _ => is_alike || fills_gap(own) || lists(REPEATS, &own.stem),
            }
        });
        match strays.iter().find(|own| !own.name.is_empty()) {
            Some(stray) => Err(self.doubt(section, stray)),
            None => Ok(strays),
        }
    }

    /// With no answer where it belongs, one column is read, or one numbered series of them.
    fn in_place_of_answers<'a>(
        &self,
        section: &Section,
        mut strays: Vec<&'a Filled<'a>>,
        has_heading: bool,
    ) -> Result<Vec<&'a Filled<'a>>> {
        strays.retain(|own| match own.clarity {
            Some(Clarity::Plain) => true,
            Some(Clarity::Sign) if !own.name.is_empty() => has_heading && own.has_zero,
            _ => has_heading,
        });
        match strays.iter().find(|own| own.stem != strays[0].stem) {
            Some(stray) => Err(self.doubt(section, stray)),
            None => Ok(strays),
        }
    }

    fn how_to_name(&self) -> String {
        format!(
            "If it holds {0}s, name it \"{0} 2\" or the like",
            self.noun()
        )
    }

    fn doubt(&self, section: &Section, stray: &Filled) -> ReadError {
        section.header_fault(&format!(
            "{} looks like a further column of {}s. {}; if not, put \"note\" in its name",
            section.describe(stray.column),
            self.noun(),
            self.how_to_name()
        ))
    }

    /// For a file in which nothing was found. It names the column that comes closest.
    pub fn none_in(&self, sections: &[Section]) -> ReadError {
        let (noun, advice) = (self.noun(), self.advice);
        let filled = sections.iter().flat_map(|section| {
            let is_odd =
                |own: &Filled| own.clarity > Some(Clarity::Sign) || !is_bookkeeping(own.name);
            self.filled(section)
                .into_iter()
                .filter(is_odd)
                .map(move |own| (section, own))
        });
        let closest = filled
            .max_by_key(|(_, own)| own.clarity)
            .map(|(section, own)| {
                let first = section.cells(own.column).next().unwrap_or_default();
                format!(" ({} has {})", section.describe(own.column), quoted(first))
            });
        ReadError::new(format!(
            "the file has no {noun}s{}; in a column named {noun}, beside source and target, {advice}",
            closest.unwrap_or_default()
        ))
    }
}
