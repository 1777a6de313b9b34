//! The names and the measurements.

use serde::{Deserialize, Serialize};

use super::observers::Observers;
use super::pairs::Pairs;
use crate::data::{self, Evidence, Measurements, NodeTable};
use crate::session::format::column::{Column, rows};

/// A field that this netmend does not know might change every result, so it is refused.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Data {
    names: Vec<String>,
    directed: bool,
    kinds: Option<Column<bool>>,
    listed: Pairs,
    /// These three hold the evidence on each listed pair, and last that on the unlisted ones.
    /// Either the first two are empty, or the third.
    n: Column<u32>,
    x: Column<u32>,
    q: Column<f64>,
    #[serde(default)]
    observers: Option<Observers>,
    #[serde(default)]
    ids: Vec<String>,
    #[serde(default)]
    labels: Vec<String>,
    #[serde(default)]
    attributes: Vec<Attribute>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    counts: Option<Counts>,
}

#[derive(Serialize, Deserialize)]
struct Counts {
    /// For each listed pair.
    seen: Column<u32>,
    /// Each may be empty.
    pair_efforts: Column<f64>,
    node_efforts: Column<f64>,
}

#[derive(Serialize, Deserialize)]
struct Attribute {
    name: String,
    values: Vec<String>,
    /// For each node, a position among the values from 1, or 0 for none.
    codes: Column<u32>,
}

impl Data {
    pub fn of(data: &Measurements) -> Self {
        let (mut n, mut x, mut q) = (Column::default(), Column::default(), Column::default());
        for evidence in data
            .listed
            .iter()
            .map(|listed| listed.1)
            .chain([data.unlisted])
        {
            match evidence {
                Evidence::Trials {
                    n: measured,
                    x: seen,
                } => {
                    n.0.push(measured);
                    x.0.push(seen);
                }
                Evidence::Probability(given) => q.0.push(given),
            }
        }
        let attribute = |own: &data::Attribute| Attribute {
            name: own.name.clone(),
            values: own.values().to_vec(),
            codes: Column(own.codes().to_vec()),
        };
        Self {
            names: data.names.clone(),
            directed: data.directed,
            kinds: data.kinds.clone().map(Column),
            listed: data.listed.iter().map(|listed| listed.0).collect(),
            n,
            x,
            q,
            observers: data.observers.as_ref().map(Observers::of),
            ids: data.node_table.ids.clone(),
            labels: data.node_table.labels.clone(),
            attributes: data.node_table.attributes.iter().map(attribute).collect(),
            counts: data.counts.clone().map(|own| Counts {
                seen: Column(own.seen),
                pair_efforts: Column(own.pair_efforts),
                node_efforts: Column(own.node_efforts),
            }),
        }
    }

    pub fn into_measurements(self) -> Result<Measurements, String> {
        let (pairs, n, x, q) = (self.listed.into_vec()?, self.n.0, self.x.0, self.q.0);
        let evidence = if q.is_empty() {
            rows(&[pairs.len() + 1, n.len(), x.len()], |row| {
                Evidence::Trials {
                    n: n[row],
                    x: x[row],
                }
            })?
        } else {
            rows(&[pairs.len() + 1, q.len()], |row| {
                Evidence::Probability(q[row])
            })?
        };
        let attribute =
            |saved: Attribute| data::Attribute::from_codes(saved.name, saved.values, saved.codes.0);
        let attributes = self
            .attributes
            .into_iter()
            .map(attribute)
            .collect::<Result<_, _>>()?;
        Ok(Measurements {
            observers: self
                .observers
                .map(|saved| saved.into_observers(self.names.len()))
                .transpose()?,
            node_table: NodeTable::new(&self.names, self.ids, self.labels, attributes),
            names: self.names,
            directed: self.directed,
            unlisted: evidence[pairs.len()],
            listed: pairs.into_iter().zip(evidence).collect(),
            kinds: self.kinds.map(|kinds| kinds.0),
            counts: (self.counts)
                .map(|own| data::Counts::new(own.seen.0, own.pair_efforts.0, own.node_efforts.0)),
        })
    }
}
