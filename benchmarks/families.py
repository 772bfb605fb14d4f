"""Print what each family of inequalities adds to the bound, in percent of the strong bound, as a Markdown table."""

from __future__ import annotations

import argparse
from pathlib import Path

from ndcl_runs import print_heading, print_row, run_checked

FAMILIES = ("knapsack", "cover", "flow-cover", "three-partition", "incompatible", "partition")


def bound(instance: Path, seconds: float, *options: str) -> float:
    return run_checked("bound", instance, "--time-limit", seconds, *options)["unrounded_bound"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--seconds", type=float, default=1)
    options = parser.parse_args()
    added = (f"+ {family}" for family in FAMILIES)
    print_heading("instance", "strong bound", "none", *added, "all, no branching", "default")
    for instance in options.instances:
        strong = bound(instance, options.seconds, "--cuts", "strong")
        choices = [
            ("--cuts", "none"),
            *(("--cuts", f"strong,{family}") for family in FAMILIES),
            ("--no-branching",),
            (),
        ]
        lifts = (100 * (bound(instance, options.seconds, *choice) / strong - 1) for choice in choices)
        print_row(instance.stem, strong, *(f"{lift:+.2f}%" for lift in lifts))


if __name__ == "__main__":
    main()
