//! All side evidence of one set of data, made ready once.

use std::cell::LazyCell;
use std::sync::Arc;

use super::attribute::Classes;
use super::feature::{Feature, Index};
use super::piece::{Origin, Piece};
use super::similarity::Similarity;
use super::ties::Ties;
use crate::data::{Measurements, Numbering};
use crate::graph::{Graph, communities, modularity};

const MOST_ATTRIBUTES: usize = 24;

#[derive(Clone, Default)]
pub struct Pieces {
    /// The echoes are last.
    pub(super) all: Vec<(Origin, Arc<dyn Piece>)>,
    /// How many are no echoes.
    pub honest: usize,
}

impl Pieces {
    /// `data` is `given` under the numbering, which the pieces follow too.
    pub fn new(given: &Measurements, numbering: &Numbering, data: &Measurements) -> Self {
        if given.side.tables.is_empty() && data.node_table.attributes.is_empty() {
            return Self::default();
        }
        let edges: Vec<_> = data.observed().collect();
        let (graph, ties) = (
            Graph::new(data.node_count(), &edges),
            Ties::new(data, &edges),
        );
        let mut all = Vec::<Arc<dyn Piece>>::new();
        for table in &given.side.tables {
            if table.is_similarity {
                let values = table.columns.iter().map(|column| &column.values);
                all.extend(values.map(|values| {
                    Arc::new(Similarity::new(&table.pairs, values, numbering, &ties)) as _
                }));
            } else {
                let index = Arc::new(Index::new(&table.pairs, numbering, data));
                all.extend(
                    table
                        .columns
                        .iter()
                        .map(|column| Arc::new(Feature::new(column, &index)) as _),
                );
            }
        }
        let best = LazyCell::new(|| modularity(&graph, &communities(&graph)));
        let attributes =
            (data.node_table.attributes.iter().enumerate()).filter_map(|(position, own)| {
                Some((
                    Origin::Attribute(position),
                    Arc::new(Classes::new(own, data, || *best)?) as _,
                ))
            });
        let all = (0..)
            .map(Origin::Column)
            .zip(all)
            .chain(attributes.take(MOST_ATTRIBUTES));
        let (echoes, honest): (Vec<(_, Arc<dyn Piece>)>, _) =
            all.partition(|own| own.1.is_echo(&graph));
        Self {
            honest: honest.len(),
            all: [honest, echoes].concat(),
        }
    }

    pub fn origins(&self) -> impl ExactSizeIterator<Item = Origin> + '_ {
        self.all.iter().map(|own| own.0)
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }
}
