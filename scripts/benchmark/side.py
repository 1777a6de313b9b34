"""What features of pairs and a similarity cost."""

from pathlib import Path

import numpy as np

from .bench import Bench, table

NODES, PAIRS, FEATURES = 5_000, 1_000_000, 10


def write_files(work: Path) -> None:
    """Nodes on a circle, of which near ones are tied. Half of the features follow that."""
    random = np.random.default_rng(1)
    places = random.random(NODES)

    def apart(a: object, b: object) -> np.typing.NDArray[np.float64]:
        gaps = np.abs(places[np.asarray(a)] - places[np.asarray(b)])
        return np.asarray(np.minimum(gaps, 1 - gaps))

    ends = np.unique(np.sort(random.integers(NODES, size=(3 * PAIRS, 2))), axis=0)
    ends = random.permutation(ends[ends[:, 0] < ends[:, 1]])
    is_edge = random.random(len(ends)) < 0.6 * np.exp(-apart(*ends.T) / 0.008)
    names = "source,target"
    np.savetxt(work / "side.csv", ends[is_edge], "%d", ",", header=names, comments="")
    noise = random.random((PAIRS, FEATURES))
    values = noise + np.outer(apart(*ends[:PAIRS].T), np.arange(FEATURES) % 2)
    np.savetxt(
        work / "features.csv",
        np.hstack([ends[:PAIRS], values]),
        ["%d"] * 2 + ["%.3f"] * FEATURES,
        ",",
        header=names + "".join(f",f{number}" for number in range(FEATURES)),
        comments="",
    )
    with open(work / "similarity.csv", "w") as file:
        file.write("".join(f",{node}" for node in range(NODES)) + "\n")
        for node in range(NODES):
            row = np.exp(-10 * apart(node, np.arange(NODES)))
            file.write(f"{node}," + ",".join(f"{value:.3f}" for value in row) + "\n")


def measure(bench: Bench) -> str:
    work = bench.lab.work
    write_files(work)
    cases: dict[str, list[object]] = {
        "none": [],
        "ten features of a million pairs": ["--pair-features", work / "features.csv"],
        "a similarity among all nodes": ["--similarity", work / "similarity.csv"],
    }
    common = [work / "side.csv", "--seed", 1, "--sweeps", 100]
    usages = [bench.run("side", [*common, *more]).usage for more in cases.values()]
    body = [
        [
            name,
            f"{own.seconds:.1f} s",
            f"{own.seconds / usages[0].seconds:.2f}",
            f"{own.peak_bytes / 1e6:.0f} MB",
            f"{own.peak_bytes / usages[0].peak_bytes:.2f}",
        ]
        for name, own in zip(cases, usages, strict=True)
    ]
    return table(["side evidence", "time", "ratio", "peak memory", "ratio"], body)
