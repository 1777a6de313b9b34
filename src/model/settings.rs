//! The choices that define a posterior.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::errors::{ErrorModel, ErrorPriors, Hyperparameter, PerRate, Rate, RatePrior, Unset};
use super::rates_from::RatesFrom;
use crate::data::Measurements;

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
/// The error model says what becomes of a hyperparameter that is left unset.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct ModelSettings {
    pub prior: Prior,
    pub errors: ErrorModel,
    pub directed_degrees: DirectedDegrees,
    pub rates_from: RatesFrom,
    /// The belief about p and q in other words, unless the next six state it.
    pub missing_share: Option<f64>,
    pub false_share: Option<f64>,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub mu: Option<f64>,
    pub nu: Option<f64>,
    pub fix_p: Option<f64>,
    pub fix_q: Option<f64>,
    pub hyper_max: f64,
    /// The Beta priors on the two error rates of follow-up tests.
    pub test_misses: [f64; 2],
    pub test_false_hits: [f64; 2],
}

impl Default for ModelSettings {
    fn default() -> Self {
        Self {
            prior: Prior::default(),
            errors: ErrorModel::default(),
            directed_degrees: DirectedDegrees::default(),
            rates_from: RatesFrom::default(),
            missing_share: None,
            false_share: None,
            alpha: None,
            beta: None,
            mu: None,
            nu: None,
            fix_p: None,
            fix_q: None,
            hyper_max: 1000.0,
            test_misses: RatesFrom::default().test_priors()[0],
            test_false_hits: RatesFrom::default().test_priors()[1],
        }
    }
}

impl ModelSettings {
    /// The defaults, with the error model that suits the data.
    pub fn for_data(data: &Measurements) -> Self {
        Self {
            errors: ErrorModel::for_data(data),
            ..Self::default()
        }
    }

    /// The same, with the posterior of Peixoto (2018).
    #[cfg(test)]
    pub fn paper() -> Self {
        let mut model = Self::default();
        model.set_rates_from(RatesFrom::Structure);
        model
    }

    pub fn hyperparameter(&self, hyperparameter: Hyperparameter) -> Option<f64> {
        match hyperparameter {
            Hyperparameter::Alpha => self.alpha,
            Hyperparameter::Beta => self.beta,
            Hyperparameter::Mu => self.mu,
            Hyperparameter::Nu => self.nu,
        }
    }

    pub fn prior_on(&self, rate: Rate) -> RatePrior {
        RatePrior {
            shape: rate.hyperparameters().map(|each| self.hyperparameter(each)),
            fixed: PerRate {
                p: self.fix_p,
                q: self.fix_q,
            }[rate],
        }
    }

    /// Takes the place of any share that stood for the same belief.
    pub fn set_prior_on(
        &mut self,
        rate: Rate,
        RatePrior {
            shape: [a, b],
            fixed,
        }: RatePrior,
    ) {
        match rate {
            Rate::P => (self.alpha, self.beta, self.fix_p) = (a, b, fixed),
            Rate::Q => (self.mu, self.nu, self.fix_q) = (a, b, fixed),
        }
        match (self.rates_from, rate) {
            (RatesFrom::Structure, _) => {}
            (_, Rate::P) => self.missing_share = None,
            (_, Rate::Q) => self.false_share = None,
        }
    }

    /// Where hyperparameters come in pairs, sets each lone one's partner to 1.
    pub fn complete_pairs(&mut self) {
        if self.errors.definition().unset_hyperparameters != Some(Unset::SampledInPairs) {
            return;
        }
        for rate in Rate::BOTH {
            let mut prior = self.prior_on(rate);
            if prior.shape != [None; 2] {
                prior.shape = prior.shape.map(|value| value.or(Some(1.0)));
                self.set_prior_on(rate, prior);
            }
        }
    }

    /// The priors on the tests, each under the name of its flag.
    pub fn test_priors(&self) -> [(&'static str, [f64; 2]); 2] {
        [
            ("test-misses", self.test_misses),
            ("test-false-hits", self.test_false_hits),
        ]
    }

    pub fn error_priors(&self) -> ErrorPriors {
        ErrorPriors {
            rates: PerRate::from_fn(|rate| self.prior_on(rate)),
            means: None,
            hyper_max: self.hyper_max,
            tests: PerRate {
                p: self.test_misses,
                q: self.test_false_hits,
            },
        }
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
        if self.rates_from == RatesFrom::Structure {
            write!(out, ", rates from structure")?;
        }
        if self.directed_degrees == DirectedDegrees::Joint {
            write!(out, ", joint degrees")?;
        }
        let bound = Some(self.hyper_max).filter(|&bound| bound != Self::default().hyper_max);
        let values = Hyperparameter::ALL.map(|each| (each.name(), self.hyperparameter(each)));
        let others = [
            ("missing-share", self.missing_share),
            ("false-share", self.false_share),
            ("fix-p", self.fix_p),
            ("fix-q", self.fix_q),
            ("hyper-max", bound),
        ];
        for (name, value) in values.into_iter().chain(others) {
            if let Some(value) = value {
                write!(out, ", {name} {value}")?;
            }
        }
        for ((name, [a, b]), usual) in self
            .test_priors()
            .into_iter()
            .zip(self.rates_from.test_priors())
        {
            if [a, b] != usual {
                write!(out, ", {name} {a},{b}")?;
            }
        }
        Ok(())
    }
}
