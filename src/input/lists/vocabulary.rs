//! The words in which results and verdicts are written, and those that head other columns.

use unicode_normalization::UnicodeNormalization;

use crate::data::Status;
use crate::input::values::{is_gap, number, plain};
use crate::input::vocabulary::lists;
use crate::text::{quoted, unguarded};

/// With the truth values that spreadsheets save in other languages.
const YES: &str = "y yes t true ja oui sí wahr vrai verdadero vero";
const NO: &str = "n no f false nein non falsch faux falso";
const NOT_DONE: &str =
    "nd nt notdone notdetermined nottested untested pending todo tbd inconclusive skipped";
/// Words in the names of columns that say something else about a row, netmend's own among them.
const BOOKKEEPING: &str = "chance probability score error key role origin weight n x q ij twin count effort \
    id no nr row index rank plate well batch round date time by tested done checked observed";
/// These stay something else, even in the words of an answer.
const ABOUT_ANSWERS: &str =
    "note notes comment comments remark remarks control expected predicted known";

/// How surely a cell is an answer, and not a tick or a count.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Clarity {
    /// 1, 0 or a dash.
    Sign,
    YesOrNo,
    Plain,
}

/// The answers of one kind of list.
pub struct Vocabulary<T: 'static> {
    /// The names of their column, the usual one first.
    headings: &'static str,
    /// One more, for a table that has none of those.
    pub spare_heading: Option<&'static str>,
    words: &'static [(T, &'static str)],
    yes_and_no: [T; 2],
    /// What to write in a cell.
    pub advice: &'static str,
}

pub const RESULTS: Vocabulary<bool> = Vocabulary {
    headings: "result results outcome outcomes",
    spare_heading: Some("test"),
    words: &[
        (
            true,
            "positive pos positiv positif positivo detected hit + ++ +++ +ve",
        ),
        (
            false,
            "negative neg negativ négatif negativo notdetected nohit miss -ve",
        ),
    ],
    yes_and_no: [true, false],
    advice: "write positive or negative, or ND for a test that was not done",
};

pub const VERDICTS: Vocabulary<Status> = Vocabulary {
    headings: "verdict verdicts",
    spare_heading: None,
    words: &[
        (Status::Confirmed, "confirmed confirm"),
        (Status::Rejected, "rejected reject"),
        (Status::Deferred, "deferred defer"),
    ],
    yes_and_no: [Status::Confirmed, Status::Rejected],
    advice: "write confirmed, rejected or deferred",
};

/// In lower case and plain letters, without spaces and points. Signs stay, so that "positive?" is no answer.
fn spelling(cell: &str) -> String {
    (unguarded(cell).nfkc())
        .filter(|c| !c.is_whitespace() && !matches!(c, '.' | '_'))
        .map(|c| if matches!(c, '−' | '–') { '-' } else { c })
        .flat_map(char::to_lowercase)
        .collect()
}

pub fn is_not_done(cell: &str) -> bool {
    is_gap(cell.trim()) || lists(NOT_DONE, &plain(cell))
}

/// The words of a column's name, without its numbers.
pub fn words(name: &str) -> impl Iterator<Item = String> {
    (name.split(|c: char| !c.is_alphabetic()))
        .filter(|word| !word.is_empty())
        .map(str::to_lowercase)
}

pub fn has_word(name: &str, list: &str) -> bool {
    words(name).any(|word| lists(list, &word))
}

pub fn is_bookkeeping(name: &str) -> bool {
    has_word(name, BOOKKEEPING) || is_about_answers(name)
}

pub fn is_about_answers(name: &str) -> bool {
    let counts_tests = has_word(name, "tests") && has_word(name, "positive negative");
    has_word(name, ABOUT_ANSWERS) || counts_tests
}

impl<T: Copy> Vocabulary<T> {
    pub fn noun(&self) -> &'static str {
        self.headings.split(' ').next().unwrap_or_default()
    }

    fn parse(&self, cell: &str) -> Option<(T, Clarity)> {
        let (word, [yes, no]) = (spelling(cell), self.yes_and_no);
        let word = word.as_str();
        if let Some(&(answer, _)) = self.words.iter().find(|own| lists(own.1, word)) {
            return Some((answer, Clarity::Plain));
        }
        // A dash is a negative only where a plus is a positive.
        let has_signs = lists(self.words[0].1, "+");
        match number(cell) {
            _ if lists(YES, word) => Some((yes, Clarity::YesOrNo)),
            _ if lists(NO, word) => Some((no, Clarity::YesOrNo)),
            _ if has_signs && word == "-" => Some((no, Clarity::Sign)),
            Some(1.0) => Some((yes, Clarity::Sign)),
            Some(0.0) => Some((no, Clarity::Sign)),
            _ => None,
        }
    }

    pub fn clarity(&self, cell: &str) -> Option<Clarity> {
        self.parse(cell).map(|(_, clarity)| clarity)
    }

    pub fn is_plain(&self, cell: &str) -> bool {
        self.clarity(cell) == Some(Clarity::Plain)
    }

    /// As "result" and "Result 2" are.
    pub fn is_heading(&self, name: &str) -> bool {
        lists(self.headings, &words(name).collect::<String>())
    }

    /// As "Y2H result" does.
    pub fn is_mentioned_in(&self, name: &str) -> bool {
        has_word(name, self.headings)
    }

    /// The answer in a cell of a column of answers, if there is one yet.
    pub fn read(&self, cell: &str) -> std::result::Result<Option<T>, String> {
        match self.parse(cell) {
            Some((answer, _)) => Ok(Some(answer)),
            None if is_not_done(cell) => Ok(None),
            None => Err(self.refusal_of(cell)),
        }
    }

    pub fn refusal_of(&self, cell: &str) -> String {
        format!("{} is not a {}; {}", quoted(cell), self.noun(), self.advice)
    }
}
