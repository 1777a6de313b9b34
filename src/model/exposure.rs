//! How many edges each node lacks because its pairs were looked at less than fully.
//!
//! A port's degree under a full look is drawn about the mean of its kind, which in a directed network follows the
//! node's other degree. What was seen of it is a Poisson count, and the two are weighed by their precisions. Its
//! partners are in proportion to their own degrees. The groups have no say, as they have none in the error rates.

use rustc_hash::FxHashMap;

use super::look::Looks;
use super::ports::Ports;
use crate::data::{Counts, Measurements, NodeId, Pair};

/// A port that shows less of its edges than this is *thin*. Above it, the paths of a pair mean what they say.
const THIN: f64 = 0.8;
const ROUNDS: usize = 30;
/// Of a degree about the mean of its kind, over the square of that.
const RELATIVE_VARIANCES: [f64; 2] = [0.02, 10.0];
/// Nodes whose efforts differ by less than this in their logarithms are looked at alike.
const EFFORT_STEP: f64 = 0.2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Port {
    pub is_thin: bool,
    pub seen: f64,
    /// The further edges that a full look would show, and the sd of the logarithm of that mean.
    pub lacking: f64,
    pub sd: f64,
    /// Edges that even a full look misses are spread as those that it shows, but for nodes that have few partners
    /// left. This is its part of them on pairs that were hardly looked at, for missing odds of 1.
    pub missable: f64,
}

/// A pair was *hardly looked at* if its look was not full, and one of its ports is thin.
#[derive(Debug, PartialEq)]
pub struct Exposure {
    looks: Looks,
    pub ports: Vec<Port>,
    /// As for a port, over all those pairs.
    pub missable: f64,
    pub lacking: f64,
    pub sd: f64,
    /// The part of `lacking` on pairs that were measured.
    pub lacking_of_measured: f64,
}

/// The source's port and the target's.
pub fn ports_of(data: &Measurements, pair: Pair) -> [usize; 2] {
    let ports = Ports::new(data.directed);
    [ports.tail(pair.source), ports.head(pair.target)]
}

/// A node's port as a source, and as a target.
pub fn ports_of_node(data: &Measurements, node: NodeId) -> [usize; 2] {
    let ports = Ports::new(data.directed);
    [ports.tail(node), ports.head(node)]
}

/// The looks of all pairs, in space that does not grow with their number.
struct Field<'a> {
    data: &'a Measurements,
    /// Of each node. The unlisted pairs between two classes share a look.
    classes: Vec<usize>,
    /// From each class to each. Absent within a kind.
    between: Vec<Vec<Option<f64>>>,
    /// Pairs that differ from their classes: the look of those, and their own unless they are forbidden.
    exceptions: Vec<(Pair, f64, Option<f64>)>,
}

impl<'a> Field<'a> {
    fn new(data: &'a Measurements, looks: &Looks) -> Self {
        let (mut numbers, mut firsts) = (FxHashMap::default(), Vec::new());
        let class = |node: NodeId| {
            let effort = data
                .counts
                .as_ref()
                .and_then(|own| own.node_efforts.get(node as usize));
            let effort = effort.map(|own| (own.ln() / EFFORT_STEP).round() as i32);
            let key = (
                data.is_second_kind(node),
                data.times_asked(node),
                data.design.is_capped(node),
                data.side.is_new(node),
                effort,
            );
            *numbers.entry(key).or_insert_with(|| {
                firsts.push(node);
                firsts.len() - 1
            })
        };
        let classes = (0..data.node_count() as NodeId).map(class).collect();
        let usual = |pair| looks.with_place(data, pair, None);
        let row = |&source: &NodeId| {
            let meets = |target| {
                data.kinds.is_none() || data.is_second_kind(source) != data.is_second_kind(target)
            };
            Vec::from_iter(
                firsts
                    .iter()
                    .map(|&target| meets(target).then(|| usual(Pair { source, target }))),
            )
        };
        let listed = (data.listed.iter().enumerate()).map(|(place, &(pair, _))| {
            (
                pair,
                usual(pair),
                Some(looks.with_place(data, pair, Some(place))),
            )
        });
        let forbidden = data
            .design
            .forbidden
            .iter()
            .map(|&pair| (pair, usual(pair), None));
        Self {
            data,
            classes,
            between: firsts.iter().map(row).collect(),
            exceptions: listed
                .filter(|own| Some(own.1) != own.2)
                .chain(forbidden)
                .collect(),
        }
    }

    /// For each port, the sum over its possible partners of their `weights` times a function of the look.
    fn around(&self, weights: &[f64], of_look: impl Fn(f64) -> f64) -> Vec<f64> {
        let (count, mut sums) = (self.between.len(), vec![0.0; weights.len()]);
        let own_ports = |node: usize| ports_of_node(self.data, node as NodeId);
        for end in 0..1 + usize::from(self.data.directed) {
            let value = |own: usize, other: usize| {
                let [from, to] = if end == 0 { [own, other] } else { [other, own] };
                self.between[from][to].map_or(0.0, &of_look)
            };
            let mut totals = vec![0.0; count];
            for (node, &class) in self.classes.iter().enumerate() {
                totals[class] += weights[own_ports(node)[1 - end]];
            }
            let of_class = |own| {
                (0..count)
                    .map(|other| totals[other] * value(own, other))
                    .sum::<f64>()
            };
            let of_classes: Vec<_> = (0..count).map(of_class).collect();
            for (node, &class) in self.classes.iter().enumerate() {
                let ports = own_ports(node);
                sums[ports[end]] =
                    of_classes[class] - weights[ports[1 - end]] * value(class, class);
            }
        }
        for &(pair, usual, own) in &self.exceptions {
            let ([source, target], change) = (
                ports_of(self.data, pair),
                own.map_or(0.0, &of_look) - of_look(usual),
            );
            sums[source] += weights[target] * change;
            sums[target] += weights[source] * change;
        }
        sums.iter().map(|sum| sum.max(0.0)).collect()
    }

    /// The same, as a share of the weights of all its partners.
    fn shares(&self, weights: &[f64], of_look: impl Fn(f64) -> f64) -> Vec<f64> {
        ratios(
            self.around(weights, of_look),
            &self.around(weights, |_| 1.0),
        )
    }
}

fn ratios(parts: Vec<f64>, wholes: &[f64]) -> Vec<f64> {
    let ratio = |(part, &whole): (f64, &f64)| {
        if whole > 1e-9 {
            (part / whole).min(1.0)
        } else {
            0.0
        }
    };
    parts.into_iter().zip(wholes).map(ratio).collect()
}

/// One port, beside the others of its kind.
#[derive(Clone, Copy)]
struct Sample {
    seen: f64,
    /// The share of its edges that its looks would show.
    shown: f64,
    /// The node's degree at its other port, or 0.
    other: f64,
    /// Those who reached a cap were chosen by their degree, and so are no sample of the rest.
    is_capped: bool,
}

/// The law of the degrees of one kind of port.
struct Degrees {
    mean: f64,
    centre: f64,
    slope: f64,
    relative_variance: f64,
    /// How many sightings are worth one independent one.
    clump: f64,
    /// How many whole ports it rests on.
    size: f64,
}

impl Degrees {
    fn fit(samples: &[Sample], clump: f64) -> Self {
        let whole = |own: &Sample| match own.is_capped {
            true => Sample {
                seen: own.seen / own.shown.max(0.01),
                shown: 1.0,
                ..*own
            },
            false => *own,
        };
        let sum = |term: &dyn Fn(Sample) -> f64| samples.iter().map(whole).map(term).sum::<f64>();
        let size = sum(&|own| own.shown).max(1e-9);
        let (mean, centre) = (
            sum(&|own| own.seen) / size,
            sum(&|own| own.shown * own.other) / size,
        );
        let slope = sum(&|own| (own.seen - own.shown * mean) * (own.other - centre))
            / sum(&|own| own.shown * (own.other - centre).powi(2)).max(1e-9);
        // A steeper line would end below 0.
        let mut law = Self {
            mean,
            centre,
            slope: slope.min(0.9 * mean / centre.max(1e-9)),
            relative_variance: 0.0,
            clump,
            size,
        };
        let excess = sum(&|own| {
            (own.seen - own.shown * law.mean_of(own)).powi(2)
                - own.seen * (1.0 + (clump - 1.0) * (1.0 - own.shown))
        });
        let squares = sum(&|own| (own.shown * law.mean_of(own)).powi(2)).max(1e-9);
        law.relative_variance =
            (excess / squares).clamp(RELATIVE_VARIANCES[0], RELATIVE_VARIANCES[1]);
        law
    }

    fn mean_of(&self, port: Sample) -> f64 {
        (self.mean + self.slope * (port.other - self.centre))
            .max(0.1 * self.mean)
            .max(1e-9)
    }

    /// The edges that a port lacks, the relative variance of that mean, and the part that the law has in it.
    fn lack_of(&self, port: Sample) -> [f64; 3] {
        let shape = self.relative_variance.recip();
        let weight = if port.is_capped {
            0.0
        } else {
            shape * self.clump
        };
        let precision = (port.shown + weight / self.mean_of(port)).max(0.01);
        [
            (1.0 - port.shown) * (port.seen + weight) / precision,
            (port.seen / self.clump + shape).recip(),
            1.0 - port.shown / precision,
        ]
    }
}

/// The edges of one node that are seen or missed together, as those of one gathering are.
fn clump(data: &Measurements) -> f64 {
    let companions = |own: &Counts| {
        2.0 * own.seen.iter().copied().map(f64::from).sum::<f64>()
            / own.node_efforts.iter().sum::<f64>()
    };
    (data.counts.as_ref().filter(|own| own.are_gatherings))
        .map_or(1.0, |own| companions(own).max(1.0))
}

impl Exposure {
    /// Absent if no port is thin.
    pub fn of(data: &Measurements) -> Option<Self> {
        let looks = Looks::of(data)?;
        let (field, sides) = (Field::new(data, &looks), 1 + usize::from(data.directed));
        let mut ports = vec![Port::default(); sides * data.node_count()];
        let mut room = field.around(&vec![1.0; ports.len()], |look| f64::from(look < 1.0));
        let seen: Vec<_> = data
            .observed()
            .map(|pair| (ports_of(data, pair), looks.at(data, pair) < 1.0))
            .collect();
        for &(ends, is_short) in &seen {
            for end in ends {
                ports[end].seen += 1.0;
                room[end] -= f64::from(is_short);
            }
        }
        let (clump, mut limits) = (clump(data), vec![THIN; ports.len()]);
        let mut kinds = vec![Vec::new(); 2 * sides];
        for node in 0..data.node_count() as NodeId {
            let own = ports_of_node(data, node);
            for end in 0..sides {
                let is_capped = end == 0 && data.design.is_capped(node);
                // What the design left out is accounted for here, however little it is.
                if is_capped || (end == 0 && data.has_respondents() && data.times_asked(node) == 0)
                {
                    limits[own[end]] = 1.0;
                }
                kinds[2 * end + usize::from(data.is_second_kind(node))].push((
                    own[end],
                    own[1 - end],
                    is_capped,
                ));
            }
        }
        // The one edge more lets a node that nobody saw be a partner at first.
        let (mut degrees, mut shared_variance) = (
            Vec::from_iter(ports.iter().map(|port| port.seen + 1.0)),
            0.0,
        );
        for _ in 0..ROUNDS {
            let unseen = field.shares(&degrees, |look| 1.0 - look);
            shared_variance = 0.0;
            for kind in &kinds {
                let sample = |&(port, other, is_capped): &(usize, usize, bool)| Sample {
                    seen: ports[port].seen,
                    shown: 1.0 - unseen[port],
                    other: if data.directed { degrees[other] } else { 0.0 },
                    is_capped,
                };
                let samples: Vec<_> = kind.iter().map(sample).collect();
                let (law, mut from_law, mut from_cap) = (Degrees::fit(&samples, clump), 0.0, 0.0);
                for (&(at, ..), &sample) in kind.iter().zip(&samples) {
                    let ([lacking, variance, part], port) = (law.lack_of(sample), &mut ports[at]);
                    port.is_thin = sample.shown < limits[at];
                    (port.lacking, port.sd) =
                        (lacking.min(room[at].max(0.0)), variance.ln_1p().sqrt());
                    from_law += f64::from(port.is_thin) * part * port.lacking;
                    from_cap += f64::from(sample.is_capped) * port.lacking;
                    degrees[at] = port.seen + port.lacking;
                }
                shared_variance += from_law.powi(2)
                    * (law.relative_variance + law.mean.max(0.1).recip())
                    / law.size.max(1.0)
                    + from_cap.powi(2) * looks.beyond_cap.map_or(0.0, |own| own.relative_variance);
            }
        }
        let partners = field.around(&vec![1.0; ports.len()], |_| 1.0);
        let open: Vec<_> = (degrees.iter().zip(partners))
            .map(|(degree, all)| (1.0 - degree / all.max(1.0)).max(0.01))
            .collect();
        let usual = degrees
            .iter()
            .zip(&open)
            .map(|(degree, open)| degree * open)
            .sum::<f64>()
            / degrees.iter().sum::<f64>();
        for end in seen.iter().filter(|own| own.1).flat_map(|own| own.0) {
            ports[end].missable += 1.0;
        }
        for (port, open) in ports.iter_mut().zip(open) {
            port.missable = (port.missable + port.lacking) * open / usual;
        }
        let lacks = field.around(&degrees, |look| 1.0 - look);
        let of_thin: Vec<_> = (degrees.iter().zip(&ports))
            .map(|(degree, port)| degree * f64::from(port.is_thin))
            .collect();
        // An edge between two thin ports is in the lack of both.
        let twice = ratios(field.around(&of_thin, |look| 1.0 - look), &lacks);
        let unmeasured = ratios(
            field.around(&degrees, |look| f64::from(look == 0.0)),
            &lacks,
        );
        let sum = |term: &dyn Fn(usize, &Port) -> f64| {
            (ports.iter().enumerate().filter(|own| own.1.is_thin))
                .map(|(at, port)| term(at, port))
                .sum::<f64>()
        };
        let once = |at: usize, edges: f64| edges * (1.0 - twice[at] / 2.0);
        let lacking =
            Some(sum(&|at, port| once(at, port.lacking))).filter(|&edges| edges > 1e-6)?;
        let variance =
            (shared_variance + sum(&|_, port| (port.lacking * port.sd).powi(2))) / lacking.powi(2);
        Some(Self {
            looks,
            missable: sum(&|at, port| once(at, port.missable)),
            lacking,
            sd: variance.ln_1p().sqrt(),
            lacking_of_measured: sum(&|at, port| once(at, port.lacking) * (1.0 - unmeasured[at])),
            ports,
        })
    }

    /// The look of a pair that was hardly looked at.
    pub fn short_look(&self, data: &Measurements, pair: Pair) -> Option<f64> {
        let is_thin = ports_of(data, pair)
            .iter()
            .any(|&port| self.ports[port].is_thin);
        is_thin
            .then(|| self.looks.at(data, pair))
            .filter(|&look| look < 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::data::Evidence;

    /// Seven nodes of which three were asked, with a pair that was not measured and one that is forbidden.
    fn survey(directed: bool, is_two_mode: bool) -> Measurements {
        let listed = [(0, 1, 1), (2, 3, 1), (0, 5, 1), (2, 1, 0)]
            .map(|(a, b, n)| (Pair::new(a, b, directed), Evidence::Trials { n, x: n }));
        let names = (0..7).map(|node| node.to_string()).collect();
        let mut data = Measurements::new(
            names,
            directed,
            listed.into(),
            Evidence::Trials { n: 1, x: 0 },
        );
        data.kinds = is_two_mode.then(|| (0..7).map(|node| node % 2 == 1).collect());
        (data.design.asked, data.design.is_by_sources) =
            ((0..7).map(|node| node < 3).collect(), directed);
        data.forbid(vec![Pair::new(3, 4, directed)]).unwrap();
        data
    }

    #[test]
    fn the_sums_by_classes_are_those_over_every_pair() {
        for (directed, is_two_mode) in [(false, false), (true, false), (false, true), (true, true)]
        {
            let data = survey(directed, is_two_mode);
            let (looks, ports) = (Looks::of(&data).unwrap(), 7 << usize::from(directed));
            let weights: Vec<f64> = (1..=ports).map(f64::from).collect();
            let (mut exact, mut census) = (vec![0.0; weights.len()], [0; 2]);
            for pair in data.all_pairs() {
                let ([source, target], value) =
                    (ports_of(&data, pair), 3.0 - looks.at(&data, pair));
                exact[source] += weights[target] * value;
                exact[target] += weights[source] * value;
                census[data.evidence(pair).trials() as usize] += u64::from(data.is_unlisted(pair));
            }
            assert_eq!(
                Field::new(&data, &looks).around(&weights, |look| 3.0 - look),
                exact
            );
            assert_eq!(
                Vec::from_iter(data.unlisted_census().iter().map(|class| class.1)),
                census
            );
        }
    }
}
