//! The log-probability of a state, and its change under each kind of edit. No random generator.
//!
//! Directed and undirected networks share their code through [`Ports`].

mod belief;
mod block_counts;
mod block_model;
mod cap;
mod choices;
mod declarations;
mod degrees;
mod dyads;
mod edge_change;
mod errors;
mod evidence_class;
mod exposure;
mod held_rates;
mod level;
mod line_density;
mod link_edit;
mod look;
mod multigraph;
mod network_prior;
mod partition_count;
mod ports;
mod prior_odds;
mod rates_from;
mod recount;
mod setting_kind;
mod settings;
mod settings_check;
mod sparse_counts;
mod special;
mod tally;

#[cfg(test)]
pub mod tests;
mod transfer;
mod transfer_delta;

pub use belief::{FAIRLY_SURE, beta_about};
pub use block_counts::BlockCounts;
pub use block_model::{BlockModel, PriorForm};
pub(crate) use declarations::with_settings;
pub use dyads::{Answers, DyadLaw, Dyads};
pub use errors::{
    Dice, ErrorCounts, ErrorModel, Errors, Fitted, Hyperparameter, Means, OwnRates, Parameter,
    ParameterValues, PerRate, Rate, RateLaw, RatePrior, Reads, Unset, beta_with_moments,
    ln_likelihoods, value_of,
};
pub use evidence_class::EvidenceClass;
pub use exposure::{Exposure, Port, ports_of, ports_of_node};
pub use held_rates::{HeldRates, highest_missing_share};
pub use multigraph::{Link, LinkId, Multigraph};
pub use network_prior::{DirectedDegrees, Prior};
pub use ports::Ports;
pub use rates_from::RatesFrom;
pub use setting_kind::{Kind, Value};
pub use settings::{ModelChoices, ModelSettings, SETTINGS, Setting};
pub use settings_check::{IdleSetting, SettingsError};
pub use sparse_counts::SparseCounts;
pub use special::ln_gamma;
pub use tally::Tally;

pub use transfer::Transfer;
