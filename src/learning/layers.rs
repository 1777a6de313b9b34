//! The odds of an edge by the edges alone, and what each piece of side evidence adds to them.
//!
//! A predictor that sees an echo learns little else. So there are up to three, on ever more of a row: the edges, the
//! other evidence too, and the echoes too. Each piece gets its part of the step from one to the next.

use rand::Rng;
use serde::{Deserialize, Serialize};

use super::examples::Examples;
use super::layout::Layout;
use super::predictor::Predictor;
use super::trees::Forest;
use super::trend::{Profile, Trend};

#[derive(Clone, Serialize, Deserialize)]
pub struct Layers {
    pub of_edges: Predictor,
    /// Each with the number of pieces that it sees.
    further: Vec<(usize, Predictor)>,
}

impl Layers {
    /// Each set of examples gives each layer a forest. The first `honest` pieces are no echoes.
    pub fn fit<R: Rng>(
        layout: &Layout,
        honest: usize,
        trend_weight: f32,
        sets: usize,
        random: &mut R,
        mut examples: impl FnMut(&mut R) -> Examples,
    ) -> Option<Self> {
        let mut sizes = vec![0, honest, layout.pieces.last().map_or(0, |last| last + 1)];
        sizes.dedup();
        let mut layers = Vec::from_iter(sizes.iter().map(|_| (Vec::new(), None)));
        for _ in 0..sets {
            let examples = examples(random);
            for (&size, (forests, trend)) in sizes.iter().zip(&mut layers) {
                let width = layout.width_with(size);
                let Some(forest) = Forest::fit(&examples, width, random) else {
                    break;
                };
                forests.push(forest);
                let plain = layout
                    .plainest
                    .iter()
                    .copied()
                    .filter(|&place| place < width);
                trend.get_or_insert_with(|| Trend::fit(&examples, &Vec::from_iter(plain)));
            }
        }
        let predictor = |(size, (forests, trend)): (usize, (_, Option<_>))| {
            Some((
                size,
                Predictor {
                    forest: Forest::mean(forests)?,
                    trend: trend?,
                    trend_weight,
                },
            ))
        };
        let mut further: Vec<_> = sizes
            .into_iter()
            .zip(layers)
            .map(predictor)
            .collect::<Option<_>>()?;
        Some(Self {
            of_edges: further.remove(0).1,
            further,
        })
    }

    /// The log-odds of a row by the edges alone, and its profile. `parts` gets what each piece adds.
    pub fn apply(&self, layout: &Layout, row: &[f32], parts: &mut Vec<f32>) -> (f32, Profile) {
        let (alone, profile) = self.of_edges.apply(row);
        let mut below = alone;
        parts.clear();
        for (size, predictor) in &self.further {
            let first = parts.len();
            parts.resize(*size, 0.0);
            let log_odds = predictor.credit(row, |place, share| {
                if let Some(piece) = place.checked_sub(layout.of_edges) {
                    parts[layout.pieces[piece]] += if layout.pieces[piece] < first {
                        0.0
                    } else {
                        share
                    };
                }
            });
            // The other signals mean something else beside these, and each has its part in that too.
            let own = &mut parts[first..];
            let (rest, size) = (log_odds - below - own.iter().sum::<f32>(), |part: f32| {
                part.abs() + 1e-3
            });
            let whole: f32 = own.iter().copied().map(size).sum();
            own.iter_mut()
                .for_each(|part| *part += rest * size(*part) / whole);
            below = log_odds;
        }
        let of_pieces = |(size, last): &(usize, Predictor)| {
            profile.with_pieces(last.trend.of_pieces(row, layout.of_edges, *size))
        };
        (alone, self.further.last().map_or(profile, of_pieces))
    }

    /// Whether loaded ones give every row of this layout a finite value.
    pub fn is_sound(&self, layout: &Layout) -> bool {
        let pieces = layout.pieces.last().map_or(0, |last| last + 1);
        self.of_edges.is_sound(layout.of_edges)
            && self.further.is_sorted_by(|a, b| a.0 < b.0)
            && self.further.last().map_or(0, |last| last.0) == pieces
            && self
                .further
                .iter()
                .all(|(size, own)| own.is_sound(layout.width_with(*size)))
    }
}
