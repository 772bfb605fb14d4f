"""Fields from a user's own columns, as `--column` takes them from a file's."""

from __future__ import annotations

import numbers
import re
import shlex
import warnings
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, TypeAlias

from . import _core
from .errors import InputError, InputWarning
from .records import Rows, amount, fields, is_blank, mappings

Columns: TypeAlias = Mapping[str, str | float]
"""By field: a heading, a constant, or a product such as "km*10"."""


class _Source(NamedTuple):
    columns: list[int]
    factors: list[float]
    by_distance: bool
    text: str
    choice: str


def as_texts(columns: Columns | None) -> dict[str, str]:
    return {str(field): str(source) for field, source in (columns or {}).items()}


def _in_python(message: str) -> str:
    """With each option as the argument that it is here."""

    def argument(option: re.Match[str]) -> str:
        field, _, source = shlex.split(option[1])[0].partition("=")
        return f"columns={{{field!r}: {source!r}}}"

    return re.sub(r"--column ((?:'[^']*'|\\')+|[^\s;:']+)", argument, message)


class ColumnChoices:
    """Reads the tables of one instance. The nodes come first, since a distance needs their positions."""

    def __init__(self, columns: Columns | None, has_capacity: bool) -> None:
        self._columns = as_texts(columns)
        self._has_capacity = has_capacity
        self._followed: set[str] = set()
        self._positions: dict[Hashable, tuple[float, float]] = {}
        self._is_geographic = False

    def read(self, table: str, given: Rows) -> tuple[list[dict[str, Any]], set[str]]:
        """The rows under the fields' own names, and the fields that a choice gives."""
        rows = list(mappings(table, given))
        if not rows:
            return [], set()
        keys = list(dict.fromkeys(key for headings in dict.fromkeys(map(tuple, rows)) for key in headings))
        try:
            mapped = _core.FrameColumns(table, [str(key) for key in keys], self._columns)
        except InputError as error:
            raise InputError(_in_python(str(error))) from None
        sources = {field: _Source(*source) for field, source in mapped.sources().items()}
        chosen = {field: source for field, source in sources.items() if source.choice}
        self._followed |= {source.choice for source in chosen.values()}
        self._warn(table, rows, keys, sources, mapped)
        records = [fields(table, row) for row in rows]
        for number, (row, record) in enumerate(zip(rows, records, strict=True), 1) if chosen else ():
            for field in record.keys() - (sources.keys() - chosen.keys()):
                del record[field]
            try:
                for field, source in chosen.items():
                    if not is_blank(value := self._value(source, [keys[at] for at in source.columns], row, record)):
                        record[field] = value
            except InputError as error:
                raise InputError(f"row {number} of the {table}: {error}") from None
        if table == "nodes":
            self._is_geographic = mapped.is_geographic()
            self._positions = {row.get("id"): (row["x"], row["y"]) for row in records if row.keys() >= {"x", "y"}}
        return records, set(chosen)

    def require_followed(self) -> None:
        for name in self._columns.keys() - self._followed:
            raise InputError(
                f"the column for {name!r} has no effect, since no table with rows has {self._columns[name]!r}"
            )

    def _value(self, source: _Source, keys: list[Any], row: Mapping[Any, Any], record: dict[str, Any]) -> Any:
        cells = [row.get(key) for key in keys]
        if source.text or (len(cells) == 1 and not source.factors and not source.by_distance):
            return source.text or cells[0]
        if any(map(is_blank, cells)):
            return None
        factors = [*source.factors, *(amount(cell, str(key)) for key, cell in zip(keys, cells, strict=True))]
        if source.by_distance:
            factors.append(self._distance(record))
        if (product := _core.decimal_product(factors)) is None:
            raise InputError(f"its {source.choice} multiplies 0 by infinity")
        return product

    def _distance(self, record: dict[str, Any]) -> float:
        ends = []
        for name in ("from", "to") if "from" in record else ("origin", "destination"):
            if record.get(name) not in self._positions:
                raise InputError(f"the node {record.get(name)!r} has no coordinates, which the distance needs")
            x, y = self._positions[record[name]]
            ends.append((amount(x, "x"), amount(y, "y")))
        return _core.distance(ends[0], ends[1], self._is_geographic)

    def _warn(
        self,
        table: str,
        rows: list[Mapping[Any, Any]],
        keys: list[Any],
        sources: dict[str, _Source],
        mapped: _core.FrameColumns,
    ) -> None:
        """Frames carry other columns as a matter of course, so only one beside a default is worth a warning."""
        used = {keys[at] for source in sources.values() for at in source.columns}
        ignored = []
        for key in keys:
            if key not in used and not _core.field_of(table, str(key)):
                value = next((row[key] for row in rows if not is_blank(row.get(key))), None)
                ignored.append((str(key), isinstance(value, numbers.Number)))
        if ignored and "unless you give" in (advice := mapped.advice(ignored, self._has_capacity)):
            warnings.warn(f"ignored columns of the {table}: {_in_python(advice)}", InputWarning, stacklevel=5)
        for key in (keys[at] for at in sources["directed"].columns) if "directed" in sources else ():
            if "direction" not in sources and any(str(row.get(key)).lower() in ("undirected", "false") for row in rows):
                cause = f'{key!r} is ignored, so a row is one arc; direction="shared" lets it be used both ways'
                warnings.warn(cause, InputWarning, stacklevel=5)
