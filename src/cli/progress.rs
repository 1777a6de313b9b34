//! A progress bar on a terminal, and plain lines in a log.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{Failure, console};
use crate::engine::{Limit, Phase, Snapshot};
use crate::session::{Analysis, Request};
use crate::text::visible;
use crate::wording;

const BAR_STEPS: f64 = 1000.0;
/// Log lines come at this interval at first, and ever more rarely after a minute or two.
const LINE_PERIOD: Duration = Duration::from_secs(10);

/// Reading that takes less than this is not worth a word.
const QUIET_READING: Duration = Duration::from_secs(2);

/// Opens the request, and shows that it is at work if that takes long.
pub fn open(request: &Request) -> Result<Analysis, Failure> {
    let (began, (done, is_done)) = (Instant::now(), mpsc::channel::<()>());
    let message = format!("reading {}", visible(&request.file.to_string_lossy()));
    let show = move || {
        let (mut spinner, mut wait) = (None, QUIET_READING);
        while is_done.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            let line = format!("{} s: {message}", began.elapsed().as_secs());
            let spinner = spinner.get_or_insert_with(|| {
                ProgressBar::new_spinner().with_finish(ProgressFinish::AndClear)
            });
            if spinner.is_hidden() {
                console::say(line);
                wait = LINE_PERIOD;
            } else {
                spinner.set_message(line);
                spinner.tick();
                wait = QUIET_READING / 10;
            }
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(show);
        let analysis = request.open();
        drop(done);
        Ok(analysis?)
    })
}

pub struct Progress {
    limit: Limit,
    began: Instant,
    /// Hidden unless standard error is a terminal.
    bar: ProgressBar,
    next_line: Duration,
}

impl Progress {
    pub fn new(limit: Limit) -> Self {
        let bar = ProgressBar::new(BAR_STEPS as u64).with_finish(ProgressFinish::AndClear);
        let style = ProgressStyle::with_template("{elapsed_precise} [{bar:20}] {wide_msg}");
        bar.set_style(style.expect("the template is valid").progress_chars("=> "));
        Self {
            limit,
            began: Instant::now(),
            bar,
            next_line: LINE_PERIOD / 5,
        }
    }

    pub fn show(&mut self, snapshot: &Snapshot) {
        let elapsed = self.began.elapsed();
        let share = snapshot.share(self.limit, self.began);
        if !self.bar.is_hidden() {
            self.bar.set_position((share * BAR_STEPS) as u64);
            self.bar.set_message(wording::progress(snapshot));
        } else if elapsed >= self.next_line {
            self.next_line = elapsed + LINE_PERIOD.max(elapsed / 10);
            let mut when = format!("{} s", elapsed.as_secs());
            // A run that waits for its checks has no known length.
            if self.limit != Limit::Checks || matches!(snapshot.phase, Phase::Starting(_)) {
                when += &format!(", {:.0}%", share * 100.0);
            }
            console::say(format_args!("{when}: {}", wording::progress(snapshot)));
        }
    }

    /// Prints something else without tearing the bar.
    pub fn aside(&self, print: impl FnOnce()) {
        self.bar.suspend(print);
    }
}
