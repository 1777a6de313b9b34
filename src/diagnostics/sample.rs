//! Descriptions of one sample.

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The unbiased estimate, and 0 for a single value.
pub fn variance(values: &[f64]) -> f64 {
    let centre = mean(values);
    let squares: f64 = values.iter().map(|value| (value - centre).powi(2)).sum();
    squares / (values.len().max(2) - 1) as f64
}

pub fn sorted(mut values: Vec<f64>) -> Vec<f64> {
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// Interpolates linearly in a sorted sample that is not empty.
pub fn quantile(sorted: &[f64], share: f64) -> f64 {
    let position = share * (sorted.len() - 1) as f64;
    let (below, above) = (
        sorted[position.floor() as usize],
        sorted[position.ceil() as usize],
    );
    below + position.fract() * (above - below)
}

/// The middle item of each of `count` equal parts, or all items if there are fewer.
pub fn evenly<T>(items: &[T], count: usize) -> impl Iterator<Item = &T> {
    let count = count.min(items.len());
    (0..count).map(move |part| &items[(2 * part + 1) * items.len() / (2 * count)])
}

/// (centre, density) of at most `bins` bins over a sorted sample; empty for a constant.
pub fn histogram(sorted: &[f64], bins: usize) -> Vec<(f64, f64)> {
    let (first, range) = (sorted[0], sorted[sorted.len() - 1] - sorted[0]);
    if range <= 0.0 || !range.is_finite() {
        return Vec::new();
    }
    let bins = bins.min(2 * sorted.len().isqrt());
    // Whole numbers need bins of whole width, or the histogram grows teeth.
    let (start, width) = if sorted.iter().all(|value| value.fract() == 0.0) {
        (first - 0.5, ((range + 1.0) / bins as f64).ceil())
    } else {
        (first, range / bins as f64)
    };
    let bin = |value: f64| (((value - start) / width) as usize).min(bins - 1);
    let mut density: Vec<_> = (0..=bin(first + range))
        .map(|index| (start + (index as f64 + 0.5) * width, 0.0))
        .collect();
    let last = density.len() - 1;
    for &value in sorted {
        density[bin(value).min(last)].1 += 1.0 / (width * sorted.len() as f64);
    }
    density
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_numbers_get_a_bin_each() {
        let values = sorted((0..100).map(|index| f64::from(3 + index % 4)).collect());
        let bins = histogram(&values, 64);
        assert_eq!(
            bins.iter().map(|bin| bin.0).collect::<Vec<_>>(),
            [3.0, 4.0, 5.0, 6.0]
        );
        assert!(bins.iter().all(|bin| (bin.1 - 0.25).abs() < 1e-12));
    }

    #[test]
    fn even_picks_span_the_items() {
        let items: Vec<_> = (0..9).collect();
        assert_eq!(evenly(&items, 3).copied().collect::<Vec<_>>(), [1, 4, 7]);
        assert_eq!(evenly(&items, 20).copied().collect::<Vec<_>>(), items);
    }
}
