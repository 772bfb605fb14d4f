"""The fields of an arc that go beyond a plain one."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from .cells import UNLIMITED_UNITS
from .tuples import Extended

LINK_FIELDS = (
    "direction",
    "sizes",
    "one_size",
    "existing_capacity",
    "activation_cost",
    "time",
    "second_capacity",
    "returning_fleet",
)


class _SizeTuple(NamedTuple):
    capacity: float
    fixed_cost: float
    max_units: float = 1
    id: Hashable = None


class Size(Extended, _SizeTuple):
    """One kind of unit that can be built on an arc. Its id comes back as a string; by default its place, from 1.

    As a tuple, it ends with `id`.
    """

    _further = ("second_capacity", "returning_fleet")
    second_capacity: float = math.inf
    returning_fleet: Hashable = None

    def __new__(
        cls,
        capacity: float,
        fixed_cost: float,
        max_units: float = 1,
        id: Hashable = None,
        second_capacity: float = math.inf,
        returning_fleet: Hashable = None,
    ) -> Size:
        size = tuple.__new__(cls, (capacity, fixed_cost, max_units, id))
        size._set(second_capacity, None if returning_fleet == "" else returning_fleet)
        return size


def stated_units(units: int) -> float:
    return math.inf if units == UNLIMITED_UNITS else units


def sizes_from(rows: Iterable[tuple[Any, ...]] | None) -> tuple[Size, ...] | None:
    if rows is None:
        return None
    return tuple(
        Size(capacity, cost, stated_units(units), name or None, *rules) for capacity, cost, units, name, *rules in rows
    )


def link_fields(cells: list[Any]) -> dict[str, Any]:
    """From what follows the cells of a plain arc in a row of the core."""
    return {**dict(zip(LINK_FIELDS, cells, strict=False)), "sizes": sizes_from(cells[1])} if cells else {}
