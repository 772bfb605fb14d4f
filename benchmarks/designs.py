"""Print what a design costs when it is read back from its routes alone, and how soon its report opens in Chromium."""

from __future__ import annotations

import shutil
import tempfile
import time
from pathlib import Path

import arguments
from errors import BenchmarkError, exit_after
from ndcl_runs import call_json
from playwright.sync_api import sync_playwright
from sets.instances import select
from tables import amount, print_heading, print_row

PAINTED = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def seconds_to_open(report: Path) -> float:
    """From the request to the first frame with the map, in a new browser."""
    if (chromium := shutil.which("chromium")) is None:
        raise BenchmarkError("Chromium is absent; scripts/setup chromium installs it")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        began = time.monotonic()
        page.goto(report.as_uri())
        page.wait_for_selector("#map path.open", state="attached")
        page.evaluate(PAINTED)
        return time.monotonic() - began


def main() -> None:
    parser = arguments.new_parser(__doc__)
    arguments.add_instances(parser)
    parser.add_argument("--time-limit", type=arguments.seconds, default=3, help="of the run that finds the design")
    options = parser.parse_args()
    instances = select(options.instances, options.data)
    print_heading("instance", "open arcs", "cost", "from routes alone", "read in", "report", "opens in")
    with tempfile.TemporaryDirectory() as scratch:
        report = Path(scratch, "report.html")
        for instance in instances:
            outputs = ("--tables", scratch, "--report", report)
            solved = call_json(options.ndcl, "solve", instance.file, "--time-limit", options.time_limit, *outputs)
            began = time.monotonic()
            verdict = call_json(options.ndcl, "check", instance.file, Path(scratch, "routes.csv"))
            print_row(
                instance.name,
                len(solved["open_arcs"]),
                amount(solved["cost"]),
                f"{verdict['cost'] / solved['cost'] - 1:+.2%}",
                f"{time.monotonic() - began:.2f} s",
                f"{report.stat().st_size / 1e6:.1f} MB",
                f"{seconds_to_open(report):.1f} s",
            )


if __name__ == "__main__":
    exit_after(main)
