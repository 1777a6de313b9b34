//! Each quantity with all chains, and the checks on them.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::trace_plot::{
    DENSITY_AXIS, Extent, MOST_CHAINS, density_series, label, prior_series, trace_plot,
};
use super::{Screen, interval_text, is_tall, is_wide, stage_tone};
use crate::number::{ABSENT, count, number, resolved};
use crate::posterior::{Estimate, Mixing, Quantity, RHAT_FAR, STABLE_ESS, STABLE_RHAT};
use crate::tui::keys::Action;
use crate::tui::look::{Look, Tone};
use crate::tui::scene::{Request, Scene};
use crate::tui::widgets::{Column, Cursor, Painter, Plot, Scale, Table};
use crate::wording;

pub struct Traces {
    cursor: Cursor,
    whole: bool,
}

impl Default for Traces {
    /// Opens on the edges, which follow the log posterior.
    fn default() -> Self {
        Self {
            cursor: Cursor::at(1),
            whole: false,
        }
    }
}

impl Screen for Traces {
    fn draw(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let estimates = &scene.results.estimates;
        let [table, plots] = draw_checks(painter, area, scene);
        self.draw_table(painter, table, scene);
        let Some(estimate) = estimates.get(self.cursor.index) else {
            return painter.notice(plots, "The estimates follow after a few more sweeps.");
        };
        let [trace, density] = Layout::horizontal([Fill(2), Fill(1)]).areas(plots);
        self.draw_trace(painter, trace, scene, estimate);
        draw_density(painter, density, scene, estimate);
    }

    fn act(&mut self, action: Action, scene: &Scene) -> Option<Request> {
        self.whole ^= action == Action::WarmUp;
        self.cursor.step(action, scene.results.estimates.len());
        None
    }

    fn click(&mut self, at: Position, _: &Scene) {
        self.cursor.click(at);
    }
}

impl Traces {
    fn draw_table(&mut self, painter: &mut Painter, area: Rect, scene: &Scene) {
        let estimates = &scene.results.estimates;
        if estimates.is_empty() {
            return;
        }
        let window = self.cursor.window(estimates.len(), area);
        let columns = vec![
            Column::label("", 13),
            Column::number("mean", 11),
            Column::number("95% interval", 25),
            Column::number("R-hat", 5),
            Column::number("ESS", 6),
            Column::text("", 16),
        ];
        let below = estimates.len() - window.end;
        let rows = estimates[window]
            .iter()
            .map(|estimate| row(painter.look, estimate))
            .collect();
        self.cursor.draw(painter, area, Table::new(columns, rows));
        if below > 0 {
            let more = painter.look.line(Tone::Dim, format!("↓ {below} more "));
            painter.right(area, more);
        }
    }

    fn draw_trace(&self, painter: &mut Painter, area: Rect, scene: &Scene, estimate: &Estimate) {
        let look = painter.look;
        let inside = painter.panel(
            area,
            &format!("Trace of {}", label(estimate.quantity, look)),
        );
        let extent = if self.whole {
            Extent::Whole
        } else {
            Extent::Current
        };
        let mut plot = trace_plot(scene.results, estimate.quantity, look, extent);
        plot.level = estimate.observed;
        plot.draw(painter, inside, "sweep");
        let chain = |index| {
            Span::styled(
                format!(" {}", index + 1),
                Style::new().fg(look.chain(index)),
            )
        };
        let mut legend = vec![look.span(Tone::Dim, "chains")];
        let chains = scene.results.traces.len();
        legend.extend((0..chains.min(MOST_CHAINS)).map(chain));
        legend
            .extend((chains > MOST_CHAINS).then(|| look.span(Tone::Dim, format!(" of {chains}"))));
        painter.headnote(area, legend);
    }
}

/// Returns the areas that are left for the table and for the plots.
fn draw_checks(painter: &mut Painter, area: Rect, scene: &Scene) -> [Rect; 2] {
    let rows = scene.results.estimates.len() as u16 + 1;
    if is_wide(area) && is_tall(area) {
        let [top, plots] = Layout::vertical([Length(rows.max(10) + 2), Fill(1)]).areas(area);
        let [left, right] = Layout::horizontal([Length(84), Fill(1)]).areas(top);
        let inside = painter.panel(right, "Checks");
        painter.lines(inside, checks(painter, scene, inside.width));
        return [painter.panel(left, "Quantities"), plots];
    }
    let lines = checks(painter, scene, area.width - 2);
    let heights = [
        Length(rows.min(area.height * 3 / 10)),
        Fill(1),
        Length(lines.len().clamp(5, 8) as u16),
    ];
    let [table, plots, words] = Layout::vertical(heights).areas(area);
    painter.lines(words.inner(Margin::new(1, 0)), lines);
    [table, plots]
}

fn checks(painter: &Painter, scene: &Scene, width: u16) -> Vec<Line<'static>> {
    let checks = &scene.results.convergence;
    let dot = |stage| painter.look.span(stage_tone(stage), "● ");
    let estimates = format!("{} {}", wording::reason(checks), wording::next_step(checks));
    let mut lists = wording::outlook(scene.results);
    lists.push(wording::probabilities(checks));
    [
        painter.labelled(dot(checks.stage), &estimates, width),
        painter.labelled("● ".into(), &lists.join(" "), width),
        painter.labelled(dot(checks.stage_of_groups), &wording::groups(checks), width),
    ]
    .concat()
}

fn row(look: &Look, estimate: &Estimate) -> Vec<Line<'static>> {
    let summary = &estimate.posterior;
    let tone = match summary.mixing {
        Mixing::Constant => Tone::Dim,
        Mixing::Direct | Mixing::Good | Mixing::Stable => Tone::Good,
        Mixing::TooFewDraws => Tone::Warning,
        Mixing::Disagree => Tone::Bad,
    };
    let rhat_tone = match summary.rhat {
        Some(RHAT_FAR..) => Tone::Bad,
        Some(STABLE_RHAT..) => Tone::Warning,
        _ => Tone::Plain,
    };
    let ess_tone = match summary.ess {
        Some(..STABLE_ESS) => Tone::Warning,
        _ => Tone::Plain,
    };
    let rhat = summary.rhat.map(|rhat| format!("{rhat:.3}"));
    let ess = summary.ess.map(|ess| count(ess as u64));
    vec![
        label(estimate.quantity, look).into(),
        resolved(summary.mean, summary.sd).into(),
        look.line(Tone::Dim, interval_text(summary)),
        look.line(rhat_tone, rhat.unwrap_or(ABSENT.into())),
        look.line(ess_tone, ess.unwrap_or(ABSENT.into())),
        look.line(tone, wording::mixing(summary.mixing)),
    ]
}

fn draw_density(painter: &mut Painter, area: Rect, scene: &Scene, estimate: &Estimate) {
    let look = painter.look;
    let inside = painter.panel(area, "Density");
    if let Some(observed) = estimate.observed {
        let observed = resolved(observed, estimate.posterior.sd);
        painter.note(area, Tone::Dim, format!("observed {observed}"));
    }
    if estimate.density.is_empty() {
        return painter.notice(
            inside,
            &format!("Constant at {}.", number(estimate.posterior.mean)),
        );
    }
    let x = Scale::around(estimate.density.iter().map(|point| point.0));
    let mut plot = Plot::new(x, DENSITY_AXIS, vec![density_series(estimate, look)]);
    plot.marks.extend(
        estimate
            .observed
            .map(|value| (value, "observed", Tone::Plain)),
    );
    if let Quantity::Rate(rate) = estimate.quantity
        && let Some(prior) = scene.results.target.model.beta_prior(rate, scene.tally())
    {
        plot.series.insert(0, prior_series(prior, x, look));
        painter.note(area, Tone::Warning, "─ prior");
    }
    plot.draw_over_x_axis(painter, inside, "");
}
