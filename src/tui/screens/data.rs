//! How the file was read, every warning, and where the session is kept.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Screen;
use crate::number::count;
use crate::text::{counted, visible};
use crate::tui::format::capitalised;
use crate::tui::keys::Action;
use crate::tui::look::Tone;
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::{Cursor, Painter};
use crate::wording::{self, Audience};

#[derive(Default)]
pub struct Data {
    scroll: Cursor,
}

impl Screen for Data {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let inside = painter.panel(area, &visible(&scene.report.source));
        let sections = [
            ("Warnings", Tone::Warning, "! ", warnings(scene)),
            ("How the file was read", Tone::Dim, "· ", reading(scene)),
            ("Session", Tone::Dim, "· ", session(scene)),
        ];
        let mut lines = Vec::new();
        for (title, tone, bullet, items) in
            sections.into_iter().filter(|section| !section.3.is_empty())
        {
            lines.extend([
                Line::default(),
                painter.look.span(Tone::Accent, title).into(),
            ]);
            for item in items {
                let bullet = painter.look.span(tone, bullet);
                lines.extend(painter.labelled(
                    bullet,
                    &visible(&capitalised(&item)),
                    inside.width.min(110),
                ));
            }
        }
        painter.scrolled(area, inside, lines, &mut self.scroll);
    }

    fn act(&mut self, action: Action, _: &Scene) -> Option<Request> {
        self.scroll.scroll(action);
        None
    }
}

/// Without those on the checks, which have their own line on every screen.
pub fn warnings(scene: &Scene) -> Vec<String> {
    let of_results = (scene.results.warnings.iter())
        .filter(|warning| !warning.repeats_checks())
        .map(|warning| wording::warning(warning, scene.results, Audience::Workbench));
    let idle = scene.model.idle_settings(scene.data());
    (scene.report.warnings.iter().cloned())
        .chain(of_results)
        .chain(idle.into_iter().map(wording::idle))
        .collect()
}

fn reading(scene: &Scene) -> Vec<String> {
    let default = wording::default_q(scene.results, Audience::Workbench);
    [scene.report.headline()]
        .into_iter()
        .chain(scene.report.notes.iter().cloned())
        .chain(default)
        .collect()
}

fn session(scene: &Scene) -> Vec<String> {
    let chains = counted(scene.results.traces.len(), "chain");
    let marks = scene.marks.values();
    let verdicts = marks.filter(|mark| mark.verdict().is_some()).count();
    vec![
        scene.model.to_string(),
        format!(
            "{chains} from seed {}, {} sweeps in all",
            scene.seed,
            count(scene.results.sweeps())
        ),
        format!(
            "{} marked, {} of them with a verdict",
            counted(scene.marks.len(), "pair"),
            count(verdicts)
        ),
        match scene.path {
            Some(path) if scene.named => format!("Saved in {}", path.display()),
            Some(path) => format!("Autosaved in {}", path.display()),
            None => "Autosave is off. Press s to save.".into(),
        },
    ]
}
