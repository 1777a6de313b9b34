//! The table of estimates that a run prints.

use crate::posterior::Results;

pub fn of(_results: &Results) -> String {
    todo!()
}
