//! The state of the view: which screen shows, and what lies over it. Events in, requests out.

mod frame;
mod help;
mod hit_rate;
mod prompt;

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossterm::event::{Event, KeyCode, KeyEvent, MouseButton, MouseEvent, MouseEventKind};
use ratatui::layout::{Position, Rect};

use super::focus::Focus;
use super::keys::{self, Action, Scope};
use super::listing::Query;
use super::look::Tone;
use super::scene::{Command, Request, Scene};
use super::screens::{self, Hints, Screen, hit, turned};
use super::widgets::Cursor;
use crate::compare::Comparison;
use crate::text::visible;
use crate::wording;
use prompt::{Prompt, Purpose};

enum Overlay {
    Help(Cursor),
    HitRate,
    Prompt(Prompt),
}

impl Overlay {
    fn hints(&self) -> Hints {
        match self {
            Self::Help(_) => &[("↑↓", "scroll"), ("Esc", "close")],
            Self::HitRate => &[
                ("m", "set the missing share"),
                ("p", "pick a batch"),
                ("Esc", "close"),
            ],
            Self::Prompt(_) => &[("Enter", "accept"), ("Esc", "cancel")],
        }
    }
}

struct Message {
    tone: Tone,
    text: String,
    until: Instant,
}

#[derive(Default)]
pub struct Workbench {
    /// One of `Scope::SCREENS`.
    current: Scope,
    overview: screens::Overview,
    pub triage: screens::Triage,
    priors: screens::Priors,
    blocks: screens::Blocks,
    traces: screens::Traces,
    network: screens::Network,
    data: screens::Data,
    nodes: screens::Nodes,
    observers: screens::Observers,
    compare: screens::Compare,
    pub page: screens::Page,
    overlay: Option<Overlay>,
    message: Option<Message>,
    tabs: Vec<Rect>,
    too_small: bool,
}

impl Workbench {
    pub fn comparing(found: Arc<Comparison>) -> Self {
        let mut workbench = Self {
            current: Scope::Compare,
            ..Self::default()
        };
        workbench.compare.found = Some(found);
        workbench
    }

    /// Shows a message for a while. A failure stays longest, and outlasts a key press.
    pub fn say(&mut self, tone: Tone, text: &str) {
        let seconds = match tone {
            Tone::Bad => 30,
            Tone::Warning => 12,
            _ => 5,
        };
        let until = Instant::now() + Duration::from_secs(seconds);
        self.message = Some(Message {
            tone,
            text: visible(text).into_owned(),
            until,
        });
    }

    /// Says whether a message has just run out.
    pub fn expire_message(&mut self) -> bool {
        self.message
            .take_if(|message| message.until <= Instant::now())
            .is_some()
    }

    /// Takes in background work, and says whether the screen still waits for some.
    pub fn settle(&mut self, scene: &Scene) -> bool {
        self.screen().settle(scene)
    }

    /// Whether work in the background has brought something new to draw.
    pub fn has_news(&mut self) -> bool {
        self.screen().has_news()
    }

    /// The screens that have a tab. The last two get one only where there is something to say.
    fn screens(&self, scene: &Scene) -> Vec<Scope> {
        let has_tab = |&screen: &Scope| match screen {
            _ if screen == self.current => true,
            Scope::Observers => {
                scene.data().observers.is_some() || !scene.results.target.tests.is_empty()
            }
            Scope::Compare => self.compare.found.is_some(),
            _ => true,
        };
        Scope::SCREENS.into_iter().filter(has_tab).collect()
    }

    fn current_tab(&self, scene: &Scene) -> usize {
        self.screens(scene)
            .iter()
            .take_while(|&&screen| screen != self.current)
            .count()
    }

    /// While the user is typing, the keys that end it.
    pub fn typing(&mut self) -> Option<Hints> {
        match &self.overlay {
            Some(prompt @ Overlay::Prompt(_)) => Some(prompt.hints()),
            Some(Overlay::Help(_) | Overlay::HitRate) => None,
            None => self.screen().typing(),
        }
    }

    /// Returns what only the session or the terminal can do.
    pub fn handle(&mut self, event: &Event, scene: &Scene) -> Option<Request> {
        let request = match event {
            Event::Key(key) if key.is_release() => None,
            // A slow link delivers Escape and the next key together, which reads as Alt and that key.
            Event::Key(key) if keys::may_follow_escape(*key) && self.typing().is_none() => {
                self.press(KeyCode::Esc.into(), scene);
                self.press(*key, scene)
            }
            Event::Key(key) => self.press(*key, scene),
            Event::Paste(_) => self.type_in(event, scene),
            Event::Mouse(mouse) if !self.too_small && self.typing().is_none() => {
                self.point(*mouse, scene)
            }
            _ => None,
        };
        match request? {
            Request::Say(tone, text) => self.say(tone, &text),
            Request::AskForNote(pair) => self.ask(Purpose::Note(pair), scene),
            Request::AskWhereToWrite(batch) => self.ask(Purpose::Batch(batch), scene),
            Request::Page(node, pair) => {
                self.page.visit(node, pair, scene);
                return Command::WatchNode(node).into();
            }
            Request::Triage(focus) => {
                if let Focus::Batch(batch) = &focus {
                    wording::own_rows(batch, scene.data())
                        .inspect(|note| self.say(Tone::Warning, note));
                }
                self.show(Scope::Triage, scene);
                self.triage.focus_on(focus, scene);
            }
            other => return Some(other),
        }
        None
    }

    fn scope(&self) -> Scope {
        self.page.shown().map_or(self.current, |_| Scope::Page)
    }

    fn screen(&mut self) -> &mut dyn Screen {
        match self.scope() {
            Scope::Triage => &mut self.triage,
            Scope::Priors => &mut self.priors,
            Scope::Blocks => &mut self.blocks,
            Scope::Traces => &mut self.traces,
            Scope::Network => &mut self.network,
            Scope::Data => &mut self.data,
            Scope::Nodes => &mut self.nodes,
            Scope::Observers => &mut self.observers,
            Scope::Compare => &mut self.compare,
            Scope::Page => &mut self.page,
            _ => &mut self.overview,
        }
    }

    fn show(&mut self, screen: Scope, scene: &Scene) {
        self.page.close();
        if screen == Scope::Triage && self.scope() != screen {
            self.triage.enter(scene);
        }
        self.current = screen;
    }

    fn ask(&mut self, purpose: Purpose, scene: &Scene) {
        self.overlay = Some(Overlay::Prompt(Prompt::new(purpose, scene)));
    }

    fn press(&mut self, key: KeyEvent, scene: &Scene) -> Option<Request> {
        let action = keys::action(self.scope(), key);
        self.message
            .take_if(|message| message.tone != Tone::Bad || action == Some(Action::Back));
        let always_works = matches!(
            action,
            Some(Action::Quit | Action::Suspend | Action::Repaint)
        );
        if self.too_small || (always_works && keys::is_chord(key)) {
            return self.act(action.filter(|_| always_works)?, scene);
        }
        if self.typing().is_some() {
            return self.type_in(&Event::Key(key), scene);
        }
        self.act_under_overlay(action?, scene)
    }

    fn type_in(&mut self, event: &Event, scene: &Scene) -> Option<Request> {
        let Some(Overlay::Prompt(prompt)) = &mut self.overlay else {
            return self.screen().type_in(event, scene);
        };
        let request = prompt.handle(event, scene).break_value()?;
        self.overlay = None;
        request
    }

    fn point(&mut self, mouse: MouseEvent, scene: &Scene) -> Option<Request> {
        let at = Position::new(mouse.column, mouse.row);
        match mouse.kind {
            MouseEventKind::ScrollUp => return self.act_under_overlay(Action::Up, scene),
            MouseEventKind::ScrollDown => return self.act_under_overlay(Action::Down, scene),
            MouseEventKind::Down(MouseButton::Left) if self.overlay.take().is_none() => {
                match hit(&self.tabs, at) {
                    Some(tab) => self.show(self.screens(scene).get(tab).copied()?, scene),
                    None => self.screen().click(at, scene),
                }
            }
            _ => {}
        }
        None
    }

    fn act_under_overlay(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        if let Some(Overlay::HitRate) = self.overlay {
            self.overlay = None;
            // The list is hidden, so no key may act on its row.
            let goes_on = matches!(
                action,
                Action::MissingShare | Action::Pick | Action::Show(_) | Action::Help
            );
            return goes_on.then(|| self.act(action, scene)).flatten();
        }
        let Some(Overlay::Help(cursor)) = &mut self.overlay else {
            return self.act(action, scene);
        };
        match action {
            Action::Help | Action::Back | Action::Open | Action::Quit => self.overlay = None,
            Action::Show(screen) => {
                self.overlay = None;
                self.show(screen, scene);
            }
            _ => cursor.scroll(action),
        }
        None
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        match action {
            Action::Help => self.overlay = Some(Overlay::Help(Cursor::default())),
            Action::Show(screen) => self.show(screen, scene),
            Action::NextScreen | Action::PreviousScreen => {
                let screens = self.screens(scene);
                self.show(
                    screens[turned(self.current_tab(scene), screens.len(), action)],
                    scene,
                );
            }
            Action::Save if scene.named => return Command::Save(None).into(),
            Action::Save | Action::SaveAs => self.ask(Purpose::Save, scene),
            Action::Export => self.ask(Purpose::Export, scene),
            Action::ImportTests => self.ask(Purpose::Tests, scene),
            Action::HitRate => self.overlay = Some(Overlay::HitRate),
            Action::MissingShare => self.ask(Purpose::MissingShare, scene),
            Action::Pick => {
                let query = match (self.page.shown(), self.current) {
                    (Some(node), _) => Query {
                        focus: Some(Focus::Node(node)),
                        ..Query::default()
                    },
                    (_, Scope::Triage) => self.triage.query().for_picking(),
                    _ => Query::default(),
                };
                self.ask(Purpose::Pick(query), scene);
            }
            Action::FindNode => {
                let chosen = self.screen().node(scene);
                self.ask(Purpose::Node(chosen), scene);
            }
            Action::Pause => return Command::Pause.into(),
            Action::Undo => return Command::Undo.into(),
            Action::Redo => return Command::Redo.into(),
            Action::Colour
            | Action::ChooseColumns
            | Action::Freeze
            | Action::Theme
            | Action::Glyphs
            | Action::Repaint
            | Action::Suspend
            | Action::Quit => return Some(Request::Runner(action)),
            _ => return self.screen().act(action, scene),
        }
        None
    }
}
