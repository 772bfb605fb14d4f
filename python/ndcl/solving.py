"""solve, bound and check."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from . import _core
from .errors import InternalError
from .instance import File, Instance
from .jobs import Limits, OnProgress, run
from .reading import in_python, warn_of
from .result import Result, stated_on


@contextmanager
def keeping_designs(job: _core.Job, instance: Instance) -> Iterator[None]:
    """If the job fails, the error's `result` is its best design, or None."""
    job.keep_designs()
    try:
        yield
    except (InternalError, MemoryError) as error:
        best = job.best(instance._core)
        vars(error)["result"] = None if best is None else Result._wrap(instance, best)
        raise


def _run(
    engine: Callable[[_core.Instance, _core.Job], _core.Solution],
    instance: Instance,
    limits: Limits,
    start: Result | File | None,
    certificate: bool,
    branch: bool,
    on_progress: OnProgress | None,
    stats: bool,
) -> Result:
    job = limits.job(None if start is None else stated_on(instance, start)[0], certificate, branch, stats)
    with keeping_designs(job, instance):
        return run(job, lambda: Result._wrap(instance, engine(instance._core, job)), on_progress)


def solve(
    instance: Instance,
    time_limit: float = 10,
    *,
    gap: float = 0,
    iterations: int | None = None,
    threads: int = 0,
    seed: int = 1,
    cuts: str | Iterable[str] | None = None,
    start: Result | File | None = None,
    certificate: bool = True,
    branch: bool = True,
    on_progress: OnProgress | None = None,
    stats: bool = False,
) -> Result:
    """The best design found, checked, and a proven lower bound. The options are the command line's; `gap` is in %.

    An infeasible instance is a status, not an error. Ctrl-C raises `Interrupted`, which holds the best result.
    After an `InternalError` or a `MemoryError`, the error's `result` is the best design so far, or None.
    """
    limits = Limits(time_limit, gap, iterations, threads, seed, cuts)
    return _run(_core.solve, instance, limits, start, certificate, branch, on_progress, stats)


def bound(
    instance: Instance,
    time_limit: float = 10,
    *,
    gap: float = 0,
    iterations: int | None = None,
    threads: int = 0,
    seed: int = 1,
    cuts: str | Iterable[str] | None = None,
    start: Result | File | None = None,
    certificate: bool = True,
    branch: bool = True,
    on_progress: OnProgress | None = None,
    stats: bool = False,
) -> Result:
    """The lower bound alone. It also stops when the bound no longer rises."""
    limits = Limits(time_limit, gap, iterations, threads, seed, cuts)
    return _run(_core.bound, instance, limits, start, certificate, branch, on_progress, stats)


@dataclass(frozen=True)
class Verdict:
    """True if there is no violation. `cost` is recomputed from the design."""

    violations: list[str]
    cost: float | None

    @property
    def valid(self) -> bool:
        return not self.violations

    def __bool__(self) -> bool:
        return self.valid


def check(instance: Instance, solution: Result | File, *, certificate: bool = True) -> Verdict:
    """Checks a design and its stated cost from scratch, and the bound too if the result carries a certificate."""
    core, unknown = stated_on(instance, solution)
    violations, cost = _core.check(instance._core, core, certificate)
    if violations and (hint := _core.split_hint(instance._core, core)):
        warn_of([in_python(hint)])
    return Verdict(unknown + violations, cost)
