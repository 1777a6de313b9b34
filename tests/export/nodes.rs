//! Attributes, labels, centralities and figures in the result files.

use std::fs;

use crate::support::Sandbox;
use crate::{analyse, analysed, header, number};

/// Two cliques of six in two classes, with one tie between them.
fn school() -> Sandbox {
    let sandbox = Sandbox::new();
    let pairs = (0..12).flat_map(|a| {
        (0..a)
            .filter(move |b| a / 6 == b / 6)
            .map(move |b| format!("{a},{b},3,3\n"))
    });
    sandbox.write(
        "ties.csv",
        format!("source,target,n,x\n5,6,3,3\n{}", pairs.collect::<String>()),
    );
    let pupil = |id: usize| {
        format!(
            "{id},{},{},{}\n",
            ["Jo", "Al", "Jo", "=Bo"][id.min(3)],
            ["2B", "3<A"][id / 6],
            id % 2
        )
    };
    sandbox.write(
        "nodes.csv",
        format!(
            "id,first,class,group\n{}",
            (0..12).map(pupil).collect::<String>()
        ),
    );
    sandbox
}

#[test]
fn attributes_and_labels_reach_every_file_and_survive_a_session() {
    let sandbox = school();
    analyse(&sandbox, "ties.csv --nodes nodes.csv --label-column first");
    assert!(header(&sandbox, "out/nodes.csv").starts_with("node,label,class,group_given,group,degree_observed,degree_mean,degree_low,degree_high,degree_top10,"));
    let nodes = sandbox.csv("out/nodes.csv");
    let bridge = nodes.iter().find(|row| row["node"] == "6").unwrap();
    assert_eq!([&bridge["label"], &bridge["class"]], ["'=Bo", "3<A"]);
    assert!((number(bridge, "betweenness_observed") - 30.0 / 55.0).abs() < 1e-5);
    assert!(number(bridge, "betweenness_mean") > 0.4);
    let best = &sandbox.json("out/summary.json")["attributes"][0];
    assert_eq!(
        (&best["name"], &best["explained_by_groups"]),
        (&"class".into(), &1.0.into())
    );
    let report = sandbox.read("out/report.html");
    assert!(
        [
            "100% class 3&lt;A",
            "Jo (2)",
            "Al",
            "nested, degree-corrected"
        ]
        .iter()
        .all(|text| report.contains(text))
    );
    sandbox
        .run("run out/network.graphml --pairs-only --sweeps 30 --out back")
        .success();
    assert!(
        sandbox
            .csv("back/nodes.csv")
            .iter()
            .any(|row| row["class"] == "3<A")
    );

    sandbox.run("export out/session.toml --out again").success();
    assert_eq!(
        sandbox.read("again/nodes.csv"),
        sandbox.read("out/nodes.csv")
    );
}

#[test]
fn a_node_list_in_the_folder_of_results_stays() {
    let sandbox = school();
    let list = sandbox.read("nodes.csv");
    sandbox
        .run("run ties.csv --nodes nodes.csv --sweeps 30 --out .")
        .success();
    assert_eq!(sandbox.read("nodes.csv"), list);
    assert_eq!(sandbox.csv("nodes.netmend.csv").len(), 12);
}

#[test]
fn each_figure_has_a_file_and_stale_ones_go() {
    let sandbox = analysed("example:karate-twice --errors heterogeneous");
    let files = || fs::read_dir(sandbox.path("out/figures")).unwrap().count();
    assert_eq!(
        files(),
        sandbox
            .read("out/report.html")
            .matches("<figure><svg")
            .count()
    );
    fs::copy(
        sandbox.path("out/figures/posterior-alpha.svg"),
        sandbox.path("out/figures/mine.svg"),
    )
    .unwrap();
    analyse(&sandbox, "example:karate");
    assert_eq!(
        files(),
        1 + sandbox
            .read("out/report.html")
            .matches("<figure><svg")
            .count()
    );
    assert!(sandbox.path("out/figures/mine.svg").exists());
}

#[test]
fn an_export_draws_networks_and_changes_no_estimate() {
    let sandbox = analysed("example:karate");
    sandbox
        .run("export out/session.toml --draws 25 --out drawn")
        .success();
    assert_eq!(
        sandbox.read("drawn/edges.csv"),
        sandbox.read("out/edges.csv")
    );
    assert_eq!(
        fs::read_dir(sandbox.path("drawn/draws")).unwrap().count(),
        25
    );
    assert_ne!(
        sandbox.read("drawn/draws/draw-0001.csv"),
        sandbox.read("drawn/draws/draw-0025.csv")
    );
}
