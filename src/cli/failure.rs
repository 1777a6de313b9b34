//! Why a command stopped.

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
