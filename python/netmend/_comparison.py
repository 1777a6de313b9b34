"""Whether two networks differ, and where."""

import json
import os
from functools import cached_property
from typing import Any

import pandas as pd

from . import _native
from ._result import Result
from ._tables import from_columns


class Comparison:
    """Two results side by side. `a` and `b` are those results."""

    def __init__(self, a: Result, b: Result) -> None:
        self.a, self.b = a, b
        self._native = _native.Comparison(a._native, b._native)

    @cached_property
    def summary(self) -> dict[str, Any]:
        """As summary.json of `netmend compare`, with `differs`, `p_value` and `dissimilarity`."""
        summary: dict[str, Any] = json.loads(self._native.summary())
        return summary

    @cached_property
    def differences(self) -> pd.DataFrame:
        """The pairs that either side saw, by their falling chance of really differing."""
        return self._table("differences")

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """The nodes of both, from the one that changed most."""
        return self._table("node-changes")

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """Each statistic of the two, and its difference with the 95% interval."""
        return pd.DataFrame(self.summary["stats"]).T[
            ["a", "b", "difference", "low", "high"]
        ]

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write the tables, the report and the summary."""
        self._native.write(folder)

    def __repr__(self) -> str:
        warnings = (
            f"Warning, {name}: {warning}"
            for name, side in (("A", self.a), ("B", self.b))
            for warning in side.summary["warnings"]
        )
        return "\n".join([self._native.text(), *warnings])

    def _table(self, name: str) -> pd.DataFrame:
        columns = self._native.columns(f"{name}.csv") or []
        return from_columns(columns, list(self.a._nodes.values()), {})
