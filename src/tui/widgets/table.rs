//! Rows in columns. The caller builds only the rows that are in sight.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::Painter;
use crate::tui::look::Tone;

#[derive(Clone, Copy)]
pub struct Column<'a> {
    title: &'a str,
    /// A column of text takes a share of the spare width, up to this.
    width: u16,
    is_fixed: bool,
    is_number: bool,
}

impl<'a> Column<'a> {
    pub fn text(title: &'a str, widest: u16) -> Self {
        Self {
            title,
            width: widest,
            is_fixed: false,
            is_number: false,
        }
    }

    pub fn number(title: &'a str, width: u16) -> Self {
        Self {
            title,
            width,
            is_fixed: true,
            is_number: true,
        }
    }

    pub fn label(title: &'a str, width: u16) -> Self {
        Self {
            title,
            width,
            is_fixed: true,
            is_number: false,
        }
    }
}

pub struct Table<'a> {
    pub columns: Vec<Column<'a>>,
    pub rows: Vec<Vec<Line<'a>>>,
    /// Whether the rows leave room for the mark of a cursor.
    pub selectable: bool,
    pub selected: Option<usize>,
}

impl<'a> Table<'a> {
    pub fn new(columns: Vec<Column<'a>>, rows: Vec<Vec<Line<'a>>>) -> Self {
        Self {
            columns,
            rows,
            selectable: false,
            selected: None,
        }
    }

    pub fn selecting(self, selected: Option<usize>) -> Self {
        Self {
            selectable: true,
            selected,
            ..self
        }
    }

    /// Draws the titles, if there are any, and the rows below them, and returns the area of each row.
    pub fn draw(self, painter: &mut Painter, area: Rect) -> Vec<Rect> {
        let margin = if self.selectable {
            2.min(area.width)
        } else {
            0
        };
        let cells = self.lay_out(Rect {
            x: area.x + margin,
            width: area.width - margin,
            ..area
        });
        let titles = self
            .columns
            .iter()
            .map(|column| painter.look.span(Tone::Dim, column.title));
        let has_titles = self.columns.iter().any(|column| !column.title.is_empty());
        let header = has_titles.then(|| titles.map(Line::from).collect());
        let lines = header.into_iter().chain(self.rows);
        let mut drawn = Vec::new();
        for (row, line) in area.rows().zip(lines) {
            for ((cell, column), text) in cells.iter().zip(&self.columns).zip(line) {
                let cell = Rect {
                    y: row.y,
                    height: 1,
                    ..*cell
                };
                if column.is_number {
                    painter.right(cell, text);
                } else {
                    painter.line(cell, text);
                }
            }
            drawn.push(row);
        }
        let rows = drawn.split_off(drawn.len().min(has_titles.into()));
        if let Some(&row) = self.selected.and_then(|index| rows.get(index)) {
            painter.select(row);
        }
        rows
    }

    fn lay_out(&self, area: Rect) -> Vec<Rect> {
        let fixed = self.columns.iter().filter(|column| column.is_fixed);
        let taken = fixed.map(|column| column.width).sum::<u16>() + self.columns.len() as u16 - 1;
        let spare = area.width.saturating_sub(taken);
        let texts = || self.columns.iter().filter(|column| !column.is_fixed);
        let total = |cap: u16| texts().map(|column| column.width.min(cap)).sum::<u16>();
        let cap = (0..=spare).rfind(|&cap| total(cap) <= spare).unwrap_or(0);
        let width = |column: &Column| match column.is_fixed {
            true => Constraint::Length(column.width),
            false => Constraint::Length(column.width.min(cap)),
        };
        Layout::horizontal(self.columns.iter().map(width))
            .spacing(1)
            .split(area)
            .to_vec()
    }
}

impl Painter<'_> {
    /// Marks a row whose first two columns are free as the one under the cursor.
    pub fn select(&mut self, row: Rect) {
        self.text(row, Tone::Accent, ">");
        self.buffer
            .set_style(row.intersection(self.buffer.area), self.look.selected());
    }
}
