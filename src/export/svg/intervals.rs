//! Named estimates with their intervals, one to a row.

use itertools::chain;
use maud::{Markup, html};

use super::axis::Axis;
use super::canvas::{BLUE, GRID, ORANGE, picture, tenths};

const WIDTH: f64 = 480.0;
const LEFT: f64 = 150.0;
const RIGHT: f64 = WIDTH - 20.0;
const ROW: f64 = 16.0;

pub struct Span {
    pub label: String,
    pub mean: f64,
    pub interval: [f64; 2],
    /// Drawn as a ring.
    pub observed: Option<f64>,
}

pub fn intervals(quantity: &str, spans: &[Span]) -> Markup {
    let values = |span: &Span| chain!(span.interval, span.observed, [span.mean]);
    let axis = Axis::linear(quantity, spans.iter().flat_map(values));
    let x = |value: f64| tenths(LEFT + (RIGHT - LEFT) * axis.position(value));
    let bottom = ROW * (spans.len() as f64 + 0.5);
    let content = html! {
        @for (value, label) in axis.ticks() {
            path d={ "M" (x(value)) " 4V" (bottom) } stroke=(GRID) {}
            text x=(x(value)) y=(bottom + 14.0) text-anchor="middle" { (label) }
        }
        text x=((LEFT + RIGHT) / 2.0) y=(bottom + 32.0) text-anchor="middle" { (quantity) }
        @for (row, span) in (1..).zip(spans) {
            @let y = ROW * f64::from(row) - 4.0;
            text x=(LEFT - 8.0) y=(y) dy=".35em" text-anchor="end" { (span.label) }
            path d={ "M" (x(span.interval[0])) " " (y) "H" (x(span.interval[1])) } stroke=(BLUE) stroke-width="2" {}
            circle cx=(x(span.mean)) cy=(y) r="3.5" fill=(BLUE) {}
            @if let Some(observed) = span.observed {
                circle cx=(x(observed)) cy=(y) r="3.5" fill="none" stroke=(ORANGE) stroke-width="1.6" {}
            }
        }
    };
    picture(WIDTH, bottom + 40.0, quantity, &content)
}
