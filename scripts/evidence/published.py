"""Our estimates beside the paper's."""

from typing import NamedTuple

from .lab import Json, Lab
from .page import Figures, checks, estimate, number, passed, stat, table

TITLE = "The published estimates"
STATS = [
    "similarity",
    "edges",
    "assortativity",
    "clustering",
    "effective_groups",
    "p",
    "q",
]
JOINT = "--directed-degrees joint"
HETEROGENEOUS = "--errors heterogeneous"


class Row(NamedTuple):
    network: str
    flags: str
    seconds: float
    # One value for each of STATS, as MEAN±SD, MEAN, or ? where the paper gives none.
    paper: str

    @property
    def label(self) -> str:
        return ", ".join([self.network, *self.flags.split()[1:]])


# fmt: off
ROWS = [
    Row("karate", "", 20, "0.94±0.04 77±7 -0.49±0.05 0.58±0.05 2.7±0.6 0.06±0.05 0.012±0.01"),
    Row("terrorists", "", 20, "0.96±0.02 154±8 -0.096±0.02 0.50±0.02 5.4±0.5 0.05±0.04 0.003±0.002"),
    Row("football", "", 20, "0.857±0.016 500±18 0.18±0.07 0.68±0.04 12.7±0.3 0.05±0.03 0.0226±0.0019"),
    Row("netscience", "", 20, "0.9981±0.0017 915±3 -0.0823±0.0018 0.741±0.003 29.6±1.4 0.004±0.003 3.1e-5±1.9e-5"),
    Row("celegans", JOINT, 20, "0.744±0.019 3950±160 -0.167±0.007 0.378±0.012 17.0±0.3 0.41±0.02 6e-5±3e-5"),
    Row("malaria", "", 20, "0.9981±0.0015 2973±9 -0.2997±0.002 0 30.8±0.3 0.004±0.003 4e-6±3e-6"),
    Row("power", "", 60, "0.80±0.07 9900±1300 0.043±0.017 0.058±0.007 15.6±0.7 0.33±0.1 2.5e-7±1.9e-7"),
    Row("polblogs", "", 60, "0.965±0.005 17860±190 -0.2226±0.0016 0.343±0.005 16.6±0.3 0.066±0.01 4.4e-5±1.7e-5"),
    Row("condmat", "", 120, "0.999986 175695±4 0.18633 0.63615 1014±6 3e-5±2e-5 3e-9±2e-9"),
    Row("enron", "", 120, "0.99986 183885±18 -0.11075 0.49692 188.9±1.1 2.8e-4±1e-4 2.9e-9±1.9e-9"),
    Row("brightkite", "", 150, "0.9985 214740±80 0.011 0.17234 151±3 0.0029±0.0005 1.7e-8±1.2e-8"),
    Row("pgp", JOINT, 150, "0.99799 301660±60 0.00049 0.4617 929±2 0.00227±0.00016 3.35e-7±0.18e-7"),
    Row("karate-twice", "", 2, "? 77.9±0.3 -0.475±0.003 0.569±0.008 2.9±0.6 0.012 0.0011"),
    Row("karate-twice", HETEROGENEOUS, 2, "? 95±6 -0.43±0.05 0.63±0.05 2.9±0.6 0.49±0.03 0.0004±0.0013"),
    Row("reality-mining", "", 3, "? 293±11 -0.23±0.03 0.31±0.02 3.5±0.6 0.724±0.008 0.0007±0.0002"),
    Row("reality-mining", HETEROGENEOUS, 3, "? 280±20 -0.23±0.03 0.29±0.02 3.4±0.6 0.71±0.03 0.001±0.002"),
]
# fmt: on
DISPUTED_PAIR = {"er": 0.50, "cm": 0.87, "nested": 0.93}


def measure(lab: Lab) -> Json:
    return {
        "table": {
            row.label: lab.run(row.network, row.flags.split(), row.seconds)
            for row in ROWS
        },
        "disputed": {
            prior: lab.run("karate-twice", ["--prior", prior], 1)
            for prior in DISPUTED_PAIR
        },
    }


def distance(run: Json, name: str, paper: str) -> float | None:
    """Ours less theirs, in units of their sd. Ours is left out: chains that disagree inflate it."""
    mean, _, sd = paper.partition("±")
    ours = stat(run, name)
    if not sd or ours["mean"] is None:
        return None
    return float((ours["mean"] - float(mean)) / float(sd))


def describe(measured: Json, figures: Figures) -> list[str]:
    lines, brief, compared, apart = [], [], 0, 0
    for row in ROWS:
        run = measured["table"][row.label]
        papers = dict(zip(STATS, row.paper.split(), strict=True))
        far = []
        for name, paper in papers.items():
            gap = distance(run, name, paper)
            compared += gap is not None
            if gap is not None and abs(gap) > 2:
                far.append(name.replace("effective_", ""))
            theirs = "" if paper == "?" else paper.replace("±", " ± ")
            distant = "" if gap is None else f"{gap:.1f}"
            cells = [name, estimate(run, name), theirs, distant]
            lines.append([row.label, *cells, f"{run['seconds']:.0f} s", checks(run)])
        apart += len(far)
        edges = [
            number(stat(run, "edges")["mean"]),
            number(float(papers["edges"].partition("±")[0])),
        ]
        brief.append([row.label, *edges, ", ".join(far)])
    header = ["network", "quantity", "ours", "paper", "sds apart", "run", "checks"]
    return [
        (
            f"{compared - apart} of the {compared} comparable values agree, to within twice the paper's standard "
            f"deviation. {passed(list(measured['table'].values()))} {figures.table('published', header, lines)} has "
            "every value, with its run's length and checks."
        ),
        table(["network", "our edges", "the paper's", "values that differ"], brief),
        (
            "Three things differ by construction. Our reality-mining file was rebuilt from the public record and is "
            "close to the paper's input but not the same. The paper states no bound on the heterogeneous "
            "hyperparameters; ours is 1,000, and the karate-twice result depends on it. The paper does not name its "
            "prior on directed degrees; its figures suggest `joint`, which the directed rows use."
        ),
        *single_pairs(measured),
    ]


def single_pairs(measured: Json) -> list[str]:
    lines = []
    for prior, paper in DISPUTED_PAIR.items():
        rows = measured["disputed"][prior]["top_edges"]
        ours = [
            number(float(row["probability"]), 2)
            for row in rows
            if {row["source"], row["target"]} == {"23", "34"}
        ]
        label = f"karate-twice, 23 – 34, `--prior {prior}`"
        lines.append([label, "; ".join(ours), f"{paper:.2f}"])
    leaders = [
        f"{row['source']} – {row['target']}, {float(row['probability']):.2f}"
        for row in measured["table"]["terrorists"]["top_missing"][:1]
    ]
    paper_leader = "Mohamed Atta – Waleed Alshehri, 0.48"
    lines.append(
        ["terrorists, likeliest missing edge", "; ".join(leaders), paper_leader]
    )
    return [table(["single pairs", "ours", "paper"], lines)]
