//! Writes to the terminal on a thread of its own. On a stalled link a write blocks for minutes, and
//! the event loop must go on saving and heeding signals meanwhile.

use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::thread;
use std::time::{Duration, Instant};

use crossbeam_channel::Sender;

// Statics, because the panic hook must queue behind the frames too.
static QUEUED: AtomicUsize = AtomicUsize::new(0);
static WRITTEN: AtomicUsize = AtomicUsize::new(0);
static FAILED: AtomicBool = AtomicBool::new(false);
static QUEUE: LazyLock<Sender<Vec<u8>>> = LazyLock::new(|| {
    let (queue, chunks) = crossbeam_channel::unbounded::<Vec<u8>>();
    thread::spawn(move || {
        for bytes in chunks {
            let mut out = io::stdout().lock();
            FAILED.fetch_or(
                out.write_all(&bytes).and_then(|()| out.flush()).is_err(),
                SeqCst,
            );
            WRITTEN.fetch_add(bytes.len(), SeqCst);
        }
    });
    queue
});

/// Queues what it has been given on each flush, and never fails.
#[derive(Default)]
pub struct Output(Vec<u8>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        QUEUED.fetch_add(self.0.len(), SeqCst);
        let _ = QUEUE.send(std::mem::take(&mut self.0));
        Ok(())
    }
}

/// All bytes so far.
pub fn queued() -> usize {
    QUEUED.load(SeqCst)
}

pub fn is_behind() -> bool {
    WRITTEN.load(SeqCst) < queued()
}

pub fn has_failed() -> bool {
    FAILED.load(SeqCst)
}

/// Waits for the queue to empty, but not for a link that has stalled.
pub fn drain() {
    let deadline = Instant::now() + Duration::from_secs(3);
    while is_behind() && Instant::now() < deadline {
        thread::sleep(Duration::from_millis(1));
    }
}
