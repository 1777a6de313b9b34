//! Adds up the counts of each pair's rows, waves and observers.

use super::draft::{ABSENT, Counting, Draft, Row, UNMEASURED};
use super::efforts;
use super::error::{ReadError, Result};
use super::options::{Coverage, ReadOptions};
use super::values::plain;
use super::waves::Waves;
use crate::data::limits::MAX_COUNT;
use crate::data::{Counts, Design, Evidence, NodeId, Pair};
use crate::text::{counted, quoted};

/// Counts add up over waves and observers, which then only tell the records apart, and who was asked.
pub fn join_waves(draft: &mut Draft, design: &mut Design, options: &ReadOptions) {
    let Some(counting) = draft.counting.as_mut().filter(|_| !draft.waves.is_empty()) else {
        return;
    };
    if draft.waves.is_survey() && !draft.waves.are_by_sources && !options.asks_for_counts() {
        let name = counting.column.take().unwrap_or_default();
        draft.counting = None;
        return draft.remarks.warn(format!("The counts were not used, since both ends may have counted the same events. --count-column {} adds them up.", quoted(&name)));
    }
    let members = std::mem::take(&mut draft.waves.members);
    if members.iter().all(|member| member.node.is_some()) {
        design.asked = vec![false; draft.nodes.count()];
        (members.iter().filter_map(|member| member.node))
            .for_each(|node| design.asked[node as usize] = true);
    }
    (counting.has_watches, draft.has_values, draft.waves) = (true, false, Waves::default());
    let is_listed = options.coverage == Some(Coverage::Listed) || options.n_default == Some(0);
    draft.unlisted = Some(if is_listed { UNMEASURED } else { ABSENT });
    draft.remarks.note(format!(
        "The counts of the {} add up. With --pairs-only, each is one trial instead.",
        counted(members.len(), "wave")
    ));
}

/// `by_pair` has the rows of each listed pair. Absent unless the draft holds counts.
pub fn add_up<'a>(
    by_pair: impl Iterator<Item = &'a [Row]>,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Option<Counts>> {
    let Some(counting) = draft.counting.clone() else {
        return Ok(None);
    };
    let by_pair: Vec<_> = by_pair.collect();
    let sum = |rows: &[Row], pair: Pair| {
        let own = rows.iter().filter(|row| row.pair == pair);
        own.map(|row| u64::from(row.count)).sum::<u64>()
    };
    let is_mirrored = |rows: &&[Row]| sum(rows, rows[0].pair) == sum(rows, rows[0].pair.reversed());
    let copies = 1 + u64::from(by_pair.iter().all(is_mirrored));
    let fault = |row: &Row, draft: &Draft, fault: &str| {
        ReadError::at(
            row.line as usize,
            format!("{} {fault}", draft.describe(row.pair)),
        )
    };
    let total = |rows: &&[Row]| {
        let count = rows.iter().map(|row| u64::from(row.count)).sum::<u64>() / copies;
        (u32::try_from(count)
            .ok()
            .filter(|&count| count <= MAX_COUNT))
        .ok_or_else(|| {
            fault(
                &rows[0],
                draft,
                &format!("have a count above the limit of {MAX_COUNT}"),
            )
        })
    };
    let seen = by_pair.iter().map(total).collect::<Result<Vec<_>>>()?;
    if let Some(mut gatherings) = counting.gatherings {
        gatherings.resize(draft.nodes.count(), 0.0);
        let mut counts = Counts::new(
            seen,
            by_pair.iter().map(|rows| rows[0].effort.into()).collect(),
            gatherings,
        );
        (counts.are_gatherings, counts.efforts_multiply) = (true, true);
        return Ok(Some(counts));
    }
    if let Some(reason) = why_no_counts(&by_pair, &seen, &counting) {
        draft.remarks.warn(format!("The counts and any efforts were not used, and each pair is a single observed edge: {reason}, which tells nothing of the edges that were missed."));
        return Ok(None);
    }
    describe(&counting, copies, draft);
    let [pair_efforts, node_efforts] = match (&counting.effort_column, &options.columns.effort) {
        (Some(_), _) => efforts::of_rows(&by_pair, copies as f64, &counting, draft)?,
        (None, Some(name)) => [Vec::new(), efforts::of_nodes(name, draft)?],
        (None, None) => Default::default(),
    };
    let is_idle = |end: NodeId| node_efforts.get(end as usize) == Some(&0.0);
    if let Some(row) = (by_pair.iter().copied().flatten())
        .find(|row| row.count > 0 && is_idle(row.pair.source) && is_idle(row.pair.target))
    {
        return Err(fault(
            row,
            draft,
            "have a count, but neither has an effort; say how long one of them was watched",
        ));
    }
    let mut counts = Counts::new(seen, pair_efforts, node_efforts);
    counts.independent = independent(&by_pair, &counts.seen, copies as usize, &counting);
    if let Some(size) = counts.clumping() {
        draft.remarks.note(format!("The records show that sightings come in clumps of about {size:.1}, each worth one independent sighting."));
    }
    Ok(Some(counts))
}

fn describe(counting: &Counting, copies: u64, draft: &mut Draft) {
    draft.remarks.note(match &counting.column {
Some(name) => format!("The counts come from {}, and the rows of one pair add up. --pairs-only leaves them out.", quoted(name)),
None if counting.is_from_files => "Each file has counts of its own.".into(),
None => "Each row counts as one sighting of its pair.".into(),
});
    if let Some(name) = &counting.effort_column {
        draft.remarks.note(format!("Each pair's effort comes from {}. A pair without one counts as watched for the median time.", quoted(name)));
    }
    if copies == 2 {
        draft
            .remarks
            .note("Each pair has the same count in both orders, so it was taken once.");
    }
}

fn why_no_counts(by_pair: &[&[Row]], seen: &[u32], counting: &Counting) -> Option<&'static str> {
    const FEWEST_SUMS: usize = 3;
    let adds_to_100 = |end: fn(Pair) -> NodeId| {
        let mut own: Vec<_> = (by_pair.iter().zip(seen))
            .filter(|own| *own.1 > 0)
            .map(|(rows, &count)| (end(rows[0].pair), count))
            .collect();
        own.sort_unstable();
        let mut nodes = own.chunk_by(|a, b| a.0 == b.0);
        // Each entry may have been rounded.
        let is_whole = |own: &[(NodeId, u32)]| {
            own.iter()
                .map(|entry| u64::from(entry.1))
                .sum::<u64>()
                .abs_diff(100)
                <= own.len() as u64 / 2
        };
        nodes.clone().count() >= FEWEST_SUMS && nodes.all(is_whole)
    };
    let is_named = (counting.column.iter()).any(|name| {
        name.contains('%')
            || ["percent", "pct"]
                .iter()
                .any(|word| plain(name).contains(word))
    });
    if seen.iter().all(|&count| count <= 1) {
        Some("every count is 1, as for presence and absence")
    } else {
        (is_named || adds_to_100(|pair| pair.source) || adds_to_100(|pair| pair.target))
            .then_some("the numbers are percentages")
    }
}

/// What each count is worth in independent sightings. Empty unless the rows are records, as they are if the busiest
/// pairs have several.
fn independent(by_pair: &[&[Row]], seen: &[u32], copies: usize, counting: &Counting) -> Vec<u32> {
    let records = |rows: &[Row]| {
        let sighted = rows.iter().filter(|row| row.count > 0);
        let mut waves: Vec<_> = sighted.clone().map(|row| row.wave).collect();
        waves.dedup();
        // Two orders of a pair are not two records.
        let is_plain_pair = waves.len() == 1 && rows.len() == 2 && rows[0].pair != rows[1].pair;
        if counting.has_watches || is_plain_pair {
            waves.len()
        } else {
            sighted.count() / copies
        }
    };
    let records: Vec<_> = by_pair.iter().map(|rows| records(rows) as u32).collect();
    let mut edges: Vec<_> = seen.iter().zip(&records).filter(|own| *own.0 > 0).collect();
    edges.sort_unstable_by_key(|edge| std::cmp::Reverse(edge.0));
    let busiest = &edges[..edges.len().div_ceil(10)];
    let are_records = (counting.has_watches || counting.column.is_some())
        && 2 * busiest.iter().filter(|edge| *edge.1 > 1).count() > busiest.len();
    match are_records {
        true => crate::counts::independent(seen, &records, counting.has_watches),
        false => Vec::new(),
    }
}

/// Whether x and n look like counts for which somebody made up the trials.
pub fn are_made_up_trials(listed: &[(Pair, Evidence)]) -> bool {
    const FEWEST: usize = 10;
    let seen: Vec<(u32, u32)> = (listed.iter())
        .filter_map(|listed| match listed.1 {
            Evidence::Trials { n, x: x @ 1.. } => Some((n, x)),
            _ => None,
        })
        .collect();
    let count =
        |test: &dyn Fn(u32, u32) -> bool| seen.iter().filter(|own| test(own.0, own.1)).count();
    let is_even = count(&|n, _| n == seen[0].0) == seen.len();
    let always = count(&|n, x| n == x);
    seen.len() >= FEWEST
        && match is_even {
            true => always == 1 && 2 * count(&|n, x| x <= n / 10) > seen.len(),
            false => always == seen.len(),
        }
}
