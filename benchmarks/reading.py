"""Print the time and the peak memory of reading an instance in each format, at two sizes, as a Markdown table."""

from __future__ import annotations

import argparse
import os
import subprocess
import tempfile
import time
from pathlib import Path

from ndcl_runs import BUILD, print_heading, print_row


def read(instance: Path, no_design: Path) -> tuple[float, float]:
    """Seconds and megabytes of a whole `ndcl check`, which reads the instance and finds nothing to check."""
    began = time.monotonic()
    process = subprocess.Popen([BUILD / "ndcl", "check", instance, no_design], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if os.waitstatus_to_exitcode(status) != 1:
        raise RuntimeError(f"{instance} was not read")
    return time.monotonic() - began, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--arcs", type=int, default=1_000_000, help="the larger size; the other is a tenth")
    arcs = parser.parse_args().arcs
    sizes = (arcs // 10, arcs)
    print_heading("format", *(f"{size:,} arcs: {unit}" for size in sizes for unit in ("s", "MB")))
    with tempfile.TemporaryDirectory() as scratch:
        no_design = Path(scratch, "none.json")
        no_design.write_text('{"format": "ndcl-solution", "version": 1}')
        for name, ending in ((".dow", ".dow"), ("tables", "/"), ("JSON", ".json"), ("GraphML", ".graphml")):
            cells: list[object] = []
            for size in sizes:
                target = f"{scratch}/{size}{ending}"
                recipe = f"random --nodes {size // 10} --degree 10 --commodities 100 --quiet".split()
                subprocess.run([BUILD / "ndcl", "generate", *recipe, "-o", target], check=True)
                seconds, megabytes = min(read(Path(target), no_design) for _ in range(3))
                cells += [f"{seconds:.2f}", megabytes]
            print_row(name, *cells)


if __name__ == "__main__":
    main()
