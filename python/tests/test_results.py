"""Results agree with the program's files, and go on to other libraries."""

import json
import re
import runpy
from pathlib import Path

import arviz
import networkx as nx
import numpy as np
import pandas as pd
import pytest

import netmend


@pytest.fixture(scope="module")
def football():
    return netmend.reconstruct(
        "example:football", seed=1, sweeps=300, draws=20, missing_share=0.1
    )


def test_tables_and_the_summary_are_those_of_the_program(football, program):
    program(
        "run",
        "example:football",
        "--seed=1",
        "--sweeps=300",
        "--missing-share=0.1",
        "--out=out",
    )
    summary = json.loads(Path("out/summary.json").read_text())
    assert football.summary.keys() == summary.keys()
    assert football.summary["stats"] == summary["stats"]
    for name in ("edges", "missing", "spurious", "nodes"):
        table, file = getattr(football, name), pd.read_csv(f"out/{name}.csv")
        assert list(table) == list(file)
        filled = file.dropna(axis=1)
        assert table[list(filled)].to_numpy().tolist() == filled.to_numpy().tolist()


def test_draws_and_traces_describe_the_estimates(football):
    edges = football.estimates.loc["edges"]
    sizes = [draw.number_of_edges() for draw in football.draws()]
    assert len(sizes) == 20
    assert abs(np.mean(sizes) - edges["mean"]) < edges["sd"]
    found = arviz.summary(football.to_arviz()).loc["edges"]
    assert abs(found["mean"] - edges["mean"]) < 0.2 * edges["sd"]


def test_a_batch_that_is_tested_twice_counts_once():
    first = netmend.reconstruct(nx.karate_club_graph(), sweeps=200, missing_share=0.1)
    batch = first.pick(6, per_node=2)
    assert pd.concat([batch["source"], batch["target"]]).value_counts().max() <= 2
    batch["result"] = [True, True, False, False, False, None]
    second = netmend.reconstruct(first, tests=batch, sweeps=50)
    third = netmend.reconstruct(second, tests=batch, sweeps=50)
    promised = pytest.approx(batch["hit_chance"][:5].sum())
    record = third.summary["track_record"]
    assert (record["checked"], record["found"], record["promised"]) == (5, 2, promised)
    assert len(third.table("tests")) == 5
    assert third.pick(100).merge(batch[:5], on=["source", "target"]).empty
    assert first.summary["tests"] is None


def test_a_batch_is_that_of_the_program(football, program):
    football.save("work.toml")
    flags = ("--top=10", "--per-node=2", "--controls=3", "--json")
    printed = json.loads(program("pick", "work.toml", *flags).stdout)
    batch = netmend.load("work.toml").pick(10, per_node=2, controls=3)
    assert list(batch["role"]) == ["candidate"] * 10 + ["control"] * 3
    for column in ("source", "target", "chance", "hit_chance", "key", "role"):
        assert list(batch[column]) == [row[column] for row in printed["pairs"]]
    assert batch.attrs == {name: printed[name] for name in ("expected", "low", "high")}


def test_the_graph_is_the_mended_network_of_the_files():
    result = netmend.reconstruct(
        "example:football", seed=1, sweeps=100, missing_share=0.4, out="out"
    )
    written = nx.read_graphml("out/network.graphml")
    written = nx.relabel_nodes(written, dict(written.nodes(data="name")))
    assert nx.utils.edges_equal(result.to_networkx().edges, written.edges)
    # Only the chance gives this network.
    assert not nx.utils.edges_equal(result.to_networkx(0.5).edges, written.edges)


def test_the_summary_is_short_and_keeps_names_as_text():
    result = netmend.reconstruct(
        [("<b>x</b>", "<B>x</B>"), ("<b>x</b>", "c"), ("c", "d")], sweeps=20
    )
    assert "4 nodes" in repr(result)
    assert len(repr(result).splitlines()) < 20
    assert "&lt;b&gt;x" in result._repr_html_()
    assert "<b>x" not in result._repr_html_()


def test_counts_give_the_completeness_and_the_curve():
    games = pd.DataFrame(nx.karate_club_graph().edges, columns=["source", "target"])
    games["visits"] = np.resize([1, 1, 2, 1, 3, 9], len(games))
    result = netmend.reconstruct(games, seed=1, sweeps=200)
    curve = result.accumulation.set_index("effort")["edges"]
    assert curve[1] == len(games) < curve[2] < curve[4]
    assert 0.3 < result.summary["completeness"] < 0.9
    assert result.nodes["completeness"].between(0, 1).all()


def test_the_manuals_page_runs():
    page = (Path(__file__).parents[2] / "docs/python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    assert blocks
    exec("\n".join(blocks), {})  # noqa: S102


@pytest.mark.parametrize("release", [2, 3])
def test_the_program_of_an_earlier_release_runs(release):
    program = Path(__file__).parents[2] / f"tests/released/format-{release}/program.py"
    names = runpy.run_path(str(program))
    assert len(names["transitivity"]) == 50
    assert len(netmend.load("work.toml").table("tests")) == 3
    assert list(names["result"].table("verdicts")["verdict"]) == ["rejected"]


def test_the_rates_in_a_trace_are_draws_and_not_means():
    result = netmend.reconstruct("example:karate-twice", seed=1, sweeps=300)
    posterior = result.to_arviz()
    for rate in ("p", "q"):
        low, high = result.estimates.loc[rate, ["low", "high"]]
        draws = posterior[rate].to_numpy()
        # Conditional means would all lie well inside the 95% interval.
        assert 0.02 < ((draws < low) | (draws > high)).mean() < 0.1


@pytest.mark.parametrize("rates_from", ["repeats", "structure"])
def test_arviz_judges_the_chains_as_netmend_does(rates_from):
    import arviz

    result = netmend.reconstruct(
        "example:football", rates_from=rates_from, seed=1, seconds=3
    )
    theirs = arviz.rhat(result.to_arviz())
    for name in ("edges", "effective_groups"):
        assert float(theirs[name]) == pytest.approx(
            result.estimates.loc[name, "rhat"], abs=1e-6
        )


def test_side_evidence_comes_as_tables_and_a_batch_can_be_aimed():
    graph = nx.karate_club_graph()
    graph.add_node(34)
    club = [graph.nodes[node].get("club", "Officer") for node in graph]
    alike = pd.DataFrame([[0.2 + 0.6 * (a == b) for b in club] for a in club])
    apart = [(a, b, abs(a - b)) for a in graph for b in range(a)]
    result = netmend.reconstruct(
        graph, similarity={"clubs": alike}, pair_features=apart, seed=1, sweeps=50
    )
    assert {"clubs", "feature"} <= {own["name"] for own in result.summary["evidence"]}
    assert result.summary["new_nodes"]["count"] == 1
    batch = result.pick(involving=[34, 5], each=3, excluding=[33])
    ends = [*batch["source"], *batch["target"]]
    assert min(ends.count(34), ends.count(5)) >= 3 and 33 not in ends
    with pytest.raises(netmend.Error, match="nobody"):
        result.pick(3, involving="nobody")


def test_two_networks_are_compared(tmp_path):
    edges = list(nx.karate_club_graph().edges)
    a = pd.DataFrame(edges, columns=["source", "target"]).assign(count=12)
    b = a.drop(index=range(1, 8))
    found = netmend.compare(a, b, count_column="count", seed=1, sweeps=20)
    assert found.summary["differs"] and "differ by more" in repr(found)
    assert found.nodes["node"][0] == 0 and found.differences["count_b"][0] == 0
    assert found.estimates.loc["edges", "difference"] < 0
    found.write(tmp_path)
    assert json.loads((tmp_path / "summary.json").read_text()) == found.summary
    uncounted = netmend.compare(found.a, b, seed=1, sweeps=5)
    assert "Warning, B: The weights were not used" in repr(uncounted)
    with pytest.raises(netmend.InputError, match="no node in common"):
        netmend.compare(found.a, [("x", "y"), ("y", "z")], sweeps=5)
