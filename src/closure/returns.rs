//! Moves unseen arcs so that they return others.

use rand::seq::IndexedRandom;
use rustc_hash::FxHashSet;

use super::echoes::Echoes;
use super::moves::Moves;
use crate::data::Pair;

pub fn match_reciprocity(moves: &mut Moves) {
    let edges = moves.edges();
    let (graph, total) = (moves.graph(&edges), edges.len() as f64);
    let returned = total * graph.reciprocity(edges.len()).unwrap_or(0.0);
    let share = moves.seen.len() as f64 / total;
    let of = |arcs: &[Pair]| moves.graph(arcs).reciprocity(arcs.len()).unwrap_or(0.0);
    let wanted = total * (of(&moves.seen) * moves.growth(share.recip(), of)).min(1.0);
    // Returned arcs come in twos, and each two were seen with the chance share².
    let error = (2.0 * wanted * (share.powi(-2) - 1.0)).sqrt();
    let mut shortfall = moves.amount_to_make_up(wanted - returned, error);

    let mut arcs: FxHashSet<Pair> = edges.into_iter().collect();
    if let Some(echoes) = Echoes::of(moves.data) {
        let most = total * echoes.draw_reciprocity(&graph, &mut moves.random);
        shortfall = shortfall.min(most - returned);
        echoes.withdraw(moves, &mut arcs, &graph, -shortfall);
    }
    for _ in 0..moves.tries() {
        if shortfall < 1.0 {
            break;
        }
        let pivot = moves.pivot();
        let Some(&partner) = graph.neighbours(pivot.anchor).choose(&mut moves.random) else {
            continue;
        };
        let to = moves.turned(pivot, partner);
        let is_gain = partner != pivot.edge.other_end(pivot.anchor)
            && arcs.contains(&to.reversed())
            && !arcs.contains(&to)
            && !arcs.contains(&pivot.edge.reversed());
        if is_gain && moves.try_move(pivot, to) {
            arcs.remove(&pivot.edge);
            arcs.insert(to);
            shortfall -= 2.0;
        }
    }
}
