//! Tuning the priors and the error model.

mod belief;
mod editor;
mod rate_plot;
mod setting;

use crossterm::event::Event;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::Line;

pub use editor::{Editor, prior_meaning};
pub use setting::Setting;

use super::{Hints, Screen, hit, is_tall, is_wide, spread_line};
use crate::model::{ErrorModel, Hyperparameter, ModelSettings, Rate, RatesFrom, SETTINGS, Value};
use crate::number::{ABSENT, count, number};
use crate::posterior::Quantity;
use crate::session::Tried;
use crate::tui::keys::Action;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Command, Request, Scene};
use crate::tui::widgets::{Column, Cursor, Painter, Table, from_column};
use crate::wording;

const LABEL_WIDTH: u16 = 14;

#[derive(Default)]
pub struct Priors {
    /// Runs over the settings, and on over the rows of the settings tried.
    cursor: Cursor,
    tried: Cursor,
    editor: Option<Editor>,
    /// Each row in sight, and its place under the cursor.
    rows: Vec<Rect>,
    places: Vec<usize>,
}

impl Screen for Priors {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let settings = Setting::all(scene);
        let heights = if is_tall(area) {
            [
                Fill(1),
                Length((scene.tried.len() as u16).clamp(5, area.height / 3) + 3),
            ]
        } else {
            [Length(14), Fill(1)]
        };
        let [top, bottom] = Layout::vertical(heights).areas(area);
        let [form, plots] =
            Layout::horizontal([Length(if is_wide(area) { 52 } else { 43 }), Fill(1)]).areas(top);
        let draft = self
            .editor
            .as_ref()
            .and_then(|editor| editor.draft.clone().ok());
        let model = draft.as_ref().unwrap_or(scene.model);
        self.draw_form(painter, form, &settings, model, scene);
        let rate = settings
            .get(self.cursor.index)
            .and_then(|setting| setting.rate());
        if scene.has_probabilities() {
            rate_plot::draw_extrinsic(painter, plots, scene);
        } else if is_tall(area) {
            let halves: [Rect; 2] = Layout::vertical([Fill(1); 2]).areas(plots);
            for (half, rate) in halves.into_iter().zip(Rate::BOTH) {
                rate_plot::draw(painter, half, scene, model, rate);
            }
        } else {
            rate_plot::draw(painter, plots, scene, model, rate.unwrap_or(Rate::P));
        }
        self.draw_tried(painter, bottom, scene, settings.len());
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        let settings = Setting::all(scene);
        self.cursor.step(action, settings.len() + scene.tried.len());
        if action == Action::SwitchRates && !scene.has_probabilities() {
            let mut model = scene.model.clone();
            model.set_rates_from(match model.rates_from {
                RatesFrom::Repeats => RatesFrom::Structure,
                RatesFrom::Structure => RatesFrom::Repeats,
            });
            if (model.rates_from, model.errors) == (RatesFrom::Repeats, ErrorModel::Uniform) {
                model.errors = ErrorModel::for_data(scene.data());
            }
            return Command::SetModel(model).into();
        }
        if action == Action::Open {
            let Some(&setting) = settings.get(self.cursor.index) else {
                let tried = scene.tried.get(self.cursor.index - settings.len())?;
                return Command::SetModel(tried.model.clone()).into();
            };
            self.editor = Some(Editor::new(setting, scene));
        }
        None
    }

    fn click(&mut self, at: Position, _: &Scene) {
        if let Some(row) = hit(&self.rows, at) {
            self.cursor.index = self.places[row];
        }
    }

    fn typing(&self) -> Option<Hints> {
        self.editor.as_ref().map(Editor::hints)
    }

    fn type_in(&mut self, event: &Event, scene: &Scene) -> Option<Request> {
        Editor::type_in(&mut self.editor, event, scene)
    }
}

impl Priors {
    fn draw_form(
        &mut self,
        painter: &mut Painter,
        area: Rect,
        settings: &[Setting],
        model: &ModelSettings,
        scene: &Scene,
    ) {
        let look = painter.look;
        let inside = painter.panel(area, "Priors and error model");
        let inside = from_column(inside, inside.x - 1);
        let row = |(index, setting): (usize, &Setting)| {
            let value = match &self.editor {
                Some(editor) if index == self.cursor.index => {
                    editor.spans(look, (inside.width - LABEL_WIDTH - 3).into())
                }
                _ => vec![setting.text(model, scene.tally()).into()],
            };
            let label = look.line(Tone::Dim, setting.label(look, model));
            vec![label, value.into()]
        };
        let rows = settings.iter().enumerate().map(row).collect();
        let columns = vec![Column::label("", LABEL_WIDTH), Column::text("", 60)];
        let selected = self.editor.is_none().then_some(self.cursor.index);
        self.rows = Table::new(columns, rows).draw_selecting(painter, inside, selected);
        self.places = (0..self.rows.len()).collect();
        let error = self
            .editor
            .as_ref()
            .and_then(|editor| editor.draft.as_ref().err());
        let (tone, text) = match (error, settings.get(self.cursor.index)) {
            (Some(error), _) => (Tone::Warning, error.as_str()),
            (None, Some(setting)) => (Tone::Dim, setting.about(model)),
            (None, None) => (Tone::Dim, "Enter goes back to these settings."),
        };
        let gap = u16::from(usize::from(inside.height) > settings.len() + 2);
        let [_, foot] =
            Layout::vertical([Length(settings.len() as u16 + gap), Fill(1)]).areas(inside);
        let foot = from_column(foot, foot.x + 2);
        painter.paragraphs(foot, &[(tone, text)]);
    }

    fn draw_tried(&mut self, painter: &mut Painter, area: Rect, scene: &Scene, first_place: usize) {
        let inside = painter.panel(area, "Settings tried");
        let inside = from_column(inside, inside.x - 1);
        let chosen = self.cursor.index.checked_sub(first_place);
        let in_use = scene
            .tried
            .iter()
            .position(|tried| tried.model == *scene.model);
        self.tried.index = chosen.or(in_use).unwrap_or(self.tried.index);
        let window = self.tried.window(scene.tried.len(), inside);
        let wide = is_wide(area);
        let mut columns = vec![Column::text("", if wide { 60 } else { 22 })];
        columns.extend(
            TABULATED.map(|(title, _, widths)| Column::number(title, widths[usize::from(wide)])),
        );
        columns.push(Column::number("top 100", 7));
        columns.extend(wide.then_some(Column::number("verdicts", 8)));
        columns.push(Column::label(" checks", 16));
        let row = |index: usize| {
            let (tried, is_in_use) = (&scene.tried[index], Some(index) == in_use);
            tried_row(painter.look, scene, tried, is_in_use, wide)
        };
        let table = Table::new(columns, window.clone().map(row).collect());
        let selected = chosen.map(|index| index - window.start);
        self.rows
            .extend(table.draw_selecting(painter, inside, selected));
        self.places.extend(window.map(|index| first_place + index));
        painter.note(area, Tone::Dim, "● in use; top 100: shared with it");
    }
}

/// Each with its width for the mean alone, and with the sd.
const TABULATED: [(&str, Quantity, [u16; 2]); 4] = [
    ("edges", Quantity::Edges, [7, 16]),
    ("groups", Quantity::EffectiveGroups, [6, 12]),
    ("p", Quantity::P, [7, 17]),
    ("q", Quantity::Q, [7, 17]),
];

fn tried_row(
    look: &Look,
    scene: &Scene,
    tried: &Tried,
    in_use: bool,
    wide: bool,
) -> Vec<Line<'static>> {
    let sign = look.span(Tone::Accent, if in_use { "● " } else { "  " });
    let mut row = vec![vec![sign, differences(&tried.model, scene, look).into()].into()];
    row.extend(
        TABULATED.map(|(_, quantity, _)| match tried.estimate(quantity) {
            Some(spread) if wide => spread_line(look, spread.mean, spread.sd),
            Some(spread) => number(spread.mean).into(),
            None => look.line(Tone::Dim, ABSENT),
        }),
    );
    row.push(match tried.shared_with(scene.results) {
        Some(share) => format!("{:.0}%", 100.0 * share).into(),
        None => look.line(Tone::Dim, ABSENT),
    });
    row.extend(wide.then(|| count(tried.verdicts).into()));
    row.push(look.line(Tone::Dim, format!(" {}", wording::stage(tried.stage))));
    row
}

/// What differs from the defaults, in few columns.
fn differences(model: &ModelSettings, scene: &Scene, look: &Look) -> String {
    let default = ModelSettings::for_data(scene.data());
    let mut parts = Vec::new();
    for setting in SETTINGS.iter().filter(|setting| setting.row.is_some()) {
        let [own, usual] = [model, &default].map(setting.value);
        parts.extend(own.filter(|_| own != usual).map(|value| match value {
            Value::Name(name) => name.into(),
            number => format!("{}={number}", setting.name),
        }));
    }
    let shapes = Hyperparameter::ALL
        .map(|each| (look.glyphs.hyperparameter(each), model.hyperparameter(each)));
    let fixed = Rate::BOTH.map(|rate| (rate.name(), model.prior_on(rate).fixed));
    let shares = [
        ("missing", model.missing_share),
        ("false", model.false_share),
    ];
    let values = shares.into_iter().chain(shapes).chain(fixed);
    parts.extend(values.filter_map(|(name, value)| Some(format!("{name}={}", value?))));
    if parts.is_empty() {
        "defaults".into()
    } else {
        parts.join(" ")
    }
}
