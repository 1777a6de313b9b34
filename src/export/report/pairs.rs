//! The ranked lists of pairs, and the user's verdicts.

use maud::{Markup, html};

use super::html::{Gallery, figures, isolated, table, text};
use crate::data::{Evidence, Mark, Measurements, Pair, TestCounts};
use crate::export::Findings;
use crate::export::svg::{Axis, BLUE, Chart, MUTED, ORANGE};
use crate::learning::SelfTest;
use crate::number::{ABSENT, count, fine_probability, trimmed};
use crate::posterior::PairEstimate;
use crate::wording;

const LONGEST_LIST: usize = 50;
const MOST_TESTED: usize = 500;

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let ranking = &findings.results.ranking;
    let mut missing = format!(
        "Unobserved pairs by their posterior probability; missing.csv has {}.",
        count(ranking.missing.len())
    );
    if ranking.expected_outside > 0.0 {
        missing += &format!(
            " Missing edges expected outside that file: {}.",
            trimmed(ranking.expected_outside, 2)
        );
    }
    let mut spurious =
        String::from("Observed pairs, least likely first; spurious.csv has them all.");
    if let Some(changes) = &findings.results.fit.extrinsic {
        missing += &format!(
            " The model adds the first {}, which came with q ≤ ½.",
            count(changes.added.len())
        );
        spurious += &format!(
            " The model removes the first {}, which came with q > ½.",
            count(changes.removed.len())
        );
    }
    let results = findings.results;
    let by_chance = [
        wording::missing_share(results, findings.audience),
        wording::self_test(results),
    ];
    let by_chance = by_chance
        .into_iter()
        .chain(wording::track_record(findings.marks))
        .collect::<Vec<_>>()
        .join(" ");
    let uncertain = "The pairs nearest to even odds: measure these next.";
    html! {
        p { (wording::CHANCE_AND_PROBABILITY) }
        (list(findings, "Best to test", &by_chance, &ranking.missing_by_score))
        (figures(results.self_test().map(|test| self_test(test, gallery))))
        (list(findings, "Likely missing", &missing, &ranking.missing))
        (list(findings, "Likely spurious", &spurious, &ranking.spurious))
        (list(findings, "Most uncertain", uncertain, &ranking.uncertain))
    }
}

fn self_test(test: &SelfTest, gallery: &mut Gallery) -> Markup {
    let lines = [
        ("this list", BLUE, test.points(|hits| hits.found as f64)),
        (
            "degrees alone",
            ORANGE,
            test.points(|hits| hits.by_degrees as f64),
        ),
        ("guessing", MUTED, test.points(|hits| hits.by_guessing)),
    ];
    let points = || lines.iter().flat_map(|line| &line.2);
    let mut chart = Chart::new(
        Axis::whole("length of the list", points().map(|point| point.0)),
        Axis::whole("hidden edges found", points().map(|point| point.1)),
    );
    for (label, colour, points) in &lines {
        chart.line(points, colour);
        chart.key(label, colour);
    }
    let caption = format!(
        "The self-test hid {} edges, and learned afresh from the rest, without the block model.",
        count(test.hidden)
    );
    gallery.figure(
        "self-test",
        chart.finish("Hits against the length of the list"),
        &caption,
    )
}

fn list(findings: &Findings, title: &str, about: &str, positions: &[u32]) -> Markup {
    let mut header =
        Vec::from(["source", "target", "data", "probability", "error", "chance"].map(text));
    if findings.results.has_pair_rates() {
        header.extend(["p", "q"].map(|rate| html! { (rate) sub { "ij" } }));
    }
    let rows: Vec<_> = (findings.results.ranking.rows(positions))
        .filter(|row| !findings.results.target.verdicts.contains_key(&row.pair))
        .take(LONGEST_LIST)
        .map(|row| cells(findings, row))
        .collect();
    html! {
        h3 { (title) }
        @if rows.is_empty() { p { "There are none." } } @else { p { (about) } (table(&header, 3, &rows)) }
    }
}

fn cells(findings: &Findings, row: &PairEstimate) -> Vec<Markup> {
    let mut cells = names(findings.data(), row.pair);
    let width = format!("width:{:.0}%", 100.0 * row.probability);
    cells.extend([
        text(
            evidence(row.evidence)
                + findings
                    .results
                    .twin_in(row.pair)
                    .map_or("", |_| "; near twin"),
        ),
        html! { (fine_probability(row.probability)) span.bar { i style=(width) {} } },
        html! { "± " (trimmed(row.error, 1)) },
        text(fine_probability(row.chance())),
    ]);
    if let Some(rates) = findings.results.pair_rates(row) {
        cells.extend([rates.p, rates.q].map(|rate| text(trimmed(rate, 2))));
    }
    cells
}

fn names(data: &Measurements, pair: Pair) -> Vec<Markup> {
    Vec::from([pair.source, pair.target].map(|node| isolated(data.label(node))))
}

fn evidence(evidence: Evidence) -> String {
    match evidence {
        Evidence::Counts { n: 0, .. } => "not measured".into(),
        Evidence::Counts { n, x } => format!("seen {x} of {n}"),
        Evidence::Probability(q) => format!("q = {}", trimmed(q, 3)),
    }
}

pub fn verdicts(findings: &Findings) -> Markup {
    let marked = findings
        .marks
        .iter()
        .filter(|(_, mark)| mark.has_status_or_note());
    if marked.clone().next().is_none() {
        return Markup::default();
    }
    let row = |(&pair, mark): (&Pair, &Mark)| {
        let mut cells = names(findings.data(), pair);
        let seen = evidence(findings.data().evidence(pair));
        cells.extend([
            text(seen),
            text(findings.verdict_name(pair)),
            isolated(&mark.note),
        ]);
        cells
    };
    let rows: Vec<_> = marked.map(row).collect();
    html! {
        p {
            "Every estimate on this page takes the confirmed and rejected pairs as known, and the lists "
            "above leave them out."
        }
        (table(&["source", "target", "data", "verdict", "note"], 5, &rows))
    }
}

pub fn tests(findings: &Findings) -> Markup {
    let (results, data) = (findings.results, findings.data());
    let Some(rates) = wording::tests(results) else {
        return Markup::default();
    };
    let row = |(&pair, tests): (&Pair, &TestCounts)| {
        let probability = results
            .ranking
            .get(pair)
            .map_or(ABSENT.into(), |row| fine_probability(row.probability));
        let mut cells = names(data, pair);
        cells.extend(
            [
                evidence(data.evidence(pair)),
                tests.to_string(),
                probability,
            ]
            .map(text),
        );
        cells
    };
    let rows: Vec<_> = results
        .target
        .tests
        .iter()
        .take(MOST_TESTED)
        .map(row)
        .collect();
    html! {
        p { (rates) " Unlike a verdict, a test may be wrong. tests.csv has them all." }
        (table(&["source", "target", "data", "tests", "probability"], 4, &rows))
    }
}
