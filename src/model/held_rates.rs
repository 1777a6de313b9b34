//! The error rates that the belief, the repeats and the counts give, with no look at the network's structure.
//!
//! The structure then has no say in them, which makes a cut posterior (Plummer, Statistics
//! and Computing 25, 37). The pairs are taken as a mixture of edges and non-edges, in the proportion
//! that fits best. Pairs that were measured once then rule out only what is impossible, such as
//! missing half of the edges of a network that is nearly complete.

use super::dyads::DyadLaw;
use super::errors::{ErrorModel, PerRate, Rate, ln_likelihoods};
use super::line_density::LineDensity;
use super::settings::ModelSettings;
use super::tally::{Class, Tally};

use crate::data::Evidence;
use crate::number::{log_odds, logistic};

const QUANTILES: PerRate<usize> = PerRate { p: 64, q: 32 };
/// The unseen edges of a network stay under so many for each observed one, and so many more.
const MOST_UNSEEN: (f64, f64) = (2.0, 200_000.0);
const HIGHEST_MISSING_SHARE: f64 = 0.95;
/// At these log-odds, a pair's own measurements settle it whatever the density.
const SETTLED: f64 = 60.0;
const LOG_ODDS_OF_DENSITY: [f64; 2] = [-35.0, 25.0];

/// Two rates, and the shares of missing and of false edges that follow from them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Held {
    pub rates: PerRate<f64>,
    pub shares: PerRate<f64>,
    /// For a survey of both ends.
    pub dyads: Option<DyadLaw>,
}

/// Their posterior, as values of equal weight.
#[derive(Debug)]
pub struct HeldRates {
    /// By rising p.
    table: Vec<Held>,
    /// The largest missing share that fits in the memory, if the belief reaches well beyond it.
    pub ceiling: Option<f64>,
}

/// The largest share that can be missing beside so many observed edges, since networks must fit in the memory.
pub fn highest_missing_share(observed: f64) -> f64 {
    let unseen = MOST_UNSEEN.0 * observed + MOST_UNSEEN.1;
    (unseen / (unseen + observed)).min(HIGHEST_MISSING_SHARE)
}

impl HeldRates {
    pub fn new(model: &ModelSettings, tally: &Tally) -> Self {
        let ceiling = highest_missing_share(tally.observed());
        let highest_p = tally.rate_for(Rate::P, ceiling);
        let beliefs = PerRate::from_fn(|rate| match model.beta_prior(rate, tally) {
            Some(shape) => Belief::Beta(shape),
            None => Belief::Fixed(model.prior_on(rate).fixed.unwrap_or(0.0)),
        });
        let table = match &tally.dyads {
            Some(dyads) => {
                let belief = |rate| match beliefs[rate] {
                    Belief::Beta(shape) => Ok(shape),
                    Belief::Fixed(value) => Err(value),
                };
                let held = |law: DyadLaw| Held {
                    rates: law.rates,
                    shares: dyads.shares(&law),
                    dyads: Some(law),
                };
                (dyads
                    .posterior(PerRate::from_fn(belief), highest_p)
                    .into_iter()
                    .map(held))
                .collect()
            }
            None => of_independent_pairs(model, tally, beliefs, highest_p),
        };
        let upper_tenth = table[table.len() * 9 / 10].rates.p;
        Self {
            table,
            ceiling: (log_odds(upper_tenth) > log_odds(highest_p) - 0.3).then_some(ceiling),
        }
    }

    /// The medians, at which the chains are held.
    pub fn centre(&self) -> Held {
        let mut middle = self.table[self.table.len() / 2..][..QUANTILES.q].to_vec();
        middle.sort_by(|a, b| a.rates.q.total_cmp(&b.rates.q));
        middle[QUANTILES.q / 2]
    }

    pub fn values(&self) -> &[Held] {
        &self.table
    }
}

/// For each quantile of p, the quantiles of q.
fn of_independent_pairs(
    model: &ModelSettings,
    tally: &Tally,
    beliefs: PerRate<Belief>,
    highest_p: f64,
) -> Vec<Held> {
    let fit = |p: f64, q: f64| Mixture::fit(&tally.classes, PerRate { p, q });
    let unseen = tally.unseen.filter(|_| model.errors == ErrorModel::Counts);
    // p is the share that a full look misses, and the counts tell of short looks too.
    let short = (tally.exposure.as_ref()).map_or(0.0, |own| own.lacking_of_measured);
    let by_counts = |p: f64| {
        unseen.map_or(0.0, |edges| {
            edges.ln_likelihood(short + (tally.observed() + short) * p / (1.0 - p))
        })
    };
    // Below 1 − p, being seen speaks for an edge.
    let law_of_q = |p: f64| beliefs.q.updated(1.0 - p, |q| fit(p, q).ln_likelihood);
    let room = 1.0 - model.fix_q.unwrap_or(0.0);
    let law_of_p = beliefs.p.updated(highest_p.min(room), |p| {
        law_of_q(p).ln_mass() + by_counts(p)
    });
    let mut table = Vec::new();
    for p in law_of_p.quantiles(QUANTILES.p) {
        let p = p.min(highest_p);
        table.extend(
            law_of_q(p)
                .quantiles(QUANTILES.q)
                .into_iter()
                .map(|q| Held {
                    rates: PerRate { p, q },
                    shares: fit(p, q).shares(&tally.classes),
                    dyads: None,
                }),
        );
    }
    table
}

#[derive(Clone, Copy)]
enum Belief {
    Fixed(f64),
    Beta([f64; 2]),
}

enum Law {
    /// With the log-likelihood there.
    Point(f64, f64),
    OfLogOdds(LineDensity),
}

impl Belief {
    fn updated(self, highest: f64, ln_likelihood: impl Fn(f64) -> f64) -> Law {
        match self {
            Self::Fixed(rate) => Law::Point(rate, ln_likelihood(rate)),
            Self::Beta([a, b]) => {
                let highest = log_odds(highest.clamp(1e-12, 1.0 - 1e-12));
                let lowest = (a / b).ln().min(highest).min(-20.0) - (12.0 / a).clamp(12.0, 500.0);
                Law::OfLogOdds(LineDensity::new([lowest, highest], |x| {
                    a * x - (a + b) * x.exp().ln_1p() + ln_likelihood(logistic(x))
                }))
            }
        }
    }
}

impl Law {
    fn ln_mass(&self) -> f64 {
        match self {
            Self::Point(_, ln_likelihood) => *ln_likelihood,
            Self::OfLogOdds(law) => law.ln_mass(),
        }
    }

    fn quantiles(&self, count: usize) -> Vec<f64> {
        match self {
            Self::Point(rate, _) => vec![*rate; count],
            Self::OfLogOdds(law) => law.quantiles(count).into_iter().map(logistic).collect(),
        }
    }
}

/// The pairs as edges and non-edges at given rates.
struct Mixture {
    rates: PerRate<f64>,
    /// The log-odds of an edge that fit best.
    density: f64,
    ln_likelihood: f64,
}

impl Mixture {
    fn fit(classes: &[Class], rates: PerRate<f64>) -> Self {
        let single = [0, 1]
            .map(|x| ln_likelihoods(rates, Evidence::Trials { n: 1, x }).map(|ln| ln.max(-1e200)));
        let (mut ln_likelihood, mut settled, mut open) = (0.0, [0.0; 2], Vec::new());
        for &Class { n, x, pairs } in classes {
            let [edge, non_edge] = [0, 1]
                .map(|state| f64::from(n - x) * single[0][state] + f64::from(x) * single[1][state]);
            let likelier = edge.max(non_edge);
            ln_likelihood += pairs * likelier;
            if (edge - non_edge).abs() > SETTLED {
                settled[usize::from(edge < non_edge)] += pairs;
            } else {
                open.push((pairs, (edge - likelier).exp(), (non_edge - likelier).exp()));
            }
        }
        open.extend([(settled[0], 1.0, 0.0), (settled[1], 0.0, 1.0)]);
        // The likelihood is concave in the density, so its slope has one root.
        let [mut low, mut high] = LOG_ODDS_OF_DENSITY.map(f64::exp);
        for _ in 0..32 {
            let odds = (low * high).sqrt();
            let slopes = open.iter().map(|(pairs, edge, non_edge)| {
                pairs * (edge - non_edge) / (odds * edge + non_edge)
            });
            *(if slopes.sum::<f64>() > 0.0 {
                &mut low
            } else {
                &mut high
            }) = odds;
        }
        for (pairs, edge, non_edge) in open {
            ln_likelihood += pairs * ((low * edge + non_edge) / (1.0 + low)).ln();
        }
        Self {
            rates,
            density: low.ln(),
            ln_likelihood,
        }
    }

    fn shares(&self, classes: &[Class]) -> PerRate<f64> {
        let (mut edges, mut missing, mut observed, mut spurious) = (0.0, 0.0, 0.0, 0.0);
        for &Class { n, x, pairs } in classes {
            let [edge, non_edge] = ln_likelihoods(self.rates, Evidence::Trials { n, x });
            let log_odds = self.density + edge - non_edge;
            edges += pairs * logistic(log_odds);
            if x == 0 {
                missing += pairs * logistic(log_odds);
            } else {
                (observed, spurious) = (observed + pairs, spurious + pairs * logistic(-log_odds));
            }
        }
        PerRate {
            p: missing / f64::max(edges, f64::MIN_POSITIVE),
            q: spurious / f64::max(observed, 1.0),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostics::central;

    fn held(model: &ModelSettings, classes: &[(u32, u32, f64)]) -> HeldRates {
        let classes = classes
            .iter()
            .map(|&(n, x, pairs)| Class { n, x, pairs })
            .collect();

        HeldRates::new(
            model,
            &Tally {
                classes,
                ..Tally::default()
            },
        )
    }

    fn a_third() -> ModelSettings {
        ModelSettings {
            alpha: Some(4.0),
            beta: Some(8.0),
            ..ModelSettings::default()
        }
    }

    fn summary(held: &HeldRates, value: impl Fn(&Held) -> f64) -> [f64; 3] {
        central(held.values().iter().map(value))
    }

    fn assert_near(found: [f64; 3], expected: [f64; 3], tolerance: f64) {
        assert!(
            found
                .iter()
                .zip(expected)
                .all(|(a, b)| (a - b).abs() < tolerance),
            "{found:?} for {expected:?}"
        );
    }

    #[test]
    fn one_measurement_leaves_the_belief_as_it_is_however_large_the_network() {
        for (edges, pairs) in [(80.0, 600.0), (2e4, 1e6), (5e4, 1e11)] {
            let found = held(&a_third(), &[(1, 0, pairs), (1, 1, edges)]);
            // scipy.stats.beta(4, 8)
            assert_near(
                summary(&found, |held| held.shares.p),
                [0.3333, 0.1093, 0.6097],
                0.006,
            );
            assert!((summary(&found, |held| held.shares.q)[0] - 0.05).abs() < 0.006);
            assert_eq!(found.ceiling, None);
        }
    }

    #[test]
    fn repeats_overrule_the_belief() {
        // The expected counts for 10,000 edges among a million pairs, with p = 0.1 and q = 0.001.
        let pairs = |x: i32| {
            let chance = |seen: f64| {
                [1.0, 3.0, 3.0, 1.0][x as usize] * seen.powi(x) * (1.0 - seen).powi(3 - x)
            };
            (3, x as u32, 1e4 * chance(0.9) + 99e4 * chance(0.001))
        };
        let found = held(&ModelSettings::default(), &[0, 1, 2, 3].map(pairs));
        assert_near(
            summary(&found, |held| held.rates.p),
            [0.1, 0.096, 0.104],
            0.002,
        );
        assert!((summary(&found, |held| held.rates.q)[0] - 0.001).abs() < 2e-5);
    }

    #[test]
    fn a_few_repeated_pairs_only_nudge_it() {
        let found = held(&a_third(), &[(1, 0, 1e6), (1, 1, 5e3), (2, 2, 4.0)]);
        // Four edges that were found again make Beta(4, 8) into Beta(4, 12).
        assert_near(
            summary(&found, |held| held.rates.p),
            [0.25, 0.0779, 0.4809],
            0.01,
        );
    }

    #[test]
    fn a_dense_network_cannot_lack_much() {
        let found = held(&ModelSettings::default(), &[(1, 0, 100.0), (1, 1, 900.0)]);
        assert!(summary(&found, |held| held.rates.p)[2] < 0.125);
    }

    #[test]
    fn no_belief_asks_for_endless_edges_or_counts_a_sighting_against_one() {
        for [a, b] in [
            [1.0, 1.0],
            [1e6, 1.0],
            [1e-6, 1e-6],
            [1e12, 1e-6],
            [1e-6, 1e12],
        ] {
            let model = ModelSettings {
                alpha: Some(a),
                beta: Some(b),
                mu: Some(a),
                nu: Some(b),
                ..ModelSettings::default()
            };
            for held in held(&model, &[(1, 0, 1e10), (1, 1, 1e5)]).values() {
                assert!(
                    held.rates.p <= 0.8 + 1e-9 && held.rates.p + held.rates.q < 1.0,
                    "{a} {b}: {held:?}"
                );
                assert!(
                    [held.shares.p, held.shares.q]
                        .iter()
                        .all(|share| (0.0..=1.0).contains(share))
                );
            }
        }
    }
}
