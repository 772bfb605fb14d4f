"""Arcs and nodes from networkx graphs, and back."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from . import _core
from .errors import InputError
from .links import direction_of
from .records import fields, overridden
from .rows import Arc, Node

if TYPE_CHECKING:
    import networkx


def node_rows(graph: networkx.Graph) -> list[dict[str, Any]]:
    return [
        overridden("nodes", data, {**dict(zip("xy", data.get("pos", ()), strict=False)), "id": node})
        for node, data in graph.nodes(data=True)
    ]


def _is_two_way(direction: Any) -> bool:
    try:
        return direction_of(direction) != "one-way"
    except InputError:
        return False


def arc_rows(graph: networkx.Graph, attributes: Mapping[str, str], direction: str | None) -> list[dict[str, Any]]:
    arcs = []
    renamed = {name for name in attributes.values() if not _core.field_of("arcs", str(name))}
    for *edge, data in graph.edges(data=True, **({"keys": True} if graph.is_multigraph() else {})):
        named = {field: data.get(name) for field, name in attributes.items()}
        others = {name: cell for name, cell in data.items() if name not in renamed}
        arcs.append(overridden("arcs", others, {**named, "from": edge[0], "to": edge[1], "id": tuple(edge)}))
    directions = (
        [fields("arcs", arc).get("direction") for arc in arcs] if direction is None else [direction_of(direction)]
    )
    if not graph.is_directed() and not (directions and all(map(_is_two_way, directions))):
        raise InputError(
            'the graph is undirected; direction="shared" or "duplex" makes each edge one two-way arc, '
            "and graph.to_directed() gives each edge an arc both ways"
        )
    return arcs


def to_graph(
    nodes: Iterable[Node], arcs: Sequence[Arc], shown: Iterable[Arc], more: Callable[[Arc], dict[str, Any]]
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
    graph.add_nodes_from(
        (node.id, {**({} if node.x is None else {"x": node.x, "y": node.y}), **vars(node)}) for node in nodes
    )
    for arc in shown:
        edge: Any = arc.id if keyed else (*arc[:2], arc.id) if multi else arc[:2]
        unread = ("tail", "head", *(() if arc.sizes is None else ("fixed_cost", "capacity", "max_units")))
        graph.add_edge(*edge, **{name: cell for name, cell in arc._asdict().items() if name not in unread}, **more(arc))
    return graph
