//! The library's errors as the package's exceptions.

use netmend::Error;
use pyo3::{PyErr, PyResult, Python, import_exception};

import_exception!(netmend.errors, InputError);
import_exception!(netmend.errors, OptionError);
import_exception!(netmend.errors, SamplingError);
import_exception!(netmend.errors, SessionError);
import_exception!(netmend.errors, WriteError);

/// Does the work without the GIL.
pub fn attempt<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    py.detach(work).map_err(exception)
}

fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Read(_) | Error::UnknownNode(_) => InputError::new_err(message),
        Error::Settings(_) => OptionError::new_err(message),
        Error::Sampling(_) => SamplingError::new_err(message),
        Error::Write(_) => WriteError::new_err(message),
        _ => SessionError::new_err(message),
    }
}
