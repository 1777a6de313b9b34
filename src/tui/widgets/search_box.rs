//! A search that applies as it is typed.

use crossterm::event::Event;
use ratatui::text::Span;

use super::field::{Field, Typed};
use crate::text::visible;
use crate::tui::look::{Look, Tone};

#[derive(Default)]
pub struct SearchBox {
    pub text: String,
    /// While the user is typing.
    field: Option<Field>,
}

impl SearchBox {
    pub fn open(&mut self) {
        self.field = Some(Field::suggesting(&self.text));
    }

    pub fn is_open(&self) -> bool {
        self.field.is_some()
    }

    /// Takes in a key, and says whether that changed the text. Escape empties it.
    pub fn changes_on(&mut self, event: &Event) -> bool {
        let Some(field) = &mut self.field else {
            return false;
        };
        let typed = field.handle(event);
        let text = if matches!(typed, Typed::Cancelled) {
            ""
        } else {
            field.text()
        };
        let has_changed = std::mem::replace(&mut self.text, text.into()) != text;
        self.field.take_if(|_| !matches!(typed, Typed::Editing));
        has_changed
    }

    /// None if there is no search.
    pub fn spans(&self, look: &Look, width: usize) -> Vec<Span<'static>> {
        match &self.field {
            Some(field) => [
                vec![look.span(Tone::Accent, "/")],
                field.spans(look, width.saturating_sub(1)),
            ]
            .concat(),
            None if self.text.is_empty() => Vec::new(),
            None => vec![look.span(Tone::Accent, format!("/{}  ", visible(&self.text)))],
        }
    }
}
