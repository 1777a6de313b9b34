//! The attributes and centralities of the nodes, in words.

use crate::data::{Attribute, Measurements, NodeId, Pair};
use crate::number::{count, whole_percent};
use crate::posterior::{Centralities, Groups, Measure, class_counts};
use crate::text::counted;

/// As in "class 2BIO1, gender F", with the node's other names first. Empty if it has none of these.
pub fn attributes(data: &Measurements, node: NodeId) -> String {
    let table = &data.node_table;
    let id = table
        .ids
        .get(node as usize)
        .filter(|id| !id.is_empty())
        .unwrap_or(&data.names[node as usize]);
    let id = (id != data.label(node)).then(|| format!("id {id}"));
    let values = (table.attributes.iter())
        .filter_map(|each| Some(format!("{} {}", each.name, each.value(node)?)));
    id.into_iter().chain(values).collect::<Vec<_>>().join(", ")
}

/// As in "both class 2BIO1; gender F and M". Absent if the data have no attributes.
pub fn attributes_of_ends(data: &Measurements, pair: Pair) -> Option<String> {
    let describe = |each: &Attribute| match [pair.source, pair.target].map(|end| each.value(end)) {
        [Some(a), Some(b)] if a == b => format!("both {} {a}", each.name),
        ends => format!(
            "{} {}",
            each.name,
            ends.map(|end| end.unwrap_or("unknown")).join(" and ")
        ),
    };
    data.node_table
        .attributes
        .iter()
        .map(describe)
        .reduce(|list, next| format!("{list}; {next}"))
}

/// As in "92% class 2BIO1", of the members that have a value.
pub fn makeup(attribute: &Attribute, members: &[NodeId]) -> Option<String> {
    let counts = class_counts(attribute, members.iter().copied());
    let (&(class, most), all) = (
        counts.first()?,
        counts.iter().map(|class| class.1).sum::<usize>(),
    );
    let share = whole_percent(most as f64 / all as f64);
    Some(format!(
        "{share} {} {}",
        attribute.name,
        attribute.classes()[class as usize]
    ))
}

/// How well the groups match each attribute. Absent if there are none.
pub fn matches(data: &Measurements, groups: &Groups) -> Option<String> {
    let each = (groups.matches.iter()).map(|&(position, share)| {
        format!(
            "{} of {}",
            whole_percent(share),
            data.node_table.attributes[position].name
        )
    });
    let list = each.reduce(|list, next| format!("{list}, {next}"))?;
    Some(format!("Beyond chance, the groups explain {list}."))
}

pub fn measure(measure: Measure) -> &'static str {
    match measure {
        Measure::Degree => "Degree",
        Measure::InDegree => "In",
        Measure::OutDegree => "Out",
        Measure::Betweenness => "Betweenness",
        Measure::PageRank => "PageRank",
        Measure::Closeness => "Closeness",
    }
}

/// What the centralities rest on.
pub fn basis(centralities: &Centralities) -> String {
    match counted(centralities.draws(), "draw") {
        _ if centralities.draws() == 0 => "no draws yet; let the chains run".into(),
        draws if centralities.samples_paths() => format!(
            "{draws}, with the paths from {} nodes of each",
            count(centralities.sources)
        ),
        draws => draws,
    }
}
