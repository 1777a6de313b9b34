"""Find the missing and spurious edges of a measured network, with honest uncertainty.

>>> result = netmend.reconstruct("example:football", missing_share=0.1)
>>> result.pick(20)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._native import VERSION as __version__
from .errors import (
    Error,
    InputError,
    OptionError,
    SamplingError,
    SessionError,
    WriteError,
)

__all__ = [
    "Comparison",
    "Error",
    "InputError",
    "OptionError",
    "Progress",
    "Result",
    "Run",
    "SamplingError",
    "SessionError",
    "WriteError",
    "__version__",
    "compare",
    "load",
    "reconstruct",
    "start",
]

if TYPE_CHECKING:
    from ._run import (
        Comparison,
        Progress,
        Result,
        Run,
        compare,
        load,
        reconstruct,
        start,
    )
else:
    # The program starts through this file too, and must not wait for pandas.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'netmend' has no attribute {name!r}")
        return getattr(import_module("._run", __name__), name)

    def __dir__() -> list[str]:
        return __all__
