"""Rows of lists and pandas frames as dictionaries under the fields' own names."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from . import _core
from .errors import InputError

Rows: TypeAlias = Iterable[Any]
"""A pandas frame, or an iterable of mappings, named tuples or plain tuples."""

UNLIMITED_UNITS = 2**63 - 1
_LINK_FIELDS = ("direction", "sizes", "one_size", "existing_capacity", "activation_cost", "length")
_POSITIONS = {
    "nodes": ("id", "x", "y"),
    "arcs": ("from", "to", "fixed_cost", "unit_cost", "capacity", "max_units", "id"),
    "sizes": ("capacity", "fixed_cost", "max_units", "id"),
    "commodities": ("origin", "destination", "demand", "count", "id"),
}


def is_blank(value: object) -> bool:
    """None, or what pandas puts in an empty cell."""
    return value is None or (isinstance(value, float) and math.isnan(value)) or type(value).__name__ == "NAType"


def iterate(rows: Rows) -> Iterable[Any]:
    """A frame's rows as dictionaries, with its index if that has a name. Anything else as it is."""
    frame: Any = rows
    if not hasattr(frame, "columns"):
        return rows
    indexed = any(name is not None and name not in frame.columns for name in frame.index.names)
    return (frame.reset_index() if indexed else frame).to_dict("records")


@functools.lru_cache(maxsize=256)
def _headings(table: str, keys: tuple[Any, ...]) -> dict[str, Any]:
    """By field: the key that stands for it, by the rules for CSV headings."""
    best: dict[str, tuple[int, Any]] = {}
    doubled = set()
    for key in keys:
        if (match := _core.field_of(table, str(key))) is None:
            continue
        field, rank = match
        if field in best and table == "arcs" and field in _LINK_FIELDS:
            doubled.add(field)  # Version 0.1 ignored these, so two such headings are no error.
        elif field in best and rank == best[field][0]:
            raise InputError(f"the {table} have both {best[field][1]!r} and {key!r}; rename one of them")
        if field not in best or rank < best[field][0]:
            best[field] = rank, key
    return {field: key for field, (_, key) in best.items() if field not in doubled}


def fields(table: str, row: Mapping[Any, Any]) -> dict[str, Any]:
    """The cells that are not blank."""
    return {field: row[key] for field, key in _headings(table, tuple(row)).items() if not is_blank(row[key])}


def records(table: str, rows: Rows) -> Iterator[dict[str, Any]]:
    names = _POSITIONS[table]
    for number, row in enumerate(iterate(rows), 1):
        if hasattr(row, "_asdict"):
            yield fields(table, row._asdict())
        elif isinstance(row, Mapping):
            yield fields(table, row)
        elif isinstance(row, Iterable) and not isinstance(row, str) and len(cells := tuple(row)) <= len(names):
            yield {name: cell for name, cell in zip(names, cells, strict=False) if not is_blank(cell)}
        elif table == "nodes":
            yield {"id": row}
        else:
            raise InputError(f"row {number} of the {table} is not a mapping, or a tuple of {', '.join(names)}")


def amount(value: Any, field: str) -> float:
    try:
        return math.inf if isinstance(value, str) and value == "unlimited" else float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {field} {value!r} is not a number") from None


def whole(value: Any, field: str) -> int:
    number = amount(value, field)
    if number >= UNLIMITED_UNITS:
        return UNLIMITED_UNITS
    if number < 0 or not number.is_integer():
        raise InputError(f"the {field} {value!r} is not a whole number of 0 or more")
    return value if isinstance(value, int) else int(number)
