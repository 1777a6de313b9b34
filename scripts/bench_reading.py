#!/usr/bin/env python3
"""Time `netmend inspect` on real files, and on made-up ones that grow tenfold in each format.

    cargo build --release
    python3 scripts/bench_reading.py [FILE ...]

Each time is the best of a few runs of the whole command. A ratio near 10 means linear time.
"""

import argparse
import json
import math
import random
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

Pairs = list[tuple[int, int]]


def edge_list(nodes: int, pairs: Pairs) -> Iterator[str]:
    yield "source,target,n,x"
    yield from (f"node {a},node {b},3,2" for a, b in pairs)


def matrix(nodes: int, pairs: Pairs) -> Iterator[str]:
    """Ten cells for each pair, so that the file grows as the others do."""
    side, chance = math.isqrt(10 * len(pairs)), random.Random(1)
    yield "".join(f",n{column}" for column in range(side))
    for row in range(side):
        yield f"n{row}," + ",".join(chance.choices("01", [9, 1], k=side))


def graphml(nodes: int, pairs: Pairs) -> Iterator[str]:
    yield '<graphml><graph edgedefault="undirected">'
    yield from (f'<node id="{node}"/>' for node in range(1, nodes + 1))
    yield from (f'<edge source="{a}" target="{b}"/>' for a, b in pairs)
    yield "</graph></graphml>"


def gml(nodes: int, pairs: Pairs) -> Iterator[str]:
    yield "graph ["
    yield from (f"node [ id {node} ]" for node in range(1, nodes + 1))
    yield from (f"edge [ source {a} target {b} ]" for a, b in pairs)
    yield "]"


def numbered(header: str) -> Callable[[int, Pairs], Iterator[str]]:
    def lines(nodes: int, pairs: Pairs) -> Iterator[str]:
        yield header.format(nodes=nodes, pairs=len(pairs))
        yield from (f"{a} {b}" for a, b in pairs)

    return lines


WRITERS = {
    "edgelist": edge_list,
    "matrix": matrix,
    "graphml": graphml,
    "gml": gml,
    "pajek": numbered("*Vertices {nodes}\n*Edges"),
    "dl": numbered("dl n={nodes} format=edgelist1\ndata:"),
    "mtx": numbered(
        "%%MatrixMarket matrix coordinate pattern general\n{nodes} {nodes} {pairs}"
    ),
}


def best_time(binary: Path, file: Path, repeats: int) -> tuple[float, int]:
    """Seconds, and the pairs that were read."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        output = subprocess.check_output([binary, "inspect", file, "--json"])
        times.append(time.perf_counter() - started)
    return min(times), json.loads(output)["pairs"]


def made_up(binary: Path, name: str, edges: int, repeats: int) -> float:
    nodes, chance = edges // 10, random.Random(1)
    pairs = [(chance.randint(1, nodes), chance.randint(1, nodes)) for _ in range(edges)]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "network")
        file.write_text("\n".join(WRITERS[name](nodes, pairs)) + "\n")
        return best_time(binary, file, repeats)[0]


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    release = Path(__file__).resolve().parents[1] / "target/release/netmend"
    parser.add_argument("files", type=Path, nargs="*", metavar="FILE")
    parser.add_argument("--binary", type=Path, default=release)
    parser.add_argument(
        "--edges", type=int, default=100_000, help="in the smaller file"
    )
    parser.add_argument("--formats", nargs="*", choices=WRITERS, default=list(WRITERS))
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()

    for file in args.files:
        seconds, pairs = best_time(args.binary, file, args.repeats)
        print(f"{file.name}: {pairs} pairs in {seconds:.2f} s\n")
    sizes = (args.edges, 10 * args.edges)
    print(
        f"| format | {sizes[0]} edges | {sizes[1]} edges | ratio |\n|---|---|---|---|"
    )
    for name in args.formats:
        small, large = (made_up(args.binary, name, n, args.repeats) for n in sizes)
        print(
            f"| {name} | {small:.3f} s | {large:.3f} s | {large / small:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
