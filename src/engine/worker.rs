//! The thread of one chain. It reads its mail between sweeps, and waits only when paused or done.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::time::Instant;

use crossbeam_channel::Receiver;

use super::control::{ChainHandle, Change, Command, Control, Depth, Report};
use super::{EngineError, Limit};
use crate::posterior::{Baseline, Extras, Record, Recorder};
use crate::sampler::{Chain, ChainState, Target};

/// All that a chain's thread starts with.
pub struct Worker {
    pub control: Arc<Control>,
    pub position: usize,
    pub mailbox: Receiver<Command>,
    /// Commands that must wait for the chain, or for its next sweep.
    pub backlog: VecDeque<Command>,
    pub target: Target,
    pub limit: Limit,
    pub paused: bool,
}

impl Worker {
    /// Restores the chain from `state`, or else fits a new one.
    pub fn run(mut self, record: Record, state: Option<ChainState>, extras: Extras) {
        let control = Arc::clone(&self.control);
        control.guard(|| self.start_and_sample(record, state, extras));
    }

    fn handle(&self) -> &ChainHandle {
        &self.control.handles[self.position]
    }

    fn start_and_sample(
        &mut self,
        mut record: Record,
        state: Option<ChainState>,
        extras: Extras,
    ) -> Result<(), EngineError> {
        let began = Instant::now();
        let chain = if let Some(state) = state {
            Chain::restore(&self.target, &state).map_err(EngineError::BadCheckpoint)?
        } else {
            let Some(chain) = self.fit(&record) else {
                return Ok(());
            };
            record.seconds += began.elapsed().as_secs_f64();
            chain
        };
        let baseline = self
            .control
            .baseline
            .get_or_init(|| Arc::new(Baseline::new(&self.target.data)));
        let recorder = Recorder::new(record, Arc::clone(baseline), extras);
        self.handle().started.store(true, SeqCst);
        self.control.wake_monitor();
        self.sample(chain, recorder);
        Ok(())
    }

    fn fit(&mut self, record: &Record) -> Option<Chain> {
        let target = self.target.clone();
        Chain::start(&target, record.seed, record.index as usize, &mut |share| {
            self.handle()
                .fitted
                .store((share as f32).to_bits(), Relaxed);
            while let Some(command) = self.receive(self.paused) {
                match command {
                    Command::Stop => return false,
                    Command::Pause(paused) => self.paused = paused,
                    later => self.backlog.push_back(later),
                }
            }
            true
        })
    }

    fn receive(&self, wait: bool) -> Option<Command> {
        if wait {
            Some(self.mailbox.recv().unwrap_or(Command::Stop))
        } else {
            self.mailbox.try_recv().ok()
        }
    }

    fn sample(&mut self, mut chain: Chain, mut recorder: Recorder) {
        let (mut sweeps, mut clock) = (0, Instant::now());
        loop {
            // A new posterior gets one sweep even when paused, so that there is always a record.
            let rests = recorder.record().is_some() && (self.is_done(sweeps, clock) || self.paused);
            match (
                self.backlog.pop_front().or_else(|| self.receive(rests)),
                recorder.record(),
            ) {
                (Some(Command::Stop), _) => return,
                (Some(Command::Pause(paused)), _) => self.paused = paused,
                (Some(Command::Change(change)), _) => {
                    change.apply(&mut self.target);
                    match change {
                        Change::Model(model) => chain.set_model(&model),
                        Change::Verdict(pair, verdict) => chain.set_verdict(pair, verdict),
                    }
                    recorder.mark_change();
                }
                (Some(Command::Report(depth, reply)), Some(record)) => {
                    let (record, state) = (
                        record.clone(),
                        (depth >= Depth::State).then(|| chain.state()),
                    );
                    let networks = if depth == Depth::Last {
                        recorder.take_networks()
                    } else {
                        Vec::new()
                    };
                    reply
                        .send(Report {
                            record,
                            state,
                            networks,
                        })
                        .ok();
                    if depth == Depth::Last {
                        return;
                    }
                }
                (too_early, _) => {
                    too_early
                        .into_iter()
                        .for_each(|report| self.backlog.push_front(report));
                    chain.sweep();
                    let before = std::mem::replace(&mut clock, Instant::now());
                    recorder.observe(&chain, &self.target, (clock - before).as_secs_f64());
                    sweeps += 1;
                    self.handle().sweeps.store(sweeps, Relaxed);
                }
            }
            if rests {
                clock = Instant::now();
            }
        }
    }

    fn is_done(&self, made: u64, now: Instant) -> bool {
        let Limit::Budget { sweeps, deadline } = self.limit else {
            return false;
        };
        let done = sweeps.is_some_and(|sweeps| made >= sweeps)
            || deadline.is_some_and(|deadline| now >= deadline);
        if done && !self.handle().done.swap(true, SeqCst) {
            self.control.wake_monitor();
        }
        done
    }
}
