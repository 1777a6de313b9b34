//! What a running session has to tell.

use std::path::PathBuf;

/// News for the user from work in the background.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Notice {
    /// A save that the user asked for is on disk. Autosaves are silent unless they fail.
    Saved(PathBuf),
    Exported(PathBuf),
    Remark(String),
    Failed(String),
}
