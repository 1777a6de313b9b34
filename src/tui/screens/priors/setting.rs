//! The settings that can be changed while the chains run, each as text and back.

use super::belief::Belief;
use crate::model::{
    DirectedDegrees, ErrorModel, Hyperparameter, ModelSettings, Prior, Rate, RatePrior, Unset,
};
use crate::number::trimmed;
use crate::tui::look::Look;
use crate::tui::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The prior on a rate, in words.
    Rate(Rate),
    Hyperparameter(Hyperparameter),
    Prior,
    Errors,
    Degrees,
}

impl Setting {
    /// Those that mean something for these data.
    pub fn all(scene: &Scene) -> Vec<Self> {
        let rate = |rate: Rate| {
            let [wrong, right] = rate.hyperparameters().map(Self::Hyperparameter);
            [Self::Rate(rate), wrong, right]
        };
        let rates = (Rate::BOTH.into_iter())
            .filter(|_| !scene.has_probabilities())
            .flat_map(rate);
        let degrees = scene.data().is_directed().then_some(Self::Degrees);
        rates
            .chain([Self::Prior, Self::Errors])
            .chain(degrees)
            .collect()
    }

    pub fn label(self, look: &Look) -> String {
        match self {
            Self::Rate(Rate::P) => "p, missed".into(),
            Self::Rate(Rate::Q) => "q, spurious".into(),
            Self::Hyperparameter(each) => format!("  {}", look.glyphs.hyperparameter(each)),
            Self::Prior => "network prior".into(),
            Self::Errors => "error model".into(),
            Self::Degrees => "degree prior".into(),
        }
    }

    /// Which error rate it bears on.
    pub fn rate(self) -> Option<Rate> {
        match self {
            Self::Rate(rate) => Some(rate),
            Self::Hyperparameter(each) => Some(each.rate()),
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
        let is_sampled = model
            .errors
            .definition()
            .unset_hyperparameters
            .is_some_and(|unset| unset != Unset::One);
        match self {
            Self::Rate(rate) => match (model.prior_on(rate).fixed, model.beta_prior(rate)) {
                (Some(fixed), _) => Belief::Exactly(fixed).words(),
                (_, Some(prior)) => Belief::Beta(prior).words(),
                _ => "sampled".into(),
            },
            Self::Hyperparameter(each) => match model.hyperparameter(each) {
                _ if model.prior_on(each.rate()).fixed.is_some() => "unused".into(),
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
                let (shape, fixed) = match Belief::parse(text)? {
                    Belief::Unset => ([None; 2], None),
                    Belief::Beta(prior) => (prior.map(Some), None),
                    Belief::Exactly(value) => ([None; 2], Some(value)),
                };
                changed.set_prior_on(rate, RatePrior { shape, fixed });
            }
            Self::Hyperparameter(edited) => {
                let value = match text.trim() {
                    "" | "sampled" => None,
                    number => Some(
                        number
                            .parse()
                            .map_err(|_| "Write a positive number, such as 20")?,
                    ),
                };
                let shape = (edited.rate().hyperparameters()).map(|each| {
                    if each == edited {
                        value
                    } else {
                        model.hyperparameter(each)
                    }
                });
                let goes_in_pairs =
                    model.errors.definition().unset_hyperparameters == Some(Unset::SampledInPairs);
                let shape = shape.map(|each| each.filter(|_| value.is_some() || !goes_in_pairs));
                changed.set_prior_on(edited.rate(), RatePrior { shape, fixed: None });
            }
            Self::Prior => changed.prior = Prior::ALL[choice],
            Self::Errors => {
                (changed.errors, changed.fix_p, changed.fix_q) =
                    (ErrorModel::ALL[choice], None, None)
            }
            Self::Degrees => changed.directed_degrees = DirectedDegrees::ALL[choice],
        }
        changed.complete_pairs();
        Ok(changed)
    }

    /// What the setting means, or what its value does.
    pub fn about(self, model: &ModelSettings) -> &'static str {
        match self {
            Self::Rate(Rate::P) => {
                "How often a measurement misses a true edge. Try: about 5%, fairly sure"
            }
            Self::Rate(Rate::Q) => {
                "How often a measurement shows an edge that is not there; per non-edge."
            }
            Self::Hyperparameter(Hyperparameter::Alpha) => {
                "As if so many true edges had been missed before."
            }
            Self::Hyperparameter(Hyperparameter::Beta) => {
                "As if so many true edges had been seen before."
            }
            Self::Hyperparameter(Hyperparameter::Mu) => {
                "As if so many non-edges had been seen as edges before."
            }
            Self::Hyperparameter(Hyperparameter::Nu) => {
                "As if so many non-edges had been rightly unseen before."
            }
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
            Self::Errors => model.errors.definition().about,
            Self::Degrees => match model.directed_degrees {
                DirectedDegrees::Separate => {
                    "In-degrees and out-degrees each have their own histogram."
                }
                DirectedDegrees::Joint => "One histogram of (in, out) degree pairs.",
            },
        }
    }
}
