//! Rows in columns. The caller builds only the rows that are in sight.

use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::{Painter, from_column, rows_at};
use crate::tui::look::Tone;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Takes a share of the spare width, up to the column's own.
    Text,
    Number,
    Label,
}

#[derive(Clone, Copy)]
pub struct Column<'a> {
    title: &'a str,
    width: u16,
    kind: Kind,
}

impl<'a> Column<'a> {
    fn new(title: &'a str, width: u16, kind: Kind) -> Self {
        Self { title, width, kind }
    }

    pub fn text(title: &'a str, widest: u16) -> Self {
        Self::new(title, widest, Kind::Text)
    }

    pub fn number(title: &'a str, width: u16) -> Self {
        Self::new(title, width, Kind::Number)
    }

    pub fn label(title: &'a str, width: u16) -> Self {
        Self::new(title, width, Kind::Label)
    }
}

pub struct Table<'a> {
    pub columns: Vec<Column<'a>>,
    pub rows: Vec<Vec<Line<'a>>>,
}

impl<'a> Table<'a> {
    pub fn new(columns: Vec<Column<'a>>, rows: Vec<Vec<Line<'a>>>) -> Self {
        Self { columns, rows }
    }

    /// With a cell for each row.
    pub fn add(&mut self, column: Column<'a>, cells: impl Iterator<Item = Line<'a>>) {
        self.columns.push(column);
        for (row, cell) in self.rows.iter_mut().zip(cells) {
            row.push(cell);
        }
    }

    /// Draws with room for the mark of a cursor, and returns the area of each row.
    pub fn draw_selecting(
        self,
        painter: &mut Painter,
        area: Rect,
        selected: Option<usize>,
    ) -> Vec<Rect> {
        let mut rows = self.draw(painter, from_column(area, area.x + area.width.min(2)));
        rows.iter_mut()
            .for_each(|row| *row = from_column(*row, area.x));
        if let Some(&row) = selected.and_then(|index| rows.get(index)) {
            painter.select(row);
        }
        rows
    }

    /// Draws the titles, if there are any, and the rows below them, and returns the area of each row.
    pub fn draw(self, painter: &mut Painter, area: Rect) -> Vec<Rect> {
        let cells = self.lay_out(area);
        let title = |column: &Column| painter.look.line(Tone::Dim, column.title);
        let has_titles = self.columns.iter().any(|column| !column.title.is_empty());
        let header = has_titles.then(|| self.columns.iter().map(title).collect());
        let lines = header.into_iter().chain(self.rows);
        let mut drawn = Vec::new();
        for (row, line) in area.rows().zip(lines) {
            for ((cell, column), text) in cells.iter().zip(&self.columns).zip(line) {
                let cell = rows_at(*cell, row.y, 1);
                if column.kind == Kind::Number {
                    painter.right(cell, text);
                } else {
                    painter.line(cell, text);
                }
            }
            drawn.push(row);
        }
        drawn.split_off(drawn.len().min(has_titles.into()))
    }

    fn lay_out(&self, area: Rect) -> Vec<Rect> {
        let is_text = |column: &&Column| column.kind == Kind::Text;
        let fixed = self.columns.iter().filter(|column| !is_text(column));
        let taken = fixed.map(|column| column.width).sum::<u16>() + self.columns.len() as u16 - 1;
        let spare = area.width.saturating_sub(taken);
        let texts = || self.columns.iter().filter(is_text);
        let total = |cap: u16| texts().map(|column| column.width.min(cap)).sum::<u16>();
        let cap = (0..=spare).rfind(|&cap| total(cap) <= spare).unwrap_or(0);
        let width = |column: &Column| match column.kind {
            Kind::Text => Constraint::Length(column.width.min(cap)),
            Kind::Number | Kind::Label => Constraint::Length(column.width),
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
