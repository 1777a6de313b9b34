//! A place in a list that is longer than its window.

use std::ops::Range;

use crate::tui::keys::Action;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor {
    pub index: usize,
    top: usize,
    page: usize,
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

    /// The items to show, scrolled as little as keeps the cursor in sight.
    pub fn window(&mut self, len: usize, height: usize) -> Range<usize> {
        self.page = height.max(1);
        self.index = self.index.min(len.saturating_sub(1));
        let lowest = (self.index + 1).saturating_sub(self.page);
        self.top = self
            .top
            .clamp(lowest, self.index)
            .min(len.saturating_sub(self.page));
        self.top..len.min(self.top + height)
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
