//! The observers from the most reliable down, and the error rates of the tests.

use itertools::chain;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Position, Rect};
use ratatui::text::Line;

use super::Screen;
use crate::data::NodeId;
use crate::number::{count, expected, percent};
use crate::posterior::{RateEstimate, Reliability};
use crate::text::{counted, visible};
use crate::tui::format::capitalised;
use crate::tui::keys::Action;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::{Column, Cursor, Painter, Table};
use crate::wording;

#[derive(Default)]
pub struct Observers {
    cursor: Cursor,
}

impl Screen for Observers {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let [list, detail, tests] = Layout::vertical([Fill(1), Length(4), Length(4)]).areas(area);
        let inside = painter.panel(tests, "Follow-up tests");
        let none = "None yet. In Triage, + and - record one; i imports a file.";
        let rates = wording::tests(scene.results).map(|rates| (Tone::Plain, rates));
        painter.paragraphs(inside, &[rates.unwrap_or((Tone::Dim, none.into()))]);
        let found = &scene.results.reliabilities;
        if found.observers.is_empty() {
            let inside = painter.panel(list.union(detail), "Observers");
            return painter.notice(inside, why_none(scene));
        }
        self.draw_list(painter, list, scene);
        let position = found.order[self.cursor.index] as usize;
        let inside = painter.panel(detail, &visible(scene.data().observer_label(position)));
        let reliability = capitalised(&wording::reliability(found.observers[position]));
        let lines = [
            painter.look.line(Tone::Plain, reliability + "."),
            painter
                .look
                .line(Tone::Dim, wording::basis_of_observers(scene.results)),
        ];
        painter.lines(inside, lines);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        self.cursor
            .step(action, scene.results.reliabilities.order.len());
        None
    }

    fn node(&mut self, scene: &Scene) -> Option<NodeId> {
        let position = *scene.results.reliabilities.order.get(self.cursor.index)?;
        scene.data().observer_members()[position as usize].node
    }

    fn click(&mut self, at: Position, _: &Scene) {
        self.cursor.click(at);
    }
}

impl Observers {
    fn draw_list(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let (look, found) = (painter.look, &scene.results.reliabilities);
        let inside = painter.panel(area, "Observers, most reliable first");
        let window = self.cursor.window(found.order.len(), inside);
        let row = |(position, own): (usize, Reliability)| {
            let name = visible(scene.data().observer_label(position)).into_owned();
            let counts = [name, count(own.reports()), expected(own.0.q.wrong)].map(Line::from);
            chain!(counts, rate_cells(look, own.0.p), rate_cells(look, own.0.q)).collect()
        };
        let shown = found.ranked().skip(window.start).take(window.len());
        let rows = shown.map(row).collect();
        let columns = vec![
            Column::text("observer", 40),
            Column::number("reports", 7),
            Column::number("false", 6),
            Column::number("missed", 7),
            Column::label("95%", 11),
            Column::number("q", 8),
            Column::label("95%", 17),
        ];
        self.cursor.draw(painter, inside, Table::new(columns, rows));
        let place = format!(
            "{} of {}",
            self.cursor.index + 1,
            counted(found.order.len(), "observer")
        );
        painter.note(area, Tone::Dim, place);
    }
}

fn rate_cells(look: &Look, rate: RateEstimate) -> [Line<'static>; 2] {
    let [low, high] = rate.interval().map(percent);
    let interval = format!("{}–{high}", low.trim_end_matches('%'));
    [
        look.line(Tone::Strong, percent(rate.mean)),
        look.line(Tone::Dim, interval),
    ]
}

fn why_none(scene: &Scene) -> &'static str {
    match (
        &scene.data().observers,
        scene.data().accountable_observers(),
    ) {
        (None, _) => {
            "The data do not say who measured. Name that column with --observer-column, or give a file for each observer with --wave."
        }
        (_, None) => {
            "It is not known who measured the pairs that have no row. Open the file again with --coverage all or listed."
        }
        _ => "The rates come with the next sweeps.",
    }
}
