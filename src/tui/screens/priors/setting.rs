//! The settings that can be changed while the chains run, each as text and back.

use super::belief::Belief;
use crate::model::{
    self, Hyperparameter, ModelChoices, ModelSettings, Rate, RatePrior, RatesFrom, SETTINGS, Tally,
    Unset, Value,
};
use crate::number::trimmed;
use crate::tui::look::Look;
use crate::tui::scene::Scene;

#[derive(Clone, Copy)]
pub enum Setting {
    /// The belief about a rate, in words. Where the rates come from repeats, it is a share of the edges.
    Rate(Rate),
    Hyperparameter(Hyperparameter),
    /// One whose declaration gives it a row, with that row's label.
    Declared(&'static model::Setting, &'static str),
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
            .filter(|_| !scene.has_probabilities());
        let declared = SETTINGS.iter().filter_map(|setting| {
            let row = setting.row.as_ref()?;
            (row.applies_to)(scene.data()).then_some(Self::Declared(setting, row.label))
        });
        rates.chain(declared).collect()
    }

    pub fn label(self, look: &Look, model: &ModelSettings) -> String {
        match self {
            Self::Rate(Rate::P) if model.rates_from == RatesFrom::Repeats => "missing edges".into(),
            Self::Rate(Rate::Q) if model.rates_from == RatesFrom::Repeats => "false edges".into(),
            Self::Rate(Rate::P) => "p, missed".into(),
            Self::Rate(Rate::Q) => "q, spurious".into(),
            Self::Hyperparameter(each) => format!("  {}", look.glyphs.hyperparameter(each)),
            Self::Declared(_, label) => label.into(),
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
            Self::Declared(setting, _) => setting.kind.names(),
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
            Self::Declared(setting, _) => {
                (setting.value)(model).map_or_else(String::new, |value| value.to_string())
            }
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
            Self::Declared(setting, _) => {
                let mut choices = ModelChoices::default();
                (setting.choose)(&mut choices, setting.kind.parse(text)?);
                changed = choices.over(model);
            }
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
            Self::Declared(setting, _) => (setting.kind.options().iter())
                .find(|option| (setting.value)(model) == Some(Value::Name(option.0)))
                .map_or(setting.help, |option| option.1),
        }
    }
}
