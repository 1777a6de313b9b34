//! Finds the pair that a row stands for, by its key and its names.

use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::data::{Measurements, NodeFinder, NodeId, NotFound, Pair, RowKey};
use crate::input::damaged_names::{Damage, is_safe_in_spreadsheets};
use crate::input::report::some_of;
use crate::input::table::Record;
use crate::text::{counted, quoted, unguarded};

/// The fault is a message.
type Found<T> = Result<T, String>;

pub fn key_in(row: &Record) -> Option<RowKey> {
    row.filled().find_map(RowKey::parse)
}

pub struct PairFinder<'a> {
    data: &'a Measurements,
    by_name: NodeFinder<'a>,
    by_code: OnceCell<FxHashMap<u32, Vec<NodeId>>>,
    /// The damaged names of rows without a key, each with the one node that it can have been.
    restored: RefCell<BTreeMap<String, NodeId>>,
}

impl<'a> PairFinder<'a> {
    pub fn new(data: &'a Measurements) -> Self {
        Self {
            data,
            by_name: NodeFinder::new(data),
            by_code: OnceCell::new(),
            restored: RefCell::default(),
        }
    }

    pub fn knows(&self, name: &str) -> bool {
        self.by_name.find(name) != Err(NotFound::Unknown)
    }

    pub fn is_node(&self, cell: &str) -> bool {
        self.knows(cell) || self.knows(unguarded(cell))
    }

    pub fn nodes_in(&self, row: &Record) -> usize {
        row.filled().filter(|cell| self.is_node(cell)).count()
    }

    pub fn names_pair(&self, row: &Record) -> bool {
        self.nodes_in(row) >= 2 || key_in(row).is_some()
    }

    fn name(&self, node: NodeId) -> &str {
        &self.data.names[node as usize]
    }

    pub fn find(&self, names: [&str; 2], key: Option<RowKey>) -> Found<Pair> {
        let [source, target] = match key.and_then(|key| self.ends_of(key)) {
            Some(ends) => self.agreeing(ends, names)?,
            None => [self.node_named(names[0])?, self.node_named(names[1])?],
        };
        let pair = self.data.pair(source, target);
        match self.data.is_possible(pair) {
            true => Ok(pair),
            false => Err(format!(
                "the pair {} is a loop or joins two nodes of one kind, so it cannot be an edge; remove the row",
                self.data.describe(pair)
            )),
        }
    }

    /// The nodes that each end may be: two names can have one code. Absent for a key from another network.
    fn ends_of(&self, key: RowKey) -> Option<[&[NodeId]; 2]> {
        let by_code = self.by_code.get_or_init(|| {
            let mut by_code = FxHashMap::<_, Vec<_>>::default();
            for (node, name) in (0..).zip(&self.data.names) {
                by_code.entry(RowKey::code_of(name)).or_default().push(node);
            }
            by_code
        });
        Some([by_code.get(&key.ends[0])?, by_code.get(&key.ends[1])?])
    }

    /// The key's ends, unless someone has put another pair in its row.
    fn agreeing(&self, ends: [&[NodeId]; 2], names: [&str; 2]) -> Found<[NodeId; 2]> {
        let node = |nodes: &[NodeId], cell: &str| {
            let named = self.by_name.find(cell).ok();
            let damaged = || {
                let mut fitting = nodes
                    .iter()
                    .filter(|&&node| may_stand_for(cell, named.is_some(), self.name(node)));
                fitting.next().copied().filter(|_| fitting.next().is_none())
            };
            named.filter(|node| nodes.contains(node)).or_else(damaged)
        };
        let both =
            |[source, target]: [&str; 2]| Some([node(ends[0], source)?, node(ends[1], target)?]);
        let swapped = || both([names[1], names[0]]).filter(|_| !self.data.directed);
        both(names).or_else(swapped).ok_or_else(|| {
            let [source, target] = ends.map(|nodes| quoted(self.name(nodes[0])));
            format!(
                "the row names {} and {}, but its key is that of {source} and {target}; \
                 put those names back, or empty the key if you tested another pair",
                quoted(names[0]),
                quoted(names[1])
            )
        })
    }

    fn node_named(&self, name: &str) -> Found<NodeId> {
        match self.by_name.find(name) {
            Ok(node) => Ok(node),
            Err(NotFound::Shared) => Err(format!(
                "more than one node has the label {}; write the id instead",
                quoted(name)
            )),
            Err(NotFound::Unknown) if name.is_empty() => {
                Err("a name is missing; fill it in".into())
            }
            Err(NotFound::Unknown) => self.restore(name),
        }
    }

    fn restore(&self, cell: &str) -> Found<NodeId> {
        if let Some(&node) = self.restored.borrow().get(cell) {
            return Ok(node);
        }
        let (damage, shown) = (Damage::of(cell), quoted(cell));
        let nodes = 0..self.data.node_count() as NodeId;
        let originals: Vec<_> = nodes
            .filter(|&node| damage.could_befall(self.name(node)))
            .collect();
        match originals[..] {
            [node] => {
                self.restored.borrow_mut().insert(cell.into(), node);
                Ok(node)
            }
            [] if damage.is_evident() => Err(format!(
                "the network has no node {shown}, which a spreadsheet may have made of a name; \
                 format the column as text, and enter the name again"
            )),
            [] => Err(format!(
                "the network has no node {shown}; correct the name, or remove the row"
            )),
            _ => Err(format!(
                "a spreadsheet may have made {shown} of any of {}; format the column as text, and enter the name again",
                some_of(&Vec::from_iter(
                    originals.iter().map(|&node| self.name(node))
                ))
            )),
        }
    }

    /// Says which names were restored without a key.
    pub fn remark(&self) -> Option<String> {
        let restored = self.restored.borrow();
        let (cell, &node) = restored.first_key_value()?;
        Some(format!(
            "Restored {} that a spreadsheet had changed, such as {} for {}.",
            counted(restored.len(), "name"),
            quoted(self.name(node)),
            quoted(cell)
        ))
    }
}

/// Spreadsheets change names in more ways than can be listed, so a key outweighs any cell that is
/// not plainly another name.
fn may_stand_for(cell: &str, is_node: bool, name: &str) -> bool {
    let is_other_name = is_node || [cell, name].into_iter().all(is_safe_in_spreadsheets);
    !is_other_name
        || Damage::of(cell).could_befall(name)
        || (!is_node && cell.eq_ignore_ascii_case(name))
}
