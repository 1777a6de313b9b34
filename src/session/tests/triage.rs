use super::{Desk, SEEN, UNSEEN, sampled, until};
use crate::data::{Pair, Status};
use crate::forecast::{Batch, Knowledge, Results};
use crate::learning::Learner;
use crate::model::ModelSettings;
use crate::posterior::{Quantity, Stage};
use crate::session::Session;

fn probability(session: &Session, pair: Pair) -> Option<f64> {
    let results = session.results().filter(|results| !results.catching_up)?;
    Some(results.ranking.get(pair)?.probability)
}

#[test]
fn a_verdict_reaches_the_chains_and_so_does_its_undoing() {
    let desk = Desk::new();
    let mut session = desk.start();
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    until(&mut session, |session| {
        probability(session, SEEN) == Some(0.0)
    });
    assert_eq!(session.undo(), Ok(vec![SEEN]));
    until(&mut session, |session| {
        probability(session, SEEN) > Some(0.5)
    });
}

#[test]
fn undo_and_redo_retrace_every_edit() {
    let desk = Desk::new();
    let mut session = desk.start();
    let mut states = vec![session.marks().clone()];
    for (pair, status) in [
        (SEEN, Status::Deferred),
        (UNSEEN, Status::Confirmed),
        (SEEN, Status::Rejected),
    ] {
        session.set_status(pair, Some(status)).unwrap();
        states.push(session.marks().clone());
        session
            .set_note(pair, format!("now {}", status.name()))
            .unwrap();
        states.push(session.marks().clone());
    }
    // Saying the same again is no edit.
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    for state in states.iter().rev().skip(1) {
        session.undo().unwrap();
        assert_eq!(session.marks(), state);
    }
    assert_eq!(session.undo(), Ok(vec![]));
    for state in &states[1..] {
        session.redo().unwrap();
        assert_eq!(session.marks(), state);
    }
    session.undo().unwrap();
    session.set_status(UNSEEN, None).unwrap();
    assert_eq!(session.redo(), Ok(vec![]));
    assert_eq!(session.marks()[&UNSEEN].note, "now confirmed");
}

#[test]
fn settings_and_verdicts_cannot_contradict_each_other_in_any_order() {
    let desk = Desk::new();
    let mut session = desk.start();
    let exact = ModelSettings {
        fix_q: Some(0.0),
        ..ModelSettings::default()
    };
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    assert!(session.set_model(exact.clone()).is_err());
    session.set_status(SEEN, None).unwrap();
    session.set_model(exact).unwrap();
    assert!(session.set_status(SEEN, Some(Status::Rejected)).is_err());
    assert!(
        session
            .undo()
            .unwrap_err()
            .to_string()
            .contains("q is fixed at 0")
    );
    assert!(session.marks().is_empty());
    session.set_model(ModelSettings::default()).unwrap();
    assert_eq!(session.undo(), Ok(vec![SEEN]));
}

#[test]
fn each_setting_tried_keeps_its_own_results() {
    let desk = Desk::new();
    let mut session = desk.start();
    let has_settled = |row: usize| {
        move |session: &Session| {
            (session.tried().get(row))
                .is_some_and(|row| row.stage != Stage::WarmingUp && !row.top.is_empty())
        }
    };
    until(&mut session, has_settled(0));
    let lossy = ModelSettings {
        alpha: Some(4000.0),
        beta: Some(6000.0),
        ..ModelSettings::default()
    };
    session.set_model(lossy).unwrap();
    until(&mut session, has_settled(1));
    session.set_model(session.tried()[0].model.clone()).unwrap();
    until(&mut session, |session| {
        session.results().unwrap().target.model == ModelSettings::default()
    });
    assert_eq!(session.tried().len(), 2);
    let p = session.tried()[1].estimate(Quantity::P).unwrap();
    assert!((p.mean - 0.4).abs() < 0.01, "{p:?}");
    until(&mut session, |session| {
        !session.results().unwrap().catching_up
    });
    let shared = session.tried()[1].shared_with(session.results().unwrap());
    assert!(
        shared.is_some_and(|share| (0.3..=1.0).contains(&share)),
        "{shared:?}"
    );
}

#[test]
fn a_written_batch_is_pending_until_its_results_come() {
    let desk = Desk::new();
    let (mut session, folder) = (desk.start(), tempfile::tempdir().unwrap());
    until(&mut session, |session| {
        session
            .results()
            .is_some_and(|results| results.ranking.is_learned)
    });
    let pick = |session: &Session| Batch::best(session.results().unwrap(), session.marks(), 1);
    let batch = pick(&session);
    let (pair, promise) = batch.rows[0];
    session
        .write_batch(&folder.path().join("first.csv"), &batch)
        .unwrap();
    assert_eq!(session.marks()[&pair].pending.as_deref(), Some("first.csv"));
    assert!(pick(&session).rows.iter().all(|row| row.0 != pair));
    session.add_test(pair, true).unwrap();
    assert_eq!(
        (
            &session.marks()[&pair].pending,
            session.marks()[&pair].promise
        ),
        (&None, Some(promise))
    );
}

#[test]
fn nothing_is_promised_while_the_trees_are_learning() {
    let desk = Desk::new();
    let mut session = desk.start();
    sampled(&mut session);
    let shown = session.results().unwrap();
    let known = Knowledge {
        learner: Learner::new(session.data()),
        ..Knowledge::clone(&shown.known)
    };
    let early = Results::new(shown.posterior.clone(), known.into(), None);
    assert!(early.ranking.get(UNSEEN).is_some() && early.ranking.promise(UNSEEN).is_none());
}
