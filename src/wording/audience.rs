//! Who reads a sentence, and so how a setting is named in it.

use crate::model::{ErrorModel, Rate};
use crate::number::trimmed;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Audience {
    CommandLine,
    Workbench,
    #[default]
    Library,
}

impl Audience {
    /// A setting of the model, given as its flag without the dashes.
    pub(super) fn setting(self, name: &str) -> String {
        match self {
            Self::CommandLine => format!("--{name}"),
            Self::Workbench if name == "hyper-max" => format!("--{name}"),
            Self::Workbench => format!("{name} on the Priors screen"),
            Self::Library => format!("`Settings::{}`", name.replace('-', "_")),
        }
    }

    /// How to take a rate as known.
    pub(super) fn fixing(self, rate: Rate, value: f64) -> String {
        let (name, value) = (rate.name(), trimmed(value, 2));
        match self {
            Self::CommandLine => format!("--fix-{name} {value}"),
            Self::Workbench => format!("a known {name} of {value}, on the Priors screen"),
            Self::Library => format!("`Settings::fix_{name}({value})`"),
        }
    }

    /// An option for reading the data.
    pub(super) fn reading(self, name: &str) -> String {
        match self {
            Self::CommandLine | Self::Workbench => format!("--{name}"),
            Self::Library => format!("`Reader::{}`", name.replace('-', "_")),
        }
    }

    pub(super) fn errors(self, errors: ErrorModel) -> String {
        match self {
            Self::CommandLine => format!("--errors {}", errors.name()),
            Self::Workbench => format!(
                "the error model \"{}\", on the Priors screen",
                errors.name()
            ),
            Self::Library => format!("`ErrorModel::{errors:?}`"),
        }
    }
}
