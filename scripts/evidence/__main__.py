"""Run the experiments through the netmend binary, and write the evidence page.

From the top of the repository:

    python3 -m scripts.evidence --data FOLDER

Each run is kept in the work folder, so an interrupted command goes on where it stopped. The page
always holds the latest measurements of every section found there.
"""

import argparse
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from . import directed, models, noise, planted, prior, published
from .lab import REPOSITORY, Json, Lab, hardware
from .page import Figures, paragraphs


class Section(NamedTuple):
    title: str
    measure: Callable[[Lab], Json]
    describe: Callable[[Json, Figures], list[str]]


SECTIONS = {
    name: Section(module.TITLE, module.measure, module.describe)
    for name, module in {
        "published": published,
        "noise": noise,
        "directed": directed,
        "planted": planted,
        "prior": prior,
        "models": models,
    }.items()
}

INTRODUCTION = """# Reproduce the paper

`--rates-from structure` samples the posterior of T. P. Peixoto, *Reconstructing networks with unknown and heterogeneous
errors*, Phys. Rev. X 8, 041011 (2018). In one of its examples, two records of a karate club disagree on a single pair:

```sh
netmend run example:karate-twice --rates-from structure --seed 1 --out results
```

```text
Likeliest spurious, with the chance of an edge:
  0.939  34 - 23
```

The paper gives that pair 0.93. For your own data the default is [usually the better choice](priors.md#the-papers-method).

The rest of this page repeats the paper's experiments with that option. One command measures them and writes the page:

```sh no-run
cargo build --release
pip install -r scripts/evidence/requirements.txt
python3 -m scripts.evidence --data FOLDER
```

[Its README](../scripts/evidence/README.md) lists the networks, their sources and the options.

Unless a section says otherwise, each figure comes from one run with two chains, the default model and seed 1, cut off
after a set wall time. Where its [checks](results.md#stable-and-converged) had not passed, the tables give the worst R-hat and ESS.
Such a figure shows where the chains stood, and may be off the posterior by more than its ±, which is one posterior
standard deviation."""


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m scripts.evidence",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--data", type=Path, help="the networks; without it, only the page is rebuilt")
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    add("--scale", type=float, default=1.0, help="multiplies every run's length")
    add("--binary", type=Path, default=REPOSITORY / "target/release/netmend")
    add("--work", type=Path, default=REPOSITORY / "target/evidence")
    add("--page", type=Path, default=REPOSITORY / "docs/evidence.md")
    return parser.parse_args()


def measure(name: str, lab: Lab) -> None:
    started = time.monotonic()
    lab.seconds_spent = 0.0
    record = {
        "measurements": SECTIONS[name].measure(lab),
        "seconds": lab.seconds_spent,
        "scale": lab.scale,
        "hardware": hardware(),
        "version": lab.netmend("--version").strip(),
    }
    (lab.work / f"{name}.json").write_text(json.dumps(record))
    print(f"{name}: {time.monotonic() - started:.0f} s", file=sys.stderr)


def write_page(work: Path, page: Path) -> None:
    figures = Figures(page)
    conditions, body = [], []
    for name, section in SECTIONS.items():
        path = work / f"{name}.json"
        if not path.exists():
            continue
        record = json.loads(path.read_text())
        conditions.append(
            [
                name,
                f"{record['seconds']:.0f} s",
                f"{record['scale']:g}",
                record["version"],
                record["hardware"],
            ]
        )
        body += [f"## {section.title}"]
        body += section.describe(record["measurements"], figures)
    if not body:
        sys.exit(f"{work} holds no measurements; give --data to make them")
    header = ["section", "wall time", "scale", "version", "hardware"]
    listed = figures.table("conditions", header, conditions)
    blocks = [
        f"{INTRODUCTION} {listed} has the hardware and the times.",
        paragraphs(body),
    ]
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text("\n\n".join(blocks) + "\n")


def main() -> None:
    args = options()
    if args.data:
        if not args.binary.is_file():
            sys.exit(f"{args.binary} does not exist; build it, or give --binary")
        lab = Lab(args.binary, args.data, args.work, args.scale)
        for name in args.only:
            measure(name, lab)
    write_page(args.work, args.page)


main()
