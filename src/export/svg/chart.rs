//! A chart with two axes, a legend and layers of marks.

use super::{Axis, GRID, MUTED, open};
use crate::export::markup::{put, shown};

pub const WIDTH: f64 = 480.0;
pub const HEIGHT: f64 = 270.0;
const LEFT: f64 = 72.0;
const RIGHT: f64 = WIDTH - 16.0;
const TOP: f64 = 28.0;
const BOTTOM: f64 = HEIGHT - 42.0;

/// A place in the units of the axes.
pub type Point = (f64, f64);

/// Marks are drawn in the order given, and cut off at the axes.
pub struct Chart {
    x: Axis,
    y: Axis,
    marks: String,
    legend: Vec<(String, &'static str)>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            marks: String::new(),
            legend: Vec::new(),
        }
    }

    /// Adds an entry to the legend.
    pub fn key(&mut self, label: &str, colour: &'static str) {
        self.legend.push((label.to_owned(), colour));
    }

    pub fn shows_height(&self, y: f64) -> bool {
        (0.0..=1.0).contains(&self.y.position(y))
    }

    pub fn line(&mut self, points: &[Point], colour: &str) {
        self.stroke(points, colour, r#"stroke-width="1.8""#);
    }

    /// A line light enough to show others through it.
    pub fn thin_line(&mut self, points: &[Point], colour: &str) {
        self.stroke(points, colour, r#"stroke-width="0.9" opacity="0.75""#);
    }

    pub fn dashed_line(&mut self, points: &[Point], colour: &str) {
        self.stroke(
            points,
            colour,
            r#"stroke-width="1.4" stroke-dasharray="5 4""#,
        );
    }

    /// Shades the space between the lowest and highest y at each x.
    pub fn band(&mut self, spans: &[(f64, f64, f64)], colour: &str) {
        let lower = spans.iter().map(|&(x, low, _)| (x, low));
        let upper = spans.iter().rev().map(|&(x, _, high)| (x, high));
        let points = self.coordinates(lower.chain(upper));
        put!(
            self.marks,
            r#"<polygon points="{points}" fill="{colour}" opacity="0.18"/>"#
        );
    }

    /// Shades everything left of `x`.
    pub fn shade_until(&mut self, x: f64) {
        self.band(
            &[(f64::MIN, f64::MIN, f64::MAX), (x, f64::MIN, f64::MAX)],
            MUTED,
        );
    }

    pub fn dot(&mut self, point: Point, radius: f64, colour: &str) {
        if let Some((x, y)) = self.place(point) {
            put!(
                self.marks,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}" fill="{colour}" opacity="0.7"/>"#
            );
        }
    }

    /// A bar from the foot of the chart, between two values of x.
    pub fn bar(&mut self, (from, to): (f64, f64), height: f64, colour: &str) {
        let corners = [
            (from, f64::MIN),
            (from, height),
            (to, height),
            (to, f64::MIN),
        ];
        let points = self.coordinates(corners.into_iter());
        put!(
            self.marks,
            r#"<polygon points="{points}" fill="{colour}"/>"#
        );
    }

    /// The chart as an `svg` element, with a description for those who cannot see it.
    pub fn finish(self, description: &str) -> String {
        let mut svg = open(WIDTH, HEIGHT, description);
        self.draw_axes(&mut svg);
        // A nested viewport clips without an id, which would have to be unique in the page.
        let (width, height) = (RIGHT - LEFT, BOTTOM - TOP);
        put!(
            svg,
            r#"<svg x="{LEFT}" y="{TOP}" width="{width}" height="{height}" viewBox="{LEFT} {TOP} {width} {height}">{}</svg>"#,
            self.marks
        );
        let mut x = LEFT;
        for (label, colour) in &self.legend {
            put!(
                svg,
                r#"<rect x="{x}" y="8" width="10" height="10" rx="2" fill="{colour}"/><text x="{}" y="17">{}</text>"#,
                x + 14.0,
                shown(label)
            );
            x += 28.0 + 6.5 * label.chars().count() as f64;
        }
        svg + "</svg>"
    }

    fn draw_axes(&self, svg: &mut String) {
        for (value, label) in self.x.ticks() {
            let x = LEFT + (RIGHT - LEFT) * self.x.position(value);
            put!(
                svg,
                r#"<path d="M{x:.1} {TOP}V{BOTTOM}" stroke="{GRID}"/><text x="{x:.1}" y="{}" text-anchor="middle">{label}</text>"#,
                BOTTOM + 16.0
            );
        }
        for (value, label) in self.y.ticks() {
            let y = BOTTOM + (TOP - BOTTOM) * self.y.position(value);
            put!(
                svg,
                r#"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="{GRID}"/><text x="{}" y="{y:.1}" dy="4" text-anchor="end">{label}</text>"#,
                LEFT - 6.0
            );
        }
        put!(
            svg,
            r#"<path d="M{LEFT} {TOP}V{BOTTOM}H{RIGHT}" fill="none" stroke="{MUTED}"/><text x="{}" y="{}" text-anchor="middle">{}</text><text transform="translate(12 {}) rotate(-90)" text-anchor="middle">{}</text>"#,
            (LEFT + RIGHT) / 2.0,
            HEIGHT - 7.0,
            shown(&self.x.label),
            (TOP + BOTTOM) / 2.0,
            shown(&self.y.label)
        );
    }

    fn stroke(&mut self, points: &[Point], colour: &str, style: &str) {
        let points = self.coordinates(points.iter().copied());
        put!(
            self.marks,
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-linejoin="round" {style}/>"#
        );
    }

    fn coordinates(&self, points: impl Iterator<Item = Point>) -> String {
        let mut text = String::new();
        for (x, y) in points.filter_map(|point| self.place(point)) {
            put!(text, "{x:.1},{y:.1} ");
        }
        text
    }

    /// Undefined values have no place. Far ones are pulled in, to a place still out of sight.
    fn place(&self, (x, y): Point) -> Option<Point> {
        // Only a negative value on a log axis has an undefined position, and it lies far below.
        let near = |position: f64| {
            if position.is_nan() {
                -5.0
            } else {
                position.clamp(-5.0, 6.0)
            }
        };
        (!x.is_nan() && !y.is_nan()).then(|| {
            (
                LEFT + (RIGHT - LEFT) * near(self.x.position(x)),
                BOTTOM + (TOP - BOTTOM) * near(self.y.position(y)),
            )
        })
    }
}
