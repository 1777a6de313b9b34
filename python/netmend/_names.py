"""Nodes as Python objects, and as the text that the library knows them by."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd

# Where the two kinds of a two-mode network share ids, the reader puts these before them.
SIDES = ("left", "right")


def plain(value: Hashable) -> Hashable:
    """A NumPy scalar as the Python value that it stands for."""
    return value.item() if isinstance(value, np.number | np.bool_ | np.str_) else value


def spell(value: Hashable) -> str:
    """One gap turns a column of whole numbers into floats, which must not rename them."""
    if isinstance(value, tuple):
        return str(tuple(map(plain, value)))
    value = plain(value)
    is_whole = isinstance(value, float) and value.is_integer()
    return f"{value:.0f}" if is_whole else str(value)


class Names:
    """The objects that may be nodes: those of a graph, or the values of each column of a table."""

    def __init__(self, columns: Iterable[Iterable[Hashable]] = ()) -> None:
        self._columns = [
            {spell(value): plain(value) for value in each} for each in columns
        ]
        self._texts: dict[Hashable, str] = {}
        self.attributes: dict[str, dict[str, Hashable]] = {}
        """For each attribute of the nodes, the value that each text stands for."""

    @classmethod
    def of_graph(cls, nodes: Iterable[Hashable]) -> "Names":
        """Every node gets a text of its own, though 1 and "1" be both there."""
        objects: dict[str, Hashable] = {}
        for node in nodes:
            text = spell(node)
            if text in objects or not text.strip():
                text = repr(node)
            while text in objects:
                text += "'"
            objects[text] = node
        names = cls()
        names._columns = [objects]
        names._texts = {node: text for text, node in objects.items()}
        return names

    def include(self, table: pd.DataFrame) -> None:
        """A table of nodes. A graph has all its own already, and a file's are text."""
        if self and not self._texts:
            nodes: Any = table["node"] if "node" in table else table.iloc[:, 0]
            self._columns += Names([nodes])._columns
        for name, column in table.items():
            values = (value for value in column.dropna() if isinstance(value, Hashable))
            self.attributes[str(name)] = {
                self.text(value).strip(): plain(value) for value in values
            }

    def text(self, node: Hashable) -> str:
        if node in self._texts:
            return self._texts[node]
        is_sided = isinstance(node, tuple) and len(node) == 2 and node[0] in SIDES
        if (
            isinstance(node, tuple)
            and is_sided
            and not any(spell(node) in each for each in self._columns)
        ):
            return f"{node[0]}:{spell(node[1])}"
        return spell(node)

    def objects(self, names: Sequence[str]) -> list[Hashable | None]:
        """For each name its object, or None if it came from none."""
        parts = [name.partition(":") for name in names]
        is_sided = {part[0] for part in parts} == set(SIDES) and not any(
            names[0] in each for each in self._columns
        )
        texts = [part[2] for part in parts] if is_sided else names
        found: dict[str, Hashable] = {}
        # A column of weights may hold a few of the names too, so the fullest column wins.
        for column in sorted(self._columns, key=lambda each: len(each.keys() & texts)):
            found |= column
        if is_sided and found:
            return [(side, found.get(text, text)) for side, _, text in parts]
        return [found.get(text) for text in texts]

    def __bool__(self) -> bool:
        return bool(self._columns)
