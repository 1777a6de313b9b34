//! Homophily, and centralities by class.

use itertools::Itertools;

use super::nodes::measure;
use crate::data::Measurements;
use crate::number::trimmed;
use crate::posterior::{ByAttribute, Figure, Measure, Tested};

pub const INTERVAL_AND_P_VALUE: &str = "An interval says what the value may be in this network, given the errors of measurement. \
    The p-value says whether labels dealt out at random would give as much, which is the question of whether the classes really differ.";

/// A line names so many classes at most.
const NAMED: usize = 4;

pub fn p_value(p: f64) -> String {
    if p < 0.001 {
        "p < 0.001".into()
    } else {
        format!("p = {}", trimmed(p, 2))
    }
}

pub fn figure(own: Figure) -> String {
    let [mean, low, high] = [own.mean, own.low, own.high].map(|value| trimmed(value, 2));
    format!("{mean} ({low} to {high})")
}

/// As in "Homophily by sex: 0.77 (0.7 to 0.82), p < 0.001."
pub fn homophily(data: &Measurements, own: &ByAttribute) -> Option<String> {
    let (found, name) = (
        own.homophily.as_ref()?,
        &data.node_table.attributes[own.position].name,
    );
    Some(format!(
        "Homophily by {name}: {}, {}.",
        figure(found.figures[0]),
        p_value(found.p_value)
    ))
}

/// As in "Mean degree by sex, p = 0.36: F 5.1, M 4.8." `at` is a position among the measures.
pub fn centrality_by_class(data: &Measurements, own: &ByAttribute, at: usize) -> Option<String> {
    let (
        Tested {
            figures,
            p_value: p,
        },
        attribute,
    ) = (
        own.centralities.get(at)?,
        &data.node_table.attributes[own.position],
    );
    let (name, measure, p) = (
        &attribute.name,
        measure(Measure::all(data.directed)[at]),
        p_value(*p),
    );
    if attribute.has_ranges() {
        return Some(format!(
            "{measure} and {name}: correlation {}, {p}.",
            figure(figures[0])
        ));
    }
    let classes = attribute
        .classes()
        .iter()
        .zip(figures)
        .sorted_by(|a, b| b.1.mean.total_cmp(&a.1.mean));
    let named = classes
        .take(NAMED)
        .map(|(class, own)| format!("{class} {}", trimmed(own.mean, 3)))
        .join(", ");
    Some(format!(
        "{measure} by {name}, {p}: {named}{}",
        if figures.len() > NAMED { ", …" } else { "." }
    ))
}
