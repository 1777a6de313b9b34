//! The ranked lists of pairs, and the user's verdicts.

use super::html::{isolated, paragraph, table};
use crate::data::{Evidence, Mark, Measurements, Pair};
use crate::export::Findings;
use crate::export::markup::put;
use crate::export::number::{brief, count, digits_for};
use crate::posterior::PairEstimate;

const LONGEST_LIST: usize = 50;

pub fn section(findings: &Findings) -> String {
    let ranking = &findings.results.ranking;
    let mut missing = format!(
        "Unobserved pairs, likeliest first; missing.csv has {}.",
        count(ranking.missing.len())
    );
    if ranking.expected_outside > 0.0 {
        put!(
            missing,
            " Missing edges expected outside that file: {}.",
            brief(ranking.expected_outside, 2)
        );
    }
    let mut spurious =
        String::from("Observed pairs, least likely first; spurious.csv has them all.");
    if let Some(changes) = &findings.results.fit.extrinsic {
        put!(
            missing,
            " The model adds the first {}, which came with q ≤ ½.",
            count(changes.added.len())
        );
        put!(
            spurious,
            " The model removes the first {}, which came with q > ½.",
            count(changes.removed.len())
        );
    }
    let mut html = list(findings, "Likely missing", &missing, &ranking.missing);
    if ranking.neighbours_add_much() {
        let about = "Common neighbours say much about this network that the block model misses, so this \
                     order may find more. The score is a rank on a log-odds scale, not a probability.";
        html += &list(
            findings,
            "Likely missing, by score",
            about,
            &ranking.missing_by_score,
        );
    }
    html += &list(findings, "Likely spurious", &spurious, &ranking.spurious);
    let uncertain = "The pairs nearest to even odds: measure these next.";
    html + &list(findings, "Most uncertain", uncertain, &ranking.uncertain)
}

fn list(findings: &Findings, title: &str, about: &str, positions: &[u32]) -> String {
    let mut header = vec!["source", "target", "data", "probability", "error", "score"];
    if findings.results.fit.hyperparameters.is_some() {
        header.extend(["p<sub>ij</sub>", "q<sub>ij</sub>"]);
    }
    let rows: Vec<_> = (findings.results.ranking.rows(positions))
        .filter(|row| !findings.results.target.verdicts.contains_key(&row.pair))
        .take(LONGEST_LIST)
        .map(|row| cells(findings, row))
        .collect();
    let body = if rows.is_empty() {
        paragraph("There are none.")
    } else {
        paragraph(about) + &table(&header, 3, &rows)
    };
    format!("<h3>{title}</h3>{body}")
}

fn cells(findings: &Findings, row: &PairEstimate) -> Vec<String> {
    let mut cells = names(findings.data(), row.pair);
    let bar = format!(
        r#"<span class="bar"><i style="width:{:.0}%"></i></span>"#,
        100.0 * row.probability
    );
    cells.extend([
        evidence(row.evidence),
        probability(row.probability) + &bar,
        format!("± {}", brief(row.error, 1)),
        format!("{:.2}", row.score).replace('-', "−"),
    ]);
    if let Some((p, q)) = findings.results.pair_rates(row) {
        cells.extend([brief(p, 2), brief(q, 2)]);
    }
    cells
}

/// With enough digits to tell it from both 0 and 1.
pub fn probability(value: f64) -> String {
    if (0.001..0.999).contains(&value) {
        format!("{value:.3}")
    } else {
        brief(value, digits_for(value, 1.0 - value))
    }
}

fn names(data: &Measurements, pair: Pair) -> Vec<String> {
    Vec::from([pair.source, pair.target].map(|node| isolated(&data.names[node as usize])))
}

fn evidence(evidence: Evidence) -> String {
    match evidence {
        Evidence::Counts { n: 0, .. } => "not measured".into(),
        Evidence::Counts { n, x } => format!("seen {x} of {n}"),
        Evidence::Score(q) => format!("q = {}", brief(q, 3)),
    }
}

pub fn verdicts(findings: &Findings) -> String {
    if findings.marks.is_empty() {
        return String::new();
    }
    let row = |(&pair, mark): (&Pair, &Mark)| {
        let mut cells = names(findings.data(), pair);
        let seen = evidence(findings.data().evidence(pair));
        cells.extend([
            seen,
            findings.verdict_name(pair).into(),
            isolated(&mark.note),
        ]);
        cells
    };
    let rows: Vec<_> = findings.marks.iter().map(row).collect();
    paragraph(
        "Every estimate on this page takes the confirmed and rejected pairs as known, and the lists \
         above leave them out.",
    ) + &table(&["source", "target", "data", "verdict", "note"], 5, &rows)
}
