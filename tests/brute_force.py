"""Tiny instances that mix all the fields of links and rules, and their optima by enumeration."""

import itertools
import math
import random
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any

Row = dict[str, Any]
Path = list[tuple[int, bool]]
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


def service_rules(seed: int) -> Row:
    """Each deadline is the time of some path, or falls short of it in the last decimal. Every third has 14 decimals."""
    draw = random.Random(f"rules {seed}")
    instance = real_links(seed)
    places = 14 if seed % 3 == 0 else 1

    def time() -> float:
        return draw.randrange(10**places) / 10**places if draw.random() < 0.8 else 0

    def some(**fields: float) -> Row:
        return {name: value for name, value in fields.items() if draw.random() < 0.4}

    instance["nodes"] = [
        {"id": str(node)}
        | some(hub_cost=draw.randrange(12), hub_capacity=draw.randrange(12), handling_cost=1, handling_time=time())
        for node in range(NODES)
    ]
    instance["arcs"].append(
        {"from": "0", "to": "2", "direction": "shared", "unit_cost": 4, "existing_capacity": 9, "sizes": []}
    )
    for arc in instance["arcs"]:
        arc["time"] = time()
    for item in instance["commodities"]:
        item |= some(max_hops=draw.randint(1, 2), unserved_cost=draw.randrange(60))
        paths = simple_paths(instance["arcs"], [item["origin"]], item["destination"])
        times = sorted(time_of(instance, path) for path in paths)
        if draw.random() < 0.8:
            item["max_time"] = float(max(0, draw.choice(times[1:] or times) - Fraction(draw.randrange(2), 10**places)))
    return instance


def trees_and_limits(seed: int) -> Row:
    """The nodes are the corners of a square, whose diagonals cross. Every other instance has service rules too."""
    draw = random.Random(f"trees {seed}")
    instance = service_rules(3 * seed + 1) if seed % 2 else real_links(seed)
    nodes = instance.setdefault("nodes", [{"id": str(node)} for node in range(NODES)])
    for node, (x, y) in zip(nodes, ((0, 0), (1, 0), (1, 1), (0, 1)), strict=True):
        node |= {"x": x, "y": y} | ({"max_arcs": draw.randint(1, 2)} if draw.random() < 0.25 else {})
    instance["arcs"] += [
        {
            "from": tail,
            "to": head,
            "direction": "shared",
            "unit_cost": 0,
            "fixed_cost": 2,
            "capacity": 3,
            "max_units": 2,
        }
        for tail, head in ("02", "13")
    ]
    shared, other = draw.sample(("origin", "destination"), 2)
    del instance["commodities"][0]
    for item in instance["commodities"]:
        item.pop("max_time", None)
        if draw.random() < 0.7:
            item |= {shared: "0", other: draw.choice("123"), "routing_tree": "oak"}
    members = {"arcs": [str(arc + 1) for arc in draw.sample(range(8), 3)], "hubs": draw.sample("0123", 2)}
    groups = [{"id": "few", "max_open": draw.randint(1, 2), **members}] if draw.random() < 0.5 else []
    return instance | {"version": 3, "groups": groups, "no_crossings": draw.random() < 0.6}


def simple_paths(arcs: list[Row], nodes: list[str], target: str) -> Iterator[Path]:
    """The ways on from the last of the nodes, as arcs with whether they are travelled backwards."""
    if nodes[-1] == target:
        yield []
        return
    for (index, arc), backwards in itertools.product(enumerate(arcs), (False, True)):
        tail, head = (arc["to"], arc["from"]) if backwards else (arc["from"], arc["to"])
        if tail == nodes[-1] and head not in nodes and not (backwards and arc.get("direction", "one-way") == "one-way"):
            yield from ([(index, backwards), *rest] for rest in simple_paths(arcs, [*nodes, head], target))


def passed_nodes(instance: Row, path: Path) -> list[str]:
    return [instance["arcs"][index]["from" if backwards else "to"] for index, backwards in path[:-1]]


def time_of(instance: Row, path: Path) -> Fraction:
    handling = {node["id"]: node.get("handling_time", 0) for node in instance.get("nodes", [])}
    times = [instance["arcs"][index].get("time", 0) for index, _ in path]
    times += [handling.get(node, 0) for node in passed_nodes(instance, path)]
    return sum((Fraction(str(time)) for time in times), Fraction(0))


def choices(instance: Row, item: Row) -> list[Path]:
    """The paths within the commodity's limits, and an empty one if a copy may stay unserved."""
    deadline = Fraction(str(item["max_time"])) if "max_time" in item else math.inf
    return [
        path
        for path in simple_paths(instance["arcs"], [item["origin"]], item["destination"])
        if len(path) <= item.get("max_hops", math.inf) and time_of(instance, path) <= deadline
    ] + ([[]] if "unserved_cost" in item else [])


def hub_cost(node: Row, load: int) -> float:
    if load > node.get("hub_capacity", math.inf):
        return math.inf
    return node.get("hub_cost", 0) + node.get("handling_cost", 0) * load if load else 0


def building_cost(arc: Row, load: int) -> float:
    sizes, least = arc.get("sizes", [arc]), math.inf
    for units in itertools.product(*(range(size["max_units"] + 1) for size in sizes)):
        built = [(count, size) for count, size in zip(units, sizes, strict=True) if count]
        capacity = arc.get("existing_capacity", 0) + sum(count * size["capacity"] for count, size in built)
        if capacity >= load and not (arc.get("one_size") and len(built) > 1):
            activation = arc.get("activation_cost", 0) if built else 0
            least = min(least, activation + sum(count * size["fixed_cost"] for count, size in built))
    return least


def keeps_rules(instance: Row, copies: list[Row], paths: tuple[Path, ...], built: set[int]) -> bool:
    """For the instances of trees_and_limits()."""
    arcs = instance["arcs"]
    members = [(item, path) for item, path in zip(copies, paths, strict=True) if "routing_tree" in item]
    inwards = len({item["destination"] for item, _ in members}) == 1
    owners = [
        arcs[index]["to" if backwards == inwards else "from"]
        for index, backwards in {step for _, path in members for step in path}
    ]
    ends = [{arcs[index]["from"], arcs[index]["to"]} for index in built]
    hubs = {node for path in paths for node in passed_nodes(instance, path)}
    return (
        len(owners) == len(set(owners))
        and all(
            sum(node["id"] in pair for pair in ends) <= node.get("max_arcs", math.inf) for node in instance["nodes"]
        )
        and all(
            sum(int(arc) - 1 in built for arc in group["arcs"]) + len(hubs & set(group["hubs"])) <= group["max_open"]
            for group in instance["groups"]
        )
        and not (instance["no_crossings"] and set("02") in ends and set("13") in ends)
    )


def optimum(instance: Row) -> float | None:
    arcs = instance["arcs"]

    def needs_unit(index: int, forwards: int, backwards: int) -> bool:
        load = max(forwards, backwards) if arcs[index].get("direction") == "duplex" else forwards + backwards
        return load > arcs[index].get("existing_capacity", 0)

    @cache
    def cost(index: int, forwards: int, backwards: int) -> float:
        arc, both = arcs[index], forwards + backwards
        load = max(forwards, backwards) if arc.get("direction") == "duplex" else both
        return building_cost(arc, load) + arc["unit_cost"] * both

    copies = [item for item in instance["commodities"] for _ in range(item["count"])]
    least = math.inf
    for paths in itertools.product(*(choices(instance, item) for item in copies)):
        loads: Counter[tuple[int, bool]] = Counter()
        through: Counter[str] = Counter()
        total: float = 0  # Fractions stay exact.
        for item, path in zip(copies, paths, strict=True):
            loads.update(dict.fromkeys(path, item["demand"]))
            through.update(dict.fromkeys(passed_nodes(instance, path), item["demand"]))
            total += 0 if path else item["unserved_cost"]
        total += sum(cost(index, loads[index, False], loads[index, True]) for index in range(len(arcs)))
        total += sum(hub_cost(node, through[node["id"]]) for node in instance.get("nodes", []))
        if total < least:
            built = {index for index, _ in loads if needs_unit(index, loads[index, False], loads[index, True])}
            least = total if instance["version"] < 3 or keeps_rules(instance, copies, paths, built) else least
    return least if least < math.inf else None
