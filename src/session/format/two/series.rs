//! A trace, as columns by name. An error model's new parameter is one more column.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::graph::Shape;
use crate::model::{ErrorModel, PerRate, Rate, RateLaw};
use crate::posterior::{ShapeRow, Thinned, TraceRow};
use crate::sampler::Draw;
use crate::session::format::column::Column;

#[derive(Serialize, Deserialize)]
pub struct Series {
    since: u64,
    gap: u64,
    sweeps: Column<u64>,
    /// NaN where a row has no such value.
    columns: BTreeMap<String, Column<f64>>,
}

/// The values of one sweep.
pub struct Values<'a> {
    columns: &'a BTreeMap<String, Column<f64>>,
    row: usize,
}

impl Values<'_> {
    fn get(&self, name: &str) -> Option<f64> {
        let value = *self.columns.get(name)?.0.get(self.row)?;
        (!value.is_nan()).then_some(value)
    }
}

pub trait Row: Sized {
    fn write(&self, put: &mut impl FnMut(&str, f64));
    fn read(sweep: u64, values: &Values) -> Option<Self>;
}

impl Series {
    pub fn of(series: &Thinned<impl Row>) -> Self {
        let mut columns = BTreeMap::<String, Column<f64>>::new();
        for (row, (_, item)) in series.items.iter().enumerate() {
            item.write(&mut |name, value| {
                let empty = || Column(vec![f64::NAN; series.items.len()]);
                columns.entry(name.into()).or_insert_with(empty).0[row] = value;
            });
        }
        Self {
            since: series.since,
            gap: series.gap,
            sweeps: series.items.iter().map(|item| item.0).collect(),
            columns,
        }
    }

    pub fn into_thinned<T: Row>(self) -> Result<Thinned<T>, String> {
        let columns = &self.columns;
        let item = |(row, &sweep)| Some((sweep, T::read(sweep, &Values { columns, row })?));
        let items: Option<_> = self.sweeps.0.iter().enumerate().map(item).collect();
        Ok(Thinned {
            items: items.ok_or("a trace lacks a value")?,
            since: self.since,
            gap: self.gap,
        })
    }
}

/// The columns of a rate's Beta law. A point is in the column of the rate's own name.
fn beta_columns(rate: Rate) -> [&'static str; 2] {
    PerRate {
        p: ["p_a", "p_b"],
        q: ["q_a", "q_b"],
    }[rate]
}

impl Row for TraceRow {
    fn write(&self, put: &mut impl FnMut(&str, f64)) {
        let draw = &self.draw;
        put("seconds", self.seconds);
        put("log_posterior", draw.log_posterior);
        put("edges", draw.edges as f64);
        put("similarity", draw.similarity);
        put("effective_groups", draw.effective_groups);
        for rate in Rate::BOTH {
            match draw.rates.map(|laws| laws[rate]) {
                Some(RateLaw::Beta(a, b)) => (beta_columns(rate).into_iter().zip([a, b]))
                    .for_each(|(name, value)| put(name, value)),
                Some(RateLaw::Point(value)) => put(rate.name(), value),
                None => {}
            }
        }
        for &(parameter, value) in &draw.parameters {
            put(parameter.name, value);
        }
    }

    fn read(sweep: u64, values: &Values) -> Option<Self> {
        let law = |rate: Rate| match beta_columns(rate).map(|name| values.get(name)) {
            [Some(a), Some(b)] => Some(RateLaw::Beta(a, b)),
            _ => values.get(rate.name()).map(RateLaw::Point),
        };
        let parameters =
            ErrorModel::all_parameters().filter_map(|each| Some((each, values.get(each.name)?)));
        let draw = Draw {
            log_posterior: values.get("log_posterior")?,
            edges: values.get("edges")? as u64,
            similarity: values.get("similarity")?,
            effective_groups: values.get("effective_groups")?,
            rates: (law(Rate::P).zip(law(Rate::Q))).map(|(p, q)| PerRate { p, q }),
            parameters: parameters.collect(),
        };
        Some(Self {
            sweep,
            seconds: values.get("seconds")?,
            draw,
        })
    }
}

impl Row for ShapeRow {
    fn write(&self, put: &mut impl FnMut(&str, f64)) {
        let shape = &self.shape;
        let values = [
            ("assortativity", shape.assortativity),
            ("clustering", Some(shape.clustering)),
            ("reciprocity", shape.reciprocity),
            ("connectance", shape.connectance),
            ("nestedness", shape.nestedness),
            ("density", shape.density),
            ("transitivity", shape.transitivity),
        ];
        for (name, value) in values {
            value.into_iter().for_each(|value| put(name, value));
        }
    }

    fn read(sweep: u64, values: &Values) -> Option<Self> {
        let shape = Shape {
            assortativity: values.get("assortativity"),
            clustering: values.get("clustering")?,
            reciprocity: values.get("reciprocity"),
            connectance: values.get("connectance"),
            nestedness: values.get("nestedness"),
            density: values.get("density"),
            transitivity: values.get("transitivity"),
            modularity: None,
        };
        Some(Self { sweep, shape })
    }
}
