//! The starting hierarchy: greedy agglomeration from one group per item, level by level.

mod greedy;
mod spectral;
mod survey;

use super::kin::Walks;
use super::random::Random;
use crate::knob;
use crate::model::BlockModel;
use greedy::Greedy;

type Hierarchy = Vec<Vec<u32>>;

/// The share of the work that the first agglomeration takes, for the progress bar.
const AGGLOMERATION_SHARE: f64 = 0.6;

/// Replaces the hierarchy of `blocks`, which has one group. `progress` gets the share done, and
/// returns false to cancel, which gives `None`.
pub fn fit(
    blocks: &mut BlockModel,
    walks: &Walks,
    random: &mut Random,
    progress: &mut dyn FnMut(f64) -> bool,
) -> Option<()> {
    if blocks.form().free_levels == 0 {
        return Some(());
    }
    let t0 = std::time::Instant::now();
    let say = |b: &BlockModel, w: &str| {
        if knob!("V", 0.0) > 0.0 {
            eprintln!(
                "{w} {:?} {:.0} {:?}",
                b.levels()
                    .iter()
                    .map(|l| l.groups().len())
                    .collect::<Vec<_>>(),
                b.ln_prior(),
                t0.elapsed()
            );
        }
    };
    let mut search = Greedy::new(blocks, walks, random, progress);
    let mut best = Best::of(search.blocks);
    let partitions = agglomerate(&mut search)?;
    say(search.blocks, "agg");
    // Levels above make more groups affordable, so the best hierarchy starts at or before the best
    // flat partition.
    let mut previous = f64::NEG_INFINITY;
    for partition in partitions.into_iter().rev() {
        search.load(&[partition]);
        add_upper_levels(&mut search)?;
        say(search.blocks, "upper");
        let ln_prior = best.consider(search.blocks);
        if ln_prior < std::mem::replace(&mut previous, ln_prior) {
            break;
        }
    }
    search.load(&best.hierarchy);
    let rounds = knob!("ROUNDS", 4.0) as u32;
    for round in 0..rounds {
        search.done = 0.7 + 0.3 * f64::from(round) / f64::from(rounds);
        search.polish()?;
        say(search.blocks, "polish");
    }
    spectral::split_faint_groups(search.blocks, search.random, &mut || (search.progress)(1.0))
}

/// The most probable hierarchy met so far.
struct Best {
    ln_prior: f64,
    hierarchy: Hierarchy,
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
    let graph = search.blocks.graph();
    let (nodes, edges) = (graph.node_count(), f64::from(graph.total()));
    // More groups than this are only a way through, which is taken in long strides.
    let plausible = (knob!("PLAUS", 4.0) * edges.sqrt()).min(3000.0) as usize + 2;
    let (mut partitions, mut best, mut kept) = (Vec::new(), f64::NEG_INFINITY, 0);
    search.load(&[(0..nodes as u32).collect()]);
    while search.groups(0) > 2 && partitions.len() < kept + 2 {
        let groups = search.groups(0);
        let stride = if groups > plausible {
            knob!("SHRINK0", 2.5)
        } else {
            knob!("SHRINK", 1.45)
        };
        search.merge_down_to(0, ((groups as f64 / stride) as usize).max(2))?;
        search.load(&search.blocks.hierarchy()[..1]);
        if search.groups(0) <= plausible {
            search.refine(0, knob!("REF", 2.0) as usize)?;
            partitions.push(search.blocks.hierarchy().swap_remove(0));
            let ln_prior = search.blocks.ln_prior();
            if ln_prior > best {
                (best, kept) = (ln_prior, partitions.len());
            }
        }
        search.done =
            AGGLOMERATION_SHARE * (1.0 - (search.groups(0) as f64).ln() / (nodes as f64).ln());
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
