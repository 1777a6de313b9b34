//! Respondents who name a tie in both directions out of habit.
//!
//! Such an echo looks like a returned tie. Only the answers of a pair's two ends, side by side, tell the
//! two apart.

use std::collections::BTreeMap;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{Rng, RngExt};
use rustc_hash::FxHashSet;

use super::moves::Moves;
use crate::data::{Measurements, NodeId, Pair};
use crate::graph::Graph;

/// Of the random walk over the three unknown shares.
const WALK: usize = 4_000;

/// For each end of two nodes, whether it named the arc from the lower, and that from the higher.
type Answers = [[bool; 2]; 2];

pub struct Echoes<'a> {
    data: &'a Measurements,
    answers: BTreeMap<Pair, Answers>,
}

/// In a directed survey, the reports whose respondent named the reverse too, and all reports.
pub fn echoed_reports(data: &Measurements) -> Option<[usize; 2]> {
    let answers = Echoes::of(data)?.answers.into_values().flatten();
    Some(answers.fold([0; 2], |[echoed, all], own| {
        [echoed + named(own) / 2 * 2, all + named(own)]
    }))
}

fn named(answer: [bool; 2]) -> usize {
    usize::from(answer[0]) + usize::from(answer[1])
}

/// The ways in which two ends can answer, in the order of [`chances`].
fn kind([first, second]: Answers) -> usize {
    match [named(first), named(second)] {
        [1, 0] | [0, 1] => 0,
        [2, 0] | [0, 2] => 1,
        [1, 1] => 2 + usize::from(first != second),
        [2, 2] => 5,
        _ => 4,
    }
}

/// Of each kind of answers, given that the tie was named at all. Each end recalls an arc with the chance
/// `recall`, and echoes a lone one with the chance `habit`.
fn chances(recall: f64, habit: f64, reciprocity: f64) -> [f64; 6] {
    let kinds = |none: f64, [forth, back]: [f64; 2], both: f64| {
        let one = forth + back;
        [
            2.0 * one * none,
            2.0 * both * none,
            forth * forth + back * back,
            2.0 * forth * back,
            2.0 * both * one,
            both * both,
        ]
    };
    let (missed, mutual) = (1.0 - recall, reciprocity / (2.0 - reciprocity));
    let one_way = kinds(missed, [recall * (1.0 - habit), 0.0], recall * habit);
    let two_way = kinds(
        missed * missed,
        [recall * missed * (1.0 - habit); 2],
        recall * (recall + 2.0 * missed * habit),
    );
    let all: [f64; 6] =
        std::array::from_fn(|kind| mutual * two_way[kind] + (1.0 - mutual) * one_way[kind]);
    all.map(|chance| chance / all.iter().sum::<f64>())
}

impl<'a> Echoes<'a> {
    /// Absent unless some respondent of a directed survey named both directions.
    pub fn of(data: &'a Measurements) -> Option<Self> {
        let survey = data.survey().filter(|_| data.directed)?;
        let mut answers = BTreeMap::<Pair, Answers>::new();
        for report in survey.reports().iter().filter(|report| report.x > 0) {
            if let Some(node) = survey.members()[report.observer as usize].node {
                let nodes = Pair::new(report.pair.source, report.pair.target, false);
                let [end, arc] = [node, report.pair.source].map(|own| own != nodes.source);
                answers.entry(nodes).or_default()[usize::from(end)][usize::from(arc)] = true;
            }
        }
        let has_echo = answers.values().flatten().any(|&own| named(own) == 2);
        has_echo.then_some(Self { data, answers })
    }

    /// From its posterior, given the ties of which both ends were asked. Those that `graph` lacks are false reports.
    pub fn draw_reciprocity(&self, graph: &Graph, random: &mut impl Rng) -> f64 {
        let was_asked = |node| {
            self.data
                .survey()
                .is_some_and(|all| all.own_looks(node) > 0)
        };
        let mut counts = [0.0; 6];
        for (nodes, &answers) in &self.answers {
            let is_tie = graph
                .neighbours(nodes.source)
                .binary_search(&nodes.target)
                .is_ok();
            counts[kind(answers)] +=
                f64::from(is_tie && was_asked(nodes.source) && was_asked(nodes.target));
        }
        let ln_likelihood = |[recall, habit, reciprocity]: [f64; 3]| {
            let terms = counts.iter().zip(chances(recall, habit, reciprocity));
            terms
                .map(|(count, chance)| count * chance.ln())
                .sum::<f64>()
        };
        let (mut shares, mut height) = ([0.5; 3], f64::NEG_INFINITY);
        for _ in 0..WALK {
            // Steps of all sizes suit a survey of any size.
            let size = random.random_range(-6.0..0.0_f64).exp();
            let next = shares.map(|share| share + random.random_range(-size..size));
            let is_possible = next.iter().all(|share| 0.0 < *share && *share < 1.0);
            let there = is_possible.then(|| ln_likelihood(next));
            if let Some(there) = there.filter(|there| random.random::<f64>().ln() < there - height)
            {
                (shares, height) = (next, there);
            }
        }
        shares[2]
    }

    /// Lowers the returned arcs by `excess`. Arcs that rest on echoes alone move elsewhere, the weakest first.
    pub fn withdraw(
        &self,
        moves: &mut Moves,
        arcs: &mut FxHashSet<Pair>,
        graph: &Graph,
        mut excess: f64,
    ) {
        let mut echoed = Vec::new();
        for (&nodes, answers) in &self.answers {
            let is_echo = |arc: &usize| answers.iter().all(|own| !own[*arc] || named(*own) == 2);
            let weight = named(answers[0]) + named(answers[1]);
            let both = [nodes, nodes.reversed()];
            let suspects = (0..2).filter(is_echo);
            if answers.iter().any(|&own| named(own) == 2) {
                echoed.extend(suspects.map(|arc| (weight, both[arc])));
            }
        }
        echoed.shuffle(&mut moves.random);
        echoed.sort_by_key(|suspect| suspect.0);
        for (_, arc) in echoed {
            let is_returned = arcs.contains(&arc) && arcs.contains(&arc.reversed());
            if excess >= 1.0
                && is_returned
                && (moves.odds)(arc).is_finite()
                && let Some(to) = elsewhere(arc.source, moves, arcs, graph)
            {
                arcs.remove(&arc);
                arcs.insert(to);
                moves.unseen.push(to);
                excess -= 2.0;
            }
        }
        moves.seen.retain(|arc| arcs.contains(arc));
    }
}

/// An unobserved arc to a node that a walk from `source` comes to, which returns no other.
fn elsewhere(
    source: NodeId,
    moves: &mut Moves,
    arcs: &FxHashSet<Pair>,
    graph: &Graph,
) -> Option<Pair> {
    const STEPS: usize = 30;
    let mut target = source;
    (0..STEPS).find_map(|_| {
        target = *graph.neighbours(target).choose(&mut moves.random)?;
        Some(Pair { source, target }).filter(|to| {
            !arcs.contains(to)
                && !arcs.contains(&to.reversed())
                && !moves.data.evidence(*to).is_observed()
                && moves.data.is_possible(*to)
                && (moves.odds)(*to) > 0.0
        })
    })
}
