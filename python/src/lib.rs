//! The compiled part of the Python package. It hands the library over as it is, and lets go of the
//! GIL whenever the library works.

mod columns;
mod comparison;
mod failure;
mod options;
mod reconstruction;
mod run;

/// Private: the package around it is the interface.
#[pyo3::pymodule]
mod _native {
    use std::borrow::Cow;
    use std::ffi::OsString;

    use netmend::cli::{self, embedding};
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::comparison::Comparison;
    use super::failure::attempt;
    use super::options::Given;
    #[pymodule_export]
    use super::reconstruction::Reconstruction;
    #[pymodule_export]
    use super::run::Run;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn execute(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| cli::execute(arguments))
    }

    #[pyfunction]
    fn option_names() -> Vec<String> {
        embedding::Options::names()
    }

    #[pyfunction]
    fn has_row_labels(py: Python<'_>, content: &[u8], given: Given) -> PyResult<Option<bool>> {
        attempt(py, || given.options()?.has_row_labels(content))
    }

    #[pyfunction]
    fn csv_cell(text: &str) -> Cow<'_, str> {
        embedding::csv_cell(text)
    }
}
