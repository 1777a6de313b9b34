//! What netmend believes before it has seen the data. `scripts/finding/priors.py` fits these to networks that were
//! measured twice, and docs/ranking.md says which are fitted and which are chosen.

/// The Beta law of the share of the true edges that are missing.
pub const MISSING_SHARE: [f64; 2] = [3.0, 6.0];

/// The share of the observed edges that are false, and the smaller argument of its Beta law.
pub const FALSE_SHARE: (f64, f64) = (0.05, 2.0);

/// The mean and the sd of the factor on an unseen pair's learned log-odds. Edges hidden at random would give 1.
pub const SLOPE: [f64; 2] = [0.85, 0.3];

/// The same where repeats or scores reveal the errors.
pub const SLOPE_OF_NOISE: [f64; 2] = [1.0, 0.15];

/// The same on pairs that were hardly looked at, as those of 21 networks with nodes left out at random give it.
pub const SLOPE_OF_SHORT_LOOKS: [f64; 2] = [1.1, 0.3];

/// The most by which the groups move a seen pair's log-odds from those of a typical one, where nothing has measured
/// which edges are false. Real edges that fit no group are mostly found again.
pub const MOST_DOUBT: f64 = 3.0;

/// The Beta laws of how often a test misses an edge, and how often it finds a non-edge.
pub const TEST_ERRORS: [[f64; 2]; 2] = [[2.0, 4.0], [0.2, 20.0]];

/// The sd of the log-odds of a hit that the pairs of one batch share.
pub const BATCH_SD: f64 = 0.3;

/// The block model's part in the learned log-odds.
pub const BLOCK_WEIGHT: f64 = 0.2;

/// The sds of the effects on a pair's log-odds: of a node, of a node towards a group, of the pair's profile, and of
/// one sd of a piece of side evidence.
pub const EFFECT_SDS: [f64; 4] = [0.7, 1.0, 1.0, 0.4];

/// The most that the unseen pairs of one node, and those of one node with one neighbourhood, are correlated in a
/// drawn network.
pub const CORRELATIONS: [f64; 2] = [0.1, 0.35];
/// The correlation among all unseen arcs that would return a seen one.
pub const CORRELATION_OF_RETURNS: f64 = 0.3;

/// The trees of the self-test differ from those of the list by luck, and by lacking a tenth of the edges. This part
/// of the difference is luck, as renaming the nodes of eight networks shows.
pub const LUCK_OF_LEARNING: f64 = 0.7;

/// The Beta law of the chance that someone who reports one arc of a dyad names the reverse for that reason.
pub const ECHO: [f64; 2] = [0.5, 1.0];

/// The sd of the logarithm of the mean number of ties, about the cap on the names.
pub const TIES_BESIDE_CAP: f64 = 0.7;

/// Where no records measure it, clumps may hide up to so many times the unseen edges that the counts suggest.
pub const MOST_CLUMPING: f64 = 3.0;

/// Where each pair has a false rate of its own, the Beta law of those has its first argument at least the first of
/// these, or its second the second. Any wider law could pass off the best-seen edges as false.
pub const LEAST_FALSE_SHAPE: [f64; 2] = [1.0, 100.0];

/// How far a piece of side evidence may count, and the probability of each level before any test.
pub const TRUST_LEVELS: [f64; 3] = [0.0, 0.5, 1.0];
pub const TRUST_IN_EVIDENCE: [f64; 3] = [0.05, 0.15, 0.8];
/// The same for a piece that the edges nearly reproduce.
pub const TRUST_IN_ECHOES: [f64; 3] = [0.94, 0.03, 0.03];
