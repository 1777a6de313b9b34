//! Makes the results on a thread of its own, whenever the chains or the user have news.

use std::sync::Arc;

use crossbeam_channel::{Receiver, Sender, bounded, unbounded};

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
            while let Ok(first) = inbox.recv() {
                for news in std::iter::once(first).chain(inbox.try_iter()) {
                    match news {
                        News::Posterior(latest) => posterior = Some(latest),
                        News::Knowledge(latest) => known = latest,
                        News::Learned => {}
                    }
                }
                let Some(posterior) = posterior.clone() else {
                    continue;
                };
                let results = Results::new(posterior, Arc::clone(&known), previous.as_deref());
                // So that no frame has to wait for it.
                results.mended();
                unread.try_recv().ok();
                outbox
                    .send(Arc::clone(previous.insert(Arc::new(results))))
                    .ok();
            }
        });
        Self { news, results }
    }
}
