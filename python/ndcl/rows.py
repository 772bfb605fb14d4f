"""The rows of an instance."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from .links import Size
from .records import iterate
from .tuples import Extended


class Node(NamedTuple):
    id: Hashable
    x: float | None = None
    y: float | None = None


class _ArcTuple(NamedTuple):
    tail: Hashable
    head: Hashable
    fixed_cost: float
    unit_cost: float
    capacity: float | None = None
    max_units: float = 1
    id: Hashable = None


class Arc(Extended, _ArcTuple):
    """As a tuple, it ends with `id`. With `sizes`, its own `fixed_cost`, `capacity` and `max_units` are not read."""

    _further = ("direction", "sizes", "one_size", "existing_capacity", "activation_cost")
    direction: str = "one-way"
    sizes: tuple[Size, ...] | None = None
    one_size: bool = False
    existing_capacity: float = 0
    activation_cost: float = 0

    def __new__(
        cls,
        tail: Hashable,
        head: Hashable,
        fixed_cost: float | None = None,
        unit_cost: float | None = None,
        capacity: float | None = None,
        max_units: float = 1,
        id: Hashable = None,
        direction: str = "one-way",
        sizes: Iterable[Any] | None = None,
        one_size: bool = False,
        existing_capacity: float = 0,
        activation_cost: float = 0,
    ) -> Arc:
        arc = tuple.__new__(cls, (tail, head, fixed_cost, unit_cost, capacity, max_units, id))
        arc._set(
            direction, None if sizes is None else tuple(iterate(sizes)), one_size, existing_capacity, activation_cost
        )
        return arc


class Commodity(NamedTuple):
    origin: Hashable
    destination: Hashable
    demand: float = 1
    count: int = 1  # type: ignore[assignment]
    id: Hashable = None
