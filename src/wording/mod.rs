//! Findings as sentences. A front end says whom they are for, since remedies differ between them.

mod audience;
mod checks;
mod findings;
mod stability;

pub use audience::Audience;
pub use checks::{groups, next_step, probabilities, reason, stage};
pub use findings::{chains_lost, default_q, idle, predictive, warning};
pub use stability::{outlook, state};
