//! How many of the edges on pairs that were hardly looked at join nodes of one class.
//!
//! Those pairs lack their paths, so the trees take them for distant ones, whose edges are less often of like nodes.
//! But who was measured does not depend on the ties, and so they keep to the classes as the seen edges do.

use super::case::{Case, Lot};
use crate::data::{Attribute, Measurements};
use crate::model::Rate;
use crate::number::logistic;

const MOST_ATTRIBUTES: usize = 8;
/// With fewer seen edges within the classes, their share says too little.
const FEWEST_EDGES: f64 = 10.0;

pub struct Homophily {
    /// For each case that was hardly looked at, whether its ends are of one class. Absent if one has none.
    is_within: Vec<Option<bool>>,
    /// The log-odds that an edge among those is within a class.
    wanted: f64,
}

impl Homophily {
    pub fn of_attributes(cases: &[Case], data: &Measurements) -> Vec<Self> {
        let all = data.node_table.attributes.iter();
        all.filter_map(|own| Self::new(cases, own))
            .take(MOST_ATTRIBUTES)
            .collect()
    }

    fn new(cases: &[Case], attribute: &Attribute) -> Option<Self> {
        let is_within = |case: &Case| {
            Some(attribute.class(case.pair.source)? == attribute.class(case.pair.target)?)
        };
        let census = |is_counted: &dyn Fn(&Case) -> bool| {
            let mut sums = [0.5; 2];
            for case in cases.iter().filter(|case| is_counted(case)) {
                is_within(case).inspect(|&own| sums[usize::from(own)] += f64::from(case.weight));
            }
            sums
        };
        let is_short = |case: &Case| case.lot == Lot::HARDLY_LOOKED_AT;
        let all = [
            census(&|case| case.side == Rate::Q),
            census(&is_short),
            census(&|case| !is_short(case)),
        ];
        let [seen, short, others] = all.map(|[between, within]| (within / between).ln());
        (all[0][1] >= FEWEST_EDGES).then(|| Self {
            is_within: cases
                .iter()
                .filter(|case| is_short(case))
                .map(is_within)
                .collect(),
            wanted: seen + short - others,
        })
    }

    /// Moves the log-odds of those cases one step towards it.
    pub fn approach(&self, cases: &mut [&mut Case]) {
        let mut sums = [1e-9; 2];
        for (case, is_within) in cases.iter().zip(&self.is_within) {
            is_within.inspect(|&own| {
                sums[usize::from(own)] += f64::from(case.weight) * logistic(case.log_odds.into())
            });
        }
        let step = (self.wanted - (sums[1] / sums[0]).ln()).clamp(-1.0, 1.0) as f32 / 2.0;
        for (case, is_within) in cases.iter_mut().zip(&self.is_within) {
            case.log_odds += is_within.map_or(0.0, |own| if own { step } else { -step });
        }
    }
}
