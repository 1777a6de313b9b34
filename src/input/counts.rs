//! Adds up the counts and the efforts of each pair's rows.

use super::draft::{Counting, Draft, Row};
use super::error::{ReadError, Result};
use super::options::ReadOptions;
use super::values::{is_na, number};
use crate::data::limits::MAX_COUNT;
use crate::data::{Counts, Evidence, Pair};
use crate::text::quoted;

/// `by_pair` gives the rows of each listed pair. Absent unless the draft holds counts.
pub fn add_up<'a>(
    by_pair: impl Iterator<Item = &'a [Row]> + Clone,
    draft: &mut Draft,
    options: &ReadOptions,
) -> Result<Option<Counts>> {
    let Some(Counting {
        is_log,
        has_efforts,
    }) = draft.counting
    else {
        return Ok(None);
    };
    let sum = |rows: &[Row], pair: Pair| {
        let own = rows.iter().filter(|row| row.pair == pair);
        own.map(|row| u64::from(row.count)).sum::<u64>()
    };
    let is_mirrored = |rows: &[Row]| sum(rows, rows[0].pair) == sum(rows, rows[0].pair.reversed());
    let copies = if by_pair.clone().all(is_mirrored) {
        2
    } else {
        1
    };
    if copies == 2 {
        draft
            .remarks
            .note("Each pair has the same count in both orders, so it was taken once.");
    }
    let node_efforts = match &options.columns.effort {
        Some(name) if !has_efforts => node_efforts(name, draft)?,
        _ => Vec::new(),
    };
    let (mut seen, mut pair_efforts) = (Vec::new(), Vec::new());
    for rows in by_pair {
        let (first, efforts) = (&rows[0], rows.iter().map(|row| f64::from(row.effort)));
        let fault = |row: &Row, fault: &str| {
            ReadError::at(
                row.line as usize,
                format!("{} {fault}", draft.describe(row.pair)),
            )
        };
        let count = rows.iter().map(|row| u64::from(row.count)).sum::<u64>() / copies;
        let is_idle = |end| node_efforts.get(end as usize) == Some(&0.0);
        if count > MAX_COUNT.into() {
            return Err(fault(
                first,
                &format!("have a count above the limit of {MAX_COUNT}"),
            ));
        } else if count > 0 && is_idle(first.pair.source) && is_idle(first.pair.target) {
            return Err(fault(
                first,
                "have a count, but neither has an effort; say how long one of them was watched",
            ));
        } else if let Some(other) = rows.iter().find(|row| is_log && row.effort != first.effort) {
            return Err(fault(
                other,
                "have another effort in an earlier row; in a log, give each row the whole effort of its pair",
            ));
        }
        seen.push(count as u32);
        let effort = if is_log {
            first.effort.into()
        } else {
            efforts.sum::<f64>() / copies as f64
        };
        pair_efforts.extend(has_efforts.then_some(effort));
    }
    Ok(Some(Counts::new(seen, pair_efforts, node_efforts)))
}

/// A node without a value was not watched.
fn node_efforts(name: &str, draft: &mut Draft) -> Result<Vec<f64>> {
    let mut cells = draft.nodes.details.take_column(name).ok_or_else(|| {
        ReadError::new(format!(
            "--effort-column {} matches no column of the pairs, and none of --nodes",
            quoted(name)
        ))
    })?;
    cells.resize(draft.nodes.count(), String::new());
    draft.remarks.note(format!(
        "Each node's effort comes from {}. A pair was watched while either of its nodes was.",
        quoted(name)
    ));
    let effort = |(cell, node): (&String, &String)| match number(cell) {
        Some(effort) if (0.0..1e30).contains(&effort) => Ok(effort.abs()),
        _ if cell.trim().is_empty() || is_na(cell.trim()) => Ok(0.0),
        _ => Err(ReadError::new(format!(
            "the effort of {} is {}; give a number that is 0 or more",
            quoted(node),
            quoted(cell)
        ))),
    };
    cells.iter().zip(&draft.nodes.names).map(effort).collect()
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
