"""Frames, dicts and lists as tables, which the readers of the files then take."""

from __future__ import annotations

import functools
import json
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, TypeAlias

from . import _core
from .cells import Speller, is_blank
from .errors import InputError
from .tuples import Extended

Rows: TypeAlias = Iterable[Any]
"""A pandas frame, a dict, or an iterable of mappings, named tuples or plain tuples."""

GEOGRAPHIC = "EPSG:4326"
_POSITIONS = {
    "nodes": ("id", "x", "y"),
    "arcs": ("from", "to", "fixed_cost", "unit_cost", "capacity", "max_units", "id"),
    "sizes": ("capacity", "fixed_cost", "max_units", "id"),
    "commodities": ("origin", "destination", "demand", "count", "id"),
    "groups": ("group", "max_open", "arc", "hub"),
}


@dataclass
class Table:
    titles: list[Any]
    columns: list[list[Any]]
    omits_defaults: bool = False
    """No cell was given as blank, so one that is empty needs no warning."""
    crs: str = ""
    meant: set[str] = field(default_factory=set)
    """The newer fields that a record of ours has, and that therefore have no other meaning."""
    has_other_index: bool = False
    """It is a frame whose index is not its row numbers from 1."""

    def csv(self, speller: Speller, options: _core.ReadOptions) -> str:
        lists = _core.column_of_sizes([str(title) for title in self.titles], options)
        columns = (
            map(speller.cell, map(size_list, column) if at == lists else column)
            for at, column in enumerate(self.columns)
        )
        header = ",".join(speller.cell(title) for title in self.titles)
        return "\n".join([header, *map(",".join, zip(*columns, strict=True)), ""])


def size_list(sizes: Any) -> Any:
    """An arc's own sizes as the JSON that a cell of a file holds. Anything else is left for the reader to judge."""
    if isinstance(sizes, str | Mapping) or not isinstance(sizes, Iterable):
        return sizes
    text = Speller().text
    try:
        rows = [_mapping("sizes", row, 0) for row in frame_rows(sizes)]
    except InputError:
        return sizes
    return json.dumps([{str(key): text(cell)[0] for key, cell in row.items()} for row in rows])


def table_of(name: str, rows: Rows, options: _core.ReadOptions) -> Table:
    given: Any = rows
    if isinstance(rows, PathLike) or (isinstance(rows, str) and name != "nodes" and rows):
        raise InputError(f"the {name} are given as the path {rows!r}; ndcl.read reads files")
    if name != "nodes" and getattr(getattr(given, "index", None), "nlevels", 1) > 1 and given.ndim == 1:
        given = given.to_frame(_series_title(name, given.name, options)) if given.dtype.kind in "iuf" else given
    if hasattr(given, "columns"):
        return _from_frame(name, given, options)
    return _from_dict(name, given, options) if isinstance(given, Mapping) else _from_rows(name, list(given))


def frame_rows(rows: Rows) -> Iterable[Any]:
    """A frame's rows as dictionaries, with its index if that has a name. Anything else as it is."""
    frame: Any = rows
    if not hasattr(frame, "columns"):
        return rows
    titles, columns = _frame_columns(frame)
    return [dict(zip(titles, cells, strict=True)) for cells in zip(*columns, strict=True)]


def _series_title(name: str, title: Any, options: _core.ReadOptions) -> Any:
    is_used = _core.field_of(name, str(title)) or any(str(title) in source for source in options.columns.values())
    return "demand" if name == "commodities" and (title is None or not is_used) else title


def _values(column: Any) -> list[Any]:
    """Narrow floats stay numpy's, which know their own shortest digits."""
    array = column.to_numpy()
    values: list[Any] = list(array) if array.dtype.kind == "f" and array.itemsize < 8 else column.tolist()
    return values


def _frame_columns(frame: Any) -> tuple[list[Any], list[list[Any]]]:
    # Of several levels of headings, the last names a matrix's columns, and the first those of an aggregate.
    headings = frame.columns
    is_matrix = headings.names[-1] is not None or (len(headings) > 1 and headings.get_level_values(0).nunique() == 1)
    titles = headings.get_level_values(-1 if is_matrix else 0).tolist()
    levels = [at for at, title in enumerate(frame.index.names) if title is not None and title not in titles]
    columns = [*map(frame.index.get_level_values, levels), *(frame.iloc[:, at] for at in range(len(titles)))]
    titles = ["" if re.fullmatch(r"Unnamed: \d+", str(title)) else title for title in titles]
    return [*(frame.index.names[at] for at in levels), *titles], [_values(column) for column in columns]


def _from_frame(name: str, frame: Any, options: _core.ReadOptions) -> Table:
    titles, columns = _frame_columns(frame)
    index = frame.index
    if titles and not any(index.names) and not _core.has_names(name, list(map(str, titles)), options):
        added = _index_titles(name, frame)
        titles[:0], columns[:0] = added, [_values(index.get_level_values(at)) for at in range(len(added))]
    crs = frame.attrs.get("crs", "")
    if (shapes := getattr(frame, "active_geometry_name", None)) is not None and shapes in titles:
        titles = ["geometry" if title == shapes else title for title in titles]
        crs = frame.crs
    return Table(
        titles,
        columns,
        crs=crs_name(crs),
        has_other_index=not index.empty and index.tolist() != [*range(1, len(index) + 1)],
    )


def _index_titles(name: str, frame: Any) -> list[str]:
    """What an index without a name stands for, in a frame whose columns name no nodes."""
    is_default = type(frame.index).__name__ == "RangeIndex"
    if frame.index.nlevels == 2 and name in ("arcs", "commodities"):
        return list(_POSITIONS[name][:2])
    if name == "nodes" and not is_default:
        return ["id"]
    is_matrix = frame.dtypes.iloc[0].kind in "iuf" and not (is_default and isinstance(frame.columns[0], str))
    if name != "commodities" or not is_matrix:
        return []
    return ["to" if (_core.field_of(name, str(frame.columns.names[-1])) or ("",))[0] == "origin" else ""]


def crs_name(crs: Any) -> str:
    """Of a name, or of one of pyproj's reference systems."""
    if not hasattr(crs, "is_geographic"):
        return str(crs or "")
    if crs.is_geographic:
        return GEOGRAPHIC
    in_metres = bool(crs.axis_info) and crs.axis_info[0].unit_name == "metre"
    code = crs.to_epsg()
    return ("plane" if code is None else f"EPSG:{code}") + (" +units=m" if in_metres else "")


def _is_sequence(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)


def _from_dict(name: str, rows: Mapping[Any, Any], options: _core.ReadOptions) -> Table:
    """Columns by their headings; a matrix as a dict of dicts; or rows by their ids or their two ends."""
    values = list(rows.values())

    def names_nodes(keys: Iterable[Any]) -> bool:
        return _core.has_names(name, [str(key) for key in keys], options)

    are_columns = all(isinstance(value, Collection) and not isinstance(value, str) for value in values)
    are_points = name == "nodes" and all(isinstance(value, tuple) for value in values) and "id" not in rows
    if are_columns and not are_points and names_nodes(rows):
        labels = dict.fromkeys(label for value in values if isinstance(value, Mapping) for label in value)
        columns = [[*map(value.get, labels)] if isinstance(value, Mapping) else list(value) for value in values]
        if len(set(map(len, columns))) > 1:
            raise InputError(f"the columns of the {name} differ in length")
        return Table(list(rows), columns)
    are_nested = bool(values) and all(isinstance(value, Mapping) for value in values)
    inner = list(dict.fromkeys(key for value in values for key in value)) if are_nested else []
    has_ends = all(isinstance(key, tuple) for key in rows) and not any(isinstance(key, tuple) for key in inner)
    if name == "commodities" and inner and not has_ends and not names_nodes(inner):
        return Table(["from/to", *inner], [list(rows), *([value.get(key) for value in values] for key in inner)])
    return _from_rows(name, [_keyed_row(name, key, value, options) for key, value in rows.items()], list(values))


def _keyed_row(name: str, key: Any, value: Any, options: _core.ReadOptions) -> dict[Any, Any]:
    fields = _POSITIONS[name]
    if name == "sizes":
        return {"arc": "*", **_mapping(name, value, 0), "id": key}
    is_record = isinstance(value, Mapping) or hasattr(value, "_asdict")
    named = _mapping(name, value, 0) if is_record else {}
    if name == "nodes":
        keys = {"id": key}
    elif isinstance(key, tuple) and len(key) in (2, 3) and not _core.has_names(name, list(map(str, named)), options):
        keys = dict(zip(fields, key[:2], strict=False)) | ({"id": key} if len(key) == 3 else {})
    else:
        return overridden(name, _mapping(name, value, 0), {"id": key})
    if is_record:
        return overridden(name, named, keys)
    cells, rest = tuple(value) if _is_sequence(value) else (value,), [title for title in fields if title not in keys]
    if len(cells) > len(rest) or (name == "nodes" and len(cells) == 1):
        return {**keys, "value": value}  # The reader warns of this column.
    return {**keys, **dict(zip(rest, cells, strict=False))}


def _mapping(name: str, row: Any, number: int) -> Mapping[Any, Any]:
    """A row under its own headings; a plain tuple under the fields' names."""
    fields = _POSITIONS[name]
    if hasattr(row, "_asdict"):
        cells: Mapping[Any, Any] = row._asdict()
        return cells
    if isinstance(row, Mapping):
        return row
    if titles := getattr(getattr(row, "dtype", None), "names", None):
        return {title: row[title] for title in titles}
    if _is_sequence(row) and len(given := tuple(row)) <= len(fields):
        return dict(zip(fields, given, strict=False))
    if name == "nodes":
        return {"id": row}
    which = f"row {number} of the {name}" if number else f"{row!r} among the {name}"
    raise InputError(f"{which} is not a mapping, or a tuple of {', '.join(fields)}")


def _from_rows(name: str, rows: list[Any], originals: list[Any] | None = None) -> Table:
    mappings = [_mapping(name, row, number) for number, row in enumerate(rows, 1)]
    headings = _shared_headings(name, list(dict.fromkeys(map(tuple, mappings))))
    if any(keys != titles for keys, titles in headings.items()):
        mappings = [dict(zip(headings[tuple(row)], row.values(), strict=True)) for row in mappings]
    titles = list(dict.fromkeys(title for row_titles in headings.values() for title in row_titles))
    given = rows if originals is None else originals
    return Table(
        titles,
        [[row.get(title) for row in mappings] for title in titles],
        omits_defaults=not any(is_blank(cell) for row in rows if isinstance(row, Mapping) for cell in row.values()),
        crs=GEOGRAPHIC if any(getattr(row, "_is_lon_lat", False) for row in given) else "",
        meant={title for row in given if isinstance(row, Extended) for title in vars(row)},
    )


def _shared_headings(name: str, key_lists: list[tuple[Any, ...]]) -> dict[tuple[Any, ...], tuple[Any, ...]]:
    """For rows that call one field by different names, such as `tail` and `from`: the best of those for each key."""

    def best(keys: Iterable[Any]) -> dict[str, Any]:
        known = [(match, key) for key in keys if (match := _core.field_of(name, str(key))) and "(" not in str(key)]
        return {match[0]: key for match, key in reversed(sorted(known, key=lambda entry: entry[0][1]))}

    shared = best(dict.fromkeys(key for keys in key_lists for key in keys))
    headings = {}
    for keys in key_lists:
        renamed = {key: shared[title] for title, key in best(keys).items() if shared[title] not in keys}
        headings[keys] = tuple(renamed.get(key, key) for key in keys)
    return headings


def overridden(name: str, row: Mapping[Any, Any], cells: Mapping[str, Any]) -> dict[Any, Any]:
    """The row with these cells in place of any under another spelling of their fields' names."""
    return {**{key: cell for key, cell in row.items() if _own_field(name, key) not in cells}, **cells}


@functools.lru_cache(maxsize=1024)
def _own_field(name: str, key: Any) -> str | None:
    match = _core.field_of(name, str(key))
    return match[0] if match and match[1] == 0 else None
