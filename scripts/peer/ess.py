#!/usr/bin/env python3
"""Print the mean, sd and effective samples per second of the later half of each trace.

    python3 scripts/peer/ess.py TRACE.csv [TRACE.csv ...]

One estimator, Geyer's initial monotone sequence (Statistical Science 7, 473, 1992), judges the
traces of both netmend and graph-tool.
"""

import csv
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

COLUMNS = ("log_posterior", "edges", "effective_groups", "p", "q")

Series = NDArray[np.float64]


class Half(NamedTuple):
    """The rows of one chain from half its time on."""

    seconds: float
    values: dict[str, Series]


def ess(values: Series) -> float:
    """NaN for a constant, or for fewer than eight values."""
    x = values - np.mean(values)
    n = len(x)
    if n < 8 or not x.any():
        return float("nan")
    rho = np.fft.irfft(np.abs(np.fft.rfft(x, 2 * n)) ** 2)[:n]
    pairs = (rho[: n - n % 2] / rho[0]).reshape(-1, 2).sum(axis=1)
    end = int(np.argmax(pairs <= 0)) if (pairs <= 0).any() else len(pairs)
    return float(n / max(2 * np.minimum.accumulate(pairs[:end]).sum() - 1, 1.0))


def chains(path: Path) -> list[dict[str, Series]]:
    """The whole trace of each chain in the file, by column."""
    rows: dict[str | None, list[dict[str, str]]] = {}
    with path.open(newline="") as file:
        for row in csv.DictReader(file):
            rows.setdefault(row.get("chain"), []).append(row)
    return [
        {
            c: np.array([float(r[c] or "nan") for r in chain])
            for c in ("seconds", *COLUMNS)
        }
        for chain in rows.values()
    ]


def later_half(chain: dict[str, Series]) -> Half:
    times = chain["seconds"]
    late = times >= times[-1] / 2
    span = max(float(times[-1] - times[late][0]), 1e-9)
    return Half(span, {column: chain[column][late] for column in COLUMNS})


def main() -> None:
    for path in sys.argv[1:]:
        for half in map(later_half, chains(Path(path))):
            print(path)
            for column, x in half.values.items():
                size = ess(x)
                print(
                    f"  {column:17} {x.mean():12.6g} ± {x.std():<10.3g}"
                    f" ESS {size:8.1f}  ESS/s {size / half.seconds:.3g}"
                )


if __name__ == "__main__":
    main()
