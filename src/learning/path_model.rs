//! The odds of an edge, from the paths around a pair and from side evidence.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::{FxHashMap, FxHasher};
use serde::{Deserialize, Serialize};

use super::examples::Effort;
use super::layers::Layers;
use super::layout::Layout;
use super::newcomers::{Outside, Predictors, ends_of};
use super::side::{Pieces, SideSignals};
use super::signals::{Clue, Signals};
use super::trend::Profile;
use super::trust::{Parts, Trusts};
use crate::data::{Measurements, NodeId, Pair};

/// Pairs are described so many at a time, and so many are remembered, which bounds the memory.
pub const BATCH: usize = 150_000;
const MOST_REMEMBERED: usize = 2_000_000;
const SECOND_OPINIONS: usize = 2_000;

/// What the surroundings of a pair say.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Paths {
    /// The logarithm of the seen edges over the unseen pairs, among pairs with like signals.
    pub log_odds: f32,
    /// Equal for pairs that no signal tells apart.
    pub signature: u32,
    pub profile: Profile,
    pub parts: Parts,
}

pub struct PathModel {
    pub(super) edges: Vec<Pair>,
    pub(super) signals: Signals,
    pieces: Pieces,
    pub(super) predictor: Option<Layers>,
    pub(super) of_newcomers: Predictors,

    new_nodes: Vec<NodeId>,
    /// The log-odds of a pair of which nothing is known.
    pub base: f32,
    /// Pairs that are not edges, with their log-odds, the likeliest first.
    pub candidates: Vec<(f32, Pair)>,
    /// The log-odds that other trees give the first of those.
    pub second_opinions: Vec<f32>,
    remembered: Mutex<FxHashMap<Pair, Paths>>,
}

/// One pair, as the predictors see it.
pub struct Judged<'a> {
    /// By the edges alone.
    pub log_odds: f32,
    profile: Profile,
    row: &'a [f32],
    /// What each piece of side evidence adds if it counts fully.
    pub parts: &'a [f32],
    /// Those that are no echoes for this pair.
    pub trusts: Trusts,
}

impl PathModel {
    pub(super) fn of(
        data: &Measurements,
        pieces: Pieces,
        edges: Vec<Pair>,
        mut signals: Signals,
        (predictor, of_newcomers): (Option<Layers>, Predictors),
    ) -> Self {
        let base = ((edges.len() + 1) as f32
            / (data.possible_pairs() + 1 - edges.len() as u64) as f32)
            .ln();
        if of_newcomers.iter().any(Option::is_some) {
            signals
                .side
                .get_or_insert_with(|| SideSignals::new(data, &pieces, &edges));
        }
        Self {
            edges,
            signals,
            pieces,
            predictor,
            of_newcomers,
            new_nodes: data.side.new_nodes.clone(),
            base,
            candidates: Vec::new(),
            second_opinions: Vec::new(),
            remembered: Mutex::default(),
        }
    }

    /// From the parts of a model of all the data's edges. Absent if the predictors do not suit the signals.
    pub fn recalled(
        data: &Measurements,
        pieces: &Pieces,
        predictors: (Option<Layers>, Predictors),
        candidates: Vec<(f32, Pair)>,
        known: Vec<(Pair, Paths)>,
    ) -> Option<Self> {
        let edges: Vec<_> = data.observed().collect();
        let signals = Signals::new(
            data,
            pieces,
            &edges,
            Effort::new(data, edges.len()).arcs_a_step,
        );
        let model = Self {
            candidates,
            remembered: Mutex::new(known.into_iter().collect()),
            ..Self::of(data, pieces.clone(), edges, signals, predictors)
        };
        let suits_newcomers = |own: &Layers| {
            model
                .outside()
                .is_some_and(|outside| own.is_sound(&outside.layout()))
        };
        let is_sound = model
            .predictor
            .iter()
            .all(|own| own.is_sound(&model.signals.layout()))
            && model.of_newcomers.iter().flatten().all(suits_newcomers);
        is_sound.then_some(model)
    }

    fn outside(&self) -> Option<Outside<'_>> {
        self.signals.side.as_ref().map(Outside)
    }

    /// The end of a pair at which a new node is, that node, its partner, and their predictor.
    fn newcomer(&self, pair: Pair) -> Option<(usize, [NodeId; 2], &Layers)> {
        let ties = &self.signals.side.as_ref()?.ties;
        [(pair.source, pair.target), (pair.target, pair.source)]
            .into_iter()
            .enumerate()
            .find_map(|(place, (node, partner))| {
                self.new_nodes.binary_search(&node).ok()?;
                let end = if ties.directed {
                    place
                } else {
                    ends_of(ties, node).next()?
                };
                Some((end, [node, partner], self.of_newcomers[end].as_ref()?))
            })
    }

    /// Visits pairs that are not edges, each with its position.
    pub fn judge(&self, pairs: &[Pair], mut visit: impl FnMut(usize, Judged)) {
        let (mut parts, mut row) = (Vec::new(), Vec::new());
        let mut apply = |index, layers: Option<&Layers>, layout: &Layout, row: &[f32], honest| {
            parts.clear();
            let (log_odds, profile) = layers.map_or((self.base, Profile::default()), |own| {
                own.apply(layout, row, &mut parts)
            });
            visit(
                index,
                Judged {
                    log_odds,
                    profile,
                    row,
                    parts: &parts,
                    trusts: Trusts { honest },
                },
            );
        };
        let (outside, mut others) = (self.outside().map(|own| (own.layout(), own)), Vec::new());
        for (index, &pair) in pairs.iter().enumerate() {
            let Some(((layout, outside), (end, [node, partner], layers))) =
                outside.as_ref().zip(self.newcomer(pair))
            else {
                others.push(index);
                continue;
            };
            row.clear();
            outside.describe(end, node, partner, &mut row);
            apply(index, Some(layers), layout, &row, usize::MAX);
        }
        // A batch then walks from fewer nodes.
        others.sort_unstable_by_key(|&index| pairs[index]);
        let layout = self.signals.layout();
        for batch in others.chunks(BATCH) {
            let rows = self
                .signals
                .rows(&Vec::from_iter(batch.iter().map(|&index| pairs[index])));
            for (&index, row) in batch.iter().zip(rows.chunks(layout.width())) {
                apply(
                    index,
                    self.predictor.as_ref(),
                    &layout,
                    row,
                    self.pieces.honest,
                );
            }
        }
    }

    fn known(&self) -> MutexGuard<'_, FxHashMap<Pair, Paths>> {
        self.remembered
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    /// The pairs that have been looked at, in order.
    pub fn remembered(&self) -> Vec<(Pair, Paths)> {
        let mut all = Vec::from_iter(self.known().iter().map(|(&pair, &paths)| (pair, paths)));
        all.sort_unstable_by_key(|each| each.0);
        all
    }

    /// Without a predictor, the order stays.
    pub(super) fn ranked(&self, pairs: Vec<Pair>) -> Vec<(f32, Pair)> {
        let mut ranked: Vec<_> = self
            .paths(&pairs)
            .into_iter()
            .map(|paths| paths.log_odds)
            .zip(pairs)
            .collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked
    }

    pub fn as_seen_by(&self, other: &Layers) -> Vec<f32> {
        let first = &self.candidates[..self.candidates.len().min(SECOND_OPINIONS)];
        let (layout, mut parts) = (self.signals.layout(), Vec::new());
        let rows = self
            .signals
            .rows(&Vec::from_iter(first.iter().map(|best| best.1)));
        let opinion = |(row, &(own, pair)): (&[f32], &(f32, Pair))| match self.newcomer(pair) {
            Some(_) => own,
            None => {
                other.apply(&layout, row, &mut parts).0
                    + Trusts {
                        honest: self.pieces.honest,
                    }
                    .weigh(&parts)
                    .0
            }
        };
        rows.chunks(layout.width())
            .zip(first)
            .map(opinion)
            .collect()
    }

    /// For pairs that are not edges.
    pub fn paths(&self, pairs: &[Pair]) -> Vec<Paths> {
        let mut found: Vec<_> = {
            let known = self.known();
            pairs.iter().map(|pair| known.get(pair).copied()).collect()
        };
        let (places, new): (Vec<_>, Vec<_>) = pairs
            .iter()
            .enumerate()
            .filter(|own| found[own.0].is_none())
            .unzip();
        self.judge(&new, |index, judged| {
            found[places[index]] = Some(judged.paths())
        });
        let mut known = self.known();
        let room = MOST_REMEMBERED.saturating_sub(known.len());
        known.extend(
            places
                .iter()
                .take(room)
                .filter_map(|&place| Some((pairs[place], found[place]?))),
        );
        found.into_iter().flatten().collect()
    }

    /// What each kind of signal adds to the log-odds of a pair that is not an edge, with each trust as given.
    pub fn reasons(&self, pair: Pair, trusts: &[f64]) -> BTreeMap<Clue, f64> {
        let mut sums = BTreeMap::new();
        self.judge(&[pair], |_, judged| {
            let (layers, clues) = match self.newcomer(pair) {
                Some((.., layers)) => (Some(layers), vec![Clue::Degrees]),
                None => (self.predictor.as_ref(), self.signals.clues()),
            };
            if let Some(layers) = layers {
                layers.of_edges.credit(judged.row, |place, share| {
                    *sums.entry(clues[place]).or_default() += f64::from(share)
                });
            }
            for (piece, (origin, &part)) in self.pieces.origins().zip(judged.parts).enumerate() {
                sums.insert(
                    Clue::Side(origin),
                    trusts[judged.trusts.of_piece(piece)] * f64::from(part),
                );
            }
        });
        sums
    }
}

impl Judged<'_> {
    pub fn paths(&self) -> Paths {
        let (added, parts) = self.trusts.weigh(self.parts);
        Paths {
            log_odds: self.log_odds + added,
            signature: signature(self.row),
            profile: self.profile,
            parts,
        }
    }
}

fn signature(row: &[f32]) -> u32 {
    let mut hasher = FxHasher::default();
    row.iter()
        .for_each(|value| value.to_bits().hash(&mut hasher));
    hasher.finish() as u32
}
