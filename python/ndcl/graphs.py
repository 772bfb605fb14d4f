"""Arcs and nodes from networkx graphs, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _core
from .errors import InputError
from .rows import Arc, GeographicNode, Node
from .tables import GEOGRAPHIC, Table, crs_name, overridden, table_of

if TYPE_CHECKING:
    import networkx


def _graph_table(name: str, rows: list[dict[Any, Any]], graph: networkx.Graph, options: _core.ReadOptions) -> Table:
    """As in GraphML, an attribute that an element lacks is a blank cell, unless the graph has a default for it."""
    table = table_of(name, rows, options)
    table.omits_defaults = False
    table.crs = crs_name(graph.graph.get("crs"))
    return table


def node_table(graph: networkx.Graph, options: _core.ReadOptions) -> Table:
    rows = []
    for node, data in graph.nodes(data=True):
        cells = {**graph.graph.get("node_default", {}), **data}
        rows.append(overridden("nodes", cells, {**dict(zip("xy", cells.pop("pos", ()), strict=False)), "id": node}))
    return _graph_table("nodes", rows, graph, options)


def _is_two_way(direction: Any) -> bool:
    try:
        return _core.parse_direction(str(direction)) != "one-way"
    except InputError:
        return False


def arc_table(
    graph: networkx.Graph, attributes: Mapping[str, str], direction: str | None, options: _core.ReadOptions
) -> Table:
    rows = []
    renamed = {name for name in attributes.values() if not _core.field_of("arcs", str(name))}
    for *edge, own in graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})):
        data = {**graph.graph.get("edge_default", {}), **own}
        named = {field: data.get(name) for field, name in attributes.items()}
        others = {name: cell for name, cell in data.items() if name not in renamed}
        rows.append(overridden("arcs", others, {**named, "from": edge[0], "to": edge[1], "id": tuple(edge)}))
    table = _graph_table("arcs", rows, graph, options)
    stated = (
        cells
        for title, cells in zip(table.titles, table.columns, strict=True)
        if _core.field_of("arcs", str(title)) == ("direction", 0)
    )
    directions = next(stated, []) if direction is None else [direction]
    if not graph.is_directed() and not (directions and all(map(_is_two_way, directions))):
        raise InputError(
            'the graph is undirected; direction="shared" or "duplex" makes each edge one two-way arc, '
            "and graph.to_directed() gives each edge an arc both ways"
        )
    return table


def to_graph(
    nodes: Sequence[Node], arcs: Sequence[Arc], shown: Iterable[Arc], more: Callable[[Arc], dict[str, Any]]
) -> networkx.Graph:
    """All `arcs` decide the kind of graph, so that a design's is that of its instance."""
    import networkx

    def is_edge(arc: Arc) -> bool:
        return isinstance(arc.id, tuple) and len(arc.id) == 3 and arc.id[:2] == arc[:2]

    undirected = bool(arcs) and all(arc.direction != "one-way" for arc in arcs)
    keyed = bool(arcs) and all(map(is_edge, arcs))
    multi = keyed or len({frozenset(arc[:2]) if undirected else arc[:2] for arc in arcs}) < len(arcs)
    kinds = (networkx.Graph, networkx.MultiGraph) if undirected else (networkx.DiGraph, networkx.MultiDiGraph)
    graph = kinds[multi]()
    if any(isinstance(node, GeographicNode) for node in nodes):
        graph.graph["crs"] = GEOGRAPHIC.lower()  # As OSMnx spells it.
    for key, rows, kind, fields in (
        ("node_default", nodes, Node, Node._further),
        ("edge_default", arcs, Arc, ["time"]),
    ):
        if used := {name: getattr(kind, name) for name in fields if any(name in vars(row) for row in rows)}:
            graph.graph[key] = used
    graph.add_nodes_from(
        (node.id, {**({} if node.x is None else {"x": node.x, "y": node.y}), **vars(node)}) for node in nodes
    )
    for arc in shown:
        edge: Any = arc.id if keyed else (*arc[:2], arc.id) if multi else arc[:2]
        unread = ("tail", "head", *(() if arc.sizes is None else ("fixed_cost", "capacity", "max_units")))
        graph.add_edge(*edge, **{name: cell for name, cell in arc._asdict().items() if name not in unread}, **more(arc))
    return graph
