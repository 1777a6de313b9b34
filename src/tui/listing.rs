//! Orders and filters the ranked pairs on a thread of its own, since there may be millions.

use std::sync::Arc;
use std::thread;

use crossbeam_channel::{Receiver, Sender};

use super::focus::Focus;
use super::scene::Scene;
use super::search::{Search, pair_named, unknown_name};
use crate::data::{Marks, Measurements, Pair};
use crate::forecast::{Ranking, Results};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum List {
    #[default]
    Missing,
    Spurious,
    Uncertain,
    /// Where the reconstructed network differs from the observed one.
    Changed,
    Marked,
}

impl List {
    pub const ALL: [Self; 5] = [
        Self::Missing,
        Self::Spurious,
        Self::Uncertain,
        Self::Changed,
        Self::Marked,
    ];
    pub const TITLES: [&str; 5] = ["Missing", "Spurious", "Uncertain", "Changed", "Marked"];
}

#[derive(Clone, Debug, Default)]
pub struct Query {
    pub list: List,
    pub search: String,
    pub focus: Option<Focus>,
}

impl Query {
    pub fn is_narrowed(&self) -> bool {
        !self.search.is_empty() || self.focus.is_some()
    }

    /// The same without a batch, which narrows no further one.
    pub fn for_picking(&self) -> Self {
        let focus = self
            .focus
            .clone()
            .filter(|focus| !matches!(focus, Focus::Batch(_)));
        Self {
            focus,
            ..self.clone()
        }
    }

    /// Whether a pair passes the focus and the search.
    pub fn filter(&self, data: &Measurements) -> impl Fn(Pair) -> bool {
        let search = (!self.search.trim().is_empty()).then(|| Search::new(&self.search, data));
        move |pair| {
            self.focus.iter().all(|focus| focus.holds(pair))
                && search.iter().all(|search| search.finds(pair))
        }
    }
}

/// Pairs in an order that later results do not disturb.
#[derive(Debug, Default)]
pub struct Listing {
    pub pairs: Vec<Pair>,
    /// The length without the search and the focus.
    pub total: usize,
    /// Where the pair that was asked after stands.
    pub position: Option<usize>,
    /// What to say of a name in the search that no node has.
    pub unknown: Option<String>,
}

type Job = Box<dyn FnOnce() + Send>;

/// One job runs and one waits; a newer request takes the place of the waiting one.
pub struct Lister {
    jobs: Sender<Job>,
    reply: Option<Receiver<Listing>>,
    /// The ranking that `follow` last asked about.
    followed: Option<Arc<Ranking>>,
}

impl Default for Lister {
    fn default() -> Self {
        let (jobs, inbox) = crossbeam_channel::unbounded::<Job>();
        thread::spawn(move || {
            while let Ok(job) = inbox.recv() {
                inbox.try_iter().last().unwrap_or(job)();
            }
        });
        Self {
            jobs,
            reply: None,
            followed: None,
        }
    }
}

impl Lister {
    pub fn request(&mut self, query: &Query, scene: &Scene, find: Option<Pair>) {
        let (reply, answer) = crossbeam_channel::bounded(1);
        let (query, results, marks) = (query.clone(), scene.results.clone(), scene.marks.clone());
        let job = move || drop(reply.send(query.run(&results, &marks, find)));
        self.reply = self.jobs.send(Box::new(job)).ok().map(|()| answer);
    }

    /// Asks once for each new ranking, as soon as the last answer has been taken.
    pub fn follow(&mut self, query: &Query, scene: &Scene) {
        let ranking = &scene.results.ranking;
        let is_known = |known| Arc::ptr_eq(known, ranking);
        if !self.is_busy() && !self.followed.as_ref().is_some_and(is_known) {
            self.followed = Some(ranking.clone());
            self.request(query, scene, None);
        }
    }

    pub fn cancel(&mut self) {
        (self.reply, self.followed) = (None, None);
    }

    pub fn is_busy(&self) -> bool {
        self.reply.is_some()
    }

    /// The answer to the latest request, once.
    pub fn poll(&mut self) -> Option<Listing> {
        let listing = self.reply.as_ref()?.try_recv().ok()?;
        self.reply = None;
        Some(listing)
    }
}

impl Query {
    fn run(&self, results: &Results, marks: &Marks, find: Option<Pair>) -> Listing {
        let mut pairs = self.whole_list(&results.ranking, marks);
        let total = pairs.len();
        match &self.focus {
            Some(Focus::Batch(batch)) => pairs = batch.rows.iter().map(|picked| picked.0).collect(),
            Some(focus) => pairs.retain(|&pair| focus.holds(pair)),
            None => {}
        }
        let (text, data, mut unknown) = (&self.search, &results.target.data, None);
        if !text.trim().is_empty() {
            let (search, named) = (Search::new(text, data), pair_named(text, data));
            pairs.retain(|&pair| search.finds(pair) && Some(pair) != named);
            pairs.splice(..0, named);
            unknown = pairs.is_empty().then(|| unknown_name(text, data)).flatten();
        }
        let position = find.and_then(|find| pairs.iter().position(|&pair| pair == find));
        Listing {
            pairs,
            total,
            position,
            unknown,
        }
    }

    /// Pairs with a verdict drop out. Those that are deferred, pending or tested sink to the end.
    fn whole_list(&self, ranking: &Ranking, marks: &Marks) -> Vec<Pair> {
        let order = match self.list {
            List::Marked => return marks.keys().copied().collect(),
            List::Missing => &ranking.missing,
            List::Spurious => &ranking.spurious,
            List::Uncertain => &ranking.uncertain(),
            List::Changed => &ranking.likeliest,
        };
        let rows = ranking
            .rows(order)
            .filter(|row| self.list != List::Changed || row.is_changed());
        let (mut open, mut deferred) = (Vec::new(), Vec::new());
        for row in rows {
            match marks.get(&row.pair) {
                Some(mark) if mark.verdict().is_some() => {}
                Some(mark) if !mark.is_open() => deferred.push(row.pair),
                _ => open.push(row.pair),
            }
        }
        open.append(&mut deferred);
        open
    }
}
