"""Whether a chain stays at a published state that our own starts do not reach."""

import statistics
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from .lab import Json, Lab
from .page import Figures, number, share, table

TITLE = "Starting from the published states"
SEEDS = (1, 2)
QUANTITIES = ("edges", "p", "effective_groups")
HETEROGENEOUS = "--errors heterogeneous"


class Start(NamedTuple):
    network: str
    # They hold the chain at the paper's error rates, until it has adapted to them.
    held: str
    free: str
    seconds: float
    published_edges: float
    published_sd: float


STARTS = [
    Start("power", "--fix-p 0.33 --fix-q 2.5e-7 --sweeps 400", "", 60, 9900, 1300),
    Start(
        "reality-mining",
        f"{HETEROGENEOUS} --alpha 710 --beta 290 --mu 1 --nu 999 --sweeps 1000",
        HETEROGENEOUS,
        10,
        280,
        20,
    ),
]


def follow(lab: Lab, start: Start, seed: int) -> Json:
    held = [*start.held.split(), "--seed", seed]
    trace = lab.probe(start.network, held, start.free.split(), start.seconds)
    late = trace[len(trace) // 2 :]
    inside = [
        sweep
        for sweep, row in enumerate(trace)
        if abs(float(row["edges"]) - start.published_edges) <= 2 * start.published_sd
    ]
    return {
        "first": {name: float(trace[0][name]) for name in QUANTITIES},
        "late": {
            name: statistics.fmean(float(row[name]) for row in late)
            for name in QUANTITIES
        },
        "sweeps": len(trace) - 1,
        "last_inside": max(inside, default=None),
    }


def measure(lab: Lab) -> Json:
    jobs = [(start, seed) for start in STARTS for seed in SEEDS]
    with ThreadPoolExecutor(len(SEEDS)) as pool:
        runs = pool.map(lambda job: follow(lab, *job), jobs)
        return [
            {"network": start.network, "seed": seed, **run}
            for (start, seed), run in zip(jobs, runs, strict=True)
        ]


def describe(measured: Json, _: Figures) -> list[str]:
    lines = [
        [
            run["network"],
            str(run["seed"]),
            *(
                f"{number(run['first'][name])} to {number(run['late'][name])}"
                for name in QUANTITIES
            ),
            "none" if run["last_inside"] is None else f"{run['last_inside']:,}",
            f"{run['sweeps']:,}",
        ]
        for run in measured
    ]
    left = sum((run["last_inside"] or 0) < run["sweeps"] / 2 for run in measured)
    header = ["network", "seed", *(name.replace("_", " ") for name in QUANTITIES)]
    holds = "; ".join(f"{start.network} with `{start.held}`" for start in STARTS)
    return [
        (
            "On power, and on reality-mining with heterogeneous errors, our edges are far from the paper's. Our starts "
            f"might miss its states, so here one chain first runs at its error rates: {holds}. Then the rates are "
            "freed. Each cell goes from that state to the mean of the later half of the run."
        ),
        table(
            [*header, "last sweep within 2 sd of the paper's edges", "sweeps"], lines
        ),
        (
            f"In {share(left, len(measured))} chains, no sweep of the later half is in the published range. "
            "A state that chains leave, and seldom if ever visit again, holds little of this posterior."
        ),
    ]
