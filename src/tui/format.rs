//! Numbers and names, shaped for a few columns.

use std::time::Duration;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::text::counted;

pub const ABSENT: &str = "n/a";

/// 1234567 as "1,234,567".
pub fn count(value: impl TryInto<u64>) -> String {
    let digits = value.try_into().unwrap_or(u64::MAX).to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// Three significant digits, or a whole number from 100 up.
pub fn number(value: f64) -> String {
    significant(value, 3)
}

pub fn significant(value: f64, digits: usize) -> String {
    let size = value.abs();
    if !value.is_finite() {
        ABSENT.into()
    } else if size == 0.0 {
        "0".into()
    } else if !(1e-3..1e12).contains(&size) {
        format!("{value:.*e}", digits.min(2) - 1)
    } else if size >= 999.5 {
        let sign = if value < 0.0 { "-" } else { "" };
        format!("{sign}{}", count(size.round() as u64))
    } else {
        let decimals = (digits as f64 - 1.0 - size.log10().floor()).max(0.0);
        format!("{value:.*}", decimals as usize)
    }
}

/// As `significant`, without zeros at the end: for ticks, and for values that someone typed.
pub fn trimmed(value: f64, digits: usize) -> String {
    let text = significant(value, digits);
    if text.contains('.') && !text.contains('e') {
        text.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        text.replace(".0e", "e")
    }
}

/// With enough digits to show a difference of the size of `spread`.
pub fn resolved(value: f64, spread: f64) -> String {
    if value.fract() == 0.0 {
        return trimmed(value, 3);
    }
    let needed = (value / spread).abs().log10().ceil() + 1.0;
    significant(
        value,
        if needed.is_finite() {
            needed.clamp(3.0, 7.0) as usize
        } else {
            3
        },
    )
}

/// An expected count, to a tenth.
pub fn expected(value: f64) -> String {
    trimmed((value * 10.0).round() / 10.0, 2)
}

pub fn percent(share: f64) -> String {
    format!(
        "{}%",
        trimmed(100.0 * share, if share > 0.9 { 3 } else { 2 })
    )
}

/// Three decimals, in five or six columns; a tiny probability is not shown as 0.
pub fn probability(value: f64) -> String {
    if value > 0.0 && value < 0.000_95 {
        format!("{value:.0e}")
    } else {
        format!("{value:.3}")
    }
}

pub fn age(elapsed: Duration) -> String {
    match elapsed.as_secs() {
        0..60 => "less than a minute".into(),
        seconds @ 60..3600 => counted(seconds / 60, "minute"),
        seconds @ 3600..172_800 => counted(seconds / 3600, "hour"),
        seconds => counted(seconds / 86_400, "day"),
    }
}

/// Cuts text to a display width, and marks the cut.
pub fn fit(text: &str, width: usize) -> String {
    if text.width() <= width {
        return text.into();
    }
    let mut used = 1;
    let kept = text.chars().take_while(|character| {
        used += character.width().unwrap_or(0);
        used <= width
    });
    kept.chain((width > 0).then_some('…')).collect()
}

/// Breaks text into lines at spaces, and inside a word that is longer than a line.
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let mut lines = Vec::new();
    let mut line = String::new();
    for word in text.split(' ') {
        if !line.is_empty() && line.width() + 1 + word.width() > width {
            lines.push(std::mem::take(&mut line));
        } else if !line.is_empty() {
            line.push(' ');
        }
        for character in word.chars() {
            if !line.is_empty() && line.width() + character.width().unwrap_or(0) > width {
                lines.push(std::mem::take(&mut line));
            }
            line.push(character);
        }
    }
    lines.push(line);
    lines
}

/// The text with a capital, for a message that starts a line.
pub fn capitalised(text: &str) -> String {
    let is_word = text
        .split(' ')
        .next()
        .is_some_and(|word| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_lowercase()));
    if is_word {
        text[..1].to_uppercase() + &text[1..]
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_three_digits_at_any_size() {
        let values = [0.0, 0.022_61, 12.74, 500.4, -183_885.2, 3.1e-9, f64::NAN];
        let shown = ["0", "0.0226", "12.7", "500", "-183,885", "3.1e-9", "n/a"];
        assert_eq!(values.map(number), shown);
        assert_eq!(
            [resolved(0.999_86, 2e-5), resolved(0.5, 0.0)],
            ["0.999860", "0.500"]
        );
        assert_eq!([0.05, 1.0, 0.000_31].map(percent), ["5%", "100%", "0.031%"]);
        assert_eq!(
            [0.0, 0.000_02, 0.48].map(probability),
            ["0.000", "2e-5", "0.480"]
        );
    }

    #[test]
    fn text_is_cut_and_wrapped_by_display_width() {
        assert_eq!(fit("東京大学", 6), "東京…");
        assert_eq!(fit("abc", 3), "abc");
        assert_eq!(fit("abc", 0), "");
        assert_eq!(
            wrap("to a/long/path it", 6),
            ["to", "a/long", "/path", "it"]
        );
    }
}
