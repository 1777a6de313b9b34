//! The table of estimates that a run prints.

use itertools::chain;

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
const ATTRIBUTES: usize = 6;

pub fn of(results: &Results) -> String {
    let estimates = (results.estimates.iter())
        .filter(|estimate| estimate.quantity != Quantity::LogPosterior)
        .map(row);
    let rows: Vec<_> = chain([HEADER.map(String::from)], estimates).collect();
    let (mut text, ranking) = (aligned(&rows, 1), &results.ranking);
    text += &leaders("Likeliest missing", results, &ranking.missing, 0.0);
    text += &leaders("Likeliest spurious", results, &ranking.spurious, 1.0);
    let with_counts = wording::twice_the_effort(results)
        .map(|more| format!("{} {more}", wording::completeness(results)));
    text += &paragraph(chain!(
        wording::shares(results),
        with_counts,
        [wording::self_test(results)],
        wording::evidence(results),
        wording::results_taken(results)
    ));
    text += &paragraph(reliabilities(results));
    let classes = results.centralities.by_attributes().iter().take(ATTRIBUTES);
    text +=
        &paragraph(classes.filter_map(|own| {
            Some(visible(&wording::homophily(&results.target.data, own)?).into())
        }));
    let stage = format!("Convergence: {}", wording::stage(results.convergence.stage));
    text + &paragraph(chain([stage], wording::outlook(results)))
}

/// Behind an empty line, unless there are none.
fn paragraph(lines: impl Iterator<Item = String>) -> String {
    let text: String = lines.map(|line| line + "\n").collect();
    if text.is_empty() {
        text
    } else {
        format!("\n{text}")
    }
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

/// The columns of `names` to the left, and the numbers to the right.
pub fn aligned(rows: &[impl AsRef<[String]>], names: usize) -> String {
    let width = |column: usize| {
        rows.iter()
            .map(|row| row.as_ref()[column].chars().count())
            .max()
    };
    let mut text = String::new();
    for row in rows {
        for (column, cell) in row.as_ref().iter().enumerate() {
            let width = width(column).unwrap_or(0);
            text += &match column {
                0 => format!("{cell:<width$}"),
                _ if column < names => format!("  {cell:<width$}"),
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
    let lines = (results.ranking.rows(list))
        .filter(|row| !results.known.target.verdicts.contains_key(&row.pair))
        .filter(|row| row.probability != as_observed || row.is_changed())
        .take(LEADERS)
        .map(|row| {
            let [source, target] = data.shown_ends(row.pair).map(name);
            let tests = results.known.target.tests.get(&row.pair);
            let tested = tests.map_or(String::new(), |tests| format!(" (tests: {tests})"));
            format!("  {:.3}  {source} {link} {target}{tested}", row.chance())
        })
        .collect::<Vec<_>>();
    let heading = (!lines.is_empty()).then(|| format!("{title}, with the chance of an edge:"));
    paragraph(chain(heading, lines))
}

/// The two ends of the ranking of observers, and the tests.
fn reliabilities(results: &Results) -> impl Iterator<Item = String> {
    let line = |title: &str, end: Option<_>| {
        let (position, own) = end?;
        let name = visible(results.target.data.observer_label(position));
        let rates = wording::reliability(own);
        Some(format!("{title} reliable observer: {name} {rates}"))
    };
    let most = line("Most", results.reliabilities.ranked().next());
    let least = line("Least", results.reliabilities.ranked().last());
    chain!(most, least, wording::tests(results))
}
