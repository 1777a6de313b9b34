//! The names and the measurements.

use serde::{Deserialize, Serialize};

use super::observers::Observers;
use super::pairs::Pairs;
use super::side::Side;
use crate::data::{self, Cap, Evidence, Measurements, NodeTable};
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    design: Option<Design>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    side: Option<Side>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Design {
    /// Empty, or one for each node.
    asked: Column<bool>,
    is_by_sources: bool,
    most_names: Option<u32>,
    named: Column<u32>,
    forbidden: Pairs,
}

#[derive(Serialize, Deserialize)]
struct Counts {
    /// For each listed pair.
    seen: Column<u32>,
    /// Each may be empty.
    pair_efforts: Column<f64>,
    node_efforts: Column<f64>,
    #[serde(default)]
    efforts_multiply: bool,
    #[serde(default)]
    are_gatherings: bool,
    #[serde(default)]
    independent: Column<u32>,
}

#[derive(Serialize, Deserialize)]
struct Attribute {
    name: String,
    values: Vec<String>,
    /// For each node, a position among the values from 1, or 0 for none.
    codes: Column<u32>,
}

impl Design {
    fn of(own: &data::Design) -> Self {
        Self {
            asked: Column(own.asked.clone()),
            is_by_sources: own.is_by_sources,
            most_names: own.cap.as_ref().map(|cap| cap.most),
            named: own.cap.iter().flat_map(|cap| cap.named.clone()).collect(),
            forbidden: own.forbidden.iter().copied().collect(),
        }
    }

    fn into_design(self) -> Result<data::Design, String> {
        Ok(data::Design {
            asked: self.asked.0,
            is_by_sources: self.is_by_sources,
            cap: self.most_names.map(|most| Cap {
                most,
                named: self.named.0,
            }),
            forbidden: self.forbidden.into_vec()?,
        })
    }
}

impl Counts {
    fn into_counts(self) -> data::Counts {
        let mut counts = data::Counts::new(self.seen.0, self.pair_efforts.0, self.node_efforts.0);
        (counts.efforts_multiply, counts.are_gatherings) =
            (self.efforts_multiply, self.are_gatherings);
        counts.independent = self.independent.0;
        counts
    }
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
                efforts_multiply: own.efforts_multiply,
                are_gatherings: own.are_gatherings,
                independent: Column(own.independent),
            }),
            design: (data.design != data::Design::default()).then(|| Design::of(&data.design)),
            side: (data.side != data::Side::default()).then(|| Side::of(&data.side)),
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
        let design = (self.design.map(Design::into_design).transpose()?).unwrap_or_default();
        Ok(Measurements {
            observers: self
                .observers
                .map(|saved| saved.into_observers(self.names.len()))
                .transpose()?
                .map(|all| all.by_sources(design.is_by_sources)),
            design,
            node_table: NodeTable::new(&self.names, self.ids, self.labels, attributes),
            side: self
                .side
                .map(Side::into_side)
                .transpose()?
                .unwrap_or_default(),
            names: self.names,
            directed: self.directed,
            unlisted: evidence[pairs.len()],
            listed: pairs.into_iter().zip(evidence).collect(),
            kinds: self.kinds.map(|kinds| kinds.0),
            counts: self.counts.map(Counts::into_counts),
        })
    }
}
