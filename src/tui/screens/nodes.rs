//! The nodes by centrality, with their attributes.

use crossterm::event::Event;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::{Line, Span};

use super::centralities::Latest;
use super::{Hints, SEARCH_HINTS, Screen, fact_line, hit, turned};
use crate::data::NodeId;
use crate::number::{ABSENT, count, trimmed, whole_percent};
use crate::posterior::{Measure, Standings};
use crate::text::visible;
use crate::tui::keys::Action;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Request, Scene};
use crate::tui::search::{find_nodes, unknown_name};
use crate::tui::widgets::{Column, Cursor, Painter, SearchBox, Table};
use crate::wording;

#[derive(Default)]
pub struct Nodes {
    /// A position in `Measure::all`.
    measure: usize,
    centralities: Latest,
    search: SearchBox,
    /// Those that the search finds, in order.
    listed: Vec<NodeId>,
    /// What to say if the search finds none.
    unknown: Option<String>,
    cursor: Cursor,
    tabs: Vec<Rect>,
    rows: Vec<Rect>,
    first_row: usize,
}

impl Nodes {
    fn standings(&self) -> Option<&Standings> {
        Some(&self.centralities.shown.as_ref()?.standings()[self.measure])
    }

    fn selected(&self) -> Option<NodeId> {
        self.listed.get(self.cursor.index).copied()
    }

    /// A cursor that has left the top stays on its node.
    fn list(&mut self, scene: &Scene) {
        let keep = self.selected().filter(|_| self.cursor.index > 0);
        self.listed = self
            .standings()
            .map(|found| found.order.clone())
            .unwrap_or_default();
        if !self.search.text.is_empty() {
            let found = find_nodes(&self.search.text, scene.data());
            self.listed.retain(|&node| found[node as usize]);
            self.unknown = self
                .listed
                .is_empty()
                .then(|| unknown_name(&self.search.text, scene.data()))
                .flatten();
        }
        self.cursor.index = self
            .listed
            .iter()
            .position(|&node| Some(node) == keep)
            .unwrap_or(0);
    }

    fn draw_table(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let look = painter.look;
        let window = self
            .cursor
            .window(self.listed.len(), usize::from(area.height) - 1);
        let Some(standings) = self.standings().filter(|_| !window.is_empty()) else {
            self.rows.clear();
            let why = match self.centralities.shown {
                Some(_) => self.unknown.as_deref().unwrap_or("No node matches."),
                None => "Working out the centralities…",
            };
            return painter.notice(area, &visible(why));
        };
        let attribute = scene.telling_attribute(look);
        let row = |&node: &NodeId| {
            let own = standings.nodes[node as usize];
            let [observed, mean, low, high] =
                [own.observed, own.mean, own.low, own.high].map(|value| trimmed(value, 3));
            let value = attribute.map(|each| {
                look.span(Tone::Dim, visible(each.value(node).unwrap_or("")))
                    .into()
            });
            let top = if own.top10.is_nan() {
                ABSENT.into()
            } else {
                whole_percent(own.top10)
            };
            let figures = [
                observed.into(),
                look.span(Tone::Strong, mean),
                look.span(Tone::Dim, format!("{low} to {high}")),
                top.into(),
            ];
            [scene.node_spans(look, node).into()]
                .into_iter()
                .chain(value)
                .chain(figures.map(Line::from))
                .collect()
        };
        let title = attribute.map(|each| visible(&each.name));
        let mut columns = vec![Column::text("node", 40)];
        columns.extend(title.as_deref().map(|title| Column::text(title, 20)));
        columns.extend(
            [
                ("observed", 8),
                ("mean", 8),
                ("95% interval", 19),
                ("top 10", 6),
            ]
            .map(|(title, width)| Column::number(title, width)),
        );
        let table = Table::new(
            columns,
            self.listed[window.clone()].iter().map(row).collect(),
        );
        self.rows = table
            .selecting(Some(self.cursor.index - window.start))
            .draw(painter, area);
        self.first_row = window.start;
    }
}

impl Screen for Nodes {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let look = painter.look;
        let facts = self
            .selected()
            .map(|node| facts(look, scene, node))
            .unwrap_or_default();
        let [list, detail] =
            Layout::vertical([Fill(1), Length(facts.len().max(1) as u16 + 2)]).areas(area);
        let titles: Vec<_> = Measure::all(scene.data().is_directed())
            .iter()
            .map(|&each| wording::measure(each))
            .collect();
        let (inside, tabs) = painter.tabbed_panel(list, &titles, self.measure);
        self.tabs = tabs;
        let [table, last_line] = Layout::vertical([Fill(1), Length(1)]).areas(inside);
        self.draw_table(painter, table, scene);
        let search = self.search.spans(look, last_line.width.into());
        painter.line(
            last_line,
            if search.is_empty() {
                colour_key(look, scene)
            } else {
                search
            }
            .into(),
        );
        if let Some(shown) = &self.centralities.shown {
            let note = format!(
                "{} nodes · {}",
                count(self.listed.len()),
                wording::basis(shown)
            );
            painter.footnote(list, vec![look.span(Tone::Dim, note)]);
        }
        let inside = painter.panel(
            detail,
            &self
                .selected()
                .map(|node| scene.name(node))
                .unwrap_or_default(),
        );
        painter.lines(inside, facts);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        match action {
            Action::Left | Action::Right => {
                self.measure = turned(
                    self.measure,
                    Measure::all(scene.data().is_directed()).len(),
                    action,
                );
                self.list(scene);
            }
            Action::Search => self.search.open(),
            Action::Back => {
                self.search.text.clear();
                self.list(scene);
            }
            Action::Open => return Some(Request::Page(self.selected()?, None)),
            _ => self.cursor.step(action, self.listed.len()),
        }
        None
    }

    fn click(&mut self, at: Position, scene: &Scene) {
        if let Some(tab) = hit(&self.tabs, at) {
            self.measure = tab;
            self.list(scene);
        } else if let Some(row) = hit(&self.rows, at) {
            self.cursor.index = self.first_row + row;
        }
    }

    fn typing(&self) -> Option<Hints> {
        self.search.is_open().then_some(SEARCH_HINTS)
    }

    fn type_in(&mut self, event: &Event, scene: &Scene) -> Option<Request> {
        if self.search.changes_on(event) {
            self.list(scene);
        }
        None
    }

    fn node(&mut self, _: &Scene) -> Option<NodeId> {
        self.selected()
    }

    fn has_news(&mut self) -> bool {
        self.centralities.has_news()
    }

    fn settle(&mut self, scene: &Scene) -> bool {
        if self.centralities.renew(scene) {
            self.list(scene);
        }
        false
    }
}

fn facts(look: &Look, scene: &Scene, node: NodeId) -> Vec<Line<'static>> {
    let mut group = fact_line(look, "Group", "");
    group.extend(scene.group_spans(look, scene.group_of(node), 24));
    let attributes = wording::matches(scene.data(), &scene.results.groups)
        .map(|matches| Line::from(look.span(Tone::Dim, visible(&matches))));
    let own = Some(wording::attributes(scene.data(), node))
        .filter(|own| !own.is_empty() || attributes.is_some());
    own.map(|own| fact_line(look, "Attributes", &own))
        .into_iter()
        .chain([group])
        .chain(attributes)
        .collect()
}

fn colour_key(look: &Look, scene: &Scene) -> Vec<Span<'static>> {
    const MOST_CLASSES: usize = 40;
    let Some(attribute) = scene.colouring(look) else {
        let has_attributes = !scene.data().node_table.attributes.is_empty();
        return vec![look.span(
            Tone::Dim,
            if has_attributes {
                "Colour shows the group; C colours by an attribute."
            } else {
                ""
            },
        )];
    };
    let classes = (0..).zip(attribute.classes()).take(MOST_CLASSES);
    classes
        .flat_map(|(class, name)| {
            [
                Span::styled("● ", look.group(class)),
                look.span(Tone::Dim, format!("{}  ", visible(name))),
            ]
        })
        .collect()
}
