"""pandas tables as CSV for the readers, and from the columns of the results."""

import re
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from . import _native
from ._names import plain, spell
from .errors import InputError

# The name, the kind and the cells.
Column = tuple[str, str, list[Any]]

TRUTHS = {
    spelling: truth
    for truth in (True, False)
    for spelling in (str(truth), str(truth).lower(), str(truth).upper())
}
# What a number would lose: a leading zero, a plus sign, or digits beyond those of a float.
CODE = re.compile(r"[+-]?0\d|\+|-?\d{16,}$")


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


def from_columns(
    columns: Sequence[Column],
    nodes: Sequence[Hashable],
    attributes: Mapping[str, Mapping[str, Hashable]],
) -> pd.DataFrame:
    """`attributes` has the value that each text stands for, where the caller gave objects."""
    names = {name for name, _, _ in columns}
    table: dict[str, Any] = {}
    for name, kind, cells in columns:
        if kind == "nodes":
            table[name] = objects(None if at is None else nodes[at] for at in cells)
        elif kind == "texts":
            table[name] = objects(text or None for text in cells)
        elif kind == "given":
            # An attribute is renamed where the results have a column of its name.
            own = attributes.get(name.removesuffix("_given"), {})
            is_name = name in ("id", "label")
            known = {} if f"{name}_given" in names else own
            table[name] = attribute(cells, known, is_name)
        else:
            table[name] = np.array(cells, np.int64 if kind == "counts" else float)
    return pd.DataFrame(table)


def attribute(
    cells: Sequence[str], known: Mapping[str, Hashable], is_name: bool
) -> "pd.Series[Any]":
    """The values that were given, or else numbers where that loses nothing, or else text."""
    texts = set(cells) - {""}
    if texts <= known.keys():
        column = objects(known[text] if text else None for text in cells)
        is_numeric = all(type(known[text]) in (int, float) for text in texts)
        return pd.to_numeric(column) if is_numeric else column
    column = objects(text or None for text in cells)
    if is_name or any(map(CODE.match, texts)):
        return column
    if texts <= TRUTHS.keys():
        return objects(map(TRUTHS.get, cells))
    try:
        return pd.to_numeric(column)
    except ValueError:
        return column
