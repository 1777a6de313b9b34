//! What the user should know before trusting the results.

use super::convergence::{Convergence, Stage};
use super::fit::Fit;
use crate::model::{IdleSetting, Rate};
use crate::posterior::pooling::{Estimate, Kept, summary_of};
use crate::posterior::quantity::Quantity;
use crate::sampler::Target;

/// A rate whose 95% interval is wider than this is hardly known at all.
const VAGUE_RATE: f64 = 0.4;
/// The same for the number of edges, as the interval's width over the mean.
const VAGUE_EDGES: f64 = 1.0;

#[derive(Clone, Debug, PartialEq)]
pub enum Warning {
    /// The results' `Convergence` has the details, of this and of the next.
    ChecksFail,
    GroupsUnsettled,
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
    /// Pairs have rates of their own, but none was measured twice.
    NothingRepeated,
    /// The predictive check fails.
    Misfit,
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
    /// Saved chains could not be read, for this reason.
    ChainsLost(String),
}

impl Warning {
    /// Whether it only repeats the checks, which screens and the report show anyway.
    pub fn repeats_checks(&self) -> bool {
        matches!(self, Self::ChecksFail | Self::GroupsUnsettled)
    }
}

pub fn warnings(
    target: &Target,
    chains: &[Kept],
    estimates: &[Estimate],
    convergence: &Convergence,
    fit: &Fit,
) -> Vec<Warning> {
    let mut found = Vec::from_iter((!convergence.passed()).then_some(Warning::ChecksFail));
    if convergence.stage != Stage::WarmingUp {
        let misfits = fit.predictive.as_ref().is_some_and(|check| !check.fits);
        let once_warm = [
            (convergence.groups.stage != Stage::ChecksPass).then_some(Warning::GroupsUnsettled),
            inverted_rates(chains),
            vague_noise(estimates),
            misfits.then_some(Warning::Misfit),
        ];
        found.extend(once_warm.into_iter().flatten());
    }
    found.extend(nothing_repeated(target));
    found
}

fn inverted_rates(chains: &[Kept]) -> Option<Warning> {
    let rows = chains.iter().flat_map(Kept::rows);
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
    let unlisted = (data.unlisted_pairs() > 0).then_some(data.unlisted);
    let mut all = data.listed.iter().map(|listed| listed.1).chain(unlisted);
    (model.errors.definition().has_pair_rates && all.all(|evidence| evidence.trials() <= 1))
        .then_some(Warning::NothingRepeated)
}
