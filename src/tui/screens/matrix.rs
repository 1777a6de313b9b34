//! The block matrix as a heat map.

use std::ops::Range;

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;

use crate::number::{number, trimmed};
use crate::posterior::Level;
use crate::tui::look::{Glyphs, Look, Tone};
use crate::tui::widgets::{Painter, round_up, rows_at};

/// A cell that is expected to hold less is left blank.
const LEAST_EDGES: f64 = 0.5;

/// From near to far: five sizes of tile, and then tiles that pool 2, 3, 4, 6, 8… groups a side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Zoom(u16);

impl Zoom {
    const ONE_ROW: Self = Self(4);

    /// The nearest at which so many rows and columns of groups fit the area.
    pub fn fitting(rows: usize, columns: usize, area: Rect) -> Self {
        let fits = |zoom: &Self| {
            let [down, across] = zoom.capacity(area);
            rows <= down && columns <= across
        };
        (0..48).map(Self).find(fits).unwrap_or(Self(48))
    }

    pub fn nearer(self) -> Self {
        Self(self.0.saturating_sub(1))
    }

    pub fn farther(self) -> Self {
        Self(self.0 + 1)
    }

    /// A tile's height; it is twice as wide.
    pub fn height(self) -> u16 {
        1 + Self::ONE_ROW.0.saturating_sub(self.0)
    }

    /// How many groups a side of a tile stands for.
    pub fn pool(self) -> usize {
        let step = usize::from(self.0.saturating_sub(Self::ONE_ROW.0));
        ((3 - step % 2) << step.div_ceil(2)) / 2
    }

    /// How many rows and columns of groups fit the area.
    pub fn capacity(self, area: Rect) -> [usize; 2] {
        [area.height, area.width / 2]
            .map(|room| usize::from(room / self.height()).max(1) * self.pool())
    }
}

/// A window on one level.
pub struct Matrix {
    tiles: Vec<Vec<f64>>,
    /// The ends of the colour scale.
    limits: (f64, f64),
}

impl Matrix {
    /// A tile that pools cells holds their largest count, or their joint density.
    pub fn new(level: &Level, window: &[Range<usize>; 2], pool: f64, density: bool) -> Self {
        let tile_of = |axis: usize, at: usize| ((at - window[axis].start) as f64 / pool) as usize;
        let [heights, widths] = [0, 1].map(|axis| {
            let mut nodes = vec![0.0; tile_of(axis, window[axis].end - 1) + 1];
            window[axis]
                .clone()
                .for_each(|at| nodes[tile_of(axis, at)] += level.groups[at].members.len() as f64);
            nodes
        });
        let mut tiles = vec![vec![0.0_f64; widths.len()]; heights.len()];
        for cell in level.cells.iter().filter(|cell| cell.edges >= LEAST_EDGES) {
            let (row, column) = (cell.row as usize, cell.column as usize);
            let mirror = (!level.directed).then_some((column, row));
            for (row, column) in [(row, column)].into_iter().chain(mirror) {
                if window[0].contains(&row) && window[1].contains(&column) {
                    let (down, across) = (tile_of(0, row), tile_of(1, column));
                    let tile = &mut tiles[down][across];
                    *tile = match density {
                        false => tile.max(cell.edges),
                        true if pool > 1.0 => *tile + cell.edges / (heights[down] * widths[across]),
                        true => level.density(cell.row, cell.column),
                    };
                }
            }
        }
        Self {
            limits: limits(&tiles, density),
            tiles,
        }
    }

    /// The whole of a level, as large as fits, in the middle of the area.
    pub fn draw_whole(painter: &mut Painter, area: Rect, level: &Level) -> Self {
        let groups = level.groups.len();
        let whole = [0..groups, 0..groups];
        let zoom = Zoom::fitting(groups, groups, area);
        let look = painter.look;
        let side = usize::from(area.width.min(2 * area.height)).max(1);
        let (pool, pixels) = (
            (groups as f64 / side as f64).max(1.0),
            (side / groups).max(1),
        );
        // Half rows double the sizes to choose from, but have no room for a figure.
        if pixels < 4 && look.has_smooth_heat() && look.glyphs != Glyphs::Ascii {
            let matrix = Self::new(level, &whole, pool, false);
            matrix.draw_in_halves(
                painter,
                square(area, matrix.tiles.len() * pixels),
                pixels as u16,
            );
            return matrix;
        }
        let matrix = Self::new(level, &whole, zoom.pool() as f64, false);
        matrix.draw(
            painter,
            square(area, matrix.tiles.len() * 2 * usize::from(zoom.height())),
            zoom,
        );
        matrix
    }

    pub fn draw(&self, painter: &mut Painter, area: Rect, zoom: Zoom) {
        for (row, values) in self.tiles.iter().enumerate() {
            for (column, &value) in values.iter().enumerate().filter(|&(_, &value)| value > 0.0) {
                let tile = tile(area, zoom, [row, column]);
                let (symbol, style) = painter.look.heat(self.position(value));
                for position in tile.positions() {
                    painter.buffer[position].set_symbol(symbol).set_style(style);
                }
                let label = tile_label(value);
                if zoom.height() > 1
                    && painter.look.has_smooth_heat()
                    && label.len() <= tile.width.into()
                {
                    let middle = rows_at(tile, tile.y + tile.height.saturating_sub(1) / 2, 1);
                    let label = Span::styled(label, style).into_centered_line();
                    painter.line(middle.intersection(tile), label);
                }
            }
        }
    }

    /// A tile is `pixels` columns wide, and as many half rows high.
    fn draw_in_halves(&self, painter: &mut Painter, area: Rect, pixels: u16) {
        let look = painter.look;
        let color = |row: u16, column: u16| {
            let value = *self
                .tiles
                .get(usize::from(row / pixels))?
                .get(usize::from(column / pixels))?;
            (value > 0.0).then(|| look.heat_color(self.position(value)))
        };
        for at in area.positions() {
            let (row, column) = (2 * (at.y - area.y), at.x - area.x);
            let (symbol, style) = match (color(row, column), color(row + 1, column)) {
                (Some(upper), Some(lower)) => ("▀", Style::new().fg(upper).bg(lower)),
                (Some(upper), None) => ("▀", Style::new().fg(upper)),
                (None, Some(lower)) => ("▄", Style::new().fg(lower)),
                (None, None) => continue,
            };
            painter.buffer[at].set_symbol(symbol).set_style(style);
        }
    }

    pub fn legend(&self, look: &Look) -> Vec<Span<'static>> {
        let swatch = |step: u8| {
            let (symbol, style) = look.heat(f64::from(step) / 7.0);
            Span::styled(symbol, style)
        };
        let (low, high) = self.limits;
        let mut spans = vec![look.span(Tone::Dim, format!("{} ", trimmed(low, 2)))];
        spans.extend((0..8).map(swatch));
        spans.push(look.span(Tone::Dim, format!(" {}", trimmed(high, 2))));
        spans
    }

    fn position(&self, value: f64) -> f64 {
        let (low, high) = self.limits;
        ((value / low).ln() / (high / low).ln()).clamp(0.0, 1.0)
    }
}

/// Where a tile lies, given its row and column among those in sight.
pub fn tile(area: Rect, zoom: Zoom, [row, column]: [usize; 2]) -> Rect {
    let height = zoom.height();
    let (x, y) = (
        area.x + column as u16 * 2 * height,
        area.y + row as u16 * height,
    );
    Rect::new(x, y, 2 * height, height).intersection(area)
}

fn limits(tiles: &[Vec<f64>], density: bool) -> (f64, f64) {
    let values = || tiles.iter().flatten().copied().filter(|&value| value > 0.0);
    let low = if density {
        10f64.powf(values().fold(0.1, f64::min).log10().floor())
    } else {
        1.0
    };
    (low, round_up(values().fold(2.0 * low, f64::max) * 0.999))
}

fn square(area: Rect, width: usize) -> Rect {
    area.centered((width as u16).into(), (width.div_ceil(2) as u16).into())
}

fn tile_label(value: f64) -> String {
    match value {
        ..0.005 => number(value),
        ..0.995 => format!("{value:.2}")[1..].into(),
        ..999.5 => format!("{value:.0}"),
        _ => format!("{:.0}k", value / 1000.0),
    }
}
