//! A paragraph for the methods section of a paper.

use itertools::Itertools;

use super::chance::fair_rounds;
use super::evidence::piece_name;
use super::measured::who_was_measured;
use super::shares::range_of;
use crate::data::Measurements;
use crate::forecast::{Results, Round, VERDICTS};
use crate::model::{Prior, Rate, RatesFrom, Reads};
use crate::number::{count, percent, trimmed, whole_percent};
use crate::posterior::{Basis, Mixing};
use crate::sampler::Target;
use crate::text::counted;

pub fn methods(results: &Results) -> String {
    // The chains may have sampled under an earlier belief.
    let target = &results.known.target;
    let sentences = [
        Some(network(&target.data)),
        Some(who_was_measured(&target.data)),
        Some(format!(
            "The prior on networks was {}.",
            prior(target.model.prior)
        )),
        Some(errors(results)),
        Some(Rate::BOTH.map(|rate| share(results, rate)).join(" ")),
        target.exposure().map(|_| SHORT_LOOKS.into()),
        Some(ranking(results)),
        side_evidence(results),
        (!target.is_paper()).then(|| CHANCES.into()),
        self_test(results),
        tests(results),
        hit_rates(results),
        Some(target.verdicts.len())
            .filter(|&pairs| pairs > 0)
            .map(|pairs| format!("We took the state of {} as known.", counted(pairs, "pair"))),
        Some(sampling(results)),
    ];
    sentences.into_iter().flatten().join(" ")
}

const SHORT_LOOKS: &str = "A node whose pairs were measured less than fully got the further edges that its own degree \
    and those of the other nodes suggest, assuming that who was measured did not depend on the unseen ties.";
const CHANCES: &str = "A pair's chance of being an edge was logistic in the log-odds of that ranking, scaled so that the \
    chances add up to the expected number of missing edges. The priors of this step, and the spread of netmend's default \
    prior on missing edges, were fitted to other networks that had been measured twice, and not to these data.";

fn network(data: &Measurements) -> String {
    let (kind, nodes) = match (&data.kinds, data.directed) {
        (Some(_), directed) => (
            if directed {
                "directed two-mode"
            } else {
                "two-mode"
            },
            data.sides()
                .iter()
                .rev()
                .map(|side| count(side.len()))
                .join(" and "),
        ),
        (None, true) => ("directed", count(data.node_count())),
        (None, false) => ("undirected", count(data.node_count())),
    };
    format!(
        "We reconstructed the {kind} network of {nodes} nodes from {} with netmend {}, which builds on the model of \
         Peixoto (2018).",
        counted(data.observed().count(), "observed edge"),
        env!("CARGO_PKG_VERSION")
    )
}

fn share(results: &Results, rate: Rate) -> String {
    let share = results.shares[rate];
    let lead = match share.basis {
        Basis::Assumed => "We assumed",
        Basis::PartlyMeasured => "We estimated, in part from the prior,",
        Basis::Measured | Basis::Structure | Basis::Given => "We estimated",
        Basis::Fixed => "The fixed rate implies",
    };
    let what = match rate {
        Rate::P => "true edges were missing",
        Rate::Q => "observed edges were false",
    };
    let range = range_of(share, "95% interval ", percent);
    format!("{lead} that {} of the {what}{range}.", percent(share.mean))
}

fn ranking(results: &Results) -> String {
    match results.known.learner.if_ready().map(|learned| learned.has_trees()) {
        Some(true) => "Unobserved pairs were ranked by the network model together with boosted decision trees and a \
                       logistic regression, which learned from hiding observed edges.",
        Some(false) => "Unobserved pairs were ranked by the network model alone, as the network was too small to learn from.",
        None => "Unobserved pairs were ranked by the network model alone.",
    }
    .into()
}

fn side_evidence(results: &Results) -> Option<String> {
    let used = results.evidence().into_iter().filter(|own| own.1 > 0.0);
    let names = used
        .map(|own| piece_name(&results.known.target.data, own.0.origin))
        .join(", ");
    (!names.is_empty()).then(|| format!("They also used this side evidence: {names}."))
}

fn self_test(results: &Results) -> Option<String> {
    let test = results.self_test()?;
    let hits = test.headline;
    Some(format!(
        "When {} observed edges were hidden and the trees and the regression were fitted to the rest, the top {} held {} \
         of them (a hit rate of {}), against {} for the product of the degrees and {} for a random choice.",
        count(test.hidden),
        counted(hits.length, "pair"),
        count(hits.found),
        whole_percent(hits.found as f64 / hits.length.max(1) as f64),
        count(hits.by_degrees),
        trimmed(hits.by_guessing, 1)
    ))
}

fn tests(results: &Results) -> Option<String> {
    let Target { model, tests, .. } = &results.known.target;
    let [misses, false_hits] = [model.test_misses, model.test_false_hits].map(beta);
    let (positive, all) = (tests.values()).fold((0, 0), |sum, own| {
        (sum.0 + own.positive, sum.1 + own.total())
    });
    (all > 0).then(|| {
        format!(
            "We made {} of {}, with {}. The tests had error rates of their own, with the priors {misses} for misses and \
             {false_hits} for false hits.",
            counted(all, "follow-up test"),
            counted(tests.len(), "pair"),
            counted(positive, "positive result")
        )
    })
}

/// Files have private names, so the batches go without.
fn hit_rates(results: &Results) -> Option<String> {
    let clause = |Round {
                      promised, found, ..
                  }: &Round| {
        format!(
            "{} of {} ({}; predicted 80% interval {} to {})",
            count(*found),
            count(promised.pairs),
            whole_percent(*found as f64 / promised.pairs as f64),
            count(promised.low),
            count(promised.high)
        )
    };
    let rounds = fair_rounds(results, &results.known.marks);
    let batches = match rounds.len() {
        0 => return None,
        1 => String::new(),
        several => format!(" in {several} batches"),
    };
    let rates = listed(rounds.iter().map(clause).collect());
    Some(format!(
        "Among the candidates that we checked{batches}, the hit rate was {rates}."
    ))
}

/// As in "a, b and c".
fn listed(mut items: Vec<String>) -> String {
    let last = items.pop().unwrap_or_default();
    match items.is_empty() {
        true => last,
        false => format!("{} and {last}", items.join(", ")),
    }
}

fn beta([a, b]: [f64; 2]) -> String {
    format!("Beta({}, {})", trimmed(a, 4), trimmed(b, 4))
}

fn prior(prior: Prior) -> &'static str {
    match prior {
        Prior::Nested => "a nested, degree-corrected stochastic block model",
        Prior::NestedSbm => "a nested stochastic block model without degree correction",
        Prior::Dcsbm => "a degree-corrected stochastic block model",
        Prior::Sbm => "a stochastic block model without degree correction",
        Prior::Cm => "the configuration model",
        Prior::Er => "the Erdős–Rényi model",
    }
}

fn errors(results: &Results) -> String {
    let target = &results.known.target;
    let model = &target.model;
    let definition = model.errors.definition();
    if definition.reads == Reads::Probabilities {
        return definition.method.into();
    }
    let [p, q] = Rate::BOTH.map(|rate| {
        match (
            model.prior_on(rate).fixed,
            model.beta_prior(rate, target.tally()),
        ) {
            (Some(value), _) => format!("was fixed at {value}"),
            (_, Some(shape)) => format!("had the prior {}", beta(shape)),
            _ => "had a Beta prior whose arguments were inferred".into(),
        }
    });
    let evidence = listed(evidence_on_rates(results));
    let source = match (model.rates_from, target.held_rates()) {
        _ if Rate::BOTH
            .iter()
            .all(|&rate| model.prior_on(rate).fixed.is_some()) =>
        {
            String::new()
        }
        (RatesFrom::Structure, _) => {
            " The rates were inferred together with the network, as in that paper.".into()
        }
        (_, None) => {
            format!(" The rates were inferred together with the network, from {evidence}.")
        }
        _ if evidence.is_empty() => {
            " No pair was measured twice in the data, so they did not inform these rates.".into()
        }
        _ => {
            format!(" These rates were informed by {evidence}, and not by the network's structure.")
        }
    };
    format!(
        "{} The rate of missing an edge {p}, and that of a spurious edge {q}.{source}",
        definition.method
    )
}

fn evidence_on_rates(results: &Results) -> Vec<String> {
    let target = &results.known.target;
    let in_data = if target.dyads().is_some() {
        Some(
            "the reports on both arcs between two people (allowing for respondents who name a tie both ways)",
        )
    } else if target.count_law().is_some() {
        Some("the counts")
    } else {
        target
            .tally()
            .has_repeats()
            .then_some("the repeated measurements")
    };
    let teach = |are_verdicts: bool| {
        (results.ranking.taken.iter())
            .any(|own| own.teaching > 0 && (own.origin == VERDICTS) == are_verdicts)
    };
    let all = [
        in_data,
        teach(false).then_some("the follow-up tests"),
        teach(true).then_some("the pairs whose state we checked"),
    ];
    all.into_iter().flatten().map(String::from).collect()
}

fn sampling(results: &Results) -> String {
    let (traces, checks) = (&results.traces, &results.convergence);
    let kept: u64 = traces
        .iter()
        .map(|trace| trace.sweeps + 1 - trace.kept_from)
        .sum();
    let summaries =
        (results.estimates.iter()).filter(|each| each.posterior.mixing != Mixing::Direct);
    let figures = summaries.filter_map(|each| each.posterior.rhat.zip(each.posterior.ess));
    let worst = figures.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))).map_or(String::new(), |(rhat, ess)| {
        format!(" Over all that they sampled, R-hat was at most {rhat:.3} and the effective sample size at least {ess:.0}.")
    });
    let groups = if checks.stage_of_groups.is_stable() {
        ""
    } else {
        " The division into groups had not converged."
    };
    let conclusion = match (checks.passed(), checks.is_stable()) {
        (true, _) => "The convergence checks passed.",
        (_, true) => {
            "The estimates were stable between independent chains, though the strict convergence checks did not pass."
        }
        _ => "The convergence checks did not pass.",
    };
    format!(
        "We ran {} for {} sweeps in all, and kept {} after warm-up.{worst} {conclusion}{groups}",
        counted(traces.len(), "Markov chain"),
        count(results.sweeps()),
        count(kept)
    )
}
