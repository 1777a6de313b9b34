//! The observers and the tests, in counts that a person can use.

use crate::data::{Measurements, Pair};
use crate::forecast::Results;
use crate::model::{OwnRates, PerRate};
use crate::number::{count, percent};
use crate::posterior::{RateEstimate, Reliability};
use crate::text::counted;

/// As in "6 ties in 10", with as small a base as shows the rate.
fn ties_in(rate: f64) -> String {
    let base = [10.0, 100.0, 1000.0]
        .into_iter()
        .find(|base| (0.95..=base - 0.95).contains(&(rate * base)));
    match base {
        Some(base) => format!("{} in {base}", counted((rate * base).round() as u64, "tie")),
        None if rate < 0.5 => "hardly any tie".into(),
        None => "nearly every tie".into(),
    }
}

/// As in "misses 6 ties in 10; about 12 of the 78 reported are false".
pub fn reliability(own: Reliability) -> String {
    let (reports, wrong) = (own.reports(), own.0.q.wrong.round() as u64);
    let false_ones = match (reports, wrong) {
        (0, _) => "reported none".into(),
        (1, 0) => "the one reported is likely true".into(),
        (1, _) => "the one reported is likely false".into(),
        (_, 0) => format!("likely none of the {} reported is false", count(reports)),
        (_, 1) => format!("about 1 of the {} reported is false", count(reports)),
        _ => format!(
            "about {} of the {} reported are false",
            count(wrong),
            count(reports)
        ),
    };
    format!("misses {}; {false_ones}", ties_in(own.0.p.mean))
}

/// As in "61% (50% to 72%)".
pub fn rate(estimate: RateEstimate) -> String {
    let [low, high] = estimate.interval().map(percent);
    format!("{} ({low} to {high})", percent(estimate.mean))
}

/// Whether the observers' rates were part of the model.
pub fn basis_of_observers(results: &Results) -> &'static str {
    match results.target.model.errors.definition().own_rates {
        OwnRates::Observers => "Each one's reports were weighed by its own rates.",
        _ => {
            "All reports had the same weight. These rates only show how each observer compares with the result."
        }
    }
}

/// The tests' own error rates, if there are tests.
pub fn tests(results: &Results) -> Option<String> {
    let found = results.ranking.tests?;
    let PerRate { p, q } = found.0;
    Some(format!(
        "Tests: {} of {} positive. They miss {} of true edges, and find {} of non-edges.",
        count(found.reports()),
        count((p.trials() + q.trials()).round() as u64),
        rate(p),
        rate(q)
    ))
}

/// Who saw a pair and who did not, with so many names of each. Absent if observers are not known.
pub fn witnesses(data: &Measurements, pair: Pair, shown: usize) -> Option<String> {
    let names = |positions: &[usize]| {
        let names: Vec<_> = positions
            .iter()
            .take(shown)
            .map(|&at| data.observer_label(at))
            .collect();
        match positions.len() - names.len() {
            0 => names.join(", "),
            more => format!("{} and {more} more", names.join(", ")),
        }
    };
    Some(match data.observers.as_ref()?.witnesses(pair) {
        [saw, missed] if saw.is_empty() && missed.is_empty() => "no observer looked".into(),
        [saw, missed] if saw.is_empty() => format!("none; not by {}", names(&missed)),
        [saw, missed] if missed.is_empty() => names(&saw),
        [saw, missed] => format!("{}; not by {}", names(&saw), names(&missed)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_observer_is_described_in_counts() {
        let rate = |wrong: f64, right: f64| RateEstimate {
            mean: wrong / (wrong + right),
            variance: 1e-6,
            wrong,
            right,
        };
        let said = |p, q| reliability(Reliability(PerRate { p, q }));
        assert_eq!(
            said(rate(100.0, 66.2), rate(11.8, 300.0)),
            "misses 6 ties in 10; about 12 of the 78 reported are false"
        );
        assert_eq!(
            said(rate(3.0, 97.0), rate(0.1, 300.0)),
            "misses 3 ties in 100; likely none of the 97 reported is false"
        );
    }
}
