//! Writes one network in every format, as other programs would.

use std::collections::BTreeSet;

use proptest::prelude::*;

use crate::input::Format;
use crate::text::csv_cell;

#[derive(Clone, Debug)]
pub struct Network {
    pub names: Vec<String>,
    pub directed: bool,
    pub edges: BTreeSet<(usize, usize)>,
}

/// A directed network has an arc without its reverse, since a symmetric matrix is undirected.
pub fn networks(name: &'static str) -> impl Strategy<Value = Network> {
    let names = prop::collection::vec(name, 3..12);
    let pairs = prop::collection::vec((0..12_usize, 0..12_usize), 0..30);
    (names, any::<bool>(), pairs).prop_map(|(mut names, directed, pairs)| {
        for (index, name) in names.iter_mut().enumerate() {
            let middle = name.char_indices().last().map_or(0, |(at, _)| at);
            name.insert_str(middle, &format!("_{index}_"));
        }
        let edges = (pairs.into_iter().chain([(0, 1)]))
            .map(|(a, b)| (a % names.len(), b % names.len()))
            .map(|(a, b)| {
                if directed {
                    (a, b)
                } else {
                    (a.min(b), a.max(b))
                }
            })
            .filter(|&(a, b)| a != b && (a, b) != (1, 0))
            .collect();
        Network {
            names,
            directed,
            edges,
        }
    })
}

/// Any text, and text that formats without escapes can hold.
pub const ANY_NAME: &str = "[ -~\t\né字]{0,8}";
pub const PLAIN_NAME: &str = "[a-zé字]( ?[a-z.]){0,4}";

pub struct Writer {
    pub format: Format,
    pub names: &'static str,
    pub write: fn(&Network) -> String,
}

const fn writer(format: Format, names: &'static str, write: fn(&Network) -> String) -> Writer {
    Writer {
        format,
        names,
        write,
    }
}

pub const WRITERS: [Writer; 13] = [
    writer(Format::EdgeList, ANY_NAME, |network| network.table(",")),
    writer(Format::EdgeList, ANY_NAME, |network| network.table(";")),
    writer(Format::EdgeList, ANY_NAME, |network| network.table("\t")),
    writer(Format::Matrix, ANY_NAME, Network::matrix),
    writer(Format::Sif, PLAIN_NAME, Network::sif),
    writer(Format::GraphMl, ANY_NAME, Network::graphml),
    writer(Format::Gexf, ANY_NAME, Network::gexf),
    writer(Format::Gml, ANY_NAME, Network::gml),
    writer(Format::Pajek, PLAIN_NAME, Network::pajek_links),
    writer(Format::Pajek, PLAIN_NAME, Network::pajek_matrix),
    writer(Format::Dl, PLAIN_NAME, Network::dl_matrix),
    writer(Format::Dl, PLAIN_NAME, Network::dl_lists),
    writer(Format::MatrixMarket, PLAIN_NAME, Network::matrix_market),
];

/// Numeric references for all but letters and digits, which XML and GML both read.
fn escaped(name: &str) -> String {
    let one = |c: char| {
        if c.is_ascii_alphanumeric() {
            c.into()
        } else {
            format!("&#{};", u32::from(c))
        }
    };
    name.chars().map(one).collect()
}

impl Network {
    fn has(&self, a: usize, b: usize) -> bool {
        self.edges.contains(&(a, b)) || (!self.directed && self.edges.contains(&(b, a)))
    }

    fn each_node(&self, line: impl Fn(usize, &str) -> String) -> String {
        self.names
            .iter()
            .enumerate()
            .map(|(node, name)| line(node, name) + "\n")
            .collect()
    }

    fn each_edge(&self, line: impl Fn(usize, usize) -> String) -> String {
        self.edges.iter().map(|&(a, b)| line(a, b) + "\n").collect()
    }

    fn row(&self, node: usize, separator: &str) -> String {
        (0..self.names.len())
            .map(|other| format!("{separator}{}", u8::from(self.has(node, other))))
            .collect()
    }

    fn kind(&self) -> &str {
        if self.directed {
            "directed"
        } else {
            "undirected"
        }
    }

    /// Each node also has a loop, which keeps those without an edge.
    fn table(&self, separator: &str) -> String {
        let row = |a: usize, b: usize| {
            [
                &csv_cell(&self.names[a]),
                &csv_cell(&self.names[b]),
                self.kind(),
            ]
            .join(separator)
        };
        ["source", "target", "type\n"].join(separator)
            + &self.each_edge(row)
            + &self.each_node(|node, _| row(node, node))
    }

    fn matrix(&self) -> String {
        let header: String = self
            .names
            .iter()
            .map(|name| format!(",{}", csv_cell(name)))
            .collect();
        header
            + "\n"
            + &self.each_node(|node, name| format!("{}{}", csv_cell(name), self.row(node, ",")))
    }

    fn sif(&self) -> String {
        let link = if self.directed { "->" } else { "pp" };
        self.each_node(|node, name| {
            let targets = self.edges.iter().filter(|edge| edge.0 == node);
            targets.fold(format!("{name}\t{link}\t{name}"), |line, edge| {
                line + "\t" + &self.names[edge.1]
            })
        })
    }

    fn graphml(&self) -> String {
        let nodes = self.each_node(|node, name| {
            format!(
                "<node id='{node}'><data key='d'>{}</data></node>",
                escaped(name)
            )
        });
        let edges = self.each_edge(|a, b| format!("<edge source='{a}' target='{b}'/>"));
        format!(
            "<graphml><key id='d' for='node' attr.name='label'/>\n<graph edgedefault='{}'>\n{nodes}{edges}</graph></graphml>",
            self.kind()
        )
    }

    fn gexf(&self) -> String {
        let nodes =
            self.each_node(|node, name| format!("<node id='{node}' label='{}'/>", escaped(name)));
        let edges = self.each_edge(|a, b| format!("<edge source='{a}' target='{b}' weight='2'/>"));
        format!(
            "<gexf><graph defaultedgetype='{}'>\n<nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>",
            self.kind()
        )
    }

    fn gml(&self) -> String {
        let nodes =
            self.each_node(|node, name| format!("node [ id {node} label \"{}\" ]", escaped(name)));
        let edges = self.each_edge(|a, b| format!("edge [ source {a} target {b} ]"));
        format!(
            "graph [\ndirected {}\n{nodes}{edges}]",
            u8::from(self.directed)
        )
    }

    fn pajek_vertices(&self) -> String {
        format!("*Vertices {}\n", self.names.len())
            + &self.each_node(|node, name| format!("{} \"{name}\" 0.5 0.5", node + 1))
    }

    fn pajek_links(&self) -> String {
        let section = if self.directed { "*Arcs\n" } else { "*Edges\n" };
        self.pajek_vertices() + section + &self.each_edge(|a, b| format!("{} {} 1", a + 1, b + 1))
    }

    fn pajek_matrix(&self) -> String {
        self.pajek_vertices() + "*Matrix\n" + &self.each_node(|node, _| self.row(node, " "))
    }

    fn dl_matrix(&self) -> String {
        let labels = self.each_node(|_, name| format!("\"{name}\""));
        format!(
            "DL N={}\nLABELS:\n{labels}DATA:\n{}",
            self.names.len(),
            self.each_node(|node, _| self.row(node, " "))
        )
    }

    fn dl_lists(&self) -> String {
        let lists = self.each_node(|node, name| {
            let targets = (0..self.names.len()).filter(|&other| self.has(node, other));
            targets.fold(format!("\"{name}\""), |line, other| {
                format!("{line} \"{}\"", self.names[other])
            })
        });
        format!(
            "dl n={} format=nodelist1\nlabels embedded\ndata:\n{lists}",
            self.names.len()
        )
    }

    fn matrix_market(&self) -> String {
        let symmetry = if self.directed {
            "general"
        } else {
            "symmetric"
        };
        let (nodes, edges) = (self.names.len(), self.edges.len());
        format!("%%MatrixMarket matrix coordinate pattern {symmetry}\n{nodes} {nodes} {edges}\n")
            + &self.each_edge(|a, b| format!("{} {}", a + 1, b + 1))
    }
}
