//! A matrix with named rows and columns, and marks in its cells.

use maud::{Markup, html};
use unicode_width::UnicodeWidthStr;

use super::canvas::{GRID, INK, MUTED, RED, footnote, picture, tenths};

const CELL: f64 = 14.0;
const FONT: f64 = 11.0;
/// The width of a wide letter, so that no name is cut.
const LETTER: f64 = 0.6 * FONT;
const MARGIN: f64 = 10.0;
const KEY_HEIGHT: f64 = 18.0;

#[derive(Clone, Copy)]
pub enum Mark {
    /// A square, as dark as this share.
    Seen(f64),
    /// A square that is struck out.
    Doubtful,
    /// A disc whose area is this share of the largest.
    Missing(f64),
    /// A stroke across the cell.
    Forbidden,
}

#[derive(Default)]
pub struct Incidence {
    pub rows: Vec<String>,
    pub columns: Vec<String>,
    /// Each with its row, its column and a title.
    pub marks: Vec<(usize, usize, Mark, String)>,
    /// Each is a line of marks with their labels.
    pub keys: Vec<Vec<(Mark, String)>>,
    /// What is left out.
    pub footnote: String,
}

impl Incidence {
    pub fn finish(&self, description: &str) -> Markup {
        let room = |names: &[String]| {
            let longest = names.iter().map(|name| name.width()).max().unwrap_or(0);
            MARGIN + LETTER * longest as f64
        };
        let (left, top) = (room(&self.rows), room(&self.columns));
        let [x, y] = [left, top].map(|start| move |place: usize| start + CELL * place as f64);
        let (right, bottom) = (x(self.columns.len()), y(self.rows.len()));
        let across =
            (0..=self.rows.len()).map(|row| format!("M{left:.1} {:.1}H{right:.1}", y(row)));
        let down = (0..=self.columns.len()).map(|at| format!("M{:.1} {top:.1}V{bottom:.1}", x(at)));
        let (mut keys, mut width) = (Vec::new(), right);
        for (line, entries) in (0..).zip(&self.keys) {
            let (mut start, height) = (left, bottom + MARGIN + KEY_HEIGHT * f64::from(line));
            for (mark, label) in entries {
                keys.push(html! {
                    (draw(*mark, start, height, label))
                    text x=(tenths(start + CELL + 4.0)) y=(tenths(height + FONT)) { (label) }
                });
                start += 2.0 * CELL + LETTER * label.width() as f64;
            }
            width = width.max(start);
        }
        let below_keys = bottom + 2.0 * MARGIN + KEY_HEIGHT * self.keys.len() as f64;
        let (footnote, height) = footnote(&self.footnote, below_keys, width);
        let content = html! {
            rect width="100%" height="100%" fill="white" {}
            path d=(across.chain(down).collect::<String>()) stroke=(GRID) {}
            g font-size=(FONT) {
                @for (row, name) in self.rows.iter().enumerate() {
                    text x=(tenths(left - 4.0)) y=(tenths(y(row) + FONT)) text-anchor="end" { (name) }
                }
                @for (column, name) in self.columns.iter().enumerate() {
                    text transform=(format!("translate({:.1} {:.1}) rotate(-90)", x(column) + FONT, top - 4.0)) { (name) }
                }
                @for key in keys { (key) }
            }
            @for (row, column, mark, title) in &self.marks { (draw(*mark, x(*column), y(*row), title)) }
            (footnote)
        };
        picture(
            (width + MARGIN).ceil(),
            height.ceil(),
            description,
            &content,
        )
    }
}

/// In the cell whose upper left corner this is.
fn draw(mark: Mark, x: f64, y: f64, title: &str) -> Markup {
    let side = CELL - 2.0;
    let square = |fill: &str, opacity: f64| {
        html! {
            rect x=(tenths(x + 1.0)) y=(tenths(y + 1.0)) width=(side) height=(side) fill=(fill)
                opacity=(format!("{opacity:.2}")) { title { (title) } }
        }
    };
    match mark {
        Mark::Seen(darkness) => square(INK, 0.3 + 0.7 * darkness),
        Mark::Forbidden => html! {
            path d=(format!("M{:.1} {:.1}l{side} -{side}", x + 1.0, y + 1.0 + side)) stroke=(MUTED) { title { (title) } }
        },
        Mark::Doubtful => html! {
            (square(MUTED, 0.4))
            path d=(format!("M{:.1} {:.1}l{side} {side}m0 -{side}l-{side} {side}", x + 1.0, y + 1.0)) stroke=(INK) {}
        },
        Mark::Missing(share) => html! {
            circle cx=(tenths(x + CELL / 2.0)) cy=(tenths(y + CELL / 2.0)) r=(tenths(side / 2.0 * share.sqrt()))
                fill=(RED) { title { (title) } }
        },
    }
}
