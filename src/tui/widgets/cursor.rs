//! A place in a list that is longer than its window.

use std::ops::Range;

use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::{Painter, Table};
use crate::tui::keys::Action;
use crate::tui::look::Tone;

#[derive(Clone, Debug, Default)]
pub struct Cursor {
    pub index: usize,
    top: usize,
    page: usize,
    /// Where the items of the window were last drawn.
    rows: Vec<Rect>,
}

impl Cursor {
    pub fn at(index: usize) -> Self {
        Self {
            index,
            ..Self::default()
        }
    }

    /// Follows an action that moves up or down, and ignores any other.
    pub fn step(&mut self, action: Action, len: usize) {
        let index = match action {
            Action::Up => self.index.saturating_sub(1),
            Action::Down => self.index + 1,
            Action::PageUp => self.index.saturating_sub(self.page),
            Action::PageDown => self.index + self.page,
            Action::First => 0,
            Action::Last => len,
            _ => self.index,
        };
        self.index = index.min(len.saturating_sub(1));
    }

    /// Goes to the item that was drawn at a position, if one was.
    pub fn click(&mut self, at: Position) {
        if let Some(row) = self.rows.iter().position(|row| row.contains(at)) {
            self.index = self.top + row;
        }
    }

    /// The items that fit under a table's titles, scrolled as little as keeps the cursor in sight.
    pub fn window(&mut self, len: usize, table: Rect) -> Range<usize> {
        let height = usize::from(table.height).saturating_sub(1);
        self.rows.clear();
        self.page = height.max(1);
        self.index = self.index.min(len.saturating_sub(1));
        let lowest = (self.index + 1).saturating_sub(self.page);
        self.top = self
            .top
            .clamp(lowest, self.index)
            .min(len.saturating_sub(self.page));
        self.top..len.min(self.top + height)
    }

    /// Draws the table of the window's items, with the cursor on one.
    pub fn draw(&mut self, painter: &mut Painter, area: Rect, table: Table) {
        self.rows = table.draw_selecting(painter, area, Some(self.index - self.top));
    }

    /// Steps through a text, whose length `scrolled` will enforce.
    pub fn scroll(&mut self, action: Action) {
        self.step(action, usize::MAX / 2);
    }

    /// The lines to show of a text, where the cursor is the first of them.
    pub fn scrolled(&mut self, len: usize, height: usize) -> Range<usize> {
        self.page = height;
        self.index = self.index.min(len.saturating_sub(height));
        self.index..len.min(self.index + height)
    }
}

impl Painter<'_> {
    /// The lines that the cursor has scrolled to, and a footnote if more follow.
    pub fn scrolled(
        &mut self,
        panel: Rect,
        inside: Rect,
        mut lines: Vec<Line>,
        cursor: &mut Cursor,
    ) {
        let window = cursor.scrolled(lines.len(), inside.height.into());
        if window.end < lines.len() {
            self.note(panel, Tone::Accent, "↓ more");
        }
        self.lines(inside, lines.drain(window));
    }
}
