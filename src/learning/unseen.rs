//! From the edges that were seen to those that were not.

use crate::number::log_odds;

/// How sharply a chance bends away from 1, and how near it may come.
const BEND: f64 = 8.0;
const HIGHEST: f64 = 0.99;
const HIGHEST_LN_CHANCE: f64 = 50.0;

/// The log-odds of an unseen pair, among whose like there are so many seen edges to each unseen pair.
///
/// Each seen edge stands for share / (1 − share) unseen ones, which gives a probability and not odds.
/// It is only an estimate, so it is bent away from 1.
pub fn of_unseen(ln_seen_to_unseen: f64, share: f64) -> f64 {
    let ln_chance = (ln_seen_to_unseen + log_odds(share)).min(HIGHEST_LN_CHANCE);
    let ln_bent = ln_chance - ((BEND * (ln_chance - HIGHEST.ln())).exp()).ln_1p() / BEND;
    // The last term keeps the order among pairs that the bend has brought together.
    ln_bent - (-ln_bent.exp()).ln_1p() + 0.01 * ln_chance.max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::number::logistic;

    #[test]
    fn the_chance_is_the_unseen_edges_over_the_unseen_pairs() {
        // Of 1,000 like pairs 400 are edges, and a quarter of those go unseen.
        assert!((logistic(of_unseen((300.0_f64 / 700.0).ln(), 0.25)) - 100.0 / 700.0).abs() < 1e-6);
        let scores = [0.0, 2.0, 4.0, 9.0].map(|ratio| of_unseen(ratio, 0.25));
        assert!(scores.is_sorted_by(|a, b| a < b) && logistic(scores[3]) < 0.995);
    }
}
