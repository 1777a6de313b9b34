//! How many cores this process may keep busy, and work that is shared among them.

use std::num::NonZero;
use std::{env, panic, thread};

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

/// Works on each part on a thread of its own, and gives the outcomes in order.
pub fn map<T: Send, U: Send>(
    parts: impl IntoIterator<Item = T>,
    work: impl Fn(T) -> U + Sync,
) -> Vec<U> {
    let (mut parts, work) = (parts.into_iter(), &work);
    thread::scope(|scope| {
        let first = parts.next();
        let others: Vec<_> = parts.map(|part| scope.spawn(move || work(part))).collect();
        let joined = others.into_iter().map(|other| {
            other
                .join()
                .unwrap_or_else(|cause| panic::resume_unwind(cause))
        });
        first.map(work).into_iter().chain(joined).collect()
    })
}
