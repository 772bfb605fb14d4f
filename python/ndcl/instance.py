"""Instances, from files, lists, pandas frames and networkx graphs."""

from __future__ import annotations

import difflib
import math
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from . import _core
from ._core import Instance as CoreInstance
from .errors import InputError, InputWarning
from .records import UNLIMITED_UNITS, Rows, amount, fields, records, whole

if TYPE_CHECKING:
    import networkx
    import pandas

File: TypeAlias = str | PathLike[str]
Labels: TypeAlias = dict[str, dict[str, Hashable]]
"""By table: the user's own object for each id that is not a string."""


class Node(NamedTuple):
    id: Hashable
    x: float | None = None
    y: float | None = None


class Arc(NamedTuple):
    tail: Hashable
    head: Hashable
    fixed_cost: float
    unit_cost: float
    capacity: float | None = None
    max_units: float = 1
    id: Hashable = None


class Commodity(NamedTuple):
    origin: Hashable
    destination: Hashable
    demand: float = 1
    count: int = 1  # type: ignore[assignment]
    id: Hashable = None


class _Builder:
    def __init__(self, capacity: float | None) -> None:
        self.capacity = capacity
        self.labels: Labels = {"nodes": {}, "arcs": {}, "commodities": {}}
        self.places: dict[Hashable, int] = {}
        self.nodes: list[tuple[Any, ...]] = []

    def each(self, table: str, rows: Iterable[dict[str, Any]], convert: Callable[[dict[str, Any]], Any]) -> list[Any]:
        converted = []
        for number, row in enumerate(rows, 1):
            try:
                converted.append(convert(row))
            except KeyError as missing:
                raise InputError(f"row {number} of the {table} has no {missing}") from None
            except InputError as error:
                raise InputError(f"row {number} of the {table}: {error}") from None
        return converted

    def name(self, table: str, label: Hashable) -> str:
        if label is not None and not isinstance(label, str):
            self.labels[table][str(label)] = label
        return "" if label is None else str(label)

    def node(self, row: dict[str, Any]) -> None:
        if ("x" in row) != ("y" in row):
            raise InputError("it has only one of its two coordinates")
        self.places[row["id"]] = len(self.nodes)
        position = (amount(row[axis], axis) if axis in row else None for axis in "xy")
        self.nodes.append((self.name("nodes", row["id"]), *position))

    def arc(self, row: dict[str, Any]) -> tuple[Any, ...]:
        for end in ("from", "to"):
            if row[end] not in self.places:
                self.node({"id": row[end]})
        capacity = row.get("capacity", math.inf) if self.capacity is None else self.capacity
        return (
            *(self.places[row[end]] for end in ("from", "to")),
            *(amount(row[cost], cost) for cost in ("fixed_cost", "unit_cost")),
            amount(capacity, "capacity"),
            whole(row.get("max_units", 1), "max_units"),
            self.name("arcs", row.get("id")),
        )

    def commodity(self, row: dict[str, Any]) -> tuple[Any, ...]:
        ends = row["origin"], row["destination"]
        for end in ends:
            if end not in self.places:
                near = difflib.get_close_matches(repr(end), map(repr, self.places), 1, 0)
                raise InputError(f"the network has no node {end!r}" + "".join(f"; the nearest is {n}" for n in near))
        return (
            *(self.places[end] for end in ends),
            amount(row.get("demand", 1), "demand"),
            whole(row.get("count", 1), "count"),
            self.name("commodities", row.get("id")),
        )


class Instance:
    """A validated, immutable problem.

    Each table is a pandas frame, or a list of mappings or of tuples in the order of `Arc`, `Commodity` and `Node`.
    Headings are those of the CSV files. `capacity` is given to every arc.
    """

    _core: CoreInstance
    _labels: Labels

    def __init__(self, arcs: Rows, commodities: Rows, nodes: Rows = (), *, capacity: float | None = None) -> None:
        build = _Builder(capacity)
        build.each("nodes", records("nodes", nodes), build.node)
        arc_rows = build.each("arcs", records("arcs", arcs), build.arc)
        commodity_rows = build.each("commodities", records("commodities", commodities), build.commodity)
        self._core, self._labels = _core.Instance(build.nodes, arc_rows, commodity_rows), build.labels

    @classmethod
    def from_networkx(
        cls,
        graph: networkx.DiGraph,
        commodities: Rows,
        *,
        capacity: float | None = None,
        attributes: Mapping[str, str] | None = None,
    ) -> Instance:
        """From a DiGraph or a MultiDiGraph. An arc's id is its edge: `(u, v)`, or `(u, v, key)`.

        `attributes` names the edge attribute for a field, such as `{"unit_cost": "weight"}`.
        Nodes may have `pos`, or `x` and `y`.
        """
        if not graph.is_directed():
            raise InputError("the graph is undirected; graph.to_directed() gives each edge an arc both ways")
        nodes = [
            {**fields("nodes", {**data, "id": 0}), **dict(zip("xy", data.get("pos", ()), strict=False)), "id": node}
            for node, data in graph.nodes(data=True)
        ]
        arcs = []
        for *edge, data in graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})):
            named = {field: data.get(name) for field, name in (attributes or {}).items()}
            arcs.append({**fields("arcs", data), **named, "from": edge[0], "to": edge[1], "id": tuple(edge)})
        return cls(arcs, commodities, nodes, capacity=capacity)

    @classmethod
    def _wrap(cls, core: CoreInstance, labels: Labels | None = None) -> Instance:
        instance = cls.__new__(cls)
        instance._core, instance._labels = core, labels or {"nodes": {}, "arcs": {}, "commodities": {}}
        return instance

    def _label(self, table: str, name: str) -> Hashable:
        return self._labels[table].get(name, name)

    @cached_property
    def _rows(self) -> tuple[list[Any], list[Any], list[Any]]:
        return self._core.rows()

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        return tuple(Node(self._label("nodes", name), x, y) for name, x, y in self._rows[0])

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        return tuple(
            Arc(
                self.nodes[tail].id,
                self.nodes[head].id,
                fixed_cost,
                unit_cost,
                capacity,
                math.inf if units == UNLIMITED_UNITS else units,
                self._label("arcs", name),
            )
            for tail, head, fixed_cost, unit_cost, capacity, units, name in self._rows[1]
        )

    @cached_property
    def commodities(self) -> tuple[Commodity, ...]:
        return tuple(
            Commodity(self.nodes[origin].id, self.nodes[end].id, demand, count, self._label("commodities", name))
            for origin, end, demand, count, name in self._rows[2]
        )

    def to_pandas(self) -> tuple[pandas.DataFrame, pandas.DataFrame, pandas.DataFrame]:
        """The arcs, the commodities and the nodes."""
        return frame(self.arcs, Arc), frame(self.commodities, Commodity), frame(self.nodes, Node)

    def to_networkx(self) -> networkx.DiGraph:
        """A MultiDiGraph if there are parallel arcs, or if the instance came from one."""
        return self._graph(self.arcs, lambda arc: {})

    def _graph(self, arcs: Iterable[Arc], more: Callable[[Arc], dict[str, Any]]) -> networkx.DiGraph:
        import networkx

        def is_edge(arc: Arc) -> bool:
            return isinstance(arc.id, tuple) and len(arc.id) == 3 and arc.id[:2] == arc[:2]

        keyed = bool(self.arcs) and all(map(is_edge, self.arcs))
        multi = keyed or len({arc[:2] for arc in self.arcs}) < len(self.arcs)
        graph = networkx.MultiDiGraph() if multi else networkx.DiGraph()
        graph.add_nodes_from((node.id, {} if node.x is None else {"x": node.x, "y": node.y}) for node in self.nodes)
        for arc in arcs:
            edge: Any = arc.id if keyed else (*arc[:2], arc.id) if multi else arc[:2]
            graph.add_edge(*edge, **dict(list(arc._asdict().items())[2:]), **more(arc))
        return graph

    def write(self, path: File, *, drop_names: bool = False) -> None:
        """As .json, .graphml or .dow, or as a folder of tables."""
        _core.write_instance(path, self._core, drop_names)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Instance) and (self._rows, self._labels) == (other._rows, other._labels)

    def __hash__(self) -> int:
        return hash(tuple(map(len, self._rows)))

    def __repr__(self) -> str:
        return "<ndcl.Instance: {} nodes, {} arcs, {} commodities>".format(*map(len, self._rows))

    def __getstate__(self) -> dict[str, Any]:
        return {"rows": self._rows, "labels": self._labels}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self._core, self._labels = _core.Instance(*state["rows"]), state["labels"]


def frame(rows: Iterable[Any], kind: Any) -> pandas.DataFrame:
    import pandas

    return pandas.DataFrame(list(rows), columns=kind._fields)


def warn_of(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=3)


def read(
    path: File,
    *,
    commodities: File | None = None,
    nodes: File | None = None,
    capacity: float | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    trucks: int | None = None,
    saving: float | None = None,
) -> Instance:
    """A file in any format, or a folder of tables. The options are the command line's; `decimal` is "." or ","."""
    mark = {"point": ".", "comma": ","}.get(decimal or "", decimal)
    core, messages = _core.read(path, commodities, nodes, capacity, encoding, mark, trucks, saving)
    warn_of(messages)
    return Instance._wrap(core)
