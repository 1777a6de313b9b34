//! The checks, the table of estimates, and the settings.

use maud::{Markup, html};

use super::html::{list, table, text};
use crate::export::Findings;
use crate::forecast::Results;
use crate::number::{ABSENT, count, expected, resolved, significant, trimmed};
use crate::posterior::{Estimate, Mixing, Quantity};
use crate::text::counted;
use crate::wording;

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

/// What stands above the sections: the checks, the headline figures and the warnings.
pub fn lead(findings: &Findings) -> Markup {
    let (checks, outlook) = (
        &findings.results.convergence,
        wording::outlook(findings.results),
    );
    let warnings = findings.warning_sentences(|warning| !warning.repeats_checks());
    html! {
        div.checks.pass[checks.is_stable()] {
            h2 { (wording::stage(checks.stage)) }
            @if !outlook.is_empty() { p { b { (outlook.join(" ")) } } }
            p { (wording::reason(checks)) " " (wording::next_step(checks)) }
            p { (wording::probabilities(checks)) " " (wording::groups(checks)) }
        }
        (cards(findings))
        p { (wording::shares(findings.results).join(" ")) }
        @if !warnings.is_empty() { div.warnings { h3 { "Warnings" } (list(warnings)) } }
    }
}

fn cards(findings: &Findings) -> Markup {
    let (pooled, mended) = (&findings.results.probabilities, findings.results.mended());
    let (added, removed) = (mended.added, mended.removed);
    let observed = findings.data().observed().count();
    let changes = format!("reconstructed: +{} −{}", count(added), count(removed));
    let cards = [
        (count(observed), "observed edges"),
        (count(observed + added - removed), &changes),
        (expected(pooled.expected_missing), "missing edges expected"),
        (
            expected(pooled.expected_spurious),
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
    let rows: Vec<_> = (findings.results.estimates.iter())
        .filter(|estimate| estimate.quantity != Quantity::LogPosterior)
        .map(|estimate| estimate_row(findings.results, estimate))
        .collect();
    let header = [
        "quantity",
        "observed",
        "reconstructed",
        "posterior mean ± sd",
        "95% interval",
        "R-hat",
        "ESS",
        "mixing",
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
        text(
            summary
                .rhat
                .map_or(ABSENT.into(), |rhat| format!("{rhat:.3}")),
        ),
        text(trimmed(summary.ess.unwrap_or(f64::NAN), 1)),
        html! { span.bad[summary.mixing > Mixing::Stable] { (wording::mixing(summary.mixing)) } },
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
