"""Tables, graphs and matrices as the files that the readers know."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from . import _native
from ._names import Names
from ._options import gather, over
from ._tables import distinct, has_header, objects, to_csv
from .errors import InputError

Attributes = Mapping[str, Any]
# The options that bear on whether a table is a matrix.
LAYOUT = (
    "format",
    "separator",
    "skip_lines",
    "header",
    "source_column",
    "target_column",
    "ignore_columns",
)


@dataclass
class Input:
    file: str
    content: bytes | None = None
    names: Names = field(default_factory=Names)
    options: dict[str, Any] = field(default_factory=dict)
    """What the object says of itself. The caller's own options come before these."""


def prepare(data: object, options: Mapping[str, Any]) -> Input:
    if isinstance(data, str | os.PathLike):
        return Input(os.fspath(data))
    if isinstance(data, pd.DataFrame):
        return of_table(data, options)
    if isinstance(data, nx.Graph):
        return of_graph(
            dict(data.nodes(data=True)),
            data.edges(data=True),
            data.is_directed(),
            options,
        )
    # An object of theirs means that they have been imported.
    if (igraph := sys.modules.get("igraph")) and isinstance(data, igraph.Graph):
        return of_igraph(data, options)
    if (sparse := sys.modules.get("scipy.sparse")) and sparse.issparse(data):
        return of_matrix(data, options.get("directed"))
    if isinstance(data, list) and all(isinstance(row, tuple | list) for row in data):
        return of_table(pd.DataFrame(data, dtype=object), options)
    raise InputError(
        f"a {type(data).__name__} cannot be read; give a path, a pandas table, a list of pairs, "
        "a networkx or igraph graph, or a SciPy sparse matrix"
    )


def of_table(table: pd.DataFrame, options: Mapping[str, Any]) -> Input:
    own: dict[str, Any] = {"separator": ",", "skip_lines": 0}
    if is_matrix(table, over(own | {"header": has_header(table)}, options)):
        columns = [table.index, table.columns]
        is_numbered = any(isinstance(axis, pd.RangeIndex) for axis in columns)
        if is_numbered and len(table.index) != len(table.columns):
            # Positions are no names, so it means nothing that some are in both.
            own["two_mode"] = True
        table = with_index(table)
        own |= {"format": "matrix", "header": True}
    else:
        if any(table.index.names):
            table = table.reset_index(allow_duplicates=True)
        elif not pd.api.types.is_numeric_dtype(table.index):
            table = with_index(table)
        columns = [
            table.columns,
            *(pd.Index(each, tupleize_cols=False) for _, each in table.items()),
        ]
        # A gap in a table is meant, where one in a file may show that it was cut short.
        own |= {"header": has_header(table), "na": "unmeasured"}
    return Input(
        "the table", to_csv(table), Names(distinct(each)[1] for each in columns), own
    )


def is_matrix(table: pd.DataFrame, options: Mapping[str, Any]) -> bool:
    """Whether every cell is an entry, so that the index names the rows."""
    is_numeric = all(is_amount(column) for _, column in table.items())
    if options.get("format") in ("matrix", "gbi"):
        return is_numeric or not isinstance(table.index, pd.RangeIndex)
    if not is_numeric:
        return False
    is_square = len(table) > 2 and set(table.index) == set(table.columns)
    if is_square and (has_header(table) or len(table) > 3):
        return True
    if len(table.columns) < 3:
        return False
    layout = {name: options.get(name) for name in LAYOUT}
    has_labels = _native.has_row_labels(to_csv(table), gather(layout, Names()))
    return has_labels is not None and (not has_labels or any(table.index.names))


def is_amount(column: "pd.Series[Any]") -> bool:
    return pd.api.types.is_numeric_dtype(column.infer_objects())


def with_index(table: pd.DataFrame) -> pd.DataFrame:
    copy = table.copy()
    copy.insert(0, "", table.index.to_flat_index())
    return copy


def attribute_table(rows: list[Attributes], own: Mapping[str, Any]) -> pd.DataFrame:
    """The columns of `own`, and then each attribute that holds text or numbers."""
    scalars = [
        {str(key): value for key, value in row.items() if np.isscalar(value)}
        for row in rows
    ]
    table = pd.DataFrame(scalars, index=range(len(rows)))
    table = table.rename(columns={name: f"{name}_given" for name in own})
    return pd.concat([pd.DataFrame(own), table], axis=1)


def of_graph(
    nodes: Mapping[Hashable, Attributes],
    edges: Iterable[tuple[Hashable, Hashable, Attributes]],
    directed: bool,
    options: Mapping[str, Any],
) -> Input:
    rows, names = list(edges), Names.of_graph(nodes)
    ends = {
        "source": [names.text(row[0]) for row in rows],
        "target": [names.text(row[1]) for row in rows],
    }
    table = attribute_table([row[2] for row in rows], ends)
    if "weight" in table:
        # An edge without a weight is there, where an empty cell would mean that nobody looked.
        table["weight"] = table["weight"].fillna(1)
    elif options.get("threshold") is None:
        # So is one with a 0 for some other attribute.
        table["weight"] = 1
    listed = attribute_table(
        list(nodes.values()), {"node": [names.text(node) for node in nodes]}
    )
    return of_pairs("the graph", table, listed, names, directed)


def of_igraph(graph: Any, options: Mapping[str, Any]) -> Input:
    names = (
        graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    )
    nodes = {
        name: node.attributes() for name, node in zip(names, graph.vs, strict=True)
    }
    if len(nodes) < graph.vcount():
        raise InputError("the graph: two of its vertices have the same name")
    for attributes in nodes.values():
        attributes.pop("name", None)
    edges = (
        (names[edge.source], names[edge.target], edge.attributes()) for edge in graph.es
    )
    return of_graph(nodes, edges, graph.is_directed(), options)


def of_matrix(matrix: Any, directed: bool | None) -> Input:
    """Rows are the nodes from 0 on. The columns of an oblong matrix follow them, as a second kind."""
    if matrix.ndim != 2:
        raise InputError("the matrix: it must have rows and columns")
    (rows, columns), entries = matrix.shape, matrix.tocsr().tocoo()
    table = pd.DataFrame(
        {"source": entries.row, "target": entries.col, "weight": entries.data}
    )
    table = table[table["weight"] != 0]
    if rows != columns:
        table = table.assign(target=table["target"] + rows)
        listed = pd.DataFrame(
            {"node": range(rows + columns), "bipartite": [0] * rows + [1] * columns}
        )
        return of_pairs("the matrix", table, listed, Names([range(len(listed))]), False)
    is_above, is_symmetric = (
        table["source"] <= table["target"],
        (matrix != matrix.T).nnz == 0,
    )
    if directed is None:
        is_triangle = is_above.all() or (table["source"] >= table["target"]).all()
        directed = not (is_symmetric or is_triangle)
    if is_symmetric and not directed:
        table = table[is_above]
    listed = pd.DataFrame({"node": objects(range(rows))})
    return of_pairs("the matrix", table, listed, Names([range(rows)]), directed)


def of_pairs(
    file: str, pairs: pd.DataFrame, nodes: pd.DataFrame, names: Names, directed: bool
) -> Input:
    options = {
        "format": "edgelist",
        "separator": ",",
        "header": True,
        "na": "unmeasured",
        "source_column": "source",
        "target_column": "target",
        "directed": directed,
        "nodes": nodes,
    }
    return Input(file, to_csv(pairs), names, options)
