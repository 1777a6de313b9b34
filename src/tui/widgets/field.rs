//! One line of text being typed.

use crossterm::event::{Event, KeyCode, KeyModifiers};
use ratatui::style::Modifier;
use ratatui::text::Span;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};
use unicode_width::UnicodeWidthStr;

use crate::text::visible;
use crate::tui::format::fit;
use crate::tui::look::{Look, Tone};

const MAX_CHARACTERS: usize = 2000;

pub enum Typed {
    Editing,
    Accepted,
    Cancelled,
}

#[derive(Clone, Debug, Default)]
pub struct Field {
    input: Input,
    /// The text is a suggestion, which typing replaces.
    suggested: bool,
}

impl Field {
    pub fn new(text: &str) -> Self {
        Self {
            input: Input::new(text.into()),
            suggested: false,
        }
    }

    pub fn suggesting(text: &str) -> Self {
        Self {
            suggested: true,
            ..Self::new(text)
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn handle(&mut self, event: &Event) -> Typed {
        match event {
            Event::Key(key) if key.modifiers == KeyModifiers::ALT => word_edit(key.code)
                .into_iter()
                .for_each(|request| self.apply(request)),
            Event::Key(key) if key.code == KeyCode::Enter => return Typed::Accepted,
            Event::Key(key) if key.code == KeyCode::Esc => return Typed::Cancelled,
            Event::Paste(text) => {
                for character in text.trim().chars().take(MAX_CHARACTERS) {
                    let plain = if character.is_control() {
                        ' '
                    } else {
                        character
                    };
                    self.apply(InputRequest::InsertChar(plain));
                }
            }
            _ => to_input_request(event)
                .into_iter()
                .for_each(|request| self.apply(request)),
        }
        Typed::Editing
    }

    fn apply(&mut self, request: InputRequest) {
        let inserts = matches!(request, InputRequest::InsertChar(_));
        if std::mem::take(&mut self.suggested) && inserts {
            self.input.reset();
        }
        if !inserts || self.text().chars().count() < MAX_CHARACTERS {
            self.input.handle(request);
        }
    }

    /// The text around the cursor that fits the width.
    pub fn spans(&self, look: &Look, width: usize) -> Vec<Span<'static>> {
        let mut characters = self.text().chars();
        let mut take =
            |count| visible(&characters.by_ref().take(count).collect::<String>()).into_owned();
        let (before, under, after) = (take(self.input.cursor()), take(1), take(MAX_CHARACTERS));
        let mut before = before.chars();
        while before.as_str().width() + 2 > width && before.next().is_some() {}
        let before = before.as_str();
        let mut style = look.style(Tone::Strong);
        if self.suggested {
            style = style.add_modifier(Modifier::UNDERLINED);
        }
        let under = if under.is_empty() { " ".into() } else { under };
        let after = fit(&after, width.saturating_sub(before.width() + under.width()));
        vec![
            Span::styled(before.to_owned(), style),
            Span::styled(
                under,
                look.style(Tone::Plain).add_modifier(Modifier::REVERSED),
            ),
            Span::styled(after, style),
        ]
    }
}

/// What a key does with Alt held, as in a shell.
fn word_edit(code: KeyCode) -> Option<InputRequest> {
    match code {
        KeyCode::Char('b') | KeyCode::Left => Some(InputRequest::GoToPrevWord),
        KeyCode::Char('f') | KeyCode::Right => Some(InputRequest::GoToNextWord),
        KeyCode::Char('d') | KeyCode::Delete => Some(InputRequest::DeleteNextWord),
        KeyCode::Backspace => Some(InputRequest::DeletePrevWord),
        _ => None,
    }
}
