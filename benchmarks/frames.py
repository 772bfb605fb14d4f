"""Print the seconds that making an instance of 100,000 arcs takes in Python, from each kind of table."""

from __future__ import annotations

import timeit
from functools import partial

import numpy
import pandas
from tables import print_heading, print_row

import ndcl

ARCS, NODES = 100_000, 10_000


def main() -> None:
    draw = numpy.random.default_rng(1)
    ends = {end: [f"n{node}" for node in draw.integers(NODES, size=ARCS)] for end in ("from", "to")}
    costs = {"fixed_cost": draw.integers(1000, size=ARCS), "unit_cost": draw.random(ARCS)}
    arcs = pandas.DataFrame({**ends, **costs, "capacity": 10})
    tables = {"frame": arcs, "tuples": arcs.values.tolist(), "mappings": arcs.to_dict("records")}
    print_heading("table", f"{ARCS:,} arcs: s")
    for name, table in tables.items():
        print_row(name, f"{min(timeit.repeat(partial(ndcl.Instance, table, []), number=1)):.2f}")


if __name__ == "__main__":
    main()
