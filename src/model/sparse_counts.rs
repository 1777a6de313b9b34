//! A sparse vector of counts that is filled and cleared without allocating.

#[derive(Clone, Default)]
pub struct SparseCounts {
    /// For each key, one more than its place in `entries`, or 0.
    places: Vec<u32>,
    entries: Vec<(u32, i32)>,
}

impl SparseCounts {
    /// Empties the counts and makes room for keys below `keys`.
    #[inline]
    pub fn reset(&mut self, keys: usize) {
        for (key, _) in self.entries.drain(..) {
            self.places[key as usize] = 0;
        }
        if self.places.len() < keys {
            self.places.resize(keys, 0);
        }
    }

    /// Returns the key's place among the entries.
    #[inline]
    pub fn add(&mut self, key: usize, amount: i32) -> usize {
        let place = &mut self.places[key];
        if *place == 0 {
            self.entries.push((key as u32, 0));
            *place = self.entries.len() as u32;
        }
        let index = *place as usize - 1;
        self.entries[index].1 += amount;
        index
    }

    #[inline]
    pub fn get(&self, key: usize) -> i32 {
        match self.places.get(key) {
            None | Some(0) => 0,
            Some(&place) => self.entries[place as usize - 1].1,
        }
    }

    /// Keys and their counts, in order of first appearance.
    #[inline]
    pub fn entries(&self) -> &[(u32, i32)] {
        &self.entries
    }
}
