//! The characters that plots and borders are drawn with.

use crate::model::Hyperparameter;
use ratatui::buffer::Buffer;
use ratatui::symbols::Marker;

/// Which characters the terminal's font has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Glyphs {
    Braille,
    Block,
    Ascii,
}

impl Glyphs {
    /// `variable` gives an environment variable that is set and not empty.
    pub fn detect(variable: impl Fn(&str) -> Option<String>) -> Self {
        let locale = ["LC_ALL", "LC_CTYPE", "LANG"]
            .into_iter()
            .find_map(&variable);
        let is_utf8 = |locale: String| locale.to_lowercase().replace('-', "").contains("utf8");
        if !locale.map_or(cfg!(windows), is_utf8) {
            Self::Ascii
        } else if variable("TERM").is_some_and(|term| term == "linux") {
            Self::Block
        } else {
            Self::Braille
        }
    }

    pub fn next(self) -> Self {
        match self {
            Self::Braille => Self::Block,
            Self::Block => Self::Ascii,
            Self::Ascii => Self::Braille,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Braille => "braille",
            Self::Block => "block",
            Self::Ascii => "ASCII",
        }
    }

    pub fn marker(self) -> Marker {
        match self {
            Self::Braille => Marker::Braille,
            Self::Block => Marker::HalfBlock,
            Self::Ascii => Marker::Custom('*'),
        }
    }

    /// How many dots a cell holds, across and down.
    pub fn dots(self) -> (usize, usize) {
        match self {
            Self::Braille => (2, 4),
            Self::Block => (1, 2),
            Self::Ascii => (1, 1),
        }
    }

    /// A Greek letter, or in ASCII its name.
    pub fn letter(self, symbol: &'static str, name: &'static str) -> &'static str {
        if self == Self::Ascii { name } else { symbol }
    }

    pub fn hyperparameter(self, hyperparameter: Hyperparameter) -> &'static str {
        self.letter(hyperparameter.symbol(), hyperparameter.name())
    }

    /// Names of keys. In ASCII, < and > would be taken for the keys that type them.
    pub fn keys(self, names: String) -> String {
        if self != Self::Ascii {
            return names;
        }
        let words = [
            ("←→", "Left/Right"),
            ("↑↓", "Up/Down"),
            ("←", "Left"),
            ("→", "Right"),
            ("↑", "Up"),
            ("↓", "Down"),
        ];
        words
            .iter()
            .fold(names, |names, (arrow, word)| names.replace(arrow, word))
    }

    /// Swaps the workbench's symbols for ASCII in a finished frame, so screens are written once.
    pub fn restrict(self, buffer: &mut Buffer) {
        if self != Self::Ascii {
            return;
        }
        for cell in &mut buffer.content {
            if let Some(plain) = cell.symbol().chars().next().and_then(ascii_for) {
                cell.set_char(plain);
            }
        }
    }
}

fn ascii_for(symbol: char) -> Option<char> {
    Some(match symbol {
        '─' | '–' | '−' | '╌' | '—' => '-',
        '│' | '┃' | '‖' => '|',
        '╭' | '╮' | '╰' | '╯' | '┤' | '└' | '✓' => '+',
        '┊' | '▒' => ':',
        '·' | '░' => '.',
        '…' | '±' | '≈' => '~',
        '→' | '›' | '▸' => '>',
        '←' | '‹' | '≤' => '<',
        '≥' => '>',
        '↑' => '^',
        '↓' => 'v',
        '✗' | '×' => 'x',
        '●' | '■' | '▓' => '*',
        '○' => 'o',
        '━' => '=',
        '▁' | '▂' | '▃' => '_',
        '▄'..='▏' | '▀' => '#',
        'α' => 'a',
        'β' => 'b',
        'μ' => 'm',
        'ν' => 'n',
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_locale_variable_decides() {
        let detect = |all: Option<&str>, lang: &str| {
            Glyphs::detect(|name| match name {
                "LC_ALL" => all.map(String::from),
                "LANG" => Some(lang.into()),
                _ => None,
            })
        };
        assert_eq!(detect(None, "en_GB.UTF-8"), Glyphs::Braille);
        assert_eq!(detect(None, "C.utf8"), Glyphs::Braille);
        assert_eq!(detect(Some("C"), "en_GB.UTF-8"), Glyphs::Ascii);
    }
}
