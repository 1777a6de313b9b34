//! The choices that define a posterior.

use std::fmt;
use std::sync::LazyLock;

use serde::Serialize;

use super::declarations::with_settings;
use super::errors::{ErrorModel, ErrorPriors, Hyperparameter, PerRate, Rate, RatePrior, Unset};
use super::network_prior::{DirectedDegrees, Prior};
use super::rates_from::RatesFrom;
use super::setting_kind::{Field, Kind, Value};
use crate::data::{Evidence, Measurements};

/// One setting, for the code that treats all alike.
pub struct Setting {
    /// As its flag, without the leading dashes.
    pub name: String,
    /// Stands for the value in the help.
    pub placeholder: String,
    pub help: &'static str,
    pub kind: Kind,
    pub row: Option<FormRow>,
    pub value: fn(&ModelSettings) -> Option<Value>,
    /// Takes a value of its kind, and gives the one that was chosen before.
    pub choose: fn(&mut ModelChoices, Value) -> Option<Value>,
}

/// A setting's own row in the Priors form.
pub struct FormRow {
    pub label: &'static str,
    pub applies_to: fn(&Measurements) -> bool,
}

fn has_rates(data: &Measurements) -> bool {
    matches!(data.unlisted, Evidence::Trials { .. })
}

macro_rules! define {
    (@row) => { None };
    (@row $label:expr, $applies_to:expr) => { Some(FormRow { label: $label, applies_to: $applies_to }) };
    (@given $one:ty) => { $one };
    (@given $a:ty, $b:ty) => { [$a; 2] };
    ($(
        #[doc = $help:literal]
        $name:ident($($argument:ident: $given:ty),+): $stored:ty = $default:expr, $kind:expr $(, row($($row:tt)+))?;
    )*) => {
        /// Everything but the data and the verdicts that the posterior depends on.
        ///
        /// The error model says what becomes of a hyperparameter that is left unset.
        #[derive(Clone, Debug, PartialEq, Serialize)]
        pub struct ModelSettings {
            $(pub $name: $stored,)*
        }

        impl Default for ModelSettings {
            fn default() -> Self {
                Self { $($name: $default,)* }
            }
        }

        /// The settings that the user named.
        #[derive(Clone, Debug, Default)]
        pub struct ModelChoices {
            $(pub $name: Option<define!(@given $($given),+)>,)*
        }

        impl ModelChoices {
            pub(super) fn write_to(&self, model: &mut ModelSettings) {
                $(model.$name = self.$name.map_or(model.$name, Into::into);)*
            }
        }

        pub static SETTINGS: LazyLock<Vec<Setting>> = LazyLock::new(|| vec![$(Setting {
            name: stringify!($name).replace('_', "-"),
            placeholder: [$(stringify!($argument)),+].join(",").to_uppercase(),
            help: $help.trim(),
            kind: $kind,
            row: define!(@row $($($row)+)?),
            value: |model| model.$name.value(),
            choose: |choices, value| std::mem::replace(&mut choices.$name, Field::of(value)).value(),
        }),*]);
    };
}

with_settings!(define);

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

    /// On how often a test misses an edge, and how often it finds a non-edge.
    pub fn test_priors(&self) -> [[f64; 2]; 2] {
        [self.test_misses, self.test_false_hits]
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
        let [test_misses, test_false_hits] = self.rates_from.test_priors();
        let usual = Self {
            prior: self.prior,
            errors: self.errors,
            test_misses,
            test_false_hits,
            ..Self::default()
        };
        for setting in SETTINGS.iter() {
            match (&setting.kind, (setting.value)(self)) {
                (_, value) if value == (setting.value)(&usual) => {}
                (Kind::OneOf { phrase, .. }, Some(Value::Name(name))) => {
                    write!(out, ", {}", phrase.replace("{}", name))?;
                }
                (_, Some(value)) => write!(out, ", {} {value}", setting.name)?,
                (_, None) => {}
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_setting_takes_what_is_typed_and_is_described_with_it() {
        for setting in SETTINGS.iter() {
            let typed = match &setting.kind {
                Kind::Number(_) => "0.25",
                Kind::Beta => "3,4.5",
                Kind::OneOf { options, .. } => options[1].0,
            };
            let (value, mut choices) =
                (setting.kind.parse(typed).unwrap(), ModelChoices::default());
            assert_eq!((setting.choose)(&mut choices, value), None);
            assert_eq!((setting.choose)(&mut choices, value), Some(value));
            let mut model = ModelSettings::default();
            choices.write_to(&mut model);
            assert_eq!((setting.value)(&model), Some(value), "{}", setting.name);
            assert!(model.to_string().contains(typed), "{model}");
        }
    }

    #[test]
    fn the_description_leaves_out_the_defaults() {
        let model = ModelSettings {
            directed_degrees: DirectedDegrees::Joint,
            beta: Some(20.0),
            test_misses: [1.0, 3.0],
            ..ModelSettings::paper()
        };
        assert_eq!(
            model.to_string(),
            "nested prior, uniform errors, rates from structure, joint degrees, beta 20, test-misses 1,3"
        );
    }
}
