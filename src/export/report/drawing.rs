//! A drawing of the network, or of its groups if it is large.

use std::cmp::Reverse;

use itertools::Itertools;
use maud::{Markup, html};

use super::blocks::{View, colour};
use super::html::{Gallery, paragraph, short};
use super::plots::degree_word;
use crate::data::{Attribute, Measurements, Pair};
use crate::export::Findings;
use crate::export::svg::{BLUE, Disc, Key, Link, MUTED, Network, ORANGE, Point, RED, Stroke};
use crate::forecast::PairEstimate;
use crate::number::{count, fine_probability, trimmed};
use crate::posterior::class_counts;
use crate::text::visible;

const MOST_NODES: usize = 1200;
const MOST_EDGES: usize = 4000;
/// Up to so many nodes, a dense network is drawn with a part of its edges.
const MOST_NODES_IF_DENSE: usize = 400;
/// So many faint candidates are drawn however dense the network is.
const FEWEST_FAINT: usize = 100;
/// The legend names the colours of so many groups or classes.
const MOST_COLOURS: usize = 12;
const TIES_PER_GROUP: usize = 4;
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

/// The position in `KINDS` of the unobserved pairs that are probably no edges.
const FAINT: usize = 3;

/// A position in `KINDS`, if the pair is drawn.
fn kind(row: &PairEstimate) -> Option<usize> {
    match (row.evidence.is_observed(), row.chance()) {
        (true, ..=0.5) => Some(2),
        (true, ..=0.9) => Some(1),
        (true, _) => Some(0),
        (false, ..=0.1) => None,
        (false, ..=0.5) => Some(FAINT),
        (false, _) => Some(4),
    }
}

/// The pairs to draw, by their position in `KINDS`, and their ends in order.
struct Drawing<'a> {
    kinds: [Vec<&'a PairEstimate>; KINDS.len()],
    nodes: Vec<u32>,
}

impl<'a> Drawing<'a> {
    /// Absent if the network is too large.
    fn of(findings: &Findings<'a>) -> Option<Self> {
        let rows = findings.results.ranking.pairs.iter();
        let mut kinds: [Vec<_>; KINDS.len()] = Default::default();
        let mut is_drawn = vec![false; findings.data().node_count()];
        for (kind, row) in rows.filter_map(|row| Some((kind(row)?, row))) {
            kinds[kind].push(row);
            is_drawn[row.pair.source as usize] = true;
            is_drawn[row.pair.target as usize] = true;
        }
        let nodes = is_drawn.iter().positions(|&is_drawn| is_drawn);
        let nodes = nodes.map(|node| node as u32).collect();
        let drawing = Self { kinds, nodes };
        let most = match drawing.edges() {
            ..=MOST_EDGES => MOST_NODES,
            _ => MOST_NODES_IF_DENSE,
        };
        (drawing.nodes.len() <= most).then_some(drawing)
    }

    fn pairs(&self) -> usize {
        self.kinds.iter().map(Vec::len).sum()
    }

    fn edges(&self) -> usize {
        self.pairs() - self.kinds[FAINT].len()
    }

    /// Faint candidates give way first, and then each kind loses the same share. Plain edges are thinned evenly, and
    /// the others keep the likeliest errors.
    fn strokes_of(&self, kind: usize) -> Vec<&'a PairEstimate> {
        let mut rows = self.kinds[kind].clone();
        let room = MOST_EDGES.saturating_sub(self.edges()).max(FEWEST_FAINT);
        let kept = match kind {
            FAINT => rows.len().min(room),
            _ => (rows.len() * MOST_EDGES).div_ceil(self.edges().max(MOST_EDGES)),
        };
        if kind > 0 {
            rows.sort_by(|a, b| doubt(b).total_cmp(&doubt(a)));
            rows.truncate(kept);
        }
        (0..kept).map(|at| rows[at * rows.len() / kept]).collect()
    }

    fn place(&self, node: u32) -> u32 {
        self.nodes.partition_point(|&other| other < node) as u32
    }

    /// The discs, and what decides their places.
    fn skeleton(&self, findings: &Findings) -> Network {
        let (data, results) = (findings.data(), findings.results);
        let group_of = &View::of(&results.groups).level.group_of;
        let degree = |node: u32| results.degrees.nodes[node as usize].mean;
        let top_degree = self.nodes.iter().copied().map(degree).fold(1.0, f64::max);
        let unit = (18.0 / (self.nodes.len() as f64).powf(0.27)).min(7.5);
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
        let link = |row: &&PairEstimate| {
            let Pair { source, target } = row.pair;
            let together = group_of[source as usize] == group_of[target as usize];
            let length = if together { 1.0 } else { BETWEEN_GROUPS };
            (
                self.place(source),
                self.place(target),
                length / row.chance().max(0.5),
            )
        };
        let mut network = Network::new(self.nodes.iter().map(disc).collect());
        network.links = self.kinds.iter().flatten().map(link).collect();
        network
    }

    fn add_edges(&self, network: &mut Network, data: &Measurements) {
        let width = if self.pairs() > 800 { 0.7 } else { 1.1 };
        // A few marks must stand out from many plain edges, and many must not bury them.
        let marked = self.pairs() - self.kinds[0].len();
        let marked_width = if marked < 60 { 2.0 } else { width };
        for (kind, (label, colour, dashed)) in KINDS.into_iter().enumerate() {
            let (rows, all) = (self.strokes_of(kind), self.kinds[kind].len());
            let title = |row: &PairEstimate| {
                format!(
                    "{}: {}",
                    data.describe(row.pair),
                    fine_probability(row.chance())
                )
            };
            network.strokes.extend(rows.iter().map(|row| Stroke {
                ends: (self.place(row.pair.source), self.place(row.pair.target)),
                colour,
                dashed,
                width: if kind == 0 { width } else { marked_width },
                title: (kind > 0).then(|| title(row)),
            }));
            let label = match rows.len() < all {
                true => format!("{label} ({} of {})", count(rows.len()), count(all)),
                false => format!("{label} ({})", count(all)),
            };
            network
                .keys
                .extend((all > 0).then(|| Key::line(label, colour, dashed)));
        }
        network.arrows = data.directed && self.pairs() <= MOST_ARROWS;
    }

    fn omissions(&self, network: &Network, data: &Measurements) -> String {
        let (drawn, alone) = (network.strokes.len(), data.node_count() - self.nodes.len());
        let omissions = [
            (drawn < self.pairs()).then(|| format!(
                "Drawn are {} of {} pairs. Where a kind is cut, the grey ones are an even sample, and the others the likeliest errors.",
                count(drawn),
                count(self.pairs())
            )),
            (data.directed && !network.arrows).then(|| "Directions are not drawn.".into()),
            (alone > 0).then(|| format!("Nodes left out for having no edge to draw: {}.", count(alone))),
        ];
        omissions.into_iter().flatten().join(" ")
    }
}

/// The chance that a pair is not as observed.
fn doubt(row: &PairEstimate) -> f64 {
    (f64::from(row.evidence.is_observed()) - row.chance()).abs()
}

/// Where the drawing has each node, with those that it leaves out in rows below. Absent if it has no nodes.
pub fn places(findings: &Findings) -> Option<Vec<Point>> {
    const GAP: f64 = 20.0;
    const IN_A_ROW: usize = 50;
    let drawing = Drawing::of(findings).filter(|own| own.pairs() > 0)?;
    let drawn = drawing.skeleton(findings).places();
    let foot = drawn.iter().map(|place| place.1).fold(0.0, f64::max) + 2.0 * GAP;
    let place = |node: u32| match drawing.nodes.binary_search(&node) {
        Ok(at) => drawn[at],
        Err(drawn_before) => {
            let at = node as usize - drawn_before;
            (
                GAP * (at % IN_A_ROW) as f64,
                foot + GAP * (at / IN_A_ROW) as f64,
            )
        }
    };
    Some(
        (0..findings.data().node_count() as u32)
            .map(place)
            .collect(),
    )
}

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    match Drawing::of(findings) {
        Some(drawing) if drawing.pairs() == 0 => {
            paragraph("No pair is observed or likely, so there is nothing to draw.")
        }
        Some(drawing) => of_nodes(findings, &drawing, gallery),
        None => of_groups(findings, gallery),
    }
}

fn of_nodes(findings: &Findings, drawing: &Drawing, gallery: &mut Gallery) -> Markup {
    let (data, groups) = (findings.data(), &findings.results.groups);
    let mut network = drawing.skeleton(findings);
    drawing.add_edges(&mut network, data);
    network.footnote = drawing.omissions(&network, data);
    let (places, of_edges) = (network.places(), network.keys.len());
    network.keys.extend(keys_of_groups(&View::of(groups)));
    let by_group = gallery.figure(
        "network",
        network.finish(&places, "The network"),
        "Colour shows the group, and size the posterior degree. Point at a node or a coloured edge for its figures.",
    );
    let by_attribute = groups.matches.first().map(|best| {
        let attribute = &data.node_table.attributes[best.0];
        network.keys.truncate(of_edges);
        recolour(&mut network, &drawing.nodes, attribute);
        let caption = format!(
            "The same, coloured by {}, the attribute that the groups match best.",
            visible(&attribute.name)
        );
        gallery.figure(
            "network-by-attribute",
            network.finish(&places, "The network, by attribute"),
            &caption,
        )
    });
    html! { (by_group) (by_attribute.unwrap_or_default()) }
}

fn keys_of_groups(view: &View) -> Vec<Key> {
    let size = |&&group: &&u32| Reverse(view.group(group).members.len());
    let largest = view.groups.iter().sorted_by_key(size).take(MOST_COLOURS);
    let key = |&group: &u32| Key::dot(format!("group {group}"), colour(group));
    let rest = view.level.groups.len().saturating_sub(MOST_COLOURS);
    let rest = (rest > 0).then(|| {
        Key::dot(
            format!("other colours: {} more", count(rest)),
            "none".into(),
        )
    });
    largest.sorted().map(key).chain(rest).collect()
}

/// The largest classes get a colour each, and the rest are grey.
fn recolour(network: &mut Network, nodes: &[u32], attribute: &Attribute) {
    let mut classes = class_counts(attribute, nodes.iter().copied());
    classes.truncate(MOST_COLOURS);
    for (disc, &node) in network.discs.iter_mut().zip(nodes) {
        let rank = classes
            .iter()
            .position(|class| Some(class.0) == attribute.class(node));
        disc.colour = rank.map_or(MUTED.into(), |rank| colour(rank as u32));
    }
    let key = |(rank, (class, _))| {
        Key::dot(
            short(&attribute.classes()[class as usize], 30),
            colour(rank),
        )
    };
    network.keys.extend((0..).zip(classes).map(key));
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
    network.keys = vec![
        Key::line(
            "errors expected in under a tenth of the edges".into(),
            MUTED,
            false,
        ),
        Key::line("a tenth to a half".into(), ORANGE, false),
        Key::line("a half or more".into(), RED, false),
    ];
    network.footnote = format!(
        "The network of {} nodes is too large to draw. Each disc is a group, with the area of its nodes, and only its \
         {TIES_PER_GROUP} strongest ties are drawn, the wider the more edges they have. {}",
        count(findings.data().node_count()),
        view.omission
    );
    let caption = format!(
        "The graph of groups. {} The errors are those among the ranked pairs.",
        view.scope
    );
    let picture = network.finish(&network.places(), "The graph of groups");
    gallery.figure("network", picture, &caption)
}

/// Each group's few heaviest ties, as (lower place in the view, higher place, edges both ways).
fn strongest_ties(view: &View) -> Vec<Link> {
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
            doubts[a.min(b)][a.max(b)] += doubt(row);
        }
    }
    doubts
}
