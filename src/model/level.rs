//! One partition of the hierarchy, with the edge counts between its groups.

use super::{BlockCounts, Ports};

/// Groups live in numbered slots, some of them vacant. The items of the level above are these slots.
#[derive(Clone)]
pub struct Level {
    pub(super) group_of: Vec<u32>,
    pub(super) counts: BlockCounts,
    /// Where each item stands among its group's members.
    item_places: Vec<u32>,
    members: Vec<Vec<u32>>,
    sizes: Vec<u32>,
    /// All slots, the occupied ones first.
    slots: Vec<u32>,
    slot_places: Vec<u32>,
    group_count: u32,
    item_count: u32,
}

impl Level {
    /// A level without items.
    pub(super) fn new(ports: Ports, item_slots: usize, capacity: usize, edges: usize) -> Self {
        Self {
            group_of: vec![0; item_slots],
            counts: BlockCounts::new(ports, capacity, edges),
            item_places: vec![0; item_slots],
            members: vec![Vec::new(); capacity],
            sizes: vec![0; capacity],
            slots: (0..capacity as u32).collect(),
            slot_places: (0..capacity as u32).collect(),
            group_count: 0,
            item_count: 0,
        }
    }

    /// Room for some more groups than there are now.
    pub(super) fn capacity_for(groups: usize) -> usize {
        (groups + groups / 16 + 4).next_multiple_of(4)
    }

    #[inline]
    pub fn group_of(&self, item: u32) -> u32 {
        self.group_of[item as usize]
    }

    #[inline]
    pub fn size(&self, group: u32) -> u32 {
        self.sizes[group as usize]
    }

    /// In an order that depends on history.
    #[inline]
    pub fn members(&self, group: u32) -> &[u32] {
        &self.members[group as usize]
    }

    /// The occupied slots, in an order that depends on history.
    #[inline]
    pub fn groups(&self) -> &[u32] {
        &self.slots[..self.group_count as usize]
    }

    #[inline]
    pub fn counts(&self) -> &BlockCounts {
        &self.counts
    }

    pub fn item_count(&self) -> u32 {
        self.item_count
    }

    /// Every item's number is below this.
    pub fn item_slots(&self) -> usize {
        self.group_of.len()
    }

    /// Every group's number is below this.
    #[inline]
    pub fn capacity(&self) -> usize {
        self.sizes.len()
    }

    pub(super) fn vacant(&self) -> Option<u32> {
        self.slots.get(self.group_count as usize).copied()
    }

    pub(super) fn insert(&mut self, item: u32, group: u32) {
        if self.size(group) == 0 {
            self.place_slot(group, self.group_count);
            self.group_count += 1;
        }
        self.group_of[item as usize] = group;
        self.item_places[item as usize] = self.size(group);
        self.members[group as usize].push(item);
        self.sizes[group as usize] += 1;
        self.item_count += 1;
    }

    pub(super) fn remove(&mut self, item: u32) {
        let (group, place) = (self.group_of(item), self.item_places[item as usize]);
        let members = &mut self.members[group as usize];
        members.swap_remove(place as usize);
        if let Some(&moved) = members.get(place as usize) {
            self.item_places[moved as usize] = place;
        }
        self.sizes[group as usize] -= 1;
        self.item_count -= 1;
        if self.size(group) == 0 {
            self.group_count -= 1;
            self.place_slot(group, self.group_count);
        }
    }

    fn place_slot(&mut self, slot: u32, place: u32) {
        let (displaced, old_place) = (self.slots[place as usize], self.slot_places[slot as usize]);
        self.slots.swap(place as usize, old_place as usize);
        self.slot_places.swap(slot as usize, displaced as usize);
    }

    pub(super) fn grow_item_slots(&mut self, item_slots: usize) {
        let item_slots = item_slots.max(self.item_slots());
        self.group_of.resize(item_slots, 0);
        self.item_places.resize(item_slots, 0);
    }

    pub(super) fn grow(&mut self, ports: Ports, edges: usize) {
        let (old, capacity) = (self.capacity(), Self::capacity_for(self.capacity()));
        let mut counts = BlockCounts::new(ports, capacity, edges);
        self.counts
            .for_each_cell(|r, s, count| counts.add(r, s, count as i32));
        self.counts = counts;
        self.members.resize(capacity, Vec::new());
        self.sizes.resize(capacity, 0);
        self.slots.extend(old as u32..capacity as u32);
        self.slot_places.extend(old as u32..capacity as u32);
    }
}
