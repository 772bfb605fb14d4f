"""Print the cable lengths of ndcl and of OptiWindNet's three routers on farms with one cable type, in equal time.

The farms are those of the set `wind`. OptiWindNet may bend a feeder round other cables, which ndcl may not.
"""

from __future__ import annotations

import json
import tempfile
import time
from pathlib import Path

import arguments
from errors import exit_after
from ndcl_runs import run_checked
from sets import converters, network
from sets.instances import select
from sets.network import Network
from tables import print_heading, print_row

# The farm's name, its instance, and the most turbines on a cable.
FARMS = (
    ("Horns Rev 1", "wind-01:10", 8),
    ("Horns Rev 1", "wind-01:10", 5),
    ("Kentish Flats", "wind-07", 6),
    ("Ormonde", "wind-16:4", 8),
    ("Thanet", "wind-26:10", 10),
    ("Thanet", "wind-26:10", 7),
)


def sites_of(farm: Network) -> list[tuple[float, float]]:
    """The substation comes first."""
    root = farm["commodities"][0]["destination"]
    return [(node["x"], node["y"]) for node in sorted(farm["nodes"], key=lambda node: node["id"] != root)]


def own_length(ndcl: Path, sites: list[tuple[float, float]], capacity: int, *options: object) -> float:
    turbines = "\n".join(f"{x} {y} {1 if place else -1}" for place, (x, y) in enumerate(sites))
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "farm.json")
        file.write_text(network.as_text(converters.wind(turbines, f"{capacity} 1", None)))
        return run_checked(ndcl, "solve", file, *options)["cost"]


def peer_lengths(sites: list[tuple[float, float]], capacity: int, seconds: float) -> list[tuple[float, float]]:
    """The length and the seconds of each router. Reading the farm is not timed."""
    import numpy
    from optiwindnet import api

    results = []
    for router in (api.EWRouter(), api.HGSRouter(seconds, seed=1), api.MILPRouter("ortools", seconds, mip_gap=0)):
        farm = api.WindFarmNetwork(capacity, numpy.array(sites[1:]), numpy.array(sites[:1]))
        began = time.monotonic()
        farm.optimize(router=router)
        results.append((farm.length(), time.monotonic() - began))
    return results


def main() -> None:
    parser = arguments.new_parser(__doc__)
    parser.add_argument("--data", type=Path, metavar="FOLDER", help="downloads; see docs/benchmark-sets.md")
    parser.add_argument("--time-limit", type=arguments.seconds, default=10)
    arguments.add_threads(parser)
    options = parser.parse_args()
    files = {instance.name: instance.file for instance in select([name for _, name, _ in FARMS], options.data)}
    print_heading("farm", "capacity", "ndcl, m", "Esau-Williams", "genetic search", "MIP", "ndcl against the best")
    for title, name, capacity in FARMS:
        sites = sites_of(json.loads(files[name].read_text()))
        own = own_length(
            options.ndcl, sites, capacity, "--time-limit", options.time_limit, "--threads", options.threads
        )
        peers = peer_lengths(sites, capacity, options.time_limit)
        cells = (f"{length:,.0f} ({seconds:.0f} s)" for length, seconds in peers)
        print_row(title, capacity, own, *cells, f"{100 * (own / min(peers)[0] - 1):+.2f}%")


if __name__ == "__main__":
    exit_after(main)
