use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, LogNormal, Poisson};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::poisson_lognormal::{PoissonLognormal, place};
use super::*;

const NODES: u32 = 300;

/// Each edge with its rate. The first third of the nodes are active.
fn edges(random: &mut Xoshiro256PlusPlus) -> Vec<([u32; 2], f64)> {
    let activity = |node: u32| if node < NODES / 3 { 2.0 } else { 0.7 };
    let mut edges = Vec::new();
    for ends in (0..NODES).flat_map(|b| (0..b).map(move |a| [a, b])) {
        if random.random_bool(0.1) {
            let own = LogNormal::new(0.0, 1.0).unwrap().sample(random);
            edges.push((ends, own * activity(ends[0]) * activity(ends[1])));
        }
    }
    edges
}

fn watch(
    edges: &[([u32; 2], f64)],
    effort: impl Fn([u32; 2]) -> f64,
    random: &mut Xoshiro256PlusPlus,
) -> Vec<Counted> {
    let counted = edges.iter().map(|&(ends, rate)| Counted {
        ends,
        count: Poisson::new(rate * effort(ends)).unwrap().sample(random) as u32,
        effort: Some(effort(ends)),
    });
    counted.filter(|pair| pair.count > 0).collect()
}

#[test]
fn the_chances_are_those_of_the_integral() {
    // scipy.integrate.quad of the Poisson law over a lognormal rate with median 1 and sd 1.5.
    let chances = PoissonLognormal::new(1.5).chances[place(0.0) as usize];
    for (count, exact) in [(0, 0.397_724), (1, 0.205_526), (5, 0.031_936)] {
        assert!((chances[count] - exact).abs() < 1e-5, "{chances:?}");
    }
}

#[test]
fn the_edges_of_further_effort_and_the_unseen_ones_are_foretold() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let edges = edges(&mut random);
    let seen = watch(&edges, |_| 1.0, &mut random);
    let law = CountLaw::fit(NODES as usize, 1e9, &seen, Some(1.0));
    for point in &law.accumulation {
        // More effort adds to what was seen.
        let found = |&(ends, rate): &([u32; 2], f64)| match point.effort - 1.0 {
            ..0.0 => -(-point.effort * rate).exp_m1(),
            _ if seen.iter().any(|pair| pair.ends == ends) => 1.0,
            more => -(-more * rate).exp_m1(),
        };
        let expected: f64 = edges.iter().map(found).sum();
        assert!(
            (point.edges / expected - 1.0).abs() < 0.04,
            "{point:?} for {expected}"
        );
        assert!(
            point.effort <= 1.0 || (point.low..point.high).contains(&expected),
            "{point:?} for {expected}"
        );
    }
    let unseen = (edges.len() - seen.len()) as f64;
    assert!(law.unseen.ln_likelihood(unseen) > -1.0);
    assert!(law.unseen.ln_likelihood(unseen / 3.0) < -4.0);
    assert!(law.unseen.ln_likelihood(unseen * 3.0) < -4.0);
}

#[test]
fn odd_counts_give_finite_figures() {
    for counts in [&[1][..], &[1; 50], &[1_000_000_000; 50], &[7, 7, 7, 1]] {
        let pair = |(node, &count): (u32, &u32)| Counted {
            ends: [0, node],
            count,
            effort: None,
        };
        let law = CountLaw::fit(
            60,
            1770.0,
            &(1..).zip(counts).map(pair).collect::<Vec<_>>(),
            None,
        );
        let points = law
            .accumulation
            .iter()
            .flat_map(|own| [own.low, own.edges, own.high]);
        let mut all = points.chain(law.support.iter().map(|&own| own.into()));
        assert!(all.all(f64::is_finite) && law.unseen.ln_likelihood(3.0).is_finite());
        assert!(law.accumulation.is_sorted_by(|a, b| a.edges <= b.edges));
    }
}
