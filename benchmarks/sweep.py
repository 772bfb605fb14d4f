"""Solve instances that differ in eight factors, check each result, and print the largest gaps as a Markdown table."""

from __future__ import annotations

import argparse
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import arguments
from errors import BenchmarkError, exit_after
from generators.factorial import FACTORS, Case, covering_cases, instance_of
from ndcl_runs import run_checked
from sets import network
from tables import print_heading, print_row

LISTED = 10


@dataclass
class Result:
    number: int
    case: Case
    cost: float | None = None
    bound: float | None = None

    def gap(self) -> float:
        """In percent; 100 without a design."""
        if self.cost is None:
            return 100
        return 100 * (1 - (self.bound or 0) / self.cost) if self.cost > 0 else 0


def solve(number: int, case: Case, folder: Path, options: argparse.Namespace) -> Result:
    """Every instance has a design, so a run that ends without one is a failure, as is one that fails its check."""
    file = folder / f"sweep-{number:02}.json"
    file.write_text(network.as_text(instance_of(case, options.seed)))
    try:
        solution = run_checked(
            options.ndcl, "solve", file, "--time-limit", options.time_limit, "--threads", options.threads
        )
    except BenchmarkError as error:
        print(error, file=sys.stderr)
        return Result(number, case)
    return Result(number, case, solution["cost"], solution["lower_bound"])


def main() -> int:
    parser = arguments.new_parser(__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="for each instance")
    arguments.add_threads(parser)
    parser.add_argument("--seed", type=int, default=1, help="of the instances; their levels stay the same")
    parser.add_argument("--count", type=int, default=36, help="of instances; in 36, any two levels of two factors meet")
    parser.add_argument("--only", type=int, nargs="+", metavar="NUMBER", help="solve these instances alone")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the instances here, and leave them")
    options = parser.parse_args()
    cases = dict(enumerate(covering_cases(options.count), start=1))
    if not cases or not set(options.only or ()) <= set(cases):
        parser.error("--count must be 1 or more, and the numbers of --only from 1 to that")

    results = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for number in options.only or cases:
            results.append(solve(number, cases[number], folder, options))
            print(f"{number:3} {results[-1].gap():6.2f}%  {', '.join(cases[number].values())}", file=sys.stderr)

    print_heading("instance", *FACTORS, "cost", "bound", "gap")
    for result in sorted(results, key=Result.gap, reverse=True)[:LISTED]:
        print_row(result.number, *result.case.values(), result.cost, result.bound, f"{result.gap():.1f}%")
    gaps = [result.gap() for result in results]
    mean, median = statistics.mean(gaps), statistics.median(gaps)
    print(f"\nThe mean gap of all {len(gaps)} is {mean:.1f}%, and the median {median:.1f}%.")
    return 1 if any(result.cost is None for result in results) else 0


if __name__ == "__main__":
    exit_after(main)
