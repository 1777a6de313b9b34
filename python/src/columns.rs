//! The columns of a table, as Python's lists.

use netmend::cli::embedding::Column;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

/// The name, the kind and the list of cells.
pub type NamedColumn = (String, &'static str, Py<PyAny>);

pub fn to_python(
    py: Python<'_>,
    columns: Option<Vec<(String, Column)>>,
) -> PyResult<Option<Vec<NamedColumn>>> {
    let named = |(name, column)| {
        let (kind, cells) = match column {
            Column::Nodes(cells) => ("nodes", cells.into_py_any(py)),
            Column::Texts(cells) => ("texts", cells.into_py_any(py)),
            Column::Given(cells) => ("given", cells.into_py_any(py)),
            Column::Counts(cells) => ("counts", cells.into_py_any(py)),
            Column::Numbers(cells) => ("numbers", cells.into_py_any(py)),
        };
        Ok((name, kind, cells?))
    };
    (columns.map(|all| all.into_iter().map(named).collect())).transpose()
}
