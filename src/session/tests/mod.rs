//! Sessions as the workbench drives them.

mod format;
mod saving;
mod triage;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tempfile::TempDir;

use super::{Choices, Notice, Opened, Request, Session};
use crate::data::Pair;

/// Members 1 and 2 of the karate club, who were seen together.
const SEEN: Pair = Pair {
    source: 0,
    target: 1,
};
const UNSEEN: Pair = Pair {
    source: 0,
    target: 33,
};

/// A folder to work in, with an autosave folder inside.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().canonicalize().unwrap().join(name)
    }

    fn open(&self, file: impl AsRef<Path>) -> super::error::Result<Opened> {
        Opened::new(&request(file), self.path("state"))
    }

    fn karate(&self) -> Opened {
        self.open("example:karate").unwrap()
    }

    /// Goes on with a session file.
    fn reopen(&self, file: impl AsRef<Path>) -> Session {
        self.open(file).unwrap().start(false).unwrap()
    }

    /// A new session on the karate club, once its first autosave is on disk.
    fn start(&self) -> Session {
        let mut session = self.karate().start(false).unwrap();
        until(&mut session, |session| {
            session.results().is_some() && !session.is_writing()
        });
        session
    }
}

fn request(file: impl AsRef<Path>) -> Request {
    Request {
        file: file.as_ref().to_owned(),
        choices: Choices {
            chains: Some(1),
            ..Choices::default()
        },
        ..Request::default()
    }
}

/// Polls until `ready` holds, and gives the notices that came meanwhile.
fn until(session: &mut Session, ready: impl Fn(&Session) -> bool) -> Vec<Notice> {
    let deadline = Instant::now() + Duration::from_secs(120);
    let mut notices = session.poll();
    while !ready(session) {
        assert!(Instant::now() < deadline, "gave up waiting: {notices:?}");
        session.wait(Duration::from_millis(50));
        notices.extend(session.poll());
    }
    notices
}

fn sampled(session: &mut Session) -> Vec<Notice> {
    until(session, |session| session.results().is_some())
}

fn written(session: &mut Session) -> Vec<Notice> {
    until(session, |session| !session.is_writing())
}
