//! The hits that each batch promised, against those that its tests found.

use itertools::Itertools;
use maud::Markup;

use super::html::Gallery;
use crate::data::{Marks, Measurements};
use crate::export::Findings;
use crate::export::svg::{Axis, BLUE, Chart, ORANGE};
use crate::forecast::{Round, TrackRecord};
use crate::wording;

const MOST_BATCHES: usize = 12;
const MOST_POINTS: usize = 100;

pub fn figures(findings: &Findings, gallery: &mut Gallery) -> Vec<Markup> {
    let rounds = wording::fair_rounds(findings.results, findings.marks);
    let figure = |(number, round): (usize, &Round)| {
        let name = match number {
            0 => "promised-and-found".into(),
            _ => format!("promised-and-found-{}", number + 1),
        };
        let steps = steps(findings.data(), findings.marks, &round.origin);
        let caption = wording::outcome(round) + " The likeliest candidates come first.";
        gallery.figure(&name, chart(&steps), &caption)
    };
    rounds
        .iter()
        .take(MOST_BATCHES)
        .enumerate()
        .map(figure)
        .collect()
}

/// The round as it would be with only its likeliest candidates, and with ever more of them.
fn steps(data: &Measurements, marks: &Marks, origin: &str) -> Vec<Round> {
    let round_of = |marks: &Marks| {
        let mut rounds = TrackRecord::of(data, marks).0.into_iter();
        rounds.find(|round| round.origin == origin)
    };
    let own: Vec<_> = (marks.iter())
        .filter_map(|(&pair, mark)| Some((mark.promise?.hit_chance, (pair, mark.clone()))))
        .sorted_by(|a, b| b.0.total_cmp(&a.0))
        .map(|each| each.1)
        .filter(|each| round_of(&Marks::from([each.clone()])).is_some())
        .collect();
    let mut first = Marks::new();
    let step = |next: &[_]| {
        first.extend(next.iter().cloned());
        round_of(&first)
    };
    own.chunks(own.len().div_ceil(MOST_POINTS).max(1))
        .filter_map(step)
        .collect()
}

fn chart(steps: &[Round]) -> Markup {
    let line = |height: fn(&Round) -> f64| {
        let points = steps
            .iter()
            .map(|step| (step.promised.pairs as f64, height(step)));
        Vec::from_iter([(0.0, 0.0)].into_iter().chain(points))
    };
    let (found, high) = (
        line(|step| step.found as f64),
        line(|step| step.promised.high as f64),
    );
    let band: Vec<_> = (line(|step| step.promised.low as f64).into_iter().zip(&high))
        .map(|((pairs, low), high)| (pairs, low, high.1))
        .collect();
    let heights = found.iter().chain(&high).map(|point| point.1);
    let mut chart = Chart::new(
        Axis::whole("candidates tested", found.iter().map(|point| point.0)),
        Axis::whole("hits", heights.chain([1.0])),
    );
    chart.band(&band, BLUE);
    chart.line(&line(|step| step.promised.hits), BLUE);
    chart.line(&found, ORANGE);
    chart.key("promised, with its 80% range", BLUE);
    chart.key("found", ORANGE);
    chart.finish("Promised against found hits")
}
