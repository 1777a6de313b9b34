//! The verdict, the table of estimates, and the settings.

use super::html::{list, paragraph, table};
use crate::export::Findings;
use crate::export::markup::{put, shown};
use crate::export::number::{brief, count, to_spread};
use crate::posterior::{Estimate, Mixing, Quantity};
use crate::text::counted;

pub fn label(quantity: Quantity) -> &'static str {
    match quantity {
        Quantity::LogPosterior => "log posterior",
        Quantity::EffectiveGroups => "effective groups",
        Quantity::P => "p, missing rate",
        Quantity::Q => "q, spurious rate",
        Quantity::Alpha => "α",
        Quantity::Beta => "β",
        Quantity::Mu => "μ",
        Quantity::Nu => "ν",
        _ => quantity.name(),
    }
}

/// What stands above the sections: the verdict, the headline figures and the warnings.
pub fn lead(findings: &Findings) -> String {
    let checks = &findings.results.convergence;
    let mut html = format!(
        "<div class=\"verdict{}\"><h2>{}</h2>{}{}</div>\n",
        if checks.passed() { " pass" } else { "" },
        checks.stage.label(),
        paragraph(&format!("{} {}", checks.reason, checks.next_step)),
        paragraph(&format!("{} {}", checks.probabilities, checks.groups)),
    );
    html += &cards(findings);
    let mut warnings = findings.all_warnings();
    let is_in_verdict = |warning: &str| {
        [&checks.reason, &checks.groups]
            .iter()
            .any(|said| !said.is_empty() && warning.contains(said.as_str()))
    };
    warnings.retain(|warning| !is_in_verdict(warning));
    if !warnings.is_empty() {
        put!(
            html,
            "<div class=\"warnings\"><h3>Warnings</h3>{}</div>",
            list(warnings)
        );
    }
    html
}

fn cards(findings: &Findings) -> String {
    let (ranking, (added, removed)) = (&findings.results.ranking, findings.changes());
    let expected = |value: f64| {
        if value < 0.1 {
            format!("{value:.2}")
        } else {
            brief(value, 2)
        }
    };
    let observed = findings.data().observed().count();
    let changes = format!("reconstructed: +{} −{}", count(added), count(removed));
    let cards = [
        (count(observed), "observed edges"),
        (count(observed + added - removed), &changes),
        (expected(ranking.expected_missing), "missing edges expected"),
        (
            expected(ranking.expected_spurious),
            "spurious edges expected",
        ),
        (
            count(findings.results.groups.levels[0].groups.len()),
            "groups in the consensus",
        ),
    ];
    let card = |(figure, caption)| {
        format!(r#"<div class="card"><b>{figure}</b><span>{caption}</span></div>"#)
    };
    format!("<div class=\"cards\">{}</div>\n", cards.map(card).concat())
}

pub fn estimates(findings: &Findings) -> String {
    let rows: Vec<_> = (findings.results.estimates.iter())
        .filter(|estimate| estimate.quantity != Quantity::LogPosterior)
        .map(estimate_row)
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
    paragraph(
        "The reconstructed network has the pairs with probability above ½. The posterior averages over all \
         plausible networks, so the two can differ. Similarity is to the observed network.",
    ) + &table(&header, 1, &rows)
}

fn estimate_row(estimate: &Estimate) -> Vec<String> {
    let summary = estimate.posterior;
    let number = |value: f64| to_spread(value, summary.sd);
    let exact = |value: Option<f64>| match value {
        Some(whole) if whole.fract() == 0.0 => brief(whole, 1),
        _ => number(value.unwrap_or(f64::NAN)),
    };
    let doubt = |text| format!(r#"<span class="bad">{text}</span>"#);
    vec![
        label(estimate.quantity).into(),
        exact(estimate.observed),
        exact(estimate.reconstructed),
        format!("<b>{}</b> ± {}", number(summary.mean), number(summary.sd)),
        format!("{} to {}", number(summary.low), number(summary.high)),
        summary.rhat.map_or("–".into(), |rhat| format!("{rhat:.3}")),
        brief(summary.ess.unwrap_or(f64::NAN), 1),
        match summary.mixing {
            Mixing::Constant => "constant".into(),
            Mixing::Good => "good".into(),
            Mixing::TooFewDraws => doubt("too few draws"),
            Mixing::Disagree => doubt("chains disagree"),
            Mixing::DifferentModes => doubt("different modes"),
        },
    ]
}

pub fn settings(findings: &Findings) -> String {
    let (results, reading) = (findings.results, findings.reading);
    let seeds: Vec<String> = findings.seeds().iter().map(u64::to_string).collect();
    let run = format!(
        "{} from seed {}; {} sweeps in all, over {} seconds",
        counted(results.traces.len(), "chain"),
        seeds.join(", "),
        count(results.sweeps() as usize),
        brief(results.seconds(), 2)
    );
    let read = format!("{}: {}", reading.source, reading.headline());
    let rows = [
        ("model", shown(&results.target.model.to_string())),
        ("run", run),
        ("input", shown(&read)),
        (
            "how it was read",
            list(reading.notes.iter().chain(&reading.warnings)),
        ),
    ];
    table(
        &["setting", "value"],
        2,
        &rows.map(|(name, value)| vec![name.into(), value]),
    )
}
