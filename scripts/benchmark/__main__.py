"""Measure netmend by itself and beside graph-tool, and print tables in Markdown.

From the top of the repository, on an idle Linux machine:

    cargo build --release
    python3 -m scripts.benchmark --data FOLDER --peer PYTHON

FOLDER holds the networks as NAME.csv or NAME.csv.gz, with NAME.nodes.csv for nodes without edges.
PYTHON is an interpreter with graph-tool 2.98; scripts/peer/peer.py says how to install it. Only
the sections ess and fit need it. The script needs numpy and pyte.
"""

import argparse
import os
import sys
from pathlib import Path

from ..evidence.lab import REPOSITORY, hardware
from . import convergence, efficiency, side, size, waiting
from .bench import Bench

SECTIONS = {
    "waiting": ("How long a user waits", waiting.measure),
    "ess": ("Effective samples per second", efficiency.measure),
    "stable": ("The time to a stable answer", convergence.stable),
    "dispersed": ("R-hat of four dispersed chains", convergence.dispersed),
    "top": ("The lists of two seeds", convergence.top),
    "noisy": ("polblogs with noise p = 0.3", convergence.noisy),
    "power": ("power", convergence.power),
    "fit": ("The start-up fit", size.fit),
    "enron": ("enron", convergence.enron),
    "groups": ("Time per move with hundreds of groups", size.groups),
    "side": ("The cost of side evidence", side.measure),
    "lopsided": ("Hubs and isolated nodes", size.lopsided),
    "scaling": ("Growth with the number of edges", size.scaling),
    "cores": ("Two chains on two cores", size.cores),
}


def options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="python3 -m scripts.benchmark",
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    default = " (default: %(default)s)"
    add = parser.add_argument
    add("--data", type=Path, required=True, metavar="FOLDER")
    add("--peer", type=Path, metavar="PYTHON")
    add("--baseline", type=Path, metavar="BINARY", help="a build of format 2")
    add("--only", nargs="+", choices=SECTIONS, default=list(SECTIONS))
    add("--binary", type=Path, default=REPOSITORY / "target/release/netmend")
    add("--work", type=Path, default=REPOSITORY / "target/benchmark")
    add("--scale", type=float, default=1.0, help="multiplies every run's length")
    add("--seeds", type=int, default=3, help="runs of each kind" + default)
    add("--long-seeds", type=int, default=1, help="those of a minute or more" + default)
    add("--cores", type=int, nargs="+", default=sorted(os.sched_getaffinity(0))[:2])
    add("--reuse-peer", action="store_true", help="keep graph-tool's earlier runs")
    add("--top-networks", nargs="+", default=["polblogs", "enron"], metavar="NAME")
    add(
        "--dispersed-networks",
        nargs="+",
        default=["worm", "celegans", "malaria", "polblogs"],
        metavar="NAME",
    )
    add = parser.add_argument_group("ess").add_argument
    add("--networks", nargs="+", default=efficiency.NETWORKS)
    add("--seconds", type=float, default=30, help="netmend's longest run" + default)
    add("--peer-seconds", type=float, default=120, help="graph-tool's run" + default)
    add("--pilot-seconds", type=float, default=20, help="for each choice" + default)
    add("--niter", type=int, nargs="+", default=[1, 10, 50], help="choices" + default)
    add(
        "--peer-choice",
        nargs="+",
        default=[],
        metavar="[NETWORK=]START:NITER",
        help="in place of the pilot, such as fit:10 or karate=plain:1",
    )
    add("--jobs", type=int, default=1, help="runs at a time, one to a core" + default)
    add = parser.add_argument_group("fit and scaling").add_argument
    add("--fit-network", default="enron")
    add("--largest", type=float, default=1e7, help="edges, from 1e5" + default)
    args = parser.parse_args()
    if not args.peer and {"ess", "fit"} & set(args.only):
        parser.error("the sections ess and fit need --peer")
    return args


def main() -> None:
    args = options()
    if not args.binary.is_file():
        sys.exit(f"{args.binary} does not exist; build it, or give --binary")
    bench = Bench(args)
    version = bench.lab.netmend("--version").strip()
    print(f"{version} on {hardware()}: `{' '.join(sys.argv[1:])}`")
    for name in args.only:
        title, measure = SECTIONS[name]
        print(f"\n## {title}\n\n{measure(bench)}", flush=True)


main()
