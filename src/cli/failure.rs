//! Why a command stopped, and the exit status for it.

use std::process::ExitCode;

use super::console;

/// Any error turns into `Failed` through `?`.
#[derive(Debug)]
pub enum Failure {
    /// Bad input or a failed write.
    Failed(String),
    /// Flags that do not go together.
    Usage(String),
}

impl<E: std::error::Error> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Failed(error.to_string())
    }
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (message, status) = match self {
            Self::Failed(message) => (message, 1),
            Self::Usage(message) => (message, 2),
        };
        console::say(format!("error: {message}"));
        ExitCode::from(status)
    }
}
