"""Fit the priors in src/priors.rs to networks that were measured twice. README.md describes the data.

python3 -m scripts.finding.priors BINARY FOLDER

The second measurement of each network answers the three forecasts of `lab.py forecast`, here without the effects of
nodes. The fit is the choice of priors whose ranges score best. Each network is then scored under the choice that is
best on the others.
"""

import itertools
import json
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special, stats  # type: ignore[import-untyped]

from .lab import Lab, Network, interval_score, networks, summary
from .score import read

Array = NDArray[np.float64]

# The axes of the scenarios: the log-odds of the missing share, the slope, and how often a test misses an edge.
SHARES = np.linspace(-4, 2.9, 36)
SLOPES = np.linspace(0.1, 1.9, 25)
MISSES = (np.arange(25) + 0.5) / 25
# The log-odds of a hit are rounded to these.
HIT_ODDS = np.linspace(-7, 5, 241)
# Chosen, not fitted: a second measurement cannot tell these from the misses of a test.
MEAN_MISSING_SHARE, FALSE_SHARE, FALSE_HITS = 1 / 3, 0.05, 0.01
# Values for MOST_DOUBT, and the one that the binary has.
DOUBTS, PRESENT_DOUBT = np.arange(1.0, 13.0), 3.0
TESTED = 24
FORECASTS = ("first", "next", "deep")


class Priors(NamedTuple):
    # The first argument of the Beta law of the missing share.
    weight_of_share: float
    slope: float
    sd_of_slope: float
    test_misses: tuple[float, float]
    batch_sd: float

    def weights(self) -> Array:
        a = self.weight_of_share
        b = a / MEAN_MISSING_SHARE - a
        # As in netmend, the mean odds of the share are the odds of its mean.
        shares = special.expit(SHARES - np.log((b - 1) / b))
        weights: Array = np.einsum(
            "i,j,k->ijk",
            shares**a * (1 - shares) ** b,
            stats.norm.pdf(SLOPES, self.slope, self.sd_of_slope),
            stats.beta.pdf(MISSES, *self.test_misses),
        )
        return weights


CHOICES = [
    Priors(*values)
    for values in itertools.product(
        [2, 3, 4],
        [0.8, 0.85, 0.9, 0.95, 1.0],
        [0.2, 0.25, 0.3, 0.35],
        [(2, 3), (1.5, 3), (2, 3.5), (2, 4), (3, 5)],
        [0.2, 0.3, 0.4],
    )
]


@dataclass
class Batch:
    size: int
    hits: float
    # For each scenario.
    hit_chance: Array

    def __post_init__(self) -> None:
        odds = special.logit(self.hit_chance).ravel()
        self.places = np.searchsorted(HIT_ODDS[:-1] + 0.025, odds)
        chances = special.expit(HIT_ODDS)[:, None]
        self.at_most = stats.binom.cdf(np.arange(self.size + 1), self.size, chances)

    def likelihood(self) -> Array:
        found: Array = self.hit_chance**self.hits
        return found * (1 - self.hit_chance) ** (self.size - self.hits)

    def judge(self, weights: Array, batch_sd: float) -> tuple[float, float]:
        """Whether the 80% range of its hits holds, and the score of that range."""
        shift = np.exp(-((np.arange(-30, 31) * 0.05 / batch_sd) ** 2) / 2)
        law = np.bincount(self.places, weights.ravel(), len(HIT_ODDS))
        at_most = np.convolve(law, shift, "same") @ self.at_most
        low, high = map(float, np.searchsorted(at_most / at_most[-1], [0.1, 0.9]))
        return low <= self.hits <= high, interval_score(
            low, high, self.hits
        ) / self.size


def doubt(net: Network, out: Path) -> Array:
    """For each of DOUBTS, the log-likelihood of which seen edges were found again, for a typical edge."""
    later, rows = net.pairs(".later"), read(out / "spurious.csv")
    odds = np.array([float(row["learned_odds"]) for row in rows])
    found = np.array([net.pair(row) in later for row in rows])
    bounded = np.clip((odds - np.median(odds)) / PRESENT_DOUBT, -0.9999, 0.9999)
    steps = DOUBTS[:, None] * np.tanh(
        np.outer(1 / DOUBTS, PRESENT_DOUBT * np.arctanh(bounded))
    )
    edge = 1 - special.expit(
        solved(steps, np.full(len(odds), 1.0), FALSE_SHARE * len(odds)) + steps
    )
    hit = np.clip(edge * found.mean() / (1 - FALSE_SHARE), FALSE_HITS, 1 - FALSE_HITS)
    typical: Array = np.log(np.where(found, hit, 1 - hit)).mean(-1)
    return typical


def solved(odds: Array, weights: Array, total: Array | float) -> Array:
    """The intercepts at which the chances add up to the total."""
    intercepts: Array = np.zeros(1)
    for step in 16 / 2 ** np.arange(16):
        gap = total - special.expit(intercepts + odds) @ weights
        intercepts = intercepts + step * np.sign(gap)[..., None]
    return intercepts


def scores(net: Network, out: Path) -> Array:
    """For each choice and each forecast, what `Batch.judge` gives."""
    first, later, rows = net.pairs(), net.pairs(".later"), read(out / "missing.csv")
    odds = np.array([float(row["learned_odds"]) for row in rows])
    knots, pairs = np.unique(odds.round(1), return_counts=True)
    outside = summary(out)["outside_list"]
    knots = np.append(knots, [each["learned_odds"] for each in outside])
    weights = np.append(pairs, [each["pairs"] for each in outside])

    missing = len(first) * (1 - FALSE_SHARE) * np.exp(SHARES)[:, None]
    intercepts = solved(np.outer(SLOPES, knots), weights, missing)

    def batch(start: int, size: int) -> Batch:
        own = odds[start : start + size]
        edge = special.expit(intercepts + np.outer(SLOPES, own)).mean(-1, keepdims=True)
        hits = sum(net.pair(row) in later for row in rows[start : start + size])
        return Batch(len(own), hits, edge * (1 - MISSES - FALSE_HITS) + FALSE_HITS)

    found_again = TESTED * len(first & later) / len(first)
    controls = Batch(TESTED, found_again, (1 - FALSE_SHARE) * (1 - MISSES))
    taught, usual = batch(0, TESTED).likelihood() * controls.likelihood(), net.batch()
    forecasts = [
        (batch(0, usual), np.ones(1)),
        (batch(TESTED, usual), taught),
        (batch(TESTED, 10 * usual), taught),
    ]

    def judged(priors: Priors) -> list[tuple[float, float]]:
        before = priors.weights()
        return [
            own.judge(before * factor, priors.batch_sd) for own, factor in forecasts
        ]

    return np.array([judged(priors) for priors in CHOICES])


def main(binary: str, folder: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        lab = Lab(str(Path(binary).resolve()), Path(scratch))
        runs = [
            (net, lab.run(net.path(), *net.flags())) for net in networks(Path(folder))
        ]
        table = np.array([scores(*run) for run in runs])
        doubts = np.sum([doubt(*run) for run in runs], axis=0)
    print("MOST_DOUBT", DOUBTS[doubts.argmax()])
    losses = table[..., 1].sum(-1)
    best_without = (losses.sum(0) - losses).argmin(1)
    left_out = table[np.arange(len(table)), best_without].mean(0).round(3)
    print(CHOICES[losses.sum(0).argmin()])
    for name, (covered, score) in zip(FORECASTS, left_out):
        print(name, json.dumps({"covered": covered, "score": score}))


if __name__ == "__main__":
    main(*sys.argv[1:])
