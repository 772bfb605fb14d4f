"""The table of named instances and their reference values, which docs/benchmark-sets.md describes."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

HARD_CANAD = ("c40", "c48", "c52", "c56", "c60", "c64")


@dataclass(frozen=True)
class Reference:
    name: str
    set: str
    digest: str  # Of the instance's file, as the benchmarks write it.
    known: str = ""  # What best_cost is: optimal, best, near or bound. Or infeasible, or nothing.
    best_cost: float | None = None


def _read() -> dict[str, Reference]:
    with Path(__file__).with_suffix(".csv").open(encoding="utf-8") as file:
        return {
            row["instance"]: Reference(
                row["instance"],
                row["set"],
                row["digest"],
                row["known"],
                float(row["best_cost"]) if row["best_cost"] else None,
            )
            for row in csv.DictReader(file)
        }


def _sets() -> dict[str, list[str]]:
    sets: dict[str, list[str]] = {}
    for reference in REFERENCES.values():
        sets.setdefault(reference.set, []).append(reference.name)
    return sets | {"hard": [*sets["unit"], *HARD_CANAD]}


REFERENCES = _read()
SETS = _sets()
