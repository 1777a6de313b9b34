//! What other programs need of network.graphml.

use regex::Regex;

use crate::sketch;
use crate::support::Sandbox;

fn all(pattern: &str, text: &str) -> Vec<String> {
    let pattern = Regex::new(pattern).unwrap();
    pattern
        .captures_iter(text)
        .map(|found| found[1].into())
        .collect()
}

#[test]
fn no_two_columns_differ_only_in_case() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", "source,target\na,b\nb,c\n");
    sandbox.write(
        "list.csv",
        "id,Group,Sex,SEX,Selected\na,u,f,F,1\nb,v,m,M,0\nc,v,m,M,0\n",
    );
    sketch(&sandbox, "net.csv --nodes list.csv");
    let file = sandbox.read("out/network.graphml");
    assert_eq!(
        all(r#"id="given_\d" for="node" attr.name="(\w+)""#, &file),
        ["Group_given", "Sex", "SEX_given", "Selected_given"]
    );
    assert!(sandbox.csv("out/nodes.csv")[0].contains_key("Group"));
}

#[test]
fn a_two_mode_network_has_the_type_that_igraph_needs() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "net.csv",
        "plant,visitor\nsage,bee\nsage,fly\nmint,bee\nmint,moth\n",
    );
    sketch(&sandbox, "net.csv --two-mode");
    let file = sandbox.read("out/network.graphml");
    assert!(file.contains(r#"attr.name="type" attr.type="boolean""#));
    assert_eq!(
        all(r#"key="type">(\w+)"#, &file),
        ["false", "false", "true", "true", "true"]
    );
    assert!(!file.contains(r#"key="x""#), "the report draws a matrix");
}

#[test]
fn the_nodes_lie_where_the_report_draws_them() {
    let sandbox = Sandbox::new();
    sandbox.write("net.csv", "source,target\na,b\nb,c\nc,a\nc,d\ne,e\n");
    sketch(&sandbox, "net.csv --fix-p 0");
    let (file, figure) = (
        sandbox.read("out/network.graphml"),
        sandbox.read("out/figures/network.svg"),
    );
    for axis in ["x", "y"] {
        let places = all(&format!(r#"key="{axis}">([\d.]+)"#), &file);
        assert_eq!(places.len(), 5, "a node without edges has a place too");
        assert_eq!(
            places[..4],
            all(&format!(r#" c{axis}="([\d.]+)""#), &figure)[..4]
        );
    }
    assert!(figure.contains("Nodes left out for having no edge to draw: 1."));
}
