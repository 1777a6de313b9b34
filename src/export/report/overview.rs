//! The findings in short, the table of estimates, the checks and the settings.

use maud::{Markup, html};

use super::html::{list, table, text};
use crate::export::Findings;
use crate::forecast::{Batch, Results};
use crate::number::{ABSENT, count, expected, resolved, significant, trimmed};
use crate::posterior::{Estimate, Mixing, Quantity, Warning};
use crate::text::counted;
use crate::wording;

const FIRST_BATCH: usize = 50;

pub fn label(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::LogPosterior => "log posterior",
        Quantity::EffectiveGroups => "effective groups",
        Quantity::P => "p, missing rate",
        Quantity::Q => "q, spurious rate",
        Quantity::Parameter(parameter) => parameter.symbol,
        _ => quantity.name(),
    }
}

/// What stands above the sections: the findings, and any reason not to trust them.
pub fn lead(findings: &Findings) -> Markup {
    let results = findings.results;
    let next = Batch::best(results, findings.marks, FIRST_BATCH).expected();
    let warnings = findings.warning_sentences(|warning| *warning != Warning::Disputed);
    html! {
        (cards(findings))
        p {
            "The data lack " (wording::missing_edges(results)) ". " (wording::shares(results).join(" "))
            @if next.pairs > 0 {
                " Among the best " (counted(next.pairs, "untested pair")) ", expect " (wording::range(next)) "."
            }
            @if let Some(weakness) = wording::weakness(results) { " " (weakness) }
        }
        @if !warnings.is_empty() { div.warnings { h3 { "Warnings" } (list(warnings)) } }
    }
}

pub fn checks(findings: &Findings) -> Markup {
    let (results, checks) = (findings.results, &findings.results.convergence);
    let outlook = wording::outlook(results);
    let row = |Estimate {
                   quantity,
                   posterior,
                   ..
               }: &Estimate| {
        vec![
            text(label(*quantity)),
            text((posterior.rhat).map_or(ABSENT.into(), |rhat| format!("{rhat:.3}"))),
            text(trimmed(posterior.ess.unwrap_or(f64::NAN), 1)),
            html! { span.bad[posterior.mixing > Mixing::Stable] { (wording::mixing(posterior.mixing)) } },
        ]
    };
    let rows: Vec<_> = reported(results).map(row).collect();
    html! {
        div.checks.pass[checks.is_stable()] {
            h3 { (wording::stage(checks.stage)) }
            @if !outlook.is_empty() { p { b { (outlook.join(" ")) } } }
            p { (wording::reason(checks)) " " (wording::next_step(checks)) }
            p { (wording::probabilities(checks)) " " (wording::groups(checks)) }
        }
        (table(&["quantity", "R-hat", "ESS", "mixing"], 1, &rows))
    }
}

fn reported(results: &Results) -> impl Iterator<Item = &Estimate> {
    (results.estimates.iter()).filter(|estimate| estimate.quantity != Quantity::LogPosterior)
}

fn cards(findings: &Findings) -> Markup {
    let mended = findings.results.mended();
    let (added, removed) = (mended.added, mended.removed);
    let observed = findings.data().observed().count();
    let changes = format!("reconstructed: +{} −{}", count(added), count(removed));
    let cards = [
        (count(observed), "observed edges"),
        (count(observed + added - removed), &changes),
        (
            expected(findings.results.missing_edges()[0]),
            "missing edges expected",
        ),
        (
            expected(findings.results.ranking.expected.q),
            "spurious edges expected",
        ),
        (
            count(findings.results.groups.levels[0].groups.len()),
            "groups in the consensus",
        ),
    ];
    html! {
        div.cards { @for (figure, caption) in cards { div.card { b { (figure) } span { (caption) } } } }
    }
}

pub fn estimates(findings: &Findings) -> Markup {
    let rows: Vec<_> = reported(findings.results)
        .map(|estimate| estimate_row(findings.results, estimate))
        .collect();
    let header = [
        "quantity",
        "observed",
        "reconstructed",
        "posterior mean ± sd",
        "95% interval",
    ];
    html! {
        p {
            "The reconstructed network has the pairs that are likelier edges than not. The posterior averages over "
            "all plausible networks, so the two can differ. Similarity is to the observed network."
        }
        (table(&header, 1, &rows))
    }
}

fn estimate_row(results: &Results, estimate: &Estimate) -> Vec<Markup> {
    let summary = estimate.posterior;
    let number = |value: f64| resolved(value, summary.sd);
    vec![
        text(label(estimate.quantity)),
        text(estimate.observed.map_or(ABSENT.into(), number)),
        text(
            results
                .mended()
                .value(estimate.quantity)
                .map_or(ABSENT.into(), number),
        ),
        html! { b { (number(summary.mean)) } " ± " (significant(summary.sd, 2)) },
        html! { (number(summary.low)) " to " (number(summary.high)) },
    ]
}

pub fn settings(findings: &Findings) -> Markup {
    let (results, reading) = (findings.results, findings.reading);
    let seeds: Vec<String> = findings.seeds().iter().map(u64::to_string).collect();
    let run = format!(
        "{} from seed {}; {} sweeps in all, over {} seconds",
        counted(results.traces.len(), "chain"),
        seeds.join(", "),
        count(results.sweeps()),
        trimmed(results.seconds(), 2)
    );
    let read = format!("{}: {}", reading.source, reading.headline());
    let rows = [
        ("model", text(results.target.model.to_string())),
        ("run", text(run)),
        ("input", text(read)),
        (
            "how it was read",
            list(reading.notes.iter().chain(&reading.warnings)),
        ),
    ];
    table(
        &["setting", "value"],
        2,
        &rows.map(|(name, value)| vec![text(name), value]),
    )
}

pub fn methods(findings: &Findings) -> Markup {
    html! {
        p { (wording::methods(findings.results)) }
        p {
            "T. P. Peixoto, " cite { "Reconstructing networks with unknown and heterogeneous errors" }
            ", Phys. Rev. X 8, 041011 (2018). doi:10.1103/PhysRevX.8.041011"
        }
    }
}
