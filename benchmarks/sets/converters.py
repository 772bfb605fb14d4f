"""Public benchmark files as instances. docs/benchmark-sets.md says whose they are."""

from __future__ import annotations

import re

from sets.network import Network, Row


def steiner(text: str) -> Network:
    """Each edge becomes two arcs, and the first terminal sends to all others: the optimum is the Steiner tree's."""
    rows = [line.split() for line in text.splitlines() if line.strip()]
    arcs = [
        {"from": tail, "to": head, "fixed_cost": int(row[3]), "unit_cost": 0}
        for row in rows
        if row[0] == "E"
        for tail, head in ((row[1], row[2]), (row[2], row[1]))
    ]
    root, *terminals = (row[1] for row in rows if row[0] == "T")
    return {"arcs": arcs, "commodities": [{"origin": root, "destination": end} for end in terminals]}


def location(text: str) -> Network:
    """Single-source capacitated facility location: each customer's demand goes from a supply node through a site."""
    numbers = [float(word) for word in text.split()]
    sites, customers = int(numbers[0]), int(numbers[1])
    capacity, fixed, demand = (numbers[2 + part * sites :] for part in range(3))
    cost = demand[customers:]
    arcs = [
        {"from": "supply", "to": f"s{i}", "fixed_cost": fixed[i], "unit_cost": 0, "capacity": capacity[i]}
        for i in range(sites)
    ]
    arcs += [
        {"from": f"s{i}", "to": f"c{j}", "fixed_cost": 0, "unit_cost": cost[j * sites + i] / demand[j]}
        for j in range(customers)
        for i in range(sites)
    ]
    commodities = [{"origin": "supply", "destination": f"c{j}", "demand": demand[j]} for j in range(customers)]
    return {"arcs": arcs, "commodities": commodities}


def split(plain: Network) -> Network:
    """A Canad instance whose demands may be divided: each becomes that many copies of 1."""
    commodities = [
        {"origin": row["origin"], "destination": row["destination"], "count": row["demand"]}
        for row in plain["commodities"]
    ]
    return {"arcs": plain["arcs"], "commodities": commodities}


def fine_split(plain: Network) -> Network:
    """The same costs, with a thousand copies for each one of split()."""
    network = split(plain)
    for arc in network["arcs"]:
        arc |= {"capacity": 1000 * arc["capacity"], "unit_cost": arc["unit_cost"] / 1000}
    for commodity in network["commodities"]:
        commodity["count"] *= 1000
    return network


def _section(text: str, name: str) -> list[list[str]]:
    found = re.search(rf"^{name} \(\s*\n(.*?)^\)", text, re.S | re.M)
    if found is None:
        raise ValueError(f"no section {name}")
    return [words for line in found[1].splitlines() if (words := re.sub("[()]", " ", line).split())]


def _arcs_of_link(words: list[str], model: str) -> list[Row]:
    name, tail, head = words[:3]
    existing, _, unit_cost, setup, *numbers = map(float, words[3:])
    one_module = model[2] == "E"
    modules = [
        {"capacity": capacity, "fixed_cost": cost, "max_units": 1 if one_module else "unlimited"}
        for capacity, cost in zip(numbers[::2], numbers[1::2], strict=True)
    ]
    if model == "split-links":
        return [{"from": a, "to": b, "unit_cost": unit_cost, **modules[0]} for a, b in ((tail, head), (head, tail))]
    arc: Row = {"id": name, "from": tail, "to": head, "unit_cost": unit_cost}
    arc |= modules[0] if len(modules) == 1 else {"sizes": modules}
    optional = {
        "direction": {"U": "shared", "B": "duplex"}.get(model[1]),
        "existing_capacity": existing,
        "one_size": one_module and len(modules) > 1,
        "activation_cost": "Y" in model and setup,
    }
    return [arc | {field: value for field, value in optional.items() if value}]


def sndlib(text: str, model: str) -> Network:
    """A native file under a single-path model: SNDlib's letters for demands, links and capacities, as in `UUM`.

    Then `Y` charges the set-up costs, and `H` keeps the hop limits. The model `split-links` is not SNDlib's: each link
    becomes two arcs that are built apart, from any number of its first module.
    """
    arcs = [arc for words in _section(text, "LINKS") for arc in _arcs_of_link(words, model)]
    commodities = [
        {"id": name, "origin": origin, "destination": destination, "demand": float(value)}
        | ({"max_hops": int(hops)} if "H" in model and hops != "UNLIMITED" else {})
        for name, origin, destination, _, value, hops in _section(text, "DEMANDS")
    ]
    return {"arcs": arcs, "commodities": commodities}
