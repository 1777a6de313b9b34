//! Learns from one set of data: once, on the first thread that waits for it.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::learned::Learned;
use crate::data::{Measurements, Pair};

pub struct Learner {
    data: Arc<Measurements>,
    kept: Option<Vec<u8>>,
    preview: OnceLock<Vec<Pair>>,
    learned: OnceLock<Learned>,
}

impl Learner {
    pub fn new(data: &Arc<Measurements>) -> Arc<Self> {
        Self::recalling(data, None)
    }

    /// `kept` is what [`Self::memory`] gave for these data.
    pub fn recalling(data: &Arc<Measurements>, kept: Option<Vec<u8>>) -> Arc<Self> {
        Arc::new(Self {
            data: Arc::clone(data),
            kept,
            preview: OnceLock::new(),
            learned: OnceLock::new(),
        })
    }

    /// May take seconds.
    pub fn wait(&self, threads: usize) -> &Learned {
        self.learned.get_or_init(|| {
            Learned::new(&self.data, self.kept.as_deref(), threads, &|pairs| {
                drop(self.preview.set(pairs))
            })
        })
    }

    /// Absent while nothing is learned. Never waits.
    pub fn memory(&self) -> Option<Vec<u8>> {
        self.if_ready()
            .map_or_else(|| self.kept.clone(), Learned::memory)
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

#[cfg(test)]
mod tests {
    use super::*;

    fn rings(steps: [u32; 2]) -> Arc<Measurements> {
        let edges = (0..60).flat_map(|node| steps.map(|step| (node, (node + step) % 60)));
        Arc::new(Measurements::seen_once(60, false, edges))
    }

    #[test]
    fn a_memory_is_recalled_without_learning_and_a_damaged_one_is_passed_over() {
        let (data, far) = (rings([1, 2]), Pair::new(0, 30, false));
        let first = Learner::new(&data);
        let said = |learner: &Learner| {
            let learned = learner.wait(1);
            (
                learned.candidates().collect::<Vec<_>>(),
                learned.paths([far].into_iter()),
                learned.test.clone(),
            )
        };
        let expected = said(&first);
        let memory = first.memory().unwrap();
        // Only learning gives a preview.
        for (kept, is_recalled) in [(&memory[..], true), (&memory[..memory.len() / 2], false)] {
            let again = Learner::recalling(&data, Some(kept.to_vec()));
            assert_eq!(said(&again), expected);
            assert_eq!(again.preview.get().is_none(), is_recalled);
        }
    }
}
