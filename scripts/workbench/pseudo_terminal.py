"""Runs the workbench in a pseudo-terminal and keeps what its screen shows."""

import os
import pty
import select
import signal
import tempfile
import termios
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import pyte


class Workbench:
    """A running netmend, seen from the user's side."""

    def __init__(self, pid: int, line: int, columns: int, rows: int) -> None:
        self.pid = pid
        self.line = line
        self.screen = pyte.Screen(columns, rows)
        self.received = 0
        self._stream = pyte.ByteStream(self.screen)

    def send(self, keys: str) -> None:
        os.write(self.line, keys.encode())

    def read(self, timeout: float) -> float | None:
        """Takes in a burst that begins within the timeout, and returns when its last byte came."""
        data, arrived = b"", None
        # Parsing is slow, so it waits until the burst is over.
        while select.select([self.line], [], [], 0.005 if data else max(timeout, 0.0))[
            0
        ]:
            data += os.read(self.line, 1 << 16)
            arrived = time.perf_counter()
        self.received += len(data)
        self._stream.feed(data)
        return arrived

    def watch(self, seconds: float) -> None:
        end = time.perf_counter() + seconds
        while time.perf_counter() < end:
            self.read(end - time.perf_counter())

    def wait_for(self, text: str) -> float:
        return self.wait_until(lambda: any(text in row for row in self.screen.display))

    def wait_until(self, shows: Callable[[], bool], timeout: float = 120.0) -> float:
        """Returns when the bytes that completed the screen arrived."""
        arrived = start = time.perf_counter()
        while not shows():
            if time.perf_counter() > start + timeout:
                raise TimeoutError("\n".join(["Still waiting:", *self.screen.display]))
            arrived = self.read(0.1) or arrived
        return arrived


@contextmanager
def workbench(command: Sequence[str], columns: int, rows: int) -> Iterator[Workbench]:
    """Starts the command with state and themes of its own, and ends it afterwards."""
    with tempfile.TemporaryDirectory() as home:
        environment = {
            "PATH": os.environ["PATH"],
            "TERM": "xterm-256color",
            "COLORTERM": "truecolor",
            "LANG": "C.UTF-8",
            "XDG_STATE_HOME": home,
            "XDG_CONFIG_HOME": home,
        }
        pid, line = pty.fork()
        if pid == 0:
            try:
                termios.tcsetwinsize(0, (rows, columns))
                os.execvpe(command[0], list(command), environment)
            finally:
                os._exit(127)
        try:
            yield Workbench(pid, line, columns, rows)
        finally:
            os.kill(pid, signal.SIGKILL)
            os.waitpid(pid, 0)
            os.close(line)
