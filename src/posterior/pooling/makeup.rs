//! What the groups are made of, by the attributes of their members.

use rustc_hash::FxHashMap;

use crate::data::{Attribute, NodeId};

/// How many of the nodes are in each class, the largest first. Those without a value are left out.
pub fn class_counts(
    attribute: &Attribute,
    nodes: impl IntoIterator<Item = NodeId>,
) -> Vec<(u32, usize)> {
    let mut counts = FxHashMap::<u32, usize>::default();
    for class in nodes.into_iter().filter_map(|node| attribute.class(node)) {
        *counts.entry(class).or_default() += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_unstable_by_key(|&(class, count)| (std::cmp::Reverse(count), class));
    counts
}

/// The share of an attribute's variety that the groups explain: 1 if each group is of one class, and
/// 0 if they do no better than random groups. It is Goodman and Kruskal's τ, adjusted for chance.
pub fn explained_share<'a>(
    attribute: &Attribute,
    groups: impl Iterator<Item = &'a [NodeId]> + Clone,
) -> f64 {
    // Gini's variety of some nodes, times their number, and that number.
    let variety = |counts: Vec<(u32, usize)>| {
        let nodes = counts.iter().map(|class| class.1).sum::<usize>() as f64;
        let squares: f64 = counts.iter().map(|class| (class.1 as f64).powi(2)).sum();
        (nodes - squares / nodes.max(1.0), nodes)
    };
    let (total, nodes) = variety(class_counts(attribute, groups.clone().flatten().copied()));
    let parts = groups.map(|members| variety(class_counts(attribute, members.iter().copied())));
    let (within, freedom) = parts.fold((0.0, 0.0), |sum, (own, size)| {
        (sum.0 + own, sum.1 + (size - 1.0).max(0.0))
    });
    if total <= 0.0 || freedom == 0.0 {
        return 0.0;
    }
    (1.0 - (within / freedom) / (total / (nodes - 1.0))).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pure_groups_explain_all_and_mixed_ones_or_unique_values_nothing() {
        let groups: [&[NodeId]; 2] = [&[0, 1, 2, 3], &[4, 5, 6, 7]];
        let explained = |cells: &str| {
            explained_share(
                &Attribute::new(String::new(), cells.split(',')),
                groups.into_iter(),
            )
        };
        assert_eq!(explained("a,a,a,,b,b,b,b"), 1.0);
        assert_eq!(explained("a,b,a,b,a,b,a,b"), 0.0);
        assert!(explained("a,b,c,d,e,f,g,h") < 1e-12);
        assert!((explained("a,a,a,a,a,b,b,b") - 8.0 / 15.0).abs() < 1e-12);
    }
}
