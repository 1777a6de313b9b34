"""How soon two chains agree, with the default settings."""

import math
from collections.abc import Sequence

from ..evidence.lab import Arguments, rows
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
            f"{name}-{seed}", [*network, "--seed", seed, "--seconds", seconds]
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


def football(bench: Bench) -> str:
    body = []
    for seed in bench.seeds:
        arguments = [*bench.lab.network("football"), "--seed", seed]
        run = bench.run(
            f"football-{seed}", arguments, limit=max(60 * bench.lab.scale, 2)
        )
        passed, seconds = run.summary["converged"], run.usage.seconds
        checks = "pass" if passed else "had not passed"
        body.append([seed, f"{seconds:.1f} s", checks])
    return table(["seed", "wall time", "checks"], body)


def polblogs(bench: Bench) -> str:
    return agreement(
        bench, "polblogs", bench.lab.network("polblogs"), 60, ["edges", "p", "q"]
    )


def top(bench: Bench) -> str:
    """Two seeds' first hundred missing edges, and how far their errors explain the rest."""
    lists = []
    for seed in (1, 2):
        limits = ["--seed", seed, "--seconds", 60 * bench.lab.scale]
        run = bench.run(f"top-{seed}", [*bench.lab.network("polblogs"), *limits])
        lists.append(
            {
                (row["source"], row["target"]): (
                    float(row["probability"]),
                    float(row["error"]),
                )
                for row in rows(run.folder / "missing.csv")
            }
        )
    first, second = (set(list(ranked)[:100]) for ranked in lists)

    def is_explained(pair: tuple[str, str]) -> bool:
        (one, error), (other, its_error) = (r.get(pair, (0.0, 0.0)) for r in lists)
        return abs(one - other) <= 3 * math.hypot(error, its_error)

    apart = first ^ second
    return (
        f"The seeds share {len(first & second)} of their top 100. "
        f"Of the {len(apart)} pairs on one list only, {sum(map(is_explained, apart))} differ by at most three stated errors."
    )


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
    result = agreement(
        bench, "power", bench.lab.network("power"), 300, ["edges", "p"]
    )
    return result + "\n\nPeixoto (2018) has 9900 ± 1300 edges and p = 0.33 ± 0.1."


def enron(bench: Bench) -> str:
    network = bench.lab.network("enron")
    run = bench.run(
        "enron-first", [*network, "--seed", 1, "--seconds", 10 * bench.lab.scale]
    )
    first = f"{run.candidates} ranked candidates on disk after {run.usage.seconds:.1f} s."
    return first + "\n\n" + agreement(bench, "enron", network, 120, ["edges", "p"])
