//! The latent multigraph G.

use std::hash::BuildHasher;

use hashbrown::hash_table::{HashTable, OccupiedEntry};
use rustc_hash::FxBuildHasher;

use super::{EvidenceClass, Ports};
use crate::data::Pair;

pub type LinkId = u32;

/// A pair of nodes, or a loop, with its multiplicity.
///
/// A *pinned* link stays when its multiplicity is 0. Listed pairs, loops, pairs with a verdict and
/// other likely pairs are pinned.
/// A *loose* link is any other, and exists only while it holds an edge.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    pub source: u32,
    pub target: u32,
    pub multiplicity: u32,
    pub class: EvidenceClass,
    /// Its places in the neighbour lists of its tail and head, while it holds an edge.
    places: [u32; 2],
}

#[inline]
fn hash(pair: Pair) -> u64 {
    FxBuildHasher.hash_one(pair)
}

impl Link {
    #[inline]
    pub fn pair(&self) -> Pair {
        Pair {
            source: self.source,
            target: self.target,
        }
    }

    /// A pair that has no link in the graph.
    #[inline]
    pub fn absent(source: u32, target: u32, class: EvidenceClass) -> Self {
        Self {
            source,
            target,
            multiplicity: 0,
            class,
            places: [0; 2],
        }
    }
}

#[derive(Clone, Copy)]
pub struct Neighbour {
    pub node: u32,
    pub multiplicity: u32,
    pub link: LinkId,
}

/// Grows by a quarter. Doubling would leave much of a large chain's memory empty.
#[inline]
fn make_room(list: &mut Vec<Neighbour>) {
    if list.len() == list.capacity() {
        list.reserve_exact(list.len() / 4 + 2);
    }
}

#[derive(Clone)]
pub struct Multigraph {
    ports: Ports,
    /// The pinned links, then the loose ones.
    links: Vec<Link>,
    pinned: u32,
    /// By the hash of a link's ends. It holds no keys, which would take twice the memory of the ids.
    index: HashTable<LinkId>,
    neighbours: Vec<Vec<Neighbour>>,
    degrees: Vec<u32>,
    total: u32,
}

impl Multigraph {
    /// A graph without edges, with these pairs pinned.
    pub fn new(
        ports: Ports,
        nodes: usize,
        pinned: impl Iterator<Item = (u32, u32, EvidenceClass)> + Clone,
    ) -> Self {
        let mut room = vec![0; ports.count(nodes)];
        let mut links = 0;
        for (source, target, _) in pinned.clone() {
            room[ports.tail(source)] += 1;
            room[ports.head(target)] += 1;
            links += 1;
        }
        let mut graph = Self {
            ports,
            links: Vec::with_capacity(links + links / 8),
            pinned: links as u32,
            index: HashTable::with_capacity(links),
            neighbours: room
                .iter()
                .map(|&listed| Vec::with_capacity(listed + 2))
                .collect(),
            degrees: vec![0; room.len()],
            total: 0,
        };
        for (source, target, class) in pinned {
            graph.insert(source, target, class);
        }
        graph
    }

    #[inline]
    pub fn ports(&self) -> Ports {
        self.ports
    }

    pub fn node_count(&self) -> usize {
        self.degrees.len() / self.ports.count(1)
    }

    /// E: the edges, counted with multiplicity.
    pub fn total(&self) -> u32 {
        self.total
    }

    #[inline]
    pub fn degree(&self, port: usize) -> u32 {
        self.degrees[port]
    }

    /// An undirected loop appears once.
    #[inline]
    pub fn neighbours(&self, port: usize) -> &[Neighbour] {
        &self.neighbours[port]
    }

    #[inline]
    pub fn links(&self) -> &[Link] {
        &self.links
    }

    /// Links with a lower id than this are pinned.
    #[inline]
    pub fn pinned_count(&self) -> u32 {
        self.pinned
    }

    #[inline]
    pub fn pinned(&self) -> &[Link] {
        &self.links[..self.pinned as usize]
    }

    #[inline]
    pub fn loose(&self) -> &[Link] {
        &self.links[self.pinned as usize..]
    }

    /// The ends must be in stored order.
    #[inline]
    pub fn find(&self, source: u32, target: u32) -> Option<LinkId> {
        let pair = Pair { source, target };
        let has_ends = |&id: &LinkId| self.links[id as usize].pair() == pair;
        self.index.find(hash(pair), has_ends).copied()
    }

    /// Adds a loose link of multiplicity 0, which the caller fills or pins.
    pub fn insert(&mut self, source: u32, target: u32, class: EvidenceClass) -> LinkId {
        let id = self.links.len() as LinkId;
        self.links.push(Link::absent(source, target, class));
        let hash_of = |&id: &LinkId| hash(self.links[id as usize].pair());
        self.index.insert_unique(hash_of(&id), id, hash_of);
        id
    }

    /// Pins a link under a new class, and returns its id from now on.
    pub fn pin(&mut self, mut id: LinkId, class: EvidenceClass) -> LinkId {
        if id >= self.pinned {
            if id > self.pinned {
                let spare = self.links.len() as LinkId;
                self.links.push(self.links[id as usize]);
                for (from, to) in [(id, spare), (self.pinned, id), (spare, self.pinned)] {
                    self.renumber(from, to);
                }
                self.links.pop();
            }
            id = self.pinned;
            self.pinned += 1;
        }
        self.links[id as usize].class = class;
        id
    }

    /// Changes a multiplicity. A loose link that empties is dropped, and another takes its id.
    #[inline(always)]
    pub fn add(&mut self, id: LinkId, change: i32) {
        if self.links[id as usize].multiplicity == 0 {
            self.attach(id);
        }
        let link = &mut self.links[id as usize];
        link.multiplicity = link.multiplicity.wrapping_add_signed(change);
        let link = *link;
        for (port, place) in self.ends(link) {
            self.neighbours[port][place].multiplicity = link.multiplicity;
            self.degrees[port] = self.degrees[port].wrapping_add_signed(change);
        }
        self.total = self.total.wrapping_add_signed(change);
        if link.multiplicity == 0 {
            self.detach(id);
        }
    }

    #[inline]
    fn ends(&self, link: Link) -> [(usize, usize); 2] {
        [
            (self.ports.tail(link.source), link.places[0] as usize),
            (self.ports.head(link.target), link.places[1] as usize),
        ]
    }

    /// Enters a link in its ends' neighbour lists.
    fn attach(&mut self, id: LinkId) {
        let link = &mut self.links[id as usize];
        let mut enter = |port: usize, node| {
            let list = &mut self.neighbours[port];
            make_room(list);
            list.push(Neighbour {
                node,
                multiplicity: 0,
                link: id,
            });
            list.len() as u32 - 1
        };
        let at_tail = enter(self.ports.tail(link.source), link.target);
        let at_head = if self.ports.doubles(link.source, link.target) {
            at_tail
        } else {
            enter(self.ports.head(link.target), link.source)
        };
        link.places = [at_tail, at_head];
    }

    fn detach(&mut self, id: LinkId) {
        let link = self.links[id as usize];
        let distinct_ends = if self.ports.doubles(link.source, link.target) {
            1
        } else {
            2
        };
        for &(port, place) in &self.ends(link)[..distinct_ends] {
            self.neighbours[port].swap_remove(place);
            if let Some(moved) = self.neighbours[port].get(place) {
                let moved = &mut self.links[moved.link as usize];
                if self.ports.tail(moved.source) == port {
                    moved.places[0] = place as u32;
                }
                if self.ports.head(moved.target) == port {
                    moved.places[1] = place as u32;
                }
            }
        }
        if id >= self.pinned {
            self.entry(id).remove();
            let last = self.links.len() as LinkId - 1;
            if id < last {
                self.renumber(last, id);
            }
            self.links.pop();
        }
    }

    fn entry(&mut self, id: LinkId) -> OccupiedEntry<'_, LinkId> {
        let pair = self.links[id as usize].pair();
        let entry = self.index.find_entry(hash(pair), |&found| found == id);
        entry.expect("every link is in the index")
    }

    /// Gives a link an id that is free, and points everything that refers to it there.
    fn renumber(&mut self, from: LinkId, id: LinkId) {
        *self.entry(from).get_mut() = id;
        let link = self.links[from as usize];
        self.links[id as usize] = link;
        if link.multiplicity > 0 {
            for (port, place) in self.ends(link) {
                self.neighbours[port][place].link = id;
            }
        }
    }
}
