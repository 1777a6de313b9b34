//! The nodes by centrality, with their attributes.

use crossterm::event::Event;
use itertools::chain;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::{Line, Span};

use super::centralities::Latest;
use super::{Hints, SEARCH_HINTS, Screen, fact_line, group_line, hit, turned};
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
    /// In a two-mode network, each measure shows one kind of node and then the other.
    kind: usize,
    centralities: Latest,
    search: SearchBox,
    /// Those that the search finds, in order.
    listed: Vec<NodeId>,
    /// What to say if the search finds none.
    unknown: Option<String>,
    cursor: Cursor,
    tabs: Vec<Rect>,
}

impl Nodes {
    fn standings(&self) -> Option<&Standings> {
        Some(&self.centralities.shown.as_ref()?.standings()[self.measure])
    }

    /// Of the attribute that is shown.
    fn classes(&self, look: &Look, scene: &Scene) -> Vec<Line<'static>> {
        let (data, shown) = (scene.data(), scene.telling_attribute(look));
        let all = self
            .centralities
            .shown
            .as_ref()
            .map_or(&[][..], |own| own.by_attributes());
        let own = all.iter().find(|own| {
            shown.is_none_or(|shown| data.node_table.attributes[own.position].name == shown.name)
        });
        let sentences = own.into_iter().flat_map(|own| {
            chain(
                wording::homophily(data, own),
                wording::centrality_by_class(data, own, self.measure),
            )
        });
        sentences
            .map(|sentence| look.line(Tone::Plain, visible(&sentence)))
            .collect()
    }

    fn selected(&self) -> Option<NodeId> {
        self.listed.get(self.cursor.index).copied()
    }

    /// A cursor that has left the top stays on its node.
    fn list(&mut self, scene: &Scene) {
        let keep = self.selected().filter(|_| self.cursor.index > 0);
        let orders = self.standings().map_or(&[][..], |found| &found.orders);
        self.listed = match self.search.text.is_empty() {
            true => orders.get(self.kind).cloned().unwrap_or_default(),
            false => orders.concat(),
        };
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
        let window = self.cursor.window(self.listed.len(), area);
        let Some(standings) = self.standings().filter(|_| !window.is_empty()) else {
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
            let value =
                attribute.map(|each| look.line(Tone::Dim, visible(each.value(node).unwrap_or(""))));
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
            let name = scene.node_spans(look, node).into();
            chain!([name], value, figures.map(Line::from)).collect()
        };
        let title = attribute.map(|each| visible(&each.name));
        let mut columns = vec![Column::text("node", 40)];
        columns.extend(title.as_deref().map(|title| Column::text(title, 20)));
        columns.extend([
            Column::number("observed", 8),
            Column::number("mean", 8),
            Column::number("95% interval", 19),
            Column::number("top 10", 6),
        ]);
        let rows = self.listed[window].iter().map(row).collect();
        self.cursor.draw(painter, area, Table::new(columns, rows));
    }
}

impl Screen for Nodes {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let look = painter.look;
        let about = |node| (scene.name(node), facts(look, scene, node));
        let (name, facts) = self.selected().map(about).unwrap_or_default();
        let classes = self.classes(look, scene);
        let [area, below] = Layout::vertical([
            Fill(1),
            Length(if classes.is_empty() {
                0
            } else {
                2 + classes.len() as u16
            }),
        ])
        .areas(area);
        if !classes.is_empty() {
            let inside = painter.panel(below, "Classes (C shows another attribute)");
            painter.lines(inside, classes);
        }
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
        let mut spans = self.search.spans(look, last_line.width.into());
        if spans.is_empty() {
            spans = colour_key(look, scene);
        }
        painter.line(last_line, spans.into());
        if let Some(shown) = &self.centralities.shown {
            let note = format!(
                "{} nodes{} · {}",
                count(self.listed.len()),
                if scene.data().kinds.is_some() && self.search.text.is_empty() {
                    " of one kind"
                } else {
                    ""
                },
                wording::basis(shown)
            );
            painter.note(list, Tone::Dim, note);
        }
        let inside = painter.panel(detail, &name);
        painter.lines(inside, facts);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        match action {
            Action::Left | Action::Right => {
                let kinds = 1 + usize::from(scene.data().kinds.is_some());
                let view = turned(
                    self.measure * kinds + self.kind,
                    Measure::all(scene.data().is_directed()).len() * kinds,
                    action,
                );
                (self.measure, self.kind) = (view / kinds, view % kinds);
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
        }
        self.cursor.click(at);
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
    let attributes = wording::matches(scene.data(), &scene.results.groups)
        .map(|matches| look.line(Tone::Dim, visible(&matches)));
    let own = Some(wording::attributes(scene.data(), node))
        .filter(|own| !own.is_empty() || attributes.is_some());
    let own = own.map(|own| fact_line(look, "Attributes", &own));
    chain!(own, [group_line(look, scene, node, "")], attributes).collect()
}

fn colour_key(look: &Look, scene: &Scene) -> Vec<Span<'static>> {
    const MOST_CLASSES: usize = 40;
    let Some(attribute) = scene.colouring(look) else {
        let has_attributes = !scene.data().node_table.attributes.is_empty();
        let hint = "Colour shows the group; C colours by an attribute.";
        return Vec::from_iter(has_attributes.then(|| look.span(Tone::Dim, hint)));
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
