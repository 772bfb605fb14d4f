"""The result of a run, in the user's own ids."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from . import _core
from ._core import Solution
from .errors import InputError
from .graphs import to_graph
from .instance import File, Instance
from .jobs import Progress
from .notebook import MOST_DRAWN_ARCS, result_html
from .reading import warn_of, worded
from .rows import Arc
from .tuples import Extended, frame

if TYPE_CHECKING:
    import networkx
    import pandas


_COUNTED = ("open_hubs", "unserved")


class BuiltSize(NamedTuple):
    size: str
    units: int


class _OpenArcTuple(NamedTuple):
    arc: Hashable
    tail: Hashable
    head: Hashable
    units: int
    load: float | None


class OpenArc(Extended, _OpenArcTuple):
    """As a tuple, it ends with `load`, which is of both directions. `units` is 0 if the existing capacity carries that.

    `sizes` has the units by size, if the arc lists its sizes. Of the units, `empty_units` only bring vehicles
    back, at the `empty_cost`. `second_load` is in the second measure, and `filled_by_second` says whether that fills
    the arc more than the first does.
    """

    _further = ("sizes", "empty_units", "empty_cost", "second_load", "filled_by_second")
    sizes: tuple[BuiltSize, ...] = ()
    empty_units: int = 0
    empty_cost: float = 0
    second_load: float = 0
    filled_by_second: bool = False

    def __new__(
        cls,
        arc: Hashable,
        tail: Hashable,
        head: Hashable,
        units: int,
        load: float | None,
        sizes: Iterable[BuiltSize] = (),
        empty_units: int = 0,
        empty_cost: float = 0,
        second_load: float = 0,
        filled_by_second: bool = False,
    ) -> OpenArc:
        entry = tuple.__new__(cls, (arc, tail, head, units, load))
        entry._set(tuple(sizes), empty_units, empty_cost, second_load, filled_by_second)
        return entry


class _RouteTuple(NamedTuple):
    commodity: Hashable
    count: int  # type: ignore[assignment]
    arcs: tuple[Hashable, ...]
    nodes: tuple[Hashable, ...]


class Route(Extended, _RouteTuple):
    """The path of `count` copies of a commodity, with that commodity's limits. As a tuple, it ends with `nodes`.

    A protected commodity's second path has the arcs `backup`, the `backup_nodes` and the `backup_time`.
    """

    _further = ("time", "max_hops", "max_time", "backup", "backup_nodes", "backup_time")
    time: float = 0
    max_hops: int | None = None
    max_time: float | None = None
    backup: tuple[Hashable, ...] = ()
    backup_nodes: tuple[Hashable, ...] = ()
    backup_time: float = 0

    def __new__(
        cls,
        commodity: Hashable,
        count: int,
        arcs: tuple[Hashable, ...],
        nodes: tuple[Hashable, ...],
        time: float = 0,
        max_hops: int | None = None,
        max_time: float | None = None,
        backup: tuple[Hashable, ...] = (),
        backup_nodes: tuple[Hashable, ...] = (),
        backup_time: float = 0,
    ) -> Route:
        route = tuple.__new__(cls, (commodity, count, arcs, nodes))
        route._set(time, max_hops, max_time, backup, backup_nodes, backup_time)
        return route

    @property
    def hops(self) -> int:
        return len(self.arcs)


class OpenHub(NamedTuple):
    """A hub that `load` passes through. Its `cost` includes the handling."""

    node: Hashable
    load: float
    cost: float


class Unserved(NamedTuple):
    """The copies of a commodity that have no route, and what they cost together."""

    commodity: Hashable
    count: int  # type: ignore[assignment]
    cost: float


class Overload(NamedTuple):
    """The load above the capacity of the arc or the hub with this id."""

    id: Hashable
    excess: float


class Activity(NamedTuple):
    """What one part of the engine has done. `gain` is how far it has raised the bound, or lowered the cost."""

    kind: str
    name: str
    seconds: float
    tries: int
    successes: int
    gain: float


class Result:
    """The fields of a solution file. What is not known is None; without a design, the lists are empty.

    `hub_cost` is None unless the instance has hubs, and `unserved_cost` unless it has demand that may go unserved.
    `start_cost` is that of the run's start, if that was a valid design.
    """

    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    cost: float | None
    lower_bound: float | None
    gap: float | None
    fixed_cost: float | None
    routing_cost: float | None
    hub_cost: float | None
    unserved_cost: float | None
    start_cost: float | None
    reason: str | None
    stopped: str
    seconds: float

    def __init__(self, instance: Instance, fields: dict[str, Any]) -> None:
        self._source, self._fields = instance, fields
        for name in Result.__annotations__:
            setattr(self, name, fields.get(name))

    @staticmethod
    def _wrap(instance: Instance, core: Solution) -> Result:
        result = Result(instance, json.loads(_core.to_json(instance._core, core)))
        result.__dict__["_core"] = core
        return result

    @property
    def instance(self) -> Instance:
        return self._source

    @cached_property
    def _core(self) -> Solution:
        return _core.parse_solution(self.to_json(), "the result", self.instance._core)[0]

    def _on(self, instance: Instance) -> tuple[Solution, list[str]]:
        """Matched by id to an instance, with a message for each id that it lacks."""
        if instance == self.instance:
            return self._core, []
        return _core.parse_solution(self.to_json(), "the result", instance._core)

    @cached_property
    def _arcs(self) -> dict[str, Any]:
        return {str(arc.id): arc for arc in self.instance.arcs}

    @cached_property
    def open_arcs(self) -> list[OpenArc]:
        vehicles = iter(_core.vehicle_usage(self.instance._core, self._core))
        return [
            OpenArc(
                arc.id,
                arc.tail,
                arc.head,
                entry["units"],
                entry["load"],
                (BuiltSize(**part) for part in entry.get("sizes", ())),
                *next(vehicles, ()),
            )
            for entry in self._fields["open_arcs"] or ()
            for arc in [self._arcs[entry["arc"]]]
        ]

    @cached_property
    def routes(self) -> list[Route]:
        commodities = {str(commodity.id): commodity for commodity in self.instance.commodities}
        routes = []
        times = _core.route_times(self.instance._core, self._core)
        for entry, (time, backup_time) in zip(self._fields["routes"] or (), times, strict=True):
            item = commodities[entry["commodity"]]
            path = self._path(item.origin, entry["arcs"])
            backup = self._path(item.origin, entry["backup"]) if "backup" in entry else ((), ())
            routes.append(
                Route(item.id, entry["count"], *path, time, item.max_hops, item.max_time, *backup, backup_time)
            )
        return routes

    def _path(self, origin: Hashable, names: list[str]) -> tuple[tuple[Hashable, ...], tuple[Hashable, ...]]:
        """Its arcs and its nodes."""
        arcs, nodes = [self._arcs[name] for name in names], [origin]
        for arc in arcs:
            nodes.append(arc.tail if arc.direction != "one-way" and arc.head == nodes[-1] else arc.head)
        return tuple(arc.id for arc in arcs), tuple(nodes)

    def _entries(self, field: str, table: str, *keys: str) -> list[tuple[Any, ...]]:
        """The cells of a list's entries. The first is an id in `table`."""
        return [
            (self.instance._label(table, entry[keys[0]]), *(entry[key] for key in keys[1:]))
            for entry in self._fields.get(field) or ()
        ]

    @property
    def open_hubs(self) -> list[OpenHub]:
        return [OpenHub(*cells) for cells in self._entries("open_hubs", "nodes", *OpenHub._fields)]

    @property
    def unserved(self) -> list[Unserved]:
        return [Unserved(*cells) for cells in self._entries("unserved", "commodities", *Unserved._fields)]

    @property
    def overloaded_arcs(self) -> list[Overload]:
        """With no design and no proof: of the routing that came closest, largest first."""
        return [Overload(*cells) for cells in self._entries("overloaded_arcs", "arcs", "arc", "excess")]

    @property
    def overloaded_hubs(self) -> list[Overload]:
        """Of the same routing as `overloaded_arcs`."""
        return [Overload(*cells) for cells in self._entries("overloaded_hubs", "nodes", "node", "excess")]

    @property
    def broken_rules(self) -> list[str]:
        """The trees and the limits of the layout that the same routing breaks."""
        return list(self._fields.get("broken_rules", []))

    @property
    def history(self) -> list[Progress]:
        return [Progress(*point) for point in self._core.extras()[1]]

    @property
    def statistics(self) -> list[Activity]:
        """Of a run with `stats=True`."""
        return [Activity(**row) for row in self._fields.get("statistics") or ()]

    def to_pandas(self) -> tuple[pandas.DataFrame, pandas.DataFrame]:
        """The open arcs, and the routes with their `amount`. Routes that have times or limits have their `hops` too."""
        routes = frame(self.routes, Route)
        if {"time", "max_hops", "max_time"} & set(routes.columns):
            routes.insert(len(Route._fields), "hops", [route.hops for route in self.routes])
        demands = {commodity.id: Fraction(str(commodity.demand)) for commodity in self.instance.commodities}
        routes["amount"] = [float(route.count * demands[route.commodity]) for route in self.routes]
        return frame(self.open_arcs, OpenArc), routes

    def to_networkx(self) -> networkx.Graph:
        """A graph of the instance's kind: all nodes, and the open arcs with their `units` and `load`.

        An arc with sizes also has `built`, the units by size, and an open hub the `load` that passes through.
        """
        entries = {entry.arc: entry for entry in self.open_arcs}

        def design_on(arc: Arc) -> dict[str, Any]:
            entry = entries[arc.id]
            return {
                **self.instance._geometry(arc),
                "units": entry.units,
                "load": entry.load,
                **({} if arc.sizes is None else {"built": dict(entry.sizes)}),
            }

        arcs = self.instance.arcs
        graph = to_graph(self.instance.nodes, arcs, (arc for arc in arcs if arc.id in entries), design_on)
        graph.add_nodes_from((hub.node, {"load": hub.load}) for hub in self.open_hubs)
        return graph

    def to_dict(self) -> dict[str, Any]:
        """The solution object, whose ids are strings."""
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def to_json(self) -> str:
        return json.dumps(self._fields, ensure_ascii=False) + "\n"

    def to_geojson(self) -> str:
        """The design for QGIS and web maps: the open arcs as lines, and the nodes as points."""
        text, warnings = _core.to_geojson(self.instance._core, self._core)
        warn_of(warnings)
        return text

    def write_tables(self, path: File, *, bom: bool = False) -> None:
        """The design as a folder of CSV tables, or as a workbook if the name ends in .xlsx.

        `bom` starts CSV with a byte-order mark, so that Excel shows its accents.
        """
        warn_of(_core.write_design_tables(path, self.instance._core, self._core, bom))

    def write(self, path: File, *, certificate: File | None = None) -> None:
        """The solution file and, if asked, the proof of the bound, for `ndcl check`."""
        proof = self._core.extras()[0] if certificate is not None else None
        if certificate is not None and proof is None:
            raise InputError("this result has no certificate")
        _core.write_file(path, self.to_json())
        if certificate is not None and proof is not None:
            _core.write_file(certificate, proof)

    def __repr__(self) -> str:
        return f"<ndcl.Result: {self.status}, cost {self.cost}, lower bound {self.lower_bound}>"

    def _repr_html_(self) -> str:
        figures: dict[str, str | float | None] = {
            "status": self.status,
            "reason": self.reason,
            "cost": self.cost,
            "lower bound": self.lower_bound,
            "gap": None if self.gap is None else f"{self.gap:.2%}",
        }
        if (open_arcs := self._fields["open_arcs"]) is not None:
            figures |= {"open arcs": len(open_arcs), "units": sum(entry["units"] for entry in open_arcs)}
            figures |= {name.replace("_", " "): len(self._fields[name]) for name in _COUNTED if name in self._fields}
        is_drawn = len(self.instance.arcs) <= MOST_DRAWN_ARCS
        return result_html(figures, _core.to_html(self.instance._core, self._core, "", None, "") if is_drawn else None)

    def __getstate__(self) -> dict[str, Any]:
        return {"instance": self.instance, "fields": self._fields, "extras": self._core.extras()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        Result.__init__(self, state["instance"], state["fields"])
        self._core.add_extras(state["extras"])


def read_solution(path: File, instance: Instance) -> Result:
    """ndcl's solution file, a design's tables, a table of routes, or what a solver wrote for an exported model.

    The design is not checked.
    """
    core, unknown = stated_on(instance, path)
    if unknown:
        raise InputError(unknown[0] if unknown[0].startswith(str(path)) else f"{path}: {unknown[0]}")
    return Result._wrap(instance, core)


def stated_on(instance: Instance, solution: Result | File) -> tuple[Solution, list[str]]:
    if isinstance(solution, Result):
        return solution._on(instance)
    return worded(lambda: _core.read_solution(solution, instance._core))
