//! The public library: a thin, stable face on a session.

mod dataset;
mod draw;
mod error;
mod reconstruction;
mod settings;

pub use dataset::{Dataset, Reader};
pub use draw::Draw;
pub use error::Error;
pub use reconstruction::{Estimate, Estimates, Node, NodePair, Reconstruction, Statistic};
pub use settings::Settings;
