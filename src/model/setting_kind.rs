//! The kinds of value that a setting can have: how each is read from text, checked and stored.

use std::fmt;
use std::ops::RangeInclusive;

use super::errors::ErrorModel;
use super::network_prior::{DirectedDegrees, Prior};
use super::rates_from::RatesFrom;
use crate::text::quoted;

/// Beyond these, a Beta prior is a point mass for every purpose and its arithmetic loses digits.
const HYPERPARAMETERS: RangeInclusive<f64> = 1e-6..=1e12;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Number(f64),
    Beta([f64; 2]),
    Name(&'static str),
}

/// As it is typed.
impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => write!(out, "{number}"),
            Self::Beta([a, b]) => write!(out, "{a},{b}"),
            Self::Name(name) => write!(out, "{name}"),
        }
    }
}

pub enum Kind {
    /// With the objection to a number that is out of range.
    Number(fn(f64) -> Option<String>),
    /// The two arguments of a Beta law.
    Beta,
    OneOf {
        /// Each name, and what it means.
        options: Vec<(&'static str, &'static str)>,
        /// Words around the name, which takes the place of `{}`.
        phrase: &'static str,
    },
}

impl Kind {
    pub const POSITIVE: Self = Self::Number(unless_positive);
    pub const RATE: Self = Self::Number(|rate| {
        (!(0.0..=1.0).contains(&rate)).then(|| format!("{rate:?}; a rate must be from 0 to 1"))
    });
    pub const SHARE: Self = Self::Number(|share| {
        (!(share > 0.0 && share < 1.0))
            .then(|| format!("{share}; it must lie between 0 and 1, such as 0.2 for a fifth"))
    });
    pub const SHARE_OR_NONE: Self = Self::Number(|share| {
        (!(0.0..1.0).contains(&share)).then(|| {
            format!(
                "{share}; it must be at least 0 and under 1, such as 0.05 for one edge in twenty"
            )
        })
    });

    pub fn one_of<T: Field>(phrase: &'static str) -> Self {
        let options = T::options();
        Self::OneOf { options, phrase }
    }

    /// Empty for numbers.
    pub fn options(&self) -> &[(&'static str, &'static str)] {
        match self {
            Self::OneOf { options, .. } => options,
            _ => &[],
        }
    }

    pub fn names(&self) -> Vec<&'static str> {
        self.options().iter().map(|option| option.0).collect()
    }

    pub fn parse(&self, text: &str) -> Result<Value, String> {
        let number = |text: &str| text.trim().parse().ok();
        match self {
            Self::Number(_) => number(text)
                .map(Value::Number)
                .ok_or_else(|| format!("{} is not a number", quoted(text))),
            Self::Beta => (text.split_once(','))
                .and_then(|(a, b)| Some(Value::Beta([number(a)?, number(b)?])))
                .ok_or_else(|| {
                    "expected two numbers with a comma between them, such as 2,8".into()
                }),
            Self::OneOf { .. } => (self.names().into_iter().find(|&name| name == text))
                .map(Value::Name)
                .ok_or_else(|| format!("expected one of {}", self.names().join(", "))),
        }
    }

    /// The value and what is wrong with it, if anything is.
    pub fn objection(&self, value: Value) -> Option<String> {
        match (self, value) {
            (Self::Number(objection), Value::Number(number)) => objection(number),
            (_, Value::Beta(shape)) => shape.into_iter().find_map(unless_positive),
            _ => None,
        }
    }
}

fn unless_positive(number: f64) -> Option<String> {
    let (low, high) = HYPERPARAMETERS.into_inner();
    (!HYPERPARAMETERS.contains(&number))
        .then(|| format!("{number:?}; it must be a positive number, from {low:e} to {high:e}"))
}

/// A type in which a setting is stored.
pub trait Field: Sized {
    /// Absent for a setting that is unset.
    fn value(&self) -> Option<Value>;

    /// Absent for a value of another kind.
    fn of(value: Value) -> Option<Self>;

    fn options() -> Vec<(&'static str, &'static str)> {
        Vec::new()
    }
}

impl<T: Field> Field for Option<T> {
    fn value(&self) -> Option<Value> {
        self.as_ref()?.value()
    }

    fn of(value: Value) -> Option<Self> {
        T::of(value).map(Some)
    }
}

macro_rules! numeric_fields {
    ($($variant:ident($type:ty)),*) => {$(
        impl Field for $type {
            fn value(&self) -> Option<Value> {
                Some(Value::$variant(*self))
            }

            fn of(value: Value) -> Option<Self> {
                match value {
                    Value::$variant(own) => Some(own),
                    _ => None,
                }
            }
        }
    )*};
}

macro_rules! named_fields {
    ($($type:ty),*) => {$(
        impl Field for $type {
            fn value(&self) -> Option<Value> {
                Some(Value::Name(self.name()))
            }

            fn of(value: Value) -> Option<Self> {
                Self::ALL.into_iter().find(|each| each.value() == Some(value))
            }

            fn options() -> Vec<(&'static str, &'static str)> {
                Self::ALL.map(|each| (each.name(), each.about())).into()
            }
        }
    )*};
}

numeric_fields!(Number(f64), Beta([f64; 2]));
named_fields!(RatesFrom, Prior, ErrorModel, DirectedDegrees);
