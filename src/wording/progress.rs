//! What a run is doing, in one line.

use super::checks::stage;
use crate::engine::{Phase, Snapshot};
use crate::text::counted;

pub fn progress(snapshot: &Snapshot) -> String {
    if let Phase::Starting(_) = snapshot.phase {
        return "fitting a starting state".to_owned();
    }
    let rate = snapshot.sweeps_per_second;
    let digits = if rate < 10.0 { 2 } else { 0 };
    let state = snapshot
        .convergence
        .as_ref()
        .map_or("sampling", |checks| stage(checks.stage));
    format!(
        "{state}, {}, {} sweeps, {rate:.digits$} a second",
        counted(snapshot.chains, "chain"),
        snapshot.sweeps
    )
}
