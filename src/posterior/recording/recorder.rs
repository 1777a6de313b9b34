//! Measures the chains of a set after each sweep, as the strides say.

use std::cell::LazyCell;
use std::sync::Arc;

use super::epoch::{Epoch, Sums, Tracked};
use super::quota::follows_all_pairs;
use super::strides::{Sizes, Strides};
use super::thinned::Thinned;
use super::track::Capacity;
use super::{Record, ShapeRow, TraceRow};

use crate::cores;
use crate::data::Pair;
use crate::graph::{Graph, Shape, toggled};
use crate::sampler::{Chain, Target};

/// With more tracked pairs than this, one epoch fewer is kept.
const MANY_PAIRS: usize = 100_000;
const PAIRS_WORTH_A_THREAD: usize = 4_096;

/// A statistic of the caller's, given the edges of a draw in no set order. It runs on the chains'
/// threads.
pub type DrawStatistic = Arc<dyn Fn(&[Pair]) -> f64 + Send + Sync>;

/// What the caller wants beside the usual estimates.
#[derive(Clone, Default)]
pub struct Extras {
    /// How many networks this set must be able to hand over.
    pub draws: usize,
    pub statistics: Vec<DrawStatistic>,
    /// Threads that no set needs, and that this one may use beside its own.
    pub spare_threads: usize,
}

/// Fills one set's record.
#[derive(Default)]
pub struct Recorder {
    record: Record,

    extras: Extras,

    /// Absent until the first sweep of a run.
    strides: Option<Strides>,
    sums: Vec<Sums>,
    states_in_batch: u64,
    triangle_steps: u64,
    networks: Thinned<Vec<Pair>>,
    /// The last epoch of the posterior before, whose candidates the next one takes over.
    outdated: Option<Arc<Epoch>>,
    /// Pairs that every epoch follows.
    wanted: Arc<[Pair]>,
}

impl Recorder {
    pub fn new(record: Record, wanted: Arc<[Pair]>, extras: Extras) -> Self {
        Self {
            record,
            extras,
            wanted,
            ..Self::default()
        }
    }

    /// The next sweep begins a new posterior.
    pub fn mark_change(&mut self) {
        self.outdated = self.record.epochs.last().cloned().or(self.outdated.take());
        self.record.mark_change();
    }

    /// `chain` is called only if some of the pairs are new.
    pub fn follow<'a>(
        &mut self,
        wanted: &Arc<[Pair]>,
        target: &Target,
        chain: impl FnOnce() -> Result<&'a Chain, String>,
    ) -> Result<(), String> {
        self.wanted = Arc::clone(wanted);
        let lacking = self.record.lacking(&target.data, wanted);
        if !lacking.is_empty() {
            self.record.extend(&target.data, &lacking, chain()?);
            self.strides = None;
        }
        Ok(())
    }

    pub fn record(&self) -> &Record {
        &self.record
    }

    /// For changes of membership. The next sweep must be observed before it is read.
    pub fn record_mut(&mut self) -> &mut Record {
        &mut self.record
    }

    /// Frees what only sampling needs.
    pub fn retire(&mut self) {
        (self.strides, self.sums) = (None, Vec::new());
    }

    /// The networks kept in this run after warm-up, oldest first.
    pub fn take_networks(&mut self) -> Vec<Vec<Pair>> {
        std::mem::take(&mut self.networks).into_items().collect()
    }

    /// Call it after every sweep, with the chain's position in the set. Returns whether that chain's
    /// turn is over.
    pub fn observe(
        &mut self,
        position: usize,
        chain: &Chain,
        target: &Target,
        seconds: f64,
    ) -> bool {
        self.record.sweeps += 1;
        self.record.seconds = seconds;
        let strides = self.advance(chain, target);
        let (sweep, capacity) = (
            self.record.sweeps,
            Capacity::among(self.record.tracks.len()),
        );
        let track = &mut self.record.tracks[position];
        track.sweeps += 1;
        track.rows.offer(track.sweeps, capacity.rows, || TraceRow {
            sweep: track.sweeps,
            seconds,
            draw: chain.draw(),
        });
        let age = sweep + 1 - self.open().first_sweep;
        let is_due = |stride: u64| age & (stride - 1) == 0;
        if is_due(strides.odds) {
            self.add_odds(chain, target);
            open_mut(&mut self.record).errors.add(&chain.error_counts());
        }
        if is_due(strides.batch) {
            let states = std::mem::take(&mut self.states_in_batch);
            open_mut(&mut self.record).finish_batch(&mut self.sums, states);
        }
        if is_due(strides.hierarchy) {
            open_mut(&mut self.record)
                .hierarchies
                .push(chain.hierarchy());
        }
        // Under any other settings, the networks are drawn from the law of the missing edges.
        if target.is_paper() {
            let departures = LazyCell::new(|| chain.departures());
            let edges = || toggled(&target.data.observed().collect::<Vec<_>>(), &departures);
            if is_due(strides.shape) {
                self.measure_shape(position, &edges(), target, capacity.shapes);
            }
            // Halfway between, so that an epoch that is still open has some.
            if age & (strides.network - 1) == strides.network / 2 {
                open_mut(&mut self.record)
                    .departures
                    .push(departures.as_slice().into());
            }
            if self.extras.draws > 0 {
                // Thinning halves the store, and the end of an epoch takes a third of the rest.
                let capacity = self.extras.draws.saturating_add(1).saturating_mul(3);
                self.networks.offer(sweep, capacity, edges);
            }
        }
        is_due(strides.odds)
    }

    fn open(&self) -> &Arc<Epoch> {
        self.record.epochs.last().expect("an epoch is open")
    }

    /// Opens the epoch that this sweep belongs to, if it is not open yet.
    fn advance(&mut self, chain: &Chain, target: &Target) -> Strides {
        let settled = !chain.is_settling();
        if !self.record.has_estimates() || settled != self.record.settled {
            for track in &mut self.record.tracks {
                track.statistics = Thinned::default();
            }
            (self.record.settled, self.networks) = (settled, Thinned::default());
            self.open_epoch(chain, target, 1, true)
        } else if self.record.sweeps == self.open().first_sweep + self.open().length {
            self.open_epoch(chain, target, 2 * self.open().length, false)
        } else {
            self.strides
                .unwrap_or_else(|| self.resume_epoch(chain, target))
        }
    }

    fn open_epoch(&mut self, chain: &Chain, target: &Target, length: u64, afresh: bool) -> Strides {
        let last = self.outdated.take().or(self.record.epochs.last().cloned());
        let tracked = self.tracked_after(last.as_deref(), target);
        let pairs = target.data.listed.len() + tracked.candidates.len();
        let strides = self.plan(chain, target, length, pairs);
        let epochs = &mut self.record.epochs;
        let closed = match pairs {
            _ if afresh => 0,
            _ if self.record.tracks.len() > 1 => 1,
            0..=MANY_PAIRS => 3,
            _ => 2,
        };
        let forgotten = epochs.len().saturating_sub(closed);
        epochs.drain(..forgotten);
        for track in &mut self.record.tracks {
            track.epoch_starts.drain(..forgotten);
            track.epoch_starts.push(track.sweeps + 1);
        }
        if let Some(latest) = epochs.last() {
            self.networks.forget_before(latest.first_sweep);
        }
        epochs.push(Arc::new(Epoch {
            first_sweep: self.record.sweeps,
            length,
            batch_length: strides.batch,
            tracked,
            ..Epoch::default()
        }));
        *self.strides.insert(strides)
    }

    fn tracked_after(&self, last: Option<&Epoch>, target: &Target) -> Tracked {
        let data = &target.data;
        let mut tracked = last.map(|last| last.tracked.clone()).unwrap_or_default();
        let all = follows_all_pairs(data).then(|| data.all_pairs());
        let wanted =
            (target.judged().chain(self.wanted.iter().copied())).chain(all.into_iter().flatten());
        tracked
            .candidates
            .extend(wanted.filter(|&pair| data.is_unlisted(pair)));
        tracked.candidates.sort();
        tracked.candidates.dedup();
        tracked
    }

    /// A saved epoch keeps its batches. The states of its unfinished one were not saved.
    fn resume_epoch(&mut self, chain: &Chain, target: &Target) -> Strides {
        let open = Arc::clone(self.open());
        let pairs = target.data.listed.len() + open.tracked.candidates.len();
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
        let draw = chain.draw();
        let both = draw.edges + target.data.observed().count() as u64;
        let sizes = Sizes {
            nodes: target.data.node_count() as u64,
            edges: draw.edges,
            departures: ((1.0 - draw.similarity) * both as f64) as u64,
            tracked: pairs as u64,
            triangle_steps: self.triangle_steps,
            chains: self.record.tracks.len() as u64,
        };
        Strides::new(length, &sizes)
    }

    fn add_odds(&mut self, chain: &Chain, target: &Target) {
        let open = Arc::clone(self.open());
        let (listed, tracked) = (&target.data.listed, &open.tracked);
        let add = |(first, sums): (usize, &mut [Sums])| {
            let listed = listed
                .iter()
                .map(|&(pair, evidence)| (pair, evidence.is_observed()));
            let unlisted = tracked.candidates.iter().map(|&pair| (pair, false));
            for ((pair, observed), sums) in listed.chain(unlisted).skip(first).zip(sums) {
                sums.add(chain.odds(pair), observed);
            }
        };
        let share = self
            .sums
            .len()
            .div_ceil(1 + self.extras.spare_threads)
            .max(PAIRS_WORTH_A_THREAD);
        cores::map((0..).step_by(share).zip(self.sums.chunks_mut(share)), add);
        self.states_in_batch += 1;
    }

    fn measure_shape(&mut self, position: usize, edges: &[Pair], target: &Target, capacity: usize) {
        let sweep = self.record.sweeps;
        let graph = Graph::new(target.data.node_count(), edges);
        open_mut(&mut self.record).degrees.add(&graph);
        if sweep == self.open().first_sweep + self.open().length - 1 {
            self.triangle_steps = graph.clustering_steps();
        }
        let track = &mut self.record.tracks[position];
        let sweep = track.sweeps;
        let shape = || ShapeRow {
            sweep,
            shape: Shape::of(&target.data, edges.len(), &graph, &[]),
        };
        track.shapes.offer(sweep, capacity, shape);
        let statistics = &self.extras.statistics;
        if !statistics.is_empty() {
            track.statistics.offer(sweep, capacity, || {
                statistics
                    .iter()
                    .map(|statistic| statistic(edges))
                    .collect()
            });
        }
    }
}

/// Copies the epoch only while a snapshot shares it.
fn open_mut(record: &mut Record) -> &mut Epoch {
    Arc::make_mut(record.epochs.last_mut().expect("an epoch is open"))
}
