//! The choices that define a posterior.

use std::fmt;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{Evidence, Measurements, Pair, Status, Verdict};

/// Beyond these, a Beta prior is a point mass for every purpose and its arithmetic loses digits.
const HYPERPARAMETERS: RangeInclusive<f64> = 1e-6..=1e12;

/// The prior on networks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Prior {
    /// The nested, degree-corrected stochastic block model.
    #[default]
    Nested,
    /// The nested stochastic block model without degree correction.
    NestedSbm,
    /// One level of groups, degree-corrected.
    Dcsbm,
    /// One level of groups, without degree correction.
    Sbm,
    /// The configuration model: degrees, and no groups.
    Cm,
    /// The Erdős–Rényi model: neither degrees nor groups.
    Er,
}

impl Prior {
    pub(crate) const ALL: [Self; 6] = [
        Self::Nested,
        Self::NestedSbm,
        Self::Dcsbm,
        Self::Sbm,
        Self::Cm,
        Self::Er,
    ];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Nested => "nested",
            Self::NestedSbm => "nested-sbm",
            Self::Dcsbm => "dcsbm",
            Self::Sbm => "sbm",
            Self::Cm => "cm",
            Self::Er => "er",
        }
    }

    pub(crate) fn is_degree_corrected(self) -> bool {
        matches!(self, Self::Nested | Self::Dcsbm | Self::Cm)
    }

    /// How many levels of partitions are free to vary.
    pub(crate) fn free_levels(self, nodes: usize) -> usize {
        match self {
            Self::Nested | Self::NestedSbm => nodes.next_power_of_two().ilog2() as usize + 1,
            Self::Dcsbm | Self::Sbm => 1,
            Self::Cm | Self::Er => 0,
        }
    }
}

/// How the measurements err.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ErrorModel {
    /// One rate of missing edges and one of spurious edges.
    #[default]
    Uniform,
    /// Each pair has its own two rates.
    Heterogeneous,
    /// Each pair comes with its own probability.
    Extrinsic,
}

impl ErrorModel {
    pub(crate) const ALL: [Self; 3] = [Self::Uniform, Self::Heterogeneous, Self::Extrinsic];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Heterogeneous => "heterogeneous",
            Self::Extrinsic => "extrinsic",
        }
    }

    /// The model to use when the user names none.
    pub(crate) fn for_data(data: &Measurements) -> Self {
        match data.unlisted {
            Evidence::Counts { .. } => Self::Uniform,
            Evidence::Score(_) => Self::Extrinsic,
        }
    }
}

/// The prior on the degrees of a directed network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum DirectedDegrees {
    /// One histogram of out-degrees and one of in-degrees.
    #[default]
    Separate,
    /// One histogram of (in, out) pairs.
    Joint,
}

impl DirectedDegrees {
    pub(crate) const ALL: [Self; 2] = [Self::Separate, Self::Joint];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Separate => "separate",
            Self::Joint => "joint",
        }
    }
}

/// Everything but the data and the verdicts that the posterior depends on.
///
/// A hyperparameter left unset is 1 under uniform errors, and sampled under heterogeneous errors.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ModelSettings {
    pub prior: Prior,
    pub errors: ErrorModel,
    pub directed_degrees: DirectedDegrees,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub mu: Option<f64>,
    pub nu: Option<f64>,
    pub fix_p: Option<f64>,
    pub fix_q: Option<f64>,
    pub hyper_max: f64,
}

impl Default for ModelSettings {
    fn default() -> Self {
        Self {
            prior: Prior::default(),
            errors: ErrorModel::default(),
            directed_degrees: DirectedDegrees::default(),
            alpha: None,
            beta: None,
            mu: None,
            nu: None,
            fix_p: None,
            fix_q: None,
            hyper_max: 1000.0,
        }
    }
}

/// Settings or a verdict that cannot be used, with the reason and the remedy.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingsError(pub(crate) String);

impl ModelSettings {
    /// The defaults, with the error model that suits the data.
    pub fn for_data(data: &Measurements) -> Self {
        Self {
            errors: ErrorModel::for_data(data),
            ..Self::default()
        }
    }

    fn hyperparameters(&self) -> [(&'static str, Option<f64>); 4] {
        [
            ("alpha", self.alpha),
            ("beta", self.beta),
            ("mu", self.mu),
            ("nu", self.nu),
        ]
    }

    fn fixed_rates(&self) -> [(&'static str, Option<f64>); 2] {
        [("fix-p", self.fix_p), ("fix-q", self.fix_q)]
    }

    /// Refuses settings that contradict each other or the data. The sampler relies on this.
    pub fn check(&self, data: &Measurements) -> Result<(), SettingsError> {
        self.check_values()
            .and_then(|()| self.check_error_model(data))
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
        let Some(reason) = verdict.objection(pair, data, self) else {
            return Ok(());
        };
        let (pair, status) = (data.describe(pair), Status::from(verdict).name());
        Err(SettingsError(format!(
            "pair {pair} cannot be {status}: {reason}"
        )))
    }

    fn check_values(&self) -> Result<(), String> {
        let bound = [("hyper-max", Some(self.hyper_max))];
        for (name, value) in self.hyperparameters().into_iter().chain(bound) {
            if let Some(value) = value.filter(|value| !HYPERPARAMETERS.contains(value)) {
                let (low, high) = HYPERPARAMETERS.into_inner();
                return Err(format!(
                    "{name} is {value:?}; it must be a positive number, from {low:e} to {high:e}"
                ));
            }
        }
        for (name, rate) in self.fixed_rates() {
            let Some(rate) = rate else { continue };
            if !(0.0..=1.0).contains(&rate) {
                return Err(format!("{name} is {rate:?}; a rate must be from 0 to 1"));
            }
            if self.errors != ErrorModel::Uniform {
                let errors = self.errors.name();
                return Err(format!(
                    "{name} is for uniform errors only, and these are {errors}; leave the rate free"
                ));
            }
        }
        Ok(())
    }

    fn check_error_model(&self, data: &Measurements) -> Result<(), String> {
        match (self.errors == ErrorModel::Extrinsic, data.unlisted) {
            (true, Evidence::Counts { .. }) => Err("extrinsic errors need a probability for each \
                pair, and these data hold counts; add a q column, or choose uniform or \
                heterogeneous errors"
                .to_owned()),
            (false, Evidence::Score(_)) => Err(format!(
                "{} errors need counts, and these data hold a probability q for each pair; choose \
                 extrinsic errors, or give n and x columns in place of q",
                self.errors.name()
            )),
            _ => Ok(()),
        }
    }

    /// Every pair must be able to be an edge or a non-edge, and the unlisted ones a non-edge.
    fn check_pairs(&self, data: &Measurements) -> Result<(), String> {
        let against_edge = |evidence| Verdict::Confirmed.objection_from(evidence, self);
        let against_gap = |evidence| Verdict::Rejected.objection_from(evidence, self);
        if data.unlisted_pairs() > 0 {
            if let Some(reason) = against_gap(data.unlisted) {
                return Err(format!(
                    "every pair that is not listed would have to be an edge: {reason}; choose a \
                     value below 1"
                ));
            }
        } else if data.listed.iter().all(|&(_, q)| q == Evidence::Score(1.0)) {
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

    /// One sentence for each setting that is given but has no effect.
    pub fn idle_settings(&self, data: &Measurements) -> Vec<String> {
        let mut idle = Vec::new();
        let fixed = [(self.fix_p, "p is fixed"), (self.fix_q, "q is fixed")];
        for (index, (name, value)) in self.hyperparameters().into_iter().enumerate() {
            let (rate, why) = fixed[index / 2];
            if value.is_some() && self.errors == ErrorModel::Extrinsic {
                idle.push((name, "extrinsic errors have no rates"));
            } else if value.is_some() && rate.is_some() {
                idle.push((name, why));
            }
        }
        if self.hyper_max != Self::default().hyper_max && self.errors != ErrorModel::Heterogeneous {
            idle.push(("hyper-max", "the errors are not heterogeneous"));
        }
        if self.directed_degrees == DirectedDegrees::Joint {
            if !data.is_directed() {
                idle.push(("directed-degrees", "the network is undirected"));
            } else if !self.prior.is_degree_corrected() {
                idle.push(("directed-degrees", "the prior is not degree-corrected"));
            }
        }
        idle.into_iter()
            .map(|(name, why)| format!("The setting {name} has no effect, because {why}."))
            .collect()
    }
}

/// The prior, the error model, and whatever else differs from the defaults.
impl fmt::Display for ModelSettings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            out,
            "{} prior, {} errors",
            self.prior.name(),
            self.errors.name()
        )?;
        if self.directed_degrees == DirectedDegrees::Joint {
            write!(out, ", joint degrees")?;
        }
        let bound = Some(self.hyper_max).filter(|&bound| bound != Self::default().hyper_max);
        let values = self.hyperparameters().into_iter().chain(self.fixed_rates());
        for (name, value) in values.chain([("hyper-max", bound)]) {
            if let Some(value) = value {
                write!(out, ", {name} {value}")?;
            }
        }
        Ok(())
    }
}
