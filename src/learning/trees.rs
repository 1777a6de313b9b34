//! Gradient-boosted trees on binned signals (Friedman, Annals of Statistics 29, 1189).

use std::ops::Range;

use rand::Rng;
use rand::seq::index;
use serde::{Deserialize, Serialize};

use super::examples::Examples;

const BINS: usize = 32;
const TREES: usize = 120;
const LEAVES: usize = 10;
const LEARNING_RATE: f32 = 0.25;
/// Each tree sees this share of the signals.
const SHARE_OF_SIGNALS: f64 = 0.3;
/// Both in edges: the pull of a leaf's value towards 0, and the least that a leaf must hold.
const RIDGE: f32 = 8.0;
const LEAST_IN_LEAF: f32 = 1.0;

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Node {
    /// What the tree adds to the log-odds of the rows that come here.
    value: f32,
    signal: u16,
    /// The position of the child for values up to `bound`, with the other after it. 0 in a leaf.
    children: u32,
    bound: f32,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Forest {
    base: f32,
    nodes: Vec<Node>,
    roots: Vec<u32>,
}

impl Forest {
    /// On the first `width` signals. Absent unless there are examples of both kinds.
    pub fn fit(examples: &Examples, width: usize, random: &mut impl Rng) -> Option<Self> {
        let Examples {
            is_edge, weights, ..
        } = examples;
        let total = |wanted| {
            weights
                .iter()
                .zip(is_edge)
                .filter(|each| *each.1 == wanted)
                .map(|each| each.0)
                .sum::<f32>()
        };
        if total(true) == 0.0 || total(false) == 0.0 {
            return None;
        }
        let binned = Binned::new(examples, width);
        let mut forest = Self {
            base: (total(true) / total(false)).ln(),
            nodes: Vec::new(),
            roots: Vec::new(),
        };
        let mut log_odds = vec![forest.base; weights.len()];
        let mut grower = Grower {
            binned: &binned,
            signals: Vec::new(),
            rows: Vec::new(),
            spare: Vec::new(),
        };

        for _ in 0..TREES {
            grower.signals = index::sample(
                random,
                width,
                (width as f64 * SHARE_OF_SIGNALS).ceil() as usize,
            )
            .into_vec();
            grower.rows.clear();
            grower
                .rows
                .extend((0..).zip(&log_odds).map(|(row, log_odds): (u32, &f32)| {
                    let (chance, weight) = (1.0 / (1.0 + (-log_odds).exp()), weights[row as usize]);
                    (
                        row,
                        [
                            weight * (f32::from(is_edge[row as usize]) - chance),
                            weight * chance * (1.0 - chance),
                        ],
                    )
                }));
            forest.roots.push(forest.nodes.len() as u32);
            for leaf in grower.grow(&mut forest.nodes) {
                let value = forest.nodes[leaf.node].value;
                grower.rows[leaf.rows]
                    .iter()
                    .for_each(|row| log_odds[row.0 as usize] += value);
            }
        }
        Some(forest)
    }

    /// One whose log-odds are the mean of theirs. Absent if there are none.
    pub fn mean(forests: Vec<Self>) -> Option<Self> {
        let share = (forests.len() as f32).recip();
        let mut all = forests.into_iter().reduce(|mut all, forest| {
            let offset = all.nodes.len() as u32;
            let moved = |node: &Node| Node {
                children: node.children + offset * u32::from(node.children > 0),
                ..*node
            };
            all.base += forest.base;
            all.roots
                .extend(forest.roots.iter().map(|root| root + offset));
            all.nodes.extend(forest.nodes.iter().map(moved));
            all
        })?;
        all.base *= share;
        all.nodes.iter_mut().for_each(|node| node.value *= share);
        Some(all)
    }

    /// Whether a loaded forest leads every row of this width to a finite value.
    pub fn is_sound(&self, width: usize) -> bool {
        let leads_on = |(place, node): (usize, &Node)| {
            node.value.abs() < 1e3
                && usize::from(node.signal) < width
                && (node.children == 0
                    || (place + 1..self.nodes.len() - 1).contains(&(node.children as usize)))
        };
        self.base.is_finite()
            && self
                .roots
                .iter()
                .all(|&root| (root as usize) < self.nodes.len())
            && self.nodes.iter().enumerate().all(leads_on)
    }

    /// The nodes that a row passes in one tree.
    fn path<'a>(&'a self, root: u32, row: &'a [f32]) -> impl Iterator<Item = Node> + 'a {
        std::iter::successors(Some(self.nodes[root as usize]), |node| {
            (node.children > 0).then(|| {
                self.nodes[node.children as usize
                    + usize::from(row[usize::from(node.signal)] > node.bound)]
            })
        })
    }

    pub fn log_odds(&self, row: &[f32]) -> f32 {
        self.base
            + self
                .roots
                .iter()
                .filter_map(|&root| Some(self.path(root, row).last()?.value))
                .sum::<f32>()
    }

    /// The log-odds of a row. `credit` gets the signal of each split on its way, and what that adds.
    pub fn credit(&self, row: &[f32], mut credit: impl FnMut(usize, f32)) -> f32 {
        let mut step = |above: Node, below: Node| {
            credit(above.signal.into(), below.value - above.value);
            below
        };
        let leaves = self
            .roots
            .iter()
            .filter_map(|&root| self.path(root, row).reduce(&mut step));
        self.base + leaves.map(|leaf| leaf.value).sum::<f32>()
    }
}

struct Binned {
    /// For each signal, the upper ends of all bins but the last.
    bounds: Vec<Vec<f32>>,
    /// For each signal, the bin of each row.
    columns: Vec<Vec<u8>>,
}

impl Binned {
    /// Half of the bounds are quantiles of the edges, which are few and lie in the tails.
    fn new(Examples { rows, is_edge, .. }: &Examples, used: usize) -> Self {
        const SAMPLE: usize = 2_000;
        let width = rows.len() / is_edge.len();
        let of_kind = [true, false].map(|wanted| {
            let all: Vec<_> = (0..is_edge.len())
                .filter(|&row| is_edge[row] == wanted)
                .collect();
            all.iter()
                .copied()
                .step_by(1 + all.len() / SAMPLE)
                .collect::<Vec<_>>()
        });
        let bounds_of = |signal: usize| {
            let mut bounds = Vec::new();
            for sample in &of_kind {
                let mut values: Vec<_> = sample
                    .iter()
                    .map(|row| rows[row * width + signal])
                    .collect();
                values.sort_unstable_by(f32::total_cmp);
                bounds
                    .extend((0..BINS / 2).map(|part| values[(2 * part + 1) * values.len() / BINS]));
            }
            bounds.sort_unstable_by(f32::total_cmp);
            bounds.dedup();
            bounds.split_off(bounds.len().saturating_sub(BINS - 1))
        };
        let bounds: Vec<_> = (0..used).map(bounds_of).collect();
        let column = |(signal, bounds): (usize, &Vec<f32>)| {
            rows.chunks(width)
                .map(|row| bounds.partition_point(|&bound| bound < row[signal]) as u8)
                .collect()
        };
        Self {
            columns: bounds.iter().enumerate().map(column).collect(),
            bounds,
        }
    }
}

/// The slope and the curvature of the log-likelihood.
type Pull = [f32; 2];
type Histogram = [Pull; BINS];

struct Leaf {
    node: usize,
    rows: Range<usize>,
    /// One for each of the tree's signals.
    histograms: Vec<Histogram>,
    /// The gain of its best split, with the position of the signal and the last bin to the left.
    best: (f32, usize, usize),
}

struct Grower<'a> {
    binned: &'a Binned,
    signals: Vec<usize>,
    /// Each leaf has a stretch.
    rows: Vec<(u32, Pull)>,
    spare: Vec<(u32, Pull)>,
}

impl Grower<'_> {
    /// Splits the leaf that gains most, again and again.
    fn grow(&mut self, nodes: &mut Vec<Node>) -> Vec<Leaf> {
        let all = 0..self.rows.len();
        let mut leaves = vec![self.leaf(all.clone(), self.histograms(all), nodes)];
        while leaves.len() < LEAVES {
            leaves.sort_by(|a, b| a.best.0.total_cmp(&b.best.0));
            let Some(Leaf {
                node,
                rows,
                mut histograms,
                best: (_, signal, bin),
            }) = leaves.pop_if(|leaf| leaf.best.0 > 0.0)
            else {
                break;
            };
            let signal = self.signals[signal];
            nodes[node] = Node {
                signal: signal as u16,
                children: nodes.len() as u32,
                bound: self.binned.bounds[signal][bin],
                ..nodes[node]
            };
            let middle = self.divide(rows.clone(), signal, bin);
            let halves = [rows.start..middle, middle..rows.end];
            let smaller = usize::from(halves[1].len() < halves[0].len());
            let counted = self.histograms(halves[smaller].clone());
            for (rest, part) in histograms
                .as_flattened_mut()
                .iter_mut()
                .zip(counted.as_flattened())
            {
                *rest = [rest[0] - part[0], rest[1] - part[1]];
            }
            let both = if smaller == 0 {
                [counted, histograms]
            } else {
                [histograms, counted]
            };
            leaves.extend(
                halves
                    .into_iter()
                    .zip(both)
                    .map(|(rows, histograms)| self.leaf(rows, histograms, nodes)),
            );
        }
        leaves
    }

    fn histograms(&self, rows: Range<usize>) -> Vec<Histogram> {
        let mut all = vec![[[0.0; 2]; BINS]; self.signals.len()];
        // Several signals in one pass, so that the additions do not wait for each other.
        for (histograms, signals) in all.chunks_mut(4).zip(self.signals.chunks(4)) {
            let columns: [&[u8]; 4] =
                std::array::from_fn(|at| &self.binned.columns[signals[at % signals.len()]][..]);
            let mut sums = [[[0.0; 2]; BINS]; 4];
            for &(row, pull) in &self.rows[rows.clone()] {
                for (sums, column) in sums.iter_mut().zip(columns) {
                    let sum = &mut sums[usize::from(column[row as usize]) % BINS];
                    *sum = [sum[0] + pull[0], sum[1] + pull[1]];
                }
            }
            histograms.copy_from_slice(&sums[..signals.len()]);
        }
        all
    }

    /// Returns where the rows of the right half begin.
    fn divide(&mut self, rows: Range<usize>, signal: usize, bin: usize) -> usize {
        let (column, mut middle, mut right) = (&self.binned.columns[signal], rows.start, 0);
        self.spare.resize(self.rows.len(), Default::default());
        for at in rows.clone() {
            let row = self.rows[at];
            let goes_left = usize::from(column[row.0 as usize]) <= bin;
            (self.rows[middle], self.spare[right]) = (row, row);
            (middle, right) = (
                middle + usize::from(goes_left),
                right + usize::from(!goes_left),
            );
        }
        self.rows[middle..rows.end].copy_from_slice(&self.spare[..right]);
        middle
    }

    fn leaf(&self, rows: Range<usize>, histograms: Vec<Histogram>, nodes: &mut Vec<Node>) -> Leaf {
        let add = |sum: Pull, part: &Pull| [sum[0] + part[0], sum[1] + part[1]];
        let total = histograms[0].iter().fold([0.0; 2], add);
        // Newton's step overshoots where edges are rare, so a leaf's own slope damps it.
        let step = |[slope, curvature]: Pull| slope / (curvature + RIDGE + 0.25 * slope.abs());
        let gain = |pull: Pull| pull[0] * step(pull);
        let mut best = (0.0, 0, 0);
        for (position, histogram) in histograms.iter().enumerate() {
            let mut left = [0.0; 2];
            for (bin, part) in histogram[..self.binned.bounds[self.signals[position]].len()]
                .iter()
                .enumerate()
            {
                left = add(left, part);
                let right = [total[0] - left[0], total[1] - left[1]];
                let found = gain(left) + gain(right) - gain(total);
                if found > best.0
                    && [left, right]
                        .iter()
                        .all(|side| side[1] + side[0].abs() >= LEAST_IN_LEAF)
                {
                    best = (found, position, bin);
                }
            }
        }
        nodes.push(Node {
            value: LEARNING_RATE * step(total),
            signal: 0,
            children: 0,
            bound: 0.0,
        });
        Leaf {
            node: nodes.len() - 1,
            rows,
            histograms,
            best,
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn the_odds_of_an_interaction_are_found_and_credited_to_its_signals() {
        let (mut random, mut examples) =
            (Xoshiro256PlusPlus::seed_from_u64(1), Examples::default());
        for _ in 0..20_000 {
            let row: [f32; 3] = random.random();
            let is_edge = random.random_bool(if row[0] > 0.5 && row[1] > 0.5 {
                0.5
            } else {
                0.1
            });
            examples.rows.extend(row);
            examples.is_edge.push(is_edge);
            examples.weights.push(if is_edge { 1.0 } else { 2.0 });
        }
        let forests = [(); 2].map(|()| Forest::fit(&examples, 3, &mut random).unwrap());
        let apart = forests.each_ref().map(|own| own.log_odds(&[0.8; 3]));
        let forest = Forest::mean(forests.into()).unwrap();
        assert!((2.0 * forest.log_odds(&[0.8; 3]) - apart[0] - apart[1]).abs() < 1e-4);
        let odds = |row: [f32; 3]| forest.log_odds(&row).exp();
        assert!(odds([0.8, 0.8, 0.3]) > 3.0 * odds([0.8, 0.2, 0.3]));
        let mean = examples
            .rows
            .chunks(3)
            .map(|row| 1.0 / (1.0 + (-forest.log_odds(row)).exp() / 2.0))
            .sum::<f32>()
            / 20_000.0;
        assert!((mean - 0.2).abs() < 0.02, "{mean}");
        let mut shares = [0.0_f32; 3];
        forest.credit(&[0.8, 0.8, 0.3], |signal, share| shares[signal] += share);
        assert!(
            shares[0].min(shares[1]) > 2.0 * shares[2].abs(),
            "{shares:?}"
        );
    }
}
