//! Plots as SVG, with no script, font or style sheet of their own.

mod axis;
mod canvas;
mod chart;
mod incidence;
mod intervals;
mod layout;
mod network;

pub use axis::Axis;
pub use canvas::{BLUE, GRID, INK, MUTED, ORANGE, PALETTE, RED, footnote, picture, tenths};
pub use chart::{Chart, Point, grid};
pub use incidence::{Incidence, Mark};
pub use intervals::{Span, intervals};
pub use layout::Link;
pub use network::{Disc, Key, Network, Stroke};
