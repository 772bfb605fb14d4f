"""Measure the hand-over to HiGHS on .dow instances, and print a Markdown table.

gap:   ndcl and then HiGHS, against HiGHS alone on its better formulation, in the same total time
proof: the time to a proof of optimality, with and without ndcl
lp:    the size and the LP of the tight formulation, against the strong one
"""

from __future__ import annotations

import argparse
import json
import os
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ndcl_runs import BUILD, print_heading, print_row
from peer_runs import Event, PeerRuns, best_by, read_events, run_peer


def export(instance: Path, model: Path, *options: object) -> dict[str, Any]:
    """The report of `ndcl export`, with its wall time."""
    began = time.monotonic()
    line = [str(word) for word in (BUILD / "ndcl", "export", instance, "-o", model, *options, "--json", "--quiet")]
    report = json.loads(subprocess.run(line, capture_output=True, check=True).stdout)
    return {**report, "seconds": time.monotonic() - began}


def with_ndcl(options: argparse.Namespace, scratch: Path) -> list[list[Event]]:
    """One instance runs on each core, as HiGHS's formulations do when it runs alone."""
    arguments = ("--reduce", "--start-for", "highs", "--time-limit", options.ndcl_seconds)
    reports = [export(file, scratch / f"{index}.mps", *arguments) for index, file in enumerate(options.instances)]

    def hand_over(report: dict[str, Any]) -> list[Event]:
        model, spent = Path(report["model"]), report["seconds"]
        record = model.with_suffix(".jsonl")
        run_peer("highs", model, options.seconds - spent, 1, record, report["start_file"])
        later = (Event(spent + event.seconds, event.cost, event.bound) for event in read_events(record))
        return [Event(spent, report["cost"], report["lower_bound"]), *later]

    with ThreadPoolExecutor(options.cores) as pool:
        return list(pool.map(hand_over, reports))


def gap(events: list[Event], seconds: float, known_cost: float) -> float:
    """In percent; 100 without a design."""
    best = best_by(events, seconds, known_cost)
    return 100 * max(0, 1 - (best.bound or 0) / best.cost) if best.cost else 100


def compare_runs(options: argparse.Namespace, scratch: Path) -> None:
    alone = PeerRuns(options.records, max(options.seconds, options.peer_seconds), options.cores)
    print_heading("instance", "HiGHS alone", "ndcl alone", "ndcl, then HiGHS")
    gaps = []
    for instance, events in zip(options.instances, with_ndcl(options, scratch), strict=True):
        cost = min(event.cost for event in events if event.cost is not None)
        runs = (alone.events(instance, "highs"), events[:1], events)
        if options.table == "gap":
            gaps.append([gap(run, options.seconds + 1, cost) for run in runs])
            print_row(instance.stem, *(f"{value:.2f}%" for value in gaps[-1]))
        else:
            proofs = (next((e.seconds for e in run if gap(run, e.seconds, cost) < 1e-6), None) for run in runs)
            print_row(instance.stem, *("none" if proof is None else f"{proof:.1f} s" for proof in proofs))
    if gaps:
        print_row("median", *(f"{statistics.median(column):.2f}%" for column in zip(*gaps, strict=True)))


def compare_lps(options: argparse.Namespace, scratch: Path) -> None:
    def solve(report: dict[str, Any]) -> list[object]:
        model = Path(report["model"])
        run_peer("highs-lp", model, options.seconds, 1, model.with_suffix(".jsonl"))
        last = read_events(model.with_suffix(".jsonl"))[-1]
        return [
            report["linking_rows"],
            last.bound,
            f"{last.seconds:.1f}" if last.bound else f"over {options.seconds:g}",
        ]

    names = ("tight", "strong")
    print_heading("instance", "ndcl's bound", *(f"{n}: {c}" for n in names for c in ("linking rows", "LP", "seconds")))
    for instance in options.instances:
        limit = ("--time-limit", options.ndcl_seconds)
        reports = [export(instance, scratch / f"{name}.mps", "--formulation", name, *limit) for name in names]
        with ThreadPoolExecutor(options.cores) as pool:
            tight, strong = pool.map(solve, reports)
        print_row(instance.stem, reports[0]["unrounded_bound"], *tight, *strong)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("table", choices=("gap", "proof", "lp"))
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=60, help="in all")
    parser.add_argument("--ndcl-seconds", type=float, default=10)
    parser.add_argument("--peer-seconds", type=float, default=120, help="of the runs of compare.py that are reused")
    parser.add_argument("--cores", type=int, default=len(os.sched_getaffinity(0)))
    parser.add_argument("--records", type=Path, default=BUILD / "peer-runs")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        (compare_lps if options.table == "lp" else compare_runs)(options, Path(scratch))


if __name__ == "__main__":
    main()
