//! All that was learned from one set of data. It depends on the nodes' names, and not on their order.

use std::collections::BTreeMap;
use std::panic::resume_unwind;
use std::thread::ScopedJoinHandle;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::memory::{self, Tests};
use super::newcomers::{self, NewNodeTest};
use super::partners::partners;
use super::path_model::{PathModel, Paths};
use super::self_test::SelfTest;
use super::shortlisted::Shortlisted;
use super::side::{Origin, Pieces};
use super::signals::Clue;
use super::stand_ins::stand_ins;
use super::trust::Trusts;
use super::twins::{Twins, twins};
use crate::data::{Measurements, NodeId, Numbering, Pair};

const PREVIEWED: usize = 100;

pub struct Learned {
    numbering: Numbering,
    /// Under that numbering, as is the model.
    data: Measurements,
    model: PathModel,
    pieces: Pieces,
    pub test: Option<SelfTest>,
    pub test_of_new_nodes: Option<NewNodeTest>,
    pub twins: Twins,
    /// The candidates and a sample of all other pairs, each with the number of pairs that it stands for.
    pub census: Vec<(Pair, f32)>,
}

/// One piece of side evidence.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Piece {
    pub origin: Origin,
    /// Whether the edges nearly reproduce it.
    pub is_echo: bool,
    /// The position of its trust.
    pub trust: usize,
    /// Those of the self-test, with it and without it.
    pub hits: Option<[usize; 2]>,
}

fn learn(
    data: &Measurements,
    pieces: &Pieces,
    threads: usize,
    preview: &dyn Fn(&[Pair]),
) -> (PathModel, Tests) {
    let test = || (SelfTest::run(data, pieces), NewNodeTest::run(data, pieces));
    std::thread::scope(|scope| {
        let beside = (threads > 1).then(|| scope.spawn(test));
        let edges: Vec<_> = data.observed().collect();
        let mut shortlisted = Shortlisted::new(data, pieces, edges.clone());
        preview(&shortlisted.pairs);
        let predictor = shortlisted.train(data);
        shortlisted.add_edgeless(data);
        let mut model = shortlisted.ranked(data, predictor, newcomers::train(data, pieces, &edges));
        let others: Vec<_> = stand_ins(data).iter().map(|each| each.0).collect();
        model.paths(&others);
        let joined = |thread: ScopedJoinHandle<_>| {
            thread.join().unwrap_or_else(|cause| resume_unwind(cause))
        };
        let (test, of_new_nodes) = beside.map_or_else(test, joined);
        let (test, other) = test.unzip();
        model.second_opinions = other.map_or(Vec::new(), |other| model.as_seen_by(&other));
        (model, (test, of_new_nodes))
    })
}

impl Learned {
    /// Recalls what `kept` holds, or else learns. `preview` then gets a first list, long before the trees are grown.
    pub(super) fn new(
        data: &Measurements,
        kept: Option<&[u8]>,
        threads: usize,
        preview: &dyn Fn(Vec<Pair>),
    ) -> Self {
        let numbering = Numbering::by_names(data);
        let (given, data) = (data, numbering.apply(data));
        let pieces = Pieces::new(given, &numbering, &data);
        let preview = |pairs: &[Pair]| {
            let first = pairs.iter().take(PREVIEWED);
            preview(first.map(|&pair| numbering.back(pair)).collect())
        };
        let (model, (test, test_of_new_nodes)) = kept
            .and_then(|bytes| memory::read(bytes, &data, &pieces))
            .unwrap_or_else(|| learn(&data, &pieces, threads, &preview));
        let named = |(node, (twin, shared))| (numbering.node(node), (numbering.node(twin), shared));
        let twins = twins(&model.signals.plain.graph, &model.signals.plain.clustering)
            .into_iter()
            .map(named)
            .collect();
        let mut census: FxHashMap<_, _> = stand_ins(&data).into_iter().collect();
        census.extend(model.candidates.iter().map(|best| (best.1, 1.0)));
        let mut census: Vec<_> = census
            .into_iter()
            .map(|(pair, weight)| (numbering.back(pair), weight))
            .collect();
        census.sort_unstable_by_key(|each| each.0);
        Self {
            numbering,
            data,
            model,
            pieces,
            test,
            test_of_new_nodes,
            twins,
            census,
        }
    }

    pub(super) fn memory(&self) -> Option<Vec<u8>> {
        memory::write(&self.model, (self.test.clone(), self.test_of_new_nodes))
    }

    /// Pairs that are not edges, the likeliest first.
    pub fn candidates(&self) -> impl Iterator<Item = Pair> + '_ {
        self.model
            .candidates
            .iter()
            .map(|best| self.numbering.back(best.1))
    }

    /// For pairs that are not edges.
    pub fn paths(&self, pairs: impl Iterator<Item = Pair>) -> Vec<Paths> {
        let pairs: Vec<_> = pairs.map(|pair| self.numbering.forth(pair)).collect();
        let mut found = self.model.paths(&pairs);
        if let Some(test) = &self.test {
            let base = self.model.base;
            let own = found
                .iter_mut()
                .zip(pairs)
                .filter(|own| !self.data.side.has_new_end(own.1));
            for (paths, _) in own {
                paths.log_odds = base + test.trust as f32 * (paths.log_odds - base);
                paths.parts = paths.parts.times(test.trust as f32);
            }
        }
        found
    }

    /// The echoes are last.
    pub fn pieces(&self) -> impl Iterator<Item = Piece> + '_ {
        let honest = self.pieces.honest;
        self.pieces
            .origins()
            .enumerate()
            .map(move |(position, origin)| Piece {
                origin,
                is_echo: position >= honest,
                trust: Trusts { honest }.of_piece(position),
                hits: self.test.as_ref().map(|test| test.of_pieces[position]),
            })
    }

    /// For the first candidates, how far trees that were grown apart move the log-odds.
    pub fn second_opinions(&self) -> impl Iterator<Item = (Pair, f64)> + '_ {
        let trust = self.test.as_ref().map_or(1.0, |test| test.trust);
        (self
            .model
            .candidates
            .iter()
            .zip(&self.model.second_opinions))
        .map(move |(&(own, pair), other)| {
            (self.numbering.back(pair), trust * f64::from(other - own))
        })
    }

    /// False where there were too few edges to learn from. The paths then only tell pairs apart.
    pub fn has_trees(&self) -> bool {
        self.model.predictor.is_some()
    }

    /// What each kind of signal adds to the log-odds of a pair that is not an edge, with each trust as given.
    pub fn reasons(&self, pair: Pair, trusts: &[f64]) -> BTreeMap<Clue, f64> {
        self.model.reasons(self.numbering.forth(pair), trusts)
    }

    /// The likeliest pairs that are not edges, `count` for each of these nodes.
    pub fn partners(&self, nodes: &[NodeId], count: usize) -> Vec<Pair> {
        let places = nodes
            .iter()
            .map(|&node| self.numbering.place(node))
            .sorted()
            .dedup();
        let found = partners(&self.model, &self.data, &Vec::from_iter(places), count);
        found
            .into_iter()
            .map(|pair| self.numbering.back(pair))
            .collect()
    }
}
