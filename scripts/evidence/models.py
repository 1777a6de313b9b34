"""Real repeated measurements and scores, under the error models that suit them."""

from .lab import Json, Lab
from .page import Figures, checks, estimate, table

TITLE = "Repeated measurements and scores"
RUNS = [
    *(
        (network, f"--errors {errors}", 3)
        for network in ("reality-mining", "krackhardt", "baboons")
        for errors in ("uniform", "heterogeneous")
    ),
    ("string-ecoli", "--q-default 0", 12),
    ("string-ecoli", "--q-default 0.001", 12),
]


def measure(lab: Lab) -> Json:
    return [
        lab.run(network, flags.split(), seconds) for network, flags, seconds in RUNS
    ]


def fit(run: Json) -> str:
    check = run["predictive_check"]
    return "–" if check is None else "fits" if check["fits"] else "does not fit"


def describe(measured: Json, _: Figures) -> list[str]:
    lines = [
        [
            network,
            f"`{flags}`",
            f"{run['seconds']:.0f} s",
            f"{run['observed_edges']:,}",
            f"+{run['added_edges']:,} −{run['removed_edges']:,}",
            *(estimate(run, name) for name in ("edges", "p", "q")),
            fit(run),
            checks(run),
        ]
        for (network, flags, _), run in zip(RUNS, measured, strict=True)
    ]
    header = ["network", "model", "run", "observed", "changes", "edges", "p", "q"]
    return [
        (
            "These data have no known truth. The first three measure each pair many times, so the predictive check "
            "can compare the histogram of x with the one that the fitted model generates. string-ecoli gives each "
            "pair a score and omits those under 0.15; it is run with two choices for the omitted pairs. Observed "
            "edges have x > 0 or a score above ½, and the changes lead from them to the reconstructed network."
        ),
        table([*header, "predictive check", "checks"], lines),
    ]
