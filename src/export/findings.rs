//! What the result files are made from.

use itertools::{Itertools, chain};

use crate::data::{Marks, Measurements, Pair};
use crate::forecast::Results;
use crate::input::ReadReport;
use crate::posterior::Warning;
use crate::wording::{self, Audience};

/// All that the result files tell.
#[derive(Clone, Copy)]
pub struct Findings<'a> {
    pub results: &'a Results,
    pub reading: &'a ReadReport,
    /// Tells these data from any others.
    pub fingerprint: &'a str,
    pub marks: &'a Marks,
    /// Networks drawn from the posterior.
    pub draws: &'a [Vec<Pair>],
    pub asked: &'a [Pair],
    /// Beside those of `results` and `reading`.
    pub warnings: &'a [Warning],
    pub audience: Audience,
}

impl Findings<'_> {
    pub(super) fn data(&self) -> &Measurements {
        &self.results.target.data
    }

    /// Those about the reading, and the wanted ones of the rest, as sentences.
    pub fn warning_sentences(&self, wanted: impl Fn(&Warning) -> bool) -> Vec<String> {
        let typed = self.warnings.iter().chain(&self.results.warnings);
        let worded = (typed.filter(|warning| wanted(warning)))
            .map(|warning| wording::warning(warning, self.results, self.audience));
        chain(self.reading.warnings.clone(), worded).collect()
    }

    pub(super) fn verdict_name(&self, pair: Pair) -> &'static str {
        let status = self.marks.get(&pair).and_then(|mark| mark.status);
        status.map_or("", |status| status.name())
    }

    /// The seed of each run that contributed chains.
    pub(super) fn seeds(&self) -> Vec<u64> {
        let seeds = self.results.traces.iter().map(|trace| trace.seed);
        seeds.unique().collect()
    }
}
