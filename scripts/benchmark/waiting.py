"""How long a user waits, in units of the time that reading biogrid takes."""

import re
import shutil
import statistics
import time
from pathlib import Path

from ..evidence.lab import PAPER
from ..workbench.pseudo_terminal import Workbench, workbench
from . import efficiency
from .bench import Bench, pinned, table
from .size import seconds_per_sweep

# The line of Triage's first pair, below the tabs and the header.
FIRST_ROW = 4


def chance_in(live: Workbench, line: int) -> float:
    found = re.search(r" ([01]\.\d{3}) ", live.screen.display[line])
    return float(found[1]) if found else 0.0


def time_to_a_new_chance(live: Workbench, key: str, line: int) -> float:
    before, sent = chance_in(live, line), time.perf_counter()
    live.send(key)
    return live.wait_until(lambda: abs(chance_in(live, line) - before) > 0.02) - sent


def time_to(live: Workbench, keys: str, text: str) -> float:
    sent = time.perf_counter()
    live.send(keys)
    return live.wait_for(text) - sent


def copy_of(bench: Bench, session: Path) -> list[str]:
    """The command that opens a copy, since the workbench writes to what it opens."""
    copy = bench.lab.work / "opened.toml"
    copy.with_suffix(".toml.journal").unlink(missing_ok=True)
    return [str(bench.lab.binary), str(shutil.copy(session, copy))]


def in_the_workbench(bench: Bench, enron: Path, biogrid: Path) -> dict[str, float]:
    times = {}
    command, began = copy_of(bench, enron), time.perf_counter()
    with workbench(command, 120, 40) as live:
        times["opening it in the workbench"] = live.wait_for("should give") - began
        live.watch(2)
        times["a new list after a changed belief"] = time_to(live, "m20%\r", "or 20%")
        time_to(live, "2", "row 1 of")
        for line, (key, what) in enumerate([("x", "verdict"), ("-", "test")]):
            live.watch(3)
            waited = time_to_a_new_chance(live, key, FIRST_ROW + line)
            times[f"a new list after a {what}"] = waited
    with workbench(copy_of(bench, biogrid), 120, 40) as live:
        live.wait_for("should give")
        live.watch(2)
        times["saving biogrid's session"] = time_to(live, "s", "Saved ")
    return times


def sweep_gain(bench: Bench, name: str) -> float:
    """Sweeps per second over those of the baseline, which knows only the paper's posterior."""
    count = 400 if name == "polblogs" else 60
    arguments = [
        *bench.lab.network(name),
        "--chains",
        1,
        "--seed",
        1,
        "--sweeps",
        count,
    ]
    core = bench.cores[:1]
    ours = bench.run("gain", [*arguments, *PAPER], core)
    theirs = bench.run("gain", arguments, core, binary=bench.args.baseline)
    return seconds_per_sweep(theirs) / seconds_per_sweep(ours)


def measure(bench: Bench) -> str:
    binary, network = bench.lab.binary, bench.lab.network
    reading = [binary, "inspect", *network("biogrid")]
    unit = statistics.median(pinned(reading, bench.cores).seconds for _ in range(3))
    body: list[list[object]] = [["u: `inspect` on biogrid", f"{unit:.2f} s"]]
    sessions = []
    for name, seconds in (("enron", 5), ("biogrid", 20)):
        run = bench.run(name, [*network(name), "--seed", 1, "--seconds", seconds])
        sessions.append(run.folder / "session.toml")
        late, peak = (run.usage.seconds - seconds) / unit, run.usage.peak_bytes / 1e6
        label = f"`run {name} --seconds {seconds}`, with its list and self-test"
        body.append([label, f"{seconds} s {late:+.1f}u, {peak:.0f} MB"])
    picking = pinned([binary, "pick", sessions[0], "--top", 100], bench.cores)
    times = {"`pick` on enron's session": picking.seconds}
    times |= in_the_workbench(bench, sessions[0], sessions[1])
    body += [[label, f"{seconds / unit:.2f}u"] for label, seconds in times.items()]
    for name in ("polblogs", "enron") if bench.args.baseline else ():
        gain = f"{sweep_gain(bench, name):.1f} times the baseline"
        body.append([f"sweeps per second on {name}", gain])
    for name in bench.args.networks if bench.args.peer else ():
        ratio = f"{efficiency.compare(bench, name).ratio:.0f} times graph-tool"
        body.append([f"ESS per second on {name}", ratio])
    return table(["measure", "result"], body)
