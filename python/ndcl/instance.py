"""Instances, from files, lists, pandas frames and networkx graphs."""

from __future__ import annotations

import difflib
import math
import warnings
from collections.abc import Callable, Container, Hashable, Iterable, Mapping
from functools import cached_property
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core
from ._core import Instance as CoreInstance
from .columns import ColumnChoices, Columns, as_texts
from .errors import InputError, InputWarning
from .graphs import arc_rows, node_rows, to_graph
from .links import LINK_READERS, SizeTable, direction_of, link_cells, link_fields, stated_units
from .records import Reader, Rows, amount, drop_other_meanings, iterate, whole
from .rows import Arc, Commodity, Node
from .rules import COMMODITY_READERS, NODE_READERS, rule_cells
from .tuples import Extended, frame

if TYPE_CHECKING:
    import networkx
    import pandas

File: TypeAlias = str | PathLike[str]
Labels: TypeAlias = dict[str, dict[str, Hashable]]
"""By table: the user's own object for each id that is not a string."""


class _Table:
    """The rows as dictionaries, and the newer fields that are known to be meant, since a record of ours has them."""

    def __init__(self, name: str, rows: Rows, choices: ColumnChoices) -> None:
        given = list(iterate(rows))
        self.name = name
        self.rows, chosen = choices.read(name, given)
        self.meant = chosen | {field for row in given if isinstance(row, Extended) for field in vars(row)}

    def settle(self, readers: Mapping[str, Reader], idle: Container[str] = ()) -> None:
        drop_other_meanings(self.name, self.rows, readers, self.meant, idle)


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
        self.nodes.append((self.name("nodes", row["id"]), *position, *rule_cells(row, NODE_READERS, Node)))

    def arc(self, row: dict[str, Any]) -> tuple[Any, ...]:
        for end in ("from", "to"):
            if row[end] not in self.places:
                self.node({"id": row[end]})
        if "sizes" in row:
            row = {**row, "fixed_cost": 0, "capacity": math.inf, "max_units": 1}
        capacity = row.get("capacity", math.inf) if self.capacity is None or "sizes" in row else self.capacity
        return (
            *(self.places[row[end]] for end in ("from", "to")),
            *(amount(row[cost], cost) for cost in ("fixed_cost", "unit_cost")),
            amount(capacity, "capacity"),
            whole(row.get("max_units", 1), "max_units"),
            self.name("arcs", row.get("id")),
            *link_cells(row),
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
            *rule_cells(row, COMMODITY_READERS, Commodity),
        )


class Instance:
    """A validated, immutable problem.

    Each table is a pandas frame, or a list of mappings or of tuples in the order of `Arc`, `Commodity` and `Node`.
    Headings are those of the CSV files. `capacity` is given to every arc without sizes, and `direction` to every arc.
    `sizes` is a frame or a list of mappings like sizes.csv. `columns` gives fields other sources than their
    headings, such as `{"demand": "Tonnes", "fixed_cost": "km*10", "unit_cost": 1}`.
    """

    _core: CoreInstance
    _labels: Labels

    def __init__(
        self,
        arcs: Rows,
        commodities: Rows,
        nodes: Rows = (),
        *,
        capacity: float | None = None,
        sizes: Rows = (),
        direction: str | None = None,
        columns: Columns | None = None,
    ) -> None:
        catalogue = list(iterate(sizes))
        choices = ColumnChoices(columns, has_capacity=capacity is not None or bool(catalogue))
        places, links = _Table("nodes", nodes, choices), _Table("arcs", arcs, choices)
        trips, offers = _Table("commodities", commodities, choices), _Table("sizes", catalogue, choices)
        choices.require_followed()
        for row in links.rows if direction is not None else ():
            row["direction"] = direction_of(direction)
        SizeTable(offers.rows).give_sizes(links.rows)
        if not all("fixed_cost" in row for row in links.rows):
            links.meant.add("sizes")
        trips.settle(COMMODITY_READERS)
        idle = () if any("max_time" in row for row in trips.rows) else ("time", "handling_time")
        places.settle(NODE_READERS, idle)
        links.settle(LINK_READERS, idle)
        build = _Builder(capacity)
        build.each("nodes", places.rows, build.node)
        arc_cells = build.each("arcs", links.rows, build.arc)
        commodity_cells = build.each("commodities", trips.rows, build.commodity)
        self._core, self._labels = _core.Instance(build.nodes, arc_cells, commodity_cells), build.labels
        if warning := self._core.rounding_warning():
            warn_of([warning])

    @classmethod
    def from_networkx(
        cls,
        graph: networkx.Graph,
        commodities: Rows,
        *,
        capacity: float | None = None,
        attributes: Mapping[str, str] | None = None,
        sizes: Rows = (),
        direction: str | None = None,
        columns: Columns | None = None,
    ) -> Instance:
        """Each edge is one arc, whose id is the edge: `(u, v)`, or `(u, v, key)`.

        An undirected graph needs the `direction` "shared" or "duplex", here or on every edge.
        `attributes` names the edge attribute for a field, such as `{"unit_cost": "weight"}`; `columns` also
        takes constants and products.
        Nodes may have `pos`, or `x` and `y`, and the fields of a hub.
        """
        arcs = arc_rows(graph, attributes or {}, direction)
        return cls(
            arcs, commodities, node_rows(graph), capacity=capacity, sizes=sizes, direction=direction, columns=columns
        )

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
        return tuple(Node(self._label("nodes", name), *cells) for name, *cells in self._rows[0])

    @cached_property
    def arcs(self) -> tuple[Arc, ...]:
        return tuple(
            Arc(
                self.nodes[tail].id,
                self.nodes[head].id,
                fixed_cost,
                unit_cost,
                capacity,
                stated_units(units),
                self._label("arcs", name),
                **link_fields(link),
            )
            for tail, head, fixed_cost, unit_cost, capacity, units, name, *link in self._rows[1]
        )

    @cached_property
    def commodities(self) -> tuple[Commodity, ...]:
        return tuple(
            Commodity(
                self.nodes[origin].id, self.nodes[end].id, demand, count, self._label("commodities", name), *rules
            )
            for origin, end, demand, count, name, *rules in self._rows[2]
        )

    def to_pandas(self) -> tuple[pandas.DataFrame, pandas.DataFrame, pandas.DataFrame]:
        """The arcs, the commodities and the nodes."""
        return frame(self.arcs, Arc), frame(self.commodities, Commodity), frame(self.nodes, Node)

    def to_networkx(self) -> networkx.Graph:
        """One edge for each arc. The graph is undirected if all arcs are two-way, and a multigraph if there are
        parallel arcs, or if the instance came from one."""
        return to_graph(self.nodes, self.arcs, self.arcs, lambda arc: {})

    def write(self, path: File, *, drop_names: bool = False, bom: bool = False) -> None:
        """As .xlsx, .json, .graphml or .dow, or as a folder of tables, which `bom` starts with a byte-order mark."""
        _core.write_instance(path, self._core, drop_names, bom)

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
    sizes: File | None = None,
    direction: str | None = None,
    model: File | None = None,
    columns: Columns | None = None,
) -> Instance:
    """A file in any format, or a folder of tables. The options are the command line's.

    `decimal` is "." or ",". `columns` holds each `--column`, as in `{"demand": "Tonnes", "unit_cost": 1}`.
    """
    mark = {"point": ".", "comma": ","}.get(decimal or "", decimal)
    core, messages = _core.read(
        path,
        commodities,
        nodes,
        capacity,
        encoding,
        mark,
        trucks,
        saving,
        sizes,
        direction,
        None if model is None else fspath(model),
        as_texts(columns),
    )
    warn_of(messages)
    return Instance._wrap(core)
