//! Whether two networks differ, and where.

use std::sync::Arc;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::Line;

use super::{Screen, hit, turned};
use crate::compare::Comparison;
use crate::data::NodeId;
use crate::number::count;
use crate::text::visible;
use crate::tui::keys::Action;
use crate::tui::look::Tone;
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::{Column, Cursor, Painter, Table};
use crate::wording::comparison::{LISTS, answer, assumption, details, title};

#[derive(Default)]
pub struct Compare {
    pub found: Option<Arc<Comparison>>,
    list: usize,
    cursor: Cursor,
    tabs: Vec<Rect>,
}

impl Screen for Compare {
    fn draw(&mut self, painter: &mut Painter, area: Rect, _: &Scene) {
        let Some(found) = &self.found else {
            let inside = painter.panel(area, "Compare");
            return painter.notice(
                inside,
                "To compare two networks, start with: netmend compare A B",
            );
        };
        let texts = [
            (Tone::Strong, answer(found)),
            (Tone::Plain, details(found).join(" ")),
            (Tone::Dim, assumption(found).into()),
        ];
        let lines: Vec<_> = texts
            .iter()
            .flat_map(|(tone, text)| painter.paragraph(*tone, text, area.width - 4))
            .collect();
        let [top, rest] = Layout::vertical([Length(lines.len() as u16 + 2), Fill(1)]).areas(area);
        let inside = painter.panel(top, &visible(&title(found)));
        painter.lines(inside, lines);

        let (inside, tabs) =
            painter.tabbed_panel(rest, &LISTS.each_ref().map(|own| own.title), self.list);
        self.tabs = tabs;
        let list = &LISTS[self.list];
        let length = (list.length)(found);
        let rows: Vec<_> = self
            .cursor
            .window(length, inside)
            .map(|at| (list.row)(found, at))
            .collect();
        let column = |(at, &name): (usize, &&'static str)| match at < list.names {
            true => Column::text(name, 30),
            false => Column::number(
                name,
                rows.iter()
                    .map(|row| row[at].len())
                    .fold(name.len().max(7), usize::max) as u16
                    + 1,
            ),
        };
        let cells = |row: &Vec<String>| {
            row.iter()
                .map(|cell| Line::from(visible(cell).into_owned()))
                .collect()
        };
        let table = Table::new(
            list.header.iter().enumerate().map(column).collect(),
            rows.iter().map(cells).collect(),
        );
        self.cursor.draw(painter, inside, table);
        painter.note(
            rest,
            Tone::Dim,
            format!("{} of {}", count(self.cursor.index + 1), count(length)),
        );
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        match action {
            Action::Left | Action::Right => {
                (self.list, self.cursor) =
                    (turned(self.list, LISTS.len(), action), Cursor::default())
            }
            Action::Open => return Some(Request::Page(self.node(scene)?, None)),
            _ => self
                .cursor
                .step(action, (LISTS[self.list].length)(self.found.as_ref()?)),
        }
        None
    }

    fn click(&mut self, at: Position, _: &Scene) {
        self.list = hit(&self.tabs, at).unwrap_or(self.list);
        self.cursor.click(at);
    }

    /// By its name, since the file may have been read anew.
    fn node(&mut self, scene: &Scene) -> Option<NodeId> {
        let (found, at) = (self.found.as_ref()?, self.cursor.index);
        let nodes = [
            found.differences.get(at).map(|own| own.pairs[0].source),
            found.nodes.get(at).map(|own| own.node),
        ];
        let name = &found.data()[0].names[(*nodes.get(self.list)?)? as usize];
        Some(scene.data().names.iter().position(|own| own == name)? as NodeId)
    }
}
