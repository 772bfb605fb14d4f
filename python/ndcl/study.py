"""What-if runs, and the report."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path
from typing import Any

from . import _core
from .comparison import Comparison, Outcome
from .errors import InputError, Interrupted
from .executors import solve_on
from .instance import File, Instance
from .jobs import Limits, OnProgress, run
from .result import Result, stated_on
from .scenario import Change, Scenario, Scenarios, doubt_numbers, from_rows, listed
from .solving import keeping_designs


def _seconds(time_limit: float | None, iterations: int | None) -> float:
    if time_limit is not None:
        return time_limit
    return 1 if iterations is None else math.inf


class WhatIf:
    """A base design and its multipliers, from which scenarios start. It keeps any better base that they find.

    The base is solved at once, from `base` if that is given. With `as_built`, its open arcs are built and paid for.
    With `frozen` they are too, and nothing more may be built. With `keep_base`, the given design stays as it is.
    `change_cost` steers the search by a charge for each arc that is opened, closed or resized.
    Here and in `run`, the time limit is 1 second by default, or none if `iterations` is given.
    """

    def __init__(
        self,
        instance: Instance,
        base: Result | File | None = None,
        *,
        time_limit: float | None = None,
        as_built: bool = False,
        keep_base: bool = False,
        frozen: bool = False,
        change_cost: float = 0,
        gap: float = 0,
        iterations: int | None = None,
        threads: int = 0,
        seed: int = 1,
        cuts: str | Iterable[str] | None = None,
        on_progress: OnProgress | None = None,
    ) -> None:
        self.instance = instance
        start = None if base is None else stated_on(instance, base)[0]
        job = Limits(_seconds(time_limit, iterations), gap, iterations, threads, seed, cuts).job(start)

        def solve_base() -> WhatIf:
            self._core: _core.WhatIf = _core.solve_base(
                instance._core, job, start, as_built, keep_base, frozen, change_cost
            )
            return self

        with keeping_designs(job, instance):
            run(job, solve_base, on_progress)

    @property
    def base(self) -> Result:
        return Result._wrap(self.instance, self._core.base())

    def outages(self) -> list[Scenario]:
        """One scenario for the loss of each open arc."""
        return from_rows(self._core.outages())

    def answer(
        self,
        scenario: Scenario | Change | Iterable[Change],
        time_limit: float = 0.05,
        *,
        threads: int = 0,
        seed: int = 1,
        on_progress: OnProgress | None = None,
    ) -> Outcome:
        """One scenario, quickly, against the base as it stands. `on_progress` gets the first cost, and lower ones."""
        if not isinstance(scenario, Scenario):
            scenario = Scenario("answer", [scenario] if isinstance(scenario, Change) else list(scenario))
        doubt_numbers([scenario], self.instance)
        job, core, row = Limits(time_limit, threads=threads, seed=seed).job(), self._core, scenario._row()
        try:
            text = run(job, lambda: core.answer(row, job), on_progress)
        except Interrupted as interrupt:
            raise Interrupted(
                interrupt.result and Outcome(self.instance, scenario, json.loads(interrupt.result))
            ) from None
        return Outcome(self.instance, scenario, json.loads(text))

    def run(
        self,
        scenarios: Scenarios,
        time_limit: float | None = None,
        *,
        executor: Executor | Any = None,
        gap: float = 0,
        iterations: int | None = None,
        threads: int = 0,
        seed: int = 1,
        cuts: str | Iterable[str] | None = None,
    ) -> Comparison:
        """The limits are for each scenario. `executor` is one of concurrent.futures, or a Dask client.

        `threads` are for all scenarios together or, on an executor, for each: there, 1 by default.
        Ctrl-C raises `Interrupted`, which holds the comparison of the finished scenarios.
        """
        chosen = listed(scenarios, self.instance)
        limits = Limits(
            _seconds(time_limit, iterations),
            gap,
            iterations,
            threads,
            seed,
            cuts if isinstance(cuts, str | None) else [*cuts],
        )
        job, core = limits.job(), self._core
        try:
            if executor is None:
                doubt_numbers(chosen, self.instance)
                texts = run(job, lambda: core.solve([scenario._row() for scenario in chosen], job))
            else:
                for scenario in chosen:
                    scenario.apply(self.instance)  # A bad one is reported before any is sent.
                texts = solve_on(executor, self, chosen, limits._replace(threads=threads or 1))
        except Interrupted as interrupt:
            raise Interrupted(self._compare(chosen, interrupt.result or [None] * len(chosen))) from None
        return self._compare(chosen, texts)

    def _compare(self, scenarios: list[Scenario], texts: list[str | None]) -> Comparison:
        comparison = Comparison(self.instance, self._core, scenarios, texts)
        self._core = comparison._study_after
        return comparison

    def __getstate__(self) -> dict[str, Any]:
        return {"instance": self.instance, "state": self._core.state()}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.instance = state["instance"]
        self._core = _core.restore(self.instance._core, state["state"], "the pickle")


def what_if(
    instance: Instance,
    scenarios: Scenarios,
    time_limit: float | None = None,
    *,
    base: Result | File | None = None,
    as_built: bool = False,
    keep_base: bool = False,
    frozen: bool = False,
    change_cost: float = 0,
    executor: Executor | Any = None,
    gap: float = 0,
    iterations: int | None = None,
    threads: int = 0,
    seed: int = 1,
    cuts: str | Iterable[str] | None = None,
) -> Comparison:
    """`WhatIf(...).run(...)`, with the same limits for the base and for each scenario."""
    chosen = listed(scenarios, instance)
    cuts = cuts if isinstance(cuts, str | None) else [*cuts]
    limits = Limits(_seconds(time_limit, iterations), gap, iterations, threads, seed, cuts)._asdict()
    study = WhatIf(
        instance, base, as_built=as_built, keep_base=keep_base, frozen=frozen, change_cost=change_cost, **limits
    )
    return study.run(chosen, executor=executor, **limits)


def report(
    result: Result | Comparison, path: File, *, title: str = "Network design", against: Result | File | None = None
) -> None:
    """Writes one self-contained HTML page. It can compare a result `against` another design of its instance."""
    if isinstance(result, Comparison) and against is not None:
        raise InputError("only a Result can be shown against another design; a Comparison has its base")
    if isinstance(result, Comparison):
        _core.write_file(path, _core.comparison_html(result._instance._core, result._core, title))
    elif isinstance(result, Result):
        other = None if against is None else stated_on(result.instance, against)[0]
        name = "other design" if against is None or isinstance(against, Result) else Path(against).name
        _core.write_file(path, _core.to_html(result.instance._core, result._core, title, other, name))
    else:
        raise InputError(f"a report needs a Result or a Comparison, not {result!r}")
