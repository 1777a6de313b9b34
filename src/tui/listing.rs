//! Orders and filters the ranked pairs on a thread of its own, since there may be millions.

use std::sync::Arc;
use std::thread;

use crossbeam_channel::{Receiver, Sender};

use super::focus::Focus;
use super::scene::Scene;
use crate::data::{Marks, Pair, Status};
use crate::posterior::{PairEstimate, Results};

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

    pub fn can_order_by_score(self) -> bool {
        matches!(self, Self::Missing | Self::Spurious)
    }
}

#[derive(Clone, Debug, Default)]
pub struct Query {
    pub list: List,
    pub by_score: bool,
    pub search: String,
    pub focus: Option<Focus>,
}

impl Query {
    pub fn is_narrowed(&self) -> bool {
        !self.search.is_empty() || self.focus.is_some()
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
}

struct Job {
    query: Query,
    results: Arc<Results>,
    marks: Marks,
    find: Option<Pair>,
    reply: Sender<Listing>,
}

/// One job runs and one waits; a newer request takes the place of the waiting one.
pub struct Lister {
    jobs: Sender<Job>,
    reply: Option<Receiver<Listing>>,
}

impl Default for Lister {
    fn default() -> Self {
        let (jobs, inbox) = crossbeam_channel::unbounded::<Job>();
        thread::spawn(move || {
            while let Ok(job) = inbox.recv() {
                let job = inbox.try_iter().last().unwrap_or(job);
                let _ = job.reply.send(job.run());
            }
        });
        Self { jobs, reply: None }
    }
}

impl Lister {
    pub fn request(&mut self, query: &Query, scene: &Scene, find: Option<Pair>) {
        let (reply, answer) = crossbeam_channel::bounded(1);
        let (query, results, marks) = (query.clone(), scene.results.clone(), scene.marks.clone());
        self.reply = self
            .jobs
            .send(Job {
                query,
                results,
                marks,
                find,
                reply,
            })
            .ok()
            .map(|()| answer);
    }

    pub fn cancel(&mut self) {
        self.reply = None;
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

impl Job {
    fn run(&self) -> Listing {
        let mut pairs = self.whole_list();
        let total = pairs.len();
        if let Some(focus) = &self.query.focus {
            pairs.retain(|&pair| focus.holds(pair));
        }
        if !self.query.search.trim().is_empty() {
            let search = Search::new(&self.query.search, &self.results.target.data.names);
            pairs.retain(|&pair| search.finds(pair));
        }
        let position = self
            .find
            .and_then(|find| pairs.iter().position(|&pair| pair == find));
        Listing {
            pairs,
            total,
            position,
        }
    }

    /// Pairs with a verdict drop out, and deferred ones sink to the end.
    fn whole_list(&self) -> Vec<Pair> {
        let ranking = &self.results.ranking;
        let order = match (self.query.list, self.query.by_score) {
            (List::Marked, _) => return self.marks.keys().copied().collect(),
            (List::Missing, false) => &ranking.missing,
            (List::Missing, true) => &ranking.missing_by_score,
            (List::Spurious, false) => &ranking.spurious,
            (List::Spurious, true) => &ranking.spurious_by_score,
            (List::Uncertain, _) => &ranking.uncertain,
            (List::Changed, _) => &ranking.likeliest,
        };
        let rows = ranking
            .rows(order)
            .filter(|row| self.query.list != List::Changed || is_changed(row));
        let (mut open, mut deferred) = (Vec::new(), Vec::new());
        for row in rows {
            match self.marks.get(&row.pair).and_then(|mark| mark.status) {
                None => open.push(row.pair),
                Some(Status::Deferred) => deferred.push(row.pair),
                Some(_) => {}
            }
        }
        open.append(&mut deferred);
        open
    }
}

pub fn is_changed(row: &PairEstimate) -> bool {
    row.evidence.is_observed() != (row.probability > 0.5)
}

/// For each node, whether its name holds the whole text, the part before a comma, the part after.
struct Search(Vec<[bool; 3]>);

impl Search {
    fn new(text: &str, names: &[String]) -> Self {
        let text = text.to_lowercase();
        let (first, second) = text.split_once(',').unwrap_or((&text, &text));
        let terms = [&text, first, second].map(str::trim);
        let test = |name: &String| {
            let name = name.to_lowercase();
            terms.map(|term| {
                if is_number(term) {
                    has_number(&name, term)
                } else {
                    name.contains(term)
                }
            })
        };
        Self(names.iter().map(test).collect())
    }

    fn finds(&self, pair: Pair) -> bool {
        let [a, b] = [pair.source, pair.target].map(|end| self.0[end as usize]);
        a[0] || b[0] || (a[1] && b[2]) || (a[2] && b[1])
    }
}

fn is_number(term: &str) -> bool {
    !term.is_empty() && term.bytes().all(|byte| byte.is_ascii_digit())
}

/// Where nodes are numbered, 12 must not find 123 and 512.
fn has_number(name: &str, number: &str) -> bool {
    name.split(|character: char| !character.is_ascii_digit())
        .any(|digits| digits == number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comma_separates_two_names_unless_it_is_in_one() {
        let names = ["Ada", "Bob", "Cy", "Doe, Jo"].map(String::from);
        let finds = |text, a, b| Search::new(text, &names).finds(Pair::new(a, b, false));
        assert!(finds("ADA", 0, 2) && !finds("ada", 1, 2));
        assert!(finds("bob, ada", 0, 1) && !finds("bob, ada", 0, 2));
        assert!(finds("bob,", 1, 2) && finds("doe, j", 0, 3));
    }

    #[test]
    fn a_number_is_found_only_whole() {
        let names = ["12", "123", "gene12", "512"].map(String::from);
        let found: Vec<_> = Search::new("12", &names)
            .0
            .iter()
            .map(|tests| tests[0])
            .collect();
        assert_eq!(found, [true, false, true, false]);
    }
}
