//! Scales and their ticks.

use itertools::Itertools;

use crate::number::trimmed;

/// Roughly how many ticks an axis gets.
const TICKS: f64 = 5.0;

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Linear,
    /// Linear, with ticks on whole numbers only.
    Whole,
    Log,
}

/// A labelled range of values.
#[derive(Clone)]
pub struct Axis {
    pub(super) label: String,
    scale: Scale,
    /// The ends, as powers of ten on a log scale.
    low: f64,
    high: f64,
}

impl Axis {
    /// Covers the finite values.
    pub fn linear(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::new(label, Scale::Linear, values)
    }

    /// Covers the finite values, with ticks on whole numbers.
    pub fn whole(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::new(label, Scale::Whole, values)
    }

    /// Covers the positive values.
    pub fn log(label: &str, values: impl IntoIterator<Item = f64>) -> Self {
        Self::new(label, Scale::Log, values.into_iter().map(f64::log10))
    }

    fn new(label: &str, scale: Scale, values: impl IntoIterator<Item = f64>) -> Self {
        let finite = values.into_iter().filter(|value| value.is_finite());
        let (low, high) = finite.minmax().into_option().unwrap_or((0.0, 1.0));
        let margin = if high - low > 1e-9 * high.abs() {
            0.04 * (high - low)
        } else if low == 0.0 || scale != Scale::Linear {
            1.0
        } else {
            0.1 * low.abs()
        };
        Self {
            label: label.to_owned(),
            scale,
            low: low - margin,
            high: high + margin,
        }
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub(super) fn position(&self, value: f64) -> f64 {
        let value = match self.scale {
            Scale::Log => value.log10(),
            Scale::Linear | Scale::Whole => value,
        };
        (value - self.low) / (self.high - self.low)
    }

    /// Round values within the range, with their labels.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        if self.scale == Scale::Log {
            let label = |value| (value, trimmed(value, 3));
            return self.log_ticks().into_iter().map(label).collect();
        }
        let mut step = round_step((self.high - self.low) / TICKS);
        if self.scale == Scale::Whole {
            step = step.max(1.0);
        }
        let largest = self.low.abs().max(self.high.abs());
        let digits = (largest.log10().floor() - step.log10().floor()) as usize + 1;
        multiples(self.low, self.high, step)
            .map(|value| (value, trimmed(value, digits)))
            .collect()
    }

    fn log_ticks(&self) -> Vec<f64> {
        let decades = self.high - self.low;
        let factors: &[f64] = match decades {
            ..1.0 => &[1.0, 1.5, 2.0, 3.0, 5.0, 7.0],
            ..2.2 => &[1.0, 2.0, 5.0],
            _ => &[1.0],
        };
        multiples(self.low.floor(), self.high, (decades / 7.0).ceil())
            .flat_map(|power| factors.iter().map(move |factor| factor * 10f64.powf(power)))
            .filter(|&value| (0.0..=1.0).contains(&self.position(value)))
            .collect()
    }
}

/// The nearest of 1, 2 and 5 times a power of ten.
fn round_step(rough: f64) -> f64 {
    let unit = 10f64.powf(rough.log10().floor());
    unit * match rough / unit {
        ..1.5 => 1.0,
        ..3.2 => 2.0,
        ..7.0 => 5.0,
        _ => 10.0,
    }
}

fn multiples(low: f64, high: f64, step: f64) -> impl Iterator<Item = f64> {
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(move |i| i as f64 * step)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: Axis) -> Vec<String> {
        axis.ticks().into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_and_distinct() {
        let unit = ["0", "0.2", "0.4", "0.6", "0.8", "1"];
        assert_eq!(labels(Axis::linear("", [0.0, 1.0])), unit);
        assert_eq!(labels(Axis::whole("", [0.0, 2.0])), ["0", "1", "2"]);
        let narrow = labels(Axis::linear("", [0.99981, 0.99989]));
        assert_eq!(narrow, ["0.99982", "0.99984", "0.99986", "0.99988"]);
        let log = labels(Axis::log("", [0.0, 1.0, 1000.0]));
        assert_eq!(log, ["1", "10", "100", "1,000"]);
    }

    #[test]
    fn constant_and_undefined_values_still_have_a_range() {
        for values in [vec![], vec![f64::NAN], vec![0.0], vec![-7.0, -7.0]] {
            let axis = Axis::linear("", values);
            assert!(axis.low < axis.high && !axis.ticks().is_empty());
        }
    }
}
