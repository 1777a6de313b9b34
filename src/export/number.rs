//! Numbers as text, for programs and for people.

/// Rounds to six significant digits, or to six decimals where that keeps more. Undefined values
/// are empty.
pub fn cell(value: f64) -> String {
    if !value.is_finite() {
        String::new()
    } else if value != 0.0 && value.abs() < 1e-4 {
        scientific(value, 6)
    } else {
        decimal(value, decimals(value, 6).max(6))
    }
}

/// Like [`cell`], but also keeps four digits of the distance to 1, which is all that tells the
/// edges of a large network apart.
pub fn probability(value: f64) -> String {
    if value > 0.99 && value < 1.0 {
        decimal(value, decimals(1.0 - value, 4).min(15))
    } else {
        cell(value)
    }
}

/// Rounds to `digits` significant digits but keeps every whole one, and marks the thousands.
pub fn brief(value: f64, digits: usize) -> String {
    if !value.is_finite() {
        return "–".into();
    }
    let size = value.abs();
    let text = if size != 0.0 && !(0.999e-3..1e13).contains(&size) {
        scientific(size, digits)
    } else {
        with_thousands(&decimal(size, decimals(size, digits)))
    };
    signed(value, text)
}

/// Shows `value` down to the second digit of `spread`, trailing zeros included, so that the numbers
/// of one estimate line up. Tiny and exact values are as [`brief`] gives them.
pub fn to_spread(value: f64, spread: f64) -> String {
    if !(1e-3..1e13).contains(&value.abs()) || !(1e-6..).contains(&spread) {
        return brief(value, digits_for(value, spread));
    }
    let text = format!("{:.*}", decimals(spread, 2), value.abs());
    signed(value, with_thousands(&text))
}

fn signed(value: f64, size: String) -> String {
    if value < 0.0 {
        format!("−{size}")
    } else {
        size
    }
}

/// A count, with the thousands marked.
pub fn count(value: usize) -> String {
    with_thousands(&value.to_string())
}

/// The significant digits that show `value` down to the second digit of its spread.
pub fn digits_for(value: f64, spread: f64) -> usize {
    let extra = value.abs().log10().floor() - spread.log10().floor();
    if extra.is_finite() {
        (extra + 2.0).clamp(2.0, 7.0) as usize
    } else {
        4
    }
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
    let mut text = format!("{value:.decimals$}");
    text.truncate(without_trailing_zeros(&text).len());
    text
}

fn scientific(value: f64, digits: usize) -> String {
    let text = format!("{value:.*e}", digits.saturating_sub(1));
    let (mantissa, exponent) = text.split_once('e').expect("the format has an exponent");
    format!("{}e{exponent}", without_trailing_zeros(mantissa))
}

fn without_trailing_zeros(text: &str) -> &str {
    if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        text
    }
}

fn with_thousands(unsigned: &str) -> String {
    let mut text = unsigned.to_owned();
    let mut end = text.find('.').unwrap_or(text.len());
    while end > 3 {
        end -= 3;
        text.insert(end, ',');
    }
    text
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
        assert_eq!(probability(1.0 - 1.234_56e-8), "0.99999998765");
    }

    #[test]
    fn brief_numbers_read_well() {
        assert_eq!(brief(183_885.4, 3), "183,885");
        assert_eq!(brief(-0.110_754, 3), "−0.111");
        assert_eq!(to_spread(-0.74, 0.0049), "−0.7400");
        assert_eq!(to_spread(2367.4, 30.0), "2,367");
        assert_eq!(to_spread(78.0, 0.0), "78");
        assert_eq!(brief(2.94e-9, 2), "2.9e-9");
        assert_eq!(brief(0.999_861, digits_for(0.999_861, 5e-5)), "0.999861");
    }
}
