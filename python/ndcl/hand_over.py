"""The model and a start for an exact solver."""

from __future__ import annotations

from pathlib import Path
from typing import Literal, NamedTuple

from . import _core
from .errors import InputError
from .instance import File, Instance
from .jobs import Limits, run
from .names import VariableNames
from .reading import warn_of
from .result import Result, stated_on
from .solving import bound, solve


class _ModelTuple(NamedTuple):
    path: Path
    start_file: Path | None
    result_file: Path
    command: str
    variables: int
    rows: int
    nonzeros: int
    linking_rows: int
    dropped_pairs: int
    closed_arcs: int
    forced_arcs: int


class Model(_ModelTuple):
    """`start_file` is None if no start was asked for, or if there is no design. `command` runs the solver.

    As a tuple, it ends with `forced_arcs`. `names` gives the variables by the instance's ids.
    """

    names: VariableNames


def export(
    instance: Instance,
    path: File,
    solution: Result | File | None = None,
    *,
    formulation: Literal["weak", "strong", "tight"] = "tight",
    start_for: Literal["highs", "scip", "cbc", "gurobi", "cplex"] | None = None,
    start_file: File | None = None,
    reduce: bool = False,
    core: float | None = None,
    max_nonzeros: int = 30_000_000,
    time_limit: float = 10,
    threads: int = 0,
) -> Model:
    """Writes MPS or LP. What it needs and `solution` lacks, a design or the multipliers, it finds in `time_limit`.

    `core`, about 8, keeps only promising variables: a heuristic, which may lose the optimum. An `InputWarning` says
    where a solver's tolerances can let an invalid design through.
    """
    plan = _core.Export(instance._core, path, formulation, reduce, core, max_nonzeros, start_for, start_file)
    if solution is None:
        needed = plan.needs_multipliers() or start_for is not None or start_file is not None
        solution = solve(instance, time_limit if needed else 0, threads=threads, branch=False)
    given, unknown = stated_on(instance, solution)
    if unknown:
        raise InputError(unknown[0])
    if plan.needs_multipliers() and not _core.has_certificate(given):
        relaxed = bound(instance, time_limit, threads=threads, start=solution, branch=False)
        given = _core.with_design(relaxed._core, given)
    job = Limits(threads=threads).job()
    leaks: list[str] = []

    def write() -> Model:
        fields, messages, names = plan.write(instance._core, given, job)
        leaks.extend(messages)
        written = Model(*fields)
        written.names = VariableNames(instance, names)
        return written

    model = run(job, write)
    warn_of(leaks)
    return model
