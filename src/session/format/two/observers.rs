//! Who made the measurements.

use serde::{Deserialize, Serialize};

use super::pairs::Pairs;
use crate::data::{self, Observer, Report};
use crate::session::format::column::{Column, rows};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Observers {
    names: Vec<String>,
    looks: Column<u32>,
    nodes: Vec<Option<u32>>,
    /// This and the rest have a row for each report.
    pairs: Pairs,
    observer: Column<u32>,
    n: Column<u32>,
    x: Column<u32>,
}

impl Observers {
    pub fn of(all: &data::Observers) -> Self {
        let (members, reports) = (all.members().iter(), all.reports().iter());
        let column = |field: fn(&Report) -> u32| reports.clone().map(field).collect();
        Self {
            names: members.clone().map(|member| member.name.clone()).collect(),
            looks: members.clone().map(|member| member.looks).collect(),
            nodes: members.map(|member| member.node).collect(),
            pairs: reports.clone().map(|report| report.pair).collect(),
            observer: column(|report| report.observer),
            n: column(|report| report.n),
            x: column(|report| report.x),
        }
    }

    pub fn into_observers(self, nodes: usize) -> Result<data::Observers, String> {
        let members = rows(
            &[self.names.len(), self.looks.0.len(), self.nodes.len()],
            |row| Observer {
                name: self.names[row].clone(),
                looks: self.looks.0[row],
                node: self.nodes[row],
            },
        )?;
        let (pairs, observer, n, x) = (self.pairs.into_vec()?, self.observer.0, self.n.0, self.x.0);
        let reports = rows(&[pairs.len(), observer.len(), n.len(), x.len()], |row| {
            Report {
                pair: pairs[row],
                observer: observer[row],
                n: n[row],
                x: x[row],
            }
        })?;
        data::Observers::new(members, reports, nodes)
    }
}
