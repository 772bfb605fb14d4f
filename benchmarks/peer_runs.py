"""Timed runs of the peer solvers, kept in a folder so that an interrupted benchmark resumes."""

from __future__ import annotations

import json
import math
import re
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path

HERE = Path(__file__).resolve().parent
PEERS = ("highs", "scip", "cp-sat")
FORMULATIONS = ("weak", "strong")
GRACE_SECONDS = 3


@dataclass(frozen=True)
class Event:
    seconds: float
    cost: float | None
    bound: float | None


def read_events(record: Path) -> list[Event]:
    """The JSON lines of peer.py, and the progress lines of CP-SAT's log."""
    events = []
    for line in record.read_text().splitlines():
        if line.startswith('{"seconds"'):
            events.append(Event(**json.loads(line)))
        elif found := re.match(r"#\S+\s+([\d.]+)s\s+best:(\S+)\s+next:\[([^,\]]*)", line):
            cost = None if found[2] == "inf" else float(found[2])
            events.append(Event(float(found[1]), cost, float(found[3]) if found[3] else cost))
    return events


def best_by(events: list[Event], seconds: float, known_cost: float) -> Event:
    """The cheapest design and the highest bound at a time.

    A bound above a known design's cost is left out: at its time limit, SCIP can give its cost as its bound.
    """
    known = [event for event in events if event.seconds <= seconds]
    costs = [event.cost for event in known if event.cost is not None]
    bounds = [event.bound for event in known if event.bound is not None and event.bound <= known_cost * (1 + 1e-9)]
    return Event(seconds, min(costs, default=None), max(bounds, default=None))


def run_peer(peer: str, model: Path, seconds: float, threads: int, record: Path, *start: str) -> None:
    """Runs peer.py, and kills it if it overruns. The record appears only once the run is over."""
    record.parent.mkdir(parents=True, exist_ok=True)
    partial = record.with_suffix(".partial")
    command = [sys.executable, str(HERE / "peer.py"), peer, str(model), str(seconds), str(threads), *start]
    with partial.open("w") as output, subprocess.Popen(command, stdout=output) as process:
        while process.poll() is None and partial.stat().st_size == 0:
            time.sleep(0.1)  # The first line marks the end of loading.
        try:
            if process.wait(seconds + GRACE_SECONDS) != 0:
                raise RuntimeError(f"{peer} ended with status {process.returncode}; see {partial}")
        except subprocess.TimeoutExpired:
            process.kill()
    partial.replace(record)


@dataclass(frozen=True)
class PeerRuns:
    folder: Path
    seconds: float
    cores: int

    def events(self, instance: Path, peer: str, formulations: tuple[str, ...] = FORMULATIONS) -> list[Event]:
        """The events of a peer on all the formulations, so the better one counts at every moment.

        The formulations of HiGHS and SCIP race on a share of the cores each, since their time goes
        into serial LP solves. CP-SAT gets all the cores for one formulation after the other.
        """
        missing = [name for name in formulations if not self._record(instance, peer, name).exists()]
        together = 1 if peer == "cp-sat" else min(self.cores, len(formulations))
        with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(together) as pool:
            models = {name: Path(scratch, f"{name}.mps") for name in missing}
            for name, model in models.items():
                subprocess.run([sys.executable, HERE / "mip_model.py", instance, name, model], check=True)
            threads = self.cores // together
            list(
                pool.map(
                    lambda n: run_peer(peer, models[n], self.seconds, threads, self._record(instance, peer, n)), missing
                )
            )
        events = (event for name in formulations for event in read_events(self._record(instance, peer, name)))
        return sorted(events, key=lambda event: event.seconds)

    def better_for_highs(self, instance: Path) -> str:
        """The formulation on which it found the cheaper design."""
        self.events(instance, "highs")

        def cost(name: str) -> float:
            return best_by(self.events(instance, "highs", (name,)), math.inf, math.inf).cost or math.inf

        return min(FORMULATIONS, key=cost)

    def run_scip_like_highs(self, instances: list[Path]) -> None:
        """SCIP uses one core however many it has, so one instance runs on each."""
        chosen = [(self.better_for_highs(instance),) for instance in instances]
        with ThreadPoolExecutor(self.cores) as pool:
            list(pool.map(self.events, instances, repeat("scip"), chosen))

    def _record(self, instance: Path, peer: str, formulation: str) -> Path:
        return self.folder / f"{instance.stem}.{peer}.{formulation}.{self.seconds:g}s.{self.cores}cores.jsonl"
