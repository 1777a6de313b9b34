//! How the error model fits the measurements.

/// The parts that apply to the error model in use.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit {
    /// Where some pair was measured more than once.
    pub predictive: Option<Predictive>,
    /// Under extrinsic errors.
    pub extrinsic: Option<Extrinsic>,
    /// Typical α, β, μ and ν, under heterogeneous errors.
    pub hyperparameters: Option<[f64; 4]>,
}

/// The histogram of x beside the one that the fitted model generates.
#[derive(Clone, Debug, PartialEq)]
pub struct Predictive {
    /// At most 32, from x = 0 up.
    pub bins: Vec<PredictiveBin>,
    pub fits: bool,
    /// A sentence on the fit, and on what to try if it is poor.
    pub hint: String,
}

/// The pairs with `low <= x <= high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PredictiveBin {
    pub low: u32,
    pub high: u32,
    pub observed: f64,
    pub expected: f64,
}

/// What the model changes against Q > ½.
#[derive(Clone, Debug, PartialEq)]
pub struct Extrinsic {
    /// Q ≤ ½ and probability > ½, likeliest first: positions in `Ranking::pairs`.
    pub added: Vec<u32>,
    /// Q > ½ and probability ≤ ½, least likely first.
    pub removed: Vec<u32>,
    /// A sentence on what `--q-default` implies for the unlisted pairs, if there are any.
    pub default_note: Option<String>,
}
