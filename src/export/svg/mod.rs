//! Plots as SVG text, with no script, font or style sheet of their own.

mod axis;
mod chart;
mod layout;
mod network;

pub use axis::Axis;
pub use chart::{Chart, Point};
pub use layout::Link;
pub use network::{Disc, Network, Stroke};

use super::markup::{put, shown};

// The colours of Okabe and Ito, which colour-blind readers can tell apart.
pub const BLUE: &str = "#0072b2";
pub const ORANGE: &str = "#e69f00";
pub const GREEN: &str = "#009e73";
pub const RED: &str = "#d55e00";
pub const PALETTE: [&str; 7] = [BLUE, ORANGE, GREEN, "#cc79a7", "#56b4e9", RED, "#f0e442"];

pub const INK: &str = "#39424e";
pub const MUTED: &str = "#8b95a1";
pub const GRID: &str = "#e9ecf0";

/// The start of an `svg` element.
pub fn open(width: f64, height: f64, description: &str) -> String {
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" role="img" aria-label="{}" font-family="system-ui,sans-serif" font-size="12" fill="{INK}">"#,
        shown(description)
    )
}

/// Finished charts as one picture, two to a row.
pub fn grid(charts: &[String], description: &str) -> String {
    let (width, height) = (chart::WIDTH, chart::HEIGHT);
    let rows = charts.len().div_ceil(2) as f64;
    let mut svg = open(2.0 * width, rows * height, description);
    svg += r#"<rect width="100%" height="100%" fill="white"/>"#;
    for (index, chart) in charts.iter().enumerate() {
        let (x, y) = ((index % 2) as f64 * width, (index / 2) as f64 * height);
        put!(
            svg,
            r#"<svg x="{x}" y="{y}" width="{width}" height="{height}">{chart}</svg>"#
        );
    }
    svg + "</svg>\n"
}
