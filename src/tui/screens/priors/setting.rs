//! The settings that can be changed while the chains run, each as text and back.

use super::belief::Belief;
use crate::model::{
    DirectedDegrees, ErrorModel, Hyperparameter, ModelSettings, Prior, Rate, RatePrior, RatesFrom,
    Tally, Unset,
};
use crate::number::trimmed;
use crate::tui::look::Look;
use crate::tui::scene::Scene;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    /// The belief about a rate, in words. Where the rates come from repeats, it is a share of the edges.
    Rate(Rate),
    Hyperparameter(Hyperparameter),
    RatesFrom,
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
            .flat_map(rate)
            .chain([Self::RatesFrom])
            .filter(|_| !scene.has_probabilities());
        let degrees = scene.data().is_directed().then_some(Self::Degrees);
        rates
            .chain([Self::Prior, Self::Errors])
            .chain(degrees)
            .collect()
    }

    pub fn label(self, look: &Look, model: &ModelSettings) -> String {
        match self {
            Self::Rate(Rate::P) if model.rates_from == RatesFrom::Repeats => "missing edges".into(),
            Self::Rate(Rate::Q) if model.rates_from == RatesFrom::Repeats => "false edges".into(),
            Self::RatesFrom => "rates from".into(),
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
            Self::RatesFrom => RatesFrom::ALL.map(RatesFrom::name).to_vec(),
            Self::Prior => Prior::ALL.map(Prior::name).to_vec(),
            Self::Errors => ErrorModel::ALL.map(ErrorModel::name).to_vec(),
            Self::Degrees => DirectedDegrees::ALL.map(DirectedDegrees::name).to_vec(),
            _ => Vec::new(),
        }
    }

    pub fn text(self, model: &ModelSettings, tally: &Tally) -> String {
        match self {
            Self::Rate(rate) => {
                let fixed = model.prior_on(rate).fixed.map(Belief::Exactly);
                match fixed.or(model.beta_prior(rate, tally).map(Belief::Beta)) {
                    Some(belief) if model.rates_from == RatesFrom::Repeats => belief
                        .converted(|value| tally.share_at(rate, value))
                        .words(),
                    Some(belief) => belief.words(),
                    None => "sampled".into(),
                }
            }
            Self::Hyperparameter(each) => {
                let side = usize::from(each == each.rate().hyperparameters()[1]);
                match model.hyperparameter(each).or(model
                    .beta_prior(each.rate(), tally)
                    .map(|shape| shape[side]))
                {
                    _ if model.prior_on(each.rate()).fixed.is_some() => "unused".into(),
                    Some(value) => trimmed(value, 4).replace(',', ""),
                    None => "sampled".into(),
                }
            }
            Self::RatesFrom => model.rates_from.name().into(),
            Self::Prior => model.prior.name().into(),
            Self::Errors => model.errors.name().into(),
            Self::Degrees => model.directed_degrees.name().into(),
        }
    }

    /// The model with this setting read from text.
    pub fn set(
        self,
        model: &ModelSettings,
        tally: &Tally,
        text: &str,
    ) -> Result<ModelSettings, String> {
        let mut changed = model.clone();
        let choice = self
            .choices()
            .iter()
            .position(|&name| name == text)
            .unwrap_or(0);
        match self {
            _ if text == self.text(model, tally) => {}
            Self::Rate(rate) => {
                let belief = match model.rates_from {
                    RatesFrom::Repeats => {
                        Belief::parse(text)?.converted(|share| tally.rate_for(rate, share))
                    }
                    _ => Belief::parse(text)?,
                };
                let (shape, fixed) = match belief {
                    Belief::Unset => ([None; 2], None),
                    Belief::Beta([1.0, 1.0]) if model.rates_from == RatesFrom::Structure => {
                        ([None; 2], None)
                    }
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
                // The other argument stays as it is shown.
                let shown = model
                    .beta_prior(edited.rate(), tally)
                    .filter(|_| model.rates_from == RatesFrom::Repeats);
                let shape = [0, 1].map(|side| match edited.rate().hyperparameters()[side] {
                    each if each == edited => value,
                    each => model
                        .hyperparameter(each)
                        .or(shown.map(|shape| shape[side])),
                });
                let goes_in_pairs = shown.is_some()
                    || model.errors.definition().unset_hyperparameters
                        == Some(Unset::SampledInPairs);
                let shape = shape.map(|each| each.filter(|_| value.is_some() || !goes_in_pairs));
                changed.set_prior_on(edited.rate(), RatePrior { shape, fixed: None });
            }
            Self::RatesFrom => changed.set_rates_from(RatesFrom::ALL[choice]),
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
            Self::Rate(Rate::P) if model.rates_from == RatesFrom::Repeats => {
                "The share of the true edges that your data lack. Try: about 20%, sure"
            }
            Self::Rate(Rate::Q) if model.rates_from == RatesFrom::Repeats => {
                "The share of the observed edges that are false. Try: about 1%, sure"
            }
            Self::RatesFrom => match model.rates_from {
                RatesFrom::Repeats => "Your belief, and whatever was measured more than once.",
                RatesFrom::Structure => {
                    "As in the paper: what the groups do not explain counts as error."
                }
            },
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
