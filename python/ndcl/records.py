"""Rows of lists and pandas frames as dictionaries under the fields' own names."""

from __future__ import annotations

import functools
import math
import warnings
from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

from . import _core
from .errors import InputError, InputWarning

Rows: TypeAlias = Iterable[Any]
"""A pandas frame, or an iterable of mappings, named tuples or plain tuples."""
Reader: TypeAlias = Callable[[Any], Any]
"""Makes a field's value of a cell, or raises InputError."""

UNLIMITED_UNITS = 2**63 - 1
_NEWER_FIELDS = {
    "nodes": ("hub_cost", "hub_capacity", "handling_cost", "handling_time"),
    "arcs": ("direction", "sizes", "one_size", "existing_capacity", "activation_cost", "length", "time"),
    "commodities": ("max_hops", "max_time", "unserved_cost"),
}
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
        if field in best and field in _NEWER_FIELDS.get(table, ()):
            doubled.add(field)  # Version 0.1 ignored these, so two such headings are no error.
        elif field in best and rank == best[field][0]:
            raise InputError(f"the {table} have both {best[field][1]!r} and {key!r}; rename one of them")
        if field not in best or rank < best[field][0]:
            best[field] = rank, key
    return {field: key for field, (_, key) in best.items() if field not in doubled}


def fields(table: str, row: Mapping[Any, Any]) -> dict[str, Any]:
    """The cells that are not blank."""
    return {field: row[key] for field, key in _headings(table, tuple(row)).items() if not is_blank(row[key])}


def mappings(table: str, rows: Rows) -> Iterator[Mapping[Any, Any]]:
    """Each row under its own headings; a plain tuple under the fields' names."""
    names = _POSITIONS[table]
    for number, row in enumerate(iterate(rows), 1):
        if hasattr(row, "_asdict"):
            yield row._asdict()
        elif isinstance(row, Mapping):
            yield row
        elif isinstance(row, Iterable) and not isinstance(row, str) and len(cells := tuple(row)) <= len(names):
            yield dict(zip(names, cells, strict=False))
        elif table == "nodes":
            yield {"id": row}
        else:
            raise InputError(f"row {number} of the {table} is not a mapping, or a tuple of {', '.join(names)}")


def records(table: str, rows: Rows) -> Iterator[dict[str, Any]]:
    return (fields(table, row) for row in mappings(table, rows))


def overridden(table: str, row: Mapping[Any, Any], cells: Mapping[str, Any]) -> dict[Any, Any]:
    """The row with these cells in place of any under another spelling of their fields' names."""
    clashes = _spellings(table, tuple(row), tuple(cells))
    return {**{key: cell for key, cell in row.items() if key not in clashes}, **cells}


@functools.lru_cache(maxsize=256)
def _spellings(table: str, keys: tuple[Any, ...], names: tuple[str, ...]) -> set[Any]:
    return {key for key in keys if _core.field_of(table, str(key)) in [(name, 0) for name in names]}


def _fault(read: Reader, value: Any) -> InputError | None:
    try:
        read(value)
    except InputError as error:
        return error
    return None


def drop_other_meanings(
    table: str, rows: list[dict[str, Any]], readers: Mapping[str, Reader], meant: Container[str], idle: Container[str]
) -> None:
    """Version 0.1 ignored the fields of `readers`, so data may use their names for something else. Unless a field is
    known to be `meant`, it is ignored if no value fits it. For an `idle` one, without effect, one misfit is enough.
    """
    for field, read in readers.items():
        faults = (_fault(read, row[field]) for row in rows if field in row)
        first = next(filter(None, faults) if field in idle else faults, None)
        if first is None or field in meant or not (field in idle or all(faults)):
            continue
        warnings.warn(f"{first}, so {field!r} is ignored on all {table}", InputWarning, stacklevel=4)
        for row in rows:
            row.pop(field, None)


def amount(value: Any, field: str) -> float:
    try:
        return math.inf if isinstance(value, str) and value == "unlimited" else float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {field} {value!r} is not a number") from None


def not_negative(value: Any, field: str) -> float:
    if not (number := amount(value, field)) >= 0:
        raise InputError(f"the {field} {value!r} is not a number of 0 or more")
    return number


def whole(value: Any, field: str) -> int:
    number = amount(value, field)
    if number >= UNLIMITED_UNITS:
        return UNLIMITED_UNITS
    if number < 0 or not number.is_integer():
        raise InputError(f"the {field} {value!r} is not a whole number of 0 or more")
    return value if isinstance(value, int) else int(number)
