//! A rough gain of every group for a node at once, to pick the few worth an exact price.

use crate::model::{BlockModel, Transfer};

/// Degrees up to this have their own row of gains; larger ones continue the last row's slope.
const DEGREES: usize = 48;
/// Beyond this many groups, the table is too large and a row too slow.
const MOST_GROUPS: usize = 3300;
/// What an empty cell counts as. Its first edge costs more than the count alone says.
const EMPTY_CELL: f32 = 0.15;
const PICKS: usize = 3;

#[derive(Default)]
pub struct Shortlist {
    width: usize,
    /// Row by the port of a neighbour's group, as a transfer keys it: what one edge there adds.
    per_edge: Vec<f32>,
    /// Row by side and degree: what joining costs apart from the cells.
    per_degree: Vec<f32>,
    slopes: Vec<f32>,
    gains: Vec<f32>,
}

impl Shortlist {
    /// Tabulates the lowest level as it is now. Returns false where that would not pay.
    pub fn tabulate(&mut self, blocks: &BlockModel) -> bool {
        let (ports, level) = (blocks.ports(), blocks.level(0));
        let width = level.capacity();
        if width > MOST_GROUPS {
            return false;
        }
        self.width = width;
        self.per_edge.clear();
        self.per_edge.resize(ports.count(width) * width, 0.0);
        self.per_degree.clear();
        self.per_degree
            .resize(ports.count(DEGREES) * width, f32::NEG_INFINITY);
        self.slopes.resize(ports.count(width), 0.0);
        for &group in level.groups() {
            for side in ports.sides() {
                level
                    .counts()
                    .for_each_in_row(ports.of(group, side), |other, count| {
                        let ends = count << u32::from(ports.doubles(group, other));
                        self.per_edge[ports.of(other, side) * width + group as usize] =
                            (ends as f32 / EMPTY_CELL).ln();
                    });
                for degree in 0..DEGREES {
                    self.per_degree[ports.of(degree as u32, side) * width + group as usize] =
                        blocks.ln_joining(group, side, degree as u32) as f32;
                }
                let [near, far] =
                    [4, 5].map(|times| blocks.ln_joining(group, side, times * DEGREES as u32));
                self.slopes[side * width + group as usize] = (far - near) as f32 / DEGREES as f32;
            }
        }
        true
    }

    /// The best few groups for a node whose edges are in `transfer`.
    pub fn likeliest_groups(
        &mut self,
        blocks: &BlockModel,
        node: u32,
        transfer: &Transfer,
    ) -> impl Iterator<Item = u32> + use<> {
        let (ports, width) = (blocks.ports(), self.width);
        self.gains.clear();
        self.gains.resize(width, 0.0);
        let mut add = |table: &[f32], row: usize, times: f32| {
            self.gains
                .iter_mut()
                .zip(&table[row * width..][..width])
                .for_each(|(gain, value)| *gain += times * value);
        };
        for side in ports.sides() {
            let degree = blocks.graph().degree(ports.of(node, side)) as usize;
            add(
                &self.per_degree,
                ports.of(degree.min(DEGREES - 1) as u32, side),
                1.0,
            );
            if degree >= DEGREES {
                add(&self.slopes, side, (degree + 1 - DEGREES) as f32);
            }
        }
        for &(port, edges) in transfer.neighbour_groups().entries() {
            add(&self.per_edge, port as usize, edges as f32);
        }
        let mut best = [(f32::NEG_INFINITY, 0); PICKS];
        for (chunk, gains) in self.gains.chunks(16).enumerate() {
            if gains
                .iter()
                .fold(false, |any, &gain| any | (gain > best[0].0))
            {
                for (group, &gain) in (chunk as u32 * 16..).zip(gains) {
                    if gain > best[0].0 {
                        best[0] = (gain, group);
                        best.sort_by(|a, b| a.0.total_cmp(&b.0));
                    }
                }
            }
        }
        best.into_iter()
            .filter(|(gain, _)| gain.is_finite())
            .map(|(_, group)| group)
    }
}
