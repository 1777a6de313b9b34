"""pandas tables to and from the CSV that the library reads and writes."""

import io
from collections.abc import Callable, Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._names import plain, spell
from .errors import InputError

NODE_COLUMNS = ("source", "target", "node", "near_twin")
TEXT_COLUMNS = ("observer", "id", "label", "verdict", "note", "result", "origin")


def distinct(
    column: "pd.Series[Any] | pd.Index[Any]",
) -> tuple[Any, Iterable[Hashable]]:
    """For each cell a position among the values, or -1 for a gap; and the values."""
    try:
        return pd.factorize(column)
    except TypeError as error:
        raise InputError(
            f"the column {column.name!r} holds values that can be neither names nor numbers ({error})"
        ) from None


def cells(
    column: "pd.Series[Any] | pd.Index[Any]", text: Callable[[Hashable], str]
) -> Any:
    def cell(value: Hashable) -> str:
        # An apostrophe keeps a name from running as a formula, but would spoil a number.
        is_number = isinstance(plain(value), Real)
        return text(value) if is_number else _native.csv_cell(text(value))

    positions, values = distinct(column)
    return np.array([*map(cell, values), ""], dtype=object)[positions]


def has_header(table: pd.DataFrame) -> bool:
    return not table.columns.equals(pd.RangeIndex(table.shape[1]))


def to_csv(table: pd.DataFrame, text: Callable[[Hashable], str] = spell) -> bytes:
    header = [cells(table.columns, spell)] if has_header(table) else []
    rows = zip(*(cells(column, text) for _, column in table.items()), strict=True)
    return "".join(",".join(row) + "\n" for row in (*header, *rows)).encode()


def objects(values: Iterable[Hashable]) -> "pd.Series[Any]":
    """A column that keeps each value's type, and takes a tuple for one value."""
    column = pd.Series(np.fromiter(values, dtype=object))
    return column.infer_objects() if len(set(map(type, column))) == 1 else column


def from_csv(content: str, nodes: Mapping[str, Hashable]) -> pd.DataFrame:
    types = dict.fromkeys(NODE_COLUMNS + TEXT_COLUMNS, "object")
    table = pd.read_csv(
        io.StringIO(content),
        dtype=types,
        keep_default_na=False,
        na_values=[""],
        low_memory=False,
    )
    for name, column in table.items():
        if not pd.api.types.is_numeric_dtype(column):
            positions, values = distinct(column)
            texts = [_native.unguarded(str(value)) for value in values]
            known = [nodes[text] for text in texts] if name in NODE_COLUMNS else texts
            gaps = [None] if (positions < 0).any() else []
            table[name] = objects([*known, *gaps]).to_numpy()[positions]
    return table
