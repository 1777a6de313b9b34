//! Everything that screens and files show, as plain values.

use std::cell::LazyCell;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use super::estimates::{Drawn, summarise};
use super::fairness::VERDICTS;
use super::knowledge::Knowledge;
use super::law::Law;
use super::mended::Mended;
use super::networks::Drawer;
use super::ranking::{PairEstimate, Ranking};
use crate::counts::Accumulation;
use crate::data::{NodeId, Pair, Test};
use crate::diagnostics::central;
use crate::graph::toggled;
use crate::learning::{Clue, Learned, NewNodeTest, Piece, SelfTest, Twins};
use crate::model::PerRate;
use crate::posterior::{Basis, DrawStatistic, LIVE_DRAWS, Posterior, Share, Trace, Warning};

/// Fewer networks than this are taken from among so many, so that each is a fair draw by itself.
const FEWEST_DRAWS: usize = 1_000;

/// The law's answer, or with the rates from the structure that of the chains.
#[derive(Clone)]
pub struct Results {
    pub posterior: Arc<Posterior>,
    pub known: Arc<Knowledge>,
    pub ranking: Arc<Ranking>,
    /// The missing and the false share that the chances rest on.
    pub shares: PerRate<Share>,
    pub warnings: Vec<Warning>,
    chains: Arc<Posterior>,
    /// Absent where the chains give the answer.
    law: Option<Arc<Law>>,
    /// It may come from an earlier law.
    drawn: Option<Arc<Drawn>>,
    mended: Arc<OnceLock<Mended>>,
}

impl std::fmt::Debug for Results {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.estimates.fmt(out)
    }
}

impl Deref for Results {
    type Target = Posterior;

    fn deref(&self) -> &Posterior {
        &self.posterior
    }
}

impl Results {
    /// Takes over the law of the `previous` results if it would come out the same, and their networks in any case.
    pub fn new(chains: Arc<Posterior>, known: Arc<Knowledge>, previous: Option<&Self>) -> Self {
        let is_alike = |earlier: &&Self| {
            Arc::ptr_eq(&earlier.chains.probabilities, &chains.probabilities)
                && Arc::ptr_eq(&earlier.known, &known)
                && earlier.ranking.is_learned == known.learner.if_ready().is_some()
        };
        let (law, ranking, mended) = match previous.filter(is_alike) {
            Some(earlier) => (
                earlier.law.clone(),
                Arc::clone(&earlier.ranking),
                Arc::clone(&earlier.mended),
            ),
            None => {
                let law = Law::new(&chains, &known);
                let ranking = Arc::new(Ranking::new(&law, &chains, &known));
                (
                    (!chains.target.is_paper()).then(|| Arc::new(law)),
                    ranking,
                    Arc::default(),
                )
            }
        };
        let drawn = previous.and_then(|earlier| earlier.drawn.clone());
        Self {
            law,
            drawn,
            mended,
            ..Self::of(chains, known, ranking)
        }
        .summarised(LIVE_DRAWS)
    }

    /// With the chains' own estimates.
    pub fn of(chains: Arc<Posterior>, known: Arc<Knowledge>, ranking: Arc<Ranking>) -> Self {
        let mut shares = chains.shares;
        if let Some(mean) = known
            .target
            .model
            .missing_share
            .filter(|_| chains.target.is_paper() && shares.p.basis != Basis::Fixed)
        {
            shares.p = Share {
                mean,
                low: mean,
                high: mean,
                basis: Basis::Assumed,
            };
        }
        let has_twins = (known.learner.if_ready()).is_some_and(|learned| !learned.twins.is_empty());
        let files = (ranking.taken.iter()).filter(|own| {
            own.looking_known > 0 && ![VERDICTS, Test::TYPED].contains(&own.origin.as_str())
        });
        let warnings = (chains.warnings.iter().cloned())
            .chain(files.map(|own| Warning::LooksKnown(own.origin.clone(), own.looking_known)))
            .chain(
                (ranking.taken.iter().filter(|own| own.is_surprising))
                    .map(|own| Warning::Surprising(own.origin.clone())),
            )
            .chain(ranking.is_disputed.then_some(Warning::StructureDisputes))
            .chain(has_twins.then_some(Warning::Twins))
            .collect();
        Self {
            posterior: Arc::clone(&chains),
            known,
            ranking,
            shares,
            warnings,
            chains,
            law: None,
            drawn: None,
            mended: Arc::default(),
        }
    }

    fn summarised(mut self, most: usize) -> Self {
        if let Some(law) = &self.law {
            let drawn = self.drawn.as_deref();
            self.posterior = Arc::new(summarise(
                law,
                &self.ranking,
                drawn,
                &self.chains,
                &self.known.target,
                most,
            ));
            self.shares = self.posterior.shares;
        }
        self
    }

    /// With the figures that need whole networks. They may take seconds.
    pub fn with_networks(mut self, statistics: &[DrawStatistic], threads: usize) -> Self {
        let draw = |law: &Arc<Law>| {
            Arc::new(Drawn::new(
                law,
                &self.ranking,
                &self.chains,
                statistics,
                threads,
            ))
        };
        self.drawn = self.law.as_ref().map(draw);
        self.summarised(usize::MAX)
    }

    pub fn with_networks_of(&self, Self { drawn, .. }: Self) -> Self {
        Self {
            drawn,
            ..self.clone()
        }
        .summarised(LIVE_DRAWS)
    }

    /// Sorted lists of edges. Absent where they are the chains' own states.
    pub fn draws(&self, count: usize) -> Option<Vec<Vec<Pair>>> {
        let law = self.law.as_ref()?;
        let drawer =
            LazyCell::new(|| Drawer::new(law, count.max(FEWEST_DRAWS), !self.traces[0].seed));
        Some(
            (0..count)
                .map(|number| toggled(&drawer.observed, &drawer.departures(number)))
                .collect(),
        )
    }

    /// The first call takes a pass over the network.
    pub fn mended(&self) -> &Mended {
        self.mended.get_or_init(|| {
            Mended::new(
                &self.target.data,
                &self.ranking,
                &self.groups.levels[0].group_of,
            )
        })
    }

    /// Empty without counts. More effort shows no more edges than are missing.
    pub fn accumulation(&self) -> Vec<Accumulation> {
        let [edges, low, high] = self
            .missing_edges()
            .map(|missing| self.target.tally().observed() + missing);
        let bounded = |point: &Accumulation| Accumulation {
            edges: point.edges.min(edges),
            low: point.low.min(low),
            high: point.high.min(high),
            ..*point
        };
        self.target
            .count_law()
            .iter()
            .flat_map(|law| &law.accumulation)
            .map(bounded)
            .collect()
    }

    /// The share of the true edges that were seen, and the ends of its 95% interval.
    pub fn completeness(&self) -> [f64; 3] {
        let missing = self.shares.p;
        [missing.mean, missing.high, missing.low].map(|share| 1.0 - share)
    }

    /// How many edges to expect among the unobserved pairs, and the ends of the 95% interval.
    pub fn missing_edges(&self) -> [f64; 3] {
        let mean = self.ranking.expected.p;
        let [_, low, high] = central(self.errors().iter().map(|errors| errors.p));
        [mean, low.min(mean), high.max(mean)]
    }

    /// Draws of the numbers of missing and false edges. There is at least one.
    pub fn errors(&self) -> Vec<PerRate<f64>> {
        let (observed, kept) = (
            self.target.data.observed().count() as f64,
            self.traces.iter().flat_map(Trace::kept),
        );
        match &self.law {
            Some(law) => law.errors.clone(),
            None => kept
                .map(|row| row.draw.errors(observed))
                .chain([self.ranking.expected])
                .collect(),
        }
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
            .reasons(pair, &self.ranking.trusts)
            .into_iter()
            .chain([(Clue::Groups, row.of_groups.into())])
            .collect();
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        all
    }

    pub fn self_test(&self) -> Option<&SelfTest> {
        self.known.learner.if_ready()?.test.as_ref()
    }

    pub fn test_of_new_nodes(&self) -> Option<NewNodeTest> {
        self.known.learner.if_ready()?.test_of_new_nodes
    }

    /// Each piece of side evidence with how far it counts, from 0 to 1. None until the trees have learned.
    pub fn evidence(&self) -> Vec<(Piece, f64)> {
        let pieces = self
            .known
            .learner
            .if_ready()
            .into_iter()
            .filter(|_| self.ranking.is_learned)
            .flat_map(Learned::pieces);
        pieces
            .map(|piece| (piece, self.ranking.trusts[piece.trust]))
            .collect()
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
