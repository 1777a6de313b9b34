//! Whether like ties to like, and whether some classes of nodes are more central than others.
//!
//! An interval is over the drawn networks, and says what the errors of measurement leave open. A p-value sets each
//! drawn network beside itself with shuffled labels, and says whether chance would give as much.

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::data::{Attribute, Measurements, Pair};
use crate::diagnostics::central;

/// The nodes and edges that all shuffles together may visit, and bounds on the shuffles of one attribute.
const BUDGET: usize = 30_000_000;
const SHUFFLES: [usize; 2] = [200, 2_000];
/// With more classes than this, their centralities are not given.
const MOST_CLASSES: usize = 50;

/// A figure of the observed network, and its posterior with the ends of the 95% interval.
#[derive(Clone, Copy, Debug)]
pub struct Figure {
    pub observed: f64,
    pub mean: f64,
    pub low: f64,
    pub high: f64,
}

#[derive(Debug)]
pub struct Tested {
    /// One for each class, or one in all.
    pub figures: Vec<Figure>,
    pub p_value: f64,
}

#[derive(Debug)]
pub struct ByAttribute {
    /// Among the data's attributes.
    pub position: usize,
    /// Newman's assortativity. Absent if no edge has a value at both ends, or the two ends share no class.
    pub homophily: Option<Tested>,
    /// For each measure, its mean in each class or its correlation with the numbers. Empty with very many classes.
    pub centralities: Vec<Tested>,
}

/// One network, with each node's value by each measure.
pub struct Network<'a> {
    pub edges: &'a [Pair],
    pub measures: &'a [Vec<f32>],
}

/// The figures of one network, and the one that is tested.
type Measured = (Vec<f64>, f64);

/// Collects the figures of one attribute.
pub struct Shuffler {
    position: usize,
    /// For each node its number or its class, or NaN.
    labels: Vec<f64>,
    /// 0 for numbers.
    classes: usize,
    /// Whether the two ends of an edge differ, by direction or by kind.
    has_sides: bool,
    /// Empty unless they say which end is the first.
    is_second: Vec<bool>,
    /// For each kind, the nodes that have a value.
    kinds: [Vec<usize>; 2],
    shuffles: usize,
    /// Of the homophily and then each measure: the figures of each network, the observed one first.
    figures: Vec<Vec<Vec<f64>>>,
    /// For the same, how many shuffles gave as much, and as little.
    tails: Vec<[f64; 2]>,
    random: Random,
}

fn correlation(pairs: impl Iterator<Item = [f64; 2]>) -> f64 {
    let (mut count, mut means, mut squares, mut products) = (0.0, [0.0; 2], [0.0; 2], 0.0);
    for pair in pairs.filter(|pair| !(pair[0] + pair[1]).is_nan()) {
        count += 1.0;
        let before = [0, 1].map(|at| pair[at] - means[at]);
        means = [0, 1].map(|at| means[at] + before[at] / count);
        squares = [0, 1].map(|at| squares[at] + before[at] * (pair[at] - means[at]));
        products += before[0] * (pair[1] - means[1]);
    }
    products / (squares[0] * squares[1]).sqrt()
}

impl Shuffler {
    /// One for each attribute that has numbers, or puts the nodes in classes.
    pub fn of_attributes(data: &Measurements, draws: usize, measures: usize) -> Vec<Self> {
        let all = data
            .node_table
            .attributes
            .iter()
            .enumerate()
            .filter(|own| draws > 0 && data.tells_nodes_apart(own.1));
        let size = (data.listed.len() + measures * data.node_count()) * all.clone().count().max(1);
        let shuffles = (BUDGET / size)
            .clamp(SHUFFLES[0], SHUFFLES[1])
            .div_ceil(draws.max(1));
        let new = |(position, attribute): (usize, &Attribute)| {
            let numbers = attribute.numbers().filter(|_| attribute.has_ranges());
            let label = |node: usize| {
                numbers
                    .as_ref()
                    .map_or(attribute.class(node as u32).map(f64::from), |all| all[node])
            };
            let valued = (0..data.node_count()).filter(|&node| label(node).is_some());
            let classes = if numbers.is_some() {
                0
            } else {
                attribute.classes().len()
            };
            let count = 1 + if classes > MOST_CLASSES { 0 } else { measures };
            Self {
                position,
                labels: (0..data.node_count())
                    .map(|node| label(node).unwrap_or(f64::NAN))
                    .collect(),
                classes,
                has_sides: data.directed || data.kinds.is_some(),
                is_second: data.kinds.clone().unwrap_or_default(),
                kinds: valued
                    .partition(|&node| data.is_second_kind(node as u32))
                    .into(),
                shuffles,
                figures: vec![Vec::new(); count],
                tails: vec![[0.0; 2]; count],
                random: Random::seed_from_u64(0),
            }
        };
        all.map(new).collect()
    }

    fn homophily(&self, labels: &[f64], edges: &[Pair]) -> f64 {
        let oriented = |&edge: &Pair| {
            if self.is_second.get(edge.source as usize) == Some(&true) {
                edge.reversed()
            } else {
                edge
            }
        };
        let ends = edges
            .iter()
            .map(oriented)
            .map(|edge| [edge.source, edge.target].map(|end| labels[end as usize]));
        let arcs = ends.flat_map(|[a, b]| {
            [[a, b], [b, a]]
                .into_iter()
                .take(2 - usize::from(self.has_sides))
        });
        if self.classes == 0 {
            return correlation(arcs);
        }
        let (mut totals, mut within, mut all) = (vec![[0.0; 2]; self.classes], 0.0, 0.0);
        for [a, b] in arcs.filter(|ends| !(ends[0] + ends[1]).is_nan()) {
            totals[a as usize][0] += 1.0;
            totals[b as usize][1] += 1.0;
            (within, all) = (within + f64::from(a == b), all + 1.0);
        }
        let by_chance = totals.iter().map(|own| own[0] * own[1]).sum::<f64>() / all;
        // Plants and their visitors share no family.
        if by_chance == 0.0 {
            f64::NAN
        } else {
            (within - by_chance) / (all - by_chance)
        }
    }

    fn centrality(&self, labels: &[f64], values: &[f32]) -> Measured {
        let pairs = labels
            .iter()
            .zip(values)
            .map(|(&label, &value)| [label, value.into()]);
        if self.classes == 0 {
            let found = correlation(pairs);
            return (vec![found], found.abs());
        }
        let mut sums = vec![[0.0; 2]; self.classes];
        for [label, value] in pairs.filter(|pair| !pair[0].is_nan()) {
            let sum = &mut sums[label as usize];
            *sum = [sum[0] + value, sum[1] + 1.0];
        }
        // No shuffle changes the total, so this rises with the variance between the classes.
        let between = sums.iter().map(|own| own[0] * own[0] / own[1]).sum();
        (sums.iter().map(|own| own[0] / own[1]).collect(), between)
    }

    fn measure(&self, labels: &[f64], network: &Network) -> Vec<Measured> {
        let homophily = self.homophily(labels, network.edges);
        let measures = network
            .measures
            .iter()
            .map(|values| self.centrality(labels, values));
        [(vec![homophily], homophily)]
            .into_iter()
            .chain(measures)
            .take(self.figures.len())
            .collect()
    }

    /// The observed network comes first, and then the draws.
    pub fn add(&mut self, network: &Network) {
        let (given, mut labels) = (self.measure(&self.labels, network), self.labels.clone());
        for _ in 0..self.shuffles * usize::from(!self.figures[0].is_empty()) {
            for nodes in &self.kinds {
                let mut own: Vec<_> = nodes.iter().map(|&node| labels[node]).collect();
                own.shuffle(&mut self.random);
                nodes
                    .iter()
                    .zip(own)
                    .for_each(|(&node, label)| labels[node] = label);
            }
            for (at, shuffled) in self.measure(&labels, network).iter().enumerate() {
                // A tie, or a figure that is undefined, counts against a finding.
                let (gap, slack) = (shuffled.1 - given[at].1, 1e-9 * given[at].1.abs());
                self.tails[at][0] += 1.0 - f64::from(gap < -slack);
                self.tails[at][1] += 1.0 - f64::from(gap > slack);
            }
        }
        self.figures
            .iter_mut()
            .zip(given)
            .for_each(|(all, own)| all.push(own.0));
    }

    pub fn finish(self) -> ByAttribute {
        let tested = |at: usize| {
            let (observed, drawn) = self.figures[at]
                .split_first()
                .expect("the observed network was added");
            let figure = |(class, &observed): (usize, &f64)| {
                let [mean, low, high] = central(
                    drawn
                        .iter()
                        .map(|own| own[class])
                        .filter(|value| value.is_finite()),
                );
                Figure {
                    observed,
                    mean,
                    low,
                    high,
                }
            };
            let [above, below] = self.tails[at]
                .map(|count| (count + 1.0) / (self.shuffles * drawn.len() + 1) as f64);
            Tested {
                figures: observed.iter().enumerate().map(figure).collect(),
                // Like may seek like, or shun it.
                p_value: if at == 0 {
                    (2.0 * above.min(below)).min(1.0)
                } else {
                    above
                },
            }
        };
        ByAttribute {
            position: self.position,
            homophily: Some(tested(0)).filter(|own| own.figures[0].mean.is_finite()),
            centralities: (1..self.figures.len()).map(tested).collect(),
        }
    }
}
