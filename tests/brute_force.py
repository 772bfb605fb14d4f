"""Tiny instances that mix all the fields of real links, and their optima by enumeration."""

import itertools
import math
import random
from collections import Counter
from collections.abc import Iterator
from functools import cache
from typing import Any

Row = dict[str, Any]
NODES = 4


def real_links(seed: int) -> Row:
    draw = random.Random(seed)

    def size() -> Row:
        capacity = draw.randint(1, 9)
        cost = draw.randrange(10) + draw.randrange(2 * capacity)
        return {"capacity": capacity, "fixed_cost": cost, "max_units": draw.choice((1, 1, 2, 3))}

    def arc(tail: int, head: int) -> Row:
        row = {"from": str(tail), "to": str(head), "unit_cost": draw.randrange(3)}
        if draw.random() < 0.1:
            return row | size()
        return row | {
            "direction": draw.choice(("one-way", "shared", "shared", "duplex", "duplex")),
            "one_size": draw.random() < 0.4,
            "existing_capacity": draw.choice((0, 0, 1, 3)),
            "activation_cost": draw.choice((0, 0, 7, 15)),
            **({"sizes": [size() for _ in range(draw.choice((0, 2, 2, 3, 3)))]} if draw.random() < 0.8 else size()),
        }

    ends = [[node, (node + 1) % NODES] for node in range(NODES)] + [draw.choices(range(NODES), k=2) for _ in range(2)]
    commodities = [
        {"origin": str(origin), "destination": str(destination), "demand": draw.randint(1, 5), "count": count}
        for count in (1, 1, 1, 2)
        for origin, destination in [draw.sample(range(NODES), 2)]
    ]
    return {"format": "ndcl-instance", "version": 2, "arcs": [arc(*pair) for pair in ends], "commodities": commodities}


def simple_paths(arcs: list[Row], nodes: list[str], target: str) -> Iterator[list[tuple[int, bool]]]:
    """The ways on from the last of the nodes, as arcs with whether they are travelled backwards."""
    if nodes[-1] == target:
        yield []
        return
    for (index, arc), backwards in itertools.product(enumerate(arcs), (False, True)):
        tail, head = (arc["to"], arc["from"]) if backwards else (arc["from"], arc["to"])
        if tail == nodes[-1] and head not in nodes and not (backwards and arc.get("direction", "one-way") == "one-way"):
            yield from ([(index, backwards), *rest] for rest in simple_paths(arcs, [*nodes, head], target))


def building_cost(arc: Row, load: int) -> float:
    sizes, least = arc.get("sizes", [arc]), math.inf
    for units in itertools.product(*(range(size["max_units"] + 1) for size in sizes)):
        built = [(count, size) for count, size in zip(units, sizes, strict=True) if count]
        capacity = arc.get("existing_capacity", 0) + sum(count * size["capacity"] for count, size in built)
        if capacity >= load and not (arc.get("one_size") and len(built) > 1):
            activation = arc.get("activation_cost", 0) if built else 0
            least = min(least, activation + sum(count * size["fixed_cost"] for count, size in built))
    return least


def optimum(instance: Row) -> float | None:
    arcs = instance["arcs"]

    @cache
    def cost(index: int, forwards: int, backwards: int) -> float:
        arc, both = arcs[index], forwards + backwards
        load = max(forwards, backwards) if arc.get("direction") == "duplex" else both
        return building_cost(arc, load) + arc["unit_cost"] * both

    copies = [item for item in instance["commodities"] for _ in range(item["count"])]
    least = math.inf
    for paths in itertools.product(*(simple_paths(arcs, [item["origin"]], item["destination"]) for item in copies)):
        loads: Counter[tuple[int, bool]] = Counter()
        for item, path in zip(copies, paths, strict=True):
            loads.update(dict.fromkeys(path, item["demand"]))
        least = min(least, sum(cost(index, loads[index, False], loads[index, True]) for index in range(len(arcs))))
    return least if least < math.inf else None
