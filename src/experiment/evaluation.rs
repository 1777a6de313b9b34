//! Scores a result against the true network.

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::scores::{self, CalibrationBin};
use super::written::{Posterior, Row};
use super::{EvaluationError, WrittenResults};
use crate::data::{Evidence, Measurements, NodeId, Pair};
use crate::graph::Graph;
use crate::model::RatesFrom;
use crate::text::counted;

/// The fields of `netmend evaluate --json`.
#[derive(Serialize)]
pub struct Evaluation {
    /// Of the reconstructed network to the true one.
    pub similarity: f64,
    pub observed_similarity: f64,
    pub stats: Stats,
    pub degree_kl: Divergences,
    pub ranking: Rankings,
    pub calibration: Vec<CalibrationBin>,
    /// True edges that edges.csv has no row for.
    pub unlisted_true_edges: usize,
    pub nmi: Option<f64>,
    pub true_edges: usize,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct Stats {
    pub edges: Comparison,
    pub assortativity: Comparison,
    pub clustering: Comparison,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reciprocity: Option<Comparison>,
    /// The true rates are those that the measurements happened to have.
    pub p: Comparison,
    pub q: Comparison,
}

/// One statistic on the truth, the data, the reconstruction and the posterior.
#[derive(Serialize)]
pub struct Comparison {
    #[serde(rename = "true")]
    pub truth: Option<f64>,
    pub observed: Option<f64>,
    pub reconstructed: Option<f64>,
    #[serde(flatten)]
    pub posterior: Posterior,
    /// The posterior mean less the truth.
    pub error: Option<f64>,
    /// Whether the 95% interval holds the truth.
    pub covered: Option<bool>,
}

/// From the true degree distribution to each of three estimates.
#[derive(Serialize)]
pub struct Divergences {
    pub observed: f64,
    pub reconstructed: f64,
    pub posterior: f64,
}

#[derive(Serialize)]
pub struct Rankings {
    pub missing: Precision,
    pub spurious: Precision,
}

/// The share of the `k` real errors that each order puts in its first `k` places.
#[derive(Serialize)]
pub struct Precision {
    pub k: usize,
    pub probability: Option<f64>,
    pub score: Option<f64>,
}

/// The true edges, numbered like the result's nodes. Nodes that the result lacks come after those.
struct Truth {
    edges: FxHashSet<Pair>,
    nodes: usize,
}

impl Truth {
    fn new(truth: &Measurements, written: &WrittenResults) -> Result<Self, EvaluationError> {
        let mut nodes = written.ids.len();
        let id = |name: &String| {
            written.ids.get(name).copied().unwrap_or_else(|| {
                nodes += 1;
                (nodes - 1) as NodeId
            })
        };
        let ids: Vec<NodeId> = truth.names.iter().map(id).collect();
        if nodes == written.ids.len() + truth.node_count() {
            return Err(EvaluationError::NothingShared("true network"));
        }
        let renumber = |pair: Pair| {
            Pair::new(
                ids[pair.source as usize],
                ids[pair.target as usize],
                written.is_directed(),
            )
        };
        let edges = truth.observed().map(renumber).collect();
        Ok(Self { edges, nodes })
    }

    fn has(&self, pair: Pair) -> bool {
        self.edges.contains(&pair)
    }

    fn shared_with(&self, pairs: impl IntoIterator<Item = Pair>) -> usize {
        pairs.into_iter().filter(|&pair| self.has(pair)).count()
    }

    fn similarity(&self, pairs: &[Pair]) -> f64 {
        let shared = self.shared_with(pairs.iter().copied());
        scores::similarity(shared, self.edges.len(), pairs.len())
    }
}

/// Matches nodes by name. `groups` holds (node, true group).
pub fn evaluate(
    written: &WrittenResults,
    truth: &Measurements,
    groups: Option<&[(String, String)]>,
) -> Result<Evaluation, EvaluationError> {
    let truth = Truth::new(truth, written)?;
    let select = |keep: fn(&Row) -> bool| -> Vec<Pair> {
        written
            .rows
            .iter()
            .filter(|row| keep(row))
            .map(|row| row.pair)
            .collect()
    };
    let observed = select(|row| row.evidence.is_observed());
    let reconstructed = match written.summary.model.rates_from {
        Some(RatesFrom::Repeats) => select(|row| row.score > 0.0),
        _ => select(|row| row.probability > 0.5),
    };
    let true_edges: Vec<Pair> = truth.edges.iter().copied().collect();
    let networks = [&true_edges, &observed, &reconstructed];
    let graphs = networks.map(|pairs| Graph::new(truth.nodes, pairs));
    let outcomes = written
        .rows
        .iter()
        .map(|row| (row.probability, truth.has(row.pair)));
    let unlisted = true_edges
        .len()
        .saturating_sub(truth.shared_with(select(|_| true)));
    let (p, q) = realised_rates(written, &truth, unlisted);
    let mut warnings = warnings(written, &truth);
    let compare_by = |name, statistic: fn(&Graph, usize) -> Option<f64>| {
        let values = [0, 1, 2].map(|each| statistic(&graphs[each], networks[each].len()));
        compare(written, name, values)
    };
    Ok(Evaluation {
        similarity: truth.similarity(&reconstructed),
        observed_similarity: truth.similarity(&observed),
        stats: Stats {
            edges: compare_by("edges", |_, edges| Some(edges as f64)),
            assortativity: compare_by("assortativity", |graph, _| graph.assortativity()),
            clustering: compare_by("clustering", |graph, _| Some(graph.clustering().0)),
            reciprocity: written
                .is_directed()
                .then(|| compare_by("reciprocity", Graph::reciprocity)),
            p: compare(written, "p", [p, None, None]),
            q: compare(written, "q", [q, None, None]),
        },
        degree_kl: divergences(written, &graphs),
        ranking: rankings(written, &truth, unlisted),
        calibration: scores::calibration(outcomes),
        unlisted_true_edges: unlisted,
        nmi: groups
            .map(|groups| nmi(written, groups, &mut warnings))
            .transpose()?,
        true_edges: true_edges.len(),
        warnings,
    })
}

fn warnings(written: &WrittenResults, truth: &Truth) -> Vec<String> {
    let mut warnings = Vec::new();
    if !written.summary.converged {
        warnings
            .push("The run's checks did not pass, so a longer one may score differently.".into());
    }
    if truth.nodes > written.ids.len() {
        warnings.push(format!(
            "The result lacks {} of the true network, whose edges count as not found.",
            counted(truth.nodes - written.ids.len(), "node")
        ));
    }
    warnings
}

fn compare(written: &WrittenResults, name: &str, values: [Option<f64>; 3]) -> Comparison {
    let [truth, observed, reconstructed] = values;
    let posterior = written.summary.stats.get(name).copied().unwrap_or_default();
    let interval = posterior.low.zip(posterior.high);
    Comparison {
        truth,
        observed,
        reconstructed,
        posterior,
        error: posterior.mean.zip(truth).map(|(mean, truth)| mean - truth),
        covered: interval
            .zip(truth)
            .map(|((low, high), truth)| (low..=high).contains(&truth)),
    }
}

/// The share of measurements of true edges that missed, and of non-edges that saw an edge.
fn realised_rates(
    written: &WrittenResults,
    truth: &Truth,
    unlisted_edges: usize,
) -> (Option<f64>, Option<f64>) {
    let Some(n_default) = written.summary.n_default.map(f64::from) else {
        return (None, None);
    };
    let unlisted = written.summary.possible_pairs as f64 - written.rows.len() as f64;
    // (measured, seen), for edges and for non-edges.
    let mut on_edges = (unlisted_edges as f64 * n_default, 0.0);
    let mut elsewhere = (unlisted * n_default - on_edges.0, 0.0);
    for row in &written.rows {
        if let Evidence::Trials { n, x } = row.evidence {
            let sums = if truth.has(row.pair) {
                &mut on_edges
            } else {
                &mut elsewhere
            };
            *sums = (sums.0 + f64::from(n), sums.1 + f64::from(x));
        }
    }
    let seen = |(measured, seen): (f64, f64)| (measured > 0.0).then(|| seen / measured);
    (seen(on_edges).map(|share| 1.0 - share), seen(elsewhere))
}

fn divergences(written: &WrittenResults, graphs: &[Graph; 3]) -> Divergences {
    let nodes = graphs[0].node_count();
    let [truth, observed, reconstructed] = graphs.each_ref().map(Graph::degree_counts);
    let mut posterior = written.degree_counts.clone();
    if let Some(isolated) = posterior.first_mut() {
        *isolated += (nodes - written.ids.len()) as f64;
    }
    let to = |estimate: &[f64]| scores::degree_divergence(&truth, estimate, nodes);
    Divergences {
        observed: to(&observed),
        reconstructed: to(&reconstructed),
        posterior: to(&posterior),
    }
}

fn rankings(written: &WrittenResults, truth: &Truth, unlisted_edges: usize) -> Rankings {
    let list = |observed: bool, unlisted_errors: usize| {
        let rows = written
            .rows
            .iter()
            .filter(|row| row.evidence.is_observed() == observed);
        let is_error = |row: &Row| truth.has(row.pair) != observed;
        let k = rows.clone().filter(|row| is_error(row)).count() + unlisted_errors;
        // Spurious edges are listed from the least likely up.
        let sign = if observed { -1.0 } else { 1.0 };
        let by = |value: fn(&Row) -> f64| {
            scores::precision(
                rows.clone()
                    .map(|row| (sign * value(row), is_error(row)))
                    .collect(),
                k,
            )
        };
        Precision {
            k,
            probability: by(|row| row.probability),
            score: by(|row| row.score),
        }
    };
    Rankings {
        missing: list(false, unlisted_edges),
        spurious: list(true, 0),
    }
}

fn nmi(
    written: &WrittenResults,
    groups: &[(String, String)],
    warnings: &mut Vec<String>,
) -> Result<f64, EvaluationError> {
    let ours = |node: &String| Some(written.groups[*written.ids.get(node)? as usize]);
    let labels: Vec<_> = (groups.iter())
        .filter_map(|(node, group)| Some((ours(node)?, group)))
        .collect();
    if labels.is_empty() {
        return Err(EvaluationError::NothingShared("true groups"));
    }
    if labels.len() < written.ids.len() {
        let (known, nodes) = (labels.len(), written.ids.len());
        warnings.push(format!(
            "NMI covers only the {known} of {nodes} nodes that have a true group."
        ));
    }
    Ok(scores::normalised_mutual_information(&labels))
}
