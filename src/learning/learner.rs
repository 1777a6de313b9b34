//! All that is learned from one set of data: once, by the first thread that needs it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::path_model::PathModel;
use super::self_test::SelfTest;
use super::twins::{Twins, twins};
use crate::data::{Measurements, Pair};

const PREVIEWED: usize = 100;

pub struct Learner {
    pub data: Arc<Measurements>,
    preview: OnceLock<Vec<Pair>>,
    model: OnceLock<(PathModel, Twins)>,
    test: OnceLock<Option<SelfTest>>,
}

#[derive(Clone, Copy)]
pub struct Learned<'a> {
    pub model: &'a PathModel,
    pub twins: &'a Twins,
    pub test: Option<&'a SelfTest>,
}

impl Learner {
    pub fn new(data: &Arc<Measurements>) -> Arc<Self> {
        Arc::new(Self {
            data: Arc::clone(data),
            preview: OnceLock::new(),
            model: OnceLock::new(),
            test: OnceLock::new(),
        })
    }

    /// May take seconds.
    pub fn model(&self) -> &PathModel {
        let learn = || {
            let preview = |pairs: &[Pair]| {
                drop(
                    self.preview
                        .set(pairs[..pairs.len().min(PREVIEWED)].to_vec()),
                )
            };
            let model =
                PathModel::learn(&self.data, self.data.observed().collect(), Some(&preview));
            let twins = twins(&model.signals.plain.graph, &model.signals.plain.clustering);
            (model, twins)
        };
        &self.model.get_or_init(learn).0
    }

    /// The likeliest missing edges by what is known so far: nothing, the plain signals, or the trees.
    pub fn first_list(&self, count: usize) -> Vec<Pair> {
        match self.model_if_ready() {
            Some(model) => model
                .candidates
                .iter()
                .take(count)
                .map(|best| best.1)
                .collect(),
            None => self
                .preview
                .get()
                .into_iter()
                .flatten()
                .take(count)
                .copied()
                .collect(),
        }
    }

    pub fn model_if_ready(&self) -> Option<&PathModel> {
        Some(&self.model.get()?.0)
    }

    /// Takes on the self-test first, as another thread is usually at the model.
    pub fn wait(&self) -> Learned<'_> {
        self.test.get_or_init(|| SelfTest::run(&self.data));
        self.model();
        self.if_ready().expect("both parts are there")
    }

    pub fn if_ready(&self) -> Option<Learned<'_>> {
        let (model, twins) = self.model.get()?;
        Some(Learned {
            model,
            twins,
            test: self.test.get()?.as_ref(),
        })
    }
}

impl fmt::Debug for Learner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Learner")
    }
}
