"""Runs are watched, interrupted and shared with the workbench."""

import os
import pty
import select
import signal
import subprocess
import sys
import termios
import threading
import time

import pytest

import netmend

# Far more than a test needs, but one that fails to stop its run still ends.
ENDLESS = 600


@pytest.fixture
def ctrl_c():
    """A background job inherits an ignored SIGINT, and Python then sets no handler."""
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield lambda: os.kill(os.getpid(), signal.SIGINT)
    signal.signal(signal.SIGINT, inherited)


def test_a_run_is_watched_changed_and_stopped():
    run = netmend.start("example:karate", seconds=ENDLESS)
    while run.progress.sweeps < 200:
        assert not run.wait(0.01)
    assert run.result().estimates.loc["p", "mean"] > 0.02
    with pytest.raises(netmend.OptionError):
        run.change(beta=-1)
    assert not run.progress.is_finished
    run.change(beta=500, verdicts=[(1, 34, "confirmed")], sweeps=300)
    assert run.wait()
    result = run.stop()
    assert result.estimates.loc["p", "mean"] < 0.02
    assert result.to_networkx().has_edge("1", "34")


def test_other_threads_run_and_ctrl_c_keeps_the_results(monkeypatch, ctrl_c):
    shown = threading.Event()

    class Screen:
        def write(self, text):
            if "sweeps" in text:
                shown.set()

        def flush(self):
            pass

    def interrupt():
        shown.wait(120)
        ctrl_c()

    monkeypatch.setattr(sys, "stderr", Screen())
    threading.Thread(target=interrupt).start()
    with pytest.warns(UserWarning, match="so far"):
        result = netmend.reconstruct("example:karate", seconds=ENDLESS, out="out")
    assert shown.is_set()
    assert len(result.spurious) == 78
    assert netmend.load("out/session.toml").summary["stats"] == result.summary["stats"]


def test_a_session_goes_to_the_workbench_and_back(binary):
    netmend.reconstruct("example:karate", sweeps=200, beta=7).save("work.toml")
    keyboard, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), terminal)
    workbench = subprocess.Popen(
        [binary, "work.toml"],
        start_new_session=True,
        env=os.environ | {"TERM": "xterm"},
        **streams,
    )

    def read_until(is_done):
        screen, end = b"", time.monotonic() + 120
        while not is_done(screen):
            assert time.monotonic() < end, screen
            if select.select([keyboard], [], [], 0.1)[0]:
                screen += os.read(keyboard, 65536)

    try:
        read_until(lambda screen: b"Triage" in screen)
        os.write(keyboard, b"2cq")
        read_until(lambda _: workbench.poll() is not None)
    finally:
        workbench.kill()
    assert workbench.returncode == 0
    result = netmend.reconstruct("work.toml", sweeps=50)
    assert list(result.table("verdicts")["verdict"]) == ["confirmed"]
    assert result.summary["model"]["beta"] == 7


def test_the_program_has_the_modules_version_and_does_without_pandas(program):
    assert program("--version").stdout == f"netmend {netmend.__version__}\n"
    check = "import sys, netmend.__main__; sys.exit('pandas' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
