//! `--similarity`: how near the nodes are to each other, given as similarities or as distances.

use super::entries::{Entries, stem};
use crate::data::{Measurements, NodeId, Pair, PairColumn, PairTable};
use crate::graph::Graph;
use crate::input::error::{ReadError, Result};
use crate::input::report::Remarks;
use crate::input::values::{entry, is_gap, plain};
use crate::text::{counted, quoted};

/// Each node keeps so many of its nearest, so that the memory grows with the nodes and not with their pairs.
const KEPT: usize = 128;
/// So many at each end of a node's values say which end is the near one.
const COMPARED: usize = 3;
/// In standard errors of what the edges say: the weight of a diagonal or a name.
const HINT: f64 = 2.5;

/// The lowest and the highest values of one node, since it is not known yet which are the near ones.
#[derive(Clone, Default)]
struct Extremes {
    values: Vec<(f32, NodeId)>,
    /// No value between these can be kept any more.
    dropped: Option<[f32; 2]>,
}

impl Extremes {
    fn offer(&mut self, value: f32, other: NodeId) {
        if self
            .dropped
            .is_none_or(|[low, high]| value < low || value > high)
        {
            self.values.push((value, other));
            if self.values.len() >= 4 * KEPT {
                self.tidy();
            }
        }
    }

    /// Sorts them. Two values for one pair become their mean.
    fn tidy(&mut self) {
        self.values.sort_by_key(|own| own.1);
        self.values.dedup_by(|later, first| {
            let is_same = later.1 == first.1;
            first.0 = if is_same {
                f32::midpoint(first.0, later.0)
            } else {
                first.0
            };
            is_same
        });
        self.values.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some(end) = self
            .values
            .len()
            .checked_sub(KEPT)
            .filter(|&end| end > KEPT)
        {
            self.values.drain(KEPT..end);
            self.dropped = Some([KEPT - 1, KEPT].map(|at| self.values[at].0));
        }
    }
}

pub fn read(
    entries: &Entries,
    file: &str,
    data: &Measurements,
    remarks: &mut Remarks,
) -> Result<PairTable> {
    let graph = Graph::new(data.node_count(), &Vec::from_iter(data.observed()));
    let (mut all, mut diagonal, mut range) = (
        vec![Extremes::default(); data.node_count()],
        None,
        [f32::MAX, f32::MIN],
    );
    entries.each(remarks, |[a, b], row, places| {
        let cell = places.first().map_or("1", |&place| row.cell(place));
        // Infinite distances are as good as none.
        if is_gap(cell)
            || cell.eq_ignore_ascii_case("inf")
            || data.is_second_kind(a) != data.is_second_kind(b)
        {
            return Ok(());
        }
        let value = entry(cell, row.line)?.clamp(-1e30, 1e30) as f32;
        range = [range[0].min(value), range[1].max(value)];
        if a == b {
            diagonal = Some(value);
        }
        for (node, other) in [(a, b), (b, a)] {
            if a != b && graph.degree(other) > 0 {
                all[node as usize].offer(value, other);
            }
        }
        Ok(())
    })?;
    all.iter_mut().for_each(Extremes::tidy);
    let described = all.iter().filter(|own| !own.values.is_empty()).count();
    if described == 0 {
        return Err(ReadError::new(
            "no value is of two nodes of one kind, of which one has an edge; for pairs that may be edges, use --pair-features",
        ));
    }
    let column = entries.names.first().map_or("", String::as_str);
    if entries.names.len() > 1 {
        remarks.warn(format!(
            "Only the first column of values was used, which is {}.",
            quoted(column)
        ));
    }
    let hint = match diagonal {
        Some(own) => f64::from((own - f32::midpoint(range[0], range[1])).signum()),
        None => -f64::from(plain(&[file, column].concat()).contains("dist")),
    };
    let are_distances =
        range[0] < range[1] && HINT * hint + lead_of_high_values(&all, &graph) < 0.0;
    remarks.note(match are_distances {
        true => format!(
            "Distances among {}: a low value means alike.",
            counted(described, "node")
        ),
        false => format!(
            "Similarities among {}: a high value means alike.",
            counted(described, "node")
        ),
    });

    let (floor, mut rows) = (range[0].min(0.0), Vec::new());
    let nearness = |value: f32| match are_distances {
        true => (range[1] - value) / (range[1] - floor),
        false if range[1] > 0.0 => value.max(0.0) / range[1],
        false => (value - floor) / (range[1] - floor).max(f32::MIN_POSITIVE),
    };
    for (source, own) in (0..).zip(all) {
        let first = if are_distances {
            0
        } else {
            own.values.len().saturating_sub(KEPT)
        };
        let near = own.values.into_iter().skip(first).take(KEPT);
        rows.extend(near.map(|(value, target)| (Pair { source, target }, nearness(value))));
    }
    rows.sort_unstable_by_key(|row| row.0);
    let (pairs, values) = rows.into_iter().unzip();
    let column = PairColumn {
        name: stem(file).into(),
        values,
        classes: Vec::new(),
    };
    Ok(PairTable {
        file: file.into(),
        is_similarity: true,
        pairs,
        columns: vec![column],
    })
}

/// How much more a node's partners overlap with those of its highest values than of its lowest, in standard errors.
fn lead_of_high_values(all: &[Extremes], graph: &Graph) -> f64 {
    let lead = |(source, own): (NodeId, &Extremes)| {
        let ends = own.values.iter().rev().zip(&own.values).take(COMPARED);
        let overlap = |target| graph.overlap(Pair { source, target });
        ends.take_while(|(high, low)| high.0 > low.0)
            .map(|(high, low)| overlap(high.1) - overlap(low.1))
            .sum()
    };
    let leads: Vec<f64> = (0..).zip(all).map(lead).collect();
    leads.iter().sum::<f64>()
        / leads
            .iter()
            .map(|lead| lead * lead)
            .sum::<f64>()
            .sqrt()
            .max(1e-9)
}
