//! Lists of the network's own pairs, as they come back from a lab: tests, verdicts, and pairs to ask for.
//!
//! The names of the nodes are known here, so they settle the layout. `sheets` cuts a file into
//! cells, `section` finds its tables, `answers` the columns that were filled in, and `pair_finder`
//! the pair of each row. What looks like an answer is read, refused or remarked on.

mod answers;
mod asked;
mod list;
mod pair_finder;
mod results;
mod section;
mod sheets;
mod verdicts;
mod vocabulary;

pub use asked::read_pairs;
pub use results::{TestRow, read_tests};
pub use verdicts::read_verdicts;
