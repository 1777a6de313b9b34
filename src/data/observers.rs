//! Who made each measurement. Storage follows the rows of the input.

use super::limits::{MAX_COUNT, MAX_WAVES};
use super::pair::{Evidence, NodeId, Pair};

/// Whoever or whatever made a set of measurements.
#[derive(Clone, Debug, PartialEq)]
pub struct Observer {
    pub name: String,
    /// Times that it measured, and did not see, each pair in its reach that it has no report on.
    pub looks: u32,
    /// If present, its reach is the pairs of this node. Otherwise it is every pair.
    pub node: Option<NodeId>,
}

/// One observer measured a pair `n` times and saw it `x` times.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Report {
    pub pair: Pair,
    /// A position among the observers.
    pub observer: u32,
    pub n: u32,
    pub x: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Observers {
    members: Vec<Observer>,
    /// By pair, then by observer.
    reports: Vec<Report>,
    /// The looks of those that reach every pair.
    common_looks: u32,
    /// For each node, the looks of those that reach only its pairs. Empty if there are none.
    own_looks: Vec<u32>,
    /// Whether those reach only the pairs that start at their node.
    pub is_by_sources: bool,
}

impl Observers {
    pub fn new(members: Vec<Observer>, reports: Vec<Report>, nodes: usize) -> Result<Self, String> {
        if !(1..=MAX_WAVES).contains(&members.len()) {
            return Err(format!("there must be 1 to {MAX_WAVES} observers"));
        }
        let all_looks: u64 = members.iter().map(|each| u64::from(each.looks)).sum();
        if all_looks > MAX_COUNT.into() {
            return Err(format!("a pair is measured more than {MAX_COUNT} times"));
        }
        let (mut common_looks, mut own_looks) = (0, Vec::new());
        for member in &members {
            match member.node {
                None => common_looks += member.looks,
                Some(node) if (node as usize) < nodes && member.looks == 1 => {
                    own_looks.resize(nodes, 0);
                    own_looks[node as usize] += 1;
                }
                Some(_) => return Err("an observer does not suit its node".into()),
            }
        }
        Ok(Self {
            members,
            reports,
            common_looks,
            own_looks,
            is_by_sources: false,
        })
    }

    pub fn by_sources(self, is_by_sources: bool) -> Self {
        Self {
            is_by_sources,
            ..self
        }
    }

    /// The ends of a pair whose own observers reach it.
    pub fn asked_ends(&self, pair: Pair) -> impl Iterator<Item = NodeId> + use<> {
        [pair.source, pair.target]
            .into_iter()
            .take(2 - usize::from(self.is_by_sources))
    }

    fn reaches(&self, member: &Observer, pair: Pair) -> bool {
        (member.node).is_none_or(|node| self.asked_ends(pair).any(|end| end == node))
    }

    /// Tests that the evidence is the sum over the observers.
    pub(super) fn check(
        &self,
        listed: &[(Pair, Evidence)],
        unlisted: Evidence,
    ) -> Result<(), String> {
        let adds_up = |(reports, &(pair, evidence)): (&[Report], &(Pair, Evidence))| {
            let is_sound = |report: &Report| {
                let member = self.members.get(report.observer as usize);
                report.pair == pair
                    && report.x <= report.n
                    && member.is_some_and(|member| self.reaches(member, pair))
            };
            reports.iter().all(is_sound)
                && reports.is_sorted_by(|a, b| a.observer < b.observer)
                && matches!(evidence, Evidence::Trials { n, x } if self.sum(reports) == (n.into(), x.into()))
        };

        let is_whole = self.by_pair().count() == listed.len()
            && self.by_pair().zip(listed).all(adds_up)
            && (!self.is_survey() || unlisted.trials() == self.most_looks());
        is_whole
            .then_some(())
            .ok_or_else(|| "the observers' reports do not add up to the measurements".into())
    }

    /// (n, x) of a pair, given all the reports on it.
    pub fn sum(&self, reports: &[Report]) -> (u64, u64) {
        let add = |(n, x): (u64, u64), report: &Report| {
            let replaced = self.members[report.observer as usize].looks;
            (
                n + u64::from(report.n) - u64::from(replaced),
                x + u64::from(report.x),
            )
        };
        let looks = self.looks_at(reports[0].pair);
        reports.iter().fold((looks.into(), 0), add)
    }

    pub fn members(&self) -> &[Observer] {
        &self.members
    }

    pub fn reports(&self) -> &[Report] {
        &self.reports
    }

    pub(super) fn drop_reports(&mut self, is_dropped: impl Fn(Pair) -> bool) {
        self.reports.retain(|report| !is_dropped(report.pair));
    }

    /// The reports on each listed pair, in the order of those pairs.
    pub fn by_pair(&self) -> impl Iterator<Item = &[Report]> {
        self.reports.chunk_by(|a, b| a.pair == b.pair)
    }

    pub fn reports_on(&self, pair: Pair) -> &[Report] {
        let from = &self.reports[self.reports.partition_point(|report| report.pair < pair)..];
        &from[..from.iter().take_while(|report| report.pair == pair).count()]
    }

    /// The positions of those who saw a pair, and of those who measured it and did not.
    pub fn witnesses(&self, pair: Pair) -> [Vec<usize>; 2] {
        let (mut reports, mut found) = (
            self.reports_on(pair).iter().peekable(),
            [Vec::new(), Vec::new()],
        );
        for (position, member) in (0..).zip(&self.members) {
            let own = reports.next_if(|report| report.observer == position);
            let (n, x) = own.map_or((member.looks, 0), |report| (report.n, report.x));
            if n > 0 && self.reaches(member, pair) {
                found[usize::from(x == 0)].push(position as usize);
            }
        }
        found
    }

    pub fn is_survey(&self) -> bool {
        !self.own_looks.is_empty()
    }

    pub fn common_looks(&self) -> u32 {
        self.common_looks
    }

    #[inline]
    pub fn own_looks(&self, node: NodeId) -> u32 {
        self.own_looks.get(node as usize).copied().unwrap_or(0)
    }

    pub fn most_own_looks(&self) -> u32 {
        self.own_looks.iter().copied().max().unwrap_or(0)
    }

    pub fn most_looks(&self) -> u32 {
        self.common_looks + (2 - u32::from(self.is_by_sources)) * self.most_own_looks()
    }

    /// The n of a pair that has no report.
    fn looks_at(&self, pair: Pair) -> u32 {
        self.common_looks
            + self
                .asked_ends(pair)
                .map(|end| self.own_looks(end))
                .sum::<u32>()
    }
}
