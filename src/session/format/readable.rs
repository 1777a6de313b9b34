//! The part of a session that people read and edit. All formats share it, so it may only gain
//! settings that have a default.

use std::collections::BTreeMap;

use itertools::Itertools;
use serde::{Deserialize, Serialize};

use crate::data::{self, Mark, Marks, Measurements};
use crate::input::ReadReport;
use crate::model::{DirectedDegrees, ErrorModel, ModelSettings, Prior, RatesFrom};
use crate::posterior;
use crate::session::tried;
use crate::text::quoted;

/// The report and the enums of `Model` are public types, whose saved names are promised.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Readable {
    pub format: i64,
    /// Text, because TOML's integers end at 2⁶³.
    pub seed: String,
    pub chains: usize,
    /// Whether `chains` is only the least, and netmend may add more.
    #[serde(default)]
    pub more_chains: bool,
    /// How many parts hold a set of chains, so that a file that is cut short cannot pass for whole.
    #[serde(default)]
    pub saved_sets: usize,
    /// Where format 2 kept it.
    pub missing_share: Option<f64>,
    pub model: Model,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub verdicts: Vec<NamedMark>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub tried: Vec<Tried>,
    pub input: ReadReport,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Model {
    prior: Prior,
    errors: ErrorModel,
    directed_degrees: DirectedDegrees,
    #[serde(default = "from_structure")]
    rates_from: RatesFrom,
    missing_share: Option<f64>,
    false_share: Option<f64>,
    alpha: Option<f64>,
    beta: Option<f64>,
    mu: Option<f64>,
    nu: Option<f64>,
    fix_p: Option<f64>,
    fix_q: Option<f64>,
    hyper_max: f64,
    #[serde(default = "test_misses")]
    test_misses: [f64; 2],
    #[serde(default = "test_false_hits")]
    test_false_hits: [f64; 2],
}

/// All that formats 1 and 2 knew.
fn from_structure() -> RatesFrom {
    RatesFrom::Structure
}

fn test_misses() -> [f64; 2] {
    from_structure().test_priors()[0]
}

fn test_false_hits() -> [f64; 2] {
    from_structure().test_priors()[1]
}

/// Conversions both ways between two structs with the same fields, or two enums with the same
/// variants. A new field or variant on either side fails to compile.
macro_rules! mirror {
    (struct $saved:ty, $working:ty: $($field:ident)*) => {
        mirror!(@ $saved, $working, |from| Self { $($field: from.$field),* });
        mirror!(@ $working, $saved, |from| Self { $($field: from.$field),* });
    };
    (enum $saved:ty, $working:ty: $($variant:ident)*) => {
        mirror!(@ $saved, $working, |from| match from { $(<$saved>::$variant => Self::$variant),* });
        mirror!(@ $working, $saved, |from| match from { $(<$working>::$variant => Self::$variant),* });
    };
    (@ $from:ty, $to:ty, |$value:ident| $body:expr) => {
        impl From<$from> for $to {
            fn from($value: $from) -> Self {
                $body
            }
        }
    };
}

mirror!(struct Model, ModelSettings: prior errors directed_degrees rates_from missing_share false_share alpha beta mu nu fix_p fix_q hyper_max test_misses test_false_hits);
mirror!(struct Spread, tried::Spread: mean sd);
mirror!(enum Choice, data::Choice: Picked Known);
mirror!(enum Status, data::Status: Confirmed Rejected Deferred);
mirror!(enum Stage, posterior::Stage: WarmingUp TooFewDraws ChainsDisagree Stable ChecksPass);

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Confirmed,
    Rejected,
    Deferred,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NamedMark {
    source: String,
    target: String,
    verdict: Option<Status>,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    note: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tests: Vec<Test>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    asked: bool,
    pending: Option<String>,
    promise: Option<Promise>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Promise {
    chance: f64,
    hit_chance: f64,
    hit_range: Option<[f64; 2]>,
}

impl From<data::Promise> for Promise {
    fn from(own: data::Promise) -> Self {
        Self {
            chance: own.chance,
            hit_chance: own.hit_chance,
            hit_range: Some(own.hit_range),
        }
    }
}

impl From<Promise> for data::Promise {
    fn from(saved: Promise) -> Self {
        Self {
            chance: saved.chance,
            hit_chance: saved.hit_chance,
            hit_range: saved.hit_range.unwrap_or([saved.hit_chance; 2]),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Test {
    result: Outcome,
    #[serde(default = "typed")]
    origin: String,
    batch: Option<u32>,
    /// Two checksums for each place, as in `1a2b/3c4d 5e6f/7a8b`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    places: String,
    role: Option<Choice>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Choice {
    Picked,
    Known,
}

fn typed() -> String {
    data::Test::TYPED.into()
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Outcome {
    Positive,
    Negative,
}

impl From<data::Test> for Test {
    fn from(test: data::Test) -> Self {
        let result = if test.is_positive {
            Outcome::Positive
        } else {
            Outcome::Negative
        };
        let place = |place: &data::Place| format!("{:x}/{:x}", place.on_disk, place.in_project);
        Self {
            result,
            origin: test.origin,
            role: test.choice.map(Into::into),
            batch: test.traces.batch,
            places: test.traces.places.iter().map(place).join(" "),
        }
    }
}

impl From<Test> for data::Test {
    fn from(saved: Test) -> Self {
        let place = |text: &str| {
            let (on_disk, in_project) = text.split_once('/')?;
            Some(data::Place {
                on_disk: u32::from_str_radix(on_disk, 16).ok()?,
                in_project: u32::from_str_radix(in_project, 16).ok()?,
            })
        };
        Self {
            is_positive: saved.result == Outcome::Positive,
            origin: saved.origin,
            // Format 3 had no roles, but kept the keys of a batch.
            choice: saved
                .role
                .or(saved.batch.map(|_| Choice::Picked))
                .map(Into::into),
            traces: data::Traces {
                batch: saved.batch,
                places: saved.places.split(' ').filter_map(place).collect(),
            },
        }
    }
}

pub fn convert<A, B: From<A>>(items: Vec<A>) -> Vec<B> {
    items.into_iter().map(B::from).collect()
}

pub fn name_marks(marks: &Marks, data: &Measurements) -> Vec<NamedMark> {
    let name = |node: u32| data.names[node as usize].clone();
    let named = marks.iter().map(|(pair, mark)| NamedMark {
        source: name(pair.source),
        target: name(pair.target),
        verdict: mark.status.map(Status::from),
        note: mark.note.clone(),
        tests: convert(mark.tests.clone()),
        asked: mark.is_asked,
        pending: mark.pending.clone(),
        promise: mark.promise.map(Into::into),
    });
    named.collect()
}

pub fn resolve_marks(named: Vec<NamedMark>, data: &Measurements) -> Result<Marks, String> {
    let ids = data.ids();
    let id = |name: &str| {
        let unknown = || format!("a verdict names {}, which is not a node", quoted(name));
        ids.get(name).copied().ok_or_else(unknown)
    };
    let mut marks = Marks::new();
    for row in named {
        let pair = data.pair(id(&row.source)?, id(&row.target)?);
        let mark = Mark {
            status: row.verdict.map(Into::into),
            note: row.note,
            tests: convert(row.tests),
            is_asked: row.asked,
            pending: row.pending,
            promise: row.promise.map(Into::into),
        };
        if marks.insert(pair, mark).is_some() {
            return Err(format!("pair {} has two verdicts", data.describe(pair)));
        }
    }
    marks.retain(|_, mark| !mark.is_blank());
    Ok(marks)
}

#[derive(Serialize, Deserialize)]
pub struct Tried {
    checks: Stage,
    verdicts: usize,
    /// Pairs of positions among the nodes, as in `3-17 0-5`.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    top: String,
    model: Model,
    estimates: BTreeMap<String, Spread>,
}

#[derive(Serialize, Deserialize)]
enum Stage {
    #[serde(rename = "too few draws")]
    TooFewDraws,
    #[serde(rename = "chains disagree")]
    ChainsDisagree,
    #[serde(rename = "stable")]
    Stable,
    #[serde(rename = "checks pass")]
    ChecksPass,
    #[serde(rename = "warming up", other)]
    WarmingUp,
}

#[derive(Serialize, Deserialize)]
struct Spread {
    mean: f64,
    sd: f64,
}

fn convert_values<A, B: From<A>>(estimates: BTreeMap<String, A>) -> BTreeMap<String, B> {
    (estimates
        .into_iter()
        .map(|(name, spread)| (name, spread.into())))
    .collect()
}

impl From<tried::Tried> for Tried {
    fn from(row: tried::Tried) -> Self {
        let pair = |pair: &data::Pair| format!("{}-{}", pair.source, pair.target);
        Self {
            checks: row.stage.into(),
            top: row.top.iter().map(pair).join(" "),
            verdicts: row.verdicts,
            model: row.model.into(),
            estimates: convert_values(row.estimates),
        }
    }
}

impl From<Tried> for tried::Tried {
    fn from(row: Tried) -> Self {
        let pair = |text: &str| {
            let (source, target) = text.split_once('-')?;
            Some(data::Pair {
                source: source.parse().ok()?,
                target: target.parse().ok()?,
            })
        };
        Self {
            stage: row.checks.into(),
            top: row.top.split(' ').filter_map(pair).collect(),
            verdicts: row.verdicts,
            model: row.model.into(),
            estimates: convert_values(row.estimates),
        }
    }
}
