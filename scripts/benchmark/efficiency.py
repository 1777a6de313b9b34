"""Effective samples per second of netmend and graph-tool, one thread each."""

import functools
import math
import statistics
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..evidence.lab import PAPER
from ..peer.ess import Half, Series, chains, ess, later_half
from .bench import Bench, table

NETWORKS = [
    "karate",
    "terrorists",
    "football",
    "netscience",
    "malaria",
    "celegans",
    "polblogs",
]
QUANTITIES = ("edges", "effective_groups", "p", "q")
AGREEMENT = 1.05
# Thinned rows hide little while the ESS stays under this share of them.
UNCAPPED_SHARE = 0.25

METHOD = f"""Each figure is the effective samples per second of the slowest of edges, effective groups, p
and q, over the later half of each run, with the seeds pooled. graph-tool's counts even where its
chains drift or disagree. netmend's counts only if R-hat across its seeds is under {AGREEMENT} for all four.
netmend has a geometric prior on the number of latent edges and graph-tool has none, so the two
posteriors are not quite the same."""


class Choice(NamedTuple):
    """How the peer is run."""

    fit_first: bool
    niter: int

    def __str__(self) -> str:
        return f"{'fit' if self.fit_first else 'plain'}:{self.niter}"

    @classmethod
    def parse(cls, text: str) -> "Choice":
        start, niter = text.split(":")
        return cls(bool(["plain", "fit"].index(start)), int(niter))


@dataclass(frozen=True)
class Speed:
    """The slowest quantity of several runs."""

    per_second: float
    quantity: str
    ess_per_run: float

    def __str__(self) -> str:
        return f"{self.per_second:.3g} ({self.quantity}, ESS {self.ess_per_run:.0f})"


def slowest(halves: list[Half]) -> Speed:
    """Leaves out runs in which a quantity is constant, or that are too short for an ESS."""
    speeds = []
    for quantity in QUANTITIES:
        sizes = [(ess(half.values[quantity]), half.seconds) for half in halves]
        known = [(size, seconds) for size, seconds in sizes if not math.isnan(size)]
        if known:
            total, seconds = map(sum, zip(*known, strict=True))
            speeds.append(Speed(total / seconds, quantity, total / len(known)))
    return min(
        speeds,
        key=lambda speed: speed.per_second,
        default=Speed(math.nan, "no rows", 0),
    )


def rhat(runs: list[Series]) -> float:
    """Rank-normalised split R-hat (Vehtari et al., Bayesian Analysis 16, 667, 2021)."""
    length = min(map(len, runs)) // 2
    if len(runs) < 2 or length < 4:
        return math.inf
    evenly = [run[np.linspace(0, len(run) - 1, 2 * length).astype(int)] for run in runs]
    halves = np.reshape(evenly, (-1, length))
    return max(ranked_rhat(halves), ranked_rhat(np.abs(halves - np.median(halves))))


def ranked_rhat(halves: Series) -> float:
    _, inverse, counts = np.unique(halves, return_inverse=True, return_counts=True)
    if len(counts) == 1:
        return 1.0
    shares = (np.cumsum(counts) - (counts - 1) / 2 - 3 / 8) / (halves.size + 1 / 4)
    normal = np.array([statistics.NormalDist().inv_cdf(share) for share in shares])
    scores = normal[inverse].reshape(halves.shape)
    within, length = scores.var(axis=1, ddof=1).mean(), halves.shape[1]
    between = scores.mean(axis=1).var(ddof=1)
    return math.sqrt(1 - 1 / length + between / within) if within > 0 else math.inf


def peer_run(
    bench: Bench, name: str, choice: Choice, seconds: float, seed: int, core: int
) -> list[Half]:
    """Empty if the fit used up the time."""
    arguments = [*bench.lab.network(name), "--seconds", seconds, "--seed", seed]
    arguments += ["--niter", choice.niter] + ["--fit-first"] * choice.fit_first
    trace = bench.kept(
        arguments, lambda path: bench.peer([*arguments, "--trace", path], core)
    )
    return [later_half(chain) for chain in chains(trace)]


def best_choice(bench: Bench, name: str) -> Choice:
    """The one that --peer-choice names, or else the fastest in a pilot on a seed of its own."""
    named = dict(text.rpartition("=")[::2] for text in bench.args.peer_choice)
    if text := named.get(name, named.get("")):
        return Choice.parse(text)
    choices = [
        Choice(fit, niter) for fit in (False, True) for niter in bench.args.niter
    ]
    seconds = bench.args.pilot_seconds * bench.lab.scale
    seed = len(bench.seeds) + 1
    pilots = bench.each(
        choices, lambda choice, core: peer_run(bench, name, choice, seconds, seed, core)
    )
    speeds = [np.nan_to_num(slowest(pilot).per_second) for pilot in pilots]
    return choices[int(np.argmax(speeds))]


def own_run(bench: Bench, name: str, seed: int, core: int) -> Half:
    """Halves the time until thinning no longer caps the ESS."""
    seconds = bench.args.seconds * bench.lab.scale
    while True:
        limits = [*PAPER, "--chains", 1, "--seed", seed, "--seconds", seconds]
        run = bench.run(
            f"ess-{name}-{seed}", [*bench.lab.network(name), *limits], [core]
        )
        half = later_half(run.chains[0])
        is_thinned = run.summary["chains"][0]["sweeps"] > len(run.chains[0]["seconds"])
        if not is_thinned or slowest([half]).ess_per_run < UNCAPPED_SHARE * len(
            half.values["p"]
        ):
            return half
        seconds /= 2


class Comparison(NamedTuple):
    ratio: float
    counts: bool
    row: list[object]


@functools.cache
def compare(bench: Bench, name: str) -> Comparison:
    choice = best_choice(bench, name)
    seconds = bench.args.peer_seconds * bench.lab.scale
    runs = bench.each(
        bench.seeds,
        lambda seed, core: peer_run(bench, name, choice, seconds, seed, core),
    )
    theirs = slowest([half for run in runs for half in run])
    halves = bench.each(
        bench.seeds, lambda seed, core: own_run(bench, name, seed, core)
    )
    ours = slowest(halves)
    rhats = {q: rhat([half.values[q] for half in halves]) for q in QUANTITIES}
    apart = [quantity for quantity, value in rhats.items() if value >= AGREEMENT]
    ratio = ours.per_second / theirs.per_second
    shown = " / ".join(f"{value:.2f}" for value in rhats.values())
    verdict = f"no: {', '.join(apart)}" if apart else "yes"
    return Comparison(
        ratio, not apart, [name, ours, theirs, choice, f"{ratio:.0f}", shown, verdict]
    )


def measure(bench: Bench) -> str:
    results = [compare(bench, name) for name in bench.args.networks]
    header = [
        "network",
        "netmend",
        "graph-tool",
        "its start:niter",
        "ratio",
        "R-hat: edges / groups / p / q",
        "counts",
    ]
    ratios = np.array([result.ratio for result in results])
    mean, counted = np.exp(np.log(ratios).mean()), sum(r.counts for r in results)
    args, scale = bench.args, bench.lab.scale
    return "\n\n".join(
        [
            table(header, [result.row for result in results]),
            f"Geometric mean {mean:.0f}, least {ratios.min():.0f}; {counted} of {len(results)} ratios count.",
            f"Runs of {args.peer_seconds * scale:g} s for graph-tool and at most {args.seconds * scale:g} s for netmend. {METHOD}",
        ]
    )
