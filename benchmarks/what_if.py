"""Measure what-if runs on .dow or JSON instances, as Markdown tables. Every design is verified without ndcl.

closures   random open arcs are closed: the time, the first answer, and how far the design moves
limits     scenarios of several kinds under several time limits: none may end dearer than its first repair
growth     all demand is scaled: a warm run of 1 s against a cold one of 10 s
stability  closed arcs are forced open, with and without a change cost: how many arcs change
"""

from __future__ import annotations

import argparse
import json
import tempfile
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from random import Random
from statistics import mean, median

import arguments
from errors import BenchmarkError, exit_after
from ndcl_runs import SUCCESS, call, call_json, measured
from sets import dow, network
from sets.instances import select
from sets.network import Network, Row, by_id
from sets.verify import COST_TOLERANCE, Invalid, verify_design
from tables import print_heading, print_row

Change = tuple[str, str, str]  # Its kind, its target and its value.


def changed(instance: Network, change: Change) -> Network:
    """A closed arc stays, with no capacity. The instance cannot say that one is forced open."""
    kind, target, value = change
    if kind == "force_open":
        return instance
    table = "commodities" if kind == "scale_demand" else "arcs"
    rows = []
    for name, row in by_id(instance[table]).items():
        edited = row
        if target in (name, "*") and kind == "close_arc":
            edited = {field: row[field] for field in ("id", "from", "to") if field in row}
            edited |= {"fixed_cost": 0, "unit_cost": 0, "capacity": 0}
        elif target in (name, "*"):
            edited = scaled(row, kind.removeprefix("scale_"), Fraction(value))
        rows.append(edited)
    return instance | {table: rows}


def scaled(row: Row, field: str, factor: Fraction) -> Row:
    besides = {"capacity": "existing_capacity", "fixed_cost": "activation_cost"}.get(field)
    own = {name: factor * value for name, value in ({"demand": 1} | row).items() if name == field}
    own |= {besides: factor * row[besides]} if besides in row else {}
    sizes = {"sizes": [scaled(size, field, factor) for size in row["sizes"]]} if "sizes" in row else {}
    return row | own | sizes


@dataclass
class Study:
    """An instance with its base, which each run is given with its multipliers."""

    ndcl: Path
    file: Path
    scratch: Path
    seconds: float

    def __post_init__(self) -> None:
        text = self.file.read_text()
        self.instance = dow.parse(text) if self.file.suffix == ".dow" else network.parse(text)
        self.given = ("--base", self.scratch / "base.json", "--certificate", self.scratch / "proof.json")
        self.base = call_json(self.ndcl, "solve", self.file, "--time-limit", self.seconds, "-o", *self.given[1:])
        self.open_arcs = [entry["arc"] for entry in self.base["open_arcs"]]
        self.closed_arcs = sorted(by_id(self.instance["arcs"]).keys() - set(self.open_arcs))

    def run(self, changes: list[Change], *options: object, writes: bool = True) -> float:
        """The seconds of the whole process. Each change is a scenario. Unless it writes, it only prints its table."""
        rows = [f"{number},{','.join(change)}\n" for number, change in enumerate(changes)] or ["0,none,,\n"]
        (self.scratch / "scenarios.csv").write_text("scenario,change,target,value\n" + "".join(rows))
        files = ["--scenarios", self.scratch / "scenarios.csv"]
        files += ["-o", self.scratch / "result.json"] if writes else []
        done = measured(self.ndcl, "what-if", self.file, *self.given, "--base-time-limit", 1, *files, *options)
        if done.exit_code != SUCCESS:
            raise BenchmarkError(f"what-if on {self.file} gave {done.exit_code}: {done.errors}")
        return done.seconds

    def outcomes(self, changes: list[Change]) -> list[Row]:
        """Of the last run, without those that are proved infeasible."""
        outcomes = json.loads((self.scratch / "result.json").read_text())["scenarios"]
        with ProcessPoolExecutor() as pool:  # Exact arithmetic takes far longer than the scenarios do.
            list(pool.map(self.verify, zip(changes, outcomes, strict=True), chunksize=13))
        return [outcome for outcome in outcomes if outcome["cost"] is not None]

    def verify(self, answer: tuple[Change, Row]) -> None:
        change, outcome = answer
        if outcome["status"] == "infeasible":
            return
        if outcome["cost"] is None:
            raise BenchmarkError(f"no design on {self.file} with {change}")
        try:
            verify_design(changed(self.instance, change), outcome)
        except Invalid as fault:
            raise BenchmarkError(f"on {self.file} with {change}: {fault}") from None

    def answers(self, changes: list[Change], *options: object) -> list[Row]:
        self.run(changes, *options)
        return self.outcomes(changes)


def closures(study: Study, options: argparse.Namespace) -> list[list[object]]:
    changes = [("close_arc", arc, "") for arc in Random(options.seed).sample(study.open_arcs, options.count or 200)]
    loading = study.run([])
    rows: list[list[object]] = []
    for limit in options.time_limit or (0.05, 1):
        seconds = [
            f"{study.run(changes, '--time-limit', limit, writes=writes) - loading:.1f}" for writes in (False, True)
        ]
        outcomes = study.outcomes(changes)
        first = median(1000 * outcome["first_answer"]["seconds"] for outcome in outcomes)
        rerouted = median(len(outcome["rerouted_commodities"]) for outcome in outcomes)
        change = mean(outcome["change"] for outcome in outcomes)
        rows.append([f"{limit:g} s", len(outcomes), *seconds, f"{first:.2f}", rerouted, change])
    return rows


def limits(study: Study, options: argparse.Namespace) -> list[list[object]]:
    random, commodities = Random(options.seed), list(by_id(study.instance["commodities"]))
    kinds = [
        ("close_arc", study.open_arcs, ""),
        ("force_open", study.closed_arcs or study.open_arcs, ""),
        ("scale_capacity", study.open_arcs, "0.5"),
        ("scale_fixed_cost", study.open_arcs, "3"),
        ("scale_demand", commodities, "3"),
    ]
    changes = [(kind, random.choice(rows), value) for kind, rows, value in kinds * (options.count or 4)]
    table: list[list[object]] = []
    for limit in sorted(options.time_limit or (0.05, 0.5, 5), reverse=True):
        outcomes = study.answers(changes, "--time-limit", limit)
        changes = [changes[int(outcome["name"])] for outcome in outcomes]  # The others are proved infeasible.
        ratios = [
            outcome["cost"] / outcome["first_answer"]["cost"] for outcome in outcomes if "first_answer" in outcome
        ]
        dearer = sum(ratio > 1 + COST_TOLERANCE for ratio in ratios)
        table.append([f"{limit:g} s", len(outcomes), len(ratios), dearer, f"{100 * (mean(ratios) - 1):+.3f}%"])
    return table


def growth(study: Study, options: argparse.Namespace) -> list[list[object]]:
    change, file = ("scale_demand", "*", options.factor), study.scratch / "changed.json"
    instance = changed(study.instance, change)
    file.write_text(network.as_text(json.loads(json.dumps(instance, default=float))))
    cold = json.loads(call(study.ndcl, "solve", file, "--time-limit", 10, "--json"))
    verify_design(instance, cold)
    rows: list[list[object]] = []
    for limit in options.time_limit or (1,):
        (warm,) = study.answers([change], "--time-limit", limit)
        if (warm["lower_bound"] or 0) > cold["cost"] * (1 + COST_TOLERANCE):
            raise BenchmarkError(f"a false bound on {study.file}")
        against = (f"{100 * ((warm[field] or 0) / cold[field] - 1):+.2f}%" for field in ("cost", "lower_bound"))
        rows.append([f"{limit:g} s", *against])
    return rows


def stability(study: Study, options: argparse.Namespace) -> list[list[object]]:
    changes = [("force_open", arc, "") for arc in Random(options.seed).sample(study.closed_arcs, options.count or 20)]
    mean_unit = study.base["fixed_cost"] / sum(entry["units"] for entry in study.base["open_arcs"])
    rows: list[list[object]] = []
    for charge in (0, round(mean_unit / 10)):
        for limit in options.time_limit or (1,):
            outcomes = study.answers(changes, "--time-limit", limit, "--change-cost", charge)
            arcs = [sum(len(one[f"{kind}_arcs"]) for kind in ("opened", "closed", "resized")) for one in outcomes]
            rows.append([f"{limit:g} s", charge, median(arcs), max(arcs), mean(one["change"] for one in outcomes)])
    return rows


MEASURES: dict[str, tuple[Callable[[Study, argparse.Namespace], list[list[object]]], tuple[str, ...]]] = {
    "closures": (closures, ("designs", "seconds", "with -o", "first answer, ms", "median rerouted", "mean change")),
    "limits": (limits, ("designs", "first repairs", "dearer than that", "mean against that")),
    "growth": (growth, ("cost against the cold run", "bound against it")),
    "stability": (stability, ("change cost", "median arcs changed", "most", "mean change")),
}


def main() -> None:
    parser = arguments.new_parser(__doc__)
    parser.add_argument("measures", type=lambda text: text.split(","), metavar="MEASURE[,MEASURE...]")
    arguments.add_instances(parser)
    parser.add_argument("--seconds", type=arguments.seconds, default=30, help="of the base")
    parser.add_argument("--time-limit", type=float, nargs="+", metavar="S", help="of each scenario")
    parser.add_argument("--count", type=arguments.count, help="of the scenarios of each kind")
    parser.add_argument("--factor", default="1.05", help="of the growth")
    parser.add_argument("--seed", type=int, default=1, help="picks the scenarios")
    options = parser.parse_args()
    if unknown := set(options.measures) - MEASURES.keys():
        parser.error(f"{unknown.pop()} is none of {', '.join(MEASURES)}")
    tables: dict[str, list[list[object]]] = {name: [] for name in options.measures}
    for instance in select(options.instances, options.data):
        if instance.file.suffix not in (".dow", ".json"):
            parser.error(f"{instance.file} is neither .dow nor JSON; `ndcl convert` can make it so")
        with tempfile.TemporaryDirectory() as scratch:
            study = Study(options.ndcl, instance.file, Path(scratch), options.seconds)
            for name, table in tables.items():
                table += [[instance.name, *row] for row in MEASURES[name][0](study, options)]
    for name, table in tables.items():
        print_heading("instance", "limit", *MEASURES[name][1])
        for row in table:
            print_row(*row)
        print()


if __name__ == "__main__":
    exit_after(main)
