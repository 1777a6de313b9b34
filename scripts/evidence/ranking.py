"""Hidden edges found by our two rankings, beside two scores from common neighbours."""

import json
import math
import shlex
import statistics
import sys

from .lab import REPOSITORY, Json, Lab, call
from .page import COLOURS, Figures, table

TITLE = "Finding hidden edges"
TRIALS = 10
SECONDS = {
    "karate": 0.5,
    "terrorists": 0.5,
    "reality-mining": 0.5,
    "football": 1,
    "netscience": 1.5,
    "malaria": 2,
    "power": 3,
    "polblogs": 4,
}
METHODS = {
    "probability": "`probability`",
    "score": "`score`",
    "resource_allocation": "resource allocation",
    "adamic_adar": "Adamic–Adar",
}


def measure(lab: Lab) -> Json:
    return {name: trials(lab, name, seconds) for name, seconds in SECONDS.items()}


def trials(lab: Lab, name: str, seconds: float) -> Json:
    run = shlex.join(map(str, [lab.binary, "run", *lab.limits(seconds)]))
    command = [
        *[sys.executable, REPOSITORY / "scripts/peer/ranking.py", lab.network(name)[0]],
        *["--trials", TRIALS, "--column", "probability", "--column", "score"],
        *["--command", run + " {edges} --nodes {nodes} --out {dir}"],
    ]
    key = ["ranking", name, TRIALS, *lab.limits(seconds)]
    result = lab.once(key, lambda _: json.loads(call(*command)))
    return {**result, "limit": seconds * lab.scale}


def standard_error(result: Json, method: str) -> float:
    return float(statistics.stdev(result["trials"][method]) / math.sqrt(TRIALS))


def cell(result: Json, method: str) -> str:
    text = f"{result[method]:.3f}"
    return f"**{text}**" if result[method] == max(result[m] for m in METHODS) else text


def describe(measured: Json, figures: Figures) -> list[str]:
    results = list(measured.values())
    with figures.panels("ranking", 1, 1) as (panel,):
        for index, (method, label) in enumerate(METHODS.items()):
            panel.bar(
                [place + 0.2 * (index - 1.5) for place in range(len(results))],
                [result[method] for result in results],
                yerr=[standard_error(result, method) for result in results],
                width=0.2,
                color=COLOURS[index],
                label=label.strip("`"),
            )
        panel.set_xticks(range(len(results)), list(measured))
        panel.set(ylabel="share of hidden edges found")
    lines = [
        [name, f"{result['limit']:g} s", *(cell(result, method) for method in METHODS)]
        for name, result in measured.items()
    ]
    means = (
        statistics.mean(result[method] for result in results) for method in METHODS
    )
    lines.append(["mean", "", *(f"{mean:.3f}" for mean in means)])
    return [
        (
            "`scripts/peer/ranking.py` hides k edges, a tenth of all, and counts the share of them among the k best "
            f"unobserved pairs. The table gives the mean of {TRIALS} trials, with the best of each row in bold, and the "
            "plot its standard error. Both of our columns come from the same runs, which are short and were not checked "
            "for convergence. reality-mining counts as its pairs with x > 0; karate-twice would repeat karate."
        ),
        figures.link("ranking", "The share of hidden edges that each ranking finds"),
        table(["network", "run", *METHODS.values()], lines),
    ]
