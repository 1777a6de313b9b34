//! Makes the results on a thread of its own, whenever the chains or the user have news.

use std::sync::Arc;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender, bounded, unbounded};

use crate::engine::Pace;
use crate::forecast::{Knowledge, Results};
use crate::posterior::Posterior;

pub enum News {
    Posterior(Arc<Posterior>),
    Knowledge(Arc<Knowledge>),
    Learned,
}

pub struct Forecaster {
    pub news: Sender<News>,
    /// Holds the latest only.
    pub results: Receiver<Arc<Results>>,
}

impl Forecaster {
    /// The thread ends when no sender of news is left.
    pub fn new(mut known: Arc<Knowledge>) -> Self {
        let ((news, inbox), (outbox, results)) = (unbounded(), bounded(1));
        let unread: Receiver<_> = results.clone();
        std::thread::spawn(move || {
            let (mut posterior, mut previous) = (None, None::<Arc<Results>>);
            let mut redrawing = Pace::new();
            let publish = |results: Results| {
                let results = Arc::new(results);
                unread.try_recv().ok();
                outbox.send(Arc::clone(&results)).ok();
                Some(results)
            };
            loop {
                // Networks are drawn only while no news waits, since the lists must come first.
                let stale = previous
                    .as_deref()
                    .filter(|results| results.lacks_networks());
                let first = match stale {
                    Some(_) => inbox.recv_deadline(redrawing.due()),
                    None => inbox.recv().map_err(Into::into),
                };
                let first = match (first, stale) {
                    (Ok(first), _) => first,
                    (Err(RecvTimeoutError::Timeout), Some(stale)) => {
                        previous = publish(redrawing.run(|| stale.clone().with_networks(&[], 1)));
                        continue;
                    }
                    _ => return,
                };
                for news in std::iter::once(first).chain(inbox.try_iter()) {
                    match news {
                        News::Posterior(latest) => posterior = Some(latest),
                        News::Knowledge(latest) => (known, redrawing) = (latest, Pace::new()),
                        News::Learned => redrawing = Pace::new(),
                    }
                }
                if let Some(posterior) = posterior.clone() {
                    let results = Results::new(posterior, Arc::clone(&known), previous.as_deref());
                    // So that no frame has to wait for it.
                    results.mended();
                    previous = publish(results);
                }
            }
        });
        Self { news, results }
    }
}
