"""The sweep's instances, with one level of each factor, and a choice in which every two levels of two factors meet."""

from __future__ import annotations

import itertools
import math
from random import Random

from sets.network import Network, Row

from generators.applications import random_points
from generators.planting import Arc, plant

# A unit's fixed cost, against the cost of routing a mean demand over the arc. None is without any routing cost.
RATIOS = {"routing only": 0, "1": 1, "10": 10, "100": 100, "building only": None}
# In mean demands.
CAPACITIES = {"2": 2, "8": 8, "50": 50, "unlimited": None}
# The nearest nodes to which each is joined, in both directions.
NEIGHBOURS = {"sparse": 3, "dense": 10, "complete": None}
# Nodes and commodities.
SIZES = {"small": (20, 40), "medium": (80, 250), "large": (300, 1000)}
FACTORS = {
    "ratio": tuple(RATIOS),
    "capacity": tuple(CAPACITIES),
    "units": ("one", "many"),
    "ends": ("scattered", "few origins", "one origin", "one destination"),
    "density": tuple(NEIGHBOURS),
    "demands": ("equal", "spread"),
    "size": tuple(SIZES),
    "twist": ("none", "no cycles", "free waiting", "skewed costs", "existing capacity"),
}
MOST_COMPLETE_NODES = 100  # It keeps a complete network to the arcs of the largest other one, about 10,000.
SPREAD_MEAN = 10  # Spread demands are log-normal around this, and at most twice it, so that each fits every capacity.
PLANTED_SHARE = 0.75  # The routing that proves an instance feasible fills this share of a capacity, to leave a choice.
PERIODS = 4  # With free waiting, each has a copy of the network.
SKEW = 2  # The standard deviation of the logarithm of a skewed cost: the dearest of 1,000 arcs is 500 times the median.
EXISTING_SHARE = 0.7  # Of the arcs. Each has half a unit, or four mean demands if units are unlimited.
CANDIDATES = 4000  # The cases among which each next one is chosen.

Case = dict[str, str]


def covering_cases(count: int) -> list[Case]:
    """Each next case is the one whose pairs of levels have met least so far. The list does not depend on any seed."""
    rows = [tuple(zip(FACTORS, levels, strict=True)) for levels in itertools.product(*FACTORS.values())]
    rows = Random(0).sample(rows, max(CANDIDATES, min(count, len(rows))))
    met = dict.fromkeys((pair for row in rows for pair in itertools.combinations(row, 2)), 0)
    chosen = []
    for _ in range(min(count, len(rows))):
        best = max(rows, key=lambda row: sum(0.1 ** met[pair] for pair in itertools.combinations(row, 2)))
        rows.remove(best)
        for pair in itertools.combinations(best, 2):
            met[pair] += 1
        chosen.append(dict(best))
    return chosen


def _arcs(places: list[tuple[float, float]], neighbours: int | None) -> list[Arc]:
    """Each node is joined to its nearest ones, and to the nearest earlier one, which connects the network."""
    ends = set()
    for node, place in enumerate(places):
        near = sorted(set(range(len(places))) - {node}, key=lambda other: (math.dist(place, places[other]), other))
        for other in (*near[:neighbours], *[other for other in near if other < node][:1]):
            ends |= {(node, other), (other, node)}
    return [Arc(tail, head) for tail, head in sorted(ends)]


def _ends(random: Random, nodes: int, kind: str) -> tuple[int, int]:
    origins = {"few origins": 4, "one origin": 1, "one destination": 1}.get(kind, nodes)
    origin = random.randrange(origins)
    other = (origin + random.randrange(1, nodes)) % nodes
    return (other, origin) if kind == "one destination" else (origin, other)


def _route(leaving: list[list[Arc]], origin: int, destination: int, demand: int, capacity: int) -> None:
    """Routes a demand over arcs that have room, or else over a new arc of its own."""

    def fits(arc: Arc) -> bool:
        return arc.load == 0 or arc.load + demand <= PLANTED_SHARE * capacity

    if not plant(leaving, origin, destination, demand, fits):
        leaving[origin].append(Arc(origin, destination, demand))


def _over_periods(random: Random, nodes: int, arcs: list[Row], commodities: list[Row]) -> Network:
    """A commodity may wait at any node for nothing, from the period of its release to that in which it is due."""
    timed = [
        row | {"from": f"{row['from']}@{period}", "to": f"{row['to']}@{period}"}
        for period in range(PERIODS)
        for row in arcs
    ]
    timed += [
        {"from": f"{node}@{period}", "to": f"{node}@{period + 1}", "fixed_cost": 0, "unit_cost": 0}
        for period in range(PERIODS - 1)
        for node in range(nodes)
    ]
    for row in commodities:
        release, due = sorted(random.choices(range(PERIODS), k=2))
        row.update(origin=f"{row['origin']}@{release}", destination=f"{row['destination']}@{due}")
    return {"arcs": timed, "commodities": commodities}


def instance_of(case: Case, seed: int) -> Network:
    """A network on random points in the plane, with costs in proportion to the distances."""
    random = Random(f"{seed} {list(case.values())}")
    nodes, count = SIZES[case["size"]]
    if case["density"] == "complete":
        nodes = min(nodes, MOST_COMPLETE_NODES)
    places = random_points(random, nodes)
    is_acyclic = case["twist"] == "no cycles"
    if is_acyclic:
        places.sort()
    inwards = case["ends"] == "one destination"
    leaving: list[list[Arc]] = [[] for _ in places]
    for arc in _arcs(places, NEIGHBOURS[case["density"]]):
        if not is_acyclic or (arc.head < arc.tail) == inwards:
            leaving[arc.tail].append(arc)

    mean = SPREAD_MEAN if case["demands"] == "spread" else 1
    held, ratio = CAPACITIES[case["capacity"]], RATIOS[case["ratio"]]
    commodities: list[Row] = []
    for _ in range(count):
        origin, destination = _ends(random, nodes, case["ends"])
        if is_acyclic:
            origin, destination = sorted((origin, destination), reverse=inwards)
        demand = 1 if mean == 1 else min(2 * mean, math.ceil(0.8 * mean * random.lognormvariate(0, 0.9)))
        commodities.append({"origin": str(origin), "destination": str(destination), "demand": demand})
        if held and case["units"] == "one":
            _route(leaving, origin, destination, demand, held * mean)
        elif is_acyclic:
            _route(leaving, origin, destination, demand, 4 * count * mean)

    arcs: list[Row] = []
    for arc in itertools.chain.from_iterable(leaving):
        length = 1 + round(math.dist(places[arc.tail], places[arc.head]))
        arcs.append(
            {
                "from": str(arc.tail),
                "to": str(arc.head),
                "fixed_cost": length * (1 if ratio is None else ratio * mean),
                "unit_cost": 0 if ratio is None else length,
                "capacity": held * mean if held else "unlimited",
                "max_units": 1 if case["units"] == "one" else "unlimited",
            }
        )
    for row in arcs:
        if case["twist"] == "skewed costs":
            row["fixed_cost"] = round(row["fixed_cost"] * random.lognormvariate(0, SKEW))
        if case["twist"] == "existing capacity" and random.random() < EXISTING_SHARE:
            row["existing_capacity"] = (held or 8) * mean // 2
    if case["twist"] == "free waiting":
        return _over_periods(random, nodes, arcs, commodities)
    return {"arcs": arcs, "commodities": commodities}
