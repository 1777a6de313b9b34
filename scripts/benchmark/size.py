"""Time and memory on large networks, and the gain from a second core."""

import json
import math
from pathlib import Path

import numpy as np

from ..evidence.lab import rows
from .bench import Bench, Run, Usage, pinned, table


def seconds_per_sweep(run: Run) -> float:
    """The mean over the later half of the first chain, whose trace must not be thinned."""
    times = run.chains[0]["seconds"]
    return float(np.mean(np.diff(times[len(times) // 2 :])))


def sweeps(bench: Bench, count: int) -> list[object]:
    return [
        "--chains",
        1,
        "--seed",
        1,
        "--sweeps",
        max(4, round(count * bench.lab.scale)),
    ]


def fit(bench: Bench) -> str:
    network, core = bench.lab.network(bench.args.fit_network), bench.cores[0]
    kept = bench.kept(
        [*network, "--fit"],
        lambda path: path.write_text(bench.peer([*network, "--fit"], core)),
    )
    theirs = json.loads(kept.read_text())
    body = [
        [
            "graph-tool",
            1,
            f"{theirs['seconds']:.1f} s",
            theirs["groups"],
            f"{theirs['log_probability']:.0f}",
            "",
        ]
    ]
    # With both rates at 0 the network stays as observed, and only the groups are fitted.
    arguments = [
        *network,
        "--chains",
        1,
        "--seed",
        1,
        "--sweeps",
        1,
        "--fix-p",
        0,
        "--fix-q",
        0,
    ]
    for cores in dict.fromkeys([(core,), tuple(bench.cores)]):
        run = bench.run("fit", arguments, cores)
        ours = json.loads(
            bench.peer([*network, "--score", run.folder / "groups.csv"], core)
        )
        seconds, score = run.chains[0]["seconds"][0], ours["log_probability"]
        ratio = theirs["seconds"] / seconds
        body.append(
            [
                "netmend",
                len(cores),
                f"{seconds:.1f} s",
                ours["groups"],
                f"{score:.0f}",
                f"{ratio:.1f}",
            ]
        )
    header = [
        "program",
        "cores",
        "time",
        "groups",
        "log-probability",
        "times sooner",
    ]
    method = f"On {bench.args.fit_network}, graph-tool scores both hierarchies. netmend's time and groups are those after its fit, the learning of the ranking and one sweep."
    return table(header, body) + "\n\n" + method


def groups(bench: Bench) -> str:
    body = []
    for name in ("polblogs", "enron", "condmat", "pgp"):
        run = bench.run(
            f"groups-{name}",
            [*bench.lab.network(name), *sweeps(bench, 40)],
            bench.cores[:1],
        )
        size, seconds = (
            run.summary["nodes"] + run.summary["pairs"],
            seconds_per_sweep(run),
        )
        found = run.chains[0]["effective_groups"][-1]
        body.append(
            [
                name,
                size,
                f"{found:.0f}",
                f"{seconds * 1e3:.1f} ms",
                f"{seconds / size * 1e9:.0f} ns",
            ]
        )
    return table(
        ["network", "nodes + edges", "effective groups", "a sweep", "per node or edge"],
        body,
    )


