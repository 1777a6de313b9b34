//! The most central nodes, and how sure that is.

use itertools::chain;
use maud::{Markup, html};

use super::html::{Gallery, figures, isolated, paragraph, short, table, text};
use crate::data::NodeId;
use crate::export::Findings;
use crate::export::svg::{Span, intervals};
use crate::number::percent;
use crate::posterior::{LEADERS, Standings};
use crate::wording;

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let (data, found) = (findings.data(), &findings.results.centralities);
    if found.draws() == 0 {
        return paragraph("Too few networks have been drawn. Resume the session to get more.");
    }
    let standings = found.standings();
    let mut plot = |each: &Standings, kind: usize| {
        let span = |&node: &NodeId| {
            let own = each.nodes[node as usize];
            Span {
                label: short(data.label(node), 20),
                mean: own.mean,
                interval: [own.low, own.high],
                observed: Some(own.observed),
            }
        };
        let spans: Vec<_> = each.orders[kind].iter().take(LEADERS).map(span).collect();
        let name = each.measure.name();
        gallery.figure(
            &format!(
                "centrality-{name}{}",
                if kind > 0 { "-other-kind" } else { "" }
            ),
            intervals(&name.replace('_', "-"), &spans),
            "",
        )
    };
    let plots = standings
        .iter()
        .flat_map(|each| (0..each.orders.len()).map(move |kind| (each, kind)));
    let plots = figures(plots.map(|(each, kind)| plot(each, kind)));
    let mut leaders: Vec<NodeId> = standings
        .iter()
        .flat_map(|each| &each.orders)
        .flat_map(|order| order.iter().take(LEADERS))
        .copied()
        .collect();
    let lead = |node: &NodeId| {
        standings
            .iter()
            .map(|each| each.nodes[*node as usize].top10)
            .sum::<f64>()
    };
    leaders.sort_by(|a, b| lead(b).total_cmp(&lead(a)).then(a.cmp(b)));
    leaders.dedup();
    let row = |&node: &NodeId| {
        let shares = standings
            .iter()
            .map(|each| text(percent(each.nodes[node as usize].top10)));
        let attributes = short(&wording::attributes(data, node), 80);
        chain([data.label(node), &attributes].map(isolated), shares).collect()
    };
    let measures = standings.iter().map(|each| wording::measure(each.measure));
    let header: Vec<_> = chain(["node", ""], measures).collect();
    html! {
        p {
            "The first " (LEADERS) @if data.kinds.is_some() { " of each kind" } " by each measure, over " (wording::basis(found)) ". Dots are posterior means, lines "
            "95% intervals, and rings the observed values. nodes.csv has all nodes."
        }
        (plots)
        h3 { "Share of the draws in which a node is among the first " (LEADERS) }
        (table(&header, 2, &leaders.iter().map(row).collect::<Vec<_>>()))
    }
}
