//! One file or folder per screen: keys in, requests out. Beside them, the parts that several show.

mod blocks;
mod centralities;
mod compare;
mod data;
mod matrix;
mod network;
mod nodes;
mod observers;
mod overview;
mod page;
mod pair_table;
mod priors;
mod trace_plot;
mod traces;
mod triage;

use crossterm::event::Event;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

pub use blocks::Blocks;
pub use compare::Compare;
pub use data::{Data, warnings};
pub use network::Network;
pub use nodes::Nodes;
pub use observers::Observers;
pub use overview::Overview;
pub use page::Page;
pub use priors::Priors;
pub use traces::Traces;
pub use triage::Triage;

use super::keys::Action;
use super::look::{Look, Tone};
use super::scene::{Request, Scene};
use super::widgets::Painter;
use crate::data::NodeId;
use crate::number::{resolved, significant};
use crate::posterior::{Stage, Summary};
use crate::text::visible;

const LABEL_WIDTH: usize = 13;

/// Keys and what they do, for the bottom line.
pub type Hints = &'static [(&'static str, &'static str)];

const SEARCH_HINTS: Hints = &[("Enter", "keep the search"), ("Esc", "drop it")];

pub trait Screen {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene);

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request>;

    fn click(&mut self, _at: Position, _scene: &Scene) {}

    /// The node that the cursor is on.
    fn node(&mut self, _scene: &Scene) -> Option<NodeId> {
        None
    }

    /// While the user is typing, the keys that end it.
    fn typing(&self) -> Option<Hints> {
        None
    }

    /// Gets every key while `typing` is not `None`.
    fn type_in(&mut self, _event: &Event, _scene: &Scene) -> Option<Request> {
        None
    }

    /// Takes in what background work has found, and says whether some is still awaited.
    fn settle(&mut self, _scene: &Scene) -> bool {
        false
    }

    /// Whether work that no key waits for has ended since the last call.
    fn has_news(&mut self) -> bool {
        false
    }
}

pub fn stage_tone(stage: Stage) -> Tone {
    match stage {
        Stage::WarmingUp | Stage::TooFewDraws => Tone::Warning,
        Stage::ChainsDisagree => Tone::Bad,
        Stage::Stable | Stage::ChecksPass => Tone::Good,
    }
}

/// A mean and its standard deviation.
fn spread_line(look: &Look, mean: f64, sd: f64) -> Line<'static> {
    let sd_text = format!(" ± {}", significant(sd, 2));
    look.span(Tone::Strong, resolved(mean, sd)) + look.span(Tone::Dim, sd_text)
}

fn interval_text(summary: &Summary) -> String {
    let [low, high] = [summary.low, summary.high].map(|end| resolved(end, summary.sd));
    format!("{low} to {high}")
}

/// A fact in one line, behind its label.
fn fact_line(look: &Look, label: &str, text: &str) -> Line<'static> {
    look.span(Tone::Dim, format!("{label:LABEL_WIDTH$}")) + visible(text).into_owned().into()
}

/// A node's group, behind the words that `lead` up to it.
fn group_line(look: &Look, scene: &Scene, node: NodeId, lead: &str) -> Line<'static> {
    let mut line = fact_line(look, "Group", lead);
    line.extend(scene.group_spans(look, scene.group_of(node), 24));
    line
}

/// Whether there is room to put panels side by side.
fn is_wide(area: Rect) -> bool {
    area.width >= 120
}

fn is_tall(area: Rect) -> bool {
    area.height >= 32
}

/// Which of the areas holds the position.
pub fn hit(areas: &[Rect], at: Position) -> Option<usize> {
    areas.iter().position(|area| area.contains(at))
}

/// The neighbour of `index` among `count` items in a ring: before it for up or left, else after.
pub fn turned(index: usize, count: usize, action: Action) -> usize {
    let back = matches!(action, Action::Left | Action::Up | Action::PreviousScreen);
    (index + if back { count - 1 } else { 1 }) % count
}
