//! Turns Ctrl-C and its kin into a request to stop and keep the results.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::thread;
use std::time::Duration;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{SigId, flag};

static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let requested = Arc::default();
    let mut signals = vec![SIGINT, SIGTERM];
    #[cfg(unix)]
    if !is_hang_up_ignored() {
        signals.push(signal_hook::consts::SIGHUP);
    }
    for signal in signals {
        flag::register(signal, Arc::clone(&requested)).expect("these signals can be caught");
    }
    thread::spawn(allow_abort);
    requested
});

/// As it is under nohup, where the run must go on.
#[cfg(unix)]
fn is_hang_up_ignored() -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills in the old one.
    unsafe {
        let mut present: libc::sigaction = std::mem::zeroed();
        libc::sigaction(libc::SIGHUP, std::ptr::null(), &raw mut present) == 0
            && present.sa_sigaction == libc::SIG_IGN
    }
}

/// Catches the signals from now on.
pub fn listen() {
    LazyLock::force(&REQUESTED);
}

/// Makes a write beyond `ulimit -f` fail like one to a full disk, and not kill the process.
pub fn survive_size_limit() {
    #[cfg(unix)]
    flag::register(signal_hook::consts::SIGXFSZ, Arc::default()).expect("it can be caught");
}

pub fn requested() -> bool {
    REQUESTED.load(Ordering::Relaxed)
}

/// Once a signal has come, lets Ctrl-C end the process. Not at once: `timeout` sends each twice.
fn allow_abort() -> io::Result<SigId> {
    while !requested() {
        thread::sleep(Duration::from_millis(100));
    }
    thread::sleep(Duration::from_millis(500));
    flag::register_conditional_default(SIGINT, Arc::clone(&REQUESTED))
}
