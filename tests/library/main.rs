//! The public library, as another program uses it. Add to these tests; they must keep compiling.

mod handle;

use netmend::petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use netmend::{
    Dataset, DirectedDegrees, Error, ErrorModel, Format, Na, Prior, Reader, Reconstruction,
    Settings,
};

fn karate() -> Dataset {
    Dataset::read("example:karate").unwrap()
}

fn brief() -> Settings {
    Settings::new().seed(1).sweeps(200)
}

fn probabilities(result: &Reconstruction) -> Vec<(&str, &str, f64)> {
    (result.pairs())
        .map(|pair| (pair.source, pair.target, pair.probability))
        .collect()
}

#[test]
fn a_file_pairs_and_a_graph_give_the_same_result() {
    let edges = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (4, 5), (3, 5)];
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("edges.csv");
    let rows: String = edges.iter().map(|(a, b)| format!("{a},{b}\n")).collect();
    std::fs::write(&file, format!("source,target\n{rows}")).unwrap();
    let graph = UnGraph::<(), ()>::from_edges(edges).map(|node, ()| node.index(), |_, ()| ());

    let reader = Reader::new()
        .format(Format::EdgeList)
        .na(Na::Absent)
        .two_mode(false);
    let [from_file, from_pairs, from_graph] = [
        reader.read(&file),
        Dataset::from_pairs(edges),
        Dataset::from_graph(&graph),
    ]
    .map(|data| brief().run(&data.unwrap()).unwrap());
    assert_eq!(probabilities(&from_file), probabilities(&from_pairs));
    assert_eq!(probabilities(&from_file), probabilities(&from_graph));
}

#[test]
fn the_lists_and_the_graph_agree() {
    let result = brief().run(&karate()).unwrap();
    assert_eq!(result.spurious().len(), 78);
    assert!(result.spurious().all(|pair| pair.observed));
    assert!(result.spurious().map(|pair| pair.chance).is_sorted());
    assert!(result.missing().map(|pair| -pair.chance).is_sorted());
    assert!(
        result
            .missing()
            .all(|pair| !pair.observed && pair.error >= 0.0 && pair.score.is_finite())
    );

    let graph: UnGraph<String, f64> = result.graph(0.5);
    assert_eq!(
        graph.edge_count(),
        result.pairs().filter(|pair| pair.probability > 0.5).count()
    );
    for edge in graph.raw_edges() {
        let pair = result
            .pair(&graph[edge.target()], &graph[edge.source()])
            .unwrap();
        assert_eq!(pair.probability, edge.weight);
    }
    let mended: UnGraph<String, f64> = result.mended();
    assert_eq!(
        mended.edge_count(),
        result.pairs().filter(|pair| pair.chance > 0.5).count()
    );
    let batch = result.batch(10, None, 3);
    assert!(
        batch.controls.len() == 3
            && batch.candidates == result.pick(10, None)
            && (batch.low as f64) < batch.expected
    );
    let both_ways: DiGraph<String, f64> = result.graph(0.5);
    assert_eq!(both_ways.edge_count(), 2 * graph.edge_count());
    assert_eq!(result.nodes[5].name, graph[NodeIndex::new(5)]);
    assert!(
        result
            .nodes
            .iter()
            .all(|node| node.group_probability > 0.0 && node.degree > 0.0)
    );
}

#[test]
fn a_statistic_sees_the_draws_that_the_estimates_describe() {
    let settings = brief().sweeps(1500).draws(5).confirm(1, 34);
    let result = (settings.statistic("edges", |draw| draw.edges().len() as f64))
        .statistic("confirmed", |draw| {
            let names = |(a, b): (usize, usize)| [&*draw.nodes()[a], &*draw.nodes()[b]];
            draw.edges()
                .filter(|&edge| names(edge) == ["1", "34"])
                .count() as f64
        })
        .run(&karate())
        .unwrap();
    let (own, built_in) = (
        result.statistics["edges"].estimate.unwrap(),
        result.estimates.edges,
    );
    assert!(
        (own.mean - built_in.mean).abs() < 0.5 * built_in.sd,
        "{own:?} {built_in:?}"
    );
    assert!(own.low < own.mean && own.mean < own.high);
    let confirmed = &result.statistics["confirmed"].values;
    assert!(confirmed.len() > 20 && confirmed.iter().all(|&count| count == 1.0));
    assert_eq!(result.draws().len(), 5);
}

#[test]
fn each_setting_reaches_the_model() {
    let rows = [
        ("a", "b", 4, 4),
        ("b", "c", 4, 3),
        ("c", "a", 4, 1),
        ("c", "d", 0, 0),
    ];
    let counts = Reader::new()
        .directed(true)
        .n_default(4)
        .counts(rows)
        .unwrap();
    let rates = |settings: Settings| {
        let estimates = settings.run(&counts).unwrap().estimates;
        [estimates.p, estimates.q].map(|rate| (rate.unwrap().mean * 100.0).round())
    };
    assert_eq!(rates(brief().fix_p(0.25).fix_q(0.05)), [25.0, 5.0]);
    assert_eq!(
        rates(brief().alpha(2e6).beta(8e6).mu(1e6).nu(9e6)),
        [20.0, 10.0]
    );
    let heterogeneous = brief()
        .rates_from(netmend::RatesFrom::Structure)
        .errors(ErrorModel::Heterogeneous)
        .hyper_max(50.0);
    assert_eq!(
        rates(heterogeneous.alpha(1.0).beta(3.0).mu(1.0).nu(9.0)),
        [25.0, 10.0]
    );

    let flat = brief()
        .prior(Prior::Cm)
        .directed_degrees(DirectedDegrees::Joint)
        .chains(1);
    let result = flat.reject("a", "b").run(&counts).unwrap();
    assert!(result.nodes.iter().all(|node| node.group == 0));
    assert_eq!(result.pair("a", "b").unwrap().probability, 0.0);

    let scores = Reader::new()
        .q_default(0.01)
        .scores([("a", "b", 0.9), ("b", "c", 0.4)]);
    assert_eq!(brief().run(&scores.unwrap()).unwrap().estimates.p, None);
}

#[test]
fn results_are_written_and_opened_again() {
    let folder = tempfile::tempdir().unwrap();
    let result = brief().run(&karate()).unwrap();
    result.write(folder.path()).unwrap();
    let opened = Reconstruction::open(folder.path().join("session.toml")).unwrap();
    assert_eq!(probabilities(&opened), probabilities(&result));
    assert_eq!((opened.seed, &opened.estimates), (1, &result.estimates));

    let table = folder.path().join("edges.csv");
    assert!(matches!(result.write(&table), Err(Error::Write(_))));
    assert!(matches!(
        Reconstruction::open(&table),
        Err(Error::Session(_))
    ));
}

#[test]
fn errors_are_typed() {
    let mut twins = UnGraph::new_undirected();
    let [a, b, _] = ["a", "b", "a"].map(|name| twins.add_node(name));
    twins.add_edge(a, b, ());
    for refused in [
        Dataset::read("example:none"),
        Dataset::from_graph(&twins),
        Reader::new().counts([("a", "b", 1, 2)]),
        Reader::new().scores([("a", "b", f64::NAN)]),
        Reader::new().node_file("nodes.csv").pairs([("a", "b")]),
        Reader::new().nodes(["a"]).read("example:karate"),
    ] {
        assert!(matches!(refused, Err(Error::Read(_))), "{refused:?}");
    }
    let data = karate();
    for settings in [
        brief().beta(0.0),
        brief().chains(0),
        brief().sweeps(0),
        brief().confirm(1, 1),
        brief().fix_q(0.0).reject(1, 2),
    ] {
        assert!(
            matches!(settings.run(&data), Err(Error::Settings(_))),
            "{settings:?}"
        );
    }
    let unknown = brief().confirm(1, 99).run(&data);
    assert!(matches!(unknown, Err(Error::UnknownNode(name)) if name == "99"));
    let panicked = brief()
        .statistic("broken", |_| panic!("on purpose"))
        .run(&data);
    assert!(matches!(panicked, Err(Error::Sampling(why)) if why.contains("on purpose")));
}

#[test]
fn values_can_cross_threads() {
    fn shareable<T: Send + Sync + 'static>() {}
    shareable::<(Dataset, Reader, Settings, Reconstruction, Error)>();
}

#[test]
fn observers_tests_and_centralities_are_within_reach() {
    let clique = (0..6).flat_map(|a| (0..a).map(move |b| (a, b)));
    let keen = clique.clone().map(|(a, b)| (a, b, 100));
    let idle = clique.take(3).chain([(6, 7)]).map(|(a, b)| (a, b, 200));
    let data = Reader::new()
        .coverage(netmend::Coverage::All)
        .reports(keen.chain(idle))
        .unwrap();
    let settings = brief()
        .errors(ErrorModel::Observers)
        .test(4, 5, true)
        .test(6, 7, false)
        .test_misses(1.0, 9.0);
    let result = settings.run(&data).unwrap();
    let observers: Vec<_> = result.observers().collect();
    assert_eq!((observers[0].0, observers[0].1.reports), ("100", 15));
    assert!(observers[0].1.p.mean < observers[1].1.p.mean);
    assert_eq!(result.tests().unwrap().reports, 1);
    let degrees = result.centrality(netmend::Measure::Degree).unwrap();
    assert!(degrees[0].observed == 5.0 && degrees[0].mean > degrees[7].mean);
    assert!(result.centrality(netmend::Measure::InDegree).is_none());
}
