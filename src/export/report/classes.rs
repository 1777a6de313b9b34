//! Homophily, and centralities by class.

use itertools::chain;
use maud::{Markup, html};

use super::html::{Gallery, isolated, paragraph, short, table, text};
use crate::export::Findings;
use crate::export::svg::{Span, intervals};
use crate::posterior::{ByAttribute, Measure};
use crate::wording;

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let (data, all) = (
        findings.data(),
        findings.results.centralities.by_attributes(),
    );
    let span = |own: &ByAttribute| {
        let (found, name) = (
            own.homophily.as_ref()?,
            &data.node_table.attributes[own.position].name,
        );
        let figure = found.figures[0];
        Some(Span {
            label: short(name, 20),
            mean: figure.mean,
            interval: [figure.low, figure.high],
            observed: Some(figure.observed),
        })
    };
    let spans: Vec<_> = all.iter().filter_map(span).collect();
    let measures = Measure::all(data.directed)
        .iter()
        .map(|&each| wording::measure(each));
    let by_class = |own: &ByAttribute| {
        let attribute = &data.node_table.attributes[own.position];
        let names = if attribute.has_ranges() {
            &["correlation".to_owned()]
        } else {
            attribute.classes()
        };
        let row = |(class, name): (usize, &String)| {
            let figures = own
                .centralities
                .iter()
                .map(|found| text(wording::figure(found.figures[class])));
            Vec::from_iter(chain([isolated(name)], figures))
        };
        let p_values = chain(
            [text("shuffled labels")],
            own.centralities
                .iter()
                .map(|found| text(wording::p_value(found.p_value))),
        );
        let rows = Vec::from_iter(chain(
            [p_values.collect()],
            names
                .iter()
                .enumerate()
                .map(row)
                .take_while(|row| row.len() > 1),
        ));
        html! {
            h3 { (isolated(&attribute.name)) }
            @if let Some(sentence) = wording::homophily(data, own) { (paragraph(&sentence)) }
            @if rows.len() > 1 { (table(&Vec::from_iter(chain([""], measures.clone())), 1, &rows)) }
        }
    };
    html! {
        @if !all.is_empty() { (paragraph(wording::INTERVAL_AND_P_VALUE)) }
        @if !spans.is_empty() {
            (gallery.figure("homophily", intervals("homophily", &spans), "Newman's assortativity by each attribute: 1 if only like ties to like, and 0 if it makes no difference. Rings are the observed values."))
        }
        @for own in all { (by_class(own)) }
    }
}
