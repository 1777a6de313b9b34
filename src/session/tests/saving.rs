use std::fs;
use std::io::Write;

use super::{Desk, SEEN, UNSEEN, sampled, until, written};
use crate::data::Status;
use crate::model::ModelSettings;
use crate::session::autosave::Autosaves;
use crate::session::file::SessionFile;
use crate::session::journal::Journal;
use crate::session::saver::Saver;
use crate::session::{Notice, Session, SessionError, load};

fn with_verdict(desk: &Desk) -> Session {
    let mut session = desk.start();
    session.set_status(UNSEEN, Some(Status::Confirmed)).unwrap();
    session
}

fn failure(notices: &[Notice]) -> &str {
    match notices {
        [Notice::Failed(message)] => message,
        _ => panic!("expected one failure: {notices:?}"),
    }
}

#[test]
fn changes_outlive_a_process_that_never_saved_them() {
    let desk = Desk::new();
    let mut session = with_verdict(&desk);
    session.set_note(SEEN, "two\nlines".to_owned()).unwrap();
    let strict = ModelSettings {
        beta: Some(0.1 + 0.2),
        ..ModelSettings::default()
    };
    session.set_model(strict.clone()).unwrap();
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    session.undo().unwrap();
    let (marks, path) = (session.marks().clone(), session.path().unwrap().to_owned());
    drop(session);
    assert!(!fs::read_to_string(&path).unwrap().contains("confirmed"));
    let mut journal = fs::File::options()
        .append(true)
        .open(Journal::path_beside(&path))
        .unwrap();
    journal.write_all(b"\n{\"data\":\"cut sh").unwrap();

    let mut resumed = desk.karate().start(true).unwrap();
    assert_eq!((resumed.marks(), resumed.model()), (&marks, &strict));
    resumed.close().unwrap();
    drop(resumed);
    assert!(!Journal::path_beside(&path).exists());
    assert_eq!(load(&path).unwrap().marks(), &marks);
}

#[test]
fn a_verdict_given_during_a_save_stays_in_the_journal() {
    let desk = Desk::new();
    let mut session = desk.start();
    for (name, pair) in [(None, SEEN), (Some(desk.path("named.toml")), UNSEEN)] {
        session.save(name);
        session.set_status(pair, Some(Status::Confirmed)).unwrap();
        written(&mut session);
        assert!(session.has_unsaved_changes());
        assert_eq!(
            load(session.path().unwrap()).unwrap().marks(),
            session.marks()
        );
    }
}

#[test]
fn only_the_same_data_get_the_offer_and_declining_it_loses_nothing() {
    let desk = Desk::new();
    assert!(desk.karate().offer.is_none());
    with_verdict(&desk).close().unwrap();
    assert!(desk.open("example:karate-twice").unwrap().offer.is_none());
    for _ in 0..4 {
        let mut fresh = desk.start();
        assert!(fresh.marks().is_empty());
        fresh.close().unwrap();
    }
    let offer = desk.karate().offer.unwrap();
    assert_eq!(offer.analysis.marks().len(), 1);
    assert!(offer.analysis.checkpoint.is_some());
    drop(offer);
    let kept = fs::read_dir(desk.path("state")).unwrap().count();
    assert_eq!(kept, 2, "the one with a verdict, and the newest without");
}

#[test]
fn a_name_moves_the_session_out_of_the_autosave_folder() {
    let desk = Desk::new();
    let (mut session, path) = (with_verdict(&desk), desk.path("named.toml"));
    session.save(Some(path.clone()));
    assert_eq!(written(&mut session), [Notice::Saved(path.clone())]);
    assert!(session.is_named() && !session.has_unsaved_changes());
    assert_eq!(fs::read_dir(desk.path("state")).unwrap().count(), 0);
    assert_eq!(session.close().unwrap().path, path);
    drop(session);

    let mut reopened = desk.reopen(&path);
    assert_eq!((reopened.path(), reopened.marks().len()), (Some(&*path), 1));
    reopened.close().unwrap();
    assert!(load(&path).unwrap().checkpoint.is_some());
}

#[test]
fn two_workbenches_never_share_a_file() {
    let desk = Desk::new();
    let (mut first, mut second) = (with_verdict(&desk), desk.start());
    assert_ne!(first.path(), second.path());
    let path = desk.path("named.toml");
    first.save(Some(path.clone()));
    written(&mut first);

    assert!(matches!(desk.open(&path), Err(SessionError::Locked(_))));
    second.save(Some(desk.path("state/../named.toml")));
    assert!(failure(&written(&mut second)).contains("another netmend"));
    assert_eq!(load(&path).unwrap().marks().len(), 1);
    drop(first);
    desk.open(&path).unwrap();
}

#[test]
fn a_save_that_fails_changes_nothing() {
    let desk = Desk::new();
    let mut session = with_verdict(&desk);
    let home = session.path().unwrap().to_owned();
    fs::write(desk.path("data.csv"), "a,b\n").unwrap();
    for (name, reason) in [
        ("absent/s.toml", "cannot write"),
        ("data.csv", "not a session"),
    ] {
        session.save(Some(desk.path(name)));
        assert!(failure(&written(&mut session)).contains(reason));
        assert!(session.path() == Some(&home) && session.has_unsaved_changes());
    }
    assert_eq!(fs::read_to_string(desk.path("data.csv")).unwrap(), "a,b\n");
    assert_eq!(load(&home).unwrap().marks().len(), 1);
}

#[test]
fn saving_over_other_triage_keeps_it_with_its_journal() {
    let desk = Desk::new();
    let (mut first, path) = (named(&desk, "named.toml"), desk.path("named.toml"));
    first.set_status(SEEN, Some(Status::Rejected)).unwrap();
    drop(first);

    let mut second = with_verdict(&desk);
    second.save(Some(path.clone()));
    assert!(matches!(
        written(&mut second)[..],
        [Notice::Saved(_), Notice::Remark(_)]
    ));
    let marked = |path| load(path).unwrap().marks.into_keys().collect::<Vec<_>>();
    assert_eq!(marked(&path), [UNSEEN]);
    assert_eq!(marked(&desk.path("named.backup-1.toml")), [SEEN]);
}

#[test]
fn a_damaged_autosave_is_reported_and_left_alone() {
    let desk = Desk::new();
    let path = with_verdict(&desk).close().unwrap().path;
    let cut = &fs::read(&path).unwrap()[..500];
    fs::write(&path, cut).unwrap();
    let mut session = desk.karate().start(true).unwrap();
    assert!(failure(&session.poll()).contains("cut short"));
    assert_ne!(session.close().unwrap().path, path);
    assert_eq!(fs::read(&path).unwrap(), cut);
}

#[test]
fn without_an_autosave_folder_the_session_works_and_says_so() {
    let desk = Desk::new();
    fs::write(desk.path("state"), "in the way").unwrap();
    let mut session = desk.karate().start(false).unwrap();
    assert!(failure(&session.poll()).contains("Autosave is off"));
    assert!(session.close().is_err());
    session.save(Some(desk.path("named.toml")));
    assert_eq!(session.close().unwrap().path, desk.path("named.toml"));
}

#[test]
fn an_export_right_after_a_verdict_says_that_the_estimates_lag() {
    let desk = Desk::new();
    let mut session = desk.karate().start(false).unwrap();
    sampled(&mut session);
    session.set_paused(true);
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    session.export(desk.path("out"));
    let notices = written(&mut session);
    assert!(
        matches!(&notices[1], Notice::Remark(text) if text.contains("have not settled")),
        "{notices:?}"
    );
}

#[test]
fn an_export_writes_every_file_even_into_the_sessions_own_folder() {
    let desk = Desk::new();
    let (mut session, folder) = (with_verdict(&desk), desk.path("out"));
    session.export(folder.clone());
    assert_eq!(written(&mut session)[0], Notice::Exported(folder.clone()));
    drop(session);

    let mut session = desk.reopen(folder.join("session.toml"));
    sampled(&mut session);
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    session.export(folder.clone());
    assert_eq!(written(&mut session)[0], Notice::Exported(folder.clone()));
    for file in ["verdicts.csv", "edges.csv", "session.toml"] {
        let text = fs::read_to_string(folder.join(file)).unwrap();
        assert!(
            text.contains("confirmed") && text.contains("rejected"),
            "{file}"
        );
    }
}

/// A session under a name of its own, with its first save on disk.
fn named(desk: &Desk, name: &str) -> Session {
    let mut session = desk.start();
    session.save(Some(desk.path(name)));
    written(&mut session);
    session
}

#[test]
fn a_verdict_added_in_an_editor_is_kept_when_the_session_is_saved() {
    let desk = Desk::new();
    let (mut session, path) = (named(&desk, "named.toml"), desk.path("named.toml"));
    let added = "\n[[verdicts]]\nsource = \"1\"\ntarget = \"2\"\nverdict = \"rejected\"\n";
    fs::write(&path, fs::read_to_string(&path).unwrap() + added).unwrap();
    assert!(session.close().unwrap().remarks[0].contains("named.backup-1.toml"));
    assert!(
        load(&desk.path("named.backup-1.toml"))
            .unwrap()
            .marks()
            .contains_key(&SEEN)
    );
    assert!(session.close().unwrap().remarks.is_empty());
}

#[test]
fn a_failed_export_is_reported_on_closing_unless_a_later_one_worked() {
    let desk = Desk::new();
    let mut session = desk.start();
    fs::write(desk.path("file"), "in the way").unwrap();
    session.export(desk.path("file/out"));
    assert!(
        session
            .close()
            .unwrap()
            .failure
            .unwrap()
            .contains("file/out")
    );
    session.export(desk.path("out"));
    assert_eq!(session.close().unwrap().failure, None);
}

#[cfg(target_os = "linux")]
#[test]
fn a_verdict_that_the_journal_cannot_write_or_sync_is_rescued_and_goes_back() {
    // The first takes no bytes, and the second takes them but cannot sync.
    for device in ["/dev/full", "/dev/null"] {
        let (desk, name) = (Desk::new(), "named.toml");
        let (path, journal) = (desk.path(name), Journal::path_beside(&desk.path(name)));
        drop(named(&desk, name));
        let analysis = load(&path).unwrap();
        std::os::unix::fs::symlink(device, &journal).unwrap();
        let file = SessionFile::lock(&path, true).unwrap();
        let autosaves = Autosaves::new(desk.path("state"), &analysis.fingerprint);
        let saver = Saver::new(Some(file), Some(autosaves.clone()), Vec::new());
        let mut session = Session::interactive(analysis, saver).unwrap();
        written(&mut session);
        session.set_status(SEEN, Some(Status::Rejected)).unwrap();
        let notices = until(&mut session, |session| {
            !autosaves.slots().is_empty() && !session.is_writing()
        });
        assert!(failure(&notices).contains("not on disk yet"), "{device}");
        drop(session);

        assert!(load(&path).unwrap().marks().is_empty());
        let mut session = desk.open(&path).unwrap().start(true).unwrap();
        assert_eq!(session.close().unwrap().path, path);
        let back = load(&path).unwrap();
        assert!(back.marks().contains_key(&SEEN) && back.checkpoint.is_some());
        assert_eq!(autosaves.slots(), []);
    }
}

#[test]
fn a_session_with_damaged_chains_opens_and_is_kept() {
    let desk = Desk::new();
    let (mut session, path) = (named(&desk, "named.toml"), desk.path("named.toml"));
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    session.close().unwrap();
    drop(session);
    let mut cut = fs::read(&path).unwrap();
    cut.truncate(cut.len() - 200);
    fs::write(&path, &cut).unwrap();
    let mut session = desk.reopen(&path);
    let notices = sampled(&mut session);
    assert!(matches!(&notices[0], Notice::Remark(text) if text.contains("chains are lost")));
    session.close().unwrap();
    assert!(session.marks().contains_key(&SEEN) && load(&path).unwrap().checkpoint.is_some());
    assert!(fs::read(desk.path("named.backup-1.toml")).unwrap() == cut);
}

#[cfg(unix)]
#[test]
fn a_deleted_folder_loses_neither_old_nor_new_work() {
    for has_news in [true, false] {
        let desk = Desk::new();
        fs::create_dir(desk.path("project")).unwrap();
        let mut session = named(&desk, "project/s.toml");
        session.set_status(SEEN, Some(Status::Rejected)).unwrap();
        session.save(None);
        written(&mut session);
        fs::remove_dir_all(desk.path("project")).unwrap();
        if has_news {
            session.set_status(UNSEEN, Some(Status::Confirmed)).unwrap();
            assert!(failure(&written(&mut session)).contains("was deleted"));
        } else {
            assert!(session.close().is_err());
        }
        drop(session);
        let offer = desk.karate().offer.unwrap();
        assert_eq!(offer.analysis.marks().len(), 1 + usize::from(has_news));
    }
}

#[cfg(unix)]
#[test]
fn a_deleted_file_or_journal_is_saved_again() {
    for doomed in ["s.toml", "s.toml.journal"] {
        let desk = Desk::new();
        let mut session = named(&desk, "s.toml");
        session.set_status(SEEN, Some(Status::Rejected)).unwrap();
        written(&mut session);
        fs::remove_file(desk.path(doomed)).unwrap();
        session.set_status(UNSEEN, Some(Status::Confirmed)).unwrap();
        written(&mut session);
        drop(session);
        assert_eq!(load(&desk.path("s.toml")).unwrap().marks().len(), 2);
    }
}

#[cfg(unix)]
#[test]
fn a_deleted_autosave_folder_is_made_again() {
    let desk = Desk::new();
    let mut session = desk.start();
    fs::remove_dir_all(desk.path("state")).unwrap();
    session.set_status(SEEN, Some(Status::Rejected)).unwrap();
    written(&mut session);
    drop(session);
    assert_eq!(desk.karate().offer.unwrap().analysis.marks().len(), 1);
}

#[test]
fn the_workbench_keeps_a_journal_of_other_data() {
    let desk = Desk::new();
    drop(named(&desk, "s.toml"));
    let foreign = r#"{"data":"0123456789abcdef","change":{"share":0.5}}"#;
    fs::write(desk.path("s.toml.journal"), foreign).unwrap();
    let mut session = desk.reopen(desk.path("s.toml"));
    assert!(matches!(&session.poll()[0], Notice::Remark(text) if text.contains("backup-1")));
    session.close().unwrap();
    let kept = fs::read_to_string(desk.path("s.toml.backup-1.journal"));
    assert_eq!(kept.unwrap(), foreign);
}
