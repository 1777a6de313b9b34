"""Time and memory on large networks, and the gain from a second core."""

import json
import math

import numpy as np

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


def lopsided(bench: Bench) -> str:
    """Networks of one hub, or of hardly any edges."""
    work = bench.lab.work
    body: list[tuple[str, Usage]] = []
    for name, other in (("path", lambda leaf: leaf - 1), ("star", lambda _: 0)):
        path = work / f"{name}.csv"
        edges = (f"{other(leaf)},{leaf}\n" for leaf in range(1, 50_001))
        path.write_text("source,target\n" + "".join(edges))
        run = bench.run(name, [path, *sweeps(bench, 100)], bench.cores[:1])
        body.append((f"a {name} of 50,000 edges, 100 sweeps", run.usage))
    for count in (100_000, 1_000_000):
        path = work / "isolated.csv"
        path.write_text("name\n" + "".join(f"alone{n}\n" for n in range(count)))
        arguments = ["example:karate", "--nodes", path, *sweeps(bench, 4)]
        run = bench.run("isolated", arguments, bench.cores[:1])
        body.append((f"karate and {count:,} isolated nodes, 4 sweeps", run.usage))
    for count in (1_000_000, 10_000_000):
        path = work / "vertices.net"
        path.write_text(f"*Vertices {count}\n*Edges\n1 2\n2 3\n")
        usage = pinned([bench.lab.binary, "inspect", path], bench.cores[:1])
        body.append((f"`inspect` of a Pajek file of {count:,} vertices", usage))
    lines = [[label, f"{usage.seconds:.1f} s"] for label, usage in body]
    return table(["work", "wall time"], lines)


def scaling(bench: Bench) -> str:
    path, points = bench.lab.work / "planted.csv", []
    for power in range(4, round(math.log10(bench.args.largest)) + 1):
        bench.lab.netmend(
            "simulate",
            "--planted",
            f"{10**power // 5},10,10,70",
            "--seed",
            1,
            "--out",
            path,
        )
        run = bench.run("scaling", [path, *sweeps(bench, 10)], bench.cores[:1])
        points.append(
            (
                run.summary["pairs"],
                seconds_per_sweep(run),
                run.usage.peak_bytes,
                run.chains[0]["seconds"][0],
            )
        )
    body = [
        [edges, f"{sweep * 1e3:.1f} ms", f"{peak / 1e6:.0f} MB", f"{start:.1f} s"]
        for edges, sweep, peak, start in points
    ]
    logs = np.log(np.array(points))
    body.append(
        [
            "exponent",
            *(f"{slope:.2f}" for slope in np.polyfit(logs[:, 0], logs[:, 1:], 1)[0]),
        ]
    )
    method = "Planted partitions with 10 groups and mean degree 10, on one chain and one core."
    return (
        table(["edges", "a sweep", "peak memory", "to the first sweep"], body)
        + "\n\n"
        + method
    )


def sweep_rate(run: Run) -> float:
    """Of all chains together, after their fits."""
    spans = [chain["seconds"][-1] - chain["seconds"][0] for chain in run.chains]
    return float(
        sum(
            c["sweeps"] / span
            for c, span in zip(run.summary["chains"], spans, strict=True)
        )
    )


def pace(bench: Bench, name: str, seed: int, chains: int) -> float:
    limits = ["--seconds", 10 * bench.lab.scale, "--seed", seed, "--chains", chains]
    arguments = [*bench.lab.network(name), *limits]
    return sweep_rate(bench.run("cores", arguments, bench.cores[:2]))


def cores(bench: Bench) -> str:
    body = []
    for name in ("football", "polblogs"):
        rates = [
            (pace(bench, name, seed, 1), pace(bench, name, seed, 2))
            for seed in bench.seeds
        ]
        one, two = np.mean(rates, axis=0)
        ratios = [both / alone for alone, both in rates]
        spread = f"{min(ratios):.2f} to {max(ratios):.2f}"
        ratio = f"{two / one:.2f}"
        body.append([name, f"{one:.0f}", f"{two:.0f}", ratio, spread])
    header = ["network", "one chain", "two chains", "ratio", "by seed"]
    method = "Sweeps per second, averaged over the seeds, with two cores for each run."
    return table(header, body) + "\n\n" + method
