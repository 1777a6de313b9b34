//! Numbers as text, for programs and for people, and probabilities as log-odds.

pub const ABSENT: &str = "n/a";

/// For a file. Rounds to six significant digits, or to six decimals where that keeps more.
/// Undefined values are empty.
pub fn cell(value: f64) -> String {
    if !value.is_finite() {
        String::new()
    } else if value != 0.0 && value.abs() < 1e-4 {
        without_trailing_zeros(&format!("{value:.5e}"))
    } else {
        decimal(value, decimals(value, 6).max(6))
    }
}

/// Like [`cell`], but also keeps four digits of the distance to 1, which is all that tells the
/// edges of a large network apart.
pub fn probability_cell(value: f64) -> String {
    if value > 0.99 && value < 1.0 {
        decimal(value, decimals(1.0 - value, 4).min(15))
    } else {
        cell(value)
    }
}

/// The probability with these log-odds.
pub fn logistic(log_odds: f64) -> f64 {
    1.0 / (1.0 + (-log_odds).exp())
}

pub fn log_odds(probability: f64) -> f64 {
    (probability / (1.0 - probability)).ln()
}

pub fn whole_percent(share: f64) -> String {
    format!("{:.0}%", 100.0 * share)
}

/// 1234567 as "1,234,567".
pub fn count(value: impl TryInto<u64>) -> String {
    let mut text = value.try_into().unwrap_or(u64::MAX).to_string();
    for end in (1..text.len()).rev().skip(2).step_by(3) {
        text.insert(end, ',');
    }
    text
}

/// Three significant digits, in few columns.
pub fn number(value: f64) -> String {
    significant(value, if is_plain(value) { 3 } else { 2 })
}

/// Rounds to so many digits but keeps every whole one, and marks the thousands.
pub fn significant(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        ABSENT.into()
    } else if value == 0.0 {
        "0".into()
    } else if !is_plain(value) {
        format!("{value:.*e}", digits - 1)
    } else if value.abs() >= 999.5 {
        let sign = if value < 0.0 { "-" } else { "" };
        format!("{sign}{}", count(value.abs().round() as u64))
    } else {
        format!("{value:.*}", decimals(value, digits))
    }
}

/// As [`significant`], without zeros at the end: for ticks, and for values that someone typed.
pub fn trimmed(value: f64, digits: usize) -> String {
    without_trailing_zeros(&significant(value, digits))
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

/// Never with an exponent, which nobody expects of a percentage.
pub fn percent(share: f64) -> String {
    if share > 0.0 && share < 1e-7 {
        return "<0.00001%".into();
    } else if share > 0.0 && share < 1e-5 {
        return decimal(100.0 * share, decimals(100.0 * share, 2)) + "%";
    }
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

/// As [`probability`], with the digits that tell it from 1.
pub fn fine_probability(value: f64) -> String {
    if value > 0.999 {
        resolved(value, (1.0 - value) / 2.0)
    } else {
        probability(value)
    }
}

/// Whether it reads well without an exponent.
fn is_plain(value: f64) -> bool {
    (0.999e-3..1e12).contains(&value.abs())
}

fn decimals(value: f64, digits: usize) -> usize {
    if value == 0.0 {
        return 0;
    }
    (digits as f64 - 1.0 - value.abs().log10().floor()) as usize
}

fn decimal(value: f64, decimals: usize) -> String {
    // Most cells of a large table are 0 or 1, which are slow to print as floats.
    if value.fract() == 0.0 && value.abs() < 1e15 {
        return (value as i64).to_string();
    }
    without_trailing_zeros(&format!("{value:.decimals$}"))
}

fn without_trailing_zeros(text: &str) -> String {
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    if digits.contains('.') {
        [digits.trim_end_matches('0').trim_end_matches('.'), exponent].concat()
    } else {
        text.into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cells_keep_six_digits_at_every_size() {
        let cases = [
            (-0.0, "0"),
            (1.0, "1"),
            (0.123_456_789, "0.123457"),
            (0.000_123_456_789, "0.000123457"),
            (2.5e-9, "2.5e-9"),
            (-1_234_567.125, "-1234567.125"),
            (f64::NAN, ""),
        ];
        for (value, text) in cases {
            assert_eq!(cell(value), text);
        }
        assert_eq!(probability_cell(1.0 - 1.234_56e-8), "0.99999998765");
    }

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
            [0.0, 2.54e-6, 7.7e-33].map(percent),
            ["0%", "0.00025%", "<0.00001%"]
        );
        assert_eq!(
            [0.0, 0.000_02, 0.48].map(probability),
            ["0.000", "2e-5", "0.480"]
        );
    }

    #[test]
    fn trimmed_numbers_read_well() {
        assert_eq!(
            [
                trimmed(-0.110_054, 3),
                trimmed(2.0e-9, 3),
                trimmed(1_234_567.4, 3)
            ],
            ["-0.11", "2e-9", "1,234,567"]
        );
        assert_eq!(
            [1.0, 0.999_94, 0.5].map(fine_probability),
            ["1", "0.999940", "0.500"]
        );
    }
}
