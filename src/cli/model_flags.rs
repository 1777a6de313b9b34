//! A flag for each declared setting.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command};

use crate::model::{Kind, ModelChoices, SETTINGS, Setting, Value};

/// Values are checked with the data, so that a bad one is bad input and not bad usage.
#[derive(Clone, Debug, Default)]
pub struct ModelFlags(pub ModelChoices);

impl clap::Args for ModelFlags {
    fn augment_args(command: Command) -> Command {
        command.args(SETTINGS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for ModelFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut flags = Self::default();
        flags.update_from_arg_matches(matches).map(|()| flags)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for setting in SETTINGS.iter() {
            if let Some(&value) = matches.get_one::<Value>(&setting.name) {
                (setting.choose)(&mut self.0, value);
            }
        }
        Ok(())
    }
}

fn flag(setting: &'static Setting) -> Arg {
    let flag = Arg::new(setting.name.as_str())
        .long(setting.name.as_str())
        .value_name(setting.placeholder.as_str())
        .help(setting.help)
        .help_heading("Model");
    match &setting.kind {
        kind @ Kind::OneOf { .. } => flag.value_parser(
            PossibleValuesParser::new(kind.names()).try_map(|name| kind.parse(&name)),
        ),
        kind => flag
            .value_parser(|text: &str| kind.parse(text))
            .allow_hyphen_values(true),
    }
}
