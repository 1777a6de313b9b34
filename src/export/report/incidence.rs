//! A two-mode network as a sorted matrix, with its likely missing edges marked.

use std::cmp::Reverse;

use maud::Markup;
use rustc_hash::FxHashMap;

use super::html::{Gallery, short};
use crate::data::{NodeId, Pair};
use crate::export::Findings;
use crate::export::svg::{Incidence, Mark};
use crate::number::{count, whole_percent};
use crate::wording;

/// Of each kind.
const MOST_NODES: usize = 120;
const LONGEST_NAME: usize = 80;
/// A pair with a lower chance is not marked.
const LEAST_CHANCE: f64 = 0.15;

pub fn figure(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let (data, results) = (findings.data(), findings.results);
    let mut totals = vec![0_u64; data.node_count()];
    for pair in data.observed() {
        for end in [pair.source, pair.target] {
            totals[end as usize] += u64::from(data.count(pair).unwrap_or(1));
        }
    }
    let mut sides = data.sides();
    // Long lists lie across the page, and the kind that comes first is the rows where both fit.
    sides.sort_by_key(|side| {
        (
            side.len() > MOST_NODES / 4,
            side.len().max(MOST_NODES / 4),
            side[0],
        )
    });
    let sizes = sides.each_ref().map(Vec::len);
    for side in &mut sides {
        side.sort_by_key(|&node| {
            let degree = results.degrees.nodes[node as usize].observed;
            (Reverse((degree, totals[node as usize])), data.label(node))
        });
        side.truncate(MOST_NODES);
    }
    let [rows, columns] =
        (sides.each_ref()).map(|side| FxHashMap::from_iter(side.iter().copied().zip(0..)));
    let names = |side: &[NodeId]| {
        side.iter()
            .map(|&node| short(data.label(node), LONGEST_NAME))
            .collect()
    };
    let most = data
        .counts
        .iter()
        .flat_map(|counts| &counts.seen)
        .copied()
        .max();
    let seen = |count: Option<u32>| {
        let darkness = count
            .zip(most)
            .map(|(own, most)| f64::from(own).ln() / f64::from(most.max(2)).ln());
        Mark::Seen(darkness.unwrap_or(1.0))
    };
    let mut matrix = Incidence {
        rows: names(&sides[0]),
        columns: names(&sides[1]),
        ..Incidence::default()
    };
    let place = |Pair { source, target }| {
        let cell = |from, to| Some((*rows.get(&from)?, *columns.get(&to)?));
        cell(source, target).or(cell(target, source))
    };
    for &pair in &data.design.forbidden {
        let mark = |(at, across)| {
            (
                at,
                across,
                Mark::Forbidden,
                format!("{}: forbidden", data.describe(pair)),
            )
        };
        matrix.marks.extend(place(pair).map(mark));
    }
    for row in &results.ranking.pairs {
        let (pair, chance) = (row.pair, row.chance());
        let mark = match row.evidence.is_observed() {
            true if chance > 0.5 => seen(data.count(pair)),
            true => Mark::Doubtful,
            false if chance >= LEAST_CHANCE => Mark::Missing(chance),
            false => continue,
        };
        if let Some((at, across)) = place(pair) {
            let (name, measured) = (data.describe(pair), wording::measured(data, pair));
            let title = format!("{name}: {measured}; chance {}", whole_percent(chance));
            matrix.marks.push((at, across, mark, title));
        }
    }
    let mut of_seen = match most {
        Some(most) => std::iter::successors(Some(1_u32), |count| count.checked_mul(10))
            .take_while(|&count| count <= most)
            .map(|own| (seen(Some(own)), format!("seen {}×", count(own))))
            .collect(),
        None => vec![(seen(None), "seen".to_owned())],
    };
    let has_doubtful = matrix
        .marks
        .iter()
        .any(|own| matches!(own.2, Mark::Doubtful));
    of_seen.extend(has_doubtful.then(|| (Mark::Doubtful, "seen, probably false".into())));
    of_seen.extend((data.design.forbidden.first()).map(|_| (Mark::Forbidden, "forbidden".into())));
    let missing = |chance| {
        (
            Mark::Missing(chance),
            format!("not seen, chance {}", whole_percent(chance)),
        )
    };
    matrix.keys = vec![of_seen, [LEAST_CHANCE, 0.5, 0.9].map(missing).into()];
    if rows.len() + columns.len() < data.node_count() {
        matrix.footnote = format!(
            "Shown are the best-connected {} of {} rows, and {} of {} columns.",
            rows.len(),
            count(sizes[0]),
            columns.len(),
            count(sizes[1])
        );
    }
    gallery.figure(
        "network",
        matrix.finish("The network as a sorted matrix"),
        "Rows and columns are sorted by their number of partners, so a nested network fills the upper left corner.",
    )
}
