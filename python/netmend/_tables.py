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

ENDS = ("source", "target")
NODE_COLUMNS = ("node", "near_twin")
TEXT_COLUMNS = ("observer", "id", "label", "verdict", "note", "result", "origin")
# What a number would lose: a leading zero, a plus sign, or digits beyond those of a float.
CODE = r"[+-]?0\d|\+|-?\d{16,}$"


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


def from_csv(
    content: str,
    nodes: Mapping[str, Hashable],
    attributes: Mapping[str, Mapping[str, Hashable]] | None = None,
) -> pd.DataFrame:
    """`attributes` is for the table of nodes, whose columns may have any name and hold any text."""

    def read(types: Any) -> pd.DataFrame:
        return pd.read_csv(
            io.StringIO(content),
            dtype=types,
            keep_default_na=False,
            na_values=[""],
            low_memory=False,
        )

    values: dict[str, Mapping[str, Hashable]] = {name: {} for name in TEXT_COLUMNS}
    if attributes is None:
        values |= dict.fromkeys(ENDS, nodes)
    else:
        for label, column in read("object").items():
            name, texts = str(label), column.dropna().map(_native.unguarded)
            # An attribute is renamed where the results have a column of its name.
            given = attributes.get(name.removesuffix("_given"), {})
            is_renamed = f"{name}_given" in content.partition("\n")[0].split(",")
            if not is_renamed and len(texts) and texts.isin(list(given)).all():
                values[name] = given
            elif len(texts) and texts.str.match(CODE).any():
                values[name] = {}
    values |= dict.fromkeys(NODE_COLUMNS, nodes)
    table = read(dict.fromkeys(values, "object"))
    for label, column in table.items():
        if not pd.api.types.is_numeric_dtype(column):
            positions, cells = distinct(column)
            own = values.get(str(label), {})
            unguarded = (_native.unguarded(str(cell)) for cell in cells)
            known = [own.get(text, text) for text in unguarded]
            gaps = [None] if (positions < 0).any() else []
            filled = objects([*known, *gaps])
            if own is not nodes and all(type(each) in (int, float) for each in known):
                filled = pd.to_numeric(filled) if known else filled
            table[label] = filled.to_numpy()[positions]
    return table
