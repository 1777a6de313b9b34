//! A paragraph for the methods section of a paper.

use super::measured::who_was_measured;
use super::shares::shares;

use crate::forecast::Results;
use crate::model::{Prior, Rate, RatesFrom, Reads};
use crate::number::{count, trimmed};
use crate::posterior::Mixing;
use crate::sampler::Target;
use crate::text::counted;

pub fn methods(results: &Results) -> String {
    let Target {
        data,
        model,
        verdicts,
        tests,
        ..
    } = &results.target;
    let mut sentences = vec![
        format!(
            "We reconstructed the {} network of {} nodes from {} observed edges with netmend {}, which builds on the \
             model of Peixoto (2018).",
            if data.directed {
                "directed"
            } else {
                "undirected"
            },
            count(data.node_count()),
            count(data.observed().count()),
            env!("CARGO_PKG_VERSION")
        ),
        who_was_measured(data),
        format!("The prior on networks was {}.", prior(model.prior)),
        errors(&results.target),
        shares(results).join(" "),
    ];
    let learned = match results
        .known
        .learner
        .if_ready()
        .is_some_and(|learned| learned.has_trees())
    {
        true => {
            " together with boosted decision trees and a logistic regression, which learned from hiding observed edges"
        }
        false => "",
    };
    sentences.push(format!(
        "Unobserved pairs were ranked by the block model{learned}."
    ));
    if !results.target.is_paper() {
        sentences.push(
            "Each estimate summarises one law, in which a pair's chance is logistic in the log-odds of that ranking, and the \
             chances add up to the number of missing edges. Its priors were fitted to other networks that were measured twice."
                .into(),
        );
    }
    if results.target.exposure().is_some() {
        sentences.push("A node whose pairs were measured less than fully got the further edges that its own degree and those of the other nodes suggest, assuming that who was measured did not depend on the unseen ties.".into());
    }
    if !tests.is_empty() {
        let [misses, false_hits] = [model.test_misses, model.test_false_hits].map(beta);
        sentences.push(format!(
            "Follow-up tests of {} had error rates of their own, with the priors {misses} for misses and {false_hits} for false hits.",
            counted(tests.len(), "pair")
        ));
    }
    if !verdicts.is_empty() {
        sentences.push(format!(
            "We took the state of {} as known.",
            counted(verdicts.len(), "pair")
        ));
    }
    sentences.push(sampling(results));
    sentences.join(" ")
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

fn errors(target: &Target) -> String {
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
    let source = match (model.rates_from, target.held_rates()) {
        (RatesFrom::Structure, _) => {
            "The rates were inferred together with the network, as in that paper."
        }
        (_, None) => {
            "The rates were inferred together with the network, from the repeated measurements."
        }
        _ if target.dyads().is_some() => {
            "The reports on the two arcs between two people updated these priors together, allowing for respondents who name a tie both ways; the groups had no say in them."
        }
        _ if target.count_law().is_some() => {
            "The counts bounded the number of unseen edges; the groups had no say in it."
        }
        _ if target.tally().has_repeats() => {
            "The repeated measurements updated these priors; the groups had no say in them."
        }
        _ => "No pair was measured twice in the data, and the groups had no say in these rates.",
    };
    format!(
        "{} The rate of missing an edge {p}, and that of a spurious edge {q}. {source}",
        definition.method
    )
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
        " The groups had not settled."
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
