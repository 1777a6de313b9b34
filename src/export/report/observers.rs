//! The observers, from the most reliable down.

use itertools::chain;
use maud::{Markup, html};

use super::html::{Gallery, figures, isolated, short, table, text};
use crate::export::Findings;
use crate::export::svg::{Span, intervals};
use crate::model::Rate;
use crate::number::count;
use crate::posterior::Reliability;
use crate::wording;

/// With more observers than this, the middle of the ranking is left out.
const MOST_ROWS: usize = 200;
const MOST_DRAWN: usize = 30;

/// Up to `most`, from both ends of the ranking.
fn ends(findings: &Findings, most: usize) -> Vec<(usize, Reliability)> {
    let mut ranked: Vec<_> = findings.results.reliabilities.ranked().collect();
    if ranked.len() > most {
        ranked.drain(most / 2..ranked.len() - most / 2);
    }
    ranked
}

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let (data, all) = (
        findings.data(),
        findings.results.reliabilities.observers.len(),
    );
    if all == 0 {
        return Markup::default();
    }
    let row = |(position, own): (usize, Reliability)| {
        let cells = [
            wording::reliability(own),
            count(own.reports()),
            wording::rate(own.0.p),
            wording::rate(own.0.q),
        ];
        chain([isolated(data.observer_label(position))], cells.map(text)).collect()
    };
    let rows: Vec<_> = ends(findings, MOST_ROWS).into_iter().map(row).collect();
    let caption = match all > MOST_DRAWN {
        true => format!(
            "Means and 95% intervals of the {0} most and the {0} least reliable.",
            MOST_DRAWN / 2
        ),
        false => "Means and 95% intervals.".into(),
    };
    let plots = [
        (Rate::P, "p, share of true edges missed"),
        (Rate::Q, "q, share of non-edges reported"),
    ]
    .map(|(rate, axis)| {
        let span = |(position, own): (usize, Reliability)| Span {
            label: short(data.observer_label(position), 20),
            mean: own.0[rate].mean,
            interval: own.0[rate].interval(),
            observed: None,
        };
        let spans: Vec<_> = ends(findings, MOST_DRAWN).into_iter().map(span).collect();
        gallery.figure(
            &format!("observers-{}", rate.name()),
            intervals(axis, &spans),
            &caption,
        )
    });
    html! {
        p {
            "The most reliable first: the one whose rates would give the truest picture of the same ties. "
            (wording::basis_of_observers(findings.results))
            @if all > MOST_ROWS { " The table has both ends of the ranking, and observers.csv has all." }
        }
        (figures(plots))
        (table(&["observer", "", "reports", "p, missed", "q, spurious"], 2, &rows))
    }
}
