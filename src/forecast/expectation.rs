//! The hits to expect of some pairs, and how earlier promises came out.

use std::collections::BTreeMap;

use crate::data::{Choice, Marks, Measurements, Pair, Promise, Test, Verdict};

/// The normal score at the upper end of a central 80%.
const UPPER_SCORE: f64 = 1.2816;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Expectation {
    pub pairs: usize,
    pub edges: f64,
    /// Positive tests, and their central 80%.
    pub hits: f64,
    pub low: usize,
    pub high: usize,
}

impl Expectation {
    /// For the first pair, the first two, and so on.
    ///
    /// The uncertainty that all pairs share adds up in full. That of each test adds in quadrature.
    pub fn growing(promises: impl Iterator<Item = (Pair, Promise)>) -> impl Iterator<Item = Self> {
        let (mut sum, mut ends, mut variance) = (Self::default(), [0.0; 2], 0.0);

        promises.map(
            move |(
                _,
                Promise {
                    chance,
                    hit_chance,
                    hit_range,
                },
            )| {
                (sum.pairs, sum.edges, sum.hits) =
                    (sum.pairs + 1, sum.edges + chance, sum.hits + hit_chance);
                ends = [ends[0] + hit_range[0], ends[1] + hit_range[1]];
                variance += hit_chance * (1.0 - hit_chance);
                let [below, above] =
                    ends.map(|end| (end - sum.hits).hypot(UPPER_SCORE * variance.sqrt()));
                Self {
                    low: (sum.hits - below).round() as usize,
                    high: ((sum.hits + above).round() as usize).min(sum.pairs),
                    ..sum
                }
            },
        )
    }

    pub fn of(promises: impl Iterator<Item = (Pair, Promise)>) -> Self {
        Self::growing(promises).last().unwrap_or_default()
    }
}

/// The candidates whose results came from one file, or were typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Round {
    pub origin: String,
    pub promised: Expectation,
    pub found: usize,
}

/// What the list promised of the candidates that have been checked since, and what they gave.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TrackRecord(pub Vec<Round>);

impl TrackRecord {
    pub fn of(data: &Measurements, marks: &Marks) -> Self {
        let mut rounds = BTreeMap::<&str, Vec<_>>::new();
        for (&pair, mark) in marks
            .iter()
            .filter(|(pair, _)| !data.evidence(**pair).is_observed())
        {
            let (origin, promise, is_hit) = match (mark.promise, mark.tests.first(), mark.verdict())
            {
                (_, Some(test), _) if test.choice == Some(Choice::Known) => continue,
                (Some(promise), Some(test), _) => (test.origin.as_str(), promise, test.is_positive),
                // A verdict is a test that never errs.
                (Some(promise), None, Some(verdict)) => {
                    let scale = promise.chance / promise.hit_chance.max(f64::MIN_POSITIVE);
                    let hit_range = promise.hit_range.map(|end| (scale * end).min(1.0));
                    (
                        Test::TYPED,
                        Promise {
                            hit_chance: promise.chance,
                            hit_range,
                            ..promise
                        },
                        verdict == Verdict::Confirmed,
                    )
                }
                _ => continue,
            };
            rounds
                .entry(origin)
                .or_default()
                .push(((pair, promise), is_hit));
        }
        let round = |(origin, rows): (&str, Vec<(_, bool)>)| Round {
            origin: origin.into(),
            promised: Expectation::of(rows.iter().map(|row| row.0)),
            found: rows.iter().filter(|row| row.1).count(),
        };
        Self(rounds.into_iter().map(round).collect())
    }

    pub fn checked(&self) -> usize {
        self.0.iter().map(|round| round.promised.pairs).sum()
    }

    pub fn promised(&self) -> f64 {
        self.0
            .iter()
            .fold(0.0, |sum, round| sum + round.promised.hits)
    }

    pub fn found(&self) -> usize {
        self.0.iter().map(|round| round.found).sum()
    }
}
