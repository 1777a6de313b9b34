//! Results out, as plain structs and as a petgraph graph.

use std::collections::{BTreeMap, HashMap};
use std::fmt;
use std::path::Path;
use std::sync::Arc;

use petgraph::{EdgeType, Graph};

use super::draw::build_graph;
use super::{Aim, Draw, Error, ErrorRates, Estimate, HitRate, Trace};
use crate::counts::Accumulation;
use crate::data::{Measurements, NodeId, RowKey};
use crate::export::Column;
use crate::forecast::{self, Batch, PairEstimate, Ranking, Results};
use crate::posterior::{Centrality, Measure, Quantity};
use crate::session::{self, Analysis, Finished};
use crate::wording::{self, Audience};

/// What the posterior says about a network.
#[non_exhaustive]
pub struct Reconstruction {
    /// Whether the strict convergence checks pass.
    pub converged: bool,
    /// Whether a much longer run would leave every mean within half of its sd, apart from the groups.
    pub stable: bool,
    /// The share of the top 100 missing edges that another seed is expected to give. Absent with one
    /// chain.
    pub repeatability: Option<f64>,
    /// What to know before trusting the result, in whole sentences.
    pub warnings: Vec<String>,
    /// Repeats the run, with the same number of sweeps.
    pub seed: u64,
    /// The network's statistics, and the error rates.
    pub estimates: Estimates,
    /// Your own statistics, by name.
    pub statistics: BTreeMap<String, Statistic>,
    /// In the order of [`Dataset::nodes`](super::Dataset::nodes).
    pub nodes: Vec<Node>,
    ids: HashMap<String, NodeId>,
    accumulation: Vec<Accumulation>,
    pub(super) finished: Arc<Finished>,
    audience: Audience,
}

/// The posterior of each built-in quantity. One that is undefined for these data is absent.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimates {
    /// The number of edges.
    pub edges: Estimate,
    /// To the observed network: 1 if they are the same, 0 if they share no edge.
    pub similarity: Option<Estimate>,
    /// The exponential of the entropy of the group sizes.
    pub effective_groups: Option<Estimate>,
    /// The rate of missing an edge.
    pub p: Option<Estimate>,
    /// The rate of seeing an edge that is not there.
    pub q: Option<Estimate>,
    /// The correlation of degrees along edges.
    pub assortativity: Option<Estimate>,
    /// The mean local clustering coefficient.
    pub clustering: Option<Estimate>,
    /// In a directed network, the share of arcs whose reverse is an arc too.
    pub reciprocity: Option<Estimate>,
    /// In a two-mode network, the share of the possible pairs that are edges.
    pub connectance: Option<Estimate>,
    /// In a two-mode network, NODF from 0 to 100.
    pub nestedness: Option<Estimate>,
    /// In a one-mode network, the share of the possible pairs that are edges.
    pub density: Option<Estimate>,
    /// In a one-mode network, the share of the paths of two steps that are closed.
    pub transitivity: Option<Estimate>,
    /// In a one-mode network, Newman's modularity of the groups.
    pub modularity: Option<Estimate>,
}

/// A statistic from [`Settings::statistic`](super::Settings::statistic).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statistic {
    /// Its posterior. Absent if no value was finite.
    pub estimate: Option<Estimate>,
    /// Its values on the drawn networks.
    pub values: Vec<f64>,
}

/// One node.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Node {
    /// Its name.
    pub name: String,
    /// Its likeliest group, counted from 0.
    pub group: usize,
    /// The probability that it is in that group.
    pub group_probability: f64,
    /// Its posterior mean degree, with directions dropped.
    pub degree: f64,
    /// What to show for it. It is the name, unless the input had a label too.
    pub label: String,
    /// Its values in the node list or the graph file, as written.
    pub attributes: BTreeMap<String, String>,
}

/// One pair of nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct NodePair<'a> {
    /// The name of the first node.
    pub source: &'a str,
    /// The name of the second node.
    pub target: &'a str,
    /// Whether it was seen at least once, or came with a probability above ½.
    pub observed: bool,
    /// That it is an edge, by the block model alone.
    pub probability: f64,
    /// The Monte Carlo error of `probability`.
    pub error: f64,
    /// The log-odds of `chance`.
    pub score: f64,
    /// That it is an edge, all things considered. Every list is in its order.
    pub chance: f64,
}

/// Pairs to test, each with the chance that its test is positive.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TestBatch<'a> {
    /// Unobserved pairs, the best first.
    pub candidates: Vec<(NodePair<'a>, f64)>,
    /// Observed edges, drawn at random. They measure how often the test finds a known edge.
    pub controls: Vec<(NodePair<'a>, f64)>,
    /// The `key` column of `netmend pick`: for each candidate, and then for each control.
    pub keys: Vec<String>,
    /// The positive tests to expect among the candidates.
    pub expected: f64,
    /// The lower end of their 80% interval.
    pub low: usize,
    /// Its upper end.
    pub high: usize,
    /// Present if some candidates have a score of their own in the data.
    pub warning: Option<String>,
}

impl Reconstruction {
    /// The results in a session file, without sampling.
    pub fn open(session: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_for(session.as_ref(), Audience::Library)
    }

    pub(crate) fn open_for(session: &Path, audience: Audience) -> Result<Self, Error> {
        let finished = session::load(session).and_then(Analysis::finished);
        Ok(Self::of(
            Arc::new(finished.map_err(Error::of)?),
            [].iter(),
            audience,
        ))
    }

    /// Writes the session file alone. One with other verdicts or notes is first copied aside.
    pub fn save(&self, session: impl AsRef<Path>) -> Result<(), Error> {
        self.finished
            .analysis
            .save(session.as_ref())
            .map_err(Error::of)
    }

    /// The text of one result file, such as `summary.json` or `nodes.csv`. Absent for another name.
    pub fn file(&self, name: &str) -> Option<String> {
        String::from_utf8(self.finished.content(name, self.audience)?).ok()
    }

    pub(crate) fn columns(&self, name: &str) -> Option<Vec<(String, Column)>> {
        self.finished.columns(name, self.audience)
    }

    /// Writes the files that `netmend run` writes, the session among them. A session with other
    /// verdicts or notes that is already there is first copied to `session.backup-1.toml`.
    pub fn write(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        self.finished
            .write(folder.as_ref(), self.audience)
            .map_err(Error::of)?;
        Ok(())
    }

    /// Every listed pair and every candidate, likeliest first.
    pub fn pairs(&self) -> impl ExactSizeIterator<Item = NodePair<'_>> {
        self.rows(&self.ranking().likeliest)
    }

    /// The candidates that were not observed, likeliest first.
    pub fn missing(&self) -> impl ExactSizeIterator<Item = NodePair<'_>> {
        self.rows(&self.ranking().missing)
    }

    /// The best unobserved pairs that have neither a verdict nor a test, with at most `per_node` of any
    /// one node. Each comes with the chance that a test of it is positive.
    pub fn pick(&self, count: usize, per_node: Option<usize>) -> Vec<(NodePair<'_>, f64)> {
        self.batch(count, per_node, 0).candidates
    }

    /// The same with the hits to expect, and with so many observed edges as controls.
    pub fn batch(&self, count: usize, per_node: Option<usize>, controls: usize) -> TestBatch<'_> {
        let aim = forecast::Aim {
            per_node,
            ..forecast::Aim::best(count)
        };
        self.batch_of(&self.finished.results, &aim, controls)
    }

    /// The same among the pairs of chosen nodes. It fails for a name that no node has.
    pub fn aimed_batch(&self, aim: &Aim) -> Result<TestBatch<'_>, Error> {
        let own = aim.on(self.data())?;
        if own.involving.is_none() {
            return Ok(self.batch_of(&self.finished.results, &own, aim.controls));
        }
        let mut analysis = self.finished.analysis.clone();
        analysis.prepare_for(&own);
        Ok(self.batch_of(&analysis.listed().map_err(Error::of)?, &own, aim.controls))
    }

    fn batch_of(&self, results: &Results, aim: &forecast::Aim, controls: usize) -> TestBatch<'_> {
        let marks = self.finished.analysis.marks();
        let batch = Batch::pick(results, marks, aim, |_| true)
            .with_controls(results, marks, controls, self.seed);
        let rows = batch.rows.iter().filter_map(|&(pair, promise)| {
            Some((self.named(results.ranking.get(pair)?), promise.hit_chance))
        });
        let ((controls, candidates), sum) =
            (rows.partition(|row| row.0.observed), batch.expected());
        let keys = RowKey::of_batch(&results.target.data, &batch.rows);
        TestBatch {
            candidates,
            controls,
            keys: keys.into_iter().map(|key| key.to_string()).collect(),
            expected: sum.hits,
            low: sum.low,
            high: sum.high,
            warning: wording::own_rows(&batch, self.data()),
        }
    }

    /// The observed pairs, least likely first.
    pub fn spurious(&self) -> impl ExactSizeIterator<Item = NodePair<'_>> {
        self.rows(&self.ranking().spurious)
    }

    /// One pair by name. Absent for an unknown name, or a pair too unlikely to be a candidate.
    pub fn pair(&self, source: &str, target: &str) -> Option<NodePair<'_>> {
        let pair = self
            .data()
            .pair(*self.ids.get(source)?, *self.ids.get(target)?);
        self.ranking().get(pair).map(|row| self.named(row))
    }

    /// Each observer by name, the most reliable first. Empty unless the data say who measured.
    pub fn observers(&self) -> impl ExactSizeIterator<Item = (&str, ErrorRates)> {
        let members = self.data().observer_members();
        let ranked = self.finished.results.reliabilities.ranked();
        ranked.map(move |(position, own)| (members[position].name.as_str(), ErrorRates::of(own)))
    }

    /// The error rates of the follow-up tests, if there are any.
    pub fn tests(&self) -> Option<ErrorRates> {
        self.ranking().tests.map(ErrorRates::of)
    }

    /// One for each node. Absent for in-degree and out-degree in an undirected network.
    ///
    /// The first call works out all measures, which takes a second or a few.
    pub fn centrality(&self, measure: Measure) -> Option<&[Centrality]> {
        let mut all = self.finished.results.centralities.standings().iter();
        Some(&all.find(|each| each.measure == measure)?.nodes)
    }

    /// The share of the true edges that were seen, and the ends of its 95% interval.
    pub fn completeness(&self) -> [f64; 3] {
        self.finished.results.completeness()
    }

    /// The same for each node. It is NaN for a node that has no edge in any draw.
    pub fn node_completeness(&self) -> &[[f64; 3]] {
        self.finished.results.centralities.completeness()
    }

    /// For each node, the sum of its rates and the ends of its 95% interval. Empty without counts.
    pub fn strengths(&self) -> &[[f64; 3]] {
        self.data().strengths()
    }

    /// A pair's sightings for each unit of effort, or its association index, and the ends of its 95% interval. Absent
    /// without counts, and for an unknown name.
    pub fn rate(&self, source: &str, target: &str) -> Option<[f64; 3]> {
        let (data, ends) = (
            self.data(),
            (*self.ids.get(source)?, *self.ids.get(target)?),
        );
        let pair = Some(data.pair(ends.0, ends.1)).filter(|&pair| data.is_possible(pair))?;
        Some(data.rate(data.sightings(pair)?))
    }

    /// The edges that less or more effort would show. Empty without counts.
    pub fn accumulation(&self) -> &[Accumulation] {
        &self.accumulation
    }

    /// The self-test, and what your own tests have found.
    pub fn hit_rate(&self) -> HitRate {
        HitRate::of(&self.finished.results, self.finished.analysis.marks())
    }

    /// One for each chain, also for any that is still starting up.
    pub fn traces(&self) -> Vec<Trace> {
        let results = &self.finished.results;
        results
            .traces
            .iter()
            .map(|trace| Trace::of(trace, results))
            .collect()
    }

    /// For each level, the finest first, the group of each node.
    pub fn hierarchy(&self) -> Vec<Vec<usize>> {
        let levels = self.finished.results.groups.levels.iter();
        levels
            .map(|level| level.group_of.iter().map(|&group| group as usize).collect())
            .collect()
    }

    /// The networks that [`Settings::draws`](super::Settings::draws) asked for.
    pub fn draws(&self) -> impl ExactSizeIterator<Item = Draw<'_>> {
        let data = self.data();
        (self.finished.draws.iter()).map(move |edges| Draw { data, edges })
    }

    /// The pairs with a probability above `threshold`, which is each edge's weight.
    ///
    /// Nodes keep their indices. A directed graph of an undirected network has each edge both
    /// ways; an undirected graph of a directed network has two edges for a mutual pair.
    ///
    /// ```
    /// use netmend::petgraph::graph::UnGraph;
    ///
    /// let data = netmend::Dataset::read("example:karate")?;
    /// let graph: UnGraph<String, f64> = netmend::Settings::new().sweeps(200).run(&data)?.graph(0.5);
    /// assert_eq!(graph.node_count(), 34);
    /// # Ok::<(), netmend::Error>(())
    /// ```
    pub fn graph<Ty: EdgeType>(&self, threshold: f64) -> Graph<String, f64, Ty> {
        let data = self.data();
        let edges = self
            .ranking()
            .pairs
            .iter()
            .filter(|row| row.probability > threshold)
            .map(|row| (row.pair, row.probability));
        build_graph(data.names.iter().cloned(), edges, data.is_directed())
    }

    /// The network of network.graphml, with each edge's chance as its weight.
    pub fn mended<Ty: EdgeType>(&self) -> Graph<String, f64, Ty> {
        let data = self.data();
        let edges = self.ranking().mended().map(|row| (row.pair, row.chance()));
        build_graph(data.names.iter().cloned(), edges, data.is_directed())
    }

    pub(super) fn of<'a>(
        finished: Arc<Finished>,
        statistics: impl Iterator<Item = &'a String>,
        audience: Audience,
    ) -> Self {
        let results = &finished.results;
        let statistics = statistics.zip(&results.statistics).map(|(name, found)| {
            let estimate = found.summary.as_ref().map(Estimate::of);
            let values = found.values.clone();
            (name.clone(), Statistic { estimate, values })
        });
        Self {
            converged: results.convergence.passed(),
            stable: results.convergence.is_stable(),
            repeatability: results.repeatability(),
            warnings: [
                finished.analysis.report.warnings.clone(),
                finished.warnings(audience),
            ]
            .concat(),
            seed: finished.analysis.seed,
            estimates: Estimates::of(results),
            statistics: statistics.collect(),
            nodes: nodes(results),
            accumulation: results.accumulation(),
            ids: results.target.data.names.iter().cloned().zip(0..).collect(),
            finished,
            audience,
        }
    }

    fn data(&self) -> &Measurements {
        &self.finished.analysis.data
    }

    fn ranking(&self) -> &Ranking {
        &self.finished.results.ranking
    }

    fn rows<'a>(&'a self, list: &'a [u32]) -> impl ExactSizeIterator<Item = NodePair<'a>> {
        self.ranking().rows(list).map(|row| self.named(row))
    }

    fn named(&self, row: &PairEstimate) -> NodePair<'_> {
        let [source, target] = self
            .data()
            .shown_ends(row.pair)
            .map(|end| self.data().names[end as usize].as_str());
        NodePair {
            source,
            target,
            observed: row.evidence.is_observed(),
            probability: row.probability,
            error: row.error.into(),
            score: row.score,
            chance: row.chance(),
        }
    }
}

impl fmt::Debug for Reconstruction {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        (out.debug_struct("Reconstruction"))
            .field("converged", &self.converged)
            .field("warnings", &self.warnings)
            .field("seed", &self.seed)
            .field("estimates", &self.estimates)
            .finish_non_exhaustive()
    }
}

impl Estimates {
    fn of(results: &Results) -> Self {
        let of = |quantity| Some(Estimate::of(&results.estimate(quantity)?.posterior));
        Self {
            edges: of(Quantity::Edges).expect("every state has a number of edges"),
            similarity: of(Quantity::Similarity),
            effective_groups: of(Quantity::EffectiveGroups),
            p: of(Quantity::P),
            q: of(Quantity::Q),
            assortativity: of(Quantity::Assortativity),
            clustering: of(Quantity::Clustering),
            density: of(Quantity::Density),
            transitivity: of(Quantity::Transitivity),
            modularity: of(Quantity::Modularity),
            reciprocity: of(Quantity::Reciprocity),
            connectance: of(Quantity::Connectance),
            nestedness: of(Quantity::Nestedness),
        }
    }
}

fn nodes(results: &Results) -> Vec<Node> {
    let data = &results.target.data;
    let node = |(index, name): (usize, &String)| Node {
        name: name.clone(),
        group: results.groups.levels[0].group_of[index] as usize,
        group_probability: results.groups.probability[index],
        degree: results.degrees.nodes[index].mean,
        label: data.label(index as NodeId).into(),
        attributes: (data.node_table.attributes.iter())
            .filter_map(|each| Some((each.name.clone(), each.value(index as NodeId)?.into())))
            .collect(),
    };
    data.names.iter().enumerate().map(node).collect()
}
