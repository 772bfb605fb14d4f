"""Instances, from files, lists, pandas frames and networkx graphs."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import cached_property
from os import PathLike, fspath
from typing import TYPE_CHECKING, Any, TypeAlias

from . import _core
from ._core import Instance as CoreInstance
from .cells import amount
from .graphs import arc_table, node_table, to_graph
from .groups import Group, member_rows
from .links import link_fields, stated_units
from .reading import Columns, Connect, Labels, Reading, read_options, worded
from .rows import Arc, Commodity, GeographicNode, Node
from .tables import GEOGRAPHIC, Rows, Table
from .tuples import frame

if TYPE_CHECKING:
    import networkx
    import pandas

File: TypeAlias = str | PathLike[str]


class Instance:
    """A validated, immutable problem.

    Each table is a pandas frame, a GeoDataFrame, a dict, or a list of mappings or of tuples in the order of `Arc`,
    `Commodity` and `Node`. It is read as its CSV file would be, with the options of `read`. `sizes` is like sizes.csv.
    With `connect`, the arcs are made from the nodes, and `arcs` may be None. `groups` is a list of `Group`s or
    of mappings with their fields, or a table like groups.csv.
    """

    _core: CoreInstance
    _labels: Labels
    _numbered: frozenset[str] = frozenset()
    """The tables that came from frames and have row numbers as ids, which a user may take for their index."""

    def __init__(
        self,
        arcs: Rows | Table | None,
        commodities: Rows,
        nodes: Rows | Table = (),
        *,
        capacity: float | None = None,
        sizes: Rows = (),
        direction: str | None = None,
        columns: Columns | None = None,
        decimal: str | None = None,
        connect: Connect | None = None,
        crs: Any = None,
        snap: float | None = None,
        split: float | None = None,
        trees: str | None = None,
        groups: Rows = (),
        max_hubs: int | None = None,
        no_crossings: bool = False,
        returning: bool = False,
        protection: str | None = None,
    ) -> None:
        if getattr(arcs, "active_geometry_name", None) and getattr(nodes, "active_geometry_name", None):
            nodes = _in_system_of(nodes, arcs)
        options = read_options(
            capacity,
            direction,
            columns,
            decimal,
            connect,
            crs,
            snap,
            split,
            trees,
            max_hubs,
            no_crossings,
            returning,
            protection,
        )
        tables = {"arcs": () if arcs is None else arcs, "commodities": commodities, "nodes": nodes, "sizes": sizes}
        reading = Reading({**tables, "groups": member_rows(groups)}, options)
        self._core, self._labels, self._numbered = reading.core, reading.labels, frozenset(reading.numbered)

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
        crs: Any = None,
        split: float | None = None,
        trees: str | None = None,
        groups: Rows = (),
        max_hubs: int | None = None,
        no_crossings: bool = False,
        returning: bool = False,
        protection: str | None = None,
    ) -> Instance:
        """Each edge is one arc, whose id is the edge: `(u, v)`, or `(u, v, key)`.

        An undirected graph needs the `direction` "shared" or "duplex", here or on every edge.
        `attributes` names the edge attribute for a field, such as `{"unit_cost": "weight"}`; `columns` also
        takes constants and formulas.
        Nodes may have `pos`, or `x` and `y`, and the fields of a hub. The graph's own `crs` says what those are.
        """
        options = read_options(capacity, direction, columns, None, None, crs, None)
        arcs, nodes = arc_table(graph, attributes or {}, direction, options), node_table(graph, options)
        return cls(
            arcs,
            commodities,
            nodes,
            capacity=capacity,
            sizes=sizes,
            direction=direction,
            columns=columns,
            crs=crs,
            split=split,
            trees=trees,
            groups=groups,
            max_hubs=max_hubs,
            no_crossings=no_crossings,
            returning=returning,
            protection=protection,
        )

    @classmethod
    def _wrap(cls, core: CoreInstance, labels: Labels | None = None) -> Instance:
        instance = cls.__new__(cls)
        instance._core, instance._labels = core, labels or {"nodes": {}, "arcs": {}, "commodities": {}}
        return instance

    def split(self, unit: float) -> Instance:
        """With each demand cut into copies of `unit`, which may take different routes and share its `unserved_cost`."""
        instance = Instance._wrap(worded(lambda: (self._core.split(amount(unit, "unit")), [])), self._labels)
        instance._numbered = self._numbered
        return instance

    def _label(self, table: str, name: str) -> Hashable:
        return self._labels[table].get(name, name)

    @cached_property
    def _rows(self) -> tuple[list[Any], list[Any], list[Any]]:
        return self._core.rows()

    @cached_property
    def nodes(self) -> tuple[Node, ...]:
        kind = GeographicNode if self._core.is_lon_lat() else Node
        return tuple(kind(self._label("nodes", name), *cells) for name, *cells in self._rows[0])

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

    @cached_property
    def groups(self) -> tuple[Group, ...]:
        return tuple(
            Group(most, tuple(self.arcs[arc].id for arc in arcs), tuple(self.nodes[hub].id for hub in hubs), name)
            for most, arcs, hubs, name in self._core.layout()[0]
        )

    @property
    def no_crossings(self) -> bool:
        return self._core.layout()[1]

    @cached_property
    def lines(self) -> dict[Hashable, tuple[tuple[float, float], ...]]:
        """By the id of each arc that has a line of its own: its points, from the tail to the head."""
        return {arc.id: tuple(line) for arc, line in zip(self.arcs, self._core.lines(), strict=False) if line}

    def _geometry(self, arc: Arc) -> dict[str, str]:
        return {"geometry": _core.to_wkt(self.lines[arc.id])} if arc.id in self.lines else {}

    def to_pandas(self) -> tuple[pandas.DataFrame, pandas.DataFrame, pandas.DataFrame]:
        """The arcs, the commodities and the nodes. Lines are in a column `geometry`, as WKT.

        If the coordinates are longitude and latitude, `attrs["crs"]` of the arcs and the nodes says so.
        `groups` and `no_crossings` are in none of them.
        """
        arcs, nodes = frame(self.arcs, Arc), frame(self.nodes, Node)
        if self.lines:
            arcs["geometry"] = [self._geometry(arc).get("geometry") for arc in self.arcs]
        if lengths := self._core.lengths():
            arcs["length"] = lengths + [None] * (len(arcs) - len(lengths))
        if self._core.is_lon_lat():
            arcs.attrs["crs"] = nodes.attrs["crs"] = GEOGRAPHIC
        return arcs, frame(self.commodities, Commodity), nodes

    def to_networkx(self) -> networkx.Graph:
        """One edge for each arc. The graph is undirected if all arcs are two-way, and a multigraph if there are
        parallel arcs, or if the instance came from one."""
        return to_graph(self.nodes, self.arcs, self.arcs, self._geometry)

    def write(self, path: File, *, drop_names: bool = False, bom: bool = False) -> None:
        """As .xlsx, .json, .graphml or .dow, or as a folder of tables, which `bom` starts with a byte-order mark."""
        _core.write_instance(path, self._core, drop_names, bom)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return False
        return (self._rows, self._labels, self._core.layout()) == (other._rows, other._labels, other._core.layout())

    def __hash__(self) -> int:
        return hash(tuple(map(len, self._rows)))

    def __repr__(self) -> str:
        return "<ndcl.Instance: {} nodes, {} arcs, {} commodities>".format(*map(len, self._rows))

    def __getstate__(self) -> dict[str, Any]:
        geography = self._core.is_lon_lat(), self._core.lines()
        further = {
            "geography": geography if any(geography) else None,
            "lengths": self._core.lengths(),
            "splitting": self._core.splitting(),
            "layout": self._core.layout() if any(self._core.layout()) else None,
        }
        return {"rows": self._rows, "labels": self._labels, **{key: part for key, part in further.items() if part}}

    def __setstate__(self, state: dict[str, Any]) -> None:
        nodes, arcs, commodities = state["rows"]
        is_lon_lat, lines = state.get("geography", (False, []))
        further = state.get("splitting"), state.get("layout", ([], False)), state.get("lengths", [])
        self._core = _core.Instance(nodes, arcs, commodities, is_lon_lat, lines, *further)
        self._labels = state["labels"]


def _in_system_of(nodes: Any, arcs: Any) -> Any:
    return nodes.to_crs(arcs.crs) if nodes.crs and arcs.crs else nodes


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
    connect: Connect | None = None,
    crs: Any = None,
    snap: float | None = None,
    split: float | None = None,
    trees: str | None = None,
    groups: File | None = None,
    max_hubs: int | None = None,
    no_crossings: bool = False,
    returning: bool = False,
    protection: str | None = None,
) -> Instance:
    """A file in any format, or a folder of tables. The options are the command line's.

    `decimal` is "." or ",". `columns` holds each `--column`, as in `{"demand": "Tonnes", "unit_cost": 1}`.
    """
    options = read_options(
        capacity,
        direction,
        columns,
        decimal,
        connect,
        crs,
        snap,
        split,
        trees,
        max_hubs,
        no_crossings,
        returning,
        protection,
    )
    name = None if model is None else fspath(model)
    return Instance._wrap(
        worded(lambda: _core.read(path, options, commodities, nodes, sizes, encoding, trucks, saving, name, groups))
    )
