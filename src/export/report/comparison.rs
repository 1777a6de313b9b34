//! The report on two networks.

use maud::{Markup, html};

use super::html::{Gallery, figures, isolated, paragraph, short, table};
use super::page::page;
use crate::compare::{Comparison, NodeChange};
use crate::diagnostics::{histogram, sorted};
use crate::export::svg::{Axis, BLUE, Chart, MUTED, ORANGE, Span, intervals};
use crate::wording::comparison::{LISTS, List, answer, assumption, details, title};

const LONGEST_LIST: usize = 50;
const BINS: usize = 24;
const PLOTTED_NODES: usize = 15;
const MOST_DOTS: usize = 3_000;

/// The page, and each of its figures with a name for a file.
pub fn compose(found: &Comparison) -> (Markup, Vec<(String, Markup)>) {
    let mut gallery = Gallery::default();
    let pictures = [
        dissimilarity(found, &mut gallery),
        degrees(found, &mut gallery),
        statistics(found, &mut gallery),
    ];
    let lead = html! {
        p { strong { (answer(found)) } }
        (paragraph(assumption(found)))
        @for sentence in details(found) { (paragraph(&sentence)) }
        (figures(pictures))
    };
    let section = |list: &List| {
        let row = |at| Vec::from_iter((list.row)(found, at).iter().map(|cell| isolated(cell)));
        let rows = Vec::from_iter((0..(list.length)(found).min(LONGEST_LIST)).map(row));
        (list.title, table(list.header, list.names, &rows))
    };
    (
        page(
            "Two networks compared",
            &title(found),
            &lead,
            &LISTS.each_ref().map(section),
        ),
        gallery.0,
    )
}

fn dissimilarity(found: &Comparison, gallery: &mut Gallery) -> Markup {
    let bars = histogram(&sorted(found.expected.clone()), BINS);
    let half = bars.get(1).map_or(0.005, |next| (next.0 - bars[0].0) / 2.0);
    let places = bars
        .iter()
        .flat_map(|bar| [bar.0 - half, bar.0 + half])
        .chain([found.observed]);
    let top = bars
        .iter()
        .map(|bar| bar.1)
        .fold(f64::MIN_POSITIVE, f64::max);
    let mut chart = Chart::new(
        Axis::linear("share of the edges that only one saw", places),
        Axis::linear("density", [0.0, top]),
    );
    bars.iter()
        .for_each(|&(middle, height)| chart.bar((middle - half, middle + half), height, MUTED));
    chart.line(
        &[(found.observed, 0.0), (found.observed, 2.0 * top)],
        ORANGE,
    );
    chart.key("if they were one network", MUTED);
    chart.key("observed", ORANGE);
    let caption =
        "How different two measurements of one network would look, and how different these are.";
    gallery.figure(
        "dissimilarity",
        chart.finish("The observed and the expected dissimilarity"),
        caption,
    )
}

fn degrees(found: &Comparison, gallery: &mut Gallery) -> Markup {
    let nodes = &found.nodes[..found.nodes.len().min(MOST_DOTS)];
    let axis = |name, side: usize| {
        Axis::whole(
            name,
            nodes
                .iter()
                .map(|own| own.degrees[side] as f64)
                .chain([0.0, 1.0]),
        )
    };
    let mut chart = Chart::new(axis("edges seen in A", 0), axis("edges seen in B", 1));
    let has_changed = |(place, own): &(usize, &NodeChange)| {
        *place < PLOTTED_NODES && own.changes >= 1.0 && found.differs()
    };
    for own in nodes.iter().enumerate().rev() {
        let (radius, colour) = if has_changed(&own) {
            (4.0, ORANGE)
        } else {
            (2.5, BLUE)
        };
        chart.dot(
            (own.1.degrees[0] as f64, own.1.degrees[1] as f64),
            radius,
            colour,
        );
    }
    if nodes.iter().enumerate().any(|own| has_changed(&own)) {
        chart.key("the nodes that changed most", ORANGE);
    }
    gallery.figure(
        "degrees",
        chart.finish("Each node's edges on the two sides"),
        "Each node's edges, among the pairs that both sides measured.",
    )
}

/// Those that lie between −1 and 1, and so can share an axis.
fn statistics(found: &Comparison, gallery: &mut Gallery) -> Markup {
    let shares = found
        .shifts
        .iter()
        .filter(|own| own.sides.iter().all(|side| side.high <= 1.0));
    let spans = shares.map(|own| Span {
        label: short(own.quantity.name(), 20),
        mean: own.difference[0],
        interval: [own.difference[1], own.difference[2]],
        observed: Some(0.0),
    });
    let caption = "The difference in each statistic of the whole networks, with its 95% interval. Rings mark 0.";
    gallery.figure(
        "statistics",
        intervals("B less A", &Vec::from_iter(spans)),
        caption,
    )
}
