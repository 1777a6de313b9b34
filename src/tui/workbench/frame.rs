//! What surrounds every screen: the state on top, the checks and the keys below.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::text::Span;

use super::{Overlay, Workbench, help, hit_rate};
use crate::number::{count, significant};
use crate::text::counted;
use crate::tui::format::capitalised;
use crate::tui::keys::{Action, Scope};
use crate::tui::look::{Look, Tone};
use crate::tui::scene::Scene;
use crate::tui::screens::{stage_tone, warnings};
use crate::tui::widgets::{Painter, columns_at, from_column, rows_at};
use crate::wording;

const LEAST_WIDTH: u16 = 80;
const LEAST_HEIGHT: u16 = 24;
/// What the tabs leave for the count of warnings.
const WARNING_WIDTH: u16 = 4;

impl Workbench {
    pub fn draw(&mut self, painter: &mut Painter, scene: &Scene) {
        let area = painter.buffer.area;
        self.too_small = area.width < LEAST_WIDTH || area.height < LEAST_HEIGHT;
        if self.too_small {
            let (width, height) = (area.width, area.height);
            let text = format!(
                "The terminal is {width}×{height}, and netmend needs {LEAST_WIDTH}×{LEAST_HEIGHT}. \
                 Nothing is lost: enlarge it, or press q to save and quit."
            );
            return painter.notice(area, &text);
        }
        let rows = [Length(1), Length(1), Fill(1), Length(1), Length(1)];
        let [top, tabs, body, status, keys] = Layout::vertical(rows).areas(area);
        let padded = |row: Rect| row.inner(Margin::new(1, 0));
        draw_top_line(painter, padded(top), scene);
        self.draw_tabs(painter, tabs, scene);
        self.screen().draw(painter, body, scene);
        let scope = self.scope();
        match &mut self.overlay {
            Some(Overlay::Help(cursor)) => help::draw(painter, body, scope, cursor),
            Some(Overlay::HitRate) => hit_rate::draw(painter, body, scene),
            Some(Overlay::Prompt(prompt)) => prompt.draw(painter, body, scene),
            None => {}
        }
        self.draw_status(painter, padded(status), scene);
        self.draw_keys(painter, padded(keys), scene);
    }

    fn draw_tabs(&mut self, painter: &mut Painter, row: Rect, scene: &Scene) {
        let title = |screen: &Scope| format!("{} {}", (*screen as usize + 1) % 10, screen.title());
        let mut titles: Vec<_> = self.screens(scene).iter().map(title).collect();
        let room = columns_at(row, row.x, row.width - WARNING_WIDTH);
        for plainest in [
            Scope::Network,
            Scope::Traces,
            Scope::Blocks,
            Scope::Priors,
            Scope::Data,
        ] {
            let width: usize = titles.iter().map(|title| title.len() + 1).sum();
            if plainest != self.current && width >= room.width.into() {
                titles[plainest as usize].truncate(1);
            }
        }
        self.tabs = painter.tabs(room, &titles, self.current_tab(scene));
        if let warnings @ 1.. = warnings(scene).len() {
            let rest = from_column(row, self.tabs[self.tabs.len() - 1].right());
            let text = if rest.width > 14 {
                counted(warnings, "warning")
            } else {
                warnings.to_string()
            };
            painter.text(rest, Tone::Warning, format!("! {text}"));
        }
    }

    /// A message, which grows upwards if it is long, or else the state of the checks.
    fn draw_status(&self, painter: &mut Painter, row: Rect, scene: &Scene) {
        let look = painter.look;
        let Some(message) = &self.message else {
            let (tone, state, sentences) = status(scene);
            let state = look.span(tone, format!("● {}. ", capitalised(state)));
            let room = usize::from(row.width) - state.width();
            let add = |text: String, next: String| {
                if text.len() + 1 + next.len() <= room {
                    format!("{text} {next}")
                } else {
                    text
                }
            };
            let step = shortened(&sentences.into_iter().reduce(add).unwrap_or_default(), room);
            return painter.line(row, vec![state, look.span(Tone::Dim, step)].into());
        };
        let mut lines = painter.paragraph(message.tone, &message.text, row.width);
        lines.truncate(8);
        let height = lines.len() as u16;
        let strip = Rect::new(0, row.bottom() - height, painter.buffer.area.width, height);
        painter.clear(strip);
        painter.lines(rows_at(row, strip.y, height), lines);
    }

    fn draw_keys(&mut self, painter: &mut Painter, row: Rect, scene: &Scene) {
        if let Some(hints) = self.typing().or(self.overlay.as_ref().map(Overlay::hints)) {
            return painter.hints(row, hints.iter().copied());
        }
        let help = vec![
            painter.look.span(Tone::Accent, "?"),
            painter.look.span(Tone::Dim, " help"),
        ];
        let rest = painter.right(row, help.into());
        let bindings = self
            .scope()
            .bindings()
            .iter()
            .chain(Scope::Everywhere.bindings());
        let hinted = bindings
            .filter(|binding| !binding.hint.is_empty())
            .filter(|binding| scene.can_look_up() || !binding.does(Action::LookUp));
        painter.hints(
            rest,
            hinted.map(|binding| (binding.short_name(), binding.hint)),
        );
    }
}

/// The sentence, or where it does not fit, its first clause.
fn shortened(sentence: &str, width: usize) -> String {
    match sentence.split_once([';', ':']) {
        Some((clause, _)) if sentence.chars().count() > width => format!("{clause}. See 5 Traces."),
        _ => sentence.into(),
    }
}

fn draw_top_line(painter: &mut Painter, row: Rect, scene: &Scene) {
    let look = painter.look;
    let rest = painter.right(row, state(look, scene).into());
    let mut spans = vec![
        Span::styled("netmend ", look.style(Tone::Accent).bold()),
        look.span(Tone::Strong, scene.title()),
    ];
    let (nodes, pairs) = (count(scene.report.nodes), count(scene.report.pairs));
    let plural = if scene.report.pairs == 1 { "" } else { "s" };
    let size = format!("  {nodes} nodes, {pairs} pair{plural}");
    let model = format!(
        " · {} prior, {} errors",
        scene.model.prior.name(),
        scene.model.errors.name()
    );
    for detail in [size, model] {
        let span = look.span(Tone::Dim, detail);
        if spans.iter().chain([&span]).map(Span::width).sum::<usize>() > rest.width.into() {
            break;
        }
        spans.push(span);
    }
    painter.line(rest, spans.into());
}

fn state(look: &Look, scene: &Scene) -> Vec<Span<'static>> {
    let mut spans = Vec::new();
    if scene.writing {
        spans.push(look.span(Tone::Dim, "writing…  "));
    } else if scene.unsaved {
        spans.push(look.span(Tone::Warning, "unsaved  "));
    }
    if scene.frozen {
        spans.push(look.span(Tone::Warning, "view frozen  "));
    }
    if scene.paused {
        spans.push(look.span(Tone::Warning, "‖ paused"));
    } else {
        spans.push(look.span(Tone::Good, "▸ running"));
        spans.push(look.span(
            Tone::Dim,
            format!(" {} sweeps/s", significant(scene.sweeps_per_second, 2)),
        ));
    }
    spans
}

/// The state of the results, and what to say of it as far as there is room.
fn status(scene: &Scene) -> (Tone, &'static str, Vec<String>) {
    let checks = &scene.results.convergence;
    if scene.catching_up {
        let (state, step) = if scene.paused {
            ("out of date", "Space lets the chains catch up.")
        } else {
            (
                "catching up",
                "Ranking and groups are from before your last change.",
            )
        };
        return (Tone::Warning, state, vec![step.into()]);
    }
    let mut sentences = wording::outlook(scene.results);
    sentences.push(wording::next_step(checks).into());
    (
        stage_tone(checks.stage),
        wording::stage(checks.stage),
        sentences,
    )
}
