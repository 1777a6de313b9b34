//! Working through the ranked pairs.

mod explanation;
mod view;

use crossterm::event::Event;
use ratatui::layout::{Position, Rect};

use super::{Hints, SEARCH_HINTS, Screen, hit, turned};
use crate::data::{NodeId, Pair, Status};
use crate::number::probability;
use crate::tui::focus::{Block, Focus};
use crate::tui::keys::Action;
use crate::tui::listing::{List, Lister, Listing, Query};
use crate::tui::look::Tone;
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::search::pair_named;
use crate::tui::widgets::{Cursor, Painter, SearchBox};

/// How many rows are watched for a change of order.
const WATCHED: usize = 20;
/// How far from the cursor an undone pair is looked for.
const NEARBY: usize = 2000;

#[derive(Default)]
pub struct Triage {
    query: Query,
    /// Changes only when the user asks, so a key hits the row that the user saw.
    listing: Listing,
    lister: Lister,
    /// The head of the list as the latest results would order it.
    fresh: Vec<Pair>,
    watcher: Lister,
    cursor: Cursor,
    search: SearchBox,
    /// Whether the user has a place in the list that is worth keeping.
    touched: bool,
    /// Whether the list was made after the learner had finished.
    is_learned: bool,
    tabs: Vec<Rect>,
}

impl Triage {
    /// Called as the screen comes into sight.
    pub fn enter(&mut self, scene: &Scene) {
        if !self.touched {
            self.list(scene, None);
        }
    }

    pub fn focus_on(&mut self, focus: Focus, scene: &Scene) {
        self.search.text.clear();
        self.touched = true;
        self.query = Query {
            list: if matches!(focus, Focus::Block(_)) {
                List::Uncertain
            } else {
                List::Missing
            },
            focus: Some(focus),
            ..Query::default()
        };
        self.list(scene, None);
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    pub fn advance(&mut self) {
        self.cursor.step(Action::Down, self.listing.pairs.len());
    }

    /// Puts the cursor on a pair, if it is near.
    pub fn return_to(&mut self, pair: Pair) {
        let start = self.cursor.index.saturating_sub(NEARBY);
        let mut near = self.listing.pairs.iter().skip(start).take(2 * NEARBY);
        if let Some(offset) = near.position(|&listed| listed == pair) {
            self.cursor.index = start + offset;
        }
    }

    fn selected(&self) -> Option<Pair> {
        self.listing.pairs.get(self.cursor.index).copied()
    }

    /// Asks for the list anew. The cursor will stay on `keep`, or else go to the top.
    fn list(&mut self, scene: &Scene, keep: Option<Pair>) {
        self.query.search.clone_from(&self.search.text);
        self.is_learned = scene.results.ranking.is_learned;
        self.lister.request(&self.query, scene, keep);
    }

    fn show_list(&mut self, index: usize, scene: &Scene) {
        self.query.list = List::ALL[index];
        self.query
            .focus
            .take_if(|focus| matches!(focus, Focus::Batch(_)));
        self.list(scene, None);
    }

    /// How many of the first open rows a re-rank would move.
    fn would_move(&self, scene: &Scene) -> usize {
        let is_open = |pair: &&Pair| scene.is_open(**pair);
        let shown = self.listing.pairs.iter().filter(is_open);
        let fresh = self.fresh.iter().filter(is_open);
        shown
            .zip(fresh)
            .take(WATCHED)
            .filter(|(shown, fresh)| shown != fresh)
            .count()
    }

    fn act_on_row(&mut self, action: Action, pair: Pair, scene: &Scene) -> Option<Request> {
        let node = |end: usize| [pair.source, pair.target][end];
        let focus = match action {
            Action::Confirm => return Command::SetStatus(pair, Some(Status::Confirmed)).into(),
            Action::Reject => return Command::SetStatus(pair, Some(Status::Rejected)).into(),
            Action::Defer => return Command::SetStatus(pair, Some(Status::Deferred)).into(),
            Action::Test(is_positive) => return Command::AddTest(pair, is_positive).into(),
            Action::Unmark => return Command::SetStatus(pair, None).into(),
            Action::Note => return Some(Request::AskForNote(pair)),
            Action::Open => return Some(Request::Page(pair.source, Some(pair))),
            Action::Copy => return Some(Request::Copy(copied(pair, scene))),
            Action::OnlyNode(end) => Focus::Node(node(end)),
            Action::OnlyGroup(end) => {
                let groups = scene.results.groups.clone();
                let row = groups.levels[0].group_of[node(end) as usize];
                Focus::Block(Block {
                    groups,
                    level: 0,
                    row,
                    column: None,
                })
            }
            _ => {
                self.cursor.step(action, self.listing.pairs.len());
                return None;
            }
        };
        self.search.text.clear();
        self.query.focus = Some(focus);
        self.list(scene, Some(pair));
        None
    }
}

impl Screen for Triage {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        self.draw_panels(painter, area, scene);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        self.touched = true;
        match action {
            Action::Left | Action::Right => {
                self.show_list(
                    turned(self.query.list as usize, List::ALL.len(), action),
                    scene,
                );
            }
            Action::Search => self.search.open(),
            Action::WriteBatch => {
                return Some(match &self.query.focus {
                    Some(Focus::Batch(batch)) => Request::AskWhereToWrite(batch.clone()),
                    _ => Request::Say(Tone::Warning, "Pick a batch first, with p.".into()),
                });
            }
            Action::LookUp => {
                let mut pairs = match self.query.focus {
                    Some(Focus::Batch(_)) => self.listing.pairs.to_vec(),
                    _ => Vec::from_iter(self.selected()),
                };
                pairs.retain(|&pair| scene.mark(pair).is_none_or(|mark| mark.tests.is_empty()));
                return Command::LookUp(pairs).into();
            }
            Action::Rerank => self.list(scene, None),
            Action::Back if self.query.is_narrowed() => {
                self.search.text.clear();
                self.query.focus = None;
                self.list(scene, self.selected());
            }
            _ => return self.act_on_row(action, self.selected()?, scene),
        }
        None
    }

    fn click(&mut self, at: Position, scene: &Scene) {
        self.touched = true;
        if let Some(index) = hit(&self.tabs, at) {
            self.show_list(index, scene);
        }
        self.cursor.click(at);
    }

    fn node(&mut self, _: &Scene) -> Option<NodeId> {
        Some(self.selected()?.target)
    }

    fn typing(&self) -> Option<Hints> {
        self.search.is_open().then_some(SEARCH_HINTS)
    }

    fn type_in(&mut self, event: &Event, scene: &Scene) -> Option<Request> {
        if self.search.changes_on(event) {
            self.list(scene, None);
        }
        if self.search.is_open() {
            return None;
        }
        let pair = pair_named(&self.search.text, scene.data())?;
        (!scene.data().evidence(pair).is_observed()).then_some(Request::Session(Command::Ask(pair)))
    }

    fn settle(&mut self, scene: &Scene) -> bool {
        if let Some(listing) = self.lister.poll() {
            self.cursor = Cursor::at(listing.position.unwrap_or(0));
            self.listing = listing;
            self.fresh.clear();
            self.watcher.cancel();
        }
        if !self.lister.is_busy() {
            if let Some(listing) = self.watcher.poll() {
                self.fresh = listing.pairs;
            }
            self.watcher.follow(&self.query, scene);
        }
        // An empty list has no row to disturb, and an untouched one no user at work.
        let has_filled = self.listing.pairs.is_empty() && !self.fresh.is_empty();
        let has_learned = !self.touched && !self.is_learned && scene.results.ranking.is_learned;
        if (has_filled || has_learned) && !self.lister.is_busy() {
            self.list(scene, None);
        }
        self.lister.is_busy()
    }
}

/// The row with tabs between its cells, ready for a spreadsheet.
fn copied(pair: Pair, scene: &Scene) -> String {
    let name = |node| crate::text::csv_cell(&scene.name(node)).into_owned();
    let estimate = scene.results.ranking.get(pair);
    let figures = estimate.map_or_else(String::new, |row| {
        [row.chance(), row.probability].map(probability).join("\t")
    });
    format!("{}\t{}\t{figures}", name(pair.source), name(pair.target))
}
