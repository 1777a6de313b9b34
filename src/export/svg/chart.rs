//! A chart with two axes, a legend and layers of marks.

use maud::{Markup, html};

use super::axis::Axis;
use super::canvas::{GRID, MUTED, picture, tenths};

const WIDTH: f64 = 480.0;
const HEIGHT: f64 = 270.0;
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
    marks: Vec<Markup>,
    legend: Vec<(String, &'static str)>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self {
            x,
            y,
            marks: Vec::new(),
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
        self.stroke(points, colour, 1.8, None, None);
    }

    /// A line light enough to show others through it.
    pub fn thin_line(&mut self, points: &[Point], colour: &str) {
        self.stroke(points, colour, 0.9, Some(0.75), None);
    }

    pub fn dashed_line(&mut self, points: &[Point], colour: &str) {
        self.stroke(points, colour, 1.4, None, Some("5 4"));
    }

    /// Shades the space between the lowest and highest y at each x.
    pub fn band(&mut self, spans: &[(f64, f64, f64)], colour: &str) {
        let lower = spans.iter().map(|&(x, low, _)| (x, low));
        let upper = spans.iter().rev().map(|&(x, _, high)| (x, high));
        let points = self.coordinates(lower.chain(upper));
        self.marks
            .push(html! { polygon points=(points) fill=(colour) opacity="0.18" {} });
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
            self.marks.push(html! {
                circle cx=(tenths(x)) cy=(tenths(y)) r=(tenths(radius)) fill=(colour) opacity="0.7" {}
            });
        }
    }

    pub fn dots(&mut self, points: &[Point], radius: f64, colour: &str) {
        for &point in points {
            self.dot(point, radius, colour);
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
        self.marks
            .push(html! { polygon points=(points) fill=(colour) {} });
    }

    /// The chart as an `svg` element, with a description for those who cannot see it.
    pub fn finish(self, description: &str) -> Markup {
        let (width, height) = (RIGHT - LEFT, BOTTOM - TOP);
        let places = self.legend.iter().scan(LEFT, |next, (label, _)| {
            let after = *next + 28.0 + 6.5 * label.chars().count() as f64;
            Some(std::mem::replace(next, after))
        });
        let content = html! {
            (self.axes())
            // A nested viewport clips without an id, which would have to be unique in the page.
            svg x=(LEFT) y=(TOP) width=(width) height=(height)
                viewBox=(format!("{LEFT} {TOP} {width} {height}")) {
                @for mark in &self.marks { (mark) }
            }
            @for ((label, colour), x) in self.legend.iter().zip(places) {
                rect x=(x) y="8" width="10" height="10" rx="2" fill=(colour) {}
                text x=(x + 14.0) y="17" { (label) }
            }
        };
        picture(WIDTH, HEIGHT, description, &content)
    }

    fn axes(&self) -> Markup {
        html! {
            @for (value, label) in self.x.ticks() {
                @let x = LEFT + (RIGHT - LEFT) * self.x.position(value);
                path d=(format!("M{x:.1} {TOP}V{BOTTOM}")) stroke=(GRID) {}
                text x=(tenths(x)) y=(BOTTOM + 16.0) text-anchor="middle" { (label) }
            }
            @for (value, label) in self.y.ticks() {
                @let y = BOTTOM + (TOP - BOTTOM) * self.y.position(value);
                path d=(format!("M{LEFT} {y:.1}H{RIGHT}")) stroke=(GRID) {}
                text x=(LEFT - 6.0) y=(tenths(y)) dy="4" text-anchor="end" { (label) }
            }
            path d=(format!("M{LEFT} {TOP}V{BOTTOM}H{RIGHT}")) fill="none" stroke=(MUTED) {}
            text x=((LEFT + RIGHT) / 2.0) y=(HEIGHT - 7.0) text-anchor="middle" { (self.x.label) }
            text transform={ "translate(12 " ((TOP + BOTTOM) / 2.0) ") rotate(-90)" }
                text-anchor="middle" { (self.y.label) }
        }
    }

    fn stroke(
        &mut self,
        points: &[Point],
        colour: &str,
        width: f64,
        opacity: Option<f64>,
        dashes: Option<&str>,
    ) {
        let points = self.coordinates(points.iter().copied());
        self.marks.push(html! {
            polyline points=(points) fill="none" stroke=(colour) stroke-linejoin="round"
                stroke-width=(width) opacity=[opacity] stroke-dasharray=[dashes] {}
        });
    }

    fn coordinates(&self, points: impl Iterator<Item = Point>) -> String {
        let places = points.filter_map(|point| self.place(point));
        places.map(|(x, y)| format!("{x:.1},{y:.1} ")).collect()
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

/// Finished charts as one picture, two to a row.
pub fn grid(charts: &[Markup], description: &str) -> Markup {
    let content = html! {
        rect width="100%" height="100%" fill="white" {}
        @for (index, chart) in charts.iter().enumerate() {
            svg x=((index % 2) as f64 * WIDTH) y=((index / 2) as f64 * HEIGHT)
                width=(WIDTH) height=(HEIGHT) { (chart) }
        }
    };
    let rows = charts.len().div_ceil(2) as f64;
    picture(2.0 * WIDTH, rows * HEIGHT, description, &content)
}
