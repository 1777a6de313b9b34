//! What the attributes of two nodes say of their pair.

use rustc_hash::FxHashMap;

use crate::data::{Attribute, Measurements, NodeId, Pair};
use crate::graph::Graph;

pub const WIDTH: usize = 4;
const MOST_ATTRIBUTES: usize = 8;

/// The positions of those that put the nodes in classes, as names and ids do not.
pub fn useful(data: &Measurements) -> Vec<usize> {
    let has_classes = |(_, attribute): &(usize, &Attribute)| {
        (2..=data.node_count() / 3).contains(&attribute.classes().len())
    };
    let attributes = data.node_table.attributes.iter().enumerate();
    attributes
        .filter(has_classes)
        .map(|found| found.0)
        .take(MOST_ATTRIBUTES)
        .collect()
}

/// How the classes of one attribute connect. Nodes without a value are one more class.
pub struct Mixing {
    class: Vec<u32>,
    sizes: Vec<f32>,
    /// From each class to each, and from each node to each class.
    between: FxHashMap<(u32, u32), f32>,
    around: FxHashMap<(NodeId, u32), f32>,
}

impl Mixing {
    pub fn new(attribute: &Attribute, graph: &Graph) -> Self {
        let class: Vec<_> = graph
            .nodes()
            .map(|node| attribute.class(node).map_or(0, |class| class + 1))
            .collect();
        let mut sizes = vec![0.0; attribute.classes().len() + 1];
        let (mut between, mut around) = (FxHashMap::default(), FxHashMap::default());
        for (node, &own) in graph.nodes().zip(&class) {
            sizes[own as usize] += 1.0;
            for other in graph
                .neighbours(node)
                .iter()
                .map(|&other| class[other as usize])
            {
                *between.entry((own, other)).or_default() += 1.0;
                *around.entry((node, other)).or_default() += 1.0;
            }
        }
        Self {
            class,
            sizes,
            between,
            around,
        }
    }

    /// Whether the classes are the same, their density, and the share of each end's class that the other end has met.
    pub fn describe(&self, Pair { source, target }: Pair) -> [f32; WIDTH] {
        let [a, b] = [source, target].map(|end| self.class[end as usize]);
        let size = |class: u32| self.sizes[class as usize];
        let met = |node, class| self.around.get(&(node, class)).unwrap_or(&0.0) / size(class);
        let density = self.between.get(&(a, b)).unwrap_or(&0.0) / (size(a) * size(b));
        [
            f32::from(a == b && a > 0),
            density,
            met(source, b),
            met(target, a),
        ]
    }
}
