//! One setting being changed. Nothing reaches the chains before Enter.

use crossterm::event::Event;
use ratatui::text::Span;

use super::belief::Belief;
use super::setting::Setting;
use crate::diagnostics::BetaMixture;
use crate::model::{ModelSettings, Rate, Tally};
use crate::number::percent;
use crate::tui::format::capitalised;
use crate::tui::keys::{self, Action, Scope};
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::screens::{Hints, turned};
use crate::tui::widgets::{Field, Typed};
use crate::wording;

pub struct Editor {
    setting: Setting,
    field: Field,
    /// The settings as they would be, or why they cannot be.
    pub draft: Result<ModelSettings, String>,
}

impl Editor {
    pub fn new(setting: Setting, scene: &Scene) -> Self {
        let model = scene.model;
        Self {
            setting,
            field: Field::suggesting(&setting.text(model, scene.tally())),
            draft: Ok(model.clone()),
        }
    }

    pub fn hints(&self) -> Hints {
        match self.setting {
            Setting::Rate(_) => &[
                ("Enter", "apply"),
                ("Esc", "cancel"),
                ("↑↓", "more or less sure"),
                ("or:", "exactly 0%, no idea"),
            ],
            typed if typed.choices().is_empty() => &[("Enter", "apply"), ("Esc", "cancel")],
            _ => &[("←→", "choose"), ("Enter", "apply"), ("Esc", "cancel")],
        }
    }

    /// Passes an event to the editor in `slot`, and closes it when it is done.
    pub fn type_in(slot: &mut Option<Self>, event: &Event, scene: &Scene) -> Option<Request> {
        let editor = slot.as_mut()?;
        match editor.handle(event, scene) {
            Typed::Editing => None,
            Typed::Cancelled => slot.take().and(None),
            Typed::Accepted => Some(match editor.draft.clone() {
                Ok(model) => {
                    *slot = None;
                    Request::Session(Command::SetModel(model))
                }
                Err(why) => Request::Say(Tone::Warning, why),
            }),
        }
    }

    fn handle(&mut self, event: &Event, scene: &Scene) -> Typed {
        let action = event
            .as_key_event()
            .and_then(|key| keys::action(Scope::Moving, key));
        let is_arrow = event
            .as_key_event()
            .is_some_and(|key| key.code.as_char().is_none());
        let choices = self.setting.choices();
        let chosen = choices.iter().position(|&name| name == self.field.text());
        match (action, chosen) {
            (Some(Action::Open), _) => return Typed::Accepted,
            (Some(Action::Back), _) => return Typed::Cancelled,
            (
                Some(action @ (Action::Left | Action::Right | Action::Up | Action::Down)),
                Some(index),
            ) => {
                self.field = Field::new(choices[turned(index, choices.len(), action)]);
            }
            (_, Some(_)) => {}
            (Some(action @ (Action::Up | Action::Down)), _) if is_arrow => {
                if let (Setting::Rate(_), Ok(belief)) =
                    (self.setting, Belief::parse(self.field.text()))
                {
                    self.field = Field::new(&belief.firmer(action == Action::Up).words());
                }
            }
            _ => drop(self.field.handle(event)),
        }
        self.draft = self
            .setting
            .set(scene.model, scene.tally(), self.field.text())
            .and_then(|model| {
                let checked = model.check(scene.data());
                checked
                    .map(|()| model)
                    .map_err(|error| capitalised(&error.to_string()))
            });
        Typed::Editing
    }

    pub fn spans(&self, look: &Look, width: usize) -> Vec<Span<'static>> {
        if self.setting.choices().is_empty() {
            return self.field.spans(look, width);
        }
        vec![look.span(Tone::Accent, format!("‹ {} ›", self.field.text()))]
    }
}

/// The central 95% of a Beta law.
pub fn interval([a, b]: [f64; 2]) -> [f64; 2] {
    let law = BetaMixture::new(vec![(a, b)]);
    [law.quantile(0.025), law.quantile(0.975)]
}

/// The mean and the interval of the prior on p or q.
pub fn prior_summary(model: &ModelSettings, tally: &Tally, rate: Rate) -> String {
    model.beta_prior(rate, tally).map_or_else(
        || Setting::Rate(rate).text(model, tally),
        |[a, b]| rate_summary(a / (a + b), interval([a, b])),
    )
}

/// As in "33% of the true edges are missing".
pub fn prior_meaning(model: &ModelSettings, tally: &Tally, rate: Rate) -> String {
    // After many looks next to nothing is missing, whatever the belief about one.
    let is_of_one_look = rate == Rate::P && tally.usual_trials() > 2.0;
    let share = |value| {
        percent(if is_of_one_look {
            value
        } else {
            tally.share_at(rate, value)
        })
    };
    let what = if is_of_one_look {
        "of the edges escape one measurement"
    } else {
        wording::of_what(rate)
    };
    match (model.prior_on(rate).fixed, model.beta_prior(rate, tally)) {
        (Some(value), _) => format!("{} {what}, exactly", share(value)),
        (_, None | Some([1.0, 1.0])) => format!("any share {what}"),
        (_, Some([a, b])) => format!("{} {what}", share(a / (a + b))),
    }
}

pub fn rate_summary(mean: f64, [low, high]: [f64; 2]) -> String {
    format!("{} ({} to {})", percent(mean), percent(low), percent(high))
}
