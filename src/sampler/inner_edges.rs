//! Redraws all edges among a few nodes, to suit the one or two groups that they now form.
//!
//! Each cell gets a rate from the observed density, and each pair a Poisson count given that rate
//! and its own evidence. For the way back, the old cells get a rate from their old counts.

use super::latent::Latent;
use super::random::Random;
use crate::model::{Link, ln_gamma};

/// The shape of the Gamma law from which a cell's rate is proposed.
const RATE_SHAPE: f64 = 7.0;
/// Missed edges hide part of the rate that the observed density shows.
const HIDDEN_RATE: f64 = 1.3;

/// One pair as one of the two states has it.
#[derive(Clone, Copy)]
struct View {
    link: Link,
    places: [usize; 2],
    /// Which of the up to four cells it lies in.
    cell: usize,
    /// The odds against an edge that its evidence gives.
    absent: f64,
}

/// What one state tells the proposal that starts from it.
#[derive(Default)]
struct Side {
    pairs: Vec<View>,
    halves: Vec<usize>,
    /// Per node, a little more than its degree at the tail and at the head.
    degrees: Vec<[f64; 2]>,
}

#[derive(Default)]
pub struct InnerEdges {
    old: Side,
    new: Side,
    /// Per pair, its Poisson mean at a rate of 1.
    weights: Vec<f64>,
}

impl Side {
    fn observe(&mut self, latent: &Latent, nodes: &[u32]) {
        let (blocks, ports) = (&latent.blocks, latent.blocks.ports());
        let (graph, level) = (blocks.graph(), blocks.level(0));
        let degree = |port| {
            if blocks.form().degree_corrected {
                f64::from(graph.degree(port) + 4)
            } else {
                1.0
            }
        };
        self.halves.clear();
        self.halves.extend(
            nodes
                .iter()
                .map(|&node| usize::from(level.group_of(node) != level.group_of(nodes[0]))),
        );
        self.degrees.clear();
        self.degrees.extend(
            nodes
                .iter()
                .map(|&node| [degree(ports.tail(node)), degree(ports.head(node))]),
        );
        self.pairs.clear();
        for (i, &source) in nodes.iter().enumerate() {
            for (j, &target) in nodes
                .iter()
                .enumerate()
                .skip(if ports.directed() { 0 } else { i })
            {
                let link = latent.link(source, target);
                let possible = i == j || latent.data.is_possible(link.pair());
                let absent = if possible {
                    latent.errors.odds(&link).recip()
                } else {
                    f64::INFINITY
                };
                let cell = self.halves[i] * (1 + usize::from(ports.directed())) + self.halves[j];
                self.pairs.push(View {
                    link,
                    places: [i, j],
                    cell,
                    absent,
                });
            }
        }
    }

    /// Fills in the weights for a proposal from `start` to this side's cells. Returns each cell's
    /// total weight, and the mean of the law that proposes its rate.
    fn weigh(&self, start: &Side, directed: bool, weights: &mut Vec<f64>) -> [(f64, f64); 4] {
        let mut sums = [[0.0; 3]; 2];
        for (&half, &[tail, head]) in self.halves.iter().zip(&start.degrees) {
            sums[half] = [
                sums[half][0] + tail,
                sums[half][1] + head,
                sums[half][2] + 1.0,
            ];
        }
        let share = |place: usize, end: usize| {
            start.degrees[place][end] * sums[self.halves[place]][2] / sums[self.halves[place]][end]
        };
        let (mut totals, mut pairs, mut likely) = ([0.0; 4], [1.4; 4], [0.7; 4]);
        weights.clear();
        for (pair, from) in self.pairs.iter().zip(&start.pairs) {
            let ([i, j], cell) = (pair.places, pair.cell);
            weights.push(share(i, 0) * share(j, 1) * if i == j && !directed { 0.5 } else { 1.0 });
            totals[cell] += weights[weights.len() - 1];
            if i != j {
                pairs[cell] += 1.0;
                likely[cell] += f64::from(u8::from(from.absent < 1.0));
            }
        }
        std::array::from_fn(|cell| {
            (
                totals[cell],
                -HIDDEN_RATE * f64::ln_1p(-likely[cell] / pairs[cell]),
            )
        })
    }

    fn cell_counts(&self) -> [f64; 4] {
        let mut counts = [0.0; 4];
        self.pairs
            .iter()
            .for_each(|pair| counts[pair.cell] += f64::from(pair.link.multiplicity));
        counts
    }

    /// ln of the density with which `start` proposes these rates and edges, over the density with
    /// which the way back would draw the rates.
    fn ln_proposal(
        &self,
        start: &Side,
        weights: &[f64],
        cells: [(f64, f64); 4],
        rates: [f64; 4],
    ) -> f64 {
        let ln_density = |x: f64, shape: f64, scale: f64| {
            (shape - 1.0) * x.ln() - x / scale - shape * scale.ln() - ln_gamma(shape)
        };
        let mut ln_chance = 0.0;
        for (((total, mean), rate), count) in cells.into_iter().zip(rates).zip(self.cell_counts()) {
            if total > 0.0 {
                ln_chance += ln_density(rate, RATE_SHAPE, mean / RATE_SHAPE)
                    - ln_density(rate, count + 1.0, 1.0 / total);
            }
        }
        for ((pair, from), weight) in self.pairs.iter().zip(&start.pairs).zip(weights) {
            let mean = rates[pair.cell] * weight;
            if from.absent.is_finite() {
                let present = (1..=pair.link.multiplicity)
                    .map(|count| mean / f64::from(count))
                    .product();
                ln_chance += (if pair.link.multiplicity == 0 {
                    from.absent
                } else {
                    present
                } / (from.absent + mean.exp_m1()))
                .ln();
            }
        }
        ln_chance
    }
}

impl InnerEdges {
    /// Call it before the nodes change groups. They must be in the order of their numbers.
    pub fn remember(&mut self, latent: &Latent, nodes: &[u32]) {
        self.old.observe(latent, nodes);
    }

    /// Returns the change in the log-posterior, and ln of the proposal ratio.
    pub fn redraw(
        &mut self,
        latent: &mut Latent,
        nodes: &[u32],
        random: &mut Random,
    ) -> (f64, f64) {
        let Self { old, new, weights } = self;
        let directed = latent.blocks.ports().directed();
        new.observe(latent, nodes);
        let cells = new.weigh(old, directed, weights);
        let rates = cells.map(|(_, mean)| random.gamma(RATE_SHAPE) * mean / RATE_SHAPE);
        let mut ln_change = 0.0;
        for (pair, weight) in new.pairs.iter().zip(&*weights) {
            let drawn = draw_count(rates[pair.cell] * weight, pair.absent, random);
            ln_change += ln_ratio(latent, &pair.link, drawn);
            set(latent, &pair.link, drawn);
        }
        new.observe(latent, nodes);
        let ln_forth = new.ln_proposal(old, weights, cells, rates);
        let (cells, counts) = (old.weigh(new, directed, weights), old.cell_counts());
        let rates = std::array::from_fn(|cell| random.gamma(counts[cell] + 1.0) / cells[cell].0);
        (
            ln_change,
            old.ln_proposal(new, weights, cells, rates) - ln_forth,
        )
    }

    pub fn undo(&self, latent: &mut Latent) {
        for (now, before) in self.new.pairs.iter().zip(&self.old.pairs) {
            set(latent, &now.link, before.link.multiplicity);
        }
    }
}

/// Gives g > 0 the weight mean^g / g!, and 0 the weight `absent`.
fn draw_count(mean: f64, absent: f64, random: &mut Random) -> u32 {
    if absent.is_infinite() {
        return 0;
    }
    let mut point = random.unit() * (absent + mean.exp_m1()) - absent;
    let (mut count, mut weight) = (0, 1.0);
    while point >= 0.0 && weight > 0.0 {
        count += 1;
        weight *= mean / f64::from(count);
        point -= weight;
    }
    count
}

/// The change in the log-posterior if the pair had this multiplicity.
fn ln_ratio(latent: &Latent, link: &Link, wanted: u32) -> f64 {
    let (source, target, now) = (link.source, link.target, link.multiplicity);
    if wanted == now {
        return 0.0;
    }
    let shifts = now.min(wanted) as i32 - now as i32..now.max(wanted) as i32 - now as i32;
    let prior: f64 = shifts
        .map(|shift| latent.blocks.growth(source, target, now, shift).value())
        .product();
    let data = if now.min(wanted) == 0 {
        latent.errors.odds(link)
    } else {
        1.0
    };
    (prior * data).ln() * if wanted > now { 1.0 } else { -1.0 }
}

fn set(latent: &mut Latent, link: &Link, wanted: u32) {
    if wanted != link.multiplicity {
        let id = latent.blocks.find_or_insert(link);
        latent.change_link(id, wanted as i32 - link.multiplicity as i32);
    }
}
