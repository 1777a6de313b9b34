//! The mix of moves, and the sizes at which they change their ways.
//!
//! Any values keep the target. These ones make the chains mix fastest.

#[derive(Clone, Copy)]
pub struct Tuning {
    pub proposals_per_node: usize,
    pub splits_per_group: f64,
    pub splits_per_upper_group: f64,
    /// Most merges fail at a glance and cost little, so they are tried more often than splits.
    pub merges_per_split: f64,
    /// How many scans may precede the proposing one. Diffuse groups need many to break their symmetry.
    pub launch_scans: &'static [usize],
    pub redivisions_per_item: f64,
    pub clique_attempts_per_group: f64,
    /// Proposed deaths per loose link.
    pub renewals: f64,
    pub edge_rounds_after_splits: usize,
    /// With more listed pairs, a sweep is made in steps, so that a save or a pause need not wait for its end.
    pub pairs_in_a_step: usize,

    /// Merges and splits of more items than this seldom succeed, and are thinned.
    pub large_group: u32,
    /// Fresh divisions of more items than this are thinned, so that each costs the same on average.
    pub affordable_redivision: u32,
    pub clique: CliqueGate,

    /// Cells with fewer edges than this hardly slow the chain, and get a fresh rate.
    pub mirrored_from: u32,
}

/// Which divisions of a dense group are worth the cost. It looks at the observed network only, so
/// it judges a merge and the split that undoes it alike.
#[derive(Clone, Copy)]
pub struct CliqueGate {
    /// Under 32, since sets of members are the bits of a word.
    pub most_nodes: u32,
    pub fewest_in_half: u32,
    /// The least density between the halves.
    pub between: f64,
    /// How much denser each half must be than that.
    pub contrast: f64,
}

impl Tuning {
    pub const USUAL: Self = Self {
        proposals_per_node: 3,
        splits_per_group: 0.6,
        splits_per_upper_group: 0.2,
        merges_per_split: 5.0,
        launch_scans: &[0, 0, 0, 0, 1, 1, 1, 2, 3, 9],
        redivisions_per_item: 0.03,
        clique_attempts_per_group: 3.0,
        renewals: 3.0,
        edge_rounds_after_splits: 4,
        pairs_in_a_step: 60_000,
        large_group: 80,
        affordable_redivision: 24,
        clique: CliqueGate {
            most_nodes: 28,
            fewest_in_half: 3,
            between: 0.2,
            contrast: 0.35,
        },
        mirrored_from: 6,
    };
}

impl Default for Tuning {
    fn default() -> Self {
        Self::USUAL
    }
}
