//! Whether settings suit each other, the data and the verdicts.

use super::errors::{Hyperparameter, OwnRates, Rate, Reads, Unset};
use super::network_prior::DirectedDegrees;
use super::rates_from::RatesFrom;
use super::settings::{ModelSettings, SETTINGS};
use crate::data::{Evidence, Measurements, Pair, Status, Verdict};

/// Settings or a verdict that cannot be used, with the reason and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingsError(pub(crate) String);

/// A setting that is given but has no effect, by the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IdleSetting {
    NoRates(Hyperparameter),
    RateIsFixed(Hyperparameter),
    /// The rate has a prior of its own, or is fixed.
    ShareOverruled(Rate),
    FalseShareUnderStructure,
    BoundWithoutSampling,
    JointDegreesUndirected,
    JointDegreesUncorrected,
}

impl ModelSettings {
    /// Refuses settings that contradict each other or the data. The sampler relies on this.
    pub fn check(&self, data: &Measurements) -> Result<(), SettingsError> {
        self.check_values()
            .and_then(|()| self.check_error_model(data))
            .and_then(|()| self.check_observers(data))
            .and_then(|()| self.check_pairs(data))
            .map_err(SettingsError)
    }

    /// Refuses a verdict that has probability 0 under these settings.
    pub fn check_verdict(
        &self,
        data: &Measurements,
        pair: Pair,
        verdict: Verdict,
    ) -> Result<(), SettingsError> {
        let Some(reason) = self.objection_to_pair(data, pair, verdict) else {
            return Ok(());
        };
        let (pair, status) = (data.describe(pair), Status::from(verdict).name());
        Err(SettingsError(format!(
            "pair {pair} cannot be {status}: {reason}"
        )))
    }

    /// Refuses a pair that cannot be an edge. `wish` is what it then cannot do.
    pub fn check_possible(
        data: &Measurements,
        pair: Pair,
        wish: &str,
    ) -> Result<(), SettingsError> {
        why_impossible(data, pair).map_or(Ok(()), |reason| {
            Err(SettingsError(format!(
                "pair {} cannot {wish}: {reason}",
                data.describe(pair)
            )))
        })
    }

    fn check_values(&self) -> Result<(), String> {
        for setting in SETTINGS.iter() {
            let value = (setting.value)(self);
            if let Some(objection) = value.and_then(|value| setting.kind.objection(value)) {
                return Err(format!("{} is {objection}", setting.name));
            }
        }
        let fixed = (Rate::BOTH.into_iter()).find(|&rate| self.prior_on(rate).fixed.is_some());
        match fixed {
            Some(rate) if self.errors.definition().unset_hyperparameters != Some(Unset::One) => {
                Err(format!(
                    "fix-{} is for uniform errors only, and these are {}; leave the rate free",
                    rate.name(),
                    self.errors.name()
                ))
            }
            _ => Ok(()),
        }
    }

    fn check_error_model(&self, data: &Measurements) -> Result<(), String> {
        let name = self.errors.name();
        match (self.errors.definition().reads, data.unlisted) {
            (Reads::Counts, _) if data.counts.is_none() => Err(format!(
                "{name} errors need a count for each pair, and these data were read without; name \
                 its column with --count-column"
            )),
            (Reads::Counts, _) if self.rates_from == RatesFrom::Structure => Err(format!(
                "the paper's method has no {name} errors; take the rates from repeats, or choose uniform errors"
            )),
            (Reads::Probabilities, Evidence::Trials { .. }) => Err(format!(
                "{name} errors need a probability for each pair, and these data have none; add \
                 a q column, or choose uniform or heterogeneous errors"
            )),
            (Reads::Trials, Evidence::Probability(_)) => Err(format!(
                "{name} errors need trials, and these data hold a probability q for each pair; \
                 choose extrinsic errors, or give n and x columns in place of q"
            )),
            _ => Ok(()),
        }
    }

    fn check_observers(&self, data: &Measurements) -> Result<(), String> {
        if self.errors.definition().own_rates != OwnRates::Observers {
            return Ok(());
        }
        if data.observers.is_none() {
            return Err(
                "errors per observer need to know who made each measurement, and these data \
                        do not say; name the observer column, or give one file for each observer"
                    .into(),
            );
        }
        if data.accountable_observers().is_none() {
            return Err(
                "the pairs without a row count as measured, but it is not known by which \
                        observer; read the file again with coverage all, if each observer measured \
                        every pair, or with coverage listed, if only its own rows"
                    .into(),
            );
        }
        let is_half_set = |&rate: &Rate| {
            let [a, b] = self.prior_on(rate).shape;
            a.is_some() != b.is_some() && self.rates_from == RatesFrom::Structure
        };
        Rate::BOTH.into_iter().find(is_half_set).map_or(Ok(()), |rate| {
            let [a, b] = rate.hyperparameters().map(Hyperparameter::name);
            Err(format!("under errors per observer, {a} and {b} go together; set both, or leave both to be sampled"))
        })
    }

    /// Every pair must be able to be an edge or a non-edge, and the unlisted ones a non-edge.
    fn check_pairs(&self, data: &Measurements) -> Result<(), String> {
        let against_edge = |evidence| self.objection(Verdict::Confirmed, evidence);
        let against_gap = |evidence| self.objection(Verdict::Rejected, evidence);
        if data.unlisted_pairs() > 0 {
            let mut unlisted = data
                .unlisted_census()
                .into_iter()
                .filter(|class| class.1 > 0);
            if let Some(reason) = unlisted.find_map(|(evidence, _)| against_gap(evidence)) {
                return Err(format!(
                    "every pair that is not listed would have to be an edge: {reason}; choose a \
                     value below 1"
                ));
            }
        } else if data
            .listed
            .iter()
            .all(|&(_, q)| q == Evidence::Probability(1.0))
        {
            return Err("every pair has q = 1, so there is nothing to infer".to_owned());
        }
        if self.fix_p.is_none() || self.fix_q.is_none() {
            return Ok(());
        }
        for &(pair, evidence) in &data.listed {
            let Some(no_edge) = against_edge(evidence) else {
                continue;
            };
            if let Some(no_gap) = against_gap(evidence) {
                return Err(format!(
                    "the fixed rates make the data impossible. Pair {} is not an edge: {no_edge}. Nor \
                     is it a non-edge: {no_gap}. Leave one rate free",
                    data.describe(pair)
                ));
            }
        }
        Ok(())
    }

    fn objection_to_pair(
        &self,
        data: &Measurements,
        pair: Pair,
        verdict: Verdict,
    ) -> Option<String> {
        let impossible = why_impossible(data, pair).map(String::from);
        impossible.or_else(|| self.objection(verdict, data.evidence(pair)))
    }

    /// Why a pair with this evidence cannot be in this state, if it cannot.
    fn objection(&self, verdict: Verdict, evidence: Evidence) -> Option<String> {
        use Verdict::{Confirmed, Rejected};
        let (n, x) = match (verdict, evidence) {
            (Confirmed, Evidence::Probability(0.0)) => {
                return Some("its q is 0, which rules an edge out".to_owned());
            }
            (Rejected, Evidence::Probability(1.0)) => {
                return Some("its q is 1, which makes an edge certain".to_owned());
            }
            (_, Evidence::Probability(_)) => return None,
            (_, Evidence::Trials { n, x }) => (n, x),
        };
        let rule = match (verdict, self.fix_p, self.fix_q) {
            (Confirmed, Some(0.0), _) if x < n => "p is fixed at 0, so no edge is missed",
            (Confirmed, Some(1.0), _) if x > 0 => "p is fixed at 1, so no edge is seen",
            (Rejected, _, Some(0.0)) if x > 0 => "q is fixed at 0, so only edges are seen",
            (Rejected, _, Some(1.0)) if x < n => "q is fixed at 1, so a non-edge is always seen",
            _ => return None,
        };
        Some(format!("it was seen {x} of {n} times, but {rule}"))
    }

    pub fn idle_settings(&self, data: &Measurements) -> Vec<IdleSetting> {
        let unset = self.errors.definition().unset_hyperparameters;
        let is_fixed = |rate: Rate| self.prior_on(rate).fixed.is_some();
        let mut idle = Vec::new();
        for given in
            (Hyperparameter::ALL.into_iter()).filter(|&each| self.hyperparameter(each).is_some())
        {
            if unset.is_none() {
                idle.push(IdleSetting::NoRates(given));
            } else if is_fixed(given.rate()) {
                idle.push(IdleSetting::RateIsFixed(given));
            }
        }
        let is_overruled =
            |&rate: &Rate| self.share(rate).is_some() && self.prior_on(rate) != Default::default();
        match self.rates_from {
            RatesFrom::Repeats => idle.extend(
                Rate::BOTH
                    .into_iter()
                    .filter(is_overruled)
                    .map(IdleSetting::ShareOverruled),
            ),
            RatesFrom::Structure => idle.extend(
                self.false_share
                    .map(|_| IdleSetting::FalseShareUnderStructure),
            ),
        }
        if self.hyper_max != Self::default().hyper_max && unset != Some(Unset::Sampled) {
            idle.push(IdleSetting::BoundWithoutSampling);
        }
        if self.directed_degrees == DirectedDegrees::Joint {
            if !data.is_directed() {
                idle.push(IdleSetting::JointDegreesUndirected);
            } else if !self.prior.is_degree_corrected() {
                idle.push(IdleSetting::JointDegreesUncorrected);
            }
        }
        idle
    }
}

fn why_impossible(data: &Measurements, pair: Pair) -> Option<&'static str> {
    if pair.source == pair.target {
        Some("a node does not pair with itself")
    } else if data.design.forbids(pair) {
        Some("it is among the forbidden pairs")
    } else {
        (!data.is_possible(pair)).then_some("both nodes are of one kind in a two-mode network")
    }
}
