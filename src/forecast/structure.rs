//! What the network around an unobserved pair says: the trees and the block model, joined.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::counts::CountLaw;
use crate::data::{Measurements, Pair};
use crate::diagnostics::{mean, variance};
use crate::learning::{Learned, Paths, Profile};
use crate::number::log_odds;
use crate::posterior::{PairProbability, Posterior, follows_all_pairs, quota};

/// The block model's part in the order, where independent chains agree on its list.
const BLOCK_WEIGHT: f64 = 0.2;
/// Between these shares of its top pairs that repeat, that part grows from nothing to all.
const REPEATS: [f64; 2] = [0.3, 0.6];
/// Each node keeps this many of its own best pairs, so that a search for it finds something.
const PER_NODE: usize = 2;
const MOST_NODES_SERVED: usize = 100_000;
const FEWEST_LEADERS: usize = 200;

/// The likeliest pairs by their paths, and the first few of each node.
pub fn pairs_to_follow(data: &Measurements, learned: &Learned) -> Vec<Pair> {
    if follows_all_pairs(data) {
        return Vec::new();
    }
    let per_node = if data.node_count() <= MOST_NODES_SERVED {
        PER_NODE
    } else {
        0
    };
    let (mut served, first) = (vec![0; data.node_count()], 2 * quota(data));
    let is_wanted = |&(rank, pair): &(usize, Pair)| {
        let ends = [pair.source as usize, pair.target as usize];
        let is_wanted = rank < first || ends.iter().any(|&end| served[end] < per_node);
        ends.iter()
            .for_each(|&end| served[end] += usize::from(is_wanted));
        is_wanted
    };
    learned
        .candidates()
        .enumerate()
        .filter(is_wanted)
        .map(|best| best.1)
        .collect()
}

#[derive(Clone, Copy)]
pub struct Structure {
    /// The logarithm of the seen edges over the unseen pairs, among pairs like this one.
    pub log_odds: f64,
    /// The block model's part in that.
    pub of_groups: f64,
    /// The relative Monte Carlo error of that part.
    pub error: f64,
    /// Only the chains came upon it, by luck, and pairs that are just like it are followed for good.
    pub is_spare: bool,
    pub profile: Profile,
}

/// For the unobserved `rows` of a posterior.
pub fn structure(
    rows: &[&PairProbability],
    posterior: &Posterior,
    learned: Option<&Learned>,
) -> Vec<Structure> {
    let seen = (1.0 - posterior.shares.p.mean).max(1e-6);
    let by_blocks = |seen: f64| log_odds(seen.clamp(1e-15, 1.0 - 1e-6));
    // With counts, the trees go by the edges that were seen once, and so must the block model.
    let law = posterior.target.count_law();
    let seen = |row: &PairProbability| {
        let level = |law: &CountLaw| usize::from(law.level([row.pair.source, row.pair.target]));
        f64::from(row.prior) * law.map_or(seen, |law| law.seen_once[level(law)])
    };
    let error = |row: &PairProbability| (f64::from(row.error) / row.probability).min(1.0);
    let Some(learned) = learned else {
        let alone = |row: &&PairProbability| Structure {
            log_odds: by_blocks(seen(row)),
            of_groups: 0.0,
            error: error(row),
            is_spare: false,
            profile: Profile::default(),
        };
        return rows.iter().map(alone).collect();
    };
    let data = &posterior.target.data;
    let paths = learned.paths(rows.iter().map(|row| row.pair));
    let followed: FxHashSet<Pair> = pairs_to_follow(data, learned).into_iter().collect();

    // The chains tell like pairs apart only by luck, so those share the mean of their priors.
    let key = |paths: &Paths| (paths.signature, paths.log_odds.to_bits());
    let mut classes = FxHashMap::<_, (f64, f64, bool)>::default();
    for (row, paths) in rows.iter().zip(&paths) {
        let class = classes.entry(key(paths)).or_default();
        *class = (
            class.0 + seen(row),
            class.1 + 1.0,
            class.2 || followed.contains(&row.pair),
        );
    }
    let repeats = posterior.convergence.repeatability().unwrap_or(1.0);
    let weight = match learned.has_trees() {
        true => BLOCK_WEIGHT * ((repeats - REPEATS[0]) / (REPEATS[1] - REPEATS[0])).clamp(0.0, 1.0),
        false => 1.0,
    };
    let join = |(row, paths): (&&PairProbability, &Paths)| {
        let ((sum, count, is_followed), trees) = (classes[&key(paths)], f64::from(paths.log_odds));
        let of_groups = weight * (by_blocks(sum / count) - trees);
        let is_spare = is_followed && !followed.contains(&row.pair) && data.is_unlisted(row.pair);
        Structure {
            log_odds: trees + of_groups,
            of_groups,
            error: weight * error(row) / count.sqrt(),
            is_spare,
            profile: paths.profile,
        }
    };
    let mut joined: Vec<_> = rows.iter().zip(&paths).map(join).collect();
    if learned.has_trees() {
        let leaders = data.observed().count().max(FEWEST_LEADERS);
        match_sizes(&mut joined, &paths, leaders);
    }
    joined
}

/// The block model has seen every edge, so it helps the order but overstates the best pairs. The leading
/// pairs therefore get the mean and the spread of those of the trees, which the self-test has checked.
fn match_sizes(joined: &mut [Structure], paths: &[Paths], leaders: usize) {
    let moments = |mut values: Vec<f64>| {
        if values.len() > leaders {
            values.select_nth_unstable_by(leaders, |a, b| b.total_cmp(a));
            values.truncate(leaders);
        }
        (mean(&values), variance(&values).sqrt())
    };
    let own = moments(joined.iter().map(|each| each.log_odds).collect());
    let wanted = moments(paths.iter().map(|each| each.log_odds.into()).collect());
    let scale = ((wanted.1 + 1e-3) / (own.1 + 1e-3)).min(1.0);
    for each in joined {
        (each.log_odds, each.error) = (
            wanted.0 + scale * (each.log_odds - own.0),
            scale * each.error,
        );
    }
}
