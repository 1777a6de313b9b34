"""Runs netmend and its peer on pinned cores, and collects what they leave."""

import argparse
import hashlib
import json
import queue
import re
import signal
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from ..evidence.lab import REPOSITORY, Arguments, Json, Lab, rows
from ..peer.ess import Series, chains

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


@dataclass(frozen=True)
class Usage:
    seconds: float
    peak_bytes: int
    output: str


@dataclass(frozen=True)
class Run:
    """One `netmend run`."""

    usage: Usage
    summary: Json
    chains: list[dict[str, Series]]
    candidates: int
    folder: Path


def peak_bytes(pid: int) -> int:
    """From /proc, since a child's rusage starts at the size of its parent."""
    peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(peak[1]) * 1024 if peak else 0


def pinned(
    command: Arguments, cores: Sequence[int], limit: float | None = None
) -> Usage:
    """Runs the command on these cores, and presses Ctrl-C after `limit` seconds."""
    words = ["taskset", "-c", ",".join(map(str, cores)), *map(str, command)]
    with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
        started = time.perf_counter()
        process = subprocess.Popen(words, stdout=out, stderr=errors)
        peak, is_stopped = 0, False
        while process.poll() is None:
            peak = max(peak, peak_bytes(process.pid))
            if limit and not is_stopped and time.perf_counter() - started > limit:
                process.send_signal(signal.SIGINT)
                is_stopped = True
            time.sleep(0.02)
        seconds = time.perf_counter() - started
        out.seek(0)
        errors.seek(0)
        if process.returncode != 0 and not is_stopped:
            sys.exit(f"{' '.join(words)}\nfailed: {errors.read()}")
        return Usage(seconds, peak, out.read())


class Bench:
    def __init__(self, args: argparse.Namespace) -> None:
        self.args = args
        self.lab = Lab(args.binary, args.data, args.work, args.scale)
        self.seeds = list(range(1, args.seeds + 1))
        self.cores: list[int] = args.cores

    def run(
        self,
        name: str,
        arguments: Arguments,
        cores: Sequence[int] | None = None,
        limit: float | None = None,
        binary: Path | None = None,
    ) -> Run:
        """Keeps the result files in the work folder, under `name`."""
        print(f"netmend: {name}", file=sys.stderr)
        folder = self.lab.work / "runs" / name
        # A session that is already there would be kept as a backup.
        (folder / "session.toml").unlink(missing_ok=True)
        command = [binary or self.lab.binary, "run", *arguments, "--out", folder]
        usage = pinned(command, cores or self.cores, limit)
        summary = json.loads((folder / "summary.json").read_text())
        candidates = len(rows(folder / "missing.csv"))
        return Run(usage, summary, chains(folder / "trace.csv"), candidates, folder)

    def peer(self, arguments: Arguments, core: int) -> str:
        print("graph-tool:", *arguments, file=sys.stderr)
        script = REPOSITORY / "scripts/peer/peer.py"
        return pinned([self.args.peer, script, *arguments], [core]).output

    def kept(self, key: Arguments, write: Callable[[Path], object]) -> Path:
        """The file that `write` makes, or with --reuse-peer the one it made for this key before."""
        digest = hashlib.sha256(" ".join(map(str, key)).encode()).hexdigest()
        path = self.lab.work / "runs" / f"peer-{digest[:20]}"
        if not (self.args.reuse_peer and path.exists()):
            draft = path.with_suffix(".part")
            write(draft)
            draft.replace(path)
        return path

    def each(
        self, jobs: Iterable[Job], work: Callable[[Job, int], Outcome]
    ) -> list[Outcome]:
        """Gives each job a core of its own, and runs --jobs of them at a time."""
        free: queue.Queue[int] = queue.Queue()
        for core in self.cores[: self.args.jobs]:
            free.put(core)

        def on_free_core(job: Job) -> Outcome:
            core = free.get()
            try:
                return work(job, core)
            finally:
                free.put(core)

        with ThreadPoolExecutor(free.qsize()) as pool:
            return list(pool.map(on_free_core, jobs))


def table(header: Sequence[str], body: Iterable[Sequence[object]]) -> str:
    lines = [header, ["---"] * len(header), *body]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)
