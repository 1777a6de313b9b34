//! What every picture shares.

use maud::{Markup, html};

// The colours of Okabe and Ito, which colour-blind readers can tell apart.
pub const BLUE: &str = "#0072b2";
pub const ORANGE: &str = "#e69f00";
pub const GREEN: &str = "#009e73";
pub const RED: &str = "#d55e00";
pub const PALETTE: [&str; 7] = [BLUE, ORANGE, GREEN, "#cc79a7", "#56b4e9", RED, "#f0e442"];

pub const INK: &str = "#39424e";
pub const MUTED: &str = "#8b95a1";
pub const GRID: &str = "#e9ecf0";

/// An `svg` element, with a description for those who cannot see it.
pub fn picture(width: f64, height: f64, description: &str, content: &Markup) -> Markup {
    html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (width) " " (height) } role="img"
            aria-label=(description) font-family="system-ui,sans-serif" font-size="12" fill=(INK) {
            (content)
        }
    }
}

/// What a picture leaves out, in lines from `top` on, and where they end. A figure travels without its caption.
pub fn footnote(words: &str, top: f64, width: f64) -> (Markup, f64) {
    const LINE: f64 = 16.0;
    let mut lines = Vec::<String>::new();
    for word in words.split_whitespace() {
        match lines.last_mut() {
            Some(line) if 6.6 * ((line.len() + word.len() + 3) as f64) < width => {
                *line += &format!(" {word}");
            }
            _ => lines.push(word.into()),
        }
    }
    let note = html! {
        @for (number, line) in (1..).zip(&lines) {
            text x="8" y=(top + LINE * f64::from(number) - 5.0) font-style="italic" { (line) }
        }
    };
    (note, top + LINE * lines.len() as f64)
}

/// A coordinate, as finely as a screen shows it.
pub fn tenths(value: f64) -> String {
    format!("{value:.1}")
}
