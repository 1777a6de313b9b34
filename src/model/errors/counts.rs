//! Counts with no upper limit. Their law says how many edges were missed.
//!
//! The chains take a pair with a count as seen once, and its count and effort come in afterwards.

use std::sync::Arc;

use super::definition::{Definition, Fitted, OwnRates, Reads, Unset};
use super::rate::PerRate;
use super::trials::ln_likelihoods;
use super::uniform;

use crate::data::{Evidence, Measurements, Pair};

pub static DEFINITION: Definition = Definition {
    name: "counts",
    about: "How often each pair was seen tells how much was missed.",
    explanation: "An edge's count grows with the effort and with how active its two ends are. Many pairs seen \
                  once mean that many were not seen at all. p is the share of the edges that were missed, and q \
                  the chance that a non-edge was counted.",
    method: "The count of an edge was Poisson-lognormal, with a median in proportion to the effort and growing \
             with the activity of both ends, and a non-edge was seldom counted more than once.",
    reads: Reads::Counts,
    unset_hyperparameters: Some(Unset::One),
    own_rates: OwnRates::None,
    parameters: &[],
    likelihood: uniform::DEFINITION.likelihood,
    fitted: |data, means| Arc::new(AtMeans(Arc::clone(data), means.rates)),
};

#[derive(Debug)]
struct AtMeans(Arc<Measurements>, PerRate<f64>);

impl Fitted for AtMeans {
    /// The odds of being missed fall in proportion to the effort, and a non-edge is hardly ever counted twice.
    fn ln_likelihoods(&self, pair: Option<Pair>, evidence: Evidence) -> [f64; 2] {
        let (data, PerRate { p, q }) = (&self.0, self.1);
        let own = pair.zip(data.counts.as_ref()).zip(data.count_law());
        let (effort, support) = own.map_or((None, None), |((pair, counts), law)| {
            let place = data.position(pair);
            let effort = counts.effort(place, pair).map(|own| own / law.usual_effort);
            (effort, place.map(|place| f64::from(law.support[place])))
        });
        let p = p / (p + (1.0 - p) * effort.unwrap_or(1.0)).max(f64::MIN_POSITIVE);
        let [edge, non_edge] = ln_likelihoods(PerRate { p, q }, evidence);
        [edge + support.map_or(0.0, f64::ln), non_edge]
    }
}
