"""Scenarios against their base."""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterator
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _core
from .instance import File, Instance
from .result import Result
from .scenario import Scenario

if TYPE_CHECKING:
    import pandas


class Outcome(Result):
    """A scenario's result, and what changed. The optimum changes by an amount within `change_range`."""

    def __init__(self, base: Instance, scenario: Scenario, fields: dict[str, Any]) -> None:
        super().__init__(base, fields)
        self.scenario = scenario
        self.name = scenario.name
        self.change: float | None = fields["change"]
        self.change_range: tuple[float | None, float | None] = tuple(fields["change_range"])
        self.effect: str = fields["effect"]

    @cached_property
    def instance(self) -> Instance:
        """The changed instance."""
        return self.scenario.apply(self._source)

    def _ids(self, table: str, field: str) -> list[Hashable]:
        return [self.instance._label(table, name) for name in self._fields.get(field, ())]

    @property
    def opened_arcs(self) -> list[Hashable]:
        return self._ids("arcs", "opened_arcs")

    @property
    def closed_arcs(self) -> list[Hashable]:
        return self._ids("arcs", "closed_arcs")

    @property
    def resized_arcs(self) -> list[Hashable]:
        return self._ids("arcs", "resized_arcs")

    @property
    def rerouted_commodities(self) -> list[Hashable]:
        return self._ids("commodities", "rerouted_commodities")

    @property
    def opened_hubs(self) -> list[Hashable]:
        return self._ids("nodes", "opened_hubs")

    @property
    def closed_hubs(self) -> list[Hashable]:
        return self._ids("nodes", "closed_hubs")

    @property
    def newly_unserved(self) -> list[Hashable]:
        """The commodities with more unserved copies than in the base."""
        return self._ids("commodities", "newly_unserved")

    @property
    def newly_served(self) -> list[Hashable]:
        """Those with fewer."""
        return self._ids("commodities", "newly_served")

    def __repr__(self) -> str:
        return f"<ndcl.Outcome {self.name!r}: {self.status}, cost {self.cost}, change {self.change}>"

    def __reduce__(self) -> tuple[Any, ...]:
        return Outcome, (self._source, self.scenario, self._fields)


class Comparison:
    """The outcomes, by position or by name. `pending` names the scenarios that an interrupt left unfinished."""

    def __init__(
        self, instance: Instance, study: _core.WhatIf, scenarios: list[Scenario], texts: list[str | None]
    ) -> None:
        self._instance, self._inputs, self._ranked = instance, (study, scenarios, texts), False
        self._study_after, self._core = study.compare([scenario._row() for scenario in scenarios], texts)
        self.base = Result._wrap(instance, self._core.base())
        self._read()

    def _read(self) -> None:
        fields = self.to_dict()
        named = {scenario.name: scenario for scenario in self._inputs[1]}
        self.scenarios = [Outcome(self._instance, named[entry["name"]], entry) for entry in fields["scenarios"]]
        self.pending: list[str] = fields["pending"]
        self.paid_cost: float | None = fields["paid_cost"]
        self.paid_hubs: list[Hashable] = [self._instance._label("nodes", name) for name in fields["paid_hubs"]]
        self.base_improved_by: str | None = fields["base_improved_by"]

    def rank_by_harm(self) -> Comparison:
        """Sorts in place: infeasible scenarios first, then those without a design, then by falling cost."""
        self._core.rank_by_harm()
        self._ranked = True
        self._read()
        return self

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(_core.comparison_json(self._instance._core, self._core))
        return fields

    def to_pandas(self) -> pandas.DataFrame:
        """One row a scenario, with the counts of what changed. Hubs and unserved demand have theirs if any is not 0."""
        import pandas

        lists = ("opened_arcs", "closed_arcs", "resized_arcs", "rerouted_commodities")
        columns = ["scenario", "status", "cost", "lower_bound", "change", "least_change", "most_change", "effect"]
        rows = [
            [one.name, one.status, one.cost, one.lower_bound, one.change, *one.change_range, one.effect]
            + [*(len(one._fields[name]) for name in lists), one.reason]
            for one in self
        ]
        table = pandas.DataFrame(rows, columns=[*columns, *(name.split("_")[0] for name in lists), "reason"])
        for pair in (("opened_hubs", "closed_hubs"), ("newly_unserved", "newly_served")):
            if any(one._fields[name] for one in self for name in pair):
                table = table.assign(**{name: [len(one._fields[name]) for one in self] for name in pair})
        return table

    def write(self, path: File, *, bom: bool = False) -> None:
        """As CSV or a workbook if the name ends in .csv or .xlsx, perhaps with .gz, or else as JSON.

        `bom` starts CSV with a byte-order mark, so that Excel shows its accents.
        """
        if Path(path).name.lower().removesuffix(".gz").endswith((".csv", ".xlsx")):
            _core.write_comparison(path, self._instance._core, self._core, bom)
        else:
            _core.write_file(path, _core.comparison_json(self._instance._core, self._core))

    def __len__(self) -> int:
        return len(self.scenarios)

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self.scenarios)

    def __getitem__(self, key: int | str) -> Outcome:
        return {one.name: one for one in self}[key] if isinstance(key, str) else self.scenarios[key]

    def __repr__(self) -> str:
        return f"<ndcl.Comparison: {len(self)} scenarios against a base of cost {self.base.cost}>"

    def __getstate__(self) -> dict[str, Any]:
        study, scenarios, texts = self._inputs
        return {"instance": self._instance, "inputs": (study.state(), scenarios, texts), "ranked": self._ranked}

    def __setstate__(self, state: dict[str, Any]) -> None:
        instance, (study, scenarios, texts) = state["instance"], state["inputs"]
        Comparison.__init__(self, instance, _core.restore(instance._core, study, "the pickle"), scenarios, texts)
        if state["ranked"]:
            self.rank_by_harm()
