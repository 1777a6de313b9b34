"""How soon two long chains agree, and how well a default run repeats."""

import math
from collections.abc import Sequence

from ..evidence.lab import PAPER, Arguments, rows
from ..peer.ess import later_half
from .bench import Bench, Run, table


def rhat_of(run: Run, quantity: str) -> float:
    value = (run.summary["stats"][quantity] or {}).get("rhat")
    return math.inf if value is None else float(value)


def estimate(run: Run, quantity: str) -> str:
    stats = run.summary["stats"][quantity] or {}
    if stats.get("mean") is None:
        return "none"
    return f"{stats['mean']:.5g} ± {stats['sd']:.2g}"


def agreement(
    bench: Bench,
    name: str,
    network: Arguments,
    seconds: float,
    quantities: Sequence[str],
) -> str:
    seconds *= bench.lab.scale
    body = []
    for seed in bench.seeds[: bench.args.long_seeds]:
        run = bench.run(
            f"{name}-{seed}",
            [*network, *PAPER, "--chains", 2, "--seed", seed, "--seconds", seconds],
        )
        rhats = [rhat_of(run, quantity) for quantity in quantities]
        paths = ", ".join(f"{c['p'][0]:.3f} to {c['p'][-1]:.3f}" for c in run.chains)
        shown = " / ".join(f"{value:.3f}" for value in rhats)
        estimates = [estimate(run, "edges"), estimate(run, "p")]
        body.append(
            [
                seed,
                f"{run.usage.seconds:.0f} s",
                shown,
                *estimates,
                paths,
            ]
        )
    header = [
        "seed",
        "wall time",
        f"R-hat: {' / '.join(quantities)}",
        "edges",
        "p",
        "p of each chain, first to last",
    ]
    return table(header, body)


def stable(bench: Bench) -> str:
    """Runs without options, which stop by themselves."""
    body = []
    for name in bench.args.networks:
        arguments = [*bench.lab.network(name), "--seed", 1]
        run = bench.run(f"stable-{name}", arguments, limit=120 * bench.lab.scale)
        status = run.summary["checks"]["verdict"]
        body.append([name, f"{run.usage.seconds:.0f} s", status])
    return table(["network", "wall time", "status"], body)


def dispersed(bench: Bench) -> str:
    """Four long chains on two cores."""
    quantities, body = ["edges", "p", "q", "effective_groups"], []
    for name in bench.args.dispersed_networks:
        limits = ["--chains", 4, "--seed", 1, "--seconds", 90 * bench.lab.scale]
        run = bench.run(f"dispersed-{name}", [*bench.lab.network(name), *limits])
        groups = [later_half(c).values["effective_groups"].mean() for c in run.chains]
        rhats = [f"{rhat_of(run, quantity):.2f}" for quantity in quantities]
        body.append([name, *rhats, ", ".join(f"{each:.1f}" for each in groups)])
    return table(["network", *quantities, "groups of each chain"], body)


def leaders(run: Run, column: str) -> set[tuple[str, str]]:
    missing = rows(run.folder / "missing.csv")
    ranked = sorted(missing, key=lambda row: -float(row[column]))
    return {(row["source"], row["target"]) for row in ranked[:100]}


def top(bench: Bench) -> str:
    """How many of the first hundred missing edges two seeds share after a minute."""
    body = []
    for name in bench.args.top_networks:
        limit = [*bench.lab.network(name), "--seconds", 60 * bench.lab.scale]
        runs = [bench.run(f"top-{seed}", [*limit, "--seed", seed]) for seed in (1, 2)]
        shared = [
            len(leaders(runs[0], column) & leaders(runs[1], column))
            for column in ("probability", "chance")
        ]
        stated = sum(run.summary["repeatability"] or math.nan for run in runs) / 2
        body.append([name, len(runs[0].chains), *shared, f"{100 * stated:.0f}"])
    return table(["network", "chains", "by probability", "by chance", "stated"], body)


def noisy(bench: Bench) -> str:
    path = bench.lab.work / "noisy.csv"
    bench.lab.netmend(
        "simulate",
        *bench.lab.network("polblogs"),
        "--p",
        0.3,
        "--seed",
        1,
        "--out",
        path,
    )
    return agreement(bench, "noisy", [path], 60, ["edges", "p", "q"])


def power(bench: Bench) -> str:
    result = agreement(bench, "power", bench.lab.network("power"), 300, ["edges", "p"])
    return result + "\n\nPeixoto (2018) has 9900 ± 1300 edges and p = 0.33 ± 0.1."


def enron(bench: Bench) -> str:
    network = bench.lab.network("enron")
    run = bench.run(
        "enron-first", [*network, "--seed", 1, "--seconds", 10 * bench.lab.scale]
    )
    first = (
        f"{run.candidates} ranked candidates on disk after {run.usage.seconds:.1f} s."
    )
    return first + "\n\n" + agreement(bench, "enron", network, 120, ["edges", "p"])
