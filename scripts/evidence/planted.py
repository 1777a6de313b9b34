"""A planted partition on both sides of the detectability threshold."""

import math
from typing import NamedTuple

from .lab import Json, Lab
from .page import COLOURS, Figures, checks, curve, number, passed, stat

TITLE = "A planted partition near the detectability threshold"
NODES, GROUPS, DEGREE = 10_000, 2, 10
GAPS = [4, 7, 9, 11, 14, 17, 20]
FOUND = 0.05


class Condition(NamedTuple):
    p: float
    n: int
    seconds: float

    @property
    def label(self) -> str:
        return f"p = {self.p}, n = {self.n}" if self.p else "no noise"

    @property
    def threshold(self) -> float | None:
        """The gap below which no method finds the groups. The formula is for one measurement."""
        q = self.p * DEGREE / (NODES - 1 - DEGREE)
        signal = 1 - self.p - q
        gap = GROUPS * math.sqrt(signal * DEGREE + q * NODES) / signal
        return gap if self.n == 1 else None


CONDITIONS = [Condition(0, 1, 10), Condition(0.5, 1, 12), Condition(0.5, 4, 16)]


def measure(lab: Lab) -> Json:
    return [
        [
            lab.recover(
                ["--planted", f"{NODES},{GROUPS},{DEGREE},{gap}", "--p", p, "--n", n],
                [],
                seconds,
            )
            for gap in GAPS
        ]
        for p, n, seconds in CONDITIONS
    ]


def finding(condition: Condition, runs: list[Json]) -> str:
    found = [
        gap
        for gap, run in zip(GAPS, runs, strict=True)
        if (run["evaluation"]["nmi"] or 0) > FOUND
    ]
    label = f"{condition.label}, {runs[0]['limit']:g} s a run"
    text = f"- {label}: found at GAP = {', '.join(map(str, found))}."
    if not found:
        text = f"- {label}: never found."
    if threshold := condition.threshold:
        text += f" The threshold is {threshold:.1f}."
        if missed := [str(gap) for gap in GAPS if gap > threshold and gap not in found]:
            text += f" netmend misses the groups above it at GAP = {', '.join(missed)}."
    return text


def describe(measured: Json, figures: Figures) -> list[str]:
    series = list(zip(CONDITIONS, measured, strict=True))
    with figures.panels("planted", 1, 2) as (nmi, groups):
        for (condition, runs), colour in zip(series, COLOURS, strict=False):
            scores = (run["evaluation"]["nmi"] for run in runs)
            curve(nmi, GAPS, scores, colour, condition.label)
            counts = (stat(run, "effective_groups")["mean"] for run in runs)
            curve(groups, GAPS, counts, colour)
            if condition.threshold:
                nmi.axvline(condition.threshold, color=colour, linestyle="--")
        nmi.set(xlabel="GAP", title="NMI with the planted groups")
        groups.set(xlabel="GAP", title="effective groups")
    lines = [
        [
            f"{gap}",
            *(f"{number(run['evaluation']['nmi'], 2)} ({checks(run)})" for run in runs),
        ]
        for gap, *runs in zip(GAPS, *measured, strict=True)
    ]
    header = ["GAP", *(f"NMI (checks), {c.label}" for c in CONDITIONS)]
    return [
        (
            f"Each network has {NODES:,} nodes in {GROUPS} equal groups and mean degree {DEGREE}. GAP is N times the "
            "difference between the chances of an edge within and between groups. Noise keeps the density. netmend "
            "is told neither the rates nor the number of groups. "
            "Dashed lines mark the gap below which no method can find the groups from one measurement."
        ),
        figures.link("planted", "NMI and effective groups against the gap"),
        f"The groups count as found where the normalised mutual information (NMI) is above {FOUND}.",
        "\n".join(finding(*each) for each in series),
        f"{passed([run for runs in measured for run in runs])} {figures.table('planted', header, lines)} has each.",
    ]
