"""Real repeated measurements and scores, under the error models that suit them."""

from .lab import Json, Lab
from .page import Figures, checks, estimate, passed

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


def describe(measured: Json, figures: Figures) -> list[str]:
    lines = [
        [
            network,
            flags.split()[1],
            f"{run['seconds']:.0f} s",
            f"{run['observed_edges']:,}",
            f"{run['added_edges']:,}",
            f"{run['removed_edges']:,}",
            *(estimate(run, name) for name in ("edges", "p", "q")),
            fit(run),
            checks(run),
        ]
        for (network, flags, _), run in zip(RUNS, measured, strict=True)
    ]
    header = [
        "network",
        "errors, or unlisted q",
        "run",
        "observed",
        "added",
        "removed",
        "edges",
        "p",
        "q",
    ]
    listed = figures.table("models", [*header, "predictive check", "checks"], lines)
    fitting = [
        f"{network} under `{flags}`"
        for (network, flags, _), run in zip(RUNS, measured, strict=True)
        if fit(run) == "fits"
    ]
    return [
        (
            "reality-mining, krackhardt and baboons measure each pair many times, and have no known truth. Each is "
            "run under uniform and heterogeneous errors. The predictive check accepts only: "
            f"{'; '.join(fitting) or 'none'}. string-ecoli omits the pairs with a score under 0.15, and is run with "
            f"two choices for them. {passed(measured)} {listed} has the estimates."
        )
    ]
