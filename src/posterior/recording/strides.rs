//! How often each kind of measurement is made. It follows from sizes and never from the clock, so
//! a seed always gives the same results. Every stride is a power of two.

/// Rough costs in nanoseconds. Only their ratios matter.
const SWEEP_PER_NODE_OR_EDGE: u64 = 200;
const ODDS_PER_PAIR: u64 = 160;
const SHAPE_PER_NODE_OR_EDGE: u64 = 60;
const SHAPE_PER_TRIANGLE_STEP: u64 = 2;

const BATCHES: u64 = 16;
const MOST_SHAPES: u64 = 512;

/// An epoch keeps up to so many networks, with about so many pairs that depart from the data.
const MOST_NETWORKS: u64 = 64;
const MOST_DEPARTURES: u64 = 1 << 15;

/// What the cost of measuring depends on.
pub struct Sizes {
    pub nodes: u64,
    pub edges: u64,
    pub tracked: u64,
    pub departures: u64,
    pub triangle_steps: u64,
    /// How many chains take turns.
    pub chains: u64,
}

/// The sweeps between measurements in one epoch. Each divides the epoch's length.
#[derive(Clone, Copy, Default)]
pub struct Strides {
    pub odds: u64,
    pub batch: u64,
    pub shape: u64,
    pub hierarchy: u64,
    pub network: u64,
}

impl Strides {
    /// In the long run the odds take under 5% of the time, and shapes 2%. Short
    /// epochs measure more often than that, so that a first ranking comes early, and so that
    /// every chain is seen.
    pub fn new(length: u64, sizes: &Sizes) -> Self {
        let items = sizes.nodes + sizes.edges;
        let stride = |cost: u64, percent: u64, fewest: u64, most: u64| {
            let affordable = (100 * cost).div_ceil(percent * SWEEP_PER_NODE_OR_EDGE * items.max(1));
            affordable
                .next_power_of_two()
                .max(length / most)
                .min(length / fewest)
                .max(1)
        };
        let turns = sizes.chains.next_power_of_two();
        let odds = stride(ODDS_PER_PAIR * sizes.tracked, 5, 4 * turns, u64::MAX);
        let shape_cost =
            SHAPE_PER_NODE_OR_EDGE * items + SHAPE_PER_TRIANGLE_STEP * sizes.triangle_steps;
        let shape = stride(shape_cost, 2, turns.max(2), MOST_SHAPES);
        let hierarchies = ((1 << 16) / sizes.nodes.max(1))
            .clamp(4, 64)
            .next_power_of_two();
        Self {
            odds,
            batch: odds.max(length / BATCHES),
            shape,
            hierarchy: shape.max(length / hierarchies),
            network: (length
                >> (MOST_DEPARTURES / sizes.departures.max(1))
                    .clamp(2, MOST_NETWORKS)
                    .ilog2())
            .max(1),
        }
    }
}
