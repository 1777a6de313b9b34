//! How strong each tie is: its sightings for each unit of effort, or its association index.

use statrs::distribution::{Beta, ContinuousCDF, Gamma};

use super::counts::Counts;
use super::measurements::Measurements;
use super::pair::{Evidence, Pair};

const TAILS: [f64; 2] = [0.025, 0.975];

/// Jeffreys's 95% interval of a Poisson mean.
fn around_count(count: f64) -> [f64; 2] {
    let law = Gamma::new(count + 0.5, 1.0).expect("the shape is positive");
    [
        if count > 0.0 {
            law.inverse_cdf(TAILS[0])
        } else {
            0.0
        },
        law.inverse_cdf(TAILS[1]),
    ]
}

/// A count, and what it is divided by.
#[derive(Clone, Copy, PartialEq)]
pub struct Sightings {
    pub count: u32,
    pub out_of: f64,
}

impl Measurements {
    pub(crate) fn has_gatherings(&self) -> bool {
        self.counts
            .as_ref()
            .is_some_and(|counts| counts.are_gatherings)
    }

    /// Out of the pair's effort, or of the gatherings that had either of its nodes. Absent without counts.
    pub(crate) fn sightings(&self, pair: Pair) -> Option<Sightings> {
        let (counts, place) = (self.counts.as_ref()?, self.position(pair));
        let out_of = match place {
            _ if self.evidence(pair).trials() == 0 => 0.0,
            Some(place) if counts.are_gatherings => counts.pair_efforts[place],
            None if counts.are_gatherings => {
                counts.node_efforts[pair.source as usize]
                    + counts.node_efforts[pair.target as usize]
            }
            _ => counts
                .effort(place, pair)
                .unwrap_or(self.count_law()?.usual_effort),
        };
        Some(Sightings {
            count: place.map_or(0, |place| counts.seen[place]),
            out_of,
        })
    }

    /// What the pair's count is worth in independent sightings.
    pub(crate) fn independent_count(&self, pair: Pair) -> u32 {
        let own = self.counts.as_ref().zip(self.position(pair));
        own.map_or(0, |(counts, place)| counts.worth(place))
    }

    /// The evidence as users know it, which for gatherings is their number with either node and with both.
    pub(crate) fn shown_evidence(&self, pair: Pair, evidence: Evidence) -> Evidence {
        if self.side.has_new_end(pair) && !evidence.is_probability() {
            return Evidence::Trials { n: 0, x: 0 };
        }
        let together = self
            .has_gatherings()
            .then(|| self.sightings(pair))
            .flatten();
        together.map_or(evidence, |own| Evidence::Trials {
            n: own.out_of as u32,
            x: own.count,
        })
    }

    /// How many sightings are worth one independent one.
    fn clump(&self) -> f64 {
        self.counts
            .as_ref()
            .and_then(|counts| counts.clumping())
            .unwrap_or(1.0)
    }

    /// The rate and the ends of its 95% interval. They are NaN for a pair that was not watched.
    pub(crate) fn rate(&self, Sightings { count, out_of }: Sightings) -> [f64; 3] {
        let count = f64::from(count);
        let [low, high] = match Beta::new(count + 0.5, out_of - count + 0.5) {
            _ if out_of == 0.0 => return [f64::NAN; 3],
            Ok(law) if self.has_gatherings() => TAILS.map(|share| law.inverse_cdf(share)),
            _ => around_count(count / self.clump()).map(|end| end * self.clump() / out_of),
        };
        let rate = count / out_of;
        [rate, low.min(rate), high.max(rate)]
    }

    /// For each node, the sum of its rates and the ends of the 95% interval. Empty without counts.
    pub(crate) fn strengths(&self) -> &[[f64; 3]] {
        let (Some(counts), Some(law)) = (&self.counts, self.count_law()) else {
            return &[];
        };
        (counts.cached.strengths).get_or_init(|| self.sums_of_rates(counts, law.usual_effort))
    }

    fn sums_of_rates(&self, counts: &Counts, usual_effort: f64) -> Vec<[f64; 3]> {
        let mut sums = vec![[0.0; 2]; self.node_count()];
        for pair in self.observed() {
            let Sightings { count, out_of } = self.sightings(pair).expect("there are counts");
            let rate = f64::from(count) / out_of;
            for end in [pair.source, pair.target].map(|end| end as usize) {
                sums[end] = [
                    sums[end][0] + rate,
                    sums[end][1] + self.clump() * rate / out_of,
                ];
            }
        }
        let summary = |(node, [sum, mut variance]): (usize, [f64; 2])| {
            // One gathering adds to many of an individual's ties at once.
            let gatherings = counts
                .are_gatherings
                .then(|| counts.node_efforts[node].max(1.0));
            variance += gatherings.map_or(0.0, |own| sum * sum / own);
            let worth_of_one = match sum {
                0.0 => gatherings.unwrap_or(usual_effort).recip(),
                _ => variance / sum,
            };
            let [low, high] = around_count(sum / worth_of_one).map(|end| end * worth_of_one);
            [sum, low, high]
        };
        sums.into_iter().enumerate().map(summary).collect()
    }
}
