//! The starting hierarchy: greedy agglomeration from many groups, level by level, then polishing.

mod greedy;
mod shortlist;
mod spectral;

use super::kin::Walks;
use super::random::Random;
use crate::model::BlockModel;
use greedy::Greedy;
pub use spectral::split_faint_groups;

/// The share of the work that the first agglomeration takes, for the progress bar.
const AGGLOMERATION_SHARE: f64 = 0.4;
/// Limits the starting groups times the edges, which is what one pass over the nodes costs.
const GROUPS_TIMES_EDGES: f64 = 1e9;
/// Limits the rounds of polishing times the edges, or the nodes where those are more.
const ROUNDS_TIMES_EDGES: u32 = 1_200_000;
const FEWEST_ROUNDS: u32 = 3;
const MOST_ROUNDS: u32 = 30;

/// Replaces the hierarchy of `blocks`, which has one group. `progress` gets the share done, and
/// returns false to cancel, which gives `None`.
pub fn fit(
    blocks: &mut BlockModel,
    walks: &Walks,
    is_thorough: bool,
    is_hurried: &dyn Fn() -> bool,
    random: &mut Random,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Option<()> {
    if blocks.form().free_levels == 0 {
        return Some(());
    }
    let mut search = Greedy::new(blocks, walks, random, progress, is_hurried);
    let mut best = Best::of(search.blocks);
    // Levels above make more groups affordable, so the best hierarchy starts at or before the best
    // flat partition.
    let mut previous = f64::NEG_INFINITY;
    for partition in agglomerate(&mut search)?.into_iter().rev() {
        search.load(&[partition]);
        add_upper_levels(&mut search)?;
        let ln_prior = best.consider(search.blocks);
        if ln_prior < std::mem::replace(&mut previous, ln_prior) || is_hurried() {
            break;
        }
    }
    search.load(&best.hierarchy);
    search.split_faint_groups()?;
    polish(
        &mut search,
        if is_thorough {
            MOST_ROUNDS
        } else {
            FEWEST_ROUNDS
        },
    )?;
    // Polishing goes by single states, so it undoes the faintest divisions.
    search.split_faint_groups()
}

fn polish(search: &mut Greedy, most_rounds: u32) -> Option<()> {
    let graph = search.blocks.graph();
    let rounds = (ROUNDS_TIMES_EDGES / graph.total().max(graph.node_count() as u32))
        .clamp(FEWEST_ROUNDS, most_rounds);
    let (mut ln_prior, mut idle_rounds) = (search.blocks.ln_prior(), 0);
    for round in 1..=rounds {
        if (search.is_hurried)() {
            break;
        }
        search.goal = 0.5 + 0.5 * f64::from(round) / f64::from(rounds);
        search.polish()?;
        let before = std::mem::replace(&mut ln_prior, search.blocks.ln_prior());
        idle_rounds = if ln_prior - before < 1.0 {
            idle_rounds + 1
        } else {
            0
        };
        if idle_rounds > rounds / 6 {
            break;
        }
    }
    Some(())
}

/// The most probable hierarchy met so far.
struct Best {
    ln_prior: f64,
    hierarchy: Vec<Vec<u32>>,
}

impl Best {
    fn of(blocks: &BlockModel) -> Self {
        Self {
            ln_prior: blocks.ln_prior(),
            hierarchy: blocks.hierarchy(),
        }
    }

    /// Returns the state's own log-probability.
    fn consider(&mut self, blocks: &BlockModel) -> f64 {
        let other = Self::of(blocks);
        let ln_prior = other.ln_prior;
        if ln_prior > self.ln_prior {
            *self = other;
        }
        ln_prior
    }
}

/// Ever coarser partitions of the nodes, ending with the one that is best without levels above.
fn agglomerate(search: &mut Greedy) -> Option<Vec<Vec<u32>>> {
    let edges = f64::from(search.blocks.graph().total());
    search.seed_groups((4.0 * edges.sqrt()).min(GROUPS_TIMES_EDGES / edges) as usize + 2);
    let start = search.groups(0) as f64;
    let (mut partitions, mut best, mut kept) = (Vec::new(), f64::NEG_INFINITY, 0);
    loop {
        search.goal = AGGLOMERATION_SHARE * (1.0 - 0.7 * search.groups(0) as f64 / start);
        search.refine(0, if partitions.is_empty() { 3 } else { 2 })?;
        partitions.push(search.blocks.hierarchy().swap_remove(0));
        let (ln_prior, groups) = (search.blocks.ln_prior(), search.groups(0));
        if ln_prior > best {
            (best, kept) = (ln_prior, partitions.len());
        }
        if groups <= 2 || partitions.len() == kept + 2 {
            break;
        }
        search.merge_down_to(0, (groups * 7 / 10).max(2))?;
        search.load(&search.blocks.hierarchy()[..1]);
    }
    partitions.truncate(kept);
    Some(partitions)
}

fn add_upper_levels(search: &mut Greedy) -> Option<()> {
    for level in 1..search.blocks.form().free_levels {
        let items = search.groups(level - 1);
        if items < 3 {
            break;
        }
        let mut best = Best::of(search.blocks);
        search.load(&[&best.hierarchy[..level], &[(0..items as u32).collect()]].concat());
        while search.groups(level) > 2 {
            search.merge_down_to(level, (search.groups(level) * 3 / 5).max(2))?;
            search.refine(level, 1)?;
            best.consider(search.blocks);
        }
        search.load(&best.hierarchy);
    }
    Some(())
}
