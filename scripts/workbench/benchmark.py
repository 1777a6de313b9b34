"""Measures how the workbench treats a terminal: key latency, traffic, cost while paused, and saving.

Needs Linux and pyte:

    cargo build --release && python3 -m scripts.workbench.benchmark FILE
"""

import argparse
import os
import statistics
import tempfile
import time
from pathlib import Path

from .pseudo_terminal import Workbench, workbench

ROOT = Path(__file__).resolve().parents[2]
# Each screen's key, and text that only that screen shows, low down in the frame.
SCREENS = {
    "Overview": ("1", "Enter edit"),
    "Triage": ("2", "c confirm"),
    "Priors": ("3", "Enter change"),
    "Blocks": ("4", "Enter open"),
    "Traces": ("5", "w warm-up"),
    "Network": ("6", "←→ plot"),
    "Data": ("7", "↑↓ scroll"),
}


def latency(live: Workbench, key: str, answer: str) -> float:
    """Milliseconds from a key to the arrival of the bytes that answer it."""
    live.watch(0.05)
    while live.read(0.02):
        pass
    sent = time.perf_counter()
    live.send(key)
    return 1000 * (live.wait_for(answer) - sent)


def report(name: str, times: list[float]) -> None:
    median, worst = statistics.median(times), max(times)
    print(
        f"| {name}, {len(times)} keys | median {median:.1f} ms, worst {worst:.1f} ms |"
    )


def measure_keys(live: Workbench) -> None:
    tour = [*list(SCREENS.values())[1:], SCREENS["Overview"]] * 7
    report("changing screens", [latency(live, *screen) for screen in tour])
    live.send("2")
    live.wait_for("row 1 of")
    report(
        "moving in triage",
        [latency(live, "j", f"row {row} of") for row in range(2, 52)],
    )
    report(
        "verdicts",
        [latency(live, "cx"[row % 2], f"row {row} of") for row in range(52, 102)],
    )


def measure_save(live: Workbench) -> None:
    """Switches between two screens for as long as a save takes."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "session.toml")
        live.send(f"S{path}\r")
        began = time.perf_counter()
        times: list[float] = []
        while not times or not path.exists():
            times += [latency(live, *SCREENS[name]) for name in ("Overview", "Triage")]
        seconds, size = time.perf_counter() - began, path.stat().st_size / 1e6
        report(f"during a save of {size:.0f} MB in {seconds:.1f} s", times)


def measure_traffic(live: Workbench, seconds: float) -> None:
    for name, (key, text) in SCREENS.items():
        live.send(key)
        live.wait_for(text)
        live.watch(0.5)
        before = live.received
        live.watch(seconds)
        rate = (live.received - before) / seconds / 1000
        print(f"| traffic on {name} | {rate:.1f} kB/s |")


def cpu_seconds(pid: int) -> float:
    fields = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def measure_pause(live: Workbench, seconds: float) -> None:
    live.send("1 ")
    live.wait_for("paused")
    # The chains finish their sweep, and its results are drawn.
    paused = last = time.perf_counter()
    while last < paused + 6 * seconds and (arrived := live.read(seconds)):
        last = arrived
    print(f"| from the pause to the last byte | {last - paused:.1f} s |")
    received, cpu = live.received, cpu_seconds(live.pid)
    live.watch(seconds)
    share = 100 * (cpu_seconds(live.pid) - cpu) / seconds
    print(f"| paused, traffic | {live.received - received} bytes in {seconds:.0f} s |")
    print(f"| paused, CPU | {share:.2f}% of a core |")


def main() -> None:
    parser = argparse.ArgumentParser(
        description="Measures the workbench at 120×40, in truecolor."
    )
    parser.add_argument("file", help="a data file, or example:NAME")
    parser.add_argument("--netmend", default=str(ROOT / "target/release/netmend"))
    parser.add_argument("--seconds", type=float, default=10.0, help="for each rate")
    options = parser.parse_args()
    with workbench([options.netmend, options.file, "--seed", "1"], 120, 40) as live:
        live.wait_for("running")
        print("| measure | result |\n|---|---|")
        measure_traffic(live, options.seconds)
        measure_keys(live)
        measure_pause(live, options.seconds)
        live.send(" 2")
        live.wait_for("c confirm")
        measure_save(live)


if __name__ == "__main__":
    main()
