"""Runs the engine on a thread of its own, so that the calling thread gets the progress and Ctrl-C."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple, TypeAlias, TypeVar

from . import _core
from .errors import InputError, Interrupted

_Value = TypeVar("_Value")
_POLL_SECONDS = 0.02


class Progress(NamedTuple):
    seconds: float
    cost: float | None
    lower_bound: float | None


OnProgress: TypeAlias = Callable[[Progress], object]
"""Called on the calling thread with each better design or bound. Returning True stops the run."""


class Limits(NamedTuple):
    time_limit: float = 10
    gap: float = 0
    iterations: int | None = None
    threads: int = 0
    seed: int = 1
    cuts: str | Iterable[str] | None = None

    def job(
        self, start: _core.Solution | None = None, certificate: bool = False, branch: bool = True, stats: bool = False
    ) -> _core.Job:
        if not 0 <= self.seed < 2**64:
            raise InputError("the seed must be from 0 to 2**64 - 1")
        cuts = self.cuts if self.cuts is None or isinstance(self.cuts, str) else ",".join(self.cuts) or "none"
        return _core.Job(
            self.time_limit, self.gap, self.iterations, self.threads, self.seed, cuts, start, certificate, branch, stats
        )


def _is_true(answer: object) -> bool:
    """Python's True or numpy's. A callback that happens to return something else, such as a count, goes on."""
    return type(answer).__name__ in ("bool", "bool_") and bool(answer)


def run(job: _core.Job, work: Callable[[], _Value], on_progress: OnProgress | None = None) -> _Value:
    """Raises Interrupted, with the work's value, after Ctrl-C."""
    if on_progress is not None:
        job.watch()
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        try:
            finished = False
            while not finished:
                finished = bool(wait([future], _POLL_SECONDS).done)
                for point in job.take_progress():
                    if on_progress is not None and _is_true(on_progress(Progress(*point))):
                        job.stop()
        except KeyboardInterrupt:
            job.stop()
            raise Interrupted(None if future.exception() else future.result()) from None
        finally:
            job.stop()
    return future.result()
