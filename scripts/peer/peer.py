#!/usr/bin/env python3
"""Run graph-tool (T. P. Peixoto, https://graph-tool.skewed.de) on one thread, as netmend's peer.

    micromamba create -y -n gt -c conda-forge graph-tool-base=2.98 python=3.13
    micromamba run -n gt python scripts/peer/peer.py NETWORK.csv --seconds 60 --trace trace.csv

NETWORK.csv has the columns source and target, with n and x or without. The trace gets a row for
each call of mcmc_sweep. Its clock counts the processor time of set-up and sampling, without the rows.
"""

import argparse
import csv
import gzip
import json
import time
from pathlib import Path
from typing import Any

import graph_tool.all as gt  # type: ignore[import-not-found,unused-ignore]
import numpy as np

Rows = list[dict[str, str]]


def rows(path: str) -> Rows:
    opener = gzip.open if path.endswith(".gz") else open
    with opener(path, "rt", newline="") as file:
        return list(csv.DictReader(file))


def load(args: argparse.Namespace) -> tuple[Any, Rows, list[str]]:
    """The graph, the rows of its edges, and the names of its nodes."""
    table = rows(args.input)
    listed = rows(args.nodes) if args.nodes else []
    index = {row["name"]: node for node, row in enumerate(listed)}
    ends = ("source", "target")
    pairs = [[index.setdefault(row[end], len(index)) for end in ends] for row in table]
    graph = gt.Graph(len(index), directed=args.directed)
    graph.add_edge_list(pairs)
    return graph, table, list(index)


def fit(graph: Any) -> Any:
    return gt.minimize_nested_blockmodel_dl(graph, state_args={"deg_corr": True})


def measured_state(graph: Any, table: Rows, args: argparse.Namespace) -> Any:
    state_args: dict[str, Any] = {"deg_corr": True}
    if args.fit_first:
        state_args["bs"] = fit(graph).get_bs()
    n = graph.new_ep("int64_t", vals=[int(r.get("n", args.n_default)) for r in table])
    x = graph.new_ep("int64_t", vals=[int(r.get("x", 1)) for r in table])
    return gt.MeasuredBlockState(
        graph,
        n,
        x,
        n_default=args.n_default,
        fn_params={"alpha": 1.0, "beta": 1.0},
        fp_params={"mu": 1.0, "nu": 1.0},
        nested=True,
        state_args=state_args,
    )


def load_libraries(args: argparse.Namespace) -> None:
    """graph-tool loads its compiled code on first use, which should not count as its time."""
    ring = gt.circular_graph(8, directed=args.directed)
    fit(ring)
    measured_state(ring, [{}] * ring.num_edges(), args).mcmc_sweep(niter=1)


def draw(state: Any) -> list[float]:
    edges = state.u.get_edges([state.eweight])
    simple = int(((edges[:, 0] != edges[:, 1]) & (edges[:, 2] > 0)).sum())
    rates = [a / (a + b) for a, b in (state.get_p_posterior(), state.get_q_posterior())]
    return [-state.entropy(), simple, state.bstate.get_Be(), *rates]


def sample(graph: Any, table: Rows, args: argparse.Namespace) -> None:
    started = time.process_time()
    state = measured_state(graph, table, args)
    spent = time.process_time() - started
    with Path(args.trace).open("w", buffering=1) as out:
        print("seconds,log_posterior,edges,effective_groups,p,q", file=out)
        while spent < args.seconds:
            started = time.process_time()
            state.mcmc_sweep(niter=args.niter)
            spent += time.process_time() - started
            print(spent, *draw(state), sep=",", file=out)


def hierarchy_in(path: str, names: list[str]) -> list[Any]:
    """The partition at each level of netmend's groups.csv, ending in one group."""
    table = {row["node"]: row for row in rows(path)}
    columns = [c for c in table[names[0]] if c == "group" or c.startswith("level")]
    levels, items = [], np.arange(len(names))
    for column in columns:
        labels = [int(table[name][column]) for name in names]
        groups = np.unique(labels, return_inverse=True)[1]
        level = np.zeros(items.max() + 1, dtype=int)
        level[items] = groups
        levels.append(level)
        items = groups
    return [*levels, np.zeros(items.max() + 1, dtype=int)]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("input")
    add("--nodes", help="a CSV with the column name")
    add("--directed", action="store_true")
    add("--n-default", type=int, default=1)
    add("--seed", type=int, default=1)
    add("--seconds", type=float, default=30.0)
    add("--niter", type=int, default=10, help="sweeps in each call of mcmc_sweep")
    add("--fit-first", action="store_true", help="start from a fit, not from one group")
    job = parser.add_mutually_exclusive_group(required=True).add_argument
    job("--trace", help="sample, and write the trace here")
    job("--fit", action="store_true", help="print a fit's time and log-probability")
    job("--score", metavar="GROUPS", help="print the log-probability of a groups.csv")
    args = parser.parse_args()

    gt.openmp_set_num_threads(1)
    load_libraries(args)
    gt.seed_rng(args.seed)
    np.random.seed(args.seed)
    graph, table, names = load(args)
    if args.trace:
        sample(graph, table, args)
        return
    started = time.process_time()
    if args.fit:
        state = fit(graph)
    else:
        state = gt.NestedBlockState(graph, bs=hierarchy_in(args.score, names))
    seconds = time.process_time() - started
    groups = int(state.get_levels()[0].get_nonempty_B())
    result = {"seconds": seconds, "log_probability": -state.entropy(), "groups": groups}
    print(json.dumps(result))


if __name__ == "__main__":
    main()
