//! What either way of judging two networks gives.

pub struct Verdict {
    /// Dissimilarities of two measurements of one network.
    pub expected: Vec<f64>,
    pub p_value: f64,
    /// For each row, that the pair really differs.
    pub chances: Vec<f64>,
}

/// The share of the edges of two networks that only one has, if so many pairs are in either and in both.
pub fn dissimilarity(either: usize, both: usize) -> f64 {
    (either - both) as f64 / (either + both).max(1) as f64
}
