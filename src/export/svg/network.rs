//! Discs joined by lines, with as many labels as fit.

use maud::{Markup, html};

use super::canvas::{MUTED, footnote, picture, tenths};
use super::chart::Point;
use super::layout::{Link, layout};

const WIDTH: f64 = 1000.0;
const LABEL_HEIGHT: f64 = 12.0;
const LETTER_WIDTH: f64 = 6.6;
/// With more discs than this, only the largest get labels.
const LABEL_ALL: usize = 130;
const FEW_LABELS: usize = 30;

/// A node.
pub struct Disc {
    pub radius: f64,
    pub colour: String,
    pub label: String,
    pub title: String,
}

/// An edge between two discs.
pub struct Stroke {
    pub ends: (u32, u32),
    pub colour: &'static str,
    pub dashed: bool,
    pub width: f64,
    pub title: Option<String>,
}

/// An entry of the legend: a line, which may be dashed, or else a dot.
pub struct Key {
    label: String,
    colour: String,
    dashed: Option<bool>,
}

impl Key {
    pub fn line(label: String, colour: &str, dashed: bool) -> Self {
        Self {
            dashed: Some(dashed),
            ..Self::dot(label, colour.into())
        }
    }

    pub fn dot(label: String, colour: String) -> Self {
        Self {
            label,
            colour,
            dashed: None,
        }
    }
}

#[derive(Default)]
pub struct Network {
    pub discs: Vec<Disc>,
    pub keys: Vec<Key>,
    /// What decides the layout.
    pub links: Vec<Link>,
    /// What is drawn, in order.
    pub strokes: Vec<Stroke>,
    pub arrows: bool,
    /// What is left out.
    pub footnote: String,
}

impl Network {
    pub fn new(discs: Vec<Disc>) -> Self {
        Self {
            discs,
            ..Self::default()
        }
    }

    fn height(&self) -> f64 {
        (300.0 + 40.0 * (self.discs.len() as f64).sqrt())
            .min(800.0)
            .round()
    }

    /// The centre of each disc. The cost is quadratic in their number.
    pub fn places(&self) -> Vec<Point> {
        let radii: Vec<f64> = self.discs.iter().map(|disc| disc.radius).collect();
        layout(&radii, &self.links, (WIDTH, self.height()))
    }

    /// The drawing as an `svg` element.
    pub fn finish(&self, places: &[Point], description: &str) -> Markup {
        let (legend, bottom) = self.legend(self.height());
        let (footnote, bottom) = footnote(&self.footnote, bottom, WIDTH);
        let content = html! {
            @for stroke in &self.strokes { (self.stroke(stroke, places)) }
            g stroke="white" {
                @for (disc, &(x, y)) in self.discs.iter().zip(places) {
                    circle cx=(tenths(x)) cy=(tenths(y)) r=(tenths(disc.radius)) fill=(disc.colour) {
                        title { (disc.title) }
                    }
                }
            }
            (self.labels(places))
            (legend)
            (footnote)
        };
        picture(WIDTH, bottom, description, &content)
    }

    /// The legend in rows from `top` on, and where it ends.
    fn legend(&self, top: f64) -> (Markup, f64) {
        let mut next = (8.0, top + 12.0);
        let mut place = |key: &Key| {
            let width = 44.0 + LETTER_WIDTH * key.label.chars().count() as f64;
            let here = if next.0 + width > WIDTH {
                (8.0, next.1 + 18.0)
            } else {
                next
            };
            next = (here.0 + width, here.1);
            here
        };
        let legend = html! {
            @for key in &self.keys {
                @let (x, y) = place(key);
                @if let Some(dashed) = key.dashed {
                    path d=(format!("M{x:.1} {y}h22")) stroke=(key.colour) stroke-width="2"
                        stroke-dasharray=[dashed.then_some("4 3")] {}
                } @else {
                    circle cx=(tenths(x + 16.0)) cy=(y) r="5" fill=(key.colour) {}
                }
                text x=(tenths(x + 27.0)) y=(y) dy=".35em" { (key.label) }
            }
        };
        (legend, next.1 + 12.0)
    }

    fn stroke(&self, stroke: &Stroke, places: &[Point]) -> Markup {
        let (ends, colour, width) = (stroke.ends, stroke.colour, stroke.width);
        let (from, to) = (places[ends.0 as usize], places[ends.1 as usize]);
        let length = (to.0 - from.0).hypot(to.1 - from.1).max(1e-9);
        let (dx, dy) = ((to.0 - from.0) / length, (to.1 - from.1) / length);
        // A point so far back from the rim of the target, and so far to the right.
        let rim = self.discs[ends.1 as usize].radius;
        let point = |back: f64, right: f64| {
            let (x, y) = (
                to.0 - (rim + back) * dx - right * dy,
                to.1 - (rim + back) * dy + right * dx,
            );
            format!("{x:.1} {y:.1}")
        };
        let tip = point(0.0, 0.0);
        let rest = if self.arrows {
            // A bend to the right keeps a → b clear of b → a.
            let bend = point(length / 2.0, length / 18.0);
            format!(
                "Q{bend} {tip}M{}L{tip}L{}",
                point(6.0, -2.0),
                point(6.0, 3.4)
            )
        } else {
            format!("L{tip}")
        };
        let opacity = if colour == MUTED { 0.5 } else { 0.8 };
        html! {
            path d=(format!("M{:.1} {:.1}{rest}", from.0, from.1)) fill="none" stroke=(colour)
                stroke-width=(tenths(width)) opacity=(opacity)
                stroke-dasharray=[stroke.dashed.then_some("4 3")] {
                @if let Some(title) = &stroke.title { title { (title) } }
            }
        }
    }

    /// How many discs a label would touch, given its centre and half its width.
    fn discs_under(&self, places: &[Point], (x, y): Point, half: f64) -> usize {
        let is_under = |(disc, at): &(&Disc, &Point)| {
            (at.0 - x).abs() < half + disc.radius
                && (at.1 - y).abs() < LABEL_HEIGHT / 2.0 + disc.radius
        };
        self.discs.iter().zip(places).filter(is_under).count()
    }

    /// Labels the discs from the largest down, passing over a label that would cover another.
    fn labels(&self, places: &[Point]) -> Markup {
        let mut order: Vec<_> = self.discs.iter().zip(places).collect();
        order.sort_by(|a, b| b.0.radius.total_cmp(&a.0.radius));
        if order.len() > LABEL_ALL {
            order.truncate(FEW_LABELS);
        }
        let mut taken: Vec<(Point, f64, &str)> = Vec::new();
        for (disc, &(x, y)) in order {
            let half = (LETTER_WIDTH * disc.label.chars().count() as f64 / 2.0).min(WIDTH / 8.0);
            let (up, aside) = (disc.radius + LABEL_HEIGHT * 0.6, disc.radius + half + 2.0);
            let spots = [(x, y - up), (x, y + up), (x + aside, y), (x - aside, y)];
            let free = spots.into_iter().filter(|&(x, y)| {
                let is_clear = |&(at, other, _): &(Point, f64, &str)| {
                    (at.0 - x).abs() > half + other || (at.1 - y).abs() > LABEL_HEIGHT
                };
                (half..WIDTH - half).contains(&x) && y > LABEL_HEIGHT && taken.iter().all(is_clear)
            });
            if let Some((x, y)) = free.min_by_key(|&spot| self.discs_under(places, spot, half)) {
                taken.push(((x, y), half, &disc.label));
            }
        }
        html! {
            g font-size="11" text-anchor="middle" stroke="white" stroke-width="2.5"
                stroke-linejoin="round" paint-order="stroke" pointer-events="none" {
                @for ((x, y), _, label) in taken {
                    text x=(tenths(x)) y=(tenths(y)) dy=".35em" { (label) }
                }
            }
        }
    }
}
