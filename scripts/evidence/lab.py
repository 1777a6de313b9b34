"""Calls the binary, and keeps each result so that no run is made twice."""

import csv
import hashlib
import json
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

REPOSITORY = Path(__file__).resolve().parents[2]
PAPER = ("--rates-from", "structure")
DIRECTED = {"baboons", "celegans", "krackhardt", "pgp", "worm"}
TOP_ROWS = 100

Json = Any
Arguments = Sequence[object]


class Lab:
    def __init__(self, binary: Path, data: Path, work: Path, scale: float) -> None:
        self.binary = binary.resolve()
        self.data = data.resolve()
        self.work = work.resolve()
        self.scale = scale
        # Includes the time that kept results once took.
        self.seconds_spent = 0.0
        self._build = hashlib.sha256(self.binary.read_bytes()).hexdigest()
        (self.work / "runs").mkdir(parents=True, exist_ok=True)

    def network(self, name: str) -> list[object]:
        """The arguments that read a network: its file, node list and direction."""
        edges = sorted(self.data.glob(f"{name}.csv*"))
        if not edges:
            sys.exit(f"{self.data} has neither {name}.csv nor {name}.csv.gz")
        arguments: list[object] = [edges[0]]
        for nodes in self.data.glob(f"{name}.nodes.csv*"):
            arguments += ["--nodes", nodes]
        return [*arguments, "--directed"] if name in DIRECTED else arguments

    def limits(self, seconds: float) -> list[object]:
        """The page is about the posterior of the paper."""
        length = f"{seconds * self.scale:g}"
        return [*PAPER, "--chains", 2, "--seed", 1, "--seconds", length]

    def netmend(self, *arguments: object) -> str:
        return call(self.binary, *arguments)

    def once(self, key: Arguments, work: Callable[[Path], Json]) -> Json:
        """What `work` returns in an empty folder, or returned before for this key and binary."""
        label = " ".join(map(str, key))
        digest = hashlib.sha256(f"{self._build} {label}".encode()).hexdigest()
        path = self.work / "runs" / f"{digest[:20]}.json"
        if not path.exists():
            print(label.replace(f"{self.data}/", ""), file=sys.stderr)
            started = time.monotonic()
            with tempfile.TemporaryDirectory(dir=self.work) as folder:
                result = work(Path(folder))
                seconds = time.monotonic() - started
                draft = Path(folder, "kept.json")
                draft.write_text(json.dumps({"result": result, "seconds": seconds}))
                draft.replace(path)
        kept = json.loads(path.read_text())
        self.seconds_spent += kept["seconds"]
        return kept["result"]

    def run(self, name: str, flags: Arguments, seconds: float) -> Json:
        """The summary of one analysis, with the first rows of its tables of edges."""
        arguments = ["run", *self.network(name), *flags, *self.limits(seconds)]

        def work(folder: Path) -> Json:
            self.netmend(*arguments, "--out", folder)
            summary = self._summary(folder, seconds)
            for ranked in ("edges", "missing"):
                summary[f"top_{ranked}"] = rows(folder / f"{ranked}.csv")[:TOP_ROWS]
            return summary

        return self.once(arguments, work)

    def recover(self, noise: Arguments, flags: Arguments, seconds: float) -> Json:
        """Simulates, analyses and evaluates: the summary, with the scores as `evaluation`."""
        limits = self.limits(seconds)

        def work(folder: Path) -> Json:
            noisy, truth, groups, out = (
                folder / name
                for name in ("noisy.csv", "truth.csv", "groups.csv", "out")
            )
            planted = "--planted" in noise
            self.netmend(
                *[
                    "simulate",
                    *noise,
                    "--seed",
                    1,
                    "--out",
                    noisy,
                    "--truth-out",
                    truth,
                ],
                *(["--groups-out", groups] if planted else []),
            )
            self.netmend("run", noisy, *flags, *limits, "--out", out)
            scores = self.netmend(
                *["evaluate", out, "--truth", truth, "--json"],
                *(["--groups", groups] if planted else []),
            )
            return {**self._summary(out, seconds), "evaluation": json.loads(scores)}

        return self.once(["simulate", *noise, "run", *flags, *limits], work)

    def _summary(self, folder: Path, seconds: float) -> Json:
        summary = json.loads((folder / "summary.json").read_text())
        return {**summary, "limit": seconds * self.scale}


def call(*command: object) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"{' '.join(words)}\nfailed: {done.stderr}")
    return done.stdout


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="") as file:
        return list(csv.DictReader(file))


def hardware() -> str:
    info = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.+)", info.read_text() if info.exists() else "")
    cores = os.cpu_count()
    if sys.platform == "linux":
        cores = len(os.sched_getaffinity(0))
    return f"{cores} cores of {model[1] if model else platform.machine()}"
