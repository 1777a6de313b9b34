//! How the workbench looks: a theme, fitted to the terminal's colours and font.

mod color;
mod glyphs;
mod theme;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::{Line, Span};

pub use color::Depth;
pub use glyphs::Glyphs;
pub use theme::Theme;

/// Few steps, so that a small change in a count sends nothing down the line.
const HEAT_STEPS: usize = 12;
const SHADES: [&str; 4] = ["░", "▒", "▓", "█"];

/// What a piece of text means. The theme gives each tone a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Plain,
    Strong,
    Dim,
    Border,
    Accent,
    Good,
    Warning,
    Bad,
}

#[derive(Clone, Debug)]
pub struct Look {
    pub glyphs: Glyphs,
    /// The position of the attribute that colours the nodes. Without one, their groups do.
    pub colouring: Option<usize>,
    depth: Depth,
    /// The theme in use comes first.
    themes: Vec<Theme>,
    /// The theme in use, in the terminal's colours.
    fitted: Theme,
}

impl Look {
    pub fn new(themes: Vec<Theme>, depth: Depth, glyphs: Glyphs) -> Self {
        let fitted = fit(&themes[0], depth);
        Self {
            glyphs,
            colouring: None,
            depth,
            themes,
            fitted,
        }
    }

    /// Moves on to the next theme, and returns its name.
    pub fn next_theme(&mut self) -> &str {
        self.themes.rotate_left(1);
        self.fitted = fit(&self.themes[0], self.depth);
        &self.fitted.name
    }

    /// Lays the ground, has `paint` draw on it, and keeps the frame within the glyph set.
    pub fn paint(&self, buffer: &mut Buffer, paint: impl FnOnce(&mut Buffer)) {
        buffer.set_style(buffer.area, self.base());
        paint(buffer);
        self.glyphs.restrict(buffer);
    }

    pub fn base(&self) -> Style {
        Style::new().fg(self.fitted.text).bg(self.fitted.background)
    }

    pub fn color(&self, tone: Tone) -> Color {
        match tone {
            Tone::Plain | Tone::Strong => self.fitted.text,
            Tone::Dim => self.fitted.dim,
            Tone::Border => self.fitted.border,
            Tone::Accent => self.fitted.accent,
            Tone::Good => self.fitted.good,
            Tone::Warning => self.fitted.warning,
            Tone::Bad => self.fitted.bad,
        }
    }

    pub fn style(&self, tone: Tone) -> Style {
        let color = self.color(tone);
        let stands_out = matches!(tone, Tone::Accent | Tone::Warning | Tone::Bad);
        let style = Style::new().fg(color);
        if tone == Tone::Strong || (stands_out && color == self.fitted.text) {
            style.add_modifier(Modifier::BOLD)
        } else {
            style
        }
    }

    pub fn span(&self, tone: Tone, text: impl Into<String>) -> Span<'static> {
        Span::styled(text.into(), self.style(tone))
    }

    pub fn line(&self, tone: Tone, text: impl Into<String>) -> Line<'static> {
        self.span(tone, text).into()
    }

    pub fn selected(&self) -> Style {
        if self.depth == Depth::Basic || self.fitted.selection == self.fitted.background {
            self.base().add_modifier(Modifier::REVERSED)
        } else {
            Style::new().bg(self.fitted.selection)
        }
    }

    pub fn chain(&self, index: usize) -> Color {
        self.fitted.chains[index % self.fitted.chains.len()]
    }

    pub fn group(&self, id: u32) -> Style {
        Style::new().fg(self.fitted.groups[id as usize % self.fitted.groups.len()])
    }

    /// Whether colour alone can show a scale. Where it cannot, shading does.
    pub fn has_smooth_heat(&self) -> bool {
        let is_rgb = |color: &Color| matches!(color, Color::Rgb(..));
        let stops = &self.themes[0].heat;
        matches!(self.depth, Depth::True | Depth::Indexed)
            && stops.len() > 1
            && stops.iter().all(is_rgb)
    }

    /// The colour for a position from 0 to 1 on the heat scale.
    pub fn heat_color(&self, position: f64) -> Color {
        self.fitted.heat[step(position, HEAT_STEPS)]
    }

    /// The symbol and style that fill a cell of the heat map.
    pub fn heat(&self, position: f64) -> (&'static str, Style) {
        if self.has_smooth_heat() {
            let ink = self.ink_on_heat(position);
            (" ", Style::new().fg(ink).bg(self.heat_color(position)))
        } else {
            let shade = SHADES[step(position, SHADES.len())];
            (shade, Style::new().fg(self.fitted.accent))
        }
    }

    fn ink_on_heat(&self, position: f64) -> Color {
        let is_bright = match color::along(&self.themes[0].heat, position) {
            Color::Rgb(r, g, b) => 3 * u32::from(r) + 6 * u32::from(g) + u32::from(b) > 1300,
            _ => false,
        };
        let level = if is_bright { 0 } else { 255 };
        self.depth.reduce(Color::Rgb(level, level, level))
    }
}

fn step(position: f64, steps: usize) -> usize {
    ((position * steps as f64) as usize).min(steps - 1)
}

fn fit(theme: &Theme, depth: Depth) -> Theme {
    let all = |colors: &[Color]| colors.iter().map(|&color| depth.reduce(color)).collect();
    let heat = |step| color::along(&theme.heat, step as f64 / (HEAT_STEPS - 1) as f64);
    Theme {
        name: theme.name.clone(),
        background: depth.reduce(theme.background),
        text: depth.reduce(theme.text),
        dim: depth.reduce(theme.dim),
        border: depth.reduce(theme.border),
        accent: depth.reduce(theme.accent),
        selection: depth.reduce(theme.selection),
        good: depth.reduce(theme.good),
        warning: depth.reduce(theme.warning),
        bad: depth.reduce(theme.bad),
        chains: all(&theme.chains),
        groups: all(&theme.groups),
        heat: all(&(0..HEAT_STEPS).map(heat).collect::<Vec<_>>()),
    }
}
