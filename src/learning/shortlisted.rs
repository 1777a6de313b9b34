//! The steps from a network's edges to its model: the shortlist, the training, and the ranking.

use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use super::examples::{Effort, FOLDS, examples};
use super::layers::Layers;
use super::newcomers::Predictors;
use super::partners::{best_of_newcomers, hubs, hubs_with_edgeless};
use super::path_model::PathModel;
use super::shortlist::shortlist;
use super::side::Pieces;
use super::signals::Signals;
use crate::data::{Measurements, Pair};

/// The trend's part in the log-odds.
const TREND_WEIGHT: f32 = 0.35;
/// Fewer edges than this teach nothing.
const FEWEST_EDGES: usize = 3 * FOLDS;
/// The shortlist is sought from so many nodes at most, the best connected first.
const MOST_SOURCES: usize = 40_000;
/// Each new node keeps so many candidates.
const KEPT_OF_NEWCOMER: usize = 100;

/// The pairs that are worth a look, in the order of the plain signals. They are known long before any tree.
pub struct Shortlisted {
    edges: Vec<Pair>,
    signals: Signals,
    pieces: Pieces,
    pub effort: Effort,
    pub pairs: Vec<Pair>,
}

impl Shortlisted {
    /// The sorted `edges` are all that it sees of the data's. The same ones give the same model.
    pub fn new(data: &Measurements, pieces: &Pieces, edges: Vec<Pair>) -> Self {
        let effort = Effort::new(data, edges.len());
        let signals = Signals::new(data, pieces, &edges, effort.arcs_a_step);
        let mut sources = hubs(&signals.plain.graph, MOST_SOURCES);
        sources.sort_unstable();
        Self {
            pairs: shortlist(data, &signals, &edges, &sources, effort.shortlist),
            edges,
            signals,
            pieces: pieces.clone(),
            effort,
        }
    }

    /// Absent if there are too few edges.
    pub fn train(&self, data: &Measurements) -> Option<Layers> {
        let sets = self.effort.forests * usize::from(self.edges.len() >= FEWEST_EDGES);
        let examples = |random: &mut _| {
            examples(
                data,
                &self.pieces,
                &self.edges,
                &self.pairs,
                self.effort,
                random,
            )
        };
        let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
        Layers::fit(
            &self.signals.layout(),
            self.pieces.honest,
            TREND_WEIGHT,
            sets,
            &mut random,
            examples,
        )
    }

    /// Not for the self-test, where hiding is what leaves a node without edges.
    pub fn add_edgeless(&mut self, data: &Measurements) {
        let (graph, count) = (&self.signals.plain.graph, self.effort.shortlist / 4);
        self.pairs.extend(hubs_with_edgeless(graph, data, count));
    }

    pub fn ranked(
        self,
        data: &Measurements,
        predictor: Option<Layers>,
        of_newcomers: Predictors,
    ) -> PathModel {
        let mut model = PathModel::of(
            data,
            self.pieces,
            self.edges,
            self.signals,
            (predictor, of_newcomers),
        );
        let mut pairs = self.pairs;
        pairs.extend(best_of_newcomers(
            &model,
            data,
            &data.side.new_nodes,
            KEPT_OF_NEWCOMER,
        ));
        model.candidates = model.ranked(pairs);
        model
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::NodeId;

    #[test]
    fn a_hub_is_offered_with_each_node_that_has_no_edge() {
        let data = Measurements::seen_once(300, false, (0..290).map(|leaf| (leaf, 290)));
        let mut list = Shortlisted::new(&data, &Pieces::default(), data.observed().collect());
        list.add_edgeless(&data);
        assert!((291..300).all(|node| list.pairs.contains(&data.pair(290, node))));
    }

    #[test]
    fn the_shortlist_starts_with_the_hole_in_a_clique_however_many_the_nodes() {
        for count in [10, 2 * MOST_SOURCES as NodeId] {
            let hole = Pair::new(count - 2, count - 1, false);
            let clique = (count - 6..count).flat_map(|a| (a + 1..count).map(move |b| (a, b)));
            let seen = clique.filter(|&ends| ends != (hole.source, hole.target));
            let data = Measurements::seen_once(count as usize, false, seen);
            assert_eq!(
                Shortlisted::new(&data, &Pieces::default(), data.observed().collect()).pairs[0],
                hole
            );
        }
    }
}
