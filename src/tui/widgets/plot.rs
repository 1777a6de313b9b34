//! Traces, densities, bars and scatter plots.

use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Canvas, Shape};

use super::{Painter, Scale, columns_at, from_column, rows_at};
use crate::tui::look::Tone;

#[derive(Clone, Copy, PartialEq)]
pub enum Stroke {
    /// Joins points that are in order of x. Each column keeps its lowest and highest value.
    Line,
    /// A line that shares its cells with the others of its kind, so none hides the rest.
    Woven,
    /// Filled down to the axis.
    Area,
    /// Bars of this width, centred on their x.
    Bars(f64),
    Dots,
}

pub struct Series {
    pub stroke: Stroke,
    pub color: Color,
    pub points: Vec<(f64, f64)>,
}

impl Stroke {
    pub fn through(self, points: Vec<(f64, f64)>, color: Color) -> Series {
        Series {
            stroke: self,
            color,
            points,
        }
    }
}

pub struct Plot {
    pub x: Scale,
    pub y: Scale,
    /// Later series cover earlier ones.
    pub series: Vec<Series>,
    /// Upright lines, each with its x, its label and its tone.
    pub marks: Vec<(f64, &'static str, Tone)>,
    /// The y of a level line.
    pub level: Option<f64>,
    /// Names of equal parts of the x axis, in place of its limits.
    pub bins: Vec<String>,
}

impl Plot {
    pub fn new(x: Scale, y: Scale, series: Vec<Series>) -> Self {
        Self {
            x,
            y,
            series,
            marks: Vec::new(),
            level: None,
            bins: Vec::new(),
        }
    }

    /// Draws with labels on both axes.
    pub fn draw(&self, painter: &mut Painter, area: Rect, x_title: &str) {
        let above_axis = rows_at(area, area.y, area.height.saturating_sub(1));
        let rest = self.draw_y_axis(painter, above_axis, 6);
        self.draw_over_x_axis(painter, from_column(area, rest.x), x_title);
    }

    /// Draws with labels on the y axis only, in a gutter at least this wide.
    pub fn draw_beside_y_axis(&self, painter: &mut Painter, area: Rect, gutter: u16) {
        let rest = self.draw_y_axis(painter, area, gutter);
        self.draw_bare(painter, rest);
    }

    /// Returns the area to the right of the axis.
    fn draw_y_axis(&self, painter: &mut Painter, area: Rect, gutter: u16) -> Rect {
        let mut labels = vec![
            (0, self.y.label(1.0)),
            (area.height.saturating_sub(1), self.y.label(0.0)),
        ];
        if area.height >= 7 {
            labels.push((area.height / 2, self.y.label(0.5)));
        }
        let widths = labels.iter().map(|(_, label)| label.len() as u16 + 1);
        let gutter = widths.fold(gutter, u16::max).min(area.width);
        let look = painter.look;
        for row in columns_at(area, area.x, gutter).rows() {
            let found = labels.iter().find(|(at, _)| area.y + at == row.y);
            let (label, tick) = found.map_or(("", "│"), |(_, label)| (label, "┤"));
            let spans = vec![look.span(Tone::Dim, label), look.span(Tone::Border, tick)];
            painter.right(row, spans.into());
        }
        from_column(area, area.x + gutter)
    }

    /// Draws with labels on the x axis only.
    pub fn draw_over_x_axis(&self, painter: &mut Painter, area: Rect, x_title: &str) {
        let Some(axis) = area.rows().next_back() else {
            return;
        };
        self.draw_bare(painter, rows_at(area, area.y, area.height - 1));
        if !self.bins.is_empty() {
            return self.draw_bins(painter, axis);
        }
        let (low, high) = (self.x.label(0.0), self.x.label(1.0));
        if x_title.len() + 2 * low.len().max(high.len()) + 2 <= axis.width.into() {
            let title = painter.look.span(Tone::Dim, x_title).into_centered_line();
            painter.line(axis, title);
        }
        painter.text(axis, Tone::Dim, low);
        painter.right(axis, painter.look.line(Tone::Dim, high));
    }

    fn draw_bins(&self, painter: &mut Painter, axis: Rect) {
        let mut free = 0;
        for (index, name) in self.bins.iter().enumerate() {
            let middle = (index as f64 + 0.4) / self.bins.len() as f64 * f64::from(axis.width);
            let width = name.len() as u16;
            let x = (middle as u16).saturating_sub(width / 2);
            if x >= free && x + width <= axis.width {
                painter.text(columns_at(axis, axis.x + x, width), Tone::Dim, name);
                free = x + width + 1;
            }
        }
    }

    /// Draws without axes.
    pub fn draw_bare(&self, painter: &mut Painter, area: Rect) {
        if area.is_empty() {
            return;
        }
        let look = painter.look;
        if let Some(row) = self
            .level
            .and_then(|y| place(1.0 - self.y.share(y), area.height.into()))
        {
            let row = rows_at(area, area.y + row as u16, 1);
            painter.text(row, Tone::Dim, "╌".repeat(area.width.into()));
        }
        let (across, down) = look.glyphs.dots();
        let dots = Dots {
            plot: self,
            width: across * usize::from(area.width),
            height: down * usize::from(area.height),
            across,
        };
        Canvas::default()
            .marker(look.glyphs.marker())
            .background_color(look.base().bg.unwrap_or_default())
            .paint(|context| context.draw(&dots))
            .render(area, painter.buffer);
        self.draw_marks(painter, area);
    }

    fn draw_marks(&self, painter: &mut Painter, area: Rect) {
        let mut labelled: Vec<Rect> = Vec::new();
        for &(x, label, tone) in self.marks.iter().rev() {
            let Some(column) = place(self.x.share(x), area.width.into()) else {
                continue;
            };
            let x = area.x + column as u16;
            let width = label.chars().count() as u16;
            let left = if x + 1 + width <= area.right() {
                x + 1
            } else {
                x.saturating_sub(width)
            };
            let text = Rect::new(left, area.y, width, 1);
            for cell in columns_at(area, x, 1).rows() {
                if !labelled.iter().any(|other| other.intersects(cell)) {
                    painter.clear(cell);
                    painter.text(cell, tone, "┊");
                }
            }
            if area.height > 3
                && left >= area.x
                && !labelled.iter().any(|other| other.intersects(text))
            {
                painter.clear(text);
                painter.text(text, tone, label);
                labelled.push(text);
            }
        }
    }
}

/// Which of `count` cells holds a share from 0 to 1.
fn place(share: f64, count: usize) -> Option<usize> {
    (0.0..=1.0)
        .contains(&share)
        .then(|| ((share * count as f64) as usize).min(count - 1))
}

/// A plot on a grid of dots.
struct Dots<'a> {
    plot: &'a Plot,
    width: usize,
    height: usize,
    /// Dots across one cell, which has only one colour.
    across: usize,
}

/// The lowest and highest share of the y axis that a series covers in each column.
type Spans = Vec<Option<(f64, f64)>>;

impl Dots<'_> {
    fn spans(&self, series: &Series) -> Spans {
        let mut spans: Spans = vec![None; self.width];
        let mut cover = |column: usize, a: f64, b: f64| {
            let (low, high) = spans[column].unwrap_or((a, a));
            spans[column] = Some((low.min(a).min(b), high.max(a).max(b)));
        };
        let (across, up) = (self.plot.x, self.plot.y);
        let mut last: Option<(usize, f64)> = None;
        for &(x, y) in series.points.iter().filter(|(_, y)| y.is_finite()) {
            let y = up.share(y);
            let Some(column) = place(across.share(x), self.width) else {
                continue;
            };
            if let Stroke::Bars(width) = series.stroke {
                let edge = |x: f64| place(across.share(x).clamp(0.0, 1.0), self.width);
                let left = edge(x - width / 2.0).unwrap_or(column);
                let right = edge(x + width / 2.0).unwrap_or(column).max(left + 1);
                (left..right)
                    .filter(|_| y > 0.0)
                    .for_each(|column| cover(column, 0.0, y));
                continue;
            }
            let (start, from) = last.replace((column, y)).unwrap_or((column, y));
            let at = |x: usize| from + (y - from) * (x - start) as f64 / (column - start) as f64;
            (start..column).for_each(|x| cover(x + 1, at(x), at(x + 1)));
            cover(column, y, y);
        }
        if series.stroke == Stroke::Area {
            let floor = 0.25 / self.height as f64;
            for span in &mut spans {
                *span = span
                    .filter(|span| span.1 > floor)
                    .map(|(_, high)| (0.0, high));
            }
        }
        spans
    }

    fn paint_span(
        &self,
        painter: &mut canvas::Painter,
        column: usize,
        spans: &Spans,
        color: Color,
    ) {
        let Some((low, high)) = spans[column].filter(|&(low, high)| high >= 0.0 && low <= 1.0)
        else {
            return;
        };
        let row = |share: f64| place(1.0 - share.clamp(0.0, 1.0), self.height).unwrap_or(0);
        (row(high)..=row(low)).for_each(|row| painter.paint(column, row, color));
    }
}

impl Shape for Dots<'_> {
    fn draw(&self, painter: &mut canvas::Painter) {
        let mut woven = Vec::new();
        for series in &self.plot.series {
            match series.stroke {
                Stroke::Woven => woven.push((self.spans(series), series.color)),
                Stroke::Dots => {
                    for &(x, y) in &series.points {
                        let column = place(self.plot.x.share(x), self.width);
                        let row = place(1.0 - self.plot.y.share(y), self.height);
                        if let Some((column, row)) = column.zip(row) {
                            painter.paint(column, row, series.color);
                        }
                    }
                }
                _ => {
                    let spans = self.spans(series);
                    (0..self.width).for_each(|x| self.paint_span(painter, x, &spans, series.color));
                }
            }
        }
        for column in 0..self.width {
            let turn = column / self.across;
            for (spans, color) in woven
                .iter()
                .cycle()
                .skip(turn % woven.len().max(1))
                .take(woven.len())
            {
                self.paint_span(painter, column, spans, *color);
            }
        }
    }
}
