//! Findings as sentences. A front end says whom they are for, since remedies differ between them.

mod audience;
mod chance;
mod checks;
mod classes;
pub mod comparison;
mod evidence;
mod findings;
mod measured;
mod methods;
mod nodes;
mod observers;
mod progress;
mod shares;

pub use audience::Audience;
pub use chance::{
    CHANCE_AND_PROBABILITY, batch, fair_rounds, outcome, range, reasons, results_taken, self_test,
    track_record, twin, weakness,
};
pub use checks::{groups, mixing, next_step, outlook, probabilities, reason, stage};
pub use classes::{INTERVAL_AND_P_VALUE, centrality_by_class, figure, homophily, p_value};
pub use evidence::{
    added_hits, evidence, factors_of_pair, features_of_pair, own_rows, piece_kind, piece_name,
};
pub use findings::{chains_lost, default_q, idle, predictive, warning};
pub use measured::{how_measured, measured, rate_of_pair, who_was_measured};
pub use methods::methods;
pub use nodes::{attributes, attributes_of_ends, basis, makeup, matches, measure};
pub use observers::{basis_of_observers, rate, reliability, tests, witnesses};
pub use progress::progress;
pub use shares::{basis_of, completeness, missing_edges, of_what, shares, twice_the_effort};
