//! An error rate's prior against its posterior.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::editor::{interval, prior_summary, rate_summary};
use crate::model::{ModelSettings, Rate};
use crate::posterior::Quantity;
use crate::tui::look::Tone;
use crate::tui::scene::Scene;
use crate::tui::screens::trace_plot::{DENSITY_AXIS, density_series, prior_series};
use crate::tui::widgets::{Painter, Plot, Scale};
use crate::wording::{self, Audience};

/// `model` may be a draft; the posterior is that of the settings in use.
pub fn draw(painter: &mut Painter, area: Rect, scene: &Scene, model: &ModelSettings, rate: Rate) {
    let look = painter.look;
    let inside = painter.panel(
        area,
        match rate {
            Rate::P => "p: a true edge is missed",
            Rate::Q => "q: a non-edge is seen",
        },
    );
    let [legend, canvas] = Layout::vertical([Length(3), Fill(1)]).areas(inside);
    let estimate = scene.results.estimate(Quantity::Rate(rate));
    let posterior = estimate.map_or("not yet known".into(), |estimate| {
        let summary = &estimate.posterior;
        rate_summary(summary.mean, [summary.low, summary.high])
    });
    let entry = |tone, name: &str, text: String| vec![look.span(tone, name), text.into()].into();
    let basis = wording::basis_of(scene.results.shares[rate].basis);
    let entries = [
        entry(
            Tone::Warning,
            "─ prior     ",
            prior_summary(model, scene.tally(), rate),
        ),
        entry(Tone::Accent, "■ posterior ", posterior),
        look.line(Tone::Dim, format!("  {basis}")),
    ];
    painter.lines(legend, entries);
    let prior = model.beta_prior(rate, scene.tally());
    let mut series = Vec::from_iter(estimate.map(|estimate| density_series(estimate, look)));
    let points = series.iter().flat_map(|area| &area.points);
    let mut in_sight: Vec<_> = points.map(|point| point.0).collect();
    // A flat prior would squeeze a narrow posterior into one column, and looks the same anywhere.
    let telling = prior.filter(|&prior| prior != [1.0; 2] || in_sight.is_empty());
    in_sight.extend(telling.into_iter().flat_map(interval));
    if in_sight.is_empty() {
        return painter.notice(canvas, "The rate is held fixed.");
    }
    let x = Scale::around(in_sight);
    series.extend(prior.map(|prior| prior_series(prior, x, look)));
    Plot::new(x, DENSITY_AXIS, series).draw_over_x_axis(painter, canvas, "");
    painter.note(area, Tone::Dim, "each scaled to its peak");
}

pub fn draw_extrinsic(painter: &mut Painter, area: Rect, scene: &Scene) {
    let inside = painter.panel(area, "No error rates");
    let note = wording::default_q(scene.results, Audience::Workbench);
    let text = format!(
        "Each pair comes with its own probability Q. {}",
        note.unwrap_or_default()
    );
    painter.notice(inside, text.trim_end());
}
