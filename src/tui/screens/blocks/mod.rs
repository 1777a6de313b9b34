//! Exploring the hierarchy of groups.

mod cell;
mod view;

use std::ops::Range;

use itertools::Itertools;
use ratatui::layout::{Position, Rect};

use super::Screen;
use super::matrix::Zoom;
use crate::data::NodeId;
use crate::posterior::{Groups, Level};
use crate::tui::focus::{Block, Focus};
use crate::tui::keys::Action;
use crate::tui::look::Tone;
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::Painter;
use cell::CellView;

/// The ids of a row's and a column's group, which outlast their positions.
type CellIds = [u32; 2];

#[derive(Default)]
pub struct Blocks {
    /// Until the user chooses one, the finest level that fits.
    level: Option<usize>,
    /// Until the user chooses one, the nearest that shows all.
    zoom: Option<Zoom>,
    density: bool,
    /// The cells opened on the way here, coarsest first.
    trail: Vec<CellIds>,
    chosen: Option<CellIds>,
    /// The position of the chosen cell, for when its groups dissolve.
    cursor: [usize; 2],
    /// The first row and column in sight.
    corner: [usize; 2],
    opened: Option<CellView>,
    /// Where the tiles were last drawn.
    tiles: Rect,
}

/// What is in view, worked out anew from the latest groups.
struct View<'a> {
    index: usize,
    level: &'a Level,
    /// The rows and the columns under the last cell of the trail.
    region: [Range<usize>; 2],
    zoom: Zoom,
    widest_zoom: Zoom,
}

impl Blocks {
    fn view<'a>(&mut self, groups: &'a Groups) -> View<'a> {
        let top = groups.levels.len() - 1;
        let fits = |level: &Level| {
            Zoom::fitting(level.groups.len(), level.groups.len(), self.tiles).pool() == 1
        };
        let finest_that_fits = || groups.levels.iter().position(fits).unwrap_or(top);
        let index = self.level.unwrap_or_else(finest_that_fits).min(top);
        let level = &groups.levels[index];
        let region = self.region(groups, index).unwrap_or_else(|| {
            self.trail.clear();
            [0..level.groups.len(), 0..level.groups.len()]
        });
        for (axis, range) in region.iter().enumerate() {
            let found = self.chosen.and_then(|ids| position_of(level, ids[axis]));
            self.cursor[axis] = found
                .unwrap_or(self.cursor[axis])
                .clamp(range.start, range.end - 1);
        }
        let widest_zoom = Zoom::fitting(region[0].len(), region[1].len(), self.tiles);
        let zoom = self.zoom.map_or(widest_zoom, |zoom| zoom.min(widest_zoom));
        View {
            index,
            level,
            region,
            zoom,
            widest_zoom,
        }
    }

    /// The children of the last opened cell, while its groups last.
    fn region(&self, groups: &Groups, index: usize) -> Option<[Range<usize>; 2]> {
        let (level, above) = (&groups.levels[index], groups.levels.get(index + 1)?);
        let children = |id| {
            let parent = Some(position_of(above, id)? as u32);
            let places = level
                .groups
                .iter()
                .positions(|group| group.parent == parent);
            let (first, last) = places.minmax().into_option()?;
            Some(first..last + 1)
        };
        let [row, column] = *self.trail.last()?;
        Some([children(row)?, children(column)?])
    }

    fn choose(&mut self, view: &View, cursor: [usize; 2]) {
        let within =
            |axis: usize| cursor[axis].clamp(view.region[axis].start, view.region[axis].end - 1);
        self.cursor = [within(0), within(1)];
        self.chosen = Some(self.cursor.map(|at| view.level.groups[at].id));
        self.level = Some(view.index);
    }

    fn step(&mut self, view: &View, action: Action) {
        let [row, column] = self.cursor;
        let (pool, page) = (view.zoom.pool(), view.zoom.capacity(self.tiles)[0]);
        let cursor = match action {
            Action::Up => [row.saturating_sub(pool), column],
            Action::Down => [row + pool, column],
            Action::Left => [row, column.saturating_sub(pool)],
            Action::Right => [row, column + pool],
            Action::PageUp => [row.saturating_sub(page), column.saturating_sub(page)],
            Action::PageDown => [row + page, column + page],
            Action::First => [0, 0],
            Action::Last => [usize::MAX; 2],
            _ => return,
        };
        self.choose(view, cursor);
    }

    /// Goes to another level, with the cursor on the groups of the same nodes.
    fn go_to(&mut self, view: &View, groups: &Groups, index: usize) {
        let level = &groups.levels[index];
        let leader = |at: usize| view.level.groups[at].members[0] as usize;
        self.chosen = Some(
            self.cursor
                .map(|at| level.groups[level.group_of[leader(at)] as usize].id),
        );
        self.level = Some(index);
        self.zoom = None;
    }

    fn focus(&self, view: &View, scene: &Scene) -> Focus {
        let [row, column] = self.cursor.map(|at| at as u32);
        Focus::Block(Block {
            groups: scene.results.groups.clone(),
            level: view.index,
            row,
            column: Some(column),
        })
    }
}

impl Screen for Blocks {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        match &mut self.opened {
            Some(cell) => cell.draw(painter, area, scene),
            None => self.draw_panels(painter, area, scene),
        }
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        if let Some(cell) = &mut self.opened {
            if action != Action::Back {
                return cell.act(action);
            }
            self.opened = None;
            return None;
        }
        let groups = &scene.results.groups;
        let view = self.view(groups);
        let is_top = view.index + 1 == groups.levels.len();
        let refuse = |why: &str| Some(Request::Say(Tone::Warning, why.into()));
        match action {
            Action::Finer if view.index == 0 => return refuse("This is the finest level."),
            Action::Coarser if is_top => return refuse("This is the coarsest level."),
            Action::Finer | Action::Coarser => {
                self.trail.clear();
                let index = if action == Action::Finer {
                    view.index - 1
                } else {
                    view.index + 1
                };
                self.go_to(&view, groups, index);
            }
            Action::Open if view.index == 0 => {
                self.opened = Some(CellView::open(self.focus(&view, scene), scene));
            }
            Action::Open => {
                self.trail
                    .push(self.cursor.map(|at| view.level.groups[at].id));
                self.go_to(&view, groups, view.index - 1);
            }
            Action::Back if self.trail.pop().is_some() => self.go_to(&view, groups, view.index + 1),
            Action::ZoomIn => self.zoom = Some(view.zoom.nearer()),
            Action::ZoomOut => {
                self.zoom = Some(view.zoom.farther()).filter(|&zoom| zoom < view.widest_zoom)
            }
            Action::Density => self.density = !self.density,
            Action::Candidates => return Some(Request::Triage(self.focus(&view, scene))),
            _ => self.step(&view, action),
        }
        None
    }

    fn node(&mut self, scene: &Scene) -> Option<NodeId> {
        let view = self.view(&scene.results.groups);
        Some(view.level.groups.get(self.cursor[0])?.members[0])
    }

    fn click(&mut self, at: Position, scene: &Scene) {
        if self.opened.is_none() && self.tiles.contains(at) {
            let view = self.view(&scene.results.groups);
            let offset = [at.y - self.tiles.y, (at.x - self.tiles.x) / 2];
            let groups =
                offset.map(|cells| usize::from(cells / view.zoom.height()) * view.zoom.pool());
            self.choose(
                &view,
                [self.corner[0] + groups[0], self.corner[1] + groups[1]],
            );
        }
    }

    fn settle(&mut self, _: &Scene) -> bool {
        self.opened.as_mut().is_some_and(CellView::settle)
    }
}

fn position_of(level: &Level, id: u32) -> Option<usize> {
    level.groups.iter().position(|group| group.id == id)
}
