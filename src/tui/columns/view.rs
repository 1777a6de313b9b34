//! Draws the first rows under their roles, and what they give.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use unicode_width::UnicodeWidthStr;

use super::Dialog;
use crate::input::{Format, Role};
use crate::text::visible;
use crate::tui::keys::Scope;
use crate::tui::look::Tone;
use crate::tui::widgets::{Painter, columns_at};

const COLUMN_WIDTHS: (usize, usize) = (10, 22);
/// How many keys go on each of the last lines.
const HINTS: [usize; 3] = [6, 7, 5];

impl Dialog {
    pub fn draw(&self, painter: &mut Painter) {
        let parts = [Fill(1), Length(9), Length(HINTS.len() as u16)];
        let [table, result, keys] = Layout::vertical(parts).areas(painter.buffer.area);
        let inside = painter.panel(
            table,
            &format!("How should {} be read?", visible(&self.source.name)),
        );
        self.draw_rows(painter, inside);
        let place = format!("column {} of {}", self.column + 1, self.preview.names.len());
        painter.note(table, Tone::Dim, place);
        self.draw_result(painter, result);
        let mut bindings = Scope::Columns
            .bindings()
            .iter()
            .map(|binding| (binding.short_name(), binding.hint));
        for (row, count) in keys.inner(Margin::new(1, 0)).rows().zip(HINTS) {
            painter.hints(row, bindings.by_ref().take(count).collect::<Vec<_>>());
        }
    }

    fn draw_rows(&self, painter: &mut Painter, area: Rect) {
        let (look, preview) = (painter.look, &self.preview);
        let roles = preview.roles(&self.options);
        let is_list = !matches!(&self.read, Some((_, Ok(report))) if report.format != Format::EdgeList.to_string());
        let cells = |column: usize| {
            preview
                .rows
                .iter()
                .map(move |row| visible(row.get(column).map_or("", String::as_str)))
        };
        let width = |column: usize| {
            let widest = cells(column)
                .map(|cell| cell.width())
                .fold(preview.names[column].width(), usize::max);
            widest.clamp(COLUMN_WIDTHS.0, COLUMN_WIDTHS.1) as u16 + 1
        };
        let mut used = 0;
        let in_sight = (0..=self.column).rev().take_while(|&column| {
            used += width(column);
            used <= area.width
        });
        let mut x = area.x;
        for (column, role) in roles
            .iter()
            .enumerate()
            .skip(in_sight.last().unwrap_or(self.column))
        {
            if x >= area.right() {
                break;
            }
            let found = preview
                .ends
                .filter(|_| is_list)
                .into_iter()
                .flatten()
                .zip([Role::Source, Role::Target])
                .find(|end| end.0 == column);
            let (tone, text) = match (role, found) {
                (Some(role), _) => (Tone::Accent, role.name()),
                (None, Some((_, role))) => (Tone::Warning, format!("{}?", role.name())),
                (None, None) => (Tone::Dim, "·".into()),
            };
            let role = match column == self.column {
                true => look
                    .span(tone, format!("[{text}]"))
                    .patch_style(look.selected()),
                false => look.span(tone, text),
            };
            let name = if preview.has_header {
                &preview.names[column]
            } else {
                &preview.choices[column]
            };
            let is_ignored = roles[column] == Some(Role::Ignored);
            let tone = if is_ignored { Tone::Dim } else { Tone::Plain };
            let heads = [role.into(), look.line(Tone::Strong, visible(name))];
            let body = cells(column).map(|cell| look.line(tone, cell));
            let place = columns_at(area, x, width(column) - 1).intersection(area);
            painter.lines(place, heads.into_iter().chain(body));
            x += width(column);
        }
    }

    fn draw_result(&self, painter: &mut Painter, area: Rect) {
        let (title, tone, remarks) = match self.reading() {
            None => ("Reading…".into(), Tone::Dim, Vec::new()),
            Some(Ok(report)) => (report.headline(), Tone::Warning, report.warnings.clone()),
            Some(Err(error)) => (
                "It cannot be read so".into(),
                Tone::Bad,
                vec![error.to_string()],
            ),
        };
        let inside = painter.panel(area, &title);
        let script = Some(self.options.layout_flags()).filter(|flags| !flags.is_empty());
        let script = script.map_or(Vec::new(), |flags| {
            painter.labelled(
                painter.look.span(Tone::Dim, "In a script: "),
                &visible(&flags),
                inside.width,
            )
        });
        let [words, flags] = Layout::vertical([Fill(1), Length(script.len() as u16)]).areas(inside);
        let remarks = remarks.iter().map(|remark| (tone, visible(remark)));
        painter.paragraphs(words, &Vec::from_iter(remarks));
        painter.lines(flags, script);
    }
}
