//! Passes commands to the session, and tells the user how they went.

use super::format::capitalised;
use super::look::Tone;
use super::scene::Command;
use super::workbench::Workbench;
use crate::data::{Pair, Status};
use crate::session::{Notice, Session, SessionError};
use crate::text::counted;

pub fn carry_out(command: Command, session: &mut Session, workbench: &mut Workbench) {
    match apply(command, session, workbench) {
        Ok(()) => {}
        Err(SessionError::Read(error)) => {
            workbench.say(Tone::Bad, &format!("Nothing was imported. {error}"))
        }
        Err(refusal) => workbench.say(Tone::Warning, &capitalised(&refusal.to_string())),
    }
}

fn apply(
    command: Command,
    session: &mut Session,
    workbench: &mut Workbench,
) -> Result<(), SessionError> {
    match command {
        Command::SetModel(model) if model == *session.model() => {}
        Command::SetModel(model) => {
            session.set_model(model)?;
            workbench.say(Tone::Plain, &format!("New posterior: {}.", session.model()));
        }
        Command::SetStatus(pair, status) => {
            session.set_status(pair, status)?;
            if status.is_some() {
                workbench.triage.advance();
            }
            let (tone, text) = marked(session, pair, status);
            workbench.say(tone, &text);
        }
        Command::SetNote(pair, note) => session.set_note(pair, note)?,
        Command::AddTest(pair, is_positive) => {
            session.add_test(pair, is_positive)?;
            workbench.triage.advance();
            workbench.say(
                Tone::Plain,
                &format!("Tested: {}.", standing(session, pair)),
            );
        }
        Command::ImportTests(path) => {
            let import = session.import_tests(&path)?;
            let outcome = match import.changed {
                0 => "The session has these tests already, so nothing changed.".into(),
                pairs => format!(
                    "Read {}, which change {}. u takes them back.",
                    counted(import.results.total(), "test"),
                    counted(pairs, "pair")
                ),
            };
            let is_plain = import.changed > 0 && import.remarks.is_empty();
            let tone = if is_plain { Tone::Good } else { Tone::Warning };
            workbench.say(tone, &[vec![outcome], import.remarks].concat().join(" "));
        }
        Command::LookUp(pairs) if pairs.is_empty() => {
            workbench.say(Tone::Warning, "There is no pair to look up.");
        }
        Command::LookUp(pairs) => {
            let found = session.look_up(&pairs)?.positive;
            let text = match pairs[..] {
                [pair] => {
                    workbench.triage.advance();
                    let answer = if found > 0 { "an edge" } else { "no edge" };
                    format!("{} is {answer}.", session.data().describe(pair))
                }
                _ => format!(
                    "{found} of the {} pairs are edges. The forecast learns from them.",
                    pairs.len()
                ),
            };
            let tone = if found > 0 { Tone::Good } else { Tone::Plain };
            workbench.say(tone, &text);
        }
        Command::Ask(pair) => session.ask(pair)?,
        Command::WatchNode(node) => session.watch_node(node),
        Command::WriteBatch(path, batch) => {
            session.write_batch(&path, &batch)?;
            let text = format!(
                "Wrote {}, and its pairs are pending. Fill in its column result, and i imports it.",
                path.display()
            );
            workbench.say(Tone::Good, &text);
        }
        Command::Undo => stepped("undo", session.undo()?, session, workbench),
        Command::Redo => stepped("redo", session.redo()?, session, workbench),
        Command::Pause => session.set_paused(!session.is_paused()),
        Command::Save(path) => session.save(path),
        Command::Export(folder) => {
            session.export(folder);
            workbench.say(Tone::Plain, "Exporting…");
        }
    }
    Ok(())
}

fn marked(session: &Session, pair: Pair, status: Option<Status>) -> (Tone, String) {
    let (tone, done, effect) = match status {
        Some(Status::Confirmed) => (Tone::Good, "Confirmed", ": the model keeps this edge"),
        Some(Status::Rejected) => (Tone::Plain, "Rejected", ": the model rules this edge out"),
        Some(Status::Deferred) => (Tone::Plain, "Deferred", ": the model is not told"),
        None => (Tone::Plain, "Unmarked", ""),
    };
    let pair = session.data().describe(pair);
    (tone, format!("{done} {pair}{effect}."))
}

/// As in "a - b is open, with 1 positive".
fn standing(session: &Session, pair: Pair) -> String {
    let mark = session.analysis().mark(pair);
    let tests = mark.test_counts().map(|tests| format!(", with {tests}"));
    format!(
        "{} is {}{}",
        session.data().describe(pair),
        mark.status.map_or("open", Status::name),
        tests.unwrap_or_default()
    )
}

fn stepped(step: &str, pairs: Vec<Pair>, session: &Session, workbench: &mut Workbench) {
    let text = match pairs[..] {
        [] => format!("Nothing to {step}."),
        [pair] => {
            workbench.triage.return_to(pair);
            format!("{}: {}.", capitalised(step), standing(session, pair))
        }
        _ => format!(
            "{}: the marks of {}.",
            capitalised(step),
            counted(pairs.len(), "pair")
        ),
    };
    workbench.say(Tone::Plain, &text);
}

/// Notices that come together share one message, in the gravest of their tones.
pub fn report(workbench: &mut Workbench, notices: Vec<Notice>) {
    let mut tone = Tone::Good;
    let mut sentences = Vec::new();
    for notice in notices {
        sentences.push(match notice {
            Notice::Saved(path) => format!("Saved {}", path.display()),
            Notice::Exported(folder) => {
                format!("Exported to {}; start with report.html", folder.display())
            }
            Notice::Remark(text) if tone == Tone::Bad => text,
            Notice::Remark(text) => {
                tone = Tone::Warning;
                text
            }
            Notice::Failed(text) => {
                tone = Tone::Bad;
                text
            }
        });
    }
    if !sentences.is_empty() {
        workbench.say(tone, &sentences.join(". "));
    }
}
