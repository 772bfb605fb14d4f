"""Solve generated instances of many shapes, check each result, and print the largest gaps as a Markdown table."""

from __future__ import annotations

import argparse
import json
import statistics
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from ndcl_runs import print_heading, print_row, run_checked
from shapes import FACTORS, Shape, covering_shapes, instance_of

LISTED = 10


@dataclass
class Result:
    number: int
    shape: Shape
    cost: float | None = None
    bound: float | None = None

    def gap(self) -> float:
        """In percent; 100 without a design."""
        if self.cost is None:
            return 100
        return 100 * (1 - (self.bound or 0) / self.cost) if self.cost > 0 else 0


def solve(number: int, shape: Shape, folder: Path, options: argparse.Namespace) -> Result:
    """Every instance has a design, so a run that ends without one is a failure, as is one that fails its check."""
    file = folder / f"shape-{number:02}.json"
    file.write_text(json.dumps(instance_of(shape, options.seed)))
    try:
        solution = run_checked("solve", file, "--time-limit", options.time_limit, "--threads", options.threads)
    except RuntimeError as error:
        print(error, file=sys.stderr)
        return Result(number, shape)
    return Result(number, shape, solution["cost"], solution["lower_bound"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10, help="for each instance")
    parser.add_argument("--threads", type=int, default=2)
    parser.add_argument("--seed", type=int, default=1, help="of the instances; their shapes stay the same")
    parser.add_argument("--count", type=int, default=36, help="of shapes; in 36, any two levels of two factors meet")
    parser.add_argument("--only", type=int, nargs="+", metavar="NUMBER", help="solve these instances alone")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="write the instances here, and leave them")
    options = parser.parse_args()
    shapes = dict(enumerate(covering_shapes(options.count), start=1))
    if not shapes or not set(options.only or ()) <= set(shapes):
        parser.error("--count must be 1 or more, and the numbers of --only from 1 to that")

    results = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for number in options.only or shapes:
            results.append(solve(number, shapes[number], folder, options))
            print(f"{number:3} {results[-1].gap():6.2f}%  {', '.join(shapes[number].values())}", file=sys.stderr)

    print_heading("instance", *FACTORS, "cost", "bound", "gap")
    for result in sorted(results, key=Result.gap, reverse=True)[:LISTED]:
        print_row(result.number, *result.shape.values(), result.cost, result.bound, f"{result.gap():.1f}%")
    gaps = [result.gap() for result in results]
    mean, median = statistics.mean(gaps), statistics.median(gaps)
    print(f"\nThe mean gap of all {len(gaps)} is {mean:.1f}%, and the median {median:.1f}%.")
    return 1 if any(result.cost is None for result in results) else 0


if __name__ == "__main__":
    sys.exit(main())
