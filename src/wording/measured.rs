//! What the data say of one pair.

use crate::data::{Evidence, Measurements, Pair};
use crate::number::trimmed;
use crate::text::counted;

pub fn measured(data: &Measurements, pair: Pair) -> String {
    match (data.evidence(pair), data.count(pair)) {
        (Evidence::Probability(q), _) => format!("came with Q = {}", trimmed(q, 3)),
        (Evidence::Trials { n: 0, .. }, _) => "not measured".into(),
        (_, Some(0)) | (Evidence::Trials { n: 1, x: 0 }, _) => "not seen".into(),
        (_, Some(count)) => format!("seen {}", counted(count, "time")),
        (Evidence::Trials { n: 1, .. }, _) => "seen".into(),
        (Evidence::Trials { n, x }, _) => format!("seen {x} of {}", counted(n, "time")),
    }
}
