"""The trees and the limits of the layout, for the check that shares no code with ndcl."""

from __future__ import annotations

import itertools
from collections import Counter
from collections.abc import Iterator

from sets.network import Network, Row, by_id


def _forks(commodities: list[Row], steps: list[tuple[Row, str, str, str]]) -> Iterator[str]:
    ends = Counter(tree for tree, _ in {(row.get("routing_tree"), row["destination"]) for row in commodities})
    taken: dict[tuple[str, str], str] = {}
    for commodity, arc, tail, head in steps:
        tree = commodity.get("routing_tree")
        node = tail if ends[tree] == 1 else head
        if tree and taken.setdefault((tree, node), arc) != arc:
            yield f"tree {tree} has two arcs at node {node}"


def _separates(line: list[Row], points: list[Row]) -> bool:
    start, end = line
    dx, dy = end["x"] - start["x"], end["y"] - start["y"]
    first, second = (dx * (point["y"] - start["y"]) - dy * (point["x"] - start["x"]) for point in points)
    return first * second < 0


def broken_rules(
    network: Network, steps: list[tuple[Row, str, str, str]], built: dict[str, Row], hubs: set[str]
) -> Iterator[str]:
    """`built` has the arcs with a unit, and `hubs` the nodes that a route passes through."""
    yield from _forks(network["commodities"], steps)
    nodes = by_id(network.get("nodes", []))
    for name, node in nodes.items():
        if "max_arcs" in node and sum(name in (arc["from"], arc["to"]) for arc in built.values()) > node["max_arcs"]:
            yield f"node {name} has too many arcs"
    for name, group in by_id(network.get("groups", [])).items():
        if (
            len(built.keys() & group.get("arcs", [])) + len(hubs.intersection(group.get("hubs", [])))
            > group["max_open"]
        ):
            yield f"group {name} has too many open"
    if network.get("no_crossings"):
        lines = {name: [nodes[arc["from"]], nodes[arc["to"]]] for name, arc in built.items()}
        for one, other in itertools.combinations(lines, 2):
            if _separates(lines[one], lines[other]) and _separates(lines[other], lines[one]):
                yield f"arcs {one} and {other} cross"
