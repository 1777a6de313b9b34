//! The public library: a thin, stable face on a session.

mod dataset;
mod draw;
mod error;
mod estimate;
mod rates;
mod reconstruction;
mod settings;

pub use dataset::{Dataset, Reader};
pub use draw::Draw;
pub use error::Error;
pub use estimate::Estimate;
pub use rates::ErrorRates;
pub use reconstruction::{Estimates, Node, NodePair, Reconstruction, Statistic};
pub use settings::Settings;
