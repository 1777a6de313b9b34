//! What the user supplies: measurements, verdicts and tests. Plain values, no logic beyond checking
//! them.

mod counts;
mod design;
mod follow_up;
mod growth;
pub mod limits;
mod measurements;
mod node_finder;
mod node_table;
mod numbering;
mod observers;
mod pair;
mod rates;
mod reach;
mod row_key;
mod side;
#[cfg(test)]
mod testing;
mod verdict;

pub use counts::Counts;
pub use design::{Cap, Design};
pub use follow_up::{Choice, Place, Test, TestCounts, Tests, Traces};
pub use measurements::Measurements;
pub use node_finder::{NodeFinder, NotFound};
pub use node_table::{Attribute, NodeTable};
pub use numbering::Numbering;
pub use observers::{Observer, Observers, Report};
pub use pair::{Evidence, NodeId, Pair};
pub use rates::Sightings;
pub use row_key::{RowKey, checksum};
pub use side::{GAP, PairColumn, PairTable, Side};
pub use verdict::{Mark, Marks, Promise, Status, Verdict, Verdicts, tests_in, verdicts_in};
