"""How each generated instance of the benchmark sets is made."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random

from sets.network import Network

from generators.applications import collector, freight, freight_with_rules, without_routing_costs
from generators.linehaul import linehaul
from generators.strains import optional_grid, two_hubs
from generators.unit_demand import geometric, matching, uniform

Recipe = Callable[[Random], Network]

DOW_RECIPES: dict[str, Recipe] = {
    "geo-16-24-L3": lambda random: geometric(random, 16, 24, 3, 4),
    "geo-25-40-L4": lambda random: geometric(random, 25, 40, 4, 5),
    "geo-49-60-L2": lambda random: geometric(random, 49, 60, 2, 3),
    "geo-100-200-L8": lambda random: geometric(random, 100, 200, 8, 8),
    "geo-400-1000-L16": lambda random: geometric(random, 400, 1000, 16, 10),
    "geo-2500-5000-L20": lambda random: geometric(random, 2500, 5000, 20, 10, reach=20),
    "geo-10000-20000-L20": lambda random: geometric(random, 10000, 20000, 20, 10, reach=20),
    "uni-12-30-L3": lambda random: uniform(random, 12, 60, 30, 3, 6),
    "uni-20-80-L4": lambda random: uniform(random, 20, 160, 80, 4, 6),
    "uni-30-200-L2": lambda random: uniform(random, 30, 520, 200, 2, 4),
    "uni-30-400-L10": lambda random: uniform(random, 30, 520, 400, 10, 15),
    "uni-100-500-L5": lambda random: uniform(random, 100, 1000, 500, 5, 8),
    "uni-500-2000-L8": lambda random: uniform(random, 500, 3000, 2000, 8, 10),
    "match-20": lambda random: matching(random, 20, 3),
    "match-200": lambda random: matching(random, 200, 3),
}
JSON_RECIPES: dict[str, Recipe] = {
    "dear-100-60-L30": lambda random: without_routing_costs(geometric(random, 100, 60, 30, 10)),
    "dear-400-200-L50": lambda random: without_routing_costs(geometric(random, 400, 200, 50, 10)),
    "dear-400-1000-L100": lambda random: geometric(random, 400, 1000, 100, 300),
    "sink-80-L8": lambda random: collector(random, 80, 8),
    "sink-500-L20": lambda random: collector(random, 500, 20),
    "freight-15-120": lambda random: freight(random, 15, 120),
    "freight-40-800": lambda random: freight(random, 40, 800),
    "freight-100-5000": lambda random: freight(random, 100, 5000),
    "rules-8-30": lambda random: freight_with_rules(random, 8, 30),
    "rules-15-120": lambda random: freight_with_rules(random, 15, 120),
    "rules-25-300": lambda random: freight_with_rules(random, 25, 300),
    "rules-40-800": lambda random: freight_with_rules(random, 40, 800),
    "rules-100-5000": lambda random: freight_with_rules(random, 100, 5000),
    **{
        f"linehaul-{depots}:{rules}".rstrip(":"): partial(linehaul, depots=depots, rules=rules.split("+"))
        for depots in (7, 20, 50)
        for rules in ("", "trees", "fleet", "weight", "trees+fleet+weight")
    },
    "optional-900-200000": lambda random: optional_grid(random, 30, 200_000),
    "two-hubs-50000-20000": lambda random: two_hubs(random, 50_000, 20_000),
}
