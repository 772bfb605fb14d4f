"""Run ndcl beside general MIP solvers on .dow instances, and print the results as a Markdown table."""

from __future__ import annotations

import argparse
import math
import os
import sys
from pathlib import Path

from ndcl_runs import BUILD, print_heading, print_row, run_checked
from peer_runs import FORMULATIONS, GRACE_SECONDS, PEERS, Event, PeerRuns, best_by
from plot import write_plot

PLOTTED_LIMITS = (0.03, 0.1, 0.3, 1, 3, 10)


def own_run(instance: Path, seconds: float, cores: int) -> Event:
    result = run_checked("solve", instance, "--time-limit", seconds, "--threads", cores)
    return Event(seconds, result["cost"], result["lower_bound"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=PEERS)
    parser.add_argument("--seconds", type=float, default=1, help="ndcl's time limit")
    parser.add_argument("--peer-seconds", type=float, default=120)
    parser.add_argument("--read-at", type=float, help="show the peers' results at this earlier time")
    parser.add_argument("--like-highs", action="store_true", help="run the others on HiGHS's better formulation only")
    parser.add_argument("--cores", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--records", type=Path, default=BUILD / "peer-runs", help="finished peer runs are reused")
    parser.add_argument("--plot", type=Path, help="draw cost against time for the first three instances")
    options = parser.parse_args()
    runs = PeerRuns(options.records, options.peer_seconds, options.cores)
    if options.like_highs and "scip" in options.peers:
        runs.run_scip_like_highs(options.instances)
    seconds = options.read_at or options.peer_seconds + GRACE_SECONDS
    solvers = ("ndcl", *options.peers)
    print_heading("instance", *(f"{solver} {what}" for what in ("cost", "bound") for solver in solvers))
    cheaper, higher = [], []
    panels: dict[str, dict[str, list[Event]]] = {}
    for instance in options.instances:
        own = own_run(instance, options.seconds, options.cores)
        cost = math.inf if own.cost is None else own.cost
        chosen = (runs.better_for_highs(instance),) if options.like_highs else FORMULATIONS
        events = {
            peer: runs.events(instance, peer, FORMULATIONS if peer == "highs" else chosen) for peer in options.peers
        }
        best = {peer: best_by(events[peer], seconds, cost) for peer in options.peers}
        results = (own, *best.values())
        print_row(instance.stem, *(result.cost for result in results), *(result.bound for result in results))
        for peer, result in best.items():
            if result.cost is not None and result.cost < cost * (1 - 1e-9):
                cheaper.append(f"{peer} on {instance.stem}")
            if (result.bound or 0) > (own.bound or 0) * (1 + 1e-9):
                higher.append(f"{peer} on {instance.stem}")
        if options.plot and len(panels) < 3:
            panels[instance.stem] = {"ndcl": [own_run(instance, s, options.cores) for s in PLOTTED_LIMITS], **events}
    print("\nCheaper designs than ndcl's:", ", ".join(cheaper) or "none")
    print("Higher bounds than ndcl's:", ", ".join(higher) or "none")
    if options.plot:
        write_plot(options.plot, panels, seconds)
    return 1 if cheaper else 0


if __name__ == "__main__":
    sys.exit(main())
