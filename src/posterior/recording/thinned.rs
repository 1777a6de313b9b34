//! A series of bounded length, however long a chain runs.

/// Items by sweep. When it is full, every other item of the present posterior goes.
#[derive(Clone, Debug, PartialEq)]
pub struct Thinned<T> {
    pub items: Vec<(u64, T)>,
    /// The first sweep of the present posterior.
    pub since: u64,
    /// The least distance between its items.
    pub gap: u64,
}

impl<T> Default for Thinned<T> {
    fn default() -> Self {
        Self {
            items: Vec::new(),
            since: 0,
            gap: 1,
        }
    }
}

impl<T> Thinned<T> {
    /// Makes the item only if it is due. The capacity must be at least 2.
    pub fn offer(&mut self, sweep: u64, capacity: usize, item: impl FnOnce() -> T) {
        if self
            .items
            .last()
            .is_some_and(|&(last, _)| last >= self.since && sweep - last < self.gap)
        {
            return;
        }
        self.items.push((sweep, item()));
        self.shrink(capacity);
    }

    pub fn shrink(&mut self, capacity: usize) {
        let latest = self.items.last().map_or(0, |last| last.0);
        while self.items.len() > capacity && self.gap <= latest {
            self.gap *= 2;
            self.space_out(self.since, self.gap);
        }
    }

    /// Starts again at full density from `sweep`, and leaves at most `room` earlier items.
    pub fn restart(&mut self, sweep: u64, room: usize) {
        if self.items.len() > room {
            self.space_out(0, sweep.div_ceil(room as u64));
        }
        (self.since, self.gap) = (sweep, 1);
    }

    fn space_out(&mut self, since: u64, gap: u64) {
        let mut next = since;
        self.items.retain(|&(sweep, _)| {
            let due = sweep >= next;
            if due {
                next = sweep + gap;
            }
            due || sweep < since
        });
    }

    pub fn forget_before(&mut self, sweep: u64) {
        self.items.retain(|&(made, _)| made >= sweep);
    }

    /// The items from `sweep` on.
    pub fn since(&self, sweep: u64) -> &[(u64, T)] {
        &self.items[self.items.partition_point(|&(made, _)| made < sweep)..]
    }

    pub fn into_items(self) -> impl Iterator<Item = T> {
        self.items.into_iter().map(|item| item.1)
    }

    /// Whether a loaded series could have come from a chain of this many sweeps.
    pub fn is_sound(&self, sweeps: u64) -> bool {
        self.items.is_sorted_by(|a, b| a.0 < b.0)
            && self.items.last().is_none_or(|&(last, _)| last <= sweeps)
            && self.since <= sweeps + 1
            && (1..=2 * sweeps).contains(&self.gap)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stays_even_and_between_half_full_and_full() {
        let mut series = Thinned::default();
        for sweep in 1..=100_000 {
            series.offer(sweep, 100, || ());
            assert!((sweep.min(50)..=100).contains(&(series.since(0).len() as u64)));
        }
        assert!(
            series
                .since(0)
                .windows(2)
                .all(|two| two[1].0 - two[0].0 == 1024)
        );
    }

    #[test]
    fn a_new_posterior_is_dense_and_the_old_one_stays_visible() {
        let mut series = Thinned::default();
        (1..=10_000).for_each(|sweep| series.offer(sweep, 100, || ()));
        series.restart(10_001, 20);
        (10_001..=10_050).for_each(|sweep| series.offer(sweep, 100, || ()));
        assert_eq!(series.since(10_001).len(), 50);
        assert!((60..=70).contains(&series.since(0).len()));
    }
}
