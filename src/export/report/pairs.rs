//! The ranked lists of pairs, and the user's verdicts.

use maud::{Markup, html};

use super::html::{Gallery, figures, isolated, table, text};
use super::promises;
use crate::data::{Mark, Measurements, Pair, TestCounts};
use crate::export::Findings;
use crate::export::svg::{Axis, BLUE, Chart, MUTED, ORANGE};
use crate::forecast::{Batch, Expectation, PairEstimate};
use crate::learning::SelfTest;
use crate::number::{ABSENT, count, fine_probability, trimmed};
use crate::wording;

const LONGEST_LIST: usize = 50;
const PLOTTED: usize = 300;
const MOST_TESTED: usize = 500;

pub fn section(findings: &Findings, gallery: &mut Gallery) -> Markup {
    let results = findings.results;
    let (ranking, mended) = (&results.ranking, results.mended());
    let best = Batch::best(results, findings.marks, PLOTTED);
    let missing = format!(
        "Unobserved pairs that have not been tested, by their chance; missing.csv has {} with any tested ones, and the reconstructed network adds {}.",
        count(ranking.missing.len()),
        count(mended.added)
    );
    let spurious = format!(
        "Observed pairs, least likely first; spurious.csv has them all, and the reconstructed network drops {}.",
        count(mended.removed)
    );
    let plots = (best.candidates > 1)
        .then(|| hits_to_expect(&best, gallery))
        .into_iter()
        .chain(results.self_test().map(|test| self_test(test, gallery)))
        .chain(promises::figures(findings, gallery));
    html! {
        p { (wording::CHANCE_AND_PROBABILITY) }
        (list(findings, "Likely missing", &missing, &ranking.missing))
        p { (wording::self_test(results)) " " (wording::track_record(results, findings.marks).join(" ")) }
        @for sentence in wording::results_taken(results) { p { (sentence) } }
        (figures(plots))
        (list(findings, "Doubtful", &spurious, &ranking.spurious))
    }
}

fn hits_to_expect(best: &Batch, gallery: &mut Gallery) -> Markup {
    let sums: Vec<_> = Expectation::growing(best.rows.iter().copied()).collect();
    let band: Vec<_> = sums
        .iter()
        .map(|sum| (sum.pairs as f64, sum.low as f64, sum.high as f64))
        .collect();
    let mut chart = Chart::new(
        Axis::whole(
            "pairs tested",
            band.iter().map(|point| point.0).chain([0.0]),
        ),
        Axis::whole(
            "positive tests",
            band.iter().map(|point| point.2).chain([0.0, 1.0]),
        ),
    );
    chart.band(&band, BLUE);
    let means = sums.iter().map(|sum| (sum.pairs as f64, sum.hits));
    chart.line(&Vec::from_iter(means), BLUE);
    gallery.figure(
        "hits-to-expect",
        chart.finish("Hits against the size of the batch"),
        "The hits to expect from the top of the list, with their 80% range.",
    )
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
    let mut header = Vec::from(["source", "target", "data", "chance"].map(text));
    if findings.results.has_pair_rates() {
        header.extend(["p", "q"].map(|rate| html! { (rate) sub { "ij" } }));
    }
    let known = &findings.results.known.target;
    let rows: Vec<_> = (findings.results.ranking.rows(positions))
        .filter(|row| !known.verdicts.contains_key(&row.pair))
        .filter(|row| row.evidence.is_observed() || !known.tests.contains_key(&row.pair))
        .take(LONGEST_LIST)
        .map(|row| cells(findings, row))
        .collect();
    html! {
        h3 { (title) }
        @if rows.is_empty() { p { "There are none." } } @else { p { (about) } (table(&header, 3, &rows)) }
    }
}

fn cells(findings: &Findings, row: &PairEstimate) -> Vec<Markup> {
    let results = findings.results;
    let mut remarks = String::new();
    if let Some(tests) = results.target.tests.get(&row.pair) {
        remarks += &format!("; tests: {tests}");
    }
    remarks += results.twin_in(row.pair).map_or("", |_| "; near twin");
    let mut cells = pair_cells(findings.data(), row.pair, &remarks);
    let width = format!("width:{:.0}%", 100.0 * row.chance());
    cells.push(html! { (fine_probability(row.chance())) span.bar { i style=(width) {} } });
    if let Some(rates) = findings.results.pair_rates(row) {
        cells.extend([rates.p, rates.q].map(|rate| text(trimmed(rate, 2))));
    }
    cells
}

/// The source, the target, and the data followed by any `remarks`.
fn pair_cells(data: &Measurements, pair: Pair, remarks: &str) -> Vec<Markup> {
    let [source, target] = [pair.source, pair.target].map(|node| isolated(data.label(node)));
    let measured = wording::measured(data, pair) + remarks;
    vec![source, target, text(measured)]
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
        let mut cells = pair_cells(findings.data(), pair, "");
        cells.extend([text(findings.verdict_name(pair)), isolated(&mark.note)]);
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
            .map_or(ABSENT.into(), |row| fine_probability(row.chance()));
        let mut cells = pair_cells(data, pair, "");
        cells.extend([tests.to_string(), probability].map(text));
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
        (table(&["source", "target", "data", "tests", "chance"], 4, &rows))
    }
}
