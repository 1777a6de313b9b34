"""What the posterior says, as tables, graphs and traces."""

import json
import os
import warnings
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np
import pandas as pd

from . import _display, _native
from ._names import Names
from ._tables import Column, from_columns, objects
from .errors import OptionError, SessionError

if TYPE_CHECKING:
    import xarray

# ArviZ refuses a shorter chain.
FEWEST_DRAWS = 4


class Result:
    """The posterior of one network. Each table has the columns of the result file of its name."""

    def __init__(self, native: _native.Reconstruction, names: Names) -> None:
        self._native, self._names = native, names

    @cached_property
    def summary(self) -> dict[str, Any]:
        """As summary.json. See `stable`, `converged` and `warnings` before you trust the rest."""
        summary: dict[str, Any] = json.loads(self._native.file("summary.json") or "")
        return summary

    @cached_property
    def estimates(self) -> pd.DataFrame:
        """A row for each statistic of the network, and for the error rates."""
        return _display.estimates(self.summary)

    @cached_property
    def edges(self) -> pd.DataFrame:
        """Every listed pair and every candidate, by falling chance."""
        return self.table("edges")

    @cached_property
    def missing(self) -> pd.DataFrame:
        """The candidates that were not observed, by falling chance."""
        return self.table("missing")

    @cached_property
    def spurious(self) -> pd.DataFrame:
        """The observed pairs, least likely first."""
        return self.table("spurious")

    @cached_property
    def nodes(self) -> pd.DataFrame:
        """Each node's attributes, group, centralities and completeness."""
        return self.table("nodes")

    @cached_property
    def accumulation(self) -> pd.DataFrame:
        """The edges that a multiple of the effort would show. Empty without counts."""
        columns = ["effort", "edges", "low", "high"]
        return pd.DataFrame(self.summary["accumulation"] or [], columns=columns)

    def table(self, name: str) -> pd.DataFrame:
        """Any CSV file of a run, such as "groups", "asked", "observers", "verdicts" or "tests"."""
        nodes = list(self._nodes.values())
        return from_columns(self._columns(name), nodes, self._names.attributes)

    def pick(
        self,
        top: int | None = None,
        per_node: int | None = None,
        controls: int = 0,
        *,
        involving: Iterable[Hashable] | None = None,
        excluding: Iterable[Hashable] = (),
        each: int | None = None,
    ) -> pd.DataFrame:
        """The best untested pairs, and then so many observed edges as controls.

        With `result` filled in, give the table back as `tests`. Its `attrs` hold the positives to
        expect among the candidates: `expected`, and their 80% interval from `low` to `high`.

        `involving` and `excluding` are lists of nodes, or texts as for `netmend pick`. With `each`,
        every node of `involving` gets so many pairs.
        """
        if any(size is not None and size < 1 for size in (top, per_node, each)):
            raise OptionError("top, per_node and each must be at least 1")
        if (top is None and each is None) or (each is not None and involving is None):
            raise OptionError("give top, or involving and each")
        if controls < 0:
            raise OptionError("controls must be at least 0")
        names = {node: name for name, node in self._nodes.items()}

        def texts(nodes: Iterable[Hashable]) -> list[str]:
            given = [nodes] if isinstance(nodes, str) else nodes
            return [names.get(node, str(node)) for node in given]

        rows, expected, low, high, warning = self._native.pick(
            (top, per_node, each),
            controls,
            None if involving is None else texts(involving),
            texts(excluding),
        )
        if warning:
            warnings.warn(warning, stacklevel=2)
        batch = pd.DataFrame(
            rows, columns=["source", "target", "chance", "hit_chance", "key", "role"]
        )
        for end in ("source", "target"):
            batch[end] = objects(self._nodes[name] for name in batch[end])
        batch.insert(4, "result", None)
        if "label" in self.nodes:
            labels = dict(zip(self.nodes["node"], self.nodes["label"], strict=True))
            for end in ("source", "target"):
                batch[f"{end}_label"] = [labels[node] for node in batch[end]]
        batch.attrs = {"expected": expected, "low": low, "high": high}
        return batch

    def to_networkx(self, threshold: float | None = None) -> "nx.Graph[Any]":
        """The mended network, or else the pairs with a probability above `threshold`.

        It has all nodes, and the columns of `nodes` and `edges` as attributes.
        """
        graph, edges = self._empty_graph(), self.edges
        for row in records(self.nodes):
            graph.nodes[row.pop("node")].update(row)
        if threshold is None:
            nodes = list(self._nodes.values())
            mended = {(nodes[a], nodes[b]) for a, b in self._native.mended()}
            pairs = zip(edges["source"], edges["target"], strict=True)
            is_edge = np.array([pair in mended for pair in pairs], dtype=bool)
        else:
            is_edge = edges["probability"].to_numpy() > threshold
        for row in records(edges[is_edge]):
            graph.add_edge(row.pop("source"), row.pop("target"), **row)
        return graph

    def draws(self) -> Iterator["nx.Graph[Any]"]:
        """The networks from the posterior that the option `draws` asked for."""
        nodes = list(self._nodes.values())
        for position in range(self._native.draw_count()):
            graph = self._empty_graph()
            graph.add_edges_from(
                (nodes[a], nodes[b]) for a, b in self._native.draw(position) or []
            )
            yield graph

    @cached_property
    def traces(self) -> pd.DataFrame:
        """The path of each chain, with its warm-up marked."""
        chains = (
            pd.DataFrame(
                {
                    "chain": chain,
                    "sweep": sweeps,
                    "warm_up": np.arange(len(sweeps)) < warm_up,
                }
                | values
            )
            for chain, (sweeps, warm_up, values) in enumerate(self._native.traces())
        )
        return pd.concat(chains, ignore_index=True)

    def to_arviz(self) -> "xarray.Dataset":
        """The traces after warm-up, by chain and draw, for `arviz.summary`, `plot_trace` and the rest.

        ArviZ needs chains of one length, so longer ones are thinned evenly, and any that is under half
        the median is left out.
        """
        import xarray

        chains = [
            rows for _, rows in self.traces[~self.traces["warm_up"]].groupby("chain")
        ]
        least = max(FEWEST_DRAWS, float(np.median([len(rows) for rows in chains])) / 2)
        chains = [rows for rows in chains if len(rows) >= least]
        if not chains:
            raise SessionError("the chains are too short for ArviZ; sample for longer")
        length = min(map(len, chains))
        kept = [rows.iloc[np.arange(length) * len(rows) // length] for rows in chains]
        quantities = self.traces.columns.drop(["chain", "sweep", "warm_up"])
        return xarray.Dataset(
            {
                name: (("chain", "draw"), np.array([rows[name] for rows in kept]))
                for name in quantities
            },
            {
                "chain": [rows["chain"].iloc[0] for rows in kept],
                "draw": np.arange(length),
            },
        )

    def save(self, session: str | os.PathLike[str]) -> None:
        """Write a session file, which the workbench opens too."""
        self._native.save(session)

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Write all the files of `netmend run`."""
        self._native.write(folder)

    def __repr__(self) -> str:
        return _display.text(self.summary)

    def _repr_html_(self) -> str:
        return _display.html(self.summary)

    def _columns(self, name: str) -> list[Column]:
        columns = self._native.columns(f"{name}.csv")
        if columns is None:
            raise OptionError(f"there is no table {name!r}")
        return columns

    @cached_property
    def _nodes(self) -> dict[str, Hashable]:
        """The object for each of the library's names, in its order."""
        names = self._native.nodes()
        found = self._names.objects(names)
        if self._names and None in found:
            # Labels in a table of nodes may have taken the place of the ids.
            table = {name: cells for name, _, cells in self._columns("nodes")}
            by_id = self._names.objects(table.get("id", names))
            found = min(found, by_id, key=lambda each: each.count(None))
        return {
            name: name if node is None else node
            for name, node in zip(names, found, strict=True)
        }

    def _empty_graph(self) -> "nx.Graph[Any]":
        graph: nx.Graph[Any] = nx.DiGraph() if self.summary["directed"] else nx.Graph()
        graph.add_nodes_from(self._nodes.values())
        return graph


def records(table: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Without the empty cells, which a graph file could not hold."""
    for row in table.to_dict("records"):
        yield {
            str(name): value
            for name, value in row.items()
            if pd.isna(value) is not True
        }
