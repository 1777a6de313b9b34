//! The attributes in summary.json.

use itertools::Itertools;
use serde_json::{Map, Value, json};

use crate::data::{Attribute, NodeId};
use crate::forecast::Results;
use crate::posterior::{Figure, Measure, Tested, class_counts};

fn figure(own: Figure) -> Value {
    json!({"observed": own.observed, "mean": own.mean, "low": own.low, "high": own.high})
}

fn centrality(found: &Tested, attribute: &Attribute) -> Value {
    if attribute.has_ranges() {
        return json!({"p_value": found.p_value, "correlation": figure(found.figures[0])});
    }
    let class = |(class, nodes): (u32, usize)| {
        let mut fields = figure(found.figures[class as usize]);
        fields["class"] = attribute.classes()[class as usize].as_str().into();
        fields["nodes"] = nodes.into();
        fields
    };
    let classes = class_counts(attribute, 0..attribute.codes().len() as NodeId)
        .into_iter()
        .map(class);
    json!({"p_value": found.p_value, "classes": classes.collect::<Value>()})
}

/// Those that the groups explain best come first.
pub fn attributes(results: &Results) -> Value {
    let (data, matches, tested) = (
        &results.target.data,
        &results.groups.matches,
        results.centralities.by_attributes(),
    );
    let entry = |position: usize| {
        let (attribute, own) = (
            &data.node_table.attributes[position],
            tested.iter().find(|own| own.position == position),
        );
        let homophily = own.and_then(|own| own.homophily.as_ref()).map(|found| {
            let mut fields = figure(found.figures[0]);
            fields["p_value"] = found.p_value.into();
            fields
        });
        let measures = Measure::all(data.directed)
            .iter()
            .zip(own.iter().flat_map(|own| &own.centralities));
        json!({
            "name": attribute.name,
            "explained_by_groups": matches.iter().find(|own| own.0 == position).map(|own| own.1),
            "homophily": homophily,
            "centralities": Map::from_iter(measures.map(|(measure, found)| (measure.name().into(), centrality(found, attribute)))),
        })
    };
    let positions = matches
        .iter()
        .map(|own| own.0)
        .chain(tested.iter().map(|own| own.position));
    positions.unique().map(entry).collect()
}
