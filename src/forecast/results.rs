//! Everything that screens and files show, as plain values.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::knowledge::Knowledge;
use super::mended::Mended;
use super::ranking::{PairEstimate, Ranking};
use crate::counts::Accumulation;
use crate::data::{NodeId, Pair};
use crate::learning::{Clue, SelfTest, Twins};
use crate::model::{PerRate, Rate};
use crate::posterior::{Basis, Posterior, Share, Warning, held_shares};

/// A posterior with its forecast.
#[derive(Clone, Debug)]
pub struct Results {
    pub posterior: Arc<Posterior>,
    pub known: Arc<Knowledge>,
    pub ranking: Arc<Ranking>,
    /// The missing and the false share that the chances rest on.
    pub shares: PerRate<Share>,
    pub warnings: Vec<Warning>,
    mended: Arc<OnceLock<Mended>>,
}

impl Deref for Results {
    type Target = Posterior;

    fn deref(&self) -> &Posterior {
        &self.posterior
    }
}

impl Results {
    /// Takes over the ranking of the `previous` results, if it would come out the same.
    pub fn new(posterior: Arc<Posterior>, known: Arc<Knowledge>, previous: Option<&Self>) -> Self {
        let is_alike = |earlier: &&Self| {
            Arc::ptr_eq(&earlier.probabilities, &posterior.probabilities)
                && Arc::ptr_eq(&earlier.known, &known)
                && earlier.ranking.is_learned() == known.learner.if_ready().is_some()
        };
        match previous.filter(is_alike) {
            Some(earlier) => Self {
                mended: Arc::clone(&earlier.mended),
                ..Self::of(posterior, known, Arc::clone(&earlier.ranking))
            },
            None => {
                let ranking = Arc::new(Ranking::new(&posterior, &known));
                Self::of(posterior, known, ranking)
            }
        }
    }

    pub fn of(posterior: Arc<Posterior>, known: Arc<Knowledge>, ranking: Arc<Ranking>) -> Self {
        let target = &known.target;
        let share = |rate: Rate| {
            let sampled = posterior.shares[rate];
            let is_beside_the_chains =
                matches!(sampled.basis, Basis::Structure | Basis::Given) && rate == Rate::P;
            let stated = target.model.share(rate).filter(|_| is_beside_the_chains);
            let stated = stated.map(|mean| Share {
                mean,
                low: mean,
                high: mean,
                basis: Basis::Assumed,
                ..sampled
            });
            held_shares(target, rate).or(stated).unwrap_or(sampled)
        };
        let has_twins = known
            .learner
            .if_ready()
            .is_some_and(|learned| !learned.twins.is_empty());
        let warnings = posterior
            .warnings
            .iter()
            .cloned()
            .chain(has_twins.then_some(Warning::Twins))
            .collect();
        Self {
            shares: PerRate::from_fn(share),
            warnings,
            posterior,
            known,
            ranking,
            mended: Arc::default(),
        }
    }

    /// The first call takes a pass over the network.
    pub fn mended(&self) -> &Mended {
        self.mended
            .get_or_init(|| Mended::new(&self.target.data, &self.ranking))
    }

    /// Empty without counts.
    pub fn accumulation(&self) -> &[Accumulation] {
        (self.target.count_law()).map_or(&[], |law| &law.accumulation)
    }

    /// The share of the true edges that were seen, and the ends of its 95% interval.
    pub fn completeness(&self) -> [f64; 3] {
        let missing = self.shares.p;
        [missing.mean, missing.high, missing.low].map(|share| 1.0 - share)
    }

    /// The missing share and the ends of its interval, counted in edges.
    pub fn missing_edges(&self) -> [f64; 3] {
        let missing = self.shares.p;
        let seen = self.target.tally().observed() * (1.0 - self.shares.q.mean);
        [missing.mean, missing.low, missing.high]
            .map(|share| seen * share / (1.0 - share).max(f64::EPSILON))
    }

    /// Absent with one chain.
    pub fn repeatability(&self) -> Option<f64> {
        (self.convergence.probabilities).map(|_| self.ranking.repeatability)
    }

    /// The likeliest missing edges that have no verdict.
    pub fn top_missing(&self, count: usize) -> Vec<Pair> {
        let pairs = self.ranking.rows(&self.ranking.missing).map(|row| row.pair);
        pairs
            .filter(|pair| !self.known.target.verdicts.contains_key(pair))
            .take(count)
            .collect()
    }

    /// What speaks for an unobserved pair, and last what speaks against it, in units of log-odds.
    pub fn reasons(&self, pair: Pair) -> Vec<(Clue, f64)> {
        let row = self
            .ranking
            .get(pair)
            .filter(|row| !row.evidence.is_observed());
        let Some((row, learned)) = row.zip(self.known.learner.if_ready()) else {
            return Vec::new();
        };
        let mut all: Vec<_> = learned
            .reasons(pair)
            .into_iter()
            .chain([(Clue::Groups, row.of_groups.into())])
            .collect();
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        all
    }

    pub fn self_test(&self) -> Option<&SelfTest> {
        self.known.learner.if_ready()?.test.as_ref()
    }

    /// None until the trees have learned.
    pub fn twins(&self) -> &Twins {
        static NONE: Twins = Twins::new();
        self.known
            .learner
            .if_ready()
            .map_or(&NONE, |learned| &learned.twins)
    }

    /// An end of the pair that has a near twin, that twin, and the neighbours that they share.
    pub fn twin_in(&self, pair: Pair) -> Option<(NodeId, NodeId, usize)> {
        [pair.source, pair.target].into_iter().find_map(|end| {
            self.twins()
                .get(&end)
                .map(|&(twin, shared)| (end, twin, shared))
        })
    }

    /// The posterior means of p_ij and q_ij, where pairs have rates of their own.
    pub fn pair_rates(&self, row: &PairEstimate) -> Option<PerRate<f64>> {
        self.fit.errors.pair_rates(row.evidence, row.probability)
    }
}
