//! One law of the missing and the false edges, and every figure that follows from it.
//!
//! Everything here is a pure function of what the chains pooled, what the trees learned, the belief and the tests.
//! `totals` says how many edges are wrong, `cases` where they lie, and `checks` what tests and verdicts add. `law`
//! joins those in `scenario`s. `ranking`, `networks` and `estimates` only summarise it.

mod batch;
mod case;
mod cases;
mod checks;
mod copula;
mod dyad_draws;
mod effects;
mod estimates;
mod expectation;
mod fairness;
mod fourier;
mod histogram;
mod homophily;
mod knowledge;
mod law;
mod lots;
mod mended;
mod networks;
mod quantiles;
mod ranking;
mod results;
mod scenario;
mod totals;
mod trust;

pub use batch::{Aim, Batch};
pub use cases::pairs_to_follow;
pub use expectation::{Expectation, Round, TrackRecord};
pub use fairness::{Taken, VERDICTS};
pub use knowledge::Knowledge;
pub use ranking::{PairEstimate, Ranking, TOP};
pub use results::Results;
