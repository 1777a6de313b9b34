//! The nodes met so far, by name.

use rustc_hash::{FxHashMap, FxHashSet};
use unicode_normalization::UnicodeNormalization;

use super::error::{ReadError, Result, check_limit};
use super::node_details::Details;
use super::report::Remarks;

use crate::data::NodeId;
use crate::data::limits::{MAX_NAME_BYTES, MAX_NODES};
use crate::text::quoted;

/// In a two-mode file, rows or sources are on the left and columns or targets on the right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Default)]
pub struct Nodes {
    pub names: Vec<String>,
    /// Empty in a one-mode network, else true for each node on the right.
    pub kinds: Vec<bool>,
    pub details: Details,
    /// Whether some name has an unusual spelling, which gives way if the usual one is met too.
    has_spellings: bool,
    /// One id space for each side. A one-mode network has only the first.
    ids: [FxHashMap<Box<str>, NodeId>; 2],
}

impl Nodes {
    pub fn count(&self) -> usize {
        self.names.len()
    }

    pub fn find(&self, name: &str) -> Option<NodeId> {
        let ids = &self.ids[0];
        ids.get(name)
            .or_else(|| ids.get(&*usual_spelling(name)?))
            .copied()
    }

    /// The node of this name, which is added if it is new.
    pub fn id(&mut self, name: &str, side: Option<Side>, line: usize) -> Result<NodeId> {
        let is_right = side == Some(Side::Right);
        if let Some(&id) = self.ids[usize::from(is_right)].get(name) {
            if self.has_spellings
                && usual_spelling(&self.names[id as usize]).is_some_and(|usual| usual == name)
            {
                self.names[id as usize] = name.into();
            }
            return Ok(id);
        }
        check_name(name, line)?;
        let usual = usual_spelling(name);
        self.has_spellings |= usual.is_some();
        let ids = &mut self.ids[usize::from(is_right)];
        if let Some(&id) = usual.as_deref().and_then(|usual| ids.get(usual)) {
            ids.insert(name.into(), id);
            return Ok(id);
        }
        check_limit(self.count() + 1, MAX_NODES, "nodes", line)?;
        let id = self.count() as NodeId;
        let spellings = usual.map(Box::from).into_iter().chain([name.into()]);
        self.ids[usize::from(is_right)].extend(spellings.map(|spelling| (spelling, id)));
        self.names.push(name.into());
        self.kinds.extend(side.map(|_| is_right));
        Ok(id)
    }

    /// The nodes named 1 to `count`.
    pub fn numbered(&mut self, count: usize, side: Option<Side>) -> Result<Vec<NodeId>> {
        let room = count.min(MAX_NODES);
        self.names.reserve(room);
        self.ids[usize::from(side == Some(Side::Right))].reserve(room);
        (1..=count)
            .map(|number| self.id(&number.to_string(), side, 0))
            .collect()
    }

    /// Finds nodes by the ids that the file gave them, or else by name.
    pub fn by_id(&self) -> FxHashMap<&str, NodeId> {
        let numbered =
            [&self.names, &self.details.ids].map(|list| list.iter().map(String::as_str).zip(0..));
        numbered.into_iter().flatten().collect()
    }

    /// Renames each node that has a label, unless two would share a name; `Err` has that name.
    fn relabel(&mut self, labels: &[String]) -> std::result::Result<(), String> {
        let label = |node: usize| {
            labels
                .get(node)
                .filter(|label| check_name(label, 0).is_ok())
        };
        let names: Vec<_> = (self.names.iter().enumerate())
            .map(|(node, name)| label(node).unwrap_or(name).clone())
            .collect();
        let mut seen = FxHashSet::default();
        if let Some(shared) = names.iter().find(|name| !seen.insert(name.as_str())) {
            return Err(shared.clone());
        }
        if names != self.names {
            self.details.ids = std::mem::replace(&mut self.names, names);
            self.index();
        }
        Ok(())
    }

    /// Names the nodes by the first of these attributes that is unique. If none is, the first is
    /// only shown.
    pub fn use_labels(&mut self, attributes: &[&str], remarks: &mut Remarks) {
        let mut repeated = None;
        for attribute in attributes {
            let labels = self.details.column(attribute).unwrap_or_default().to_vec();
            if labels.iter().all(String::is_empty) {
                continue;
            }
            match self.relabel(&labels) {
                Ok(()) => {
                    self.details.take_column(attribute);
                    // A file for several programs gives the names once for each.
                    (self.details.columns).retain(|(name, values)| {
                        *values != labels || !attributes.contains(&name.as_str())
                    });
                    return remarks.note("Nodes are named by their labels.");
                }
                Err(label) => repeated = repeated.or(Some((attribute, label))),
            }
        }
        if let Some((attribute, label)) = repeated {
            self.show_labels(attribute);
            remarks.warn(format!(
"Nodes are shown by their labels, but result files name them by their ids, since more than one has the label {}.",
quoted(&label)
));
        }
    }

    /// The same for a format that has labels and no other attribute.
    pub fn use_own_labels(&mut self, labels: Vec<String>, remarks: &mut Remarks) {
        self.details.columns.push(("label".into(), labels));
        self.use_labels(&["label"], remarks);
    }

    /// Makes an attribute the labels, if there is one of that name. The names stay.
    pub fn show_labels(&mut self, attribute: &str) -> bool {
        let labels = self.details.take_column(attribute);
        labels.map(|labels| self.details.labels = labels).is_some()
    }

    /// Brings both sides into one id space, with a prefix on every name if they share any.
    pub fn join_sides(&mut self, remarks: &mut Remarks) {
        if self.ids[1].is_empty() {
            return;
        }
        if self.ids[1]
            .keys()
            .any(|name| self.ids[0].contains_key(name))
        {
            for (name, &is_right) in self.names.iter_mut().zip(&self.kinds) {
                name.insert_str(0, if is_right { "right:" } else { "left:" });
            }
            remarks.note("The two kinds of node share ids, so names start with left: or right:.");
        }
        self.index();
    }

    fn index(&mut self) {
        let names = self.names.iter().map(|name| name.as_str().into());
        self.ids = [names.zip(0..).collect(), FxHashMap::default()];
    }
}

/// The usual spelling of a name, if software and not a person chose another: accents as macOS
/// stores them, a no-break space, full-width letters, or R's `1e+05` and pandas' `12.0` for a whole number.
fn usual_spelling(name: &str) -> Option<String> {
    if !name.is_ascii() {
        let narrow = |c: char| match c {
            '\u{a0}' => ' ',
            '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
            _ => c,
        };
        let usual: String = name.nfc().map(narrow).collect();
        return (usual != name).then_some(usual);
    }
    let is_float = name.ends_with(".0") || name.contains("e+") || name.contains("E+");
    let value: f64 = is_float.then(|| name.parse().ok())??;
    ((0.0..1e15).contains(&value) && value.fract() == 0.0).then(|| value.to_string())
}

fn check_name(name: &str, line: usize) -> Result<()> {
    if name.trim().is_empty() {
        Err(ReadError::at(line, "a node has an empty name; give it one"))
    } else if name.len() > MAX_NAME_BYTES {
        let message = format!(
            "the name {} is longer than the limit of {MAX_NAME_BYTES} bytes; look for a stray quote",
            quoted(name)
        );
        Err(ReadError::at(line, message))
    } else {
        Ok(())
    }
}
