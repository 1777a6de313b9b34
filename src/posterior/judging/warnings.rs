//! What the user should know before trusting the results.

use rustc_hash::FxHashSet;

use super::convergence::{Convergence, Stage};
use super::fit::Fit;

use crate::data::Measurements;
use crate::diagnostics::BetaMixture;
use crate::model::{IdleSetting, OwnRates, Rate, RatesFrom};

use crate::posterior::pooling::{Estimate, Reliabilities, RetainedSet, chains_of, summary_of};
use crate::posterior::quantity::Quantity;
use crate::sampler::Target;

/// A rate whose 95% interval is wider than this is hardly known at all.
const VAGUE_RATE: f64 = 0.4;
/// The same for the number of edges, as the interval's width over the mean.
const VAGUE_EDGES: f64 = 1.0;
/// A prior is overruled by an estimate in a tail of this mass.
const PRIOR_TAIL: f64 = 0.001;

#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    /// The results' `Convergence` has the details, of this and of the next.
    Unstable,
    /// The estimates are stable, but the chains differ on some edge probabilities.
    Disputed,
    /// p + q > 1 in this many per cent of the draws.
    InvertedRates {
        percent: usize,
    },
    /// The data leave a quantity anywhere in this range.
    Vague {
        quantity: Quantity,
        low: f64,
        high: f64,
    },
    /// The gaps in the structure have room for far fewer missing edges than the belief has.
    StructureDisputes,
    /// The belief was cut off at this missing share.
    Ceiling(f64),
    /// The posterior of a rate lies outside what its prior allowed for. Both are given by their means.
    PriorOverruled {
        rate: Rate,
        prior: f64,
        posterior: f64,
    },
    /// Pairs or observers have rates of their own, but too few pairs were measured twice.
    NothingRepeated,
    /// The predictive check fails.
    Misfit,
    /// The observers plainly differ, and the error model takes them as alike.
    ObserversDiffer,
    /// In so many of a survey's reports, of so many, the respondent named the reverse too.
    Echoes([usize; 2]),
    /// So many results from this origin look like ones that were known beforehand.
    LooksKnown(String, usize),
    /// The same for results that were given as candidates, and are taken as such.
    Surprising(String),
    /// Some nodes have nearly the same neighbours.
    Twins,
    Idle(IdleSetting),
    FewChains {
        ran: usize,
        asked: usize,
    },
    FewDraws {
        made: usize,
        asked: usize,
    },
    /// The settings or the verdicts have changed since the chains last ran.
    Outdated,
    /// A merge could not use one of its sessions, for this reason.
    PartLeftOut(String),
    /// Saved chains could not be read, for this reason.
    ChainsLost(String),
}

impl Warning {
    /// Whether it only repeats the checks, which the screens show anyway.
    pub fn repeats_checks(&self) -> bool {
        matches!(self, Self::Unstable | Self::Disputed)
    }
}

pub fn warnings(
    target: &Target,
    sets: &[RetainedSet],
    estimates: &[Estimate],
    convergence: &Convergence,
    fit: &Fit,
    reliabilities: &Reliabilities,
) -> Vec<Warning> {
    let mut found = Vec::from_iter((!convergence.is_stable()).then_some(Warning::Unstable));
    found.extend(
        target
            .held_rates()
            .and_then(|held| held.ceiling)
            .map(Warning::Ceiling),
    );
    if convergence.stage != Stage::WarmingUp {
        found.extend(
            Rate::BOTH
                .into_iter()
                .filter_map(|rate| overruled(target, rate, estimates)),
        );
        let misfits = fit.predictive.as_ref().is_some_and(|check| !check.fits);
        let is_disputed = convergence
            .probabilities
            .is_some_and(|found| !found.is_broad());
        let once_warm = [
            (convergence.is_stable() && is_disputed && !target.counts_edges_directly())
                .then_some(Warning::Disputed),
            inverted_rates(sets),
            vague_noise(estimates).filter(|_| target.model.rates_from == RatesFrom::Structure),
            (misfits && !target.data.has_gatherings()).then_some(Warning::Misfit),
            (target.model.errors.definition().own_rates != OwnRates::Observers
                && reliabilities.observers_differ())
            .then_some(Warning::ObserversDiffer),
        ];
        found.extend(once_warm.into_iter().flatten());
    }
    found.extend(nothing_repeated(target));
    found.extend(
        echoed_reports(&target.data)
            .filter(|_| target.dyads().is_none())
            .map(Warning::Echoes),
    );
    found
}

fn overruled(target: &Target, rate: Rate, estimates: &[Estimate]) -> Option<Warning> {
    let is_stated =
        target.model.share(rate).is_some() || target.model.prior_on(rate).shape != [None; 2];
    let [a, b] = target
        .model
        .beta_prior(rate, target.tally())
        .filter(|_| is_stated)?;
    let (prior, posterior) = (
        BetaMixture::new(vec![(a, b)]),
        summary_of(estimates, Quantity::Rate(rate))?,
    );
    // A prior that does not fall towards an end has nothing against a rate near that end.
    let is_below = a > 1.0 && posterior.mean < prior.quantile(PRIOR_TAIL);
    let is_above = b > 1.0 && posterior.mean > prior.quantile(1.0 - PRIOR_TAIL);
    (is_below || is_above).then_some(Warning::PriorOverruled {
        rate,
        prior: prior.mean,
        posterior: posterior.mean,
    })
}

/// In a directed survey, the reports whose respondent named the reverse too, and all reports.
fn echoed_reports(data: &Measurements) -> Option<[usize; 2]> {
    let survey = data.survey().filter(|_| data.directed)?;
    let own = (survey.reports().iter())
        .filter(|report| report.x > 0 && survey.members()[report.observer as usize].node.is_some());
    let named: FxHashSet<_> = own.map(|report| (report.observer, report.pair)).collect();
    let echoed = named
        .iter()
        .filter(|&&(observer, pair)| named.contains(&(observer, pair.reversed())));
    Some([echoed.count(), named.len()]).filter(|counts| counts[0] > 0)
}

fn inverted_rates(sets: &[RetainedSet]) -> Option<Warning> {
    let rows = chains_of(sets).flat_map(|chain| chain.rows());
    let laws = rows.clone().filter_map(|(_, row)| row.draw.rates);
    let inverted = laws.filter(|laws| laws.p.mean() + laws.q.mean() > 1.0);
    let percent = 100 * inverted.count() / rows.count().max(1);
    (percent >= 5).then_some(Warning::InvertedRates { percent })
}

fn vague_noise(estimates: &[Estimate]) -> Option<Warning> {
    let is_vague = |quantity| {
        let posterior = summary_of(estimates, quantity)?;
        let limit = match quantity {
            Quantity::Edges => VAGUE_EDGES * posterior.mean.max(1.0),
            _ => VAGUE_RATE,
        };
        let (low, high) = (posterior.low, posterior.high);
        (high - low > limit).then_some(Warning::Vague {
            quantity,
            low,
            high,
        })
    };
    summary_of(estimates, Quantity::P)?;
    let rates = Rate::BOTH.into_iter().map(Quantity::Rate);
    rates.chain([Quantity::Edges]).find_map(is_vague)
}

fn nothing_repeated(target: &Target) -> Option<Warning> {
    let is_idle = match target.model.errors.definition().own_rates {
        OwnRates::None => false,
        OwnRates::Pairs if !target.tally().has_repeats() => true,
        _ => target.held_rates().is_some(),
    };
    is_idle.then_some(Warning::NothingRepeated)
}
