//! What the tests say about all pairs at once.
//!
//! Three numbers are unknown: a shift of every unobserved pair's log-odds, how often a test misses an
//! edge, and how often it finds a non-edge. Tests of candidates bear on all three. Tests of observed
//! edges, the controls, measure the misses apart from the shift.

use std::collections::BTreeMap;

use super::grid::{Axis, Grid, ln_sum, normalised};
use super::untested::{Believed, SLOPE, Untested, believed, looked};
use crate::data::{Mark, Marks, Pair, Promise, TestCounts, Verdict};
use crate::diagnostics::mean;
use crate::learning::Learned;
use crate::model::{PerRate, Rate, RatesFrom, SHARE_GRID, TestEvidence, ln_likelihoods};
use crate::number::{log_odds, logistic};
use crate::posterior::{RateEstimate, Reliability};
use crate::sampler::Target;

/// The prior sd of the shift, beyond what the doubt about the missing share explains.
const DOUBT: f64 = 1.2;
/// The sd of the log-odds among pairs that look alike.
const SCATTER: f64 = 1.0;
/// Hits fall off down the list faster on some networks than on others. This is the sd of that slope, which counts
/// over at most so many log-odds from the tested pairs.
const DOUBT_OF_THE_SLOPE: f64 = 0.5;
const FURTHEST: f64 = 2.0;
/// Checks whose log-odds are this near count as alike.
const RESOLUTION: f64 = 0.1;
/// The log-odds for which the forecast is worked out. Those between are interpolated.
const TABLE: (f64, f64, usize) = (-24.0, 0.25, 160);
/// The two tails that a range leaves out, and the normal quantile of the upper one.
const TAILS: [f64; 2] = [0.1, 0.9];
pub const REACH: f64 = 1.2816;
const WIDEST_SHIFT: f64 = 17.0;
const SCENARIOS: usize = 400;

/// What is known of one pair that has a test or a verdict.
#[derive(Clone, Copy)]
pub struct Check {
    pub pair: Pair,
    pub prior: Prior,
    pub tests: TestCounts,
    pub verdict: Option<Verdict>,
}

#[derive(Clone, Copy)]
pub enum Prior {
    /// Its untested log-odds.
    Candidate(f64),
    /// How far its log-odds of being true lie above those of a typical observed edge.
    Control(f64),
    /// The user gave it a verdict for reasons of their own, so it says nothing of the list.
    Unknown,
}

impl Check {
    /// `untested` gives the log-odds of an unobserved pair.
    pub fn all(
        target: &Target,
        marks: &Marks,
        false_share: Believed,
        untested: impl Fn(Pair) -> Option<f64>,
    ) -> Vec<Self> {
        let check = |(&pair, mark): (&Pair, &Mark)| {
            let is_observed = target.data.evidence(pair).is_observed();
            let prior = match (mark.verdict(), mark.promise) {
                (Some(_), promise) if is_observed || promise.is_none() => Prior::Unknown,
                (_, promise) if is_observed => Prior::Control(promise.map_or(0.0, |promise| {
                    log_odds(promise.chance.clamp(1e-3, 0.999)) + false_share.centre
                })),
                _ => untested(pair).map_or(Prior::Unknown, Prior::Candidate),
            };
            Self {
                pair,
                prior,
                tests: mark.test_counts().unwrap_or_default(),
                verdict: mark.verdict(),
            }
        };
        marks
            .iter()
            .filter(|(_, mark)| mark.is_checked())
            .map(check)
            .collect()
    }

    /// Of its tests and its verdict, on an edge and on a non-edge: a logarithm, and two factors beside it.
    pub fn likelihoods(&self, rates: PerRate<f64>) -> (f64, [f64; 2]) {
        let mut both = ln_likelihoods(rates, self.tests.evidence());
        if let Some(verdict) = self.verdict {
            both[usize::from(verdict == Verdict::Confirmed)] = f64::NEG_INFINITY;
        }
        let top = both[0].max(both[1]);
        (top, both.map(|ln| (ln - top).exp()))
    }

    /// Alike checks as one, each with their number.
    fn grouped(checks: &[Self]) -> Vec<(Self, f64)> {
        let mut groups = BTreeMap::new();
        for check in checks {
            let place = match check.prior {
                Prior::Candidate(own) => (0, (own / RESOLUTION).round() as i64),
                Prior::Control(own) => (1, own.round() as i64),
                Prior::Unknown => (2, 0),
            };
            let key = (
                place,
                check.tests.positive,
                check.tests.negative,
                check.verdict.map(|verdict| verdict as u8),
            );
            groups.entry(key).or_insert((*check, 0.0)).1 += 1.0;
        }
        groups.into_values().collect()
    }
}

/// The mean chance of pairs with these log-odds, over their scatter.
fn mean_chance(log_odds: f64) -> f64 {
    // Gauss–Hermite.
    const NODES: [(f64, f64); 5] = [
        (0.0, 0.533_333),
        (1.355_626, 0.222_076),
        (-1.355_626, 0.222_076),
        (2.856_970, 0.011_257),
        (-2.856_970, 0.011_257),
    ];
    NODES
        .iter()
        .map(|(at, weight)| weight * logistic(log_odds + SCATTER * at))
        .sum()
}

fn ln_normal(value: f64, centre: f64, sd: f64) -> f64 {
    -((value - centre) / sd).powi(2) / 2.0
}

/// The belief may be wrong by orders of magnitude, so enough tests can move the shift anywhere.
fn ln_prior_of_shift(shift: f64, centre: f64, sd: f64) -> f64 {
    ln_normal(shift, centre, sd).max(-9.0 - (shift - centre).abs() / 2.0)
}

/// One way that things may be.
#[derive(Clone, Copy)]
struct Scenario {
    shift: f64,
    rates: PerRate<f64>,
}

pub struct Calibration {
    grid: Grid,
    groups: Vec<(Check, f64)>,
    believed: PerRate<Believed>,
    /// Of equal weight.
    scenarios: Vec<Scenario>,
    /// For each log-odds of `TABLE`: the log-odds of the chance, and the chance of a hit with its range.
    table: Vec<[f64; 4]>,
}

impl Calibration {
    pub fn new(target: &Target, believed: PerRate<Believed>, checks: &[Check]) -> Self {
        let (groups, priors) = (Check::grouped(checks), target.model.test_priors());
        let doubt = DOUBT.hypot(SLOPE * believed.p.doubt);
        let range = |[a, b]: [f64; 2]| {
            [
                (a / b).ln().min(0.0) - (9.0 / a).clamp(6.0, 14.0),
                (a / b).ln().max(0.0) + (9.0 / b).clamp(3.0, 14.0),
            ]
        };
        let false_shares = normalised(&SHARE_GRID.map(|at| {
            ln_normal(
                at,
                believed.q.centre.max(SHARE_GRID[0]),
                believed.q.doubt.max(0.25),
            )
        }));
        let ln_densities = |[shifts, misses, false_hits]: &[Axis; 3]| {
            let ln_prior = |[a, b]: [f64; 2], x: f64| a * x - (a + b) * x.exp().ln_1p();
            let mut of_rates = Vec::new();
            for (&p, &q) in misses
                .iter()
                .flat_map(|p| false_hits.iter().map(move |q| (p, q)))
            {
                let rates = PerRate {
                    p: logistic(p),
                    q: logistic(q),
                };
                let by_share = ln_of_controls(&groups, rates)
                    .into_iter()
                    .zip(&false_shares)
                    .map(|(ln, weight)| ln + weight.ln());
                let is_better_than_chance = if p + q < 0.0 { 0.0 } else { -1e9 };
                let ln = is_better_than_chance
                    + ln_prior(priors[0], p)
                    + ln_prior(priors[1], q)
                    + ln_sum(by_share);
                of_rates.push((
                    ln,
                    groups
                        .iter()
                        .map(|group| group.0.likelihoods(rates))
                        .collect::<Vec<_>>(),
                ));
            }
            let mut all = Vec::new();
            for &shift in shifts {
                let chance = |(check, _): &(Check, f64)| match check.prior {
                    Prior::Candidate(own) => Some(mean_chance(own + shift)),
                    Prior::Unknown => Some(0.5),
                    Prior::Control(_) => None,
                };
                let chances: Vec<_> = groups.iter().map(chance).collect();
                all.extend(of_rates.iter().map(|(ln, likelihoods)| {
                    let terms = groups.iter().zip(&chances).zip(likelihoods);
                    let terms = terms.filter_map(|((group, &chance), &own)| {
                        Some(group.1 * ln_mixed(chance?, own))
                    });
                    ln + ln_prior_of_shift(shift, 0.0, doubt) + terms.sum::<f64>()
                }));
            }
            all
        };
        let grid = Grid::new(
            [
                [-WIDEST_SHIFT, WIDEST_SHIFT],
                range(priors[0]),
                range(priors[1]),
            ],
            ln_densities,
        );
        let mut all = Self {
            scenarios: scenarios(&grid),
            grid,
            groups,
            believed,
            table: Vec::new(),
        };
        all.table = (0..TABLE.2)
            .map(|row| all.row(TABLE.0 + TABLE.1 * row as f64))
            .collect();
        all
    }

    fn row(&self, untested: f64) -> [f64; 4] {
        let chances = self.grid.axes[0].map(|shift| mean_chance(untested + shift));
        let chance: f64 = chances
            .iter()
            .zip(self.grid.marginal(0))
            .map(|(chance, weight)| chance * weight)
            .sum();
        let hit = |each: &Scenario| {
            let chance = mean_chance(untested + each.shift);
            chance * (1.0 - each.rates.p) + (1.0 - chance) * each.rates.q
        };
        let mut hits: Vec<f64> = self.scenarios.iter().map(hit).collect();
        hits.sort_unstable_by(f64::total_cmp);
        let further = REACH * DOUBT_OF_THE_SLOPE * self.distance_from_tested(untested);
        let at = |share: f64| log_odds(hits[(share * SCENARIOS as f64) as usize].min(1.0 - 1e-12));
        let [low, high] = TAILS.map(|share| {
            let reach = (at(share) - at(0.5)).hypot(further);
            logistic(at(0.5) + reach.copysign(share - 0.5))
        });
        [log_odds(chance), mean(&hits), low, high]
    }

    /// From the mean log-odds of the checked candidates, if there are any.
    fn distance_from_tested(&self, untested: f64) -> f64 {
        let (mut sum, mut count) = (0.0, 0.0);
        for (check, alike) in &self.groups {
            if let Prior::Candidate(own) = check.prior {
                (sum, count) = (sum + alike * (own - untested), count + alike);
            }
        }
        (sum.abs() / count.max(1.0)).min(FURTHEST)
    }

    /// Beyond the table, the chance goes on along its last step.
    fn interpolated(&self, untested: f64, column: usize) -> f64 {
        let place = (untested - TABLE.0) / TABLE.1;
        let row = (place as usize).min(TABLE.2 - 2);
        let [below, above] = [row, row + 1].map(|row| self.table[row][column]);
        below + (place - row as f64) * (above - below)
    }

    /// The log-odds of the chance of an unobserved pair without a test.
    pub fn score(&self, untested: f64) -> f64 {
        self.interpolated(untested, 0)
    }

    pub fn promise(&self, untested: f64) -> Promise {
        let [hit_chance, low, high] =
            [1, 2, 3].map(|column| self.interpolated(untested, column).clamp(0.0, 1.0));
        Promise {
            chance: logistic(self.score(untested)),
            hit_chance,
            hit_range: [low, high],
        }
    }

    /// For an observed edge with this chance.
    pub fn promise_of_control(&self, chance: f64) -> Promise {
        let rates = self.rates();
        let hit_chance = chance * (1.0 - rates.p) + (1.0 - chance) * rates.q;
        Promise {
            chance,
            hit_chance,
            hit_range: [hit_chance; 2],
        }
    }

    /// The log-odds of the chance of a candidate, after its own tests.
    pub fn score_after(&self, check: &Check, untested: f64) -> f64 {
        let after = |each: &Scenario| {
            chance_after(
                mean_chance(untested + each.shift),
                check.likelihoods(each.rates).1,
            )
        };
        log_odds(
            (self.scenarios.iter().map(after).sum::<f64>() / SCENARIOS as f64)
                .clamp(1e-15, 1.0 - 1e-15),
        )
    }

    fn mean(&self, axis: usize, of: impl Fn(f64) -> f64) -> f64 {
        self.grid.axes[axis]
            .iter()
            .zip(self.grid.marginal(axis))
            .map(|(&value, weight)| weight * of(value))
            .sum()
    }

    /// How often a test misses an edge, and how often it finds a non-edge.
    pub fn rates(&self) -> PerRate<f64> {
        PerRate::from_fn(|rate| {
            self.mean(1 + rate as usize, logistic)
                .clamp(1e-12, 1.0 - 1e-12)
        })
    }

    /// The same with their doubt, and the tests behind them. `chance` is that of a pair after its tests.
    pub fn reliability(&self, checks: &[Check], chance: impl Fn(Pair) -> f64) -> Reliability {
        let means = self.rates();
        Reliability(PerRate::from_fn(|rate| {
            let (mut wrong, mut right) = (0.0, 0.0);
            for Check { pair, tests, .. } in checks {
                let (weight, counts) = match rate {
                    Rate::P => (chance(*pair), [tests.negative, tests.positive]),
                    Rate::Q => (1.0 - chance(*pair), [tests.positive, tests.negative]),
                };
                (wrong, right) = (
                    wrong + weight * f64::from(counts[0]),
                    right + weight * f64::from(counts[1]),
                );
            }
            let variance = self.mean(1 + rate as usize, |value| {
                (logistic(value) - means[rate]).powi(2)
            });
            RateEstimate {
                mean: means[rate],
                variance,
                wrong,
                right,
            }
        }))
    }

    /// The likelihood of the tests at each missing share, and at each false share.
    fn evidence(&self) -> TestEvidence {
        let Believed { centre, doubt } = self.believed.p;
        let (shifts, weights) = (self.grid.axes[0], self.grid.marginal(0));
        let prior_doubt = DOUBT.hypot(SLOPE * doubt);
        let missing = SHARE_GRID.map(|share| {
            let ratio = |shift: f64| {
                ln_prior_of_shift(shift, SLOPE * (share - centre), DOUBT)
                    - ln_prior_of_shift(shift, 0.0, prior_doubt)
            };
            ln_sum(
                shifts
                    .iter()
                    .zip(weights)
                    .map(|(&shift, weight)| weight.ln() + ratio(shift)),
            )
        });
        let Believed { centre, doubt } = self.believed.q;
        let prior = SHARE_GRID.map(|at| ln_normal(at, centre.max(SHARE_GRID[0]), doubt.max(0.25)));
        let ratios = self.scenarios.iter().map(|each| {
            let own = ln_of_controls(&self.groups, each.rates);
            let usual = ln_sum(own.iter().zip(prior).map(|(own, prior)| own + prior));
            own.map(|own| own - usual)
        });
        let ratios: Vec<_> = ratios.collect();
        let spurious = std::array::from_fn(|point| ln_sum(ratios.iter().map(|each| each[point])));
        let has_candidates = self
            .groups
            .iter()
            .any(|group| matches!(group.0.prior, Prior::Candidate(_)));
        let missing = if has_candidates {
            missing
        } else {
            [0.0; SHARE_GRID.len()]
        };
        TestEvidence {
            ln_likelihoods: PerRate {
                p: missing,
                q: spurious,
            },
            test_rates: self.rates(),
        }
    }
}

pub fn ln_mixed(chance: f64, (ln, [edge, non_edge]): (f64, [f64; 2])) -> f64 {
    ln + (chance * edge + (1.0 - chance) * non_edge).max(1e-300).ln()
}

pub fn chance_after(chance: f64, [edge, non_edge]: [f64; 2]) -> f64 {
    chance * edge / (chance * edge + (1.0 - chance) * non_edge).max(f64::MIN_POSITIVE)
}

/// At each false share of [`SHARE_GRID`].
fn ln_of_controls(groups: &[(Check, f64)], rates: PerRate<f64>) -> [f64; SHARE_GRID.len()] {
    let mut sums = [0.0; SHARE_GRID.len()];
    for (check, count) in groups {
        let Prior::Control(lead) = check.prior else {
            continue;
        };
        let likelihoods = check.likelihoods(rates);
        for (sum, share) in sums.iter_mut().zip(SHARE_GRID) {
            *sum += count * ln_mixed(logistic(lead - share), likelihoods);
        }
    }
    sums
}

/// By systematic resampling. The shifts are spread over their cells, so that ranges change smoothly.
fn scenarios(grid: &Grid) -> Vec<Scenario> {
    let (mut all, mut below) = (Vec::new(), 0.0);
    let [shifts, misses, false_hits] = &grid.axes;
    for ([shift, p, q], weight) in grid.cells() {
        below += weight;
        while (all.len() as f64 + 0.5) < below * SCENARIOS as f64 {
            let within = (0.618_034 * all.len() as f64).fract() - 0.5;
            let rates = PerRate {
                p: logistic(misses[p]),
                q: logistic(false_hits[q]),
            };
            all.push(Scenario {
                shift: shifts[shift] + within * (shifts[1] - shifts[0]),
                rates,
            });
        }
    }
    all
}

/// What the chains are told of the tests. It leaves the block model out, and so cannot depend on them.
pub fn test_evidence(target: &Target, marks: &Marks, learned: &Learned) -> Option<TestEvidence> {
    if target.tests.is_empty() || target.model.rates_from == RatesFrom::Structure {
        return None;
    }
    let believed = believed(
        target,
        PerRate {
            p: 1.0 / 3.0,
            q: 0.05,
        },
    );
    let untested = Untested::new(target, believed.p);
    let pairs: Vec<Pair> = marks
        .keys()
        .copied()
        .filter(|&pair| !target.data.evidence(pair).is_observed())
        .collect();
    let paths = learned.paths(pairs.iter().copied());
    let log_odds = |pair| {
        let structure = paths[pairs.binary_search(&pair).ok()?].log_odds.into();
        Some(untested.log_odds(structure, looked(target, target.data.evidence(pair))))
    };
    Some(
        Calibration::new(
            target,
            believed,
            &Check::all(target, marks, believed.q, log_odds),
        )
        .evidence(),
    )
}
