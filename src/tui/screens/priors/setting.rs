//! The settings that can be changed while the chains run, each as text and back.

use super::belief::Belief;
use crate::data::{DirectedDegrees, ErrorModel, ModelSettings, Prior};
use crate::tui::format::trimmed;
use crate::tui::look::Look;
use crate::tui::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The prior on p (0) or q (1), in words.
    Rate(usize),
    /// α, β, μ or ν.
    Hyperparameter(usize),
    Prior,
    Errors,
    Degrees,
}

impl Setting {
    /// Those that mean something for these data.
    pub fn all(scene: &Scene) -> Vec<Self> {
        let rate = |rate| {
            [
                Self::Rate(rate),
                Self::Hyperparameter(2 * rate),
                Self::Hyperparameter(2 * rate + 1),
            ]
        };
        let rates = (0..2).filter(|_| !scene.has_scores()).flat_map(rate);
        let degrees = scene.data().is_directed().then_some(Self::Degrees);
        rates
            .chain([Self::Prior, Self::Errors])
            .chain(degrees)
            .collect()
    }

    pub fn label(self, look: &Look) -> String {
        match self {
            Self::Rate(rate) => ["p, missed", "q, spurious"][rate].into(),
            Self::Hyperparameter(index) => format!("  {}", look.glyphs.hyperparameters()[index]),
            Self::Prior => "network prior".into(),
            Self::Errors => "error model".into(),
            Self::Degrees => "degree prior".into(),
        }
    }

    /// Which error rate it bears on.
    pub fn rate(self) -> Option<usize> {
        match self {
            Self::Rate(rate) => Some(rate),
            Self::Hyperparameter(index) => Some(index / 2),
            _ => None,
        }
    }

    /// Empty for a setting that is typed.
    pub fn choices(self) -> Vec<&'static str> {
        match self {
            Self::Prior => Prior::ALL.map(Prior::name).to_vec(),
            Self::Errors => ErrorModel::ALL.map(ErrorModel::name).to_vec(),
            Self::Degrees => DirectedDegrees::ALL.map(DirectedDegrees::name).to_vec(),
            _ => Vec::new(),
        }
    }

    pub fn text(self, model: &ModelSettings) -> String {
        let is_sampled = model.errors == ErrorModel::Heterogeneous;
        match self {
            Self::Rate(rate) => match (fixed_rate(model, rate), beta_prior(model, rate)) {
                (Some(fixed), _) => Belief::Exactly(fixed).words(),
                (_, Some(prior)) => Belief::Beta(prior).words(),
                _ => "sampled".into(),
            },
            Self::Hyperparameter(index) => match hyperparameters(model)[index] {
                _ if fixed_rate(model, index / 2).is_some() => "unused".into(),
                None if is_sampled => "sampled".into(),
                value => trimmed(value.unwrap_or(1.0), 5).replace(',', ""),
            },
            Self::Prior => model.prior.name().into(),
            Self::Errors => model.errors.name().into(),
            Self::Degrees => model.directed_degrees.name().into(),
        }
    }

    /// The model with this setting read from text.
    pub fn set(self, model: &ModelSettings, text: &str) -> Result<ModelSettings, String> {
        let mut changed = model.clone();
        let choice = self
            .choices()
            .iter()
            .position(|&name| name == text)
            .unwrap_or(0);
        match self {
            _ if text == self.text(model) => {}
            Self::Rate(rate) => {
                let (prior, fixed) = match Belief::parse(text)? {
                    Belief::Unset => ([None; 2], None),
                    Belief::Beta(prior) => (prior.map(Some), None),
                    Belief::Exactly(value) => ([None; 2], Some(value)),
                };
                set_rate(&mut changed, rate, prior, fixed);
            }
            Self::Hyperparameter(index) => {
                let mut all = hyperparameters(model);
                all[index] = match text.trim() {
                    "" | "sampled" => None,
                    number => Some(
                        number
                            .parse()
                            .map_err(|_| "Write a positive number, such as 20")?,
                    ),
                };
                let rate = index / 2;
                set_rate(&mut changed, rate, [all[2 * rate], all[2 * rate + 1]], None);
            }
            Self::Prior => changed.prior = Prior::ALL[choice],
            Self::Errors => {
                (changed.errors, changed.fix_p, changed.fix_q) =
                    (ErrorModel::ALL[choice], None, None)
            }
            Self::Degrees => changed.directed_degrees = DirectedDegrees::ALL[choice],
        }
        Ok(changed)
    }

    /// What the setting means, or what its value does.
    pub fn about(self, model: &ModelSettings) -> &'static str {
        match self {
            Self::Rate(0) => {
                "How often a measurement misses a true edge. Try: about 5%, fairly sure"
            }
            Self::Rate(_) => {
                "How often a measurement shows an edge that is not there; per non-edge."
            }
            Self::Hyperparameter(0) => "As if so many true edges had been missed before.",
            Self::Hyperparameter(1) => "As if so many true edges had been seen before.",
            Self::Hyperparameter(2) => "As if so many non-edges had been seen as edges before.",
            Self::Hyperparameter(_) => "As if so many non-edges had been rightly unseen before.",
            Self::Prior => match model.prior {
                Prior::Nested => {
                    "Groups within groups, and each node's own degree. Suits most networks."
                }
                Prior::NestedSbm => "Groups within groups; the nodes of a group have like degrees.",
                Prior::Dcsbm => "One level of groups, and each node's own degree.",
                Prior::Sbm => "One level of groups; the nodes of a group have like degrees.",
                Prior::Cm => "Degrees only, no groups.",
                Prior::Er => "Neither groups nor degrees: every pair is alike.",
            },
            Self::Errors => match model.errors {
                ErrorModel::Uniform => "One p and one q for all pairs.",
                ErrorModel::Heterogeneous => {
                    "Each pair has its own rates. Needs repeated measurements."
                }
                ErrorModel::Extrinsic => "Each pair comes with its own probability Q.",
            },
            Self::Degrees => match model.directed_degrees {
                DirectedDegrees::Separate => {
                    "In-degrees and out-degrees each have their own histogram."
                }
                DirectedDegrees::Joint => "One histogram of (in, out) degree pairs.",
            },
        }
    }
}

/// The Beta prior on p (0) or q (1), unless the rate is fixed, absent, or has a sampled prior.
pub fn beta_prior(model: &ModelSettings, rate: usize) -> Option<[f64; 2]> {
    let default = (model.errors == ErrorModel::Uniform).then_some(1.0);
    let all = hyperparameters(model).map(|value| value.or(default));
    let is_free = fixed_rate(model, rate).is_none() && model.errors != ErrorModel::Extrinsic;
    is_free.then_some([all[2 * rate]?, all[2 * rate + 1]?])
}

fn hyperparameters(model: &ModelSettings) -> [Option<f64>; 4] {
    [model.alpha, model.beta, model.mu, model.nu]
}

fn fixed_rate(model: &ModelSettings, rate: usize) -> Option<f64> {
    [model.fix_p, model.fix_q][rate]
}

fn set_rate(model: &mut ModelSettings, rate: usize, [a, b]: [Option<f64>; 2], fixed: Option<f64>) {
    if rate == 0 {
        (model.alpha, model.beta, model.fix_p) = (a, b, fixed);
    } else {
        (model.mu, model.nu, model.fix_q) = (a, b, fixed);
    }
}
