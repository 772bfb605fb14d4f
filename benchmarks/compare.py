"""Run ndcl beside general MIP solvers on .dow instances, and print the results as a Markdown table."""

from __future__ import annotations

import argparse
import os
import sys
from pathlib import Path

from ndcl_runs import BUILD, print_heading, print_row, run_checked
from peer_runs import GRACE_SECONDS, PEERS, PeerRuns, best_by


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--peers", nargs="+", choices=PEERS, default=["highs"])
    parser.add_argument("--seconds", type=float, default=1, help="ndcl's time limit")
    parser.add_argument("--peer-seconds", type=float, default=120, help="also read at half this time")
    parser.add_argument("--cores", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--records", type=Path, default=BUILD / "peer-runs", help="finished peer runs are reused")
    options = parser.parse_args()
    runs = PeerRuns(options.records, options.peer_seconds, options.cores)
    half, whole = options.peer_seconds / 2, options.peer_seconds
    columns = (f"cost, {half:g} s", f"cost, {whole:g} s", f"bound, {whole:g} s")
    own = (f"ndcl {what}, {options.seconds:g} s" for what in ("cost", "bound"))
    print_heading("instance", *own, *(f"{peer} {column}" for peer in options.peers for column in columns))
    losses = []
    for instance in options.instances:
        result = run_checked("solve", instance, "--time-limit", options.seconds, "--threads", options.cores)
        cells = [result["cost"], result["lower_bound"]]
        for peer in options.peers:
            events = runs.events(instance, peer)
            early, late = (best_by(events, seconds, result["cost"]) for seconds in (half, whole + GRACE_SECONDS))
            cells += [early.cost, late.cost, late.bound]
            if late.cost is not None and late.cost < result["cost"] * (1 - 1e-9):
                losses.append(f"{peer} on {instance.stem}")
        print_row(instance.stem, *cells)
    print("\nCheaper designs than ndcl's:", ", ".join(losses) or "none")
    return 1 if losses else 0


if __name__ == "__main__":
    sys.exit(main())
