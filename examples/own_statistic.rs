//! Puts an error bar on a statistic that netmend does not have, with petgraph on both ends.

use netmend::petgraph::graph::{NodeIndex, UnGraph};
use netmend::petgraph::{Undirected, algo::dijkstra};
use netmend::{Dataset, Draw, Error, Settings};

/// The mean number of steps from the first node to those that it can reach.
fn mean_distance(draw: &Draw) -> f64 {
    let steps = dijkstra(&draw.graph::<Undirected>(), NodeIndex::new(0), None, |_| 1);
    f64::from(steps.values().sum::<u32>()) / (steps.len() - 1) as f64
}

fn main() -> Result<(), Error> {
    // Two cliques of eight that one edge joins. The edge 0 - 1 was missed.
    let pairs = (0..16).flat_map(|a| (a + 1..16).map(move |b| (a, b)));
    let seen = pairs.filter(|&(a, b)| (a / 8 == b / 8 && (a, b) != (0, 1)) || (a, b) == (7, 8));
    let graph = UnGraph::<(), ()>::from_edges(seen).map(|node, ()| node.index(), |_, ()| ());

    let result = Settings::new()
        .beta(10.0)
        .nu(10.0)
        .statistic("distance", mean_distance)
        .run(&Dataset::from_graph(&graph)?)?;

    if let Some(distance) = result.statistics["distance"].estimate {
        println!("mean distance {:.2} ± {:.2}", distance.mean, distance.sd);
    }
    let mended: UnGraph<String, f64> = result.graph(0.5);
    println!(
        "{} edges seen, {} reconstructed",
        graph.edge_count(),
        mended.edge_count()
    );
    Ok(())
}
