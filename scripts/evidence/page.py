"""Markdown, figures and tables."""

import csv
import math
import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .lab import Json

COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"]
GREY = "#6b7480"


class Figures:
    """Writes plots and long tables into a folder that is named after the page."""

    def __init__(self, page: Path) -> None:
        self._folder = page.with_suffix("")

    @contextmanager
    def panels(self, name: str, rows: int, columns: int) -> Iterator[list[Axes]]:
        # Text stays text, and equal measurements give equal files.
        matplotlib.rcParams["svg.fonttype"] = "none"
        matplotlib.rcParams["svg.hashsalt"] = "netmend"
        figure = Figure(figsize=(10, 3.1 * rows + 0.4), layout="constrained")
        panels = [
            figure.add_subplot(rows, columns, i + 1) for i in range(rows * columns)
        ]
        for panel in panels:
            panel.spines[["top", "right"]].set_visible(False)
            panel.grid(color="#e9ecf0")
            panel.set_axisbelow(True)
        yield panels
        figure.legend(
            *panels[0].get_legend_handles_labels(),
            loc="outside upper center",
            ncols=6,
            frameon=False,
        )
        self._folder.mkdir(parents=True, exist_ok=True)
        figure.savefig(self._folder / f"{name}.svg", metadata={"Date": None})

    def table(
        self, name: str, header: Sequence[str], rows: Iterable[Sequence[str]]
    ) -> str:
        """Writes a CSV file, and gives a link to it."""
        self._folder.mkdir(parents=True, exist_ok=True)
        path = self._folder / f"{name}.csv"
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([header, *rows])
        return f"[{path.name}]({self._folder.name}/{path.name})"

    def link(self, name: str, description: str) -> str:
        return f"![{description}]({self._folder.name}/{name}.svg)"


def curve(
    panel: Axes,
    xs: Iterable[float],
    ys: Iterable[float | None],
    colour: str,
    label: str = "",
    style: str = "o-",
) -> None:
    defined = [math.nan if y is None else y for y in ys]
    panel.plot(list(xs), defined, style, color=colour, label=label, markersize=4)


def paragraphs(blocks: Iterable[str]) -> str:
    return "\n\n".join(
        block if block.startswith(("|", "!", "#", "- ")) else wrapped(block)
        for block in blocks
    )


def wrapped(text: str) -> str:
    """Keeps signs off the start of a line, where Markdown would take them for a quote or a list."""
    glued = re.sub(r" (?=[>+=-] |\d+\. )", "\0", " ".join(text.split()))
    lines = textwrap.fill(glued, 120, break_long_words=False, break_on_hyphens=False)
    return lines.replace("\0", " ")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def number(value: float | None, digits: int = 3) -> str:
    if value is None:
        return "–"
    if abs(value) >= 10**digits:
        return f"{value:,.0f}"
    text = f"{value:#.{digits}g}".replace(".e", "e").replace("e-0", "e-").rstrip(".")
    return text if value else "0"


def with_sd(mean: float | None, sd: float | None) -> str:
    """The mean down to the second digit of its sd."""
    if not mean or not sd:
        return number(mean)
    digits = math.floor(math.log10(abs(mean))) - math.floor(math.log10(sd)) + 2
    return f"{number(mean, min(max(digits, 2), 7))} ± {number(sd, 2)}"


def stat(run: Json, name: str) -> Json:
    """A statistic of a run; all its fields are None where it is undefined."""
    return run["stats"].get(name) or dict.fromkeys(["mean", "sd", "rhat", "ess"])


def estimate(run: Json, name: str) -> str:
    return with_sd(stat(run, name)["mean"], stat(run, name)["sd"])


def checks(run: Json) -> str:
    if run["converged"]:
        return "pass"
    known = [stat(run, name) for name in ("edges", "p", "q") if stat(run, name)["rhat"]]
    if not known:
        return "too few draws"
    rhat, ess = max(s["rhat"] for s in known), min(s["ess"] or 0 for s in known)
    return f"R-hat {rhat:.2f}, ESS {ess:.0f}"


def passed(runs: Sequence[Json]) -> str:
    count = sum(run["converged"] for run in runs)
    return f"The checks passed in {share(count, len(runs))} runs."


def share(count: int, total: int) -> str:
    return {0: f"none of the {total}", total: f"all {total}"}.get(
        count, f"{count} of the {total}"
    )


def gains(runs: dict[str, Json]) -> str:
    """Says where the reconstruction is nearer the truth than the data, and where it is not."""
    gain = {
        label: run["evaluation"]["similarity"]
        - run["evaluation"]["observed_similarity"]
        for label, run in runs.items()
    }
    margin = 0.005
    wins = sum(value > margin for value in gain.values())
    losses = [
        f"{label} ({value:+.3f})" for label, value in gain.items() if value < -margin
    ]
    ties = len(gain) - wins - len(losses)
    text = f"The reconstructed network is nearer the truth than the data in {share(wins, len(gain))} runs"
    text += (
        f", and within {margin} of the data's similarity in {ties}." if ties else "."
    )
    if losses:
        text += f" Runs in which it is further away: {'; '.join(losses)}."
    return f"{text} {passed(list(runs.values()))}"
