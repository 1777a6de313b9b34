//! Measures a chain after each sweep, as the strides say.

use std::sync::Arc;

use super::baseline::Baseline;
use super::candidates::CandidateSearch;
use super::epoch::{DegreeSums, Epoch, Sums};
use super::strides::{Sizes, Strides};
use super::thinned::Thinned;
use super::{Record, ShapeRow, TraceRow};
use crate::data::Pair;
use crate::graph::Graph;
use crate::sampler::{Chain, Target};

const TRACE_ROWS: usize = 20_000;
const SHAPE_ROWS: usize = 2_000;
/// Earlier posteriors keep one part in this many of a trace.
const EARLIER_PARTS: usize = 5;
const MOST_CHANGES: usize = 256;
/// Changes within this many sweeps of each other leave one mark.
const BURST: u64 = 16;
/// With more tracked pairs than this, one epoch fewer is kept.
const MANY_PAIRS: usize = 100_000;

/// A statistic of the caller's, given the edges of a draw in no set order. It runs on the chains'
/// threads.
pub type DrawStatistic = Arc<dyn Fn(&[Pair]) -> f64 + Send + Sync>;

/// What the caller wants beside the usual estimates.
#[derive(Clone, Default)]
pub struct Extras {
    /// How many networks this chain must be able to hand over.
    pub draws: usize,
    pub statistics: Vec<DrawStatistic>,
}

/// Fills one chain's record.
pub struct Recorder {
    record: Record,
    candidates: CandidateSearch,
    extras: Extras,
    /// Absent until the first sweep of a run.
    strides: Option<Strides>,
    sums: Vec<Sums>,
    states_in_batch: u64,
    triangle_steps: u64,
    networks: Thinned<Vec<Pair>>,
    is_stale: bool,
}

impl Recorder {
    pub fn new(record: Record, baseline: Arc<Baseline>, extras: Extras) -> Self {
        Self {
            is_stale: record.epochs.is_empty(),
            record,
            candidates: CandidateSearch::new(baseline),
            extras,
            strides: None,
            sums: Vec::new(),
            states_in_batch: 0,
            triangle_steps: 0,
            networks: Thinned::default(),
        }
    }

    /// Absent until a sweep under the present posterior has been observed.
    pub fn record(&self) -> Option<&Record> {
        (!self.is_stale).then_some(&self.record)
    }

    /// The next sweep begins a new posterior.
    pub fn mark_change(&mut self) {
        self.is_stale = true;
    }

    /// The networks kept in this run after warm-up, oldest first, with their edges in no order.
    pub fn take_networks(&mut self) -> Vec<Vec<Pair>> {
        std::mem::take(&mut self.networks).into_items().collect()
    }

    /// Call it after every sweep, with the time that the sweep took.
    pub fn observe(&mut self, chain: &Chain, target: &Target, seconds: f64) {
        self.record.sweeps += 1;
        self.record.seconds += seconds;
        let strides = self.advance(chain, target);
        let (sweep, seconds) = (self.record.sweeps, self.record.seconds);
        self.record.rows.offer(sweep, TRACE_ROWS, || TraceRow {
            sweep,
            seconds,
            draw: chain.draw(),
        });
        let age = sweep + 1 - self.open().first_sweep;
        let is_due = |stride: u64| age & (stride - 1) == 0;
        if is_due(strides.odds) {
            self.add_odds(chain, target);
        }
        if is_due(strides.batch) {
            let states = std::mem::take(&mut self.states_in_batch);
            open_mut(&mut self.record).finish_batch(&mut self.sums, states);
        }
        if is_due(strides.shape) {
            self.measure_shape(chain, target);
        }
        if is_due(strides.hierarchy) {
            open_mut(&mut self.record)
                .hierarchies
                .push(chain.hierarchy());
        }
        if strides.search.is_some_and(is_due) {
            let open = Arc::clone(self.open());
            self.candidates.search(chain, target, &open.tracked);
        }
        if self.extras.draws > 0 {
            // Thinning halves the store, and the end of an epoch takes a third of the rest.
            let capacity = self.extras.draws.saturating_add(1).saturating_mul(3);
            self.networks
                .offer(sweep, capacity, || chain.edges().collect());
        }
    }

    fn open(&self) -> &Arc<Epoch> {
        self.record.epochs.last().expect("an epoch is open")
    }

    /// Opens the epoch that this sweep belongs to, if it is not open yet.
    fn advance(&mut self, chain: &Chain, target: &Target) -> Strides {
        let settled = !chain.is_settling();
        if self.is_stale || settled != self.record.settled {
            self.restart(settled);
            self.open_epoch(chain, target, 1, true)
        } else if self.record.sweeps == self.open().first_sweep + self.open().length {
            self.open_epoch(chain, target, 2 * self.open().length, false)
        } else {
            self.strides
                .unwrap_or_else(|| self.resume_epoch(chain, target))
        }
    }

    fn restart(&mut self, settled: bool) {
        let record = &mut self.record;
        let sweep = record.sweeps;
        if self.is_stale && sweep > 1 {
            record
                .changes
                .pop_if(|last| sweep.saturating_sub(*last) < BURST);
            record.changes.push(sweep);
            record
                .changes
                .drain(..record.changes.len().saturating_sub(MOST_CHANGES));
            record.rows.restart(sweep, TRACE_ROWS / EARLIER_PARTS);
            record.shapes.restart(sweep, SHAPE_ROWS / EARLIER_PARTS);
        }
        record.statistics = Thinned::default();
        record.settled = settled;
        self.networks = Thinned::default();
        self.is_stale = false;
    }

    fn open_epoch(&mut self, chain: &Chain, target: &Target, length: u64, afresh: bool) -> Strides {
        let tracked =
            self.candidates
                .choose(chain, target, self.record.epochs.last().map(Arc::as_ref));
        let pairs = target.data.listed.len() + tracked.candidates.len() + tracked.controls.len();
        let strides = self.plan(chain, target, length, pairs);
        let epochs = &mut self.record.epochs;
        let closed = match pairs {
            _ if afresh => 0,
            0..=MANY_PAIRS => 3,
            _ => 2,
        };
        epochs.drain(..epochs.len().saturating_sub(closed));
        if let Some(latest) = epochs.last() {
            self.networks.forget_before(latest.first_sweep);
        }
        epochs.push(Arc::new(Epoch {
            first_sweep: self.record.sweeps,
            length,
            batch_length: strides.batch,
            batches: 0,
            states: 0,
            tracked,
            means: Vec::new(),
            degrees: DegreeSums::default(),
            hierarchies: Vec::new(),
        }));
        *self.strides.insert(strides)
    }

    /// A saved epoch keeps its batches. The states of its unfinished one were not saved.
    fn resume_epoch(&mut self, chain: &Chain, target: &Target) -> Strides {
        let open = Arc::clone(self.open());
        let pairs =
            target.data.listed.len() + open.tracked.candidates.len() + open.tracked.controls.len();
        let planned = self.plan(chain, target, open.length, pairs);
        let batch = open.batch_length;
        *self.strides.insert(Strides {
            batch,
            odds: planned.odds.min(batch),
            ..planned
        })
    }

    /// Also clears the batch in progress.
    fn plan(&mut self, chain: &Chain, target: &Target, length: u64, pairs: usize) -> Strides {
        self.sums.clear();
        self.sums.resize(pairs, Sums::default());
        self.states_in_batch = 0;
        let sizes = Sizes {
            nodes: target.data.node_count() as u64,
            edges: chain.draw().edges,
            tracked: pairs as u64,
            triangle_steps: self.triangle_steps,
        };
        Strides::new(length, &sizes)
    }

    fn add_odds(&mut self, chain: &Chain, target: &Target) {
        let open = Arc::clone(self.open());
        let listed = target
            .data
            .listed
            .iter()
            .map(|&(pair, evidence)| (pair, evidence.is_observed()));
        let unlisted = open
            .tracked
            .candidates
            .iter()
            .chain(&open.tracked.controls)
            .map(|&pair| (pair, false));
        for ((pair, observed), sums) in listed.chain(unlisted).zip(&mut self.sums) {
            sums.add(chain.odds(pair), observed);
        }
        self.states_in_batch += 1;
    }

    fn measure_shape(&mut self, chain: &Chain, target: &Target) {
        let sweep = self.record.sweeps;
        let edges: Vec<_> = chain.edges().collect();
        let graph = Graph::new(target.data.node_count(), &edges);
        open_mut(&mut self.record).degrees.add(&graph);
        if sweep == self.open().first_sweep + self.open().length - 1 {
            self.triangle_steps = graph.clustering_steps();
        }
        let shape = || ShapeRow {
            sweep,
            assortativity: graph.assortativity(),
            clustering: graph.clustering(),
        };
        self.record.shapes.offer(sweep, SHAPE_ROWS, shape);
        let statistics = &self.extras.statistics;
        if !statistics.is_empty() {
            self.record.statistics.offer(sweep, SHAPE_ROWS, || {
                statistics
                    .iter()
                    .map(|statistic| statistic(&edges))
                    .collect()
            });
        }
    }
}

/// Copies the epoch only while a snapshot shares it.
fn open_mut(record: &mut Record) -> &mut Epoch {
    Arc::make_mut(record.epochs.last_mut().expect("an epoch is open"))
}
