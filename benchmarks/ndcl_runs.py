"""Runs of build/ndcl whose results have passed `ndcl check`."""

from __future__ import annotations

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

BUILD = Path(__file__).resolve().parent.parent / "build"


def run_checked(command: str, instance: Path, *options: object) -> dict[str, Any]:
    """The solution object of `solve` or `bound`. Raises if the design or the certificate fails its check."""
    ndcl = BUILD / "ndcl"
    with tempfile.TemporaryDirectory() as scratch:
        solution, proof = Path(scratch, "solution.json"), Path(scratch, "proof.json")
        for arguments in ((command, instance, *options, "-o", solution), ("check", instance, solution)):
            line = [str(word) for word in (ndcl, *arguments, "--certificate", proof, "--quiet")]
            done = subprocess.run(line, capture_output=True, text=True, check=False)
            if done.returncode not in (0, 3):
                raise RuntimeError(f"ndcl {arguments[0]} {instance} gave {done.returncode}: {done.stdout}{done.stderr}")
        return json.loads(solution.read_text())


def print_row(*cells: object) -> None:
    """One row of a Markdown table."""
    texts = (
        "none" if cell is None else f"{cell:,.0f}" if isinstance(cell, int | float) else str(cell) for cell in cells
    )
    print("| " + " | ".join(texts) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print_row(*cells)
    print_row("---", *["--:"] * (len(cells) - 1))
