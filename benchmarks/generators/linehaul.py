"""A carrier's nightly runs between depots, with two kinds of truck, a few hubs and promised times."""

from __future__ import annotations

import math
from collections.abc import Collection
from itertools import permutations
from random import Random

from sets.network import Network, Row

from generators.applications import random_points

SHRINK = 0.7  # To a country that is 700 km wide.
CENTRE = (350, 350)
PALLETS_PER_DEPOT = 180
PAYLOADS = {"semi": 24_000, "rigid": 5_500}  # In kg.


def _truck(name: str, pallets: int, price: int) -> Row:
    return {"id": name, "capacity": pallets, "fixed_cost": price, "max_units": "unlimited"}


def _lane(start: int, end: int, km: int) -> Row:
    trucks = [_truck("semi", 33, 110 + round(1.45 * km)), _truck("rigid", 18, 70 + round(0.95 * km))]
    return {"from": str(start), "to": str(end), "unit_cost": 0, "time": km, "sizes": trucks}


def _add_rules(network: Network, rules: Collection[str], pallet_weights: dict[tuple[int, int], int]) -> None:
    for truck in (truck for lane in network["arcs"] for truck in lane["sizes"]):
        if "fleet" in rules:
            truck["returning_fleet"] = truck["id"]
        if "weight" in rules:
            truck["second_capacity"] = PAYLOADS[truck["id"]]
    for row in network["commodities"]:
        if "trees" in rules:
            row["routing_tree"] = row["destination"]
        if "weight" in rules:
            row["second_demand"] = row["demand"] * pallet_weights[int(row["origin"]), int(row["destination"])]


def linehaul(random: Random, depots: int, rules: Collection[str] = ()) -> Network:
    """Demand follows a gravity model, in which the west ships more than it receives.

    The rules are `trees` (one next stop for each destination), `fleet` (trucks return) and `weight`.
    """
    sites = [(SHRINK * x, SHRINK * y) for x, y in random_points(random, depots)]
    masses = [min(12, random.paretovariate(1.3)) for _ in sites]
    usual_weights = [random.uniform(200, 620) for _ in sites]  # Of a pallet from each depot, in kg.
    roads = {(a, b): 10 + round(1.2 * math.dist(sites[a], sites[b])) for a, b in permutations(range(depots), 2)}
    gravity = {
        (a, b): masses[a] * (1.3 - sites[a][0] / 1100) * masses[b] * random.lognormvariate(0, 0.5) / (km + 80) ** 0.8
        for (a, b), km in roads.items()
    }
    by_centrality = sorted(range(depots), key=lambda depot: math.dist(sites[depot], CENTRE))
    hubs = random.sample(by_centrality[: depots // 2], 2 + depots // 8)
    sorting = {"hub_cost": 80 * depots, "hub_capacity": 30 * depots, "handling_cost": 4, "handling_time": 90}
    factor = PALLETS_PER_DEPOT * depots / sum(gravity.values())
    network: Network = {
        "nodes": [
            {"id": str(depot), "x": round(x), "y": round(y), **(sorting if depot in hubs else {"hub_capacity": 0})}
            for depot, (x, y) in enumerate(sites)
        ],
        "arcs": [_lane(a, b, km) for (a, b), km in roads.items()],
        "commodities": [
            {"origin": str(a), "destination": str(b), "demand": pallets}
            | {"max_hops": 3, "max_time": 800 if km < 500 else 2000}
            for (a, b), km in roads.items()
            if (pallets := round(factor * gravity[a, b]))
        ],
    }
    _add_rules(network, rules, {(a, b): round(usual_weights[a] * random.lognormvariate(0, 0.2)) for a, b in roads})
    return network
