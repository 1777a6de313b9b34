//! Two results side by side.

use std::fmt;
use std::io;
use std::path::Path;

use super::{Error, Reconstruction};
use crate::compare;
use crate::export::{Column, comparison as files};
use crate::input::ReadError;
use crate::text::file_name;
use crate::wording::comparison::{answer, assumption, details};

/// Whether two networks differ by more than their errors explain, and where. It displays as the answer in words.
#[non_exhaustive]
pub struct Comparison {
    /// At the 5% level.
    pub differs: bool,
    /// The chance of so large a difference, if both measured one network.
    pub p_value: f64,
    /// The share of the two sides' edges that only one saw, among the pairs that both measured.
    pub dissimilarity: f64,
    /// The same for two measurements of one network, and the ends of its 95% interval.
    pub expected: [f64; 3],
    found: compare::Comparison,
}

impl Reconstruction {
    /// Matches the nodes by name. It fails if there are none in common, or the networks are of different kinds.
    pub fn compare(&self, other: &Self) -> Result<Comparison, Error> {
        let sides = [self, other].map(|own| &own.finished);
        let names = sides.map(|own| file_name(&own.analysis.report.source).to_owned());
        let found = compare::Comparison::new(sides.map(|own| own.results.clone()), names)
            .map_err(|fault| ReadError::new(format!("the two cannot be compared: {fault}")))?;
        Ok(Comparison {
            differs: found.differs(),
            p_value: found.p_value,
            dissimilarity: found.observed,
            expected: found.expected_range(),
            found,
        })
    }
}

impl Comparison {
    /// The two names of each pair that either side saw, and its chance of really differing. The likeliest come first.
    pub fn differences(&self) -> impl ExactSizeIterator<Item = (&str, &str, f64)> {
        let name = |node: u32| self.found.data()[0].names[node as usize].as_str();
        (self.found.differences.iter()).map(move |own| {
            (
                name(own.pairs[0].source),
                name(own.pairs[0].target),
                own.chance_differs,
            )
        })
    }

    /// Each node that both have, with the number of its pairs that are expected to differ. The most changed come first.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (&str, f64)> {
        (self.found.nodes.iter()).map(|own| {
            (
                self.found.data()[0].names[own.node as usize].as_str(),
                own.changes,
            )
        })
    }

    /// The text of summary.json.
    pub fn summary(&self) -> String {
        format!("{:#}", files::summary(&self.found))
    }

    /// Writes the tables, the report and the summary of `netmend compare`.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        let notes = files::write(folder.as_ref(), &self.found);
        notes
            .map(drop)
            .map_err(|error| Error::Write(io::Error::other(error)))
    }

    pub(crate) fn columns(&self, name: &str) -> Option<Vec<(String, Column)>> {
        files::columns(name, &self.found)
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} {} {}",
            answer(&self.found),
            details(&self.found).join(" "),
            assumption(&self.found)
        )
    }
}

impl fmt::Debug for Comparison {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Comparison")
            .field("p_value", &self.p_value)
            .finish_non_exhaustive()
    }
}
