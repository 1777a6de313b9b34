//! Learns from one set of data: once, on the first thread that waits for it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::learned::Learned;
use crate::data::{Measurements, Pair};

pub struct Learner {
    data: Arc<Measurements>,
    preview: OnceLock<Vec<Pair>>,
    learned: OnceLock<Learned>,
}

impl Learner {
    pub fn new(data: &Arc<Measurements>) -> Arc<Self> {
        Arc::new(Self {
            data: Arc::clone(data),
            preview: OnceLock::new(),
            learned: OnceLock::new(),
        })
    }

    /// May take seconds.
    pub fn wait(&self, threads: usize) -> &Learned {
        self.learned.get_or_init(|| {
            Learned::new(&self.data, threads, &|pairs| drop(self.preview.set(pairs)))
        })
    }

    pub fn if_ready(&self) -> Option<&Learned> {
        self.learned.get()
    }

    /// The likeliest missing edges by what is known so far: nothing, the plain signals, or the trees.
    pub fn first_list(&self, count: usize) -> Vec<Pair> {
        match self.if_ready() {
            Some(learned) => learned.candidates().take(count).collect(),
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
}

impl fmt::Debug for Learner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Learner")
    }
}
