//! How often a pair without a row was measured, where that depends on who was asked.
//!
//! Such a pair's *class* is the number of looks that its own ends took at it.

use super::measurements::Measurements;
use super::observers::Observers;
use super::pair::{Evidence, NodeId, Pair};

impl Measurements {
    /// The observers, if some of them measured only the pairs of their own node.
    pub(crate) fn survey(&self) -> Option<&Observers> {
        self.observers.as_ref().filter(|all| all.is_survey())
    }

    pub(crate) fn has_respondents(&self) -> bool {
        self.survey().is_some() || !self.design.asked.is_empty()
    }

    /// True for every pair where there are no respondents.
    pub(crate) fn was_asked_about(&self, pair: Pair) -> bool {
        !self.has_respondents() || self.evidence(pair).trials() > 0
    }

    /// Absent unless only some nodes' own pairs were measured.
    pub(crate) fn respondents(&self) -> Option<usize> {
        let nodes = 0..self.node_count() as NodeId;
        (self.has_respondents()).then(|| nodes.filter(|&node| self.times_asked(node) > 0).count())
    }

    #[inline]
    pub(crate) fn times_asked(&self, node: NodeId) -> u32 {
        match self.survey() {
            Some(survey) => survey.own_looks(node),
            None => (self.design.asked.get(node as usize)).map_or(0, |&asked| asked.into()),
        }
    }

    /// From the times that the source and the target were asked.
    #[inline]
    fn class_from(&self, source: u32, target: u32) -> usize {
        (match self.survey() {
            _ if self.design.is_by_sources => source,
            Some(_) => source + target,
            None => source.max(target),
        }) as usize
    }

    #[inline]
    pub(crate) fn class_of(&self, pair: Pair) -> usize {
        self.class_from(self.times_asked(pair.source), self.times_asked(pair.target))
    }

    fn evidence_of_class(&self, class: usize) -> Evidence {
        let n = match self.survey() {
            Some(survey) => survey.common_looks() + class as u32,
            None if self.design.asked.is_empty() => return self.unlisted,
            None => self.unlisted.trials() * class as u32,
        };
        Evidence::Trials { n, x: 0 }
    }

    pub(crate) fn evidence_if_unlisted(&self, pair: Pair) -> Evidence {
        self.evidence_of_class(self.class_of(pair))
    }

    /// For each class, its evidence and how many unlisted pairs have it.
    pub(crate) fn unlisted_census(&self) -> Vec<(Evidence, u64)> {
        if !self.has_respondents() {
            return vec![(self.unlisted, self.unlisted_pairs())];
        }
        let most = self.survey().map_or(1, Observers::most_own_looks);
        let mut nodes = [(); 2].map(|()| vec![0_u64; most as usize + 1]);
        for node in 0..self.node_count() as NodeId {
            nodes[usize::from(self.is_second_kind(node))][self.times_asked(node) as usize] += 1;
        }
        let mut ordered = vec![0; self.class_from(most, most) + 1];
        for (a, b) in (0..=most).flat_map(|a| (0..=most).map(move |b| (a, b))) {
            let [first, second] =
                [a, b].map(|times| nodes.each_ref().map(|kind| kind[times as usize]));
            ordered[self.class_from(a, b)] += match self.kinds {
                Some(_) => first[0] * second[1] + first[1] * second[0],
                None => first[0] * second[0] - u64::from(a == b) * first[0],
            };
        }
        let orders = if self.directed { 1 } else { 2 };
        let mut pairs: Vec<u64> = ordered.iter().map(|count| count / orders).collect();
        for &pair in (self.listed.iter().map(|listed| &listed.0)).chain(&self.design.forbidden) {
            pairs[self.class_of(pair)] -= 1;
        }
        (0..)
            .map(|class| self.evidence_of_class(class))
            .zip(pairs)
            .collect()
    }

    /// For each node, the possible pairs that it answers for if it is asked.
    pub(crate) fn pairs_in_reach(&self) -> Vec<u64> {
        let (nodes, ends) = (
            self.node_count() as u64,
            2 - usize::from(self.design.is_by_sources),
        );
        let orders = if self.directed { ends as u64 } else { 1 };
        let second = self.kinds.iter().flatten().filter(|&&kind| kind).count() as u64;
        let partners = |node: NodeId| match self.kinds {
            Some(_) if self.is_second_kind(node) => nodes - second,
            Some(_) => second,
            None => nodes - 1,
        };
        let mut pairs: Vec<_> = (0..nodes as NodeId)
            .map(|node| orders * partners(node))
            .collect();
        for pair in &self.design.forbidden {
            ([pair.source, pair.target][..ends].iter()).for_each(|&end| pairs[end as usize] -= 1);
        }
        pairs
    }
}
