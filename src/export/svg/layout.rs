//! Places the nodes of a network in the plane.
//!
//! Distances on the page are fitted to shortest-path distances by stochastic gradient descent
//! (Zheng, Pawar and Goodman's method). The cost is quadratic in the nodes.

use petgraph::algo::dijkstra;
use petgraph::graph::{NodeIndex, UnGraph};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::Point;

const ROUNDS: i32 = 24;
const SEPARATION_ROUNDS: usize = 30;
/// The distance kept between two discs, relative to that at which they touch.
const CLEARANCE: f64 = 1.35;

/// Two nodes, and how far apart they would like to be.
pub type Link = (u32, u32, f64);

/// The centres of discs with the given radii, within `size` and apart where there is room.
/// The same input gives the same picture.
pub fn layout(radii: &[f64], links: &[Link], size: Point) -> Vec<Point> {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(0);
    let mut places: Vec<Point> = radii.iter().map(|_| (rng.random(), rng.random())).collect();
    let mut distances = distances(radii.len(), links);
    let longest = distances.iter().map(|link| link.2).fold(1.0, f64::max);
    for round in 0..ROUNDS {
        // The rate falls from one that satisfies any pair at once to one that barely moves them.
        let progress = f64::from(round) / f64::from(ROUNDS - 1);
        let rate = (longest * longest).powf(1.0 - progress) * 0.05f64.powf(progress);
        distances.shuffle(&mut rng);
        for &(a, b, distance) in &distances {
            let share = (rate / (distance * distance)).min(1.0);
            move_towards(&mut places, (a as usize, b as usize), distance, share);
        }
    }
    lay_flat(&mut places);
    let margin = radii.iter().copied().fold(0.0, f64::max) + 16.0;
    stretch(&mut places, size, margin);
    separate(&mut places, radii, size);
    places
}

/// The length of the shortest path between every two nodes. Components keep a short way apart.
fn distances(nodes: usize, links: &[Link]) -> Vec<Link> {
    let mut graph = UnGraph::<(), f64>::from_edges(links);
    while graph.node_count() < nodes {
        graph.add_node(());
    }
    let mut pairs = Vec::new();
    for a in 0..nodes as u32 {
        let lengths = dijkstra(&graph, a.into(), None, |edge| *edge.weight());
        let length = |b: u32| lengths.get(&NodeIndex::from(b)).copied();
        pairs.extend((0..a).map(|b| (a, b, length(b).unwrap_or(f64::NAN))));
    }
    let longest = pairs.iter().map(|pair| pair.2).fold(1.0, f64::max);
    for pair in pairs.iter_mut().filter(|pair| pair.2.is_nan()) {
        pair.2 = 1.0 + 0.6 * longest;
    }
    pairs
}

/// Closes `share` of the difference between the distance of two places and the one wanted.
fn move_towards(places: &mut [Point], (a, b): (usize, usize), wanted: f64, share: f64) {
    // The offset gives two nodes on one spot a direction to part in.
    let (dx, dy) = (places[a].0 - places[b].0 + 1e-9, places[a].1 - places[b].1);
    let step = share * (1.0 - wanted / (dx * dx + dy * dy).sqrt()) / 2.0;
    places[a] = (places[a].0 - step * dx, places[a].1 - step * dy);
    places[b] = (places[b].0 + step * dx, places[b].1 + step * dy);
}

/// Turns the picture so that its long axis is level.
fn lay_flat(places: &mut [Point]) {
    let mean =
        |of: &dyn Fn(&Point) -> f64| places.iter().map(of).sum::<f64>() / places.len() as f64;
    let (x, y) = (mean(&|p| p.0), mean(&|p| p.1));
    let covariance = mean(&|p| (p.0 - x) * (p.1 - y));
    let excess = mean(&|p| (p.0 - x).powi(2) - (p.1 - y).powi(2));
    let (sin, cos) = ((2.0 * covariance).atan2(excess) / 2.0).sin_cos();
    for p in places {
        *p = (cos * p.0 + sin * p.1, cos * p.1 - sin * p.0);
    }
}

/// Fills the page, with at most twice the scale on one axis as on the other.
fn stretch(places: &mut [Point], size: Point, margin: f64) {
    let fit = |of: fn(&Point) -> f64, room: f64| {
        let low = places.iter().map(of).fold(f64::MAX, f64::min);
        let high = places.iter().map(of).fold(f64::MIN, f64::max);
        (
            (low + high) / 2.0,
            (room - 2.0 * margin) / (high - low).max(1e-9),
        )
    };
    let ((x, across), (y, down)) = (fit(|p| p.0, size.0), fit(|p| p.1, size.1));
    let (across, down) = (across.min(2.0 * down), down.min(2.0 * across));
    for p in places {
        *p = (
            size.0 / 2.0 + across * (p.0 - x),
            size.1 / 2.0 + down * (p.1 - y),
        );
    }
}

/// Pushes overlapping discs apart.
fn separate(places: &mut [Point], radii: &[f64], size: Point) {
    for _ in 0..SEPARATION_ROUNDS {
        for a in 0..places.len() {
            for b in 0..a {
                let wanted = (radii[a] + radii[b]) * CLEARANCE;
                let (dx, dy) = (places[a].0 - places[b].0, places[a].1 - places[b].1);
                if dx * dx + dy * dy < wanted * wanted {
                    move_towards(places, (a, b), wanted, 1.0);
                }
            }
        }
        for (p, &radius) in places.iter_mut().zip(radii) {
            *p = (
                p.0.clamp(radius, size.0 - radius),
                p.1.clamp(radius, size.1 - radius),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_lies_in_order_and_stray_nodes_stay_on_the_page() {
        let path = [(0, 1, 1.0), (1, 2, 1.0), (2, 3, 1.0), (3, 4, 1.0)];
        let places = layout(&[5.0; 5], &path, (400.0, 300.0));
        let xs: Vec<f64> = places.iter().map(|place| place.0).collect();
        assert!(xs.is_sorted() || xs.iter().rev().is_sorted(), "{xs:?}");

        for nodes in [0, 1, 9] {
            let places = layout(&vec![5.0; nodes], &[], (400.0, 300.0));
            assert_eq!(places.len(), nodes);
            let on_page = |p: &Point| (0.0..400.0).contains(&p.0) && (0.0..300.0).contains(&p.1);
            assert!(places.iter().all(on_page), "{places:?}");
        }
    }
}
