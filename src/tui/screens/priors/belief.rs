//! A prior on an error rate in words, such as "about 5%, fairly sure".

use crate::model::{FAIRLY_SURE, beta_about};
use crate::number::{percent, trimmed};

/// Each phrase with the smaller of the two Beta arguments.
const SURENESS: [(&str, f64); 4] = [
    ("a guess", 1.0),
    ("fairly sure", FAIRLY_SURE),
    ("sure", 20.0),
    ("very sure", 100.0),
];
const FLAT: &str = "no idea";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Belief {
    /// The model's default.
    Unset,
    Beta([f64; 2]),
    Exactly(f64),
}

impl Belief {
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        match text.as_str() {
            "" | "sampled" | "default" => return Ok(Self::Unset),
            FLAT => return Ok(Self::Beta([1.0; 2])),
            _ => {}
        }
        let form = || "Write it like: about 5%, fairly sure".to_owned();
        let (lead, rest) = text.split_at(
            text.find(|c: char| c.is_ascii_digit() || c == '.')
                .ok_or_else(form)?,
        );
        let (digits, rest) = rest.split_at(rest.find(['%', ' ', ',']).unwrap_or(rest.len()));
        let per = if rest.trim_start().starts_with('%') {
            100.0
        } else {
            1.0
        };
        let rate = digits.parse::<f64>().map_err(|_| form())? / per;
        if rate > 1.0 {
            let hint = if per == 1.0 { " Is the % missing?" } else { "" };
            return Err(format!("A rate is at most 100%.{hint}"));
        }
        let phrase = rest.trim_matches(['%', ',', ' ']);
        match lead.trim() {
            "exactly" if phrase.is_empty() => Ok(Self::Exactly(rate)),
            "" | "about" | "~" if rate == 0.0 || rate == 1.0 => {
                Err(format!("Write: exactly {}", percent(rate)))
            }
            "" | "about" | "~" => {
                let phrase = if phrase.is_empty() {
                    SURENESS[1].0
                } else {
                    phrase
                };
                let known = SURENESS.iter().find(|(known, _)| *known == phrase);
                let (_, weight) =
                    known.ok_or("End with: a guess, fairly sure, sure or very sure")?;
                Ok(Self::about(rate, *weight))
            }
            _ => Err(form()),
        }
    }

    fn about(rate: f64, weight: f64) -> Self {
        // Rounded, so that the settings read well in a file.
        let rounded = |value: f64| format!("{value:.4e}").parse().unwrap_or(value);
        Self::Beta(beta_about(rate, weight).map(rounded))
    }

    pub fn words(self) -> String {
        match self {
            Self::Unset | Self::Beta([1.0, 1.0]) => FLAT.into(),
            Self::Exactly(rate) => format!("exactly {}%", trimmed(100.0 * rate, 6)),
            Self::Beta([a, b]) => {
                format!(
                    "about {}, {}",
                    percent(a / (a + b)),
                    SURENESS[sureness(a.min(b))].0
                )
            }
        }
    }

    /// Held as firmly, about the value that `change` makes of this one.
    pub fn converted(self, change: impl Fn(f64) -> f64) -> Self {
        match self {
            Self::Unset | Self::Beta([1.0, 1.0]) => self,
            Self::Beta([a, b]) => Self::about(change(a / (a + b)).min(0.999), a.min(b)),
            Self::Exactly(value) => Self::Exactly(change(value)),
        }
    }

    /// The same rate, held one step more or less firmly.
    pub fn firmer(self, more: bool) -> Self {
        let Self::Beta([a, b]) = self else {
            return self;
        };
        let now = sureness(a.min(b));
        let next = if more {
            (now + 1).min(SURENESS.len() - 1)
        } else {
            now.saturating_sub(1)
        };
        Self::about(a / (a + b), SURENESS[next].1)
    }
}

/// The position of the nearest phrase.
fn sureness(weight: f64) -> usize {
    let steps = SURENESS.windows(2);
    steps
        .filter(|pair| weight * weight > pair[0].1 * pair[1].1)
        .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_become_a_prior_and_come_back() {
        assert_eq!(
            Belief::parse("About 5%, fairly sure"),
            Ok(Belief::Beta([5.0, 95.0]))
        );
        assert_eq!(Belief::parse("0.05"), Ok(Belief::Beta([5.0, 95.0])));
        assert_eq!(
            Belief::parse("80 % very sure"),
            Ok(Belief::Beta([400.0, 100.0]))
        );
        assert_eq!(
            Belief::Beta([5.0, 95.0]).firmer(true),
            Belief::Beta([20.0, 380.0])
        );
        for words in [
            "no idea",
            "exactly 0%",
            "about 0.01%, a guess",
            "about 30%, sure",
        ] {
            assert_eq!(Belief::parse(words).unwrap().words(), words);
        }
    }

    #[test]
    fn what_is_not_understood_is_refused() {
        for text in [
            "5",
            "-5%",
            "about 0%",
            "5%, maybe",
            "under 5%",
            "2,5%",
            "often",
            "1e999",
        ] {
            assert!(Belief::parse(text).is_err(), "{text}");
        }
    }
}
