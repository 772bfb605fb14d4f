"""Print the time and the peak memory of reading an instance in each format, at two sizes, as a Markdown table.

A second table has the same for refusing workbooks that unpack beyond the limits.
"""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ndcl_runs import BUILD, print_heading, print_row

# It runs as a process of its own, since a child's peak memory starts from that of its parent.
RAW_WORKBOOKS = [sys.executable, "-B", str(Path(__file__).resolve().parent.parent / "tests" / "raw_workbooks.py")]
NO_DESIGN, BAD_INPUT = 1, 2  # Exit codes.
FORMATS = {".dow": ".dow", "tables": "/", "JSON": ".json", "GraphML": ".graphml", "workbook": ".xlsx"}


def read(instance: Path, no_design: Path, expected: int = NO_DESIGN) -> tuple[float, float]:
    """Seconds and megabytes of a whole `ndcl check`, which reads the instance and finds nothing to check."""
    began = time.monotonic()
    errors = subprocess.DEVNULL if expected == BAD_INPUT else None
    process = subprocess.Popen([BUILD / "ndcl", "check", instance, no_design], stdout=subprocess.DEVNULL, stderr=errors)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != expected:
        raise RuntimeError(f"{instance} was not {'refused' if expected == BAD_INPUT else 'read'}")
    return time.monotonic() - began, usage.ru_maxrss / 1024


def write(scratch: str, arcs: int, ending: str) -> Path:
    """A workbook is made from the tables, and has its text as shared strings, as a spreadsheet saves it."""
    target = f"{scratch}/{arcs}{ending}"
    if ending == ".xlsx":
        subprocess.run([*RAW_WORKBOOKS, "tables", f"{scratch}/{arcs}", target], check=True)
    else:
        recipe = f"random --nodes {arcs // 10} --degree 10 --commodities 100 --quiet".split()
        subprocess.run([BUILD / "ndcl", "generate", *recipe, "-o", target], check=True)
    return Path(target)


def print_refusals(folder: Path, no_design: Path) -> None:
    folder.mkdir()
    subprocess.run([*RAW_WORKBOOKS, "bombs", folder], check=True)
    print()
    print_heading("refused workbook", "file: kB", "s", "MB")
    for bomb in sorted(folder.iterdir()):
        seconds, megabytes = min(read(bomb, no_design, BAD_INPUT) for _ in range(3))
        print_row(bomb.stem, round(bomb.stat().st_size / 1000), f"{seconds:.2f}", megabytes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arcs", type=int, default=1_000_000, help="the larger size; the other is a tenth")
    arcs = parser.parse_args().arcs
    sizes = (arcs // 10, arcs)
    print_heading(
        "format", *(f"{size:,} arcs: {unit}" for size in sizes for unit in ("s", "MB")), "times the s", "times the MB"
    )
    with tempfile.TemporaryDirectory() as scratch:
        no_design = Path(scratch, "none.json")
        no_design.write_text('{"format": "ndcl-solution", "version": 1}')
        for name, ending in FORMATS.items():
            files = [write(scratch, size, ending) for size in sizes]
            small, large = (min(read(file, no_design) for _ in range(3)) for file in files)
            growth = [f"{after / before:.1f}" for before, after in zip(small, large, strict=True)]
            print_row(name, f"{small[0]:.2f}", small[1], f"{large[0]:.2f}", large[1], *growth)
        print_refusals(Path(scratch, "refused"), no_design)


if __name__ == "__main__":
    main()
