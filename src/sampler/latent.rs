//! The whole state of a chain: the block model, joined to the error model through A.

use std::sync::Arc;

use super::target::Target;
use crate::data::{Measurements, Pair, TestCounts, Verdict};
use crate::model::{BlockModel, Errors, EvidenceClass, Link, LinkId, Multigraph, Ports, PriorForm};

/// The odds of A_ij = 1 against A_ij = 0 given all else, in two factors. Neither depends on
/// whether the pair is an edge now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Odds {
    /// From the block model, summed over multiplicities.
    pub prior: f64,
    /// From the pair's measurements, tests and verdict; 0 or infinite where they settle it.
    pub data: f64,
}

impl Odds {
    pub fn probability(self) -> f64 {
        1.0 / (1.0 + 1.0 / (self.prior * self.data))
    }
}

pub struct Latent {
    pub data: Arc<Measurements>,
    pub blocks: BlockModel,
    pub errors: Errors,
    /// The share of the true edges that the block model has.
    modelled: f64,
}

impl Latent {
    /// The state with these (source, target, multiplicity) edges, mended where the target forbids it.
    ///
    /// The first links are the listed pairs in their order, and the next are the loops.
    pub fn new(
        target: &Target,
        edges: impl Iterator<Item = (u32, u32, u32)>,
        hierarchy: &[Vec<u32>],
    ) -> Self {
        let data = &target.data;
        let (model, priors) = target.model.errors_in_chains(target.tally());
        let (mut errors, classes) = Errors::new(data, model, &priors);
        if let Some(held) = target.held_rates() {
            errors.hold_rates(Some(held.centre().rates));
        }
        errors.hold_test_rates(target.held_test_rates());
        errors.keeps_observed = target.keeps_observed();
        let listed = data
            .listed
            .iter()
            .zip(&classes)
            .map(|((pair, _), &class)| (pair.source, pair.target, class));
        let loops = (0..data.node_count() as u32).map(|node| (node, node, EvidenceClass::LOOP));
        let mut graph = Multigraph::new(
            Ports::new(data.directed),
            data.node_count(),
            listed.chain(loops),
        );
        for (source, target, multiplicity) in edges.filter(|&(.., multiplicity)| multiplicity > 0) {
            let id = graph.find(source, target).unwrap_or_else(|| {
                graph.insert(source, target, errors.unlisted_class(source, target))
            });
            let link = graph.links()[id as usize];
            if link.multiplicity == 0 {
                errors.toggle(&link, 1);
            }
            graph.add(id, multiplicity as i32);
        }
        let blocks = BlockModel::new(PriorForm::new(data, &target.model), graph, hierarchy);
        let mut latent = Self {
            data: Arc::clone(data),
            blocks,
            errors,
            modelled: (target.held_rates().filter(|_| target.keeps_observed()))
                .map_or(1.0, |held| 1.0 - held.centre().shares.p),
        };
        // Backwards, because the last link takes the id of one that is dropped.
        for id in (0..latent.blocks.graph().links().len() as LinkId).rev() {
            latent.obey_certainty(id);
        }
        for (&pair, &verdict) in &target.verdicts {
            latent.set_verdict(pair, Some(verdict));
        }
        for (&pair, &tests) in &target.tests {
            latent.set_tests(pair, Some(tests));
        }
        latent
    }

    /// Pins a possible pair, and changes its class.
    pub fn pin(&mut self, pair: Pair, reclass: impl FnOnce(EvidenceClass) -> EvidenceClass) {
        let link = self.link(pair.source, pair.target);
        let id = self.blocks.find_or_insert(&link);
        let id = self.blocks.pin_link(id, reclass(link.class));
        self.obey_certainty(id);
    }

    pub fn set_verdict(&mut self, pair: Pair, verdict: Option<Verdict>) {
        self.pin(pair, |class| class.with_verdict(verdict));
    }

    pub fn set_tests(&mut self, pair: Pair, tests: Option<TestCounts>) {
        self.errors
            .set_tests(&self.link(pair.source, pair.target), tests);
        self.pin(pair, |class| class.with_tests(tests.is_some()));
    }

    /// Fills or empties a link whose state has probability 0.
    fn obey_certainty(&mut self, id: LinkId) {
        let link = self.blocks.graph().links()[id as usize];
        let odds = self.errors.odds(&link);
        if link.multiplicity == 0 && odds == f64::INFINITY {
            self.change_link(id, 1);
        } else if link.multiplicity > 0 && odds == 0.0 {
            self.change_link(id, -(link.multiplicity as i32));
        }
    }

    /// Changes a multiplicity, and tells the error model if that changes A.
    #[inline]
    pub fn change_link(&mut self, id: LinkId, change: i32) {
        let link = self.blocks.graph().links()[id as usize];
        if link.multiplicity == 0 || link.multiplicity as i32 == -change {
            self.errors.toggle(&link, change.signum().into());
        }
        self.blocks.change_link(id, change);
    }

    /// The link of a pair in stored order, or an empty one if the graph has none.
    #[inline]
    pub fn link(&self, source: u32, target: u32) -> Link {
        let graph = self.blocks.graph();
        let found = graph.find(source, target);
        found.map_or_else(
            || self.absent_link(source, target),
            |id| graph.links()[id as usize],
        )
    }

    #[inline]
    pub fn absent_link(&self, source: u32, target: u32) -> Link {
        Link::absent(source, target, self.errors.unlisted_class(source, target))
    }

    pub fn odds(&self, pair: Pair) -> Odds {
        let link = self.link(pair.source, pair.target);
        Odds {
            prior: self
                .blocks
                .prior_odds(pair.source, pair.target, link.multiplicity),
            data: if self.data.is_possible(pair) {
                self.errors.odds_of_data(&link) / self.modelled
            } else {
                0.0
            },
        }
    }

    pub fn ln_posterior(&self) -> f64 {
        self.blocks.ln_prior() + self.errors.ln_likelihood()
    }
}
