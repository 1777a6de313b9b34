//! Colours as a theme writes them, and as a terminal can show them.

use ratatui::style::Color;

/// How many colours the terminal shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Depth {
    #[value(name = "truecolor")]
    True,
    #[value(name = "256")]
    Indexed,
    #[value(name = "16")]
    Basic,
    None,
}

impl Depth {
    /// `variable` gives an environment variable that is set and not empty.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let term = variable("TERM").unwrap_or_default();
        let colorterm = variable("COLORTERM").unwrap_or_default();
        if variable("NO_COLOR").is_some() || term == "dumb" || term.starts_with("vt") {
            Self::None
        } else if matches!(colorterm.as_str(), "truecolor" | "24bit") || term.ends_with("direct") {
            Self::True
        } else if ["256", "kitty", "alacritty", "ghostty", "foot", "wezterm"]
            .iter()
            .any(|name| term.contains(name))
        {
            Self::Indexed
        } else {
            Self::Basic
        }
    }

    /// The nearest colour that the terminal has.
    pub fn reduce(self, color: Color) -> Color {
        match (self, color) {
            (Self::None, _) => Color::Reset,
            (Self::Indexed, Color::Rgb(r, g, b)) => Color::Indexed(nearest_indexed([r, g, b])),
            (Self::Basic, Color::Rgb(r, g, b)) => nearest_basic([r, g, b]),
            _ => color,
        }
    }
}

/// Reads `#rrggbb`, `default` or the name of one of the 16 terminal colours.
pub fn parse(text: &str) -> Option<Color> {
    match text {
        "default" => Some(Color::Reset),
        _ if !text.is_ascii() => None,
        _ => (text.parse().ok()).filter(|color| !matches!(color, Color::Indexed(_))),
    }
}

/// The colour at `position`, from 0 to 1, of a scale through `stops`.
pub fn along(stops: &[Color], position: f64) -> Color {
    let scaled = position.clamp(0.0, 1.0) * (stops.len() - 1) as f64;
    match (stops[scaled as usize], stops[scaled.ceil() as usize]) {
        (Color::Rgb(r0, g0, b0), Color::Rgb(r1, g1, b1)) => {
            let mix = |from: u8, to: u8| {
                (f64::from(from) + (f64::from(to) - f64::from(from)) * scaled.fract()).round() as u8
            };
            Color::Rgb(mix(r0, r1), mix(g0, g1), mix(b0, b1))
        }
        _ => stops[scaled.round() as usize],
    }
}

/// Searches the 6×6×6 cube and the grey ramp. The first 16 entries differ between terminals.
fn nearest_indexed(rgb: [u8; 3]) -> u8 {
    const STEPS: [u8; 6] = [0, 95, 135, 175, 215, 255];
    let entry = |index: u8| match index {
        232.. => [8 + 10 * (index - 232); 3],
        _ => [36, 6, 1].map(|place| STEPS[usize::from((index - 16) / place % 6)]),
    };
    let distance = |index: &u8| -> u32 {
        let channels = entry(*index).into_iter().zip(rgb);
        channels.map(|(a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
    };
    (16..=255).min_by_key(distance).unwrap_or(16)
}

/// Goes by hue, because by distance every pastel colour would turn grey.
fn nearest_basic(rgb: [u8; 3]) -> Color {
    let high = rgb[0].max(rgb[1]).max(rgb[2]);
    let low = rgb[0].min(rgb[1]).min(rgb[2]);
    if high - low < 45 {
        return match high {
            0..=63 => Color::Black,
            64..=150 => Color::DarkGray,
            151..=195 => Color::Gray,
            _ => Color::White,
        };
    }
    let (normal, bright) = match rgb.map(|channel| channel > low.midpoint(high)) {
        [true, true, _] => (Color::Yellow, Color::LightYellow),
        [true, _, true] => (Color::Magenta, Color::LightMagenta),
        [_, true, true] => (Color::Cyan, Color::LightCyan),
        [true, _, _] => (Color::Red, Color::LightRed),
        [_, true, _] => (Color::Green, Color::LightGreen),
        _ => (Color::Blue, Color::LightBlue),
    };
    if high > 210 { bright } else { normal }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn detect(variables: &[(&str, &str)]) -> Depth {
        Depth::detect(|name| {
            let found = variables.iter().find(|(key, _)| *key == name);
            found.map(|(_, value)| value.to_string())
        })
    }

    #[test]
    fn depth_follows_the_environment() {
        let (term, rich) = (("TERM", "xterm-256color"), ("COLORTERM", "truecolor"));
        assert_eq!(detect(&[term, rich]), Depth::True);
        assert_eq!(detect(&[term]), Depth::Indexed);
        assert_eq!(detect(&[term, ("COLORTERM", "1")]), Depth::Indexed);
        assert_eq!(detect(&[("TERM", "linux")]), Depth::Basic);
        assert_eq!(detect(&[term, rich, ("NO_COLOR", "1")]), Depth::None);
    }

    #[test]
    fn colours_keep_their_hue_when_reduced() {
        let reduce = |depth: Depth, text| depth.reduce(parse(text).unwrap());
        assert_eq!(reduce(Depth::Indexed, "#ff8700"), Color::Indexed(208));
        assert_eq!(reduce(Depth::Indexed, "#303030"), Color::Indexed(236));
        assert_eq!(reduce(Depth::Basic, "#f7768e"), Color::LightRed);
        assert_eq!(reduce(Depth::Basic, "#1a7a3a"), Color::Green);
        assert_eq!(reduce(Depth::None, "red"), Color::Reset);
    }
}
