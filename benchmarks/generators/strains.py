"""Very large instances of shapes on which a search may scan the whole network for each commodity."""

from __future__ import annotations

import itertools
from random import Random

from sets.network import Network, Row


def optional_grid(random: Random, side: int, commodities: int) -> Network:
    """Every commodity may go unserved, and the arcs have room for only a part of them."""
    places = list(itertools.product(range(side), repeat=2))
    name = "{0[0]},{0[1]}".format
    arcs = [
        {
            "from": name((x, y)),
            "to": name((x + east, y + north)),
            "fixed_cost": random.randint(500, 1500),
            "unit_cost": random.randint(1, 5),
            "capacity": 1500,
        }
        for x, y in places
        for east, north in ((1, 0), (0, 1), (-1, 0), (0, -1))
        if 0 <= x + east < side and 0 <= y + north < side
    ]
    demands = [
        {
            "origin": name(origin),
            "destination": name(destination),
            "demand": random.randint(1, 3),
            "unserved_cost": random.randint(20, 150),
        }
        for origin, destination in (random.sample(places, 2) for _ in range(commodities))
    ]
    return {"arcs": arcs, "commodities": demands}


def two_hubs(random: Random, spokes: int, commodities: int) -> Network:
    """Each spoke is joined both ways to two hubs, of which each can handle 60% of the demand."""
    arcs = [
        {"from": tail, "to": head, "fixed_cost": random.randint(10, 100), "unit_cost": random.randint(1, 5)}
        | {"capacity": 20}
        for spoke, hub in itertools.product(map(str, range(spokes)), "AB")
        for tail, head in ((spoke, hub), (hub, spoke))
    ]
    demands: list[Row] = [
        {"origin": str(origin), "destination": str(destination), "demand": random.randint(1, 5)}
        for origin, destination in (random.sample(range(spokes), 2) for _ in range(commodities))
    ]
    capacity = 3 * sum(row["demand"] for row in demands) // 5
    hubs: list[Row] = [{"id": hub, "hub_capacity": capacity, "hub_cost": 1000} for hub in "AB"]
    return {"nodes": hubs + [{"id": str(spoke)} for spoke in range(spokes)], "arcs": arcs, "commodities": demands}
