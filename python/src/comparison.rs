//! Two results side by side.

use std::path::PathBuf;

use netmend::cli::embedding;
use pyo3::prelude::*;

use crate::columns::{NamedColumn, to_python};
use crate::failure::attempt;
use crate::reconstruction::Reconstruction;

#[pyclass(frozen, module = "netmend._native")]
pub struct Comparison(netmend::Comparison);

#[pymethods]
impl Comparison {
    #[new]
    fn new(py: Python<'_>, a: &Reconstruction, b: &Reconstruction) -> PyResult<Self> {
        attempt(py, || a.0.compare(&b.0)).map(Self)
    }

    fn summary(&self) -> String {
        self.0.summary()
    }

    fn text(&self) -> String {
        self.0.to_string()
    }

    fn columns(&self, py: Python<'_>, name: &str) -> PyResult<Option<Vec<NamedColumn>>> {
        to_python(py, py.detach(|| embedding::compared_columns(&self.0, name)))
    }

    fn write(&self, py: Python<'_>, folder: PathBuf) -> PyResult<()> {
        attempt(py, || self.0.write(folder))
    }
}
