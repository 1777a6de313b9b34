//! One figure for how hard a pair was looked at: the share of the edges of a full look that its own would show.
//!
//! It is 0 for a pair that nobody measured. A short watch, or a cap on the names, leaves it between 0 and 1.

use super::cap::BeyondCap;
use crate::data::{Measurements, NodeId, Pair};

#[derive(Debug, PartialEq)]
pub struct Looks {
    pub beyond_cap: Option<BeyondCap>,
}

impl Looks {
    /// Absent if all pairs had the same look. Pairs that were measured because they were chosen tell nothing of
    /// the others, so it is absent for those too.
    pub fn of(data: &Measurements) -> Option<Self> {
        let has_efforts = (data.counts.iter()).any(|own| own.has_efforts());
        let has_gaps = || data.listed.iter().any(|listed| listed.1.trials() == 0);
        let differ = data.has_respondents()
            || data.design.cap.is_some()
            || has_efforts
            || !data.side.new_nodes.is_empty()
            || has_gaps();
        let answers = |cap: &crate::data::Cap| {
            let named = (0..)
                .zip(&cap.named)
                .filter(|own| answers_for_itself(data, own.0));
            BeyondCap::new(cap.most, named.map(|own| *own.1))
        };
        (data.unlisted.trials() > 0 && differ).then(|| Self {
            beyond_cap: data.design.cap.as_ref().and_then(answers),
        })
    }

    pub fn at(&self, data: &Measurements, pair: Pair) -> f64 {
        self.with_place(data, pair, data.position(pair))
    }

    /// `place` is the pair's among the listed ones. Without it, the pair is taken as unlisted.
    pub fn with_place(&self, data: &Measurements, pair: Pair, place: Option<usize>) -> f64 {
        let evidence = place.map_or_else(
            || data.evidence_if_unlisted(pair),
            |place| data.listed[place].1,
        );
        if evidence.trials() == 0 || data.side.has_new_end(pair) {
            return 0.0;
        }
        let effort = data
            .counts
            .as_ref()
            .and_then(|counts| counts.effort(place, pair));
        let by_effort = (effort.zip(data.count_law())).map_or(1.0, |(own, law)| {
            law.thinning.share_seen(own / law.usual_effort)
        });
        by_effort * self.by_cap(data, pair)
    }

    fn by_cap(&self, data: &Measurements, pair: Pair) -> f64 {
        let Some(beyond) = self
            .beyond_cap
            .filter(|_| data.survey().is_none_or(|all| all.common_looks() == 0))
        else {
            return 1.0;
        };
        let own = |node: NodeId| match data.design.is_capped(node) {
            true => beyond.share_named,
            false => f64::from(answers_for_itself(data, node)),
        };
        own(pair.source).max(if data.design.is_by_sources {
            0.0
        } else {
            own(pair.target)
        })
    }
}

fn answers_for_itself(data: &Measurements, node: NodeId) -> bool {
    !data.has_respondents() || data.times_asked(node) > 0
}
