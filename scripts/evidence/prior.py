"""How far a prior on the rate of missing edges moves the estimates."""

import json
from pathlib import Path

from .lab import Json, Lab
from .page import COLOURS, Figures, checks, curve, estimate, number, passed, stat

TITLE = "The prior on p in *C. elegans*"
BETAS = [10**power for power in range(6)]
SECONDS = 8
STATS = ["edges", "p", "similarity", "effective_groups", "clustering", "assortativity"]


def measure(lab: Lab) -> Json:
    arguments = [
        *["sweep", *lab.network("celegans"), "--directed-degrees", "joint"],
        *["--vary", f"beta={','.join(map(str, BETAS))}", *lab.limits(SECONDS)],
    ]

    def work(folder: Path) -> Json:
        lab.netmend(*arguments, "--out", folder)
        summaries = [folder / f"beta={beta}" / "summary.json" for beta in BETAS]
        return [json.loads(path.read_text()) for path in summaries]

    return {"runs": lab.once(arguments, work), "limit": SECONDS * lab.scale}


def describe(measured: Json, figures: Figures) -> list[str]:
    runs = measured["runs"]
    with figures.panels("prior", 1, 3) as panels:
        for panel, name in zip(panels, STATS, strict=False):
            means = (stat(run, name)["mean"] for run in runs)
            curve(panel, BETAS, means, COLOURS[0], "posterior mean")
            panel.set(xscale="log", xlabel="β", title=name)
    first, last = (number(stat(run, "edges")["mean"]) for run in (runs[0], runs[-1]))
    lines = [
        [f"{beta:,}", *(estimate(run, name) for name in STATS), checks(run)]
        for beta, run in zip(BETAS, runs, strict=True)
    ]
    header = ["β", *(name.replace("_", " ") for name in STATS), "checks"]
    return [
        (
            "`netmend sweep` raises β under `--directed-degrees joint`, with α = 1. The prior mean of p is "
            f"1/(1 + β), so a large β says that few edges were missed. Each value gets {measured['limit']:g} s. "
            f"The data hold {runs[0]['pairs']:,} edges; the estimate goes from {first} at β = 1 to {last} at "
            f"β = {BETAS[-1]:,}. Similarity is to the data. {passed(runs)} {figures.table('prior', header, lines)} has each."
        ),
        figures.link("prior", "Edges, p and similarity against β"),
    ]
