"""Set warm what-if runs beside cold runs of ten times the length, on .dow instances, as a Markdown table.

Each cell is the warm cost, and then the warm bound, against the cold run's. Every run has all the cores.
"""

from __future__ import annotations

import argparse
import json
import random
import statistics
import subprocess
import tempfile
from decimal import Decimal
from pathlib import Path
from typing import Any

from ndcl_runs import BUILD, print_heading, print_row, run_checked


def changed_text(instance: Path, change: str, target: str, value: str) -> str:
    """The changed instance, made without ndcl. A closed arc stays, with no capacity."""
    title, *lines = instance.read_text().splitlines()
    rows = [line.split() for line in lines if line.strip()]
    if change == "close_arc":
        rows[int(target)][3] = "0"
    else:
        for row in rows[1 + int(rows[0][1]) :]:
            row[2] = str(Decimal(row[2]) * Decimal(value))
    return "\n".join([title, *map(" ".join, rows)]) + "\n"


def measure(instance: Path, options: argparse.Namespace, scratch: Path) -> list[tuple[float, float] | None]:
    """For each change, the ratios of cost and bound; None where both runs prove it infeasible."""
    ndcl, base, proof = BUILD / "ndcl", scratch / "base.json", scratch / "proof.json"

    def call(*arguments: object) -> dict[str, Any]:
        line = [str(word) for word in (ndcl, *arguments, "--json", "--quiet")]
        return json.loads(subprocess.run(line, capture_output=True, check=True).stdout)

    solved = call("solve", instance, "--time-limit", options.seconds, "-o", base, "--certificate", proof)
    arc = random.Random(options.seed).choice(solved["open_arcs"])["arc"]
    ratios: list[tuple[float, float] | None] = []
    for row in (("close_arc", arc, ""), *(("scale_demand", "*", factor) for factor in options.factors)):
        scenario, changed, design = scratch / "scenario.csv", scratch / "changed.dow", scratch / "design.json"
        scenario.write_text(f"scenario,change,target,value\none,{','.join(row)}\n")
        changed.write_text(changed_text(instance, *row))
        given = ("--scenarios", scenario, "--base", base, "--certificate", proof)
        warm = call("what-if", instance, *given, "--time-limit", options.seconds / 10)["scenarios"][0]
        cold = run_checked("solve", changed, "--time-limit", options.seconds)
        if cold["cost"] is None and warm["status"] == "infeasible":
            ratios.append(None)
            continue
        if warm["cost"] is None or cold["cost"] is None:
            raise RuntimeError(f"on {instance} with {row}, the warm run is {warm['status']}, the cold {cold['status']}")
        design.write_text(json.dumps(warm))
        call("check", changed, design)
        if warm["lower_bound"] > cold["cost"] * (1 + 1e-9):
            raise RuntimeError(f"a false bound on {instance} with {row}")
        ratios.append((warm["cost"] / cold["cost"], warm["lower_bound"] / cold["lower_bound"]))
    return ratios


def cell(ratios: list[tuple[float, float] | None]) -> str:
    known = [pair for pair in ratios if pair is not None]
    medians = (statistics.median(column) for column in zip(*known, strict=True))
    return " / ".join(f"{100 * (median - 1):+.2f}%" for median in medians) or "infeasible"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=10, help="of the base and of each cold run")
    parser.add_argument("--factors", nargs="+", default=["1.05", "0.95"], help="on all demands")
    parser.add_argument("--seed", type=int, default=1, help="picks the open arc to close")
    options = parser.parse_args()
    print_heading("instance", "an open arc closed", *(f"demand x {factor}" for factor in options.factors))
    table = []
    for instance in options.instances:
        with tempfile.TemporaryDirectory() as scratch:
            table.append(measure(instance, options, Path(scratch)))
        print_row(instance.stem, *(cell([ratios]) for ratios in table[-1]))
    print_row("median", *(cell(list(column)) for column in zip(*table, strict=True)))
    print("\nMedian of all:", cell([ratios for row in table for ratios in row]))


if __name__ == "__main__":
    main()
