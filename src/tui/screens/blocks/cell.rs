//! One opened cell: the members of its groups, and its doubtful pairs.

use ratatui::layout::Constraint::{Fill, Percentage};
use ratatui::layout::{Layout, Rect};

use crate::data::Pair;
use crate::number::count;
use crate::posterior::Group;
use crate::text::counted;
use crate::tui::focus::Focus;
use crate::tui::keys::Action;
use crate::tui::listing::{List, Lister, Query};
use crate::tui::look::Tone;
use crate::tui::scene::{Request, Scene};
use crate::tui::screens::pair_table::{Use, pair_table};
use crate::tui::widgets::{Column, Cursor, Painter, Table};

pub struct CellView {
    focus: Focus,
    lister: Lister,
    pairs: Vec<Pair>,
    scroll: Cursor,
}

impl CellView {
    pub fn open(focus: Focus, scene: &Scene) -> Self {
        let query = Query {
            list: List::Uncertain,
            focus: Some(focus.clone()),
            ..Query::default()
        };
        let mut lister = Lister::default();
        lister.request(&query, scene, None);
        Self {
            focus,
            lister,
            pairs: Vec::new(),
            scroll: Cursor::default(),
        }
    }

    pub fn settle(&mut self) -> bool {
        if let Some(listing) = self.lister.poll() {
            self.pairs = listing.pairs;
        }
        self.lister.is_busy()
    }

    pub fn act(&mut self, action: Action) -> Option<Request> {
        self.scroll.scroll(action);
        matches!(action, Action::Open | Action::Candidates)
            .then(|| Request::Triage(self.focus.clone()))
    }

    pub fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let [members, candidates] = Layout::horizontal([Percentage(38), Fill(1)]).areas(area);
        let groups = self.focus.groups();
        let panels = Layout::vertical(groups.iter().map(|_| Fill(1))).split(members);
        let longest = groups
            .iter()
            .map(|group| group.members.len())
            .max()
            .unwrap_or(0);
        let first = self
            .scroll
            .scrolled(longest, usize::from(panels[0].height).saturating_sub(4))
            .start;
        for (group, &panel) in groups.into_iter().zip(panels.iter()) {
            draw_members(painter, panel, scene, group, first);
        }
        let inside = painter.panel(candidates, "Candidates, most uncertain first");
        let shown = &self.pairs[..self.pairs.len().min(inside.height.into())];
        if !shown.is_empty() {
            pair_table(painter, scene, shown, inside.width, Use::Glance).draw(painter, inside);
            let note = format!("t triages all {}", count(self.pairs.len()));
            painter.note(candidates, Tone::Dim, note);
        } else if !self.lister.is_busy() {
            painter.notice(inside, "No pair of this cell is among the candidates.");
        }
    }
}

fn draw_members(painter: &mut Painter, area: Rect, scene: &Scene, group: &Group, first: usize) {
    let inside = painter.panel(area, &format!("Group of {}", scene.name(group.members[0])));
    let room = usize::from(inside.height).saturating_sub(1);
    let first = first.min(group.members.len().saturating_sub(room));
    let row = |&node: &u32| {
        vec![
            scene.node_spans(painter.look, node).into(),
            count(scene.results.degrees.nodes[node as usize].observed).into(),
            format!("{:.2}", scene.results.groups.probability[node as usize]).into(),
        ]
    };
    let rows = group.members[first..].iter().take(room).map(row).collect();
    let columns = vec![
        Column::text("member", 40),
        Column::number("degree", 6),
        Column::number("prob", 4),
    ];
    Table::new(columns, rows).draw(painter, inside);
    painter.note(area, Tone::Dim, counted(group.members.len(), "node"));
}
