//! The two error rates, and what is believed about them.

use std::ops::{Index, IndexMut};

/// One of the two ways in which a measurement errs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rate {
    /// An edge is missed.
    P,
    /// A non-edge is seen.
    Q,
}

impl Rate {
    pub const BOTH: [Self; 2] = [Self::P, Self::Q];

    pub fn name(self) -> &'static str {
        match self {
            Self::P => "p",
            Self::Q => "q",
        }
    }

    pub fn other(self) -> Self {
        match self {
            Self::P => Self::Q,
            Self::Q => Self::P,
        }
    }

    /// The flag that states the belief about it as a share of the edges.
    pub fn share_name(self) -> &'static str {
        match self {
            Self::P => "missing-share",
            Self::Q => "false-share",
        }
    }

    /// The arguments of its Beta prior: the weight of errors, then that of right results.
    pub fn hyperparameters(self) -> [Hyperparameter; 2] {
        match self {
            Self::P => [Hyperparameter::Alpha, Hyperparameter::Beta],
            Self::Q => [Hyperparameter::Mu, Hyperparameter::Nu],
        }
    }
}

/// An argument of the Beta prior on a rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hyperparameter {
    Alpha,
    Beta,
    Mu,
    Nu,
}

impl Hyperparameter {
    pub const ALL: [Self; 4] = [Self::Alpha, Self::Beta, Self::Mu, Self::Nu];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Alpha => "alpha",
            Self::Beta => "beta",
            Self::Mu => "mu",
            Self::Nu => "nu",
        }
    }

    pub const fn symbol(self) -> &'static str {
        match self {
            Self::Alpha => "α",
            Self::Beta => "β",
            Self::Mu => "μ",
            Self::Nu => "ν",
        }
    }

    pub fn rate(self) -> Rate {
        match self {
            Self::Alpha | Self::Beta => Rate::P,
            Self::Mu | Self::Nu => Rate::Q,
        }
    }
}

/// One value for each rate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PerRate<T> {
    pub p: T,
    pub q: T,
}

impl<T> PerRate<T> {
    pub fn from_fn(mut value: impl FnMut(Rate) -> T) -> Self {
        Self {
            p: value(Rate::P),
            q: value(Rate::Q),
        }
    }
}

impl<T> Index<Rate> for PerRate<T> {
    type Output = T;

    fn index(&self, rate: Rate) -> &T {
        match rate {
            Rate::P => &self.p,
            Rate::Q => &self.q,
        }
    }
}

impl<T> IndexMut<Rate> for PerRate<T> {
    fn index_mut(&mut self, rate: Rate) -> &mut T {
        match rate {
            Rate::P => &mut self.p,
            Rate::Q => &mut self.q,
        }
    }
}

/// What the user has set for one rate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RatePrior {
    /// In the order of [`Rate::hyperparameters`].
    pub shape: [Option<f64>; 2],
    pub fixed: Option<f64>,
}

/// The logarithm of a Beta density, up to a constant.
pub fn ln_belief([a, b]: [f64; 2], rate: f64) -> f64 {
    (a - 1.0) * rate.ln() + (b - 1.0) * (-rate).ln_1p()
}

/// The settings that an error model sees.
#[derive(Clone, Copy, Debug)]
pub struct ErrorPriors {
    pub rates: PerRate<RatePrior>,
    /// Where pairs or observers have rates of their own, the Beta priors on the means of those. The
    /// two means then add up to less than 1.
    pub means: Option<PerRate<[f64; 2]>>,
    /// A sampled hyperparameter is flat up to this.
    pub hyper_max: f64,
    /// The Beta priors on the rates of follow-up tests.
    pub tests: PerRate<[f64; 2]>,
}

/// The law of an error rate, given the current state.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RateLaw {
    Beta(f64, f64),
    /// A fixed rate, or the mean of many.
    Point(f64),
}

impl RateLaw {
    pub fn mean(self) -> f64 {
        match self {
            Self::Beta(a, b) => a / (a + b),
            Self::Point(value) => value,
        }
    }
}
