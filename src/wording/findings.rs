//! Warnings, and remarks on the error model.

use super::audience::Audience;
use super::{chance, checks, shares};
use crate::forecast::Results;
use crate::model::{ErrorModel, IdleSetting, RatesFrom};
use crate::number::percent;
use crate::posterior::{DefaultQ, Quantity, Warning};
use crate::text::{counted, quoted};

pub fn warning(warning: &Warning, results: &Results, audience: Audience) -> String {
    let convergence = &results.convergence;
    match *warning {
        Warning::Unstable => format!(
            "The answer is not stable. {} {}",
            checks::reason(convergence),
            checks::next_step(convergence)
        ),
        Warning::Disputed => format!(
            "{} Those have larger errors.",
            checks::probabilities(convergence)
        ),
        Warning::InvertedRates { percent: share } => format!(
            "In {share}% of the draws p + q > 1, where being seen counts against an edge. If the \
             measurements are better than chance, say so with a larger {} or {}, or with lower \
             fixed rates.",
            audience.setting("beta"),
            audience.setting("nu")
        ),
        Warning::Vague {
            quantity,
            low,
            high,
        } => {
            let digits = if quantity == Quantity::Edges { 0 } else { 2 };
            format!(
                "The data cannot tell noise from structure: {} may be anywhere from \
                 {low:.digits$} to {high:.digits$}. Measure pairs more than once, or put what you \
                 know of p and q in their priors.",
                quantity.name()
            )
        }
        Warning::StructureDisputes => shares::dispute(audience),
        Warning::LooksKnown(ref origin, results) => format!(
            "{} in {} may have been known beforehand, and so count only for their own pairs. If they were, write \"known\" \
             in a column \"role\". Only if the pairs were chosen without knowing the results, write \"candidate\" there.",
            counted(results, "result"),
            quoted(origin)
        ),
        Warning::Surprising(ref origin) => format!(
            "The candidates in {} hit far more often than pairs so far down the list should, which raises every estimate. If \
             they were known beforehand, give them the role \"known\". If negative results were left out, add them.",
            quoted(origin)
        ),
        Warning::Ceiling(share) => format!(
            "The belief was cut off where {} of the true edges are missing, as networks beyond that are too large to sample.",
            percent(share)
        ),
        Warning::PriorOverruled {
            rate,
            prior,
            posterior,
        } if results.target.model.rates_from == RatesFrom::Repeats => format!(
            "The measurements overrule your belief about {}: it says about {}, and they say {}.",
            rate.name(),
            percent(prior),
            percent(posterior)
        ),
        Warning::PriorOverruled {
            rate,
            prior,
            posterior,
        } => format!(
            "The data overrule the prior on {}: it says about {}, and the estimate is {}. \
             A prior counts only as so many pairs, and the network has far more. \
             To insist, fix the rate with {}.",
            rate.name(),
            percent(prior),
            percent(posterior),
            audience.fixing(rate, prior)
        ),
        Warning::NothingRepeated => format!(
            "Few pairs or none were measured more than once, so {} errors tell nothing that uniform errors do not.",
            results.target.model.errors.name()
        ),
        Warning::Misfit => predictive(false, results, audience),
        Warning::ObserversDiffer => format!(
            "The observers plainly differ in how often they err, and the model takes them as alike. Try {}.",
            audience.errors(ErrorModel::Observers)
        ),
        Warning::Echoes([echoed, all]) => format!(
            "In {echoed} of the {all} reports, the respondent named the tie in both directions. That is weaker \
             evidence than two people who agree, and it inflates the estimate of reciprocity."
        ),
        Warning::Twins => chance::twins(results),
        Warning::Idle(setting) => idle(setting),
        Warning::FewChains { ran, asked } => {
            format!("Only {ran} of {asked} chains had finished starting up when the run ended.")
        }
        Warning::FewDraws { made, asked } => {
            format!("The run was too short for {asked} draws after warm-up, and gave {made}.")
        }
        Warning::ChainsLost(ref reason) => chains_lost(reason),
        Warning::PartLeftOut(ref reason) => format!("A part was left out of the merge: {reason}."),
        Warning::Outdated => {
            "The results are from before the latest verdicts, tests or settings. Resume \
                              the session to bring them up to date."
                .into()
        }
    }
}

pub fn chains_lost(reason: &str) -> String {
    format!(
        "Saved chains are lost: {reason}. The data and the verdicts are whole, and the chains \
         start afresh when the session runs."
    )
}

pub fn idle(setting: IdleSetting) -> String {
    let (name, why) = match setting {
        IdleSetting::NoRates(given) => (given.name(), "extrinsic errors have no rates".into()),
        IdleSetting::RateIsFixed(given) => {
            (given.name(), format!("{} is fixed", given.rate().name()))
        }
        IdleSetting::ShareOverruled(rate) => (
            rate.share_name(),
            format!("{} is fixed or has a prior of its own", rate.name()),
        ),
        IdleSetting::FalseShareUnderStructure => {
            ("false-share", "the rates come from the structure".into())
        }
        IdleSetting::BoundWithoutSampling => {
            ("hyper-max", "the errors are not heterogeneous".into())
        }
        IdleSetting::JointDegreesUndirected => {
            ("directed-degrees", "the network is undirected".into())
        }
        IdleSetting::JointDegreesUncorrected => (
            "directed-degrees",
            "the prior is not degree-corrected".into(),
        ),
    };
    format!("The setting {name} has no effect, because {why}.")
}

/// How the predictive check came out, and what to try if it failed.
pub fn predictive(fits: bool, results: &Results, audience: Audience) -> String {
    match (fits, results.has_pair_rates()) {
        (true, _) => "The fitted model reproduces how often pairs were seen.".into(),
        _ if results.target.data.has_gatherings() => "The fitted law does not quite reproduce the counts, so take the completeness as rough. The association indices do not rest on it.".into(),
_ if results.target.count_law().is_some() => format!(
            "The fitted law does not quite reproduce the counts. If small counts were cut off, or the numbers are \
             scores and not sightings, the completeness is wrong; use {} then.",
            audience.errors(ErrorModel::Uniform)
        ),
        (false, false) => format!(
            "Uniform errors do not reproduce how often pairs were seen: some edges are easier to \
             see than others. Try {}.",
            audience.errors(ErrorModel::Heterogeneous)
        ),
        (false, true) => format!(
            "Even heterogeneous errors do not reproduce how often pairs were seen. The \
             measurements may depend on each other or on the observer, or {} may be too small.",
            audience.setting("hyper-max")
        ),
    }
}

/// What the probability of the unlisted pairs implies, if there are such pairs.
pub fn default_q(results: &Results, audience: Audience) -> Option<String> {
    let DefaultQ {
        q,
        unlisted_pairs,
        listed_edges,
        lowest_listed,
    } = results.fit.default_q?;
    let option = audience.reading("q-default");
    Some(if q > 0.0 {
        let implied = q * unlisted_pairs as f64;
        format!(
            "{option} {q} puts {implied:.1} edges among the {unlisted_pairs} unlisted pairs, \
             beside {listed_edges:.1} among the listed ones."
        )
    } else {
        let matching = listed_edges / unlisted_pairs as f64;
        format!(
            "{option} 0 rules out all {unlisted_pairs} unlisted pairs, and the lowest listed \
             probability is {lowest_listed}. If the file was cut off there, give a small value: \
             {matching:.1e} would put as many edges among them as among the listed pairs."
        )
    })
}
