"""Print the time of `ndcl check --certificate` on each instance's own proof, as a Markdown table."""

from __future__ import annotations

import argparse
import subprocess
import tempfile
import time
from pathlib import Path

from ndcl_runs import BUILD, print_heading, print_row


def seconds(*command: object) -> float:
    began = time.monotonic()
    subprocess.run([str(word) for word in command], stdout=subprocess.DEVNULL, check=True)
    return time.monotonic() - began


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", nargs="+", type=Path)
    parser.add_argument("--time-limit", type=float, default=10, help="of the run that writes the proof")
    parser.add_argument("--against", type=Path, help="another ndcl program, which checks the same files in turn")
    options = parser.parse_args()
    programs = [BUILD / "ndcl", *([options.against] if options.against else [])]
    print_heading("instance", "proof, kB", "seconds", *(["the other's", "ratio"] if options.against else []))
    with tempfile.TemporaryDirectory() as scratch:
        solution, proof = Path(scratch, "solution.json"), Path(scratch, "proof.json")
        for instance in options.instances:
            common = (instance, "--certificate", proof, "--quiet")
            seconds(programs[0], "solve", *common, "--time-limit", options.time_limit, "-o", solution)
            rounds = [[seconds(program, "check", *common, solution) for program in programs] for _ in range(3)]
            best = [min(times) for times in zip(*rounds, strict=True)]
            ratios = (f"{best[0] / other:.2f}" for other in best[1:])
            print_row(instance.stem, proof.stat().st_size / 1000, *(f"{taken:.3f}" for taken in best), *ratios)


if __name__ == "__main__":
    main()
