//! How complete the network and its nodes are, and what more effort would show.

use maud::{Markup, html};

use super::html::{Gallery, figures, isolated, table, text};
use crate::counts::Accumulation;
use crate::data::NodeId;
use crate::export::Findings;
use crate::export::svg::{Axis, BLUE, Chart, ORANGE};
use crate::number::{count, whole_percent};
use crate::wording;

const LISTED_NODES: usize = 30;

/// Empty unless counts or looks tell the nodes apart.
pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let results = findings.results;
    let more = wording::twice_the_effort(results);
    if more.is_none() && results.target.exposure().is_none() {
        return Markup::default();
    }
    let shares = results.centralities.completeness();
    let observed = |node: usize| results.degrees.nodes[node].observed;
    let unseen = |node: usize| results.degrees.nodes[node].mean - f64::from(observed(node));
    let mut nodes: Vec<_> = (0..shares.len())
        .filter(|&node| shares[node][0].is_finite())
        .collect();
    nodes.sort_by(|&a, &b| unseen(b).total_cmp(&unseen(a)));
    let row = |&node: &usize| {
        let [mean, low, high] = shares[node].map(whole_percent);
        let figures = [count(observed(node)), mean, format!("{low} to {high}")].map(text);
        [isolated(findings.data().label(node as NodeId))]
            .into_iter()
            .chain(figures)
            .collect()
    };
    let rows: Vec<_> = nodes.iter().take(LISTED_NODES).map(row).collect();
    html! {
        p { (wording::completeness(results)) " " (wording::who_was_measured(findings.data())) }
        @if let Some(more) = more {
            p { (more) }
            (figures([curve(&results.accumulation(), gallery)]))
        }
        h3 { "The nodes that lack the most partners" }
        p { "nodes.csv has the completeness of every node." }
        (table(&["node", "partners seen", "completeness", "95% interval"], 1, &rows))
    }
}

fn curve(points: &[Accumulation], gallery: &mut Gallery) -> Markup {
    let spans = points.iter().map(|own| (own.effort, own.low, own.high));
    let band: Vec<_> = [(0.0, 0.0, 0.0)].into_iter().chain(spans).collect();
    let means = points.iter().map(|own| (own.effort, own.edges));
    let line: Vec<_> = [(0.0, 0.0)].into_iter().chain(means).collect();
    let mut chart = Chart::new(
        Axis::linear(
            "effort, as a multiple of yours",
            band.iter().map(|own| own.0),
        ),
        Axis::whole("edges seen", band.iter().map(|own| own.2)),
    );
    let present = line.partition_point(|point| point.0 < 1.0);
    chart.band(&band, BLUE);
    chart.line(&line[..=present], BLUE);
    chart.dashed_line(&line[present..], BLUE);
    chart.dot(line[present], 4.0, ORANGE);
    chart.key("your data", ORANGE);
    chart.key("expected, with 95% interval", BLUE);
    gallery.figure(
        "accumulation",
        chart.finish("The accumulation curve"),
        "The accumulation curve: how many distinct edges less or more effort would show.",
    )
}
