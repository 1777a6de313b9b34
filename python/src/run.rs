//! Running chains.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;

use crate::failure::attempt;
use crate::options::Given;
use crate::reconstruction::Reconstruction;

#[pyclass(frozen, module = "netmend._native")]
pub struct Run(Mutex<netmend::Run>);

#[derive(IntoPyObject)]
struct Progress {
    has_results: bool,
    is_finished: bool,
    share: Option<f64>,
    chains: usize,
    sweeps: u64,
    seconds: f64,
    description: String,
}

impl Run {
    /// Only without the GIL, since another Python thread may be waiting on the run.
    fn lock(&self) -> MutexGuard<'_, netmend::Run> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[pymethods]
impl Run {
    #[staticmethod]
    fn start(
        py: Python<'_>,
        file: PathBuf,
        content: Option<&[u8]>,
        given: Given,
    ) -> PyResult<Self> {
        attempt(py, || given.options()?.start(&file, content)).map(|run| Self(run.into()))
    }

    #[staticmethod]
    fn resume(py: Python<'_>, result: &Reconstruction, given: Given) -> PyResult<Self> {
        attempt(py, || given.options()?.settings().resume_from(&result.0))
            .map(|run| Self(run.into()))
    }

    fn progress(&self, py: Python<'_>) -> Progress {
        let progress = py.detach(|| self.lock().progress());
        Progress {
            has_results: progress.has_results,
            is_finished: progress.is_finished,
            share: progress.share,
            chains: progress.chains,
            sweeps: progress.sweeps,
            seconds: progress.elapsed.as_secs_f64(),
            description: progress.to_string(),
        }
    }

    fn wait(&self, py: Python<'_>, milliseconds: u64) -> bool {
        py.detach(|| self.lock().wait(Duration::from_millis(milliseconds)))
    }

    fn change(&self, py: Python<'_>, given: Given) -> PyResult<()> {
        attempt(py, || self.lock().change(&given.options()?.settings()))
    }

    fn results(&self, py: Python<'_>) -> PyResult<Reconstruction> {
        attempt(py, || self.lock().results()).map(Reconstruction)
    }

    fn save(&self, py: Python<'_>, session: PathBuf) -> PyResult<()> {
        attempt(py, || self.lock().save(session))
    }

    fn stop(&self, py: Python<'_>) -> PyResult<Reconstruction> {
        attempt(py, || self.lock().stop()).map(Reconstruction)
    }
}
