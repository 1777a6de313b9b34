"""Recovery of a real network from simulated noise."""

from matplotlib.axes import Axes

from .lab import Json, Lab
from .page import COLOURS, GREY, Figures, checks, curve, estimate, gains, number

TITLE = "Recovering polblogs from noise"
RATES = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
REPEATS = [1, 2, 4]
SECONDS = 10
STATS = ["p", "q", "clustering", "assortativity"]


def measure(lab: Lab) -> Json:
    truth = lab.network("polblogs")
    return [
        [lab.recover([*truth, "--p", p, "--n", n], [], SECONDS) for p in RATES]
        for n in REPEATS
    ]


def plot(panels: list[Axes], measured: Json) -> None:
    similarity, *others, degrees = panels
    for n, runs, colour in zip(REPEATS, measured, COLOURS, strict=False):
        scores = [run["evaluation"] for run in runs]
        curve(similarity, RATES, (s["similarity"] for s in scores), colour, f"n = {n}")
        observed = (s["observed_similarity"] for s in scores)
        curve(similarity, RATES, observed, colour, style=":")
        for field, style in [("mean", "o-"), ("observed", ":")]:
            for panel, name in zip(others, STATS, strict=True):
                values = (s["stats"][name][field] for s in scores)
                curve(panel, RATES, values, colour, style=style)
        for field, style in [("posterior", "o-"), ("observed", ":")]:
            values = (s["degree_kl"][field] for s in scores)
            curve(degrees, RATES, values, colour, style=style)
    for panel, name in zip(others, STATS, strict=True):
        true = (run["evaluation"]["stats"][name]["true"] for run in measured[0])
        curve(panel, RATES, true, GREY, style="--")
    curve(similarity, [], [], GREY, "the data", ":")
    curve(similarity, [], [], GREY, "the truth", "--")
    titles = ["similarity to the truth", *STATS, "KL of the degrees"]
    for panel, title in zip(panels, titles, strict=True):
        panel.set(xlabel="simulated p", title=title)


def line(p: float, n: int, run: Json) -> list[str]:
    scores = run["evaluation"]
    return [
        f"{n}",
        f"{p}",
        f"{scores['similarity']:.3f} ({scores['observed_similarity']:.3f})",
        estimate(run, "p"),
        f"{estimate(run, 'q')} [{number(scores['stats']['q']['true'], 2)}]",
        *(
            f"{number(scores['stats'][name]['mean'])} ({number(scores['stats'][name]['observed'])})"
            for name in ("clustering", "assortativity")
        ),
        f"{number(scores['degree_kl']['posterior'], 2)} ({number(scores['degree_kl']['observed'], 2)})",
        checks(run),
    ]


def nearer(runs: list[Json], name: str) -> int:
    """In how many runs the posterior mean is nearer the truth than the data's value."""
    stats = [run["evaluation"]["stats"][name] for run in runs]
    return sum(
        abs(s["error"]) < abs(s["observed"] - s["true"])
        for s in stats
        if s["error"] is not None
    )


def describe(measured: Json, figures: Figures) -> list[str]:
    with figures.panels("noise", 2, 3) as panels:
        plot(panels, measured)
    cases = [
        (p, n, run)
        for n, runs in zip(REPEATS, measured, strict=True)
        for p, run in zip(RATES, runs, strict=True)
    ]
    runs = [run for _, _, run in cases]
    true = runs[0]["evaluation"]["stats"]
    divergences = [run["evaluation"]["degree_kl"] for run in runs]
    better_degrees = sum(
        kl["posterior"] is not None and kl["posterior"] < kl["observed"]
        for kl in divergences
    )
    errors = [run["evaluation"]["stats"]["p"]["error"] for run in runs]
    near_p = sum(error is not None and abs(error) <= 0.08 for error in errors)
    header = ["n", "simulated p", "similarity", *STATS, "KL of degrees", "checks"]
    listed = figures.table("noise", header, (line(*case) for case in cases))
    return [
        (
            "Every pair of polblogs is measured n times. Each measurement misses an edge with chance p, and adds "
            "spurious ones at the rate q that keeps the density. netmend is told neither rate. "
            f"Each run gets {runs[0]['limit']:g} s."
        ),
        figures.link("noise", "Similarity, error rates and statistics against p"),
        gains({f"p = {p}, n = {n}": run for p, n, run in cases}),
        (
            f"The estimate of p is within 0.08 of the truth in {near_p} of the {len(runs)} runs. The posterior is "
            f"nearer the truth than the data on clustering in {nearer(runs, 'clustering')}, on assortativity in "
            f"{nearer(runs, 'assortativity')}, and on the degree distribution in {better_degrees}."
        ),
        (
            f"{listed} has each run, with the data's value in round brackets and the true one in square brackets. "
            f"The true clustering is {number(true['clustering']['true'])} and the true assortativity "
            f"{number(true['assortativity']['true'])}."
        ),
    ]
