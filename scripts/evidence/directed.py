"""De-noising and completion of a directed network, under both priors on its degrees."""

import json

from .lab import Json, Lab
from .page import COLOURS, GREY, Figures, checks, curve, gains, number

TITLE = "De-noising and completing a directed network"
SHARES = [0.1, 0.3, 0.5, 0.7]
PRIORS = ["separate", "joint"]
SECONDS = 4


def tasks(f: float, odds: float) -> dict[str, tuple[str, str]]:
    """The flags of `simulate` and of `run`. `odds` is the ratio of edges to non-edges."""
    return {
        "missing edges": (f"--p {f} --q 0", "--fix-q 0"),
        "spurious edges": (f"--p 0 --q {f * odds:.6g}", "--fix-p 0"),
        "completion": (f"--hide-edges {f} --hide-non-edges {f}", "--fix-p 0 --fix-q 0"),
    }


def measure(lab: Lab) -> Json:
    truth = lab.network("celegans")
    size = json.loads(lab.netmend("inspect", *truth, "--json"))
    odds = size["pairs"] / (size["nodes"] * (size["nodes"] - 1) - size["pairs"])
    measured: Json = {}
    for share in SHARES:
        for task, (noise, flags) in tasks(share, odds).items():
            for prior in PRIORS:
                model = [*flags.split(), "--directed-degrees", prior]
                run = lab.recover([*truth, *noise.split()], model, SECONDS)
                measured.setdefault(task, {}).setdefault(prior, []).append(run)
    return measured


def line(task: str, share: float, prior: str, run: Json) -> list[str]:
    scores = run["evaluation"]
    ranking = scores["ranking"]["spurious" if task == "spurious edges" else "missing"]
    return [
        task,
        f"{share}",
        prior,
        f"{scores['similarity']:.3f}",
        f"{scores['observed_similarity']:.3f}",
        number(scores["stats"]["edges"]["mean"]),
        number(ranking["probability"], 2),
        checks(run),
    ]


def describe(measured: Json, figures: Figures) -> list[str]:
    with figures.panels("directed", 1, 3) as panels:
        for panel, (task, by_prior) in zip(panels, measured.items(), strict=True):
            for prior, colour in zip(PRIORS, COLOURS, strict=False):
                ours = (run["evaluation"]["similarity"] for run in by_prior[prior])
                curve(panel, SHARES, ours, colour, prior)
            data = (
                run["evaluation"]["observed_similarity"] for run in by_prior["joint"]
            )
            curve(panel, SHARES, data, GREY, "the data", ":")
            panel.set(title=task, xlabel="f", ylabel="similarity to the truth")
    cases = [
        (task, share, prior, measured[task][prior][index])
        for task in measured
        for index, share in enumerate(SHARES)
        for prior in PRIORS
    ]
    first = cases[0][3]
    header = ["task", "f", "prior", "similarity", "of the data", "edges", "precision"]
    listed = figures.table(
        "directed", [*header, "checks"], (line(*case) for case in cases)
    )
    return [
        (
            f"The truth is the neural network of *C. elegans*, with {first['evaluation']['true_edges']:,} directed "
            "edges. The first task removes a share f of them, and the second adds f times as many false ones; the "
            "rate that is not simulated is fixed at 0. In completion, a share f of the edges and of the non-edges "
            f"is unmeasured, and both rates are fixed at 0. Each run gets {first['limit']:g} s. In {listed}, precision is the "
            "share of the k edges at fault that are among the first k of the ranking by probability. Under `joint`, the "
            "model takes even the intact network to lack edges, as the published estimates show, and each that it adds "
            "counts as an error here."
        ),
        figures.link("directed", "Similarity to the truth in the three tasks"),
        gains({f"{task}, f = {f}, `{prior}`": run for task, f, prior, run in cases}),
    ]
