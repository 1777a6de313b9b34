//! The range of an axis. Round limits change seldom, so a live plot sends little.

use itertools::Itertools;

use crate::number::trimmed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    /// Values are powers of ten, and are labelled so.
    is_log: bool,
}

impl Scale {
    pub const UNIT: Self = Self::new(0.0, 1.0);

    pub const fn new(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            is_log: false,
        }
    }

    /// Round limits that hold all the finite values.
    pub fn around(values: impl IntoIterator<Item = f64>) -> Self {
        let Some((low, high)) = extent(values) else {
            return Self::UNIT;
        };
        let size = low.abs().max(high.abs());
        if high - low <= 1e-12 * size {
            let margin = round_up(if size > 0.0 { size / 10.0 } else { 1.0 });
            return Self::new(low - margin, high + margin);
        }
        let step = round_up((high - low) / 5.0);
        Self::new((low / step).floor() * step, (high / step).ceil() * step)
    }

    /// Whole powers of ten around values that are base-10 logarithms.
    pub fn decades(logs: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = extent(logs).unwrap_or((0.0, 1.0));
        Self {
            low: low.floor(),
            high: high.ceil().max(low.floor() + 1.0),
            is_log: true,
        }
    }

    /// From 0 at the low limit to 1 at the high one.
    pub fn share(self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    pub fn at(self, share: f64) -> f64 {
        self.low + share * (self.high - self.low)
    }

    pub fn label(self, share: f64) -> String {
        let value = self.at(share);
        if self.is_log {
            return trimmed(10f64.powf(value), 2);
        }
        let span = self.high - self.low;
        if value.abs() < 1e-9 * span {
            return "0".into();
        }
        let shared_digits = (value.abs() / span).log10().ceil().max(0.0);
        trimmed(value, 2 + shared_digits as usize)
    }
}

fn extent(values: impl IntoIterator<Item = f64>) -> Option<(f64, f64)> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.minmax().into_option()
}

/// The next of 1, 2, 5, 10, 20 and so on.
pub fn round_up(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|step| step * power);
    steps
        .into_iter()
        .find(|&step| step >= value)
        .unwrap_or(10.0 * power)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_round_and_their_labels_differ() {
        let labels = |values: [f64; 2]| [0.0, 1.0].map(|end| Scale::around(values).label(end));
        assert_eq!(labels([463.0, 547.0]), ["460", "560"]);
        assert_eq!(labels([0.998_12, 0.998_57]), ["0.9981", "0.9986"]);
        assert_eq!(labels([0.0, 0.0]), ["-1", "1"]);
        assert_eq!(labels([f64::NAN, f64::INFINITY]), ["0", "1"]);
    }
}
