//! Draws the matrix with its names, and reads out the cell under the cursor.

use std::ops::Range;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::{Blocks, View, position_of};
use crate::number::{count, number};
use crate::text::counted;
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::screens::is_wide;
use crate::tui::screens::matrix::{Matrix, tile};
use crate::tui::widgets::{Painter, columns_at, rows_at};

impl Blocks {
    pub(super) fn draw_panels(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let (name_width, side_width) = if is_wide(area) { (24, 36) } else { (14, 28) };
        let [main, side] = Layout::horizontal([Fill(1), Length(side_width)]).areas(area);
        let inside = painter.panel(main, "");
        let [header, body] = Layout::vertical([Length(1), Fill(1)]).areas(inside);
        let [names, tiles] = Layout::horizontal([Length(name_width), Fill(1)])
            .spacing(1)
            .areas(body);
        self.tiles = tiles;
        let view = self.view(&scene.results.groups);
        painter.panel(main, &self.title(&view, scene));
        let window = self.window(&view);
        let matrix = Matrix::new(view.level, &window, view.zoom.pool() as f64, self.density);
        matrix.draw(painter, tiles, view.zoom);
        self.draw_names(painter, (header, names), &view, &window, scene);
        self.draw_cursor(painter, &view);
        let unit = if self.density { "density " } else { "edges " };
        let mut legend = matrix.legend(painter.look);
        legend.insert(0, painter.look.span(Tone::Dim, unit));
        painter.footnote(main, legend);
        self.draw_readout(painter, side, &view, &window, scene);
    }

    fn title(&self, view: &View, scene: &Scene) -> String {
        let levels = &scene.results.groups.levels;
        let mut title = format!("Level {} of {}", view.index + 1, levels.len());
        if self.trail.is_empty() {
            title += &format!(" · {}", counted(view.level.groups.len(), "group"));
        }
        let above = levels
            .iter()
            .skip(view.index + 1)
            .take(self.trail.len())
            .rev();
        for (ids, level) in self.trail.iter().zip(above) {
            let leader = |&id| Some(scene.name(level.groups[position_of(level, id)?].members[0]));
            let mut names: Vec<_> = ids.iter().filter_map(leader).collect();
            names.dedup();
            title += &format!(" › {}", names.join(" × "));
        }
        title
    }

    /// The rows and columns in sight, panned as little as keeps the cursor among them.
    fn window(&mut self, view: &View) -> [Range<usize>; 2] {
        let (capacity, pool) = (view.zoom.capacity(self.tiles), view.zoom.pool());
        [0, 1].map(|axis| {
            let region = &view.region[axis];
            let in_tiles = |at: usize| at.saturating_sub(region.start) / pool;
            let (cursor, room) = (in_tiles(self.cursor[axis]), capacity[axis] / pool);
            let first = in_tiles(self.corner[axis])
                .clamp((cursor + 1).saturating_sub(room), cursor)
                .min(region.len().div_ceil(pool).saturating_sub(room));
            self.corner[axis] = region.start + first * pool;
            self.corner[axis]..region.end.min(self.corner[axis] + capacity[axis])
        })
    }

    fn cursor_tile(&self, view: &View) -> [usize; 2] {
        [0, 1].map(|axis| (self.cursor[axis] - self.corner[axis]) / view.zoom.pool())
    }

    fn draw_names(
        &self,
        painter: &mut Painter,
        (header, names): (Rect, Rect),
        view: &View,
        window: &[Range<usize>; 2],
        scene: &Scene,
    ) {
        let (look, cursor) = (painter.look, self.cursor_tile(view));
        let leaders = |axis: usize| {
            view.level.groups[window[axis].clone()]
                .iter()
                .step_by(view.zoom.pool())
                .enumerate()
        };
        for (row, first) in leaders(0) {
            let (group, tone, sign) = match row == cursor[0] {
                true => (&view.level.groups[self.cursor[0]], Tone::Strong, ">"),
                false => (first, Tone::Dim, "■"),
            };
            let y = tile(self.tiles, view.zoom, [row, 0]).y + (view.zoom.height() - 1) / 2;
            let sign = Span::styled(sign, look.group(group.id));
            let rest = painter.right(rows_at(names, y, 1), sign.into());
            painter.right(rest, look.line(tone, scene.name(group.members[0])));
        }
        for (column, group) in leaders(1) {
            let x = tile(self.tiles, view.zoom, [0, column]).x + view.zoom.height() - 1;
            let sign = if column == cursor[1] { "v" } else { "■" };
            let sign = Span::styled(sign, look.group(group.id));
            painter.line(columns_at(header, x, 1), sign.into());
        }
    }

    fn draw_cursor(&self, painter: &mut Painter, view: &View) {
        let area = tile(self.tiles, view.zoom, self.cursor_tile(view));
        for row in area.rows() {
            for (x, bracket) in [(row.left(), "["), (row.right() - 1, "]")] {
                let style = painter.look.base().bold().reversed();
                painter.buffer[(x, row.y)]
                    .set_symbol(bracket)
                    .set_style(style);
            }
        }
    }

    fn draw_readout(
        &self,
        painter: &mut Painter,
        area: Rect,
        view: &View,
        window: &[Range<usize>; 2],
        scene: &Scene,
    ) {
        let look = painter.look;
        let inside = painter.panel(area, "Cell");
        let [row, column] = self.cursor.map(|at| at as u32);
        let fact =
            |label: &str, value: String| look.span(Tone::Dim, format!("{label:9}")) + value.into();
        let mut lines = vec![
            fact("edges", number(view.level.edges(row, column))),
            fact("pairs", count(view.level.pairs(row, column) as u64)),
            fact("density", number(view.level.density(row, column))),
        ];
        let sides = match (row == column, view.level.directed) {
            (true, _) => &["Group"][..],
            (false, true) => &["From", "To"],
            (false, false) => &["Row", "Column"],
        };
        // Of the rows, the figures and the note take seven, and each heading two.
        let room = (usize::from(inside.height).saturating_sub(7) / sides.len())
            .saturating_sub(2)
            .max(2);
        for (side, at) in sides.iter().zip(self.cursor) {
            let group = &view.level.groups[at];
            let heading = format!(
                "{side} {}: {}",
                at + 1,
                counted(group.members.len(), "node")
            );
            let colour = Span::styled("■ ", look.group(group.id));
            lines.extend([Line::default(), colour + look.span(Tone::Strong, heading)]);
            let makeup = scene.makeup(look, group);
            let room = (room - usize::from(makeup.is_some())).max(1);
            lines.extend(makeup.map(|makeup| look.line(Tone::Accent, format!("  {makeup}"))));
            let size = group.members.len();
            let (shown, more) = group
                .members
                .split_at(if size > room { room - 1 } else { size });
            let member = |&node| Line::from(format!("  {}", scene.name(node)));
            lines.extend(shown.iter().map(member));
            if !more.is_empty() {
                lines.push(look.line(Tone::Dim, format!("  and {} more", count(more.len()))));
            }
        }
        painter.lines(inside, lines);
        let notes = painter.paragraph(
            Tone::Dim,
            &reading_note(view, window, self.density),
            inside.width,
        );
        let [_, foot] = Layout::vertical([Fill(1), Length(notes.len() as u16)]).areas(inside);
        painter.lines(foot, notes);
    }
}

fn reading_note(view: &View, window: &[Range<usize>; 2], density: bool) -> String {
    let [rows, columns] = window;
    let mut note = match view.zoom.pool() {
        1 => "Log scale; each edge counts once.".into(),
        pool if density => format!("A tile pools {pool}×{pool} cells."),
        pool => format!("A tile is the largest of {pool}×{pool} cells."),
    };
    if *window != view.region {
        let span = |range: &Range<usize>| format!("{}–{}", range.start + 1, range.end);
        note = format!("Rows {}, columns {}. {note}", span(rows), span(columns));
    }
    note
}
