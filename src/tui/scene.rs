//! What screens read, and what they may ask for. No screen touches the session.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::text::Span;

use super::focus::Focus;
use super::keys::Action;
use super::look::{Look, Tone};
use crate::data::{Attribute, Evidence, Mark, Marks, Measurements, NodeId, Pair, Status};
use crate::forecast::{Batch, Results};
use crate::input::{Example, ReadReport};
use crate::model::{ModelSettings, Tally};
use crate::number::count;
use crate::posterior::Group;
use crate::session::Tried;
use crate::text::visible;
use crate::wording;

/// The analysis at one moment.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub results: &'a Arc<Results>,
    /// Ahead of the results' own settings, just after a change.
    pub model: &'a ModelSettings,
    pub marks: &'a Marks,
    pub report: &'a ReadReport,
    pub tried: &'a [Tried],
    pub seed: u64,
    pub paused: bool,
    pub frozen: bool,
    pub sweeps_per_second: f64,
    /// The results do not yet reflect the latest settings and verdicts.
    pub catching_up: bool,
    /// Where saves go, and whether the user chose that.
    pub path: Option<&'a Path>,
    pub named: bool,
    pub unsaved: bool,
    pub writing: bool,
}

/// What a key asks of the session.
pub enum Command {
    SetModel(ModelSettings),
    SetStatus(Pair, Option<Status>),
    SetNote(Pair, String),
    /// Whether it was positive.
    AddTest(Pair, bool),
    ImportTests(PathBuf),
    LookUp(Vec<Pair>),
    Ask(Pair),
    WatchNode(NodeId),
    WriteBatch(PathBuf, Arc<Batch>),
    Undo,
    Redo,
    Pause,
    Save(Option<PathBuf>),
    Export(PathBuf),
}

/// What a screen cannot do by itself.
pub enum Request {
    Session(Command),
    AskForNote(Pair),
    AskWhereToWrite(Arc<Batch>),
    /// Opens a node's page, with the cursor on a pair of that node.
    Page(NodeId, Option<Pair>),
    Triage(Focus),
    Say(Tone, String),
    Copy(String),
    /// One that acts on the terminal, its look or the event loop.
    Runner(Action),
}

impl From<Command> for Option<Request> {
    fn from(command: Command) -> Self {
        Some(Request::Session(command))
    }
}

impl<'a> Scene<'a> {
    pub fn data(&self) -> &'a Measurements {
        &self.results.target.data
    }

    pub fn tally(&self) -> &'a Tally {
        self.results.target.tally()
    }

    pub fn name(&self, node: NodeId) -> String {
        visible(self.data().label(node)).into_owned()
    }

    pub fn pair_name(&self, pair: Pair) -> String {
        let link = if self.data().is_directed() {
            "→"
        } else {
            "–"
        };
        format!(
            "{} {link} {}",
            self.name(pair.source),
            self.name(pair.target)
        )
    }

    /// The first `shown` names, with a mark if there are more.
    pub fn names(&self, nodes: &[NodeId], shown: usize) -> String {
        let names: Vec<_> = nodes
            .iter()
            .take(shown)
            .map(|&node| self.name(node))
            .collect();
        let list = names.join(if names.iter().any(|name| name.contains(',')) {
            "; "
        } else {
            ", "
        });
        if nodes.len() > shown {
            format!("{list}…")
        } else {
            list
        }
    }

    pub fn group_of(&self, node: NodeId) -> &'a Group {
        let level = &self.results.groups.levels[0];
        &level.groups[level.group_of[node as usize] as usize]
    }

    /// The attribute that colours the nodes, if one does.
    pub fn colouring(&self, look: &Look) -> Option<&'a Attribute> {
        self.data().node_table.attributes.get(look.colouring?)
    }

    /// A node's name behind the colour of its group, or of its class.
    pub fn node_spans(&self, look: &Look, node: NodeId) -> Vec<Span<'static>> {
        let dot = match self.colouring(look).map(|attribute| attribute.class(node)) {
            Some(None) => look.span(Tone::Dim, "○ "),
            Some(Some(class)) => Span::styled("● ", look.group(class)),
            None => Span::styled("● ", look.group(self.group_of(node).id)),
        };
        vec![dot, self.name(node).into()]
    }

    /// The one that colours the nodes, or else the one that the groups match best.
    pub fn telling_attribute(&self, look: &Look) -> Option<&'a Attribute> {
        let best =
            || Some(&self.data().node_table.attributes[self.results.groups.matches.first()?.0]);
        self.colouring(look).or_else(best)
    }

    /// As in "92% class 2BIO1".
    pub fn makeup(&self, look: &Look, group: &Group) -> Option<String> {
        let text = wording::makeup(self.telling_attribute(look)?, &group.members)?;
        Some(visible(&text).into_owned())
    }

    /// A group by its colour and its best-connected members.
    pub fn group_spans(&self, look: &Look, group: &Group, shown: usize) -> Vec<Span<'static>> {
        let size = look.span(
            Tone::Dim,
            match self.makeup(look, group) {
                Some(makeup) => format!("group of {}, {makeup}: ", count(group.members.len())),
                None => format!("group of {}: ", count(group.members.len())),
            },
        );
        vec![
            Span::styled("■ ", look.group(group.id)),
            size,
            self.names(&group.members, shown).into(),
        ]
    }

    pub fn mark(&self, pair: Pair) -> Option<&'a Mark> {
        self.marks.get(&pair)
    }

    pub fn is_open(&self, pair: Pair) -> bool {
        self.mark(pair).is_none_or(Mark::is_open)
    }

    pub fn status(&self, pair: Pair) -> Option<Status> {
        self.mark(pair)?.status
    }

    /// The data file's name, without its folder and its endings.
    pub fn title(&self) -> String {
        let source = self.report.source.trim_start_matches("example:");
        let stem = Path::new(source)
            .file_name()
            .unwrap_or_default()
            .to_string_lossy();
        visible(
            stem.split('.')
                .find(|part| !part.is_empty())
                .unwrap_or("network"),
        )
        .into_owned()
    }

    pub fn example(&self) -> Option<&'static Example> {
        Example::of_source(&self.report.source)
    }

    pub fn can_look_up(&self) -> bool {
        self.example().is_some_and(Example::hides_edges)
    }

    pub fn has_probabilities(&self) -> bool {
        matches!(self.data().unlisted, Evidence::Probability(_))
    }
}
