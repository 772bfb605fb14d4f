"""Groups: arcs and hubs of which at most so many may be open."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

from .errors import InputError
from .tables import Rows, frame_rows


class Group(NamedTuple):
    """At most `max_open` of these arcs have a unit built and these hubs a route passing through, counted together."""

    max_open: int
    arcs: tuple[Hashable, ...] = ()
    hubs: tuple[Hashable, ...] = ()
    id: Hashable = None


def member_rows(groups: Rows) -> Rows:
    """As groups.csv has them, with one row for each member. A table that has that form already stays as it is."""
    if isinstance(groups, Mapping | str) or not isinstance(groups, Iterable):
        return groups
    rows: list[Any] = []
    for number, row in enumerate(frame_rows(groups), 1):
        if isinstance(row, tuple | list):
            if not 0 < len(row) <= len(Group._fields):
                raise InputError(f"row {number} of the groups is not a tuple of {', '.join(Group._fields)}")
            row = Group(*row)._asdict()
        if not isinstance(row, Mapping) or not row.keys() & {"arcs", "hubs"}:
            rows.append(row)
            continue
        if unknown := row.keys() - set(Group._fields):
            raise InputError(f"row {number} of the groups has the unknown key {min(map(repr, unknown))}")
        group = {"group": number if row.get("id") is None else row["id"], "max_open": row.get("max_open")}
        members = [{kind: member} for kind in ("arc", "hub") for member in _members(row.get(kind + "s", ()), number)]
        rows += [group | member for member in members or [{}]]
    return rows


def _members(given: Any, number: int) -> Iterable[Any]:
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise InputError(f"row {number} of the groups has {given!r} where a list of ids belongs")
    return given
