//! The one table of keys. It feeds the dispatch, the bottom line, the help and docs/keys.md.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use crate::input::Role;

/// Where a key works.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Scope {
    #[default]
    Overview,
    Triage,
    Priors,
    Blocks,
    Traces,
    Network,
    Data,
    Nodes,
    Observers,
    Compare,
    /// A node's page, which lies over the screen that it was opened from.
    Page,
    /// The dialog in which the columns of a table get their roles.
    Columns,
    Everywhere,
    Moving,
}

impl Scope {
    /// The scopes that are screens, in the order of their tabs.
    pub const SCREENS: [Self; 10] = [
        Self::Overview,
        Self::Triage,
        Self::Priors,
        Self::Blocks,
        Self::Traces,
        Self::Network,
        Self::Data,
        Self::Nodes,
        Self::Observers,
        Self::Compare,
    ];

    pub fn title(self) -> String {
        match self {
            Self::Page => "A node's page".into(),
            _ => format!("{self:?}"),
        }
    }

    pub fn bindings(self) -> &'static [Binding] {
        match self {
            Self::Overview => OVERVIEW,
            Self::Triage => TRIAGE,
            Self::Priors => PRIORS,
            Self::Blocks => BLOCKS,
            Self::Traces => TRACES,
            Self::Network => NETWORK,
            Self::Data => DATA,
            Self::Nodes => NODES,
            Self::Observers => OBSERVERS,
            Self::Compare => COMPARE,
            Self::Page => PAGE,
            Self::Columns => COLUMNS,
            Self::Everywhere => EVERYWHERE,
            Self::Moving => MOVING,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    First,
    Last,
    Open,
    Back,

    Help,
    Show(Scope),
    NextScreen,
    PreviousScreen,
    Pause,
    Freeze,
    Undo,
    Redo,
    Save,
    SaveAs,
    Export,
    Theme,
    Glyphs,
    Repaint,
    Suspend,
    Quit,

    Confirm,
    Reject,
    Defer,
    /// Whether it was positive.
    Test(bool),
    ImportTests,
    LookUp,
    Colour,
    Note,
    Unmark,
    Search,
    /// Of the row's first (0) or second (1) node.
    OnlyNode(usize),
    OnlyGroup(usize),
    Rerank,
    Copy,
    HitRate,
    MissingShare,
    SwitchRates,
    Pick,
    WriteBatch,
    FindNode,

    ChooseColumns,
    Assign(Option<Role>),
    Direction,
    Header,
    Layout,
    NextAnswer,

    Finer,
    Coarser,
    ZoomIn,
    ZoomOut,
    Density,
    Candidates,
    WarmUp,
}

/// Keys that belong together, and what each does.
pub struct Binding {
    keys: &'static [(&'static str, Action)],
    /// For the bottom line; empty where only the help lists the keys.
    pub hint: &'static str,
    pub help: &'static str,
}

impl Binding {
    /// All the keys, with a run of digits written as a range.
    pub fn names(&self) -> Vec<String> {
        match self.keys {
            [("1", _), .., (last, _)] => vec![format!("1-{last}")],
            keys => keys.iter().map(|(name, _)| name.to_string()).collect(),
        }
    }

    pub fn does(&self, action: Action) -> bool {
        self.keys.iter().any(|key| key.1 == action)
    }

    /// The first key for each action.
    pub fn short_name(&self) -> String {
        let mut keys = self.keys.to_vec();
        keys.dedup_by_key(|(_, action)| *action);
        let names: Vec<_> = keys.iter().map(|(name, _)| *name).collect();
        names.join(if names[0].is_ascii() { " " } else { "" })
    }
}

const fn bind(keys: &'static [(&str, Action)], hint: &'static str, help: &'static str) -> Binding {
    Binding { keys, hint, help }
}

use Action::*;

#[rustfmt::skip]
const OVERVIEW: &[Binding] = &[
    bind(&[("L", LookUp)], "look up", "in example:football-partial, look up the best 20 pairs"),
    bind(&[("t", Show(Scope::Triage))], "triage", "work through the ranked pairs"),
    bind(&[("p", Pick)], "pick", "pick a batch of the best untested pairs"),
    bind(&[("m", MissingShare)], "belief", "say what share of the true edges you believe to be missing"),
    bind(&[("←", Left), ("→", Right)], "", "choose a hyperparameter"),
    bind(&[("Enter", Open)], "edit", "edit the chosen hyperparameter while the chains run"),
];

#[rustfmt::skip]
const TRIAGE: &[Binding] = &[
    bind(&[("L", LookUp)], "look up", "in example:football-partial, look up the pair, or the batch"),
    bind(&[("c", Confirm)], "confirm", "confirm: the pair is an edge, and the model is told so"),
    bind(&[("x", Reject)], "reject", "reject: the pair is no edge, and the model is told so"),
    bind(&[("d", Defer)], "defer", "defer: decide later; the model is not told"),
    bind(&[("+", Test(true)), ("=", Test(true)), ("-", Test(false))], "test", "record a positive or a negative test, which may be wrong"),
    bind(&[("u", Undo)], "undo", "undo the last mark, test or note"),
    bind(&[("/", Search)], "search", "search by name, or as in class=2B; a, b finds any pair"),
    bind(&[("v", HitRate)], "hit rate", "show the hits to expect, the self-test, and how your batches did"),
    bind(&[("p", Pick)], "pick", "pick a batch of the best untested pairs"),
    bind(&[("w", WriteBatch)], "", "write the batch to a file; its pairs are then pending"),
    bind(&[("Enter", Open)], "node", "open the first node's page; Enter again opens the second's"),
    bind(&[("←", Left), ("→", Right)], "list", "show the previous or next list"),
    bind(&[("n", Note)], "note", "write a note on the pair"),
    bind(&[("r", Rerank)], "re-rank", "re-rank; until then, rows keep their places"),
    bind(&[("a", OnlyNode(0)), ("b", OnlyNode(1))], "only", "show all candidates of the row's first or second node"),
    bind(&[("A", OnlyGroup(0)), ("B", OnlyGroup(1))], "group", "show all candidates in that node's group"),
    bind(&[("Esc", Back)], "", "drop the search and the filter"),
    bind(&[("Backspace", Unmark), ("Delete", Unmark)], "", "take the pair's verdict or its pending mark off; its tests and note stay"),
    bind(&[("y", Copy)], "copy", "send the row to the clipboard"),
];

#[rustfmt::skip]
const PRIORS: &[Binding] = &[
    bind(&[("↑", Up), ("↓", Down)], "choose", "choose a setting, or a row of the settings tried"),
    bind(&[("Enter", Open)], "change", "change the setting, or go back to the settings tried"),
    bind(&[("r", SwitchRates)], "rates from", "take the error rates from the structure, as in the paper, or from repeats again"),
];

#[rustfmt::skip]
const BLOCKS: &[Binding] = &[
    bind(&[("Enter", Open)], "open", "open the cell: its subgroups, or its members and candidates"),
    bind(&[("Esc", Back)], "back", "go back up"),
    bind(&[("+", Finer), ("=", Finer), ("-", Coarser)], "level", "show a finer or coarser level of the hierarchy"),
    bind(&[("z", ZoomIn), ("Z", ZoomOut)], "zoom", "zoom in or out; the view follows the cursor"),
    bind(&[("d", Density)], "density", "colour by edge counts or by density"),
    bind(&[("t", Candidates)], "triage", "triage the cell's candidates"),
];

#[rustfmt::skip]
const TRACES: &[Binding] = &[
    bind(&[("↑", Up), ("↓", Down)], "quantity", "choose a quantity"),
    bind(&[("w", WarmUp)], "warm-up", "fit the axis to the warm-up too, or to the kept draws"),
];

#[rustfmt::skip]
const NETWORK: &[Binding] = &[
    bind(&[("←", Left), ("→", Right)], "plot", "show the previous or next plot"),
];

#[rustfmt::skip]
const DATA: &[Binding] = &[
    bind(&[("↑", Up), ("↓", Down)], "scroll", "scroll"),
    bind(&[("c", ChooseColumns)], "columns", "see the first rows of the table, and choose how they are read"),
];

#[rustfmt::skip]
const NODES: &[Binding] = &[
    bind(&[("←", Left), ("→", Right)], "measure", "rank by the previous or next centrality, or kind of node"),
    bind(&[("/", Search)], "search", "search by name, id or label, or as in class=2B"),
    bind(&[("Enter", Open)], "page", "open the node's page"),
    bind(&[("Esc", Back)], "", "drop the search"),
];

#[rustfmt::skip]
const OBSERVERS: &[Binding] = &[
    bind(&[("↑", Up), ("↓", Down)], "choose", "choose an observer"),
    bind(&[("i", ImportTests)], "import tests", "import a file of tests"),
];

#[rustfmt::skip]
const COMPARE: &[Binding] = &[
    bind(&[("←", Left), ("→", Right)], "list", "show the pairs, the nodes or the statistics"),
    bind(&[("Enter", Open)], "node", "open the node's page in the first network"),
];

#[rustfmt::skip]
const PAGE: &[Binding] = &[
    bind(&[("←", Left), ("→", Right)], "list", "show the node's partners, or its candidates"),
    bind(&[("Enter", Open)], "visit", "open the page of the row's other node"),
    bind(&[("t", Candidates)], "triage", "triage the node's pairs"),
    bind(&[("Esc", Back)], "back", "go back"),
];

#[rustfmt::skip]
const COLUMNS: &[Binding] = &[
    bind(&[("←", Left), ("→", Right)], "column", "choose a column"),
    bind(&[("s", Assign(Some(Role::Source)))], "source", "it has the first node of each pair"),
    bind(&[("t", Assign(Some(Role::Target)))], "target", "it has the second node"),
    bind(&[("n", Assign(Some(Role::N)))], "measured", "it has the times measured"),
    bind(&[("x", Assign(Some(Role::X)))], "seen", "it has the times seen; several such columns are replicates"),
    bind(&[("p", Assign(Some(Role::Q)))], "probability", "it has each pair's probability"),
    bind(&[("c", Assign(Some(Role::Count)))], "count", "it has a count with no upper limit"),
    bind(&[("e", Assign(Some(Role::Effort)))], "effort", "it has the time for which the pair was watched"),
    bind(&[("w", Assign(Some(Role::Wave)))], "wave", "it has the wave"),
    bind(&[("o", Assign(Some(Role::Observer)))], "observer", "it has the observer"),
    bind(&[("i", Assign(Some(Role::Ignored)))], "ignore", "leave it out"),
    bind(&[("u", Assign(None)), ("Backspace", Assign(None))], "unset", "let netmend decide on it"),
    bind(&[("d", Direction)], "direction", "read the pairs as directed, as undirected, or as the file says"),
    bind(&[("H", Header)], "header", "take the first row as a header, or as data"),
    bind(&[("f", Layout)], "format", "read the table as a list, a matrix, neighbours or gatherings"),
    bind(&[("a", NextAnswer)], "answer", "where netmend asks a question, take its next answer"),
    bind(&[("Enter", Open)], "go on", "sample the network as it is now read"),
    bind(&[("Esc", Back)], "cancel", "leave without a change"),
];

#[rustfmt::skip]
const EVERYWHERE: &[Binding] = &[
    bind(&[
        ("1", Show(Scope::Overview)), ("2", Show(Scope::Triage)), ("3", Show(Scope::Priors)),
        ("4", Show(Scope::Blocks)), ("5", Show(Scope::Traces)), ("6", Show(Scope::Network)),
        ("7", Show(Scope::Data)), ("8", Show(Scope::Nodes)), ("9", Show(Scope::Observers)),
    ], "", "show a screen"),
    bind(&[("0", Show(Scope::Compare))], "", "show the comparison, after netmend compare"),
    bind(&[("Tab", NextScreen), ("Shift-Tab", PreviousScreen)], "", "show the next or previous screen"),
    bind(&[("Space", Pause)], "pause", "pause the chains, or let them go on"),
    bind(&[("F", Freeze)], "", "freeze the view while the chains go on, or thaw it"),
    bind(&[("s", Save), ("Ctrl-S", Save)], "save", "save the session"),
    bind(&[("S", SaveAs)], "", "save the session under another name"),
    bind(&[("e", Export)], "export", "export all result files, report.html among them"),
    bind(&[("i", ImportTests)], "", "import a file of tests"),
    bind(&[("m", MissingShare)], "", "say what share of the true edges you believe to be missing"),
    bind(&[("f", FindNode)], "find", "open the page of any node, by its name"),
    bind(&[("C", Colour)], "", "colour the nodes by the next attribute, or by group"),
    bind(&[("u", Undo), ("Ctrl-R", Redo)], "", "undo or redo a mark, test, note or import"),
    bind(&[("T", Theme)], "", "switch to the next theme"),
    bind(&[("P", Glyphs)], "", "plot with braille, blocks or ASCII"),
    bind(&[("Ctrl-L", Repaint)], "", "repaint the screen"),
    bind(&[("Ctrl-Z", Suspend)], "", "stop and return to the shell; fg comes back"),
    bind(&[("?", Help), ("F1", Help)], "", "show this help"),
    bind(&[("q", Quit), ("Ctrl-C", Quit)], "quit", "save and quit"),
];

#[rustfmt::skip]
const MOVING: &[Binding] = &[
    bind(&[("↑", Up), ("k", Up), ("↓", Down), ("j", Down)], "", "up or down"),
    bind(&[("←", Left), ("h", Left), ("→", Right), ("l", Right)], "", "left or right"),
    bind(&[("PgUp", PageUp), ("PgDn", PageDown)], "", "up or down a page"),
    bind(&[("Home", First), ("g", First), ("End", Last), ("G", Last)], "", "to the start or the end"),
    bind(&[("Enter", Open), ("Esc", Back)], "", "accept or cancel what was typed"),
];

/// What a key does on a screen.
pub fn action(screen: Scope, key: KeyEvent) -> Option<Action> {
    let pressed = name(key)?;
    let bindings = [screen, Scope::Everywhere, Scope::Moving].map(Scope::bindings);
    let mut keys = bindings
        .into_iter()
        .flatten()
        .flat_map(|binding| binding.keys);
    keys.find(|(name, _)| *name == pressed)
        .map(|&(_, action)| action)
}

/// Whether Ctrl is held, so that the key cannot be text.
pub fn is_chord(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::CONTROL)
}

pub fn may_follow_escape(key: KeyEvent) -> bool {
    key.modifiers.contains(KeyModifiers::ALT)
        && !is_chord(key)
        && matches!(key.code, KeyCode::Char(_) | KeyCode::Enter | KeyCode::Tab)
}

fn name(key: KeyEvent) -> Option<String> {
    let name = match key.code {
        KeyCode::Char(letter) if is_chord(key) => {
            return Some(format!("Ctrl-{}", letter.to_ascii_uppercase()));
        }
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(letter) => return Some(letter.into()),
        KeyCode::F(number) => return Some(format!("F{number}")),
        KeyCode::Up => "↑",
        KeyCode::Down => "↓",
        KeyCode::Left => "←",
        KeyCode::Right => "→",
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        KeyCode::Enter => "Enter",
        KeyCode::Esc => "Esc",
        KeyCode::Tab => "Tab",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Backspace => "Backspace",
        KeyCode::Delete => "Delete",
        _ => return None,
    };
    Some(name.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_key_has_two_meanings_on_a_screen() {
        for screen in Scope::SCREENS.into_iter().chain([Scope::Page]) {
            let mut meanings = std::collections::HashMap::new();
            for scope in [screen, Scope::Everywhere, Scope::Moving] {
                for (name, action) in scope.bindings().iter().flat_map(|binding| binding.keys) {
                    assert_eq!(*meanings.entry(name).or_insert(action), action, "{name}");
                }
            }
        }
    }

    #[test]
    fn the_manual_lists_the_same_keys() {
        let mut tables = String::new();
        for scope in [Scope::Everywhere, Scope::Moving]
            .into_iter()
            .chain(Scope::SCREENS)
            .chain([Scope::Page, Scope::Columns])
        {
            tables += &format!("\n## {}\n\n| keys | action |\n|---|---|\n", scope.title());
            for binding in scope.bindings() {
                tables += &format!("| `{}` | {} |\n", binding.names().join("` `"), binding.help);
            }
        }
        let manual = include_str!("../../docs/keys.md");
        assert!(
            manual.contains(&tables),
            "docs/keys.md should hold:\n{tables}"
        );
    }
}
