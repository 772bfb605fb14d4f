"""Python's values as the cells of a table."""

from __future__ import annotations

import json
import math
from collections.abc import Hashable, Mapping
from datetime import timedelta
from typing import Any

from . import _core
from .errors import InputError

UNLIMITED_UNITS = 2**63 - 1
_WHOLE_BELOW = 1e16
"""From here on, a float's digits are no longer those of a whole number that somebody meant."""


def is_blank(value: object) -> bool:
    """None, or what pandas and numpy put in an empty cell."""
    kind = type(value).__name__
    if isinstance(value, float) or kind.startswith(("float", "timedelta64", "datetime64")):
        return bool(value != value)
    return value is None or kind in ("NAType", "NaTType")


def plain(value: Any) -> Any:
    """A number of any library as an int or a float, and a duration as a timedelta. Anything else as it is."""
    kind = getattr(getattr(value, "dtype", None), "kind", "") if getattr(value, "ndim", 0) == 0 else ""
    if kind == "m":
        return value.astype("timedelta64[us]").item()
    if kind == "f":
        return float(str(value))  # A float32 of 2.4 stands for 2.4, and not for 2.4000000953674316.
    if isinstance(value, str) or kind in ("U", "M"):
        return value
    try:
        return int(value) if kind == "b" or hasattr(value, "__index__") else float(value)
    except (TypeError, ValueError, OverflowError):
        return value


class Speller:
    """Writes cells. Objects that are equal get one text, since they are one id."""

    def __init__(self) -> None:
        self._texts: dict[Hashable, str] = {}

    def text(self, value: Any) -> tuple[str, bool]:
        """And whether it is a number."""
        kind = type(value)
        if kind is str:
            return value, False
        if kind is not int and kind is not float:
            if is_blank(value):
                return "", False
            if not isinstance(value, tuple | bytes) and type(number := plain(value)) in (int, float, timedelta):
                return (str(number), False) if isinstance(number, timedelta) else self.text(number)
            return self._object_text(value), False
        if kind is float and value != value:
            return "", False
        return str(int(value) if kind is float and value.is_integer() and abs(value) < _WHOLE_BELOW else value), True

    def cell(self, value: Any) -> str:
        """As a sheet is held: text is quoted, and numbers are not."""
        text, is_number = self.text(value)
        try:
            return text if is_number else _core.quoted(text)
        except TypeError:
            raise InputError(f"{text!r} is not valid Unicode") from None

    def _object_text(self, value: Any) -> str:
        shape = getattr(value, "__geo_interface__", value)
        if isinstance(shape, Mapping) and "coordinates" in shape:
            return json.dumps(dict(shape), default=lambda array: array.tolist())
        try:
            return self._texts.setdefault(value, str(value))
        except TypeError:
            return str(value)


def amount(value: Any, field: str) -> float:
    """A duration counts in hours."""
    number = plain(value)
    if isinstance(number, timedelta):
        return _core.hours(number.total_seconds(), field.endswith("max_time"))
    try:
        return math.inf if isinstance(number, str) and number == "unlimited" else float(number)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"the {field} {value!r} is not a number") from None


def whole(value: Any, field: str) -> int:
    number = amount(value, field)
    if number >= UNLIMITED_UNITS:
        return UNLIMITED_UNITS
    if number < 0 or not number.is_integer():
        raise InputError(f"the {field} {value!r} is not a whole number of 0 or more")
    return value if isinstance(value, int) else int(number)
