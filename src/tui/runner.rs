//! The event loop. It alone joins the view to the session, and it draws only on a change.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam_channel::Select;

use super::columns::{Dialog, Outcome};
use super::console::Console;
use super::events::Event;
use super::keys::Action;
use super::look::Tone;
use super::opening::Splash;
use super::scene::{Request, Scene};
use super::terminal::Terminal;
use super::workbench::Workbench;
use super::{Error, commands, output};
use crate::compare::Comparison;
use crate::engine::Phase;
use crate::forecast::Results;
use crate::input::ReadOptions;
use crate::session::{self, Closed, Notice, Session, SessionError};

/// How often an idle loop looks for a silent hang-up, and lets the session autosave.
const TICK: Duration = Duration::from_millis(500);
/// How often a list that is being ordered is asked after, and how long a frame waits for it.
const GLANCE: Duration = Duration::from_millis(1);
const PATIENCE: Duration = Duration::from_millis(20);

/// How often a frame asks whether the line has carried the last one.
const BACKLOG_GLANCE: Duration = Duration::from_millis(5);

enum End {
    Saved(Closed),
    /// The user gave up on saving.
    Unsaved(SessionError),
    /// A signal or a hang-up: there is no one to ask.
    Forced,
}

pub struct Runner<'a> {
    console: &'a mut Console,
    request: &'a session::Request,
    /// How the user wants the file read next, once this session is saved.
    reading: Option<ReadOptions>,
    session: Session,
    workbench: Workbench,
    /// The results in view, which lag the session's while the view is frozen.
    results: Arc<Results>,
    frozen: bool,
    /// When the next frame is due, if anything has changed.
    due: Option<Instant>,
    /// The last attempt to quit could not save.
    save_failed: bool,
}

impl<'a> Runner<'a> {
    pub fn new(
        console: &'a mut Console,
        request: &'a session::Request,
        session: Session,
        notices: Vec<Notice>,
        comparison: Option<Arc<Comparison>>,
    ) -> Self {
        let results = session
            .results()
            .expect("the session was opened with results")
            .clone();
        let mut workbench = comparison.map_or_else(Workbench::default, Workbench::comparing);
        commands::report(&mut workbench, notices);
        Self {
            console,
            request,
            reading: None,
            session,
            workbench,
            results,
            frozen: false,
            due: Some(Instant::now()),
            save_failed: false,
        }
    }

    /// Saves however the loop ends.
    pub fn run(mut self) -> Result<(Closed, Option<ReadOptions>), Error> {
        match self.turn_until_end() {
            Ok(End::Saved(closed)) => Ok((closed, self.reading)),
            Ok(End::Unsaved(error)) => Err(error.into()),
            Ok(End::Forced) => Ok((self.session.close()?, None)),
            Err(error) => {
                let _ = self.session.close();
                Err(error)
            }
        }
    }

    fn turn_until_end(&mut self) -> Result<End, Error> {
        loop {
            self.take_news()?;
            let waiting = match self.take_events()? {
                Continue(waiting) => waiting,
                Break(end) => return Ok(end),
            };
            let grace = if waiting { PATIENCE } else { Duration::ZERO };
            let is_due = |due: &mut Instant| *due + grace <= Instant::now() && !output::is_behind();
            if self.due.take_if(is_due).is_some() {
                let scene = scene(&self.session, &self.results, self.frozen);
                self.console
                    .draw(|painter| self.workbench.draw(painter, &scene))?;
            }
            if !Terminal::is_present() {
                return Ok(End::Forced);
            }
            self.sleep(waiting);
        }
    }

    fn sleep(&mut self, waiting: bool) {
        if waiting {
            self.draw_by(Instant::now());
            return std::thread::sleep(GLANCE);
        }
        let mut select = Select::new();
        select.recv(&self.console.events);
        self.session.watch(&mut select);
        let now = Instant::now();
        let tick = now + TICK;
        let soonest = now
            + if output::is_behind() {
                BACKLOG_GLANCE
            } else {
                Duration::ZERO
            };
        let _ = select.ready_deadline(self.due.map_or(tick, |due| due.clamp(soonest, tick)));
    }

    fn draw_by(&mut self, time: Instant) {
        self.due = Some(self.due.map_or(time, |due| due.min(time)));
    }

    fn take_news(&mut self) -> Result<(), Error> {
        let saving = |session: &Session| (session.is_writing(), session.has_unsaved_changes());
        let before = saving(&self.session);
        let notices = self.session.poll();
        if let Phase::Failed(error) = &self.session.snapshot().phase {
            return Err(SessionError::from(error.clone()).into());
        }
        if !notices.is_empty() || self.workbench.expire_message() || self.workbench.has_news() {
            commands::report(&mut self.workbench, notices);
            self.draw_by(Instant::now());
        }
        let latest = self
            .session
            .results()
            .filter(|latest| !self.frozen && !Arc::ptr_eq(latest, &self.results));
        if latest.is_some() || saving(&self.session) != before {
            let was_learned = self.results.ranking.is_learned;
            let answers_a_key =
                latest.is_some_and(|latest| !Arc::ptr_eq(&latest.known, &self.results.known));
            self.results = latest.unwrap_or(&self.results).clone();
            if let Some(node) = self.workbench.page.shown()
                && self.results.ranking.is_learned
                && !was_learned
            {
                self.session.watch_node(node);
            }
            self.draw_by(match answers_a_key {
                true => Instant::now(),
                false => self.console.rested,
            });
        }
        Ok(())
    }

    /// Continues with whether a list is being ordered. Keys wait for that, so that one typed ahead
    /// of a slow line acts on the list that it was meant for.
    fn take_events(&mut self) -> Result<ControlFlow<End, bool>, Error> {
        loop {
            let scene = scene(&self.session, &self.results, self.frozen);
            let waiting = self.workbench.settle(&scene);
            if waiting && self.workbench.typing().is_none() {
                return Ok(Continue(true));
            }
            let request = match self.console.events.try_recv() {
                Err(_) => return Ok(Continue(waiting)),
                Ok(Event::Ended) => return Ok(Break(End::Forced)),
                Ok(Event::Continued) => self.console.terminal.take_over().map(|()| None)?,
                Ok(Event::Terminal(event)) => self.workbench.handle(&event, &scene),
            };
            self.draw_by(Instant::now());
            if let Some(request) = request
                && let Some(end) = self.carry_out(request)?
            {
                return Ok(Break(end));
            }
        }
    }

    fn carry_out(&mut self, request: Request) -> Result<Option<End>, Error> {
        let Console { terminal, look, .. } = &mut *self.console;
        let gave_up = std::mem::take(&mut self.save_failed);
        match request {
            Request::Runner(Action::Quit) => return self.quit(gave_up),
            Request::Runner(Action::ChooseColumns) => return self.choose_columns(),
            Request::Runner(Action::Repaint) => terminal.repaint()?,
            Request::Runner(Action::Suspend) => terminal.suspend()?,
            Request::Runner(Action::Freeze) => self.frozen = !self.frozen,
            Request::Copy(text) => {
                terminal.copy(&text)?;
                self.workbench.say(
                    Tone::Plain,
                    "Sent to the clipboard, if the terminal allows it. e exports files.",
                );
            }
            Request::Runner(Action::Theme) => self
                .workbench
                .say(Tone::Plain, &format!("Theme: {}", look.next_theme())),
            Request::Runner(Action::Colour) => {
                let attributes = &self.session.data().node_table.attributes;
                look.colouring =
                    Some(look.colouring.map_or(0, |at| at + 1)).filter(|&at| at < attributes.len());
                let text = match look.colouring {
                    Some(at) => format!("Colour by {}. 8 Nodes has the key.", attributes[at].name),
                    None if attributes.is_empty() => {
                        "The nodes have no attributes. --nodes gives them some.".into()
                    }
                    None => "Colour by group.".into(),
                };
                self.workbench.say(Tone::Plain, &text);
            }
            Request::Runner(Action::Glyphs) => {
                look.glyphs = look.glyphs.next();
                self.workbench
                    .say(Tone::Plain, &format!("Plots in {}", look.glyphs.name()));
            }
            Request::Session(command) => {
                commands::carry_out(command, &mut self.session, &mut self.workbench);
            }
            // The workbench has dealt with the rest.
            _ => {}
        }
        Ok(None)
    }

    /// Other columns make other data, so this session is saved and a new one opened.
    fn choose_columns(&mut self) -> Result<Option<End>, Error> {
        let Some(dialog) = Dialog::new(self.request) else {
            self.workbench.say(
                Tone::Warning,
                "Only a table has columns to choose. A session keeps its data as they were read.",
            );
            return Ok(None);
        };
        let keep_saving = || commands::report(&mut self.workbench, self.session.poll());
        match dialog.run(self.console, keep_saving)? {
            Outcome::Read(reading) if *reading != self.request.reading => {
                let end = self.quit(false)?;
                self.reading = end.is_some().then_some(*reading);
                Ok(end)
            }
            Outcome::Quit => Ok(Some(End::Forced)),
            _ => Ok(None),
        }
    }

    fn quit(&mut self, gave_up: bool) -> Result<Option<End>, Error> {
        let splash = Splash {
            hints: &[],
            ..Splash::working("Saving", "One moment.".into(), None)
        };
        self.console.draw(|painter| splash.draw(painter))?;
        Ok(match self.session.close() {
            Ok(closed) => Some(End::Saved(closed)),
            Err(error) if gave_up => Some(End::Unsaved(error)),
            Err(error) => {
                self.save_failed = true;
                let text = format!("{error}. S saves elsewhere; q again quits without saving.");
                self.workbench.say(Tone::Bad, &text);
                None
            }
        })
    }
}

fn scene<'a>(session: &'a Session, results: &'a Arc<Results>, frozen: bool) -> Scene<'a> {
    Scene {
        results,
        model: session.model(),
        marks: session.marks(),
        report: &session.analysis().report,
        tried: session.tried(),
        seed: session.analysis().seed,
        paused: session.is_paused(),
        frozen,
        sweeps_per_second: session.snapshot().sweeps_per_second,
        catching_up: results.catching_up
            || !results.target.follows(session.model(), session.marks()),
        path: session.path(),
        named: session.is_named(),
        unsaved: session.has_unsaved_changes(),
        writing: session.is_writing(),
    }
}
