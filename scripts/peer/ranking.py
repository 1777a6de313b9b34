#!/usr/bin/env python3
"""Measure how many hidden edges of an undirected network a ranking puts on top.

    python3 scripts/peer/ranking.py NETWORK.csv --column probability --column score \\
        --command 'netmend run {edges} --nodes {nodes} --seconds 20 --out {dir}'

Each trial hides k edges, a tenth of all, and runs the command on the rest. The command leaves
{dir}/edges.csv, with source, target and each --column. The result for a column is the share of
hidden edges among its k highest unobserved pairs. Resource allocation and Adamic-Adar are scored
on the same trials. One line of JSON is printed for each network.
"""

import argparse
import collections
import csv
import itertools
import json
import math
import random
import shlex
import statistics
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

Pair = tuple[str, str]
Scores = dict[Pair, float]


def read(path: Path) -> dict[Pair, dict[str, str]]:
    with path.open(newline="") as file:
        rows = list(csv.DictReader(file))
    return {
        (min(row["source"], row["target"]), max(row["source"], row["target"])): row
        for row in rows
    }


def write(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([header, *rows])


def neighbour_scores(edges: list[Pair], weight: Callable[[int], float]) -> Scores:
    near = collections.defaultdict(list)
    for i, j in edges:
        near[i].append(j)
        near[j].append(i)
    scores: Scores = collections.defaultdict(float)
    for others in near.values():
        if len(others) > 1:
            share = weight(len(others))
            for pair in itertools.combinations(sorted(others), 2):
                scores[pair] += share
    return scores


def command_scores(
    command: str, columns: list[str], edges: list[Pair], nodes: list[str]
) -> dict[str, Scores]:
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: Path(folder, name) for name in ("edges", "nodes", "dir")}
        write(paths["edges"], ["source", "target"], edges)
        write(paths["nodes"], ["name"], [[node] for node in nodes])
        paths["dir"].mkdir()
        quoted = {name: shlex.quote(str(path)) for name, path in paths.items()}
        subprocess.run(
            command.format(**quoted), shell=True, check=True, capture_output=True
        )
        rows = read(paths["dir"] / "edges.csv")
    return {
        column: {pair: float(row[column] or "-inf") for pair, row in rows.items()}
        for column in columns
    }


def trial(path: Path, command: str, columns: list[str], seed: int) -> dict[str, float]:
    rng = random.Random(seed)
    edges = sorted(read(path))
    hidden = set(rng.sample(edges, len(edges) // 10))
    kept = [edge for edge in edges if edge not in hidden]
    nodes = sorted({node for edge in edges for node in edge})
    rankings = command_scores(command, columns, kept, nodes)
    rankings["resource_allocation"] = neighbour_scores(kept, lambda k: 1 / k)
    rankings["adamic_adar"] = neighbour_scores(kept, lambda k: 1 / math.log(k))
    seen = set(kept)
    precision = {}
    for name, scores in rankings.items():
        # The random term breaks ties.
        order = sorted(
            (-score, rng.random(), pair)
            for pair, score in scores.items()
            if pair not in seen
        )
        found = sum(pair in hidden for _, _, pair in order[: len(hidden)])
        precision[name] = found / len(hidden)
    return precision


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("networks", nargs="+", type=Path)
    parser.add_argument("--command", required=True)
    parser.add_argument(
        "--column", action="append", help="may be repeated; default: probability"
    )
    parser.add_argument("--trials", type=int, default=3)
    args = parser.parse_args()
    columns = args.column or ["probability"]
    for path in args.networks:
        trials = [
            trial(path, args.command, columns, seed) for seed in range(args.trials)
        ]
        each = {name: [result[name] for result in trials] for name in trials[0]}
        means = {name: round(statistics.mean(each[name]), 3) for name in each}
        print(json.dumps({"network": path.stem, **means, "trials": each}), flush=True)


if __name__ == "__main__":
    main()
