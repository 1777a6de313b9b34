//! The sums from one stretch of a chain.

use serde::{Deserialize, Serialize};

use super::pairs::Pairs;
use crate::model::PerRate;
use crate::posterior::{self, DegreeSums, ErrorSums, PairMeans, Tracked};
use crate::session::format::column::{Column, rows};

#[derive(Serialize, Deserialize)]
pub struct Epoch {
    first_sweep: u64,
    length: u64,
    batch_length: u64,
    batches: u64,
    states: u64,
    candidates: Pairs,
    cutoff: f32,
    /// Format 2 followed these too, and kept their means after all others.
    #[serde(default, skip_serializing)]
    controls: Pairs,
    surprise: Column<f32>,
    surprise_squared: Column<f32>,
    scatter: Column<f32>,
    prior: Column<f32>,
    networks: u64,
    degree_sums: Column<u64>,
    degree_squares: Column<u64>,
    degree_counts: Column<u64>,
    hierarchies: Vec<Vec<Column<u32>>>,
    #[serde(default)]
    error_states: u64,
    /// For each observer and then the tests, the four sums of p and then those of q.
    #[serde(default)]
    error_sums: Column<f64>,
    #[serde(default)]
    departures: Vec<Pairs>,
}

pub fn save_hierarchy(levels: &[Vec<u32>]) -> Vec<Column<u32>> {
    levels.iter().cloned().map(Column).collect()
}

pub fn load_hierarchy(levels: Vec<Column<u32>>) -> Vec<Vec<u32>> {
    levels.into_iter().map(|level| level.0).collect()
}

impl Epoch {
    pub fn of(epoch: &posterior::Epoch) -> Self {
        let column = |field: fn(&PairMeans) -> f32| epoch.means.iter().map(field).collect();
        let (tracked, degrees) = (&epoch.tracked, &epoch.degrees);
        Self {
            first_sweep: epoch.first_sweep,
            length: epoch.length,
            batch_length: epoch.batch_length,
            batches: epoch.batches,
            states: epoch.states,
            candidates: tracked.candidates.iter().copied().collect(),
            cutoff: tracked.cutoff,
            controls: Pairs::default(),
            surprise: column(|means| means.surprise),
            surprise_squared: column(|means| means.surprise_squared),
            scatter: column(|means| means.scatter),
            prior: column(|means| means.prior),
            networks: degrees.networks,
            degree_sums: degrees.nodes.iter().map(|sums| sums.0).collect(),
            degree_squares: degrees.nodes.iter().map(|sums| sums.1).collect(),
            degree_counts: Column(degrees.counts.clone()),
            error_states: epoch.errors.states,
            error_sums: epoch
                .errors
                .rows
                .iter()
                .flat_map(|row| [row.p, row.q])
                .flatten()
                .collect(),
            departures: epoch
                .departures
                .iter()
                .map(|pairs| pairs.iter().copied().collect())
                .collect(),
            hierarchies: epoch
                .hierarchies
                .iter()
                .map(|levels| save_hierarchy(levels))
                .collect(),
        }
    }

    pub fn into_epoch(self) -> Result<posterior::Epoch, String> {
        let columns = [
            &self.surprise,
            &self.surprise_squared,
            &self.scatter,
            &self.prior,
        ];
        let mut means: Vec<_> = rows(&columns.map(|column| column.0.len()), |row| PairMeans {
            surprise: self.surprise.0[row],
            surprise_squared: self.surprise_squared.0[row],
            scatter: self.scatter.0[row],
            prior: self.prior.0[row],
        })?;
        means.truncate(means.len().saturating_sub(self.controls.into_vec()?.len()));
        let (sums, squares) = (self.degree_sums.0, self.degree_squares.0);
        let rates = self.error_sums.0.as_chunks().0.as_chunks().0.iter();
        Ok(posterior::Epoch {
            first_sweep: self.first_sweep,
            length: self.length,
            batch_length: self.batch_length,
            batches: self.batches,
            states: self.states,
            tracked: Tracked {
                candidates: self.candidates.into_vec()?,
                cutoff: self.cutoff,
            },
            means,
            degrees: DegreeSums {
                networks: self.networks,
                nodes: rows(&[sums.len(), squares.len()], |node| {
                    (sums[node], squares[node])
                })?,
                counts: self.degree_counts.0,
            },
            hierarchies: self.hierarchies.into_iter().map(load_hierarchy).collect(),
            errors: ErrorSums {
                states: self.error_states,
                rows: rates.map(|&[p, q]| PerRate { p, q }).collect(),
            },
            departures: self
                .departures
                .into_iter()
                .map(|pairs| pairs.into_vec().map(Into::into))
                .collect::<Result<_, _>>()?,
        })
    }
}
