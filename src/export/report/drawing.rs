//! A drawing of the network, or of its groups if it is large.

use std::cmp::Reverse;

use itertools::Itertools;
use maud::{Markup, html};

use super::blocks::{View, colour};
use super::html::{Gallery, paragraph, short};
use super::plots::degree_word;
use crate::data::Attribute;
use crate::export::Findings;
use crate::export::svg::{BLUE, Disc, Key, Link, MUTED, Network, ORANGE, RED, Stroke};
use crate::forecast::PairEstimate;
use crate::number::{count, fine_probability, trimmed};
use crate::posterior::class_counts;
use crate::text::visible;

const MOST_NODES: usize = 1200;
const MOST_EDGES: usize = 4000;
/// Arrowheads on more edges than this hide the nodes.
const MOST_ARROWS: usize = 400;
/// How much longer an edge between groups would like to be than one within a group.
const BETWEEN_GROUPS: f64 = 2.2;

/// The kinds of edge, in the order in which they are painted.
const KINDS: [(&str, &str, bool); 5] = [
    ("observed, chance above 0.9", MUTED, false),
    ("observed, 0.5 to 0.9", ORANGE, false),
    ("observed, 0.5 or less", RED, true),
    ("unobserved, 0.1 to 0.5", "#56b4e9", true),
    ("unobserved, above 0.5", BLUE, false),
];

/// A position in `KINDS`, if the pair is drawn.
fn kind(row: &PairEstimate) -> Option<usize> {
    match (row.evidence.is_observed(), row.chance()) {
        (true, ..=0.5) => Some(2),
        (true, ..=0.9) => Some(1),
        (true, _) => Some(0),
        (false, ..=0.1) => None,
        (false, ..=0.5) => Some(3),
        (false, _) => Some(4),
    }
}

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let rows = findings.results.ranking.pairs.iter();
    let drawn = rows.filter_map(|row| Some((kind(row)?, row)));
    let mut edges: Vec<_> = drawn.take(MOST_EDGES + 1).collect();
    edges.sort_by_key(|&(kind, _)| kind);
    let ends = |(_, row): &(_, &PairEstimate)| [row.pair.source, row.pair.target];
    let nodes: Vec<u32> = edges.iter().flat_map(ends).sorted().dedup().collect();
    if edges.is_empty() {
        paragraph("No pair is observed or likely, so there is nothing to draw.")
    } else if nodes.len() <= MOST_NODES && edges.len() <= MOST_EDGES {
        of_nodes(findings, &nodes, &edges, gallery)
    } else {
        of_groups(findings, gallery)
    }
}

fn of_nodes(
    findings: &Findings,
    nodes: &[u32],
    edges: &[(usize, &PairEstimate)],
    gallery: &mut Gallery,
) -> Markup {
    let (data, results) = (findings.data(), findings.results);
    let group_of = &View::of(&results.groups).level.group_of;
    let degree = |node: u32| results.degrees.nodes[node as usize].mean;
    let top_degree = nodes.iter().map(|&node| degree(node)).fold(1.0, f64::max);
    let unit = (18.0 / (nodes.len() as f64).powf(0.27)).min(7.5);
    let disc = |&node: &u32| {
        let (name, group) = (data.label(node), group_of[node as usize]);
        Disc {
            radius: unit * (0.7 + 1.1 * (degree(node) / top_degree).sqrt()),
            colour: colour(group),
            label: short(name, 20),
            title: format!(
                "{}: group {group}, {} {:.1}",
                visible(name),
                degree_word(data),
                degree(node)
            ),
        }
    };
    let mut network = Network::new(nodes.iter().map(disc).collect());
    network.arrows = data.directed && edges.len() <= MOST_ARROWS;
    let place = |node: u32| nodes.partition_point(|&other| other < node) as u32;
    let width = if edges.len() > 800 { 0.7 } else { 1.1 };
    // A few marks must stand out from many plain edges, and many must not bury them.
    let marked = edges.iter().filter(|&&(kind, _)| kind > 0).count();
    let marked_width = if marked < 60 { 2.0 } else { width };
    for &(kind, row) in edges {
        let ends = (place(row.pair.source), place(row.pair.target));
        let together = group_of[row.pair.source as usize] == group_of[row.pair.target as usize];
        let length = if together { 1.0 } else { BETWEEN_GROUPS };
        network
            .links
            .push((ends.0, ends.1, length / row.chance().max(0.5)));
        let (_, colour, dashed) = KINDS[kind];
        network.strokes.push(Stroke {
            ends,
            colour,
            dashed,
            width: if kind == 0 { width } else { marked_width },
            title: (kind > 0).then(|| {
                format!(
                    "{}: {}",
                    data.describe(row.pair),
                    fine_probability(row.chance())
                )
            }),
        });
    }
    let mut caption = String::from(
        "Colour shows the group, and size the posterior degree. Point at a node or a coloured edge for its figures.",
    );
    if data.directed && !network.arrows {
        caption += " Directions are not drawn.";
    }
    if nodes.len() < data.node_count() {
        caption += &format!(
            " Nodes left out for having no edge to draw: {}.",
            count(data.node_count() - nodes.len())
        );
    }
    network.keys = legend(edges);
    let by_group = gallery.figure("network", network.finish("The network"), &caption);
    let by_attribute = results.groups.matches.first().map(|best| {
        let attribute = &data.node_table.attributes[best.0];
        recolour(&mut network, nodes, attribute);
        let caption = format!(
            "The same, coloured by {}, the attribute that the groups match best.",
            visible(&attribute.name)
        );
        gallery.figure(
            "network-by-attribute",
            network.finish("The network, by attribute"),
            &caption,
        )
    });
    html! { (by_group) (by_attribute.unwrap_or_default()) }
}

fn legend(edges: &[(usize, &PairEstimate)]) -> Vec<Key> {
    let key = |same_kind: &[(usize, &PairEstimate)]| {
        let (label, colour, dashed) = KINDS[same_kind[0].0];
        Key {
            label: format!("{label} ({})", count(same_kind.len())),
            colour: colour.into(),
            dashed: Some(dashed),
        }
    };
    edges.chunk_by(|a, b| a.0 == b.0).map(key).collect()
}

/// The largest classes get a colour each, and the rest are grey.
fn recolour(network: &mut Network, nodes: &[u32], attribute: &Attribute) {
    const MOST_CLASSES: usize = 12;
    let mut classes = class_counts(attribute, nodes.iter().copied());
    classes.truncate(MOST_CLASSES);
    for (disc, &node) in network.discs.iter_mut().zip(nodes) {
        let rank = classes
            .iter()
            .position(|class| Some(class.0) == attribute.class(node));
        disc.colour = rank.map_or(MUTED.into(), |rank| colour(rank as u32));
    }
    network
        .keys
        .extend((0..).zip(classes).map(|(rank, (class, _))| Key {
            label: short(&attribute.classes()[class as usize], 30),
            colour: colour(rank),
            dashed: None,
        }));
}

fn of_groups(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let view = View::of(&findings.results.groups);
    let size = |group: u32| view.group(group).members.len();
    let total: usize = view.groups.iter().map(|&group| size(group)).sum();
    let disc = |&group: &u32| {
        let name = findings.data().label(view.group(group).members[0]);
        Disc {
            radius: 3.0 + 110.0 * (size(group) as f64 / total as f64).sqrt(),
            colour: colour(group),
            label: format!("{group}: {}", short(name, 16)),
            title: format!(
                "Group {group}: {} nodes, led by {}",
                count(size(group)),
                visible(name)
            ),
        }
    };
    let mut network = Network::new(view.groups.iter().map(disc).collect());
    let ties = strongest_ties(&view);
    let most = ties.iter().map(|tie| tie.2).fold(1.0, f64::max);
    let doubts = doubts(findings, &view);
    for &(a, b, edges) in &ties {
        let (doubt, strength) = (doubts[a as usize][b as usize], (edges / most).sqrt());
        let (from, to) = (view.groups[a as usize], view.groups[b as usize]);
        network.links.push((a, b, 2.0 - strength));
        network.strokes.push(Stroke {
            ends: (a, b),
            colour: match doubt / edges {
                ..0.1 => MUTED,
                ..0.5 => ORANGE,
                _ => RED,
            },
            dashed: false,
            width: 0.6 + 9.0 * strength,
            title: Some(format!(
                "{from}, {to}: {} edges, {} errors expected",
                trimmed(edges, 2),
                trimmed(doubt, 2)
            )),
        });
    }
    let caption = format!(
        "The network is too large to draw, so this is the graph of its groups. {} Area shows a group's nodes, and \
         width the edges on its strongest ties. A tie is orange where the errors expected among its ranked pairs \
         reach a tenth of its edges, and red from a half.",
        view.scope
    );
    gallery.figure("network", network.finish("The graph of groups"), &caption)
}

/// Each group's few heaviest ties, as (lower place in the view, higher place, edges both ways).
fn strongest_ties(view: &View) -> Vec<Link> {
    const TIES_PER_GROUP: usize = 4;
    let places = 0..view.groups.len() as u32;
    let tie = |a: u32, b: u32| {
        let (from, to) = (view.groups[a as usize], view.groups[b as usize]);
        let back = if view.level.directed {
            view.level.edges(to, from)
        } else {
            0.0
        };
        (a.min(b), a.max(b), view.level.edges(from, to) + back)
    };
    let strongest = |a: u32| {
        let own = places.clone().filter(|&b| b != a).map(|b| tie(a, b));
        own.sorted_by_key(|tie| Reverse(tie.2 as u64))
            .take(TIES_PER_GROUP)
    };
    let mut ties: Vec<Link> = places.clone().flat_map(strongest).collect();
    ties.retain(|tie| tie.2 >= 1.0);
    ties.sort_by_key(|tie| (tie.0, tie.1));
    ties.dedup();
    ties
}

/// The expected missing and spurious edges among the ranked pairs, by lower and higher place.
fn doubts(findings: &Findings, view: &View) -> Vec<Vec<f64>> {
    let mut doubts = vec![vec![0.0; view.groups.len()]; view.groups.len()];
    let place = |node: u32| {
        view.groups
            .binary_search(&view.level.group_of[node as usize])
    };
    for row in &findings.results.ranking.pairs {
        if let (Ok(a), Ok(b)) = (place(row.pair.source), place(row.pair.target)) {
            doubts[a.min(b)][a.max(b)] +=
                (f64::from(row.evidence.is_observed()) - row.chance()).abs();
        }
    }
    doubts
}
