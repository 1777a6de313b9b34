//! Frames and text.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Padding, Widget};

use super::{columns_at, rows_at};
use crate::tui::format::{fit, wrap};
use crate::tui::look::{Look, Tone};

/// A frame being drawn, and the look to draw it in.
pub struct Painter<'a> {
    pub buffer: &'a mut Buffer,
    pub look: &'a Look,
}

impl Painter<'_> {
    /// Draws a titled frame, and returns the area inside it.
    pub fn panel(&mut self, area: Rect, title: &str) -> Rect {
        let title = fit(title, usize::from(area.width).saturating_sub(4));
        let title = if title.is_empty() {
            title
        } else {
            format!(" {title} ")
        };
        self.frame(area, self.look.span(Tone::Strong, title).into())
    }

    /// A panel whose title is a row of tabs. Returns the area inside, and that of each tab.
    pub fn tabbed_panel(
        &mut self,
        area: Rect,
        titles: &[&str],
        current: usize,
    ) -> (Rect, Vec<Rect>) {
        let inside = self.frame(area, Line::default());
        (inside, self.tabs(upper_edge(area), titles, current))
    }

    /// Returns the area of each tab. Where the row is tight, neighbours share their margins.
    pub fn tabs(&mut self, row: Rect, titles: &[impl AsRef<str>], current: usize) -> Vec<Rect> {
        let tab = |(index, title): (usize, &str)| match index == current {
            true => Span::styled(
                format!("[{title}]"),
                self.look
                    .style(Tone::Accent)
                    .patch(self.look.selected())
                    .bold(),
            ),
            false => self.look.span(Tone::Dim, format!(" {title} ")),
        };
        let spans = titles.iter().map(AsRef::as_ref).enumerate().map(tab);
        let spans: Vec<_> = spans.collect();
        let shared = u16::from(spans.iter().map(Span::width).sum::<usize>() > row.width.into());
        let mut x = row.x;
        let place = |span: &Span| {
            let area = columns_at(row, x, span.width() as u16);
            x += area.width - shared;
            area.intersection(row)
        };
        let areas: Vec<_> = spans.iter().map(place).collect();
        for index in (0..spans.len()).chain([current]) {
            (&spans[index]).render(areas[index], self.buffer);
        }
        areas
    }

    /// Clears the middle of `within` for a panel with room for so many columns and rows.
    pub fn dialog(&mut self, within: Rect, title: &str, width: u16, height: u16) -> Rect {
        let area = within.centered(
            Constraint::Length(width + 4),
            Constraint::Length(height + 2),
        );
        self.clear(area);
        let inside = self.panel(area, title);
        self.highlight_frame(area);
        inside
    }

    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.look.base());
    }

    fn highlight_frame(&mut self, area: Rect) {
        let (border, accent) = (self.look.color(Tone::Border), self.look.color(Tone::Accent));
        for position in area.positions() {
            if self.buffer[position].fg == border {
                self.buffer[position].fg = accent;
            }
        }
    }

    fn frame(&mut self, area: Rect, title: Line) -> Rect {
        let block = Block::bordered()
            .border_type(BorderType::Rounded)
            .border_style(self.look.style(Tone::Border))
            .padding(Padding::horizontal(1))
            .title(title);
        let inside = block.inner(area);
        block.render(area, self.buffer);
        inside
    }

    /// Writes at the right end of a panel's upper edge.
    pub fn headnote(&mut self, panel: Rect, spans: Vec<Span>) {
        if !spans.is_empty() && !panel.is_empty() {
            let padded = [vec![" ".into()], spans, vec![" ".into()]].concat();
            self.right(upper_edge(panel), padded.into());
        }
    }

    /// Writes at the right end of a panel's lower edge.
    pub fn footnote(&mut self, panel: Rect, spans: Vec<Span>) {
        self.headnote(panel.rows().next_back().unwrap_or_default(), spans);
    }

    /// A footnote in one tone.
    pub fn note(&mut self, panel: Rect, tone: Tone, text: impl Into<String>) {
        self.footnote(panel, vec![self.look.span(tone, text)]);
    }

    /// Writes in the first row of the area, and marks the cut if the line is too long.
    pub fn line(&mut self, area: Rect, mut line: Line) {
        let area = area.intersection(self.buffer.area);
        let is_cut = line.width() > area.width.into();
        let plain = self.look.style(Tone::Plain);
        for span in &mut line.spans {
            span.style = plain.patch(span.style);
        }
        line.render(area, self.buffer);
        if is_cut && !area.is_empty() {
            self.buffer[(area.right() - 1, area.y)].set_char('…');
        }
    }

    /// Writes at the right end of the area's first row, and returns the area to its left.
    pub fn right(&mut self, area: Rect, line: Line) -> Rect {
        let width = area.width.min(line.width().try_into().unwrap_or(u16::MAX));
        self.line(columns_at(area, area.right() - width, width), line);
        columns_at(area, area.x, (area.width - width).saturating_sub(1))
    }

    pub fn text(&mut self, area: Rect, tone: Tone, text: impl Into<String>) {
        self.line(area, self.look.line(tone, text));
    }

    pub fn lines<'a>(&mut self, area: Rect, lines: impl IntoIterator<Item = Line<'a>>) {
        for (row, line) in area.rows().zip(lines) {
            self.line(row, line);
        }
    }

    pub fn paragraph(&self, tone: Tone, text: &str, width: u16) -> Vec<Line<'static>> {
        let lines = wrap(text, width.into()).into_iter();
        lines.map(|line| self.look.line(tone, line)).collect()
    }

    /// A paragraph with a label hanging to its left.
    pub fn labelled(&self, label: Span<'static>, text: &str, width: u16) -> Vec<Line<'static>> {
        let indent = label.width();
        let mut lines = self.paragraph(Tone::Plain, text, width.saturating_sub(indent as u16));
        let mut label = Some(label);
        for line in &mut lines {
            line.spans
                .insert(0, label.take().unwrap_or_else(|| " ".repeat(indent).into()));
        }
        lines
    }

    /// Fills the area from its top with paragraphs, and returns what is left below them.
    pub fn paragraphs(&mut self, area: Rect, paragraphs: &[(Tone, impl AsRef<str>)]) -> Rect {
        let wrapped =
            |(tone, text): &(Tone, _)| self.paragraph(*tone, AsRef::as_ref(text), area.width);
        let lines: Vec<_> = paragraphs.iter().flat_map(wrapped).collect();
        let height = area.height.min(lines.len() as u16);
        self.lines(area, lines);
        rows_at(area, area.y + height, area.height - height)
    }

    /// Says, in the middle of an area, why it is empty.
    pub fn notice(&mut self, area: Rect, text: &str) {
        let lines = self.paragraph(Tone::Dim, text, area.width.min(64));
        let middle = area.centered_vertically(Constraint::Length(lines.len() as u16));
        self.lines(middle, lines.into_iter().map(Line::centered));
    }

    /// As many keys as fit the row, each with what it does.
    pub fn hints<'h>(
        &mut self,
        row: Rect,
        hints: impl IntoIterator<Item = (impl Into<String>, &'h str)>,
    ) {
        let mut line = Line::default();
        for (key, what) in hints {
            let key = self
                .look
                .span(Tone::Accent, self.look.glyphs.keys(key.into()));
            if line.width() + key.width() + 1 + what.len() > row.width.into() {
                break;
            }
            line.extend([key, self.look.span(Tone::Dim, format!(" {what}  "))]);
        }
        line.render(row.intersection(self.buffer.area), self.buffer);
    }

    /// A bar of `width` cells, filled to a share.
    pub fn gauge(&self, share: f64, width: usize) -> Vec<Span<'static>> {
        let filled = (share.clamp(0.0, 1.0) * width as f64).round() as usize;
        vec![
            self.look.span(Tone::Accent, "━".repeat(filled)),
            self.look.span(Tone::Border, "─".repeat(width - filled)),
        ]
    }
}

/// Without the corners.
fn upper_edge(panel: Rect) -> Rect {
    Rect::new(panel.x + 1, panel.y, panel.width.saturating_sub(2), 1)
}
