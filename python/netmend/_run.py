"""Starting, watching and changing the chains."""

import math
import os
import time
import warnings
from dataclasses import dataclass
from typing import Any

from tqdm import tqdm

from . import _native
from ._comparison import Comparison
from ._input import prepare
from ._names import Names
from ._options import gather, over
from ._result import Result

__all__ = [
    "Comparison",
    "Progress",
    "Result",
    "Run",
    "compare",
    "load",
    "reconstruct",
    "start",
]

# How soon Ctrl-C is noticed.
TICK_MILLISECONDS = 100
QUIET_SECONDS = 1


@dataclass(frozen=True)
class Progress:
    """How far a run has come since its start or its last change."""

    has_results: bool
    is_finished: bool
    share: float | None
    """Of the start-up fit, and then of the limit. None while the run waits for its checks."""
    chains: int
    sweeps: int
    seconds: float
    description: str


class Run:
    """Chains that sample in the background, until their limit or `stop`."""

    def __init__(self, native: _native.Run, names: Names) -> None:
        self._native, self._names = native, names

    @property
    def progress(self) -> Progress:
        return Progress(**self._native.progress())

    def wait(self, timeout: float | None = None, *, progress: bool = True) -> bool:
        """Wait for the limit, or for `timeout` seconds. Return whether the run has finished."""
        end = time.monotonic() + (math.inf if timeout is None else timeout)
        with tqdm(
            bar_format="{elapsed} {desc}",
            delay=QUIET_SECONDS,
            mininterval=0.5,
            leave=False,
            disable=not progress,
        ) as line:
            while not self._native.wait(TICK_MILLISECONDS):
                if time.monotonic() >= end:
                    return False
                now = self.progress
                share = "" if now.share is None else f"{now.share:.0%} "
                line.set_description_str(share + now.description, refresh=False)
                line.update()
        return True

    def result(self) -> Result:
        """The results so far. The chains go on."""
        return Result(self._native.results(), self._names)

    def change(self, **options: Any) -> None:
        """Go on with other priors, or more verdicts and tests. The limit counts afresh."""
        self._native.change(gather(options, self._names))

    def save(self, session: str | os.PathLike[str]) -> None:
        """Write a session file, which the workbench opens too. The chains go on."""
        self._native.save(session)

    def stop(self) -> Result:
        """Stop the chains after their current sweep, and give what they have."""
        return Result(self._native.stop(), self._names)

    def __repr__(self) -> str:
        now = self.progress
        return f"<netmend.Run: {'finished' if now.is_finished else now.description}>"


def start(data: object, **options: Any) -> Run:
    """Like `reconstruct`, but return at once, with a handle on the chains."""
    if isinstance(data, Result):
        given = gather(options, data._names)
        return Run(_native.Run.resume(data._native, given), data._names)
    source = prepare(data, options)
    given = gather(over(source.options, options), source.names)
    return Run(_native.Run.start(source.file, source.content, given), source.names)


def reconstruct(data: object, *, progress: bool = True, **options: Any) -> Result:
    """Sample the posterior of a measured network. Ctrl-C stops it, and keeps the results so far.

    `data` is a path, "example:NAME", a pandas table, a list of pairs, a networkx or igraph graph, or
    a SciPy sparse matrix. With a session's path or an earlier result, its chains go on.

    The options are those of `netmend run`, with `_` for `-`: `beta=20`, `missing_share=0.2`,
    `directed=True`, `seconds=60`, `seed=1`. One that names a file takes a table or a list too.
    """
    run = start(data, **options)
    try:
        run.wait(progress=progress)
    except KeyboardInterrupt:
        if not run.progress.has_results:
            # A notebook keeps the traceback, which would keep the chains running.
            del run._native
            raise
        warnings.warn("stopped early; these are the results so far", stacklevel=2)
    return run.stop()


def compare(a: object, b: object, **options: Any) -> Comparison:
    """Whether two networks differ by more than their errors explain, and where.

    Each is a result, or else data that `reconstruct` gets with these options.
    """
    first, second = (
        side if isinstance(side, Result) else reconstruct(side, **options)
        for side in (a, b)
    )
    return Comparison(first, second)


def load(session: str | os.PathLike[str]) -> Result:
    """The results in a session file, without sampling."""
    return Result(_native.Reconstruction.open(session), Names())
