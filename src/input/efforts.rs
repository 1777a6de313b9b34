//! How long each pair or node was watched.

use std::collections::BTreeMap;

use super::draft::{Counting, Draft, Row};
use super::error::{ReadError, Result};
use super::options::{EffortOf, ReadOptions};
use super::report::Remarks;
use super::values::{is_gap, number};
use crate::data::Measurements;
use crate::text::quoted;

/// From the efforts on the rows: those of the listed pairs, or else those of the nodes.
///
/// A file that writes down its zeros has a row for each watch of a pair, and those add up. A log has rows only where
/// something was seen, so their sum would follow the sightings. There the effort is that of the watches.
pub fn of_rows(
    by_pair: &[&[Row]],
    copies: f64,
    counting: &Counting,
    draft: &mut Draft,
) -> Result<[Vec<f64>; 2]> {
    let rows = || by_pair.iter().copied().flatten();
    let sum = |rows: &[Row]| rows.iter().map(|row| f64::from(row.effort)).sum::<f64>();
    let of_pairs = |each: &dyn Fn(&[Row]) -> f64| {
        [by_pair.iter().map(|rows| each(rows)).collect(), Vec::new()]
    };
    if rows().any(|row| row.count == 0) {
        return Ok(of_pairs(&|rows| sum(rows) / copies));
    }
    // Each of these has one effort for each key, or is absent.
    let by = |key: &dyn Fn(&Row) -> (u32, u16)| {
        let mut efforts = BTreeMap::new();
        let mut all = rows().chain(&draft.empty_watches);
        (all.all(|row| *efforts.entry(key(row)).or_insert(row.effort) == row.effort))
            .then_some(efforts)
    };
    let (of_watches, of_sources) = (
        by(&|row| (0, row.wave)),
        by(&|row| (row.pair.source, row.wave)),
    );
    let are_focal = of_sources
        .as_ref()
        .is_some_and(|own| Some(own.len()) == of_watches.as_ref().map(BTreeMap::len));
    if let Some(watches) = of_watches.filter(|own| own.len() == 1 || !are_focal) {
        let total: f64 = watches.values().copied().map(f64::from).sum();
        draft.remarks.note(
            "The rows of a watch share its effort, so every pair was watched for equally long.",
        );
        return Ok(of_pairs(&|_| total));
    }
    if let Some(watches) =
        of_sources.filter(|_| counting.has_watches || !draft.nodes.kinds.is_empty())
    {
        let mut efforts = vec![0.0; draft.nodes.count()];
        watches
            .into_iter()
            .for_each(|((node, _), effort)| efforts[node as usize] += f64::from(effort));
        draft.remarks.note(
            "The effort on a row is that of watching its source, and counts once for each watch.",
        );
        return Ok([Vec::new(), efforts]);
    }
    if let Some(row) = by_pair
        .iter()
        .find_map(|rows| rows.iter().find(|row| row.effort != rows[0].effort))
    {
        let message = format!(
            "{} have another effort in an earlier row, and a log does not show how long a pair was watched in all; \
            give each row the whole effort of its pair, add rows with a count of 0 for the other watches, or name the watch of each row with --wave-column",
            draft.describe(row.pair)
        );
        return Err(ReadError::at(row.line as usize, message));
    }
    Ok(of_pairs(&|rows| rows[0].effort.into()))
}

/// From an attribute. A node without a value was not watched.
pub fn of_nodes(name: &str, draft: &mut Draft) -> Result<Vec<f64>> {
    let mut cells = draft.nodes.details.take_column(name).ok_or_else(|| {
        ReadError::new(format!(
            "--effort-column {} matches no column of the pairs, and none of --nodes",
            quoted(name)
        ))
    })?;
    cells.resize(draft.nodes.count(), String::new());
    draft
        .remarks
        .note(format!("Each node's effort comes from {}.", quoted(name)));
    let effort = |(cell, node): (&String, &String)| match number(cell) {
        Some(effort) if (0.0..1e30).contains(&effort) => Ok(effort.abs()),
        _ if is_gap(cell.trim()) => Ok(0.0),
        _ => Err(ReadError::new(format!(
            "the effort of {} is {}; give a number that is 0 or more",
            quoted(node),
            quoted(cell)
        ))),
    };
    cells.iter().zip(&draft.nodes.names).map(effort).collect()
}

/// Settles how the efforts of two nodes make that of their pair.
pub fn join(data: &mut Measurements, options: &ReadOptions, remarks: &mut Remarks) -> Result<()> {
    let Some(counts) =
        (data.counts.as_ref()).filter(|own| !own.node_efforts.is_empty() && !own.are_gatherings)
    else {
        if options.effort_of.is_some() {
            remarks.warn("--effort-of has no effect, since the nodes have no efforts.");
        }
        return Ok(());
    };
    let product = counts.with_product(true);
    let unwatched = data
        .observed()
        .find(|&pair| product.effort(None, pair) == Some(0.0));
    let fit = |own: &crate::data::Counts| {
        own.law(&data.listed, data.node_count(), data.possible_pairs())
            .ln_evidence
    };
    let multiply = match (options.effort_of, unwatched) {
        (Some(EffortOf::Both), Some(pair)) => {
            return Err(ReadError::new(format!(
                "the pair {} has a count, but one of its nodes has no effort; give it one, or use --effort-of either",
                data.describe(pair)
            )));
        }
        (Some(rule), _) => rule == EffortOf::Both,
        (None, _) => unwatched.is_none() && fit(&product) > fit(counts) + 1e-6,
    };
    let why = match (options.effort_of, unwatched) {
        (None, None) => ", which fits the counts best",
        _ => "",
    };
    remarks.note(match multiply {
        true => format!("A pair's effort is the product of its nodes' (--effort-of both){why}."),
        false => {
            format!("A pair was watched while either of its nodes was (--effort-of either){why}.")
        }
    });
    if multiply {
        data.counts = Some(product);
    }
    Ok(())
}
