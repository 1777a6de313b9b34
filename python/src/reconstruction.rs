//! Results.

use std::collections::BTreeMap;
use std::path::PathBuf;

use netmend::Aim;
use netmend::cli::embedding;
use netmend::petgraph::Directed;
use pyo3::prelude::*;

use crate::columns::{NamedColumn, to_python};
use crate::failure::attempt;

#[pyclass(frozen, module = "netmend._native")]
pub struct Reconstruction(pub netmend::Reconstruction);

/// The sweeps, how many of the rows are warm-up, and the values.
type Trace = (Vec<u64>, usize, BTreeMap<String, Vec<f64>>);

/// The ends, the chance, the chance of a hit, the key and the role.
type BatchRow<'a> = (&'a str, &'a str, f64, f64, String, &'static str);

/// The rows, and the positives to expect with their interval, and any warning.
type Batch<'a> = (Vec<BatchRow<'a>>, f64, usize, usize, Option<String>);

#[pymethods]
impl Reconstruction {
    #[staticmethod]
    fn open(py: Python<'_>, session: PathBuf) -> PyResult<Self> {
        attempt(py, || embedding::open(&session)).map(Self)
    }

    fn file(&self, py: Python<'_>, name: &str) -> Option<String> {
        py.detach(|| self.0.file(name))
    }

    fn columns(&self, py: Python<'_>, name: &str) -> PyResult<Option<Vec<NamedColumn>>> {
        to_python(py, py.detach(|| embedding::columns(&self.0, name)))
    }

    fn nodes(&self) -> Vec<&str> {
        self.0.nodes.iter().map(|node| node.name.as_str()).collect()
    }

    fn pick(
        &self,
        py: Python<'_>,
        sizes: (Option<usize>, Option<usize>, Option<usize>),
        controls: usize,
        involving: Option<Vec<String>>,
        excluding: Vec<String>,
    ) -> PyResult<Batch<'_>> {
        let (count, per_node, each) = sizes;
        let mut aim = Aim::top(count.unwrap_or(usize::MAX))
            .controls(controls)
            .excluding(excluding);
        aim = per_node.into_iter().fold(aim, Aim::per_node);
        aim = each.into_iter().fold(aim, Aim::each);
        aim = involving.into_iter().fold(aim, Aim::involving);
        let batch = attempt(py, || self.0.aimed_batch(&aim))?;
        let candidates = batch.candidates.into_iter().map(|row| (row, "candidate"));
        let controls = batch.controls.into_iter().map(|row| (row, "control"));
        let rows = (candidates.chain(controls).zip(batch.keys)).map(
            |(((pair, hit_chance), role), key)| {
                (pair.source, pair.target, pair.chance, hit_chance, key, role)
            },
        );
        Ok((
            rows.collect(),
            batch.expected,
            batch.low,
            batch.high,
            batch.warning,
        ))
    }

    /// An undirected edge comes both ways.
    fn mended(&self) -> Vec<(usize, usize)> {
        let graph = self.0.mended::<Directed>();
        let edges = graph.raw_edges().iter();
        edges
            .map(|edge| (edge.source().index(), edge.target().index()))
            .collect()
    }

    fn draw_count(&self) -> usize {
        self.0.draws().len()
    }

    fn draw(&self, position: usize) -> Option<Vec<(usize, usize)>> {
        Some(self.0.draws().nth(position)?.edges().collect())
    }

    fn traces(&self) -> Vec<Trace> {
        let traces = self.0.traces().into_iter();
        traces
            .map(|trace| (trace.sweeps, trace.warm_up, trace.values))
            .collect()
    }

    fn save(&self, py: Python<'_>, session: PathBuf) -> PyResult<()> {
        attempt(py, || self.0.save(session))
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        attempt(py, || self.0.write(folder))
    }
}
