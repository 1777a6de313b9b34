//! Makes the results on threads of its own, whenever the chains or the user have news.

use std::sync::{Arc, Weak};
use std::thread;
use std::time::Instant;

use crossbeam_channel::{Receiver, Sender, bounded, select, unbounded};

use crate::forecast::{Knowledge, Results};
use crate::posterior::Posterior;

/// After drawing networks, a thread rests so many times as long as that took.
const REST: u32 = 4;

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

/// A channel in which a new item takes the place of an unread one.
fn latest<T>() -> (impl Fn(T), Receiver<T>) {
    let (sender, receiver) = bounded(1);
    let unread = receiver.clone();
    let send = move |item| {
        unread.try_recv().ok();
        sender.send(item).ok();
    };
    (send, receiver)
}

impl Forecaster {
    /// The threads end when no sender of news is left.
    pub fn new(mut known: Arc<Knowledge>) -> Self {
        let ((news, inbox), (publish, results)) = (unbounded(), latest());
        // The lists must never wait for whole networks, so those are drawn apart.
        let ((ask_for_networks, asked), (hand_back, drawn)) = (latest::<Arc<Results>>(), latest());
        thread::spawn(move || {
            let mut last = Weak::new();
            for results in asked {
                // The same ranking means the same law.
                let ranking = Arc::downgrade(&results.ranking);
                if std::mem::replace(&mut last, ranking).ptr_eq(&last) {
                    continue;
                }
                let began = Instant::now();
                hand_back(Results::clone(&results).with_networks(&[], 1));
                thread::sleep(REST * began.elapsed());
            }
        });
        thread::spawn(move || {
            let (mut posterior, mut previous) = (None, None::<Arc<Results>>);
            loop {
                let first = select! {
                    recv(inbox) -> first => first,
                    recv(drawn) -> drawn => {
                        let (Ok(drawn), Some(shown)) = (drawn, &mut previous) else { return };
                        *shown = Arc::new(shown.with_networks_of(drawn));
                        publish(Arc::clone(shown));
                        continue;
                    }
                };
                let Ok(first) = first else { return };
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
                let results = previous.insert(Arc::new(results));
                publish(Arc::clone(results));
                ask_for_networks(Arc::clone(results));
            }
        });
        Self { news, results }
    }
}
