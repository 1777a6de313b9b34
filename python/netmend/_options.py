"""Keyword arguments as the flags of `netmend run`."""

import difflib
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from . import _native
from ._names import Names, plain, spell
from ._tables import has_header, objects, to_csv
from .errors import OptionError

OPPOSITES = {"directed": "undirected", "two_mode": "one_mode", "header": "no_header"}
SWITCHES = {*OPPOSITES, *OPPOSITES.values(), "count_repeats", "pairs_only"}
SIDE = {"pair_features", "similarity"}
REPEATED = {"tests", "wave", *SIDE}
# These take a file, or else a table or a list, whose columns are these unless it names its own.
TABLES = {
    "nodes": ["node"],
    "respondents": ["node"],
    "baits": ["node"],
    "forbidden": ["source", "target"],
    "ask": ["source", "target"],
    "verdicts": ["source", "target", "verdict", "note"],
    "tests": ["source", "target", "result", "origin"],
    "wave": ["source", "target"],
    "pair_features": ["source", "target", "feature"],
    "similarity": ["source", "target", "similarity"],
}


def over(own: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The given options, and those of `own` that they do not overrule."""
    kept = {
        name: value
        for name, value in own.items()
        if not given.get(OPPOSITES.get(name, ""))
    }
    return {
        name: kept.get(name) if value is None else value
        for name, value in (kept | dict(given)).items()
    }


@dataclass
class Given:
    flags: list[str] = field(default_factory=list)
    tables: dict[str, bytes] = field(default_factory=dict)
    """Each under the name that its flag and any message give it."""


def gather(options: Mapping[str, Any], names: Names) -> Given:
    given = Given()
    for name, value in options.items():
        add(given, name, value, names)
    return given


def add(given: Given, name: str, value: Any, names: Names) -> None:
    known = [flag.replace("-", "_") for flag in _native.option_names()]
    if name not in known:
        nearest = "".join(
            f"; did you mean {each}?"
            for each in difflib.get_close_matches(name, known, 1)
        )
        raise OptionError(f"there is no option {name}{nearest}")
    if value is None:
        return
    if name in SWITCHES:
        if not isinstance(plain(value), bool):
            raise OptionError(f"{name} is {value!r}; it must be True or False")
        if switch := name if value else OPPOSITES.get(name):
            given.flags.append("--" + switch.replace("_", "-"))
        return
    are_files = isinstance(value, list | tuple) and all(
        isinstance(each, str | os.PathLike | pd.DataFrame) for each in value
    )
    parts = value if name in REPEATED and are_files else [value]
    titles: list[str] = []
    if name in SIDE and isinstance(value, Mapping):
        titles, parts = list(map(str, value)), list(value.values())
    for number, part in enumerate(parts, 1):
        if isinstance(part, str | os.PathLike):
            text = os.fspath(part)
            if name in TABLES and text.partition(" ")[0] in TABLES:
                # A table may go by this name too.
                text = os.path.join(os.curdir, text)
        elif name in TABLES:
            text = f"{name} {number}" if name == "wave" or number > 1 else name
            text = titles[number - 1] if titles else text
            table = side_table(name, part, text)
            if table.empty:
                continue
            if name == "nodes":
                names.include(table)
            given.tables[text] = to_csv(table, names.text)
        else:
            text = (
                ",".join(map(spell, part)) if isinstance(part, Iterable) else str(part)
            )
        given.flags.append(f"--{name.replace('_', '-')}={text}")


def side_table(name: str, value: object, origin: str) -> pd.DataFrame:
    columns = TABLES[name]
    if isinstance(value, pd.DataFrame):
        is_indexed = any(value.index.names) or not pd.api.types.is_numeric_dtype(
            value.index
        )
        # A matrix of numbered nodes has its names in the index too.
        is_indexed |= name in SIDE and value.index.equals(value.columns)
        table = (
            value.reset_index(
                names=value.index.names if any(value.index.names) else "node"
            )
            if is_indexed
            else value
        )
    elif not isinstance(value, Iterable):
        raise OptionError(f"{name} is {value!r}; it must be a path, a table or a list")
    elif len(columns) == 1:
        table = objects(value).to_frame()
    else:
        table = pd.DataFrame(list(value), dtype=object)
    if not has_header(table):
        table = table.rename(columns=dict(enumerate(columns)))
    if name != "tests" or table.empty:
        return table
    if absent := [column for column in columns[:3] if column not in table]:
        raise OptionError(f"the table of tests has no column {absent[0]}")
    # Results of one origin replace each other, so a cell that is run twice counts once.
    origins = table["origin"].fillna(origin) if "origin" in table else origin
    return table.assign(origin=origins)[columns]
