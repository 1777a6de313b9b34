//! How many cores this process may keep busy.

use std::num::NonZero;
use std::{env, thread};

/// Slurm need not bind a job to its cores, and then only these say how many it was given.
const ALLOCATIONS: [&str; 2] = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"];

pub fn available() -> usize {
    let allowed = thread::available_parallelism().unwrap_or(NonZero::<usize>::MIN);
    let allocated = ALLOCATIONS
        .iter()
        .find_map(|name| env::var(name).ok()?.parse().ok());
    allocated
        .map_or(allowed, |allocated| allowed.min(allocated))
        .get()
}
