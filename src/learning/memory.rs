//! What was learned, in a form that a session keeps so that it need not learn again.
//!
//! It is only a cache: one that is damaged, or was made in another way, is passed over.

use serde::{Deserialize, Serialize};

use super::layers::Layers;
use super::newcomers::{NewNodeTest, Predictors};
use super::path_model::{PathModel, Paths};
use super::self_test::SelfTest;
use super::side::Pieces;
use crate::data::{Measurements, NodeId, Pair};

/// Raise it with any change to the signals, the trees, the self-test or the types that are kept here.
const RECIPE: u32 = 8;

pub type Tests = (Option<SelfTest>, Option<NewNodeTest>);
type Ends = [NodeId; 2];

#[derive(Serialize, Deserialize)]
struct Memory {
    recipe: u32,
    predictors: (Option<Layers>, Predictors),
    tests: Tests,
    /// Sorted by pair.
    paths: Vec<(Ends, Paths)>,
    /// Positions in `paths`, the likeliest first.
    candidates: Vec<u32>,
    second_opinions: Vec<f32>,
}

pub fn write(model: &PathModel, tests: Tests) -> Option<Vec<u8>> {
    let known = model.remembered();
    let place =
        |best: &(f32, Pair)| Some(known.binary_search_by_key(&best.1, |each| each.0).ok()? as u32);
    let memory = Memory {
        recipe: RECIPE,
        predictors: (model.predictor.clone(), model.of_newcomers.clone()),
        tests,
        second_opinions: model.second_opinions.clone(),
        candidates: model.candidates.iter().map(place).collect::<Option<_>>()?,
        paths: known
            .iter()
            .map(|&(pair, paths)| ([pair.source, pair.target], paths))
            .collect(),
    };
    postcard::to_stdvec(&memory).ok()
}

pub fn read(bytes: &[u8], data: &Measurements, pieces: &Pieces) -> Option<(PathModel, Tests)> {
    let memory = postcard::from_bytes::<Memory>(bytes)
        .ok()
        .filter(|memory| memory.recipe == RECIPE)?;
    let checked = |([source, target], paths): (Ends, Paths)| {
        let pair = Pair { source, target };
        (data.has_pair(pair) && data.is_possible(pair) && paths.log_odds.is_finite())
            .then_some((pair, paths))
    };
    let known: Vec<_> = memory
        .paths
        .into_iter()
        .map(checked)
        .collect::<Option<_>>()?;
    let candidate = |place: u32| {
        known
            .get(place as usize)
            .map(|&(pair, paths)| (paths.log_odds, pair))
    };
    let candidates = memory
        .candidates
        .into_iter()
        .map(candidate)
        .collect::<Option<_>>()?;
    let is_sound = |test: &SelfTest| {
        (0.0..2.0).contains(&test.trust) && test.of_pieces.len() == pieces.origins().len()
    };
    memory.tests.0.iter().all(is_sound).then_some(())?;
    let mut model = PathModel::recalled(data, pieces, memory.predictors, candidates, known)?;
    model.second_opinions = memory.second_opinions;
    Some((model, memory.tests))
}
