//! What the user should know before trusting the results.

use super::convergence::{Convergence, Stage};
use super::fit::Fit;
use crate::diagnostics::BetaMixture;
use crate::model::{IdleSetting, OwnRates, Rate};
use crate::posterior::pooling::{Estimate, Kept, Reliabilities, chains_of, summary_of};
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
    /// The results' `Convergence` has the details, of this and of the next two.
    ChecksFail,
    GroupsUnsettled,
    /// The checks pass, but for a few edge probabilities.
    FewDisputed,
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
    /// So many chains are stuck in a plainly worse state, and are left out.
    Trapped(usize),
    /// So many were, and have been dropped.
    Dropped(u32),
    /// The posterior of a rate lies outside what its prior allowed for. Both are given by their means.
    PriorOverruled {
        rate: Rate,
        prior: f64,
        posterior: f64,
    },
    /// Pairs have rates of their own, but none was measured twice.
    NothingRepeated,
    /// The predictive check fails.
    Misfit,
    /// The observers plainly differ, and the error model takes them as alike.
    ObserversDiffer,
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
    /// Whether it only repeats the checks, which screens and the report show anyway.
    pub fn repeats_checks(&self) -> bool {
        matches!(
            self,
            Self::ChecksFail | Self::GroupsUnsettled | Self::FewDisputed
        )
    }
}

pub fn warnings(
    target: &Target,
    sets: &[Kept],
    estimates: &[Estimate],
    convergence: &Convergence,
    fit: &Fit,
    reliabilities: &Reliabilities,
) -> Vec<Warning> {
    let mut found = Vec::from_iter((!convergence.passed()).then_some(Warning::ChecksFail));
    let (trapped, dropped) = (
        convergence.absent.trapped,
        sets.iter().map(|set| set.record.dropped).sum(),
    );
    found.extend((trapped > 0).then_some(Warning::Trapped(trapped)));
    found.extend((dropped > 0).then_some(Warning::Dropped(dropped)));
    if convergence.estimates.stage != Stage::WarmingUp && convergence.absent.carried == 0 {
        found.extend(
            Rate::BOTH
                .into_iter()
                .filter_map(|rate| overruled(target, rate, estimates)),
        );
    }
    if convergence.stage != Stage::WarmingUp {
        let misfits = fit.predictive.as_ref().is_some_and(|check| !check.fits);
        let is_disputed = convergence
            .probabilities
            .is_some_and(|found| found.disputed > 0);
        let once_warm = [
            (convergence.groups.stage != Stage::ChecksPass)
                .then_some(Warning::GroupsUnsettled)
                .or((convergence.passed() && is_disputed).then_some(Warning::FewDisputed)),
            inverted_rates(sets),
            vague_noise(estimates),
            misfits.then_some(Warning::Misfit),
            (target.model.errors.definition().own_rates != OwnRates::Observers
                && reliabilities.observers_differ())
            .then_some(Warning::ObserversDiffer),
        ];
        found.extend(once_warm.into_iter().flatten());
    }
    found.extend(nothing_repeated(target));
    found
}

fn overruled(target: &Target, rate: Rate, estimates: &[Estimate]) -> Option<Warning> {
    let [a, b] = target.model.beta_prior(rate)?;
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

fn inverted_rates(sets: &[Kept]) -> Option<Warning> {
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

fn nothing_repeated(Target { data, model, .. }: &Target) -> Option<Warning> {
    let unlisted = data
        .unlisted_census()
        .into_iter()
        .filter(|class| class.1 > 0)
        .map(|class| class.0);
    let mut all = data.listed.iter().map(|listed| listed.1).chain(unlisted);
    (model.errors.definition().own_rates == OwnRates::Pairs
        && all.all(|evidence| evidence.trials() <= 1))
    .then_some(Warning::NothingRepeated)
}
