//! The public library: a thin, stable face on a session.

mod aim;
mod budget;
mod comparison;
mod dataset;
mod draw;
mod error;
mod estimate;
mod hit_rate;
mod progress;
mod rates;
mod reconstruction;
mod run;
mod settings;
mod trace;

pub use aim::Aim;
pub use comparison::Comparison;
pub use dataset::{Dataset, Reader};
pub use draw::Draw;
pub use error::Error;
pub use estimate::Estimate;
pub use hit_rate::{HitRate, SelfTest};
pub use progress::Progress;
pub use rates::ErrorRates;
pub use reconstruction::{Estimates, Node, NodePair, Reconstruction, Statistic, TestBatch};
pub use run::Run;
pub use settings::Settings;
pub use trace::Trace;
