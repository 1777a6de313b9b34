//! How often each observer errs, and how often the follow-up tests do.

use super::retained::{RetainedSet, epochs_of};
use crate::diagnostics::BetaMixture;
use crate::model::{PerRate, Rate, beta_with_moments};
use crate::posterior::recording::{ErrorSums, RateSums};

/// Observers differ plainly if their rates scatter by this share of the common one, beyond chance.
const PLAIN_SCATTER: f64 = 0.2;

/// The posterior of one error rate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RateEstimate {
    pub mean: f64,
    pub variance: f64,
    /// The expected numbers of wrong and of right results that bear on it.
    pub wrong: f64,
    pub right: f64,
}

impl RateEstimate {
    fn of([wrong, right, mean, square]: RateSums) -> Self {
        Self {
            mean,
            variance: square - mean * mean,
            wrong,
            right,
        }
    }

    pub fn trials(self) -> f64 {
        self.wrong + self.right
    }

    /// The central 95% of the Beta law with this mean and variance.
    pub fn interval(self) -> [f64; 2] {
        let law = BetaMixture::new(vec![beta_with_moments(self.mean, self.variance).into()]);
        [law.quantile(0.025), law.quantile(0.975)]
    }
}

/// The two rates of one observer, or of the tests.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reliability(pub PerRate<RateEstimate>);

impl Reliability {
    pub fn means(self) -> PerRate<f64> {
        PerRate::from_fn(|rate| self.0[rate].mean)
    }

    /// How many sightings it reported.
    pub fn reports(self) -> u64 {
        (self.0.p.right + self.0.q.wrong).round() as u64
    }

    /// The similarity to the truth that its rates would give on so many edges and non-edges.
    fn agreement(self, trials: PerRate<f64>) -> f64 {
        let PerRate { p, q } = self.0;
        let (hits, false_hits) = ((1.0 - p.mean) * trials.p, q.mean * trials.q);
        2.0 * hits / (trials.p + hits + false_hits).max(f64::MIN_POSITIVE)
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Reliabilities {
    /// In the order of the data's observers. Empty if they are not known.
    pub observers: Vec<Reliability>,
    /// Positions among them, the most reliable first.
    pub order: Vec<u32>,
    pub tests: Option<Reliability>,
}

impl Reliabilities {
    pub fn new(sets: &[RetainedSet]) -> Self {
        let measured = epochs_of(sets).filter(|epoch| epoch.errors.states > 0 && epoch.batches > 0);
        let total: f64 = measured.clone().map(|epoch| epoch.weight()).sum();
        let mut means = ErrorSums::default();
        for epoch in measured {
            let share = epoch.weight() / total / epoch.errors.states as f64;
            means.absorb(&epoch.errors, share);
        }
        let reliability = |row: &PerRate<RateSums>| {
            Reliability(PerRate::from_fn(|rate| RateEstimate::of(row[rate])))
        };
        let mut observers: Vec<_> = means.rows.iter().map(reliability).collect();
        let tests = observers
            .pop()
            .filter(|tests| tests.0.p.trials() + tests.0.q.trials() > 0.0);
        Self::of(observers, tests)
    }

    pub fn of(observers: Vec<Reliability>, tests: Option<Reliability>) -> Self {
        let mut order: Vec<u32> = (0..observers.len() as u32).collect();
        // All are judged on the same pairs, or whoever had no tie to report would come last.
        let trials =
            PerRate::from_fn(|rate| observers.iter().map(|own| own.0[rate].trials()).sum());
        let agreement = |&position: &u32| observers[position as usize].agreement(trials);
        order.sort_by(|a, b| agreement(b).total_cmp(&agreement(a)));
        Self {
            observers,
            order,
            tests,
        }
    }

    /// The most reliable first, each with its position among the observers.
    pub fn ranked(&self) -> impl ExactSizeIterator<Item = (usize, Reliability)> + '_ {
        self.order
            .iter()
            .map(|&position| (position as usize, self.observers[position as usize]))
    }

    /// Whether one rate for all is plainly wrong, by Pearson's χ² on the expected counts.
    pub fn observers_differ(&self) -> bool {
        Rate::BOTH.into_iter().any(|rate| {
            let each = self
                .observers
                .iter()
                .map(|observer| observer.0[rate])
                .filter(|own| own.trials() > 0.0);
            let trials: f64 = each.clone().map(RateEstimate::trials).sum();
            let common = each.clone().map(|own| own.wrong).sum::<f64>() / trials;
            let (freedom, unit) = (each.clone().count() as f64 - 1.0, common * (1.0 - common));
            let squares =
                each.map(|own| (own.wrong - common * own.trials()).powi(2) / (unit * own.trials()));
            let excess = squares.sum::<f64>() - freedom;
            freedom > 0.0
                && excess > 5.0 * (2.0 * freedom).sqrt()
                && (excess * unit / trials).sqrt() > PLAIN_SCATTER * common.min(1.0 - common)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_who_had_nothing_to_report_is_not_the_least_reliable() {
        let rate = |wrong: f64, right: f64| RateEstimate {
            mean: (wrong + 1.0) / (wrong + right + 2.0),
            variance: 0.01,
            wrong,
            right,
        };
        let observer = |missed, seen| {
            Reliability(PerRate {
                p: rate(missed, seen),
                q: rate(0.0, 200.0),
            })
        };
        let observers = vec![observer(0.1, 0.0), observer(4.0, 0.0), observer(0.0, 4.0)];
        assert_eq!(Reliabilities::of(observers, None).order, [2, 0, 1]);
    }
}
