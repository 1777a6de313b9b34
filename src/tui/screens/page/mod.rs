//! All about one node.

mod drawing;

use itertools::chain;
use ratatui::layout::Constraint::{Fill, Length, Percentage};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::Line;

use super::centralities::Latest;
use super::pair_table::{Use, pair_table};
use super::{Screen, fact_line, group_line, hit};
use crate::data::{NodeId, Pair, Status};
use crate::number::{count, significant, trimmed, whole_percent};
use crate::posterior::Standings;
use crate::text::counted;
use crate::tui::focus::Focus;
use crate::tui::keys::Action;
use crate::tui::listing::{Lister, Query};
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::widgets::{Column, Cursor, Painter, Table};
use crate::wording;

const PARTNERS: usize = 0;
const CANDIDATES: usize = 1;

#[derive(Default)]
pub struct Page {
    /// The nodes visited. The last is shown, and without any the page is closed.
    trail: Vec<NodeId>,
    lists: [Vec<Pair>; 2],
    list: usize,
    lister: Lister,
    cursor: Cursor,
    /// The pair that the cursor stays on while the lists change.
    kept: Option<Pair>,
    centralities: Latest,
    tabs: Vec<Rect>,
}

impl Page {
    pub fn shown(&self) -> Option<NodeId> {
        self.trail.last().copied()
    }

    pub fn visit(&mut self, node: NodeId, pair: Option<Pair>, scene: &Scene) {
        self.trail.push(node);
        let is_candidate = pair.is_some_and(|pair| !scene.data().evidence(pair).is_observed());
        self.start(if is_candidate { CANDIDATES } else { PARTNERS }, pair);
    }

    pub fn close(&mut self) {
        self.trail.clear();
    }

    fn start(&mut self, list: usize, kept: Option<Pair>) {
        (self.list, self.kept, self.cursor) = (list, kept, Cursor::default());
        self.lists = Default::default();
        self.lister.cancel();
    }

    fn selected(&self) -> Option<Pair> {
        self.lists[self.list].get(self.cursor.index).copied()
    }

    fn draw_list(&mut self, painter: &mut Painter, area: Rect, scene: &Scene, node: NodeId) {
        let titles = [
            format!("Partners: {}", count(self.lists[PARTNERS].len())),
            "Candidates".into(),
        ];
        let (inside, tabs) =
            painter.tabbed_panel(area, &titles.each_ref().map(String::as_str), self.list);
        let pairs = &self.lists[self.list];
        let window = self.cursor.window(pairs.len(), inside);
        self.tabs = tabs;
        if window.is_empty() {
            return painter.notice(inside, "There are none.");
        }
        let purpose = Use::Page(node);
        let table = pair_table(painter, scene, &pairs[window], inside.width, purpose);
        self.cursor.draw(painter, inside, table);
    }

    fn draw_centralities(&self, painter: &mut Painter, area: Rect, node: NodeId) {
        let Some(found) = &self.centralities.shown else {
            return painter.text(area, Tone::Dim, "Working out the centralities…");
        };
        let look = painter.look;
        let all = found.standings();
        let titles = all
            .iter()
            .map(|each| Column::text(wording::measure(each.measure), 24));
        let row = |title: &str, cell: &dyn Fn(&Standings) -> String| {
            let cells = all.iter().map(|each| cell(each).into());
            chain([look.line(Tone::Dim, title)], cells).collect()
        };
        let rows = vec![
            row("Mean, rank", &|each| {
                let place = each
                    .orders
                    .iter()
                    .find_map(|order| order.iter().position(|&other| other == node));
                let mean = trimmed(each.nodes[node as usize].mean, 2);
                format!("{mean} #{}", count(place.unwrap_or(0) + 1))
            }),
            row("95% interval", &|each| {
                let own = each.nodes[node as usize];
                format!("{}–{}", trimmed(own.low, 2), trimmed(own.high, 2))
            }),
        ];
        let columns = chain([Column::label("", 12)], titles).collect();
        Table::new(columns, rows).draw(painter, area);
    }
}

impl Screen for Page {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let Some(node) = self.shown() else { return };
        let mut facts = facts(painter.look, scene, node);
        if scene.results.target.count_law().is_some() || scene.results.target.exposure().is_some() {
            let shown = self.centralities.shown.as_ref();
            let shares = shown.map(|found| found.completeness()[node as usize]);
            let text = match shares
                .filter(|own| own[0].is_finite())
                .map(|own| own.map(whole_percent))
            {
                Some([mean, low, high]) => {
                    format!("{mean} of its edges were seen ({low} to {high})")
                }
                None => "not known yet".into(),
            };
            facts.push(fact_line(painter.look, "Completeness", &text));
        }
        let [top, rest] = Layout::vertical([Length(facts.len() as u16 + 5), Fill(1)]).areas(area);
        let inside = painter.panel(top, &scene.name(node));
        let [words, figures] = Layout::vertical([Fill(1), Length(3)]).areas(inside);
        painter.lines(words, facts);
        self.draw_centralities(painter, figures, node);
        let [list, picture] = Layout::horizontal([Percentage(50), Fill(1)]).areas(rest);
        self.draw_list(painter, list, scene, node);
        let lists = self.lists.each_ref().map(Vec::as_slice);
        drawing::draw(painter, picture, scene, node, lists, self.selected());
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        let node = self.shown()?;
        match action {
            Action::Left | Action::Right => {
                (self.list, self.cursor) = (1 - self.list, Cursor::default())
            }
            Action::Open => return Some(Request::Page(self.node(scene)?, None)),
            Action::Candidates => return Some(Request::Triage(Focus::Node(node))),
            Action::Back => {
                self.trail.pop();
                self.start(PARTNERS, None);
                return Command::WatchNode(self.shown()?).into();
            }
            _ => self.cursor.step(action, self.lists[self.list].len()),
        }
        self.kept = self.selected().filter(|_| self.cursor.index > 0);
        None
    }

    fn click(&mut self, at: Position, _: &Scene) {
        if let Some(tab) = hit(&self.tabs, at) {
            (self.list, self.cursor) = (tab, Cursor::default());
        }
        self.cursor.click(at);
        self.kept = self.selected();
    }

    fn node(&mut self, _: &Scene) -> Option<NodeId> {
        Some(self.selected()?.other_end(self.shown()?))
    }

    fn has_news(&mut self) -> bool {
        self.centralities.has_news()
    }

    fn settle(&mut self, scene: &Scene) -> bool {
        let Some(node) = self.shown() else {
            return false;
        };
        self.centralities.renew(scene);
        if let Some(listing) = self.lister.poll() {
            self.lists = [partners(scene, node), listing.pairs];
            let kept = self.lists[self.list]
                .iter()
                .position(|&pair| Some(pair) == self.kept);
            self.cursor.index = kept.unwrap_or(0);
        }
        let query = Query {
            focus: Some(Focus::Node(node)),
            ..Query::default()
        };
        self.lister.follow(&query, scene);
        self.lister.is_busy()
    }
}

/// The observed pairs and the confirmed ones, the least sure first.
fn partners(scene: &Scene, node: NodeId) -> Vec<Pair> {
    let (data, results) = (scene.data(), scene.results);
    let neighbours = results.degrees.observed_graph.neighbours(node).iter();
    let observed = neighbours
        .flat_map(|&other| [data.pair(node, other), data.pair(other, node)])
        .filter(|&pair| data.evidence(pair).is_observed());
    let confirmed = scene.marks.keys().copied().filter(|&pair| {
        Focus::Node(node).holds(pair) && scene.status(pair) == Some(Status::Confirmed)
    });
    let mut rows: Vec<_> = observed
        .chain(confirmed)
        .filter_map(|pair| results.ranking.get(pair))
        .collect();
    rows.sort_by(|a, b| a.score.total_cmp(&b.score).then(a.pair.cmp(&b.pair)));
    rows.dedup_by_key(|row| row.pair);
    rows.into_iter().map(|row| row.pair).collect()
}

fn facts(look: &Look, scene: &Scene, node: NodeId) -> Vec<Line<'static>> {
    let sure = whole_percent(scene.results.groups.probability[node as usize]);
    let group = group_line(look, scene, node, &format!("{sure} sure: "));
    let attributes = Some(wording::attributes(scene.data(), node)).filter(|own| !own.is_empty());
    let twin = scene.results.twins().get(&node).map(|&(twin, shared)| {
        format!(
            "{}, with {} in common",
            scene.name(twin),
            counted(shared, "neighbour")
        )
    });
    let strength = (scene.data().strengths().get(node as usize)).map(|own| {
        let [sum, low, high] = own.map(|value| significant(value, 3));
        format!("{sum} ({low} to {high})")
    });
    let others = [
        ("Attributes", attributes),
        ("Strength", strength),
        ("Near twin", twin),
    ]
    .into_iter()
    .filter_map(|(label, text)| Some(fact_line(look, label, &text?)));
    [group].into_iter().chain(others).collect()
}
