//! The edges and loops of a few nodes. An edge stays an edge, so the data have no say.

use crate::model::{BlockModel, LinkId, SparseCounts};

#[derive(Clone, Copy)]
pub struct Entry {
    pub id: LinkId,
    pub ends: [u32; 2],
    /// For each end that is one of the nodes, its port when they are numbered from 0.
    pub members: [Option<u32>; 2],
    /// The product of the other ends' shares of what their groups hold beside the nodes.
    pub weight: f64,
    pub multiplicity: u32,
}

#[derive(Default)]
pub struct Rows {
    pub nodes: Vec<u32>,
    pub entries: Vec<Entry>,
    /// One more than each node's place in `nodes`.
    places: SparseCounts,
    /// By the port of another node, and of its group: the ends that the shares must not count,
    /// because a move changes them.
    node_excess: SparseCounts,
    group_excess: SparseCounts,
}

impl Rows {
    /// The weights depend neither on the nodes' groups nor on the rows' multiplicities.
    pub fn load(&mut self, blocks: &BlockModel, nodes: &[u32]) {
        let (ports, graph) = (blocks.ports(), blocks.graph());
        nodes.clone_into(&mut self.nodes);
        self.entries.clear();
        self.places.reset(graph.node_count());
        self.node_excess.reset(ports.count(graph.node_count()));
        self.group_excess
            .reset(ports.count(blocks.level(0).capacity()));
        for (place, &node) in (1..).zip(nodes) {
            self.places.add(node as usize, place);
        }
        for (place, &node) in (0..).zip(nodes) {
            let id = graph.find(node, node).expect("loops are pinned");
            self.entries.push(Entry {
                id,
                ends: [node; 2],
                members: [ports.tail(place), ports.head(place)].map(|port| Some(port as u32)),
                weight: if ports.directed() { 1.0 } else { 0.5 },
                multiplicity: graph.links()[id as usize].multiplicity,
            });
            for side in ports.sides() {
                self.load_port(blocks, place, side);
            }
        }
        self.weigh_other_ends(blocks);
    }

    fn load_port(&mut self, blocks: &BlockModel, place: u32, side: usize) {
        let (ports, graph, level) = (blocks.ports(), blocks.graph(), blocks.level(0));
        let (node, far_side) = (self.nodes[place as usize], ports.side_of_end(1 - side));
        let by_degree = i32::from(blocks.form().degree_corrected);
        let own = 1 + by_degree * graph.degree(ports.of(node, side)) as i32;
        self.group_excess
            .add(ports.of(level.group_of(node), side), own);
        for next in graph.neighbours(ports.of(node, side)) {
            let far_place = (self.places.get(next.node as usize) as u32).checked_sub(1);
            if far_place.is_some_and(|far_place| far_place <= place) {
                continue;
            }
            if far_place.is_none() && next.multiplicity > 1 {
                let excess = by_degree * (next.multiplicity as i32 - 1);
                self.node_excess.add(ports.of(next.node, far_side), excess);
                self.group_excess
                    .add(ports.of(level.group_of(next.node), far_side), excess);
            }
            let mut entry = Entry {
                id: next.link,
                ends: [node, next.node],
                members: [
                    Some(ports.of(place, side) as u32),
                    far_place.map(|far_place| ports.of(far_place, far_side) as u32),
                ],
                weight: 1.0,
                multiplicity: next.multiplicity,
            };
            if side == 1 {
                entry.ends.reverse();
                entry.members.reverse();
            }
            self.entries.push(entry);
        }
    }

    fn weigh_other_ends(&mut self, blocks: &BlockModel) {
        let (ports, graph, level) = (blocks.ports(), blocks.graph(), blocks.level(0));
        let by_degree = u32::from(blocks.form().degree_corrected);
        for entry in &mut self.entries {
            let Some(end) = entry.members.iter().position(Option::is_none) else {
                continue;
            };
            let (node, side) = (entry.ends[end], ports.side_of_end(end));
            let group = level.group_of(node);
            let (port, group_port) = (ports.of(node, side), ports.of(group, side));
            let own = 1 + by_degree * graph.degree(port) - self.node_excess.get(port) as u32;
            let all = level.size(group) + by_degree * blocks.degree_sum(group_port)
                - self.group_excess.get(group_port) as u32;
            entry.weight = f64::from(own) / f64::from(all);
        }
    }
}
