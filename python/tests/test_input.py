"""Each kind of object gives its own nodes and edges back."""

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse

import netmend

KARATE = nx.Graph(nx.karate_club_graph().edges)
ODD_NAMES = [
    1,
    "1",
    (2, "b"),
    "NA",
    "007",
    " padded ",
    "=A1",
    "a,b",
    'say "x"',
    "#hash",
    "-",
    "",
    -2.5,
    "two\nlines",
    "é",
    frozenset({3}),
    "nan",
    "source",
]


def as_seen(data, **options):
    """No pair can differ from the data."""
    return netmend.reconstruct(data, sweeps=5, fix_p=0, fix_q=0, **options)


def assert_same(found, graph):
    assert found.is_directed() == graph.is_directed()
    assert {(type(node), node) for node in found} == {
        (type(node), node) for node in graph
    }
    assert nx.utils.edges_equal(found.edges, graph.edges)
    assert all(found.has_edge(*edge) for edge in graph.edges)


@pytest.mark.parametrize(
    "convert",
    [
        lambda graph: graph,
        lambda graph: list(graph.edges),
        lambda graph: pd.DataFrame(list(graph.edges)),
        nx.to_pandas_edgelist,
        lambda graph: (
            nx.to_pandas_edgelist(graph)
            .assign(weight=2.0)
            .set_index(["source", "target"])
        ),
        lambda graph: nx.to_pandas_edgelist(graph).sample(frac=1, random_state=0),
        nx.to_pandas_adjacency,
        lambda graph: nx.to_pandas_adjacency(graph, nodelist=range(34)),
        lambda graph: igraph.Graph(list(graph.edges)),
        lambda graph: nx.to_scipy_sparse_array(graph, nodelist=range(34)),
        lambda graph: scipy.sparse.triu(
            nx.to_scipy_sparse_array(graph, nodelist=range(34)).astype(bool)
        ),
    ],
)
def test_every_form_of_one_network(convert):
    assert_same(as_seen(convert(KARATE)).to_networkx(), KARATE)


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_odd_names_and_lone_nodes_come_back_as_they_were(kind):
    graph = nx.cycle_graph(ODD_NAMES, create_using=kind)
    graph.add_node(("lone", 0))
    assert_same(as_seen(graph).to_networkx(), graph)


def test_odd_names_can_be_judged():
    verdicts = [
        ("1", "NA", "confirmed", "=note"),
        ((2, "b"), "", "confirmed", None),
        (1, "1", "rejected", None),
    ]
    result = netmend.reconstruct(
        nx.cycle_graph(ODD_NAMES), sweeps=20, verdicts=verdicts
    )
    graph = result.to_networkx()
    assert [graph.has_edge(*row[:2]) for row in verdicts] == [True, True, False]
    assert list(result.table("verdicts")["note"].dropna()) == ["=note"]


def test_text_in_a_table_stays_text():
    graph = nx.cycle_graph(["1", "2", "007", "7", "NA", "=A1", "a,b"])
    assert_same(
        as_seen(nx.to_pandas_edgelist(graph).assign(weight=1)).to_networkx(), graph
    )


def test_attributes_come_along_and_labels_do_not_rename():
    graph = nx.karate_club_graph()
    nx.set_node_attributes(graph, {node: f"member {node}" for node in graph}, "label")
    nx.set_node_attributes(graph, {node: 100 + node for node in graph}, "id")
    nx.set_node_attributes(graph, [1, 2], "position")
    found = as_seen(graph).to_networkx()
    assert_same(found, graph)
    assert dict(found.nodes(data="club")) == dict(graph.nodes(data="club"))


def test_direction_follows_the_object_unless_an_option_overrules_it():
    arcs = nx.DiGraph([(0, 1), (1, 2), (2, 0), (2, 3), (3, 2)])
    for data in (
        arcs,
        nx.to_scipy_sparse_array(arcs),
        igraph.Graph(list(arcs.edges), directed=True),
    ):
        assert_same(as_seen(data).to_networkx(), arcs)
        for option in ({"directed": False}, {"undirected": True}):
            assert_same(as_seen(data, **option).to_networkx(), arcs.to_undirected())


def test_two_kinds_of_node_have_no_candidates_within_a_kind():
    graph = nx.davis_southern_women_graph()
    women, events = graph.graph["top"], graph.graph["bottom"]
    matrix = nx.bipartite.biadjacency_matrix(graph, women, events)
    table = pd.DataFrame(matrix.toarray(), index=women, columns=events)
    for data in (
        graph,
        matrix,
        table,
        igraph.Graph.Biadjacency(matrix.toarray().tolist()),
    ):
        summary = as_seen(data).summary
        assert (summary["observed_edges"], summary["possible_pairs"]) == (89, 18 * 14)


def test_kinds_that_share_ids_are_told_apart():
    pairs = [(1, 1), (1, 2), (2, 2), (3, 1)]
    result = netmend.reconstruct(
        pairs,
        two_mode=True,
        sweeps=20,
        verdicts=[(("left", 3), ("right", 2), "confirmed")],
    )
    assert result.to_networkx().has_edge(("left", 3), ("right", 2))


def test_columns_mean_what_they_do_in_a_file():
    table = nx.to_pandas_edgelist(KARATE).assign(
        a=1, b=np.arange(78) % 2 == 0, c=[np.nan, *[1.0] * 77]
    )
    result = netmend.reconstruct(
        table, x_column=["a", "b", "c"], errors="observers", sweeps=20
    )
    assert set(result.table("observers")["observer"]) == {"a", "b", "c"}
    assert sorted(result.spurious["x"].unique()) == [2, 3]
    assert result.edges["source"].dtype == np.int64


def test_a_table_of_nodes_may_have_them_as_its_index():
    nodes = pd.DataFrame({"sex": ["f", "m", "f", "m"]}, index=["a", "b", "c", "lone"])
    found = as_seen([("a", "b"), ("b", "c")], nodes=nodes).nodes
    assert dict(zip(found["node"], found["sex"], strict=True)) == nodes["sex"].to_dict()
    assert set(as_seen([(1, 2), (2, 3)], nodes=range(1, 6)).nodes["node"]) == {
        1,
        2,
        3,
        4,
        5,
    }


def test_tables_need_no_files_and_hide_none(tmp_path):
    (tmp_path / "wave 2").write_text("source,target\na,b\n")
    waves = ["wave 2", pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"]})]
    pairs = pd.DataFrame({"source": ["a", "b", "c"], "target": ["b", "c", "d"]})
    seen = netmend.reconstruct(pairs, wave=waves, sweeps=5).spurious
    assert sorted(seen["x"]) == [1, 2, 3]


ENTRIES = np.array(
    [[1, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 1], [1, 0, 0, 0], [0, 1, 1, 0]]
)


@pytest.mark.parametrize("options", [{}, {"format": "matrix"}])
@pytest.mark.parametrize(
    "index",
    [
        None,
        [15, 11, 12, 19, 13],
        pd.Index([15, 11, 12, 19, 13], name="Art"),
        list("abcde"),
    ],
)
@pytest.mark.parametrize("columns", [None, ["ant", "bee", "fly", "bat"]])
def test_the_rows_of_an_oblong_table_keep_their_names(index, columns, options):
    table = pd.DataFrame(ENTRIES, index=index, columns=columns)
    is_shared = index is None and columns is None
    expected = {
        (("left", row), ("right", column)) if is_shared else (row, column)
        for (row, column), entry in table.stack().items()
        if entry
    }
    edges = as_seen(table, **options).spurious
    assert set(zip(edges["source"], edges["target"], strict=True)) == expected


def test_attributes_come_back_as_given_whatever_their_names():
    graph = nx.path_graph(3)
    given = {
        "source": ["survey", "census", "survey"],
        "zip": ["02100", "00150", "33100"],
        "room": ["12", "7", "9"],
        "age": [31, 40, 25],
        "note": [0.5, 1.25, 2.0],
    }
    for name, values in given.items():
        nx.set_node_attributes(graph, dict(enumerate(values)), name)
    result = as_seen(graph)
    nodes = result.nodes.sort_values("node")
    assert {name: list(nodes[name]) for name in given} == given
    assert result.to_networkx().nodes[0]["zip"] == "02100"
    result.save("work.toml")
    loaded = netmend.load("work.toml").nodes.sort_values("node")
    assert list(loaded["zip"]) == given["zip"]
    assert list(loaded["source"]) == given["source"]


@pytest.mark.parametrize("columns", [[1, 2], ["1", "2"]])
def test_an_edge_that_equals_the_column_labels_is_kept(columns):
    table = pd.DataFrame([(0, 3), (1, 2), (3, 4)], columns=columns)
    assert_same(as_seen(table).to_networkx(), nx.Graph([(0, 3), (1, 2), (3, 4)]))


def test_an_attribute_of_0_does_not_remove_the_edge_of_a_graph():
    graph = nx.path_graph(4)
    nx.set_edge_attributes(graph, {(0, 1): 0, (1, 2): 1, (2, 3): 1}, "label")
    assert_same(as_seen(graph).to_networkx(), nx.path_graph(4))
