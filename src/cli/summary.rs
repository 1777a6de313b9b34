//! The table of estimates that a run prints.

use crate::forecast::Results;
use crate::number::{resolved, trimmed};
use crate::posterior::{Estimate, Quantity};
use crate::text::visible;
use crate::wording::{self};

const HEADER: [&str; 8] = [
    "", "observed", "mean", "sd", "2.5%", "97.5%", "R-hat", "ESS",
];
/// How many pairs of each list are shown.
const LEADERS: usize = 3;

pub fn of(results: &Results) -> String {
    let estimates = (results.estimates.iter())
        .filter(|estimate| estimate.quantity != Quantity::LogPosterior)
        .map(row);
    let rows: Vec<_> = [HEADER.map(String::from)]
        .into_iter()
        .chain(estimates)
        .collect();
    let mut text = aligned(&rows);
    text += &leaders("Likeliest missing", results, &results.ranking.missing, 0.0);
    text += &leaders(
        "Likeliest spurious",
        results,
        &results.ranking.spurious,
        1.0,
    );
    let with_counts = wording::twice_the_effort(results)
        .map(|more| format!("{} {more}", wording::completeness(results)));
    let sentences = (wording::shares(results).into_iter())
        .chain(with_counts)
        .chain([wording::self_test(results)])
        .chain(wording::results_taken(results));
    text += &sentences.fold("\n".to_owned(), |text, sentence| text + &sentence + "\n");
    text += &reliabilities(results);
    text += &format!(
        "\nConvergence: {}\n",
        wording::stage(results.convergence.stage)
    );
    wording::outlook(results)
        .iter()
        .fold(text, |text, sentence| text + sentence + "\n")
}

fn row(estimate: &Estimate) -> [String; 8] {
    let posterior = estimate.posterior;
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
    [
        estimate.quantity.name().to_owned(),
        or_dash(estimate.observed.map(|value| resolved(value, posterior.sd))),
        resolved(posterior.mean, posterior.sd),
        trimmed(posterior.sd, 2),
        resolved(posterior.low, posterior.sd),
        resolved(posterior.high, posterior.sd),
        or_dash(posterior.rhat.map(|rhat| format!("{rhat:.3}"))),
        or_dash(posterior.ess.map(|ess| format!("{ess:.0}"))),
    ]
}

/// The first column to the left, and the numbers to the right.
fn aligned(rows: &[[String; 8]]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let mut text = String::new();
    for row in rows {
        for (column, cell) in row.iter().enumerate() {
            let width = width(column).unwrap_or(0);
            text += &match column {
                0 => format!("{cell:<width$}"),
                _ => format!("  {cell:>width$}"),
            };
        }
        text.push('\n');
    }
    text
}

/// The head of a list, without the pairs that have a verdict.
/// A pair whose probability is `as_observed` is in no doubt, as when its error rate is fixed at 0.
fn leaders(title: &str, results: &Results, list: &[u32], as_observed: f64) -> String {
    let data = &results.target.data;
    let name = |node: u32| visible(data.label(node));
    let link = if data.is_directed() { "->" } else { "-" };
    let lines: String = (results.ranking.rows(list))
        .filter(|row| !results.known.target.verdicts.contains_key(&row.pair))
        .filter(|row| row.probability != as_observed || row.is_changed())
        .take(LEADERS)
        .map(|row| {
            let (source, target) = (name(row.pair.source), name(row.pair.target));
            let tests = results.known.target.tests.get(&row.pair);
            let tested = tests.map_or(String::new(), |tests| format!(" (tests: {tests})"));
            format!("  {:.3}  {source} {link} {target}{tested}\n", row.chance())
        })
        .collect();
    if lines.is_empty() {
        return lines;
    }
    format!("\n{title}, with the chance of an edge:\n{lines}")
}

/// The two ends of the ranking of observers, and the tests.
fn reliabilities(results: &Results) -> String {
    let (found, mut text) = (&results.reliabilities, String::new());
    let ends = [
        ("Most", found.ranked().next()),
        ("Least", found.ranked().last()),
    ];
    for (title, (position, own)) in ends
        .into_iter()
        .filter_map(|(title, end)| Some((title, end?)))
    {
        let name = visible(results.target.data.observer_label(position));
        text += &format!(
            "{title} reliable observer: {name} {}\n",
            wording::reliability(own)
        );
    }
    text.extend(wording::tests(results).map(|sentence| sentence + "\n"));
    if text.is_empty() {
        text
    } else {
        format!("\n{text}")
    }
}
