"""The names of an exported model's variables, by the user's own ids."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cached_property
from typing import Any

from . import _core
from .instance import Instance


class VariableNames:
    """Each dict holds the variables that the model has, and no others. It is made when it is first used."""

    def __init__(self, instance: Instance, names: str) -> None:
        self._instance, self._names = instance, names

    def _variables(self, letter: str) -> list[tuple[str, list[int]]]:
        """With their indices, from 0."""
        names = (name for name in self._names.split() if name[0] == letter)
        return [(name, [int(number) - 1 for number in name.split("_")[1:]]) for name in names]

    def _flows(self, letter: str) -> dict[tuple[Any, ...], str]:
        arcs, commodities = self._instance.arcs, self._instance.commodities
        return {
            (commodities[commodity].id, arcs[arc].id, *(number + 1 for number in copy)): name
            for name, (commodity, arc, *copy) in self._variables(letter)
            if arc < len(arcs)
        }

    def _added(self, role: str, rows: tuple[Any, ...]) -> dict[Hashable, str]:
        owners = _core.added_arcs(self._instance._core, role)
        return {rows[owners[arc]].id: name for name, (arc,) in self._variables("z") if arc in owners}

    @cached_property
    def arcs(self) -> dict[Hashable, str]:
        """By arc: its units if it is plain, and otherwise 1 if any unit is built."""
        arcs = self._instance.arcs
        return {arcs[arc].id: name for name, (arc,) in self._variables("z") if arc < len(arcs)}

    @cached_property
    def sizes(self) -> dict[tuple[Hashable, Hashable], str]:
        """By arc and size: the units on an arc that is not plain. Without a list of sizes, its own is "1"."""
        return {
            (arc.id, arc.sizes[size].id if arc.sizes else "1"): name
            for name, (row, size) in self._variables("y")
            for arc in [self._instance.arcs[row]]
        }

    @cached_property
    def flows(self) -> dict[tuple[Any, ...], str]:
        """By commodity and arc: the copies that go from tail to head. A copy's own variable adds its number, from 1."""
        return self._flows("x")

    @cached_property
    def backward_flows(self) -> dict[tuple[Any, ...], str]:
        """The same from head to tail, on a two-way arc."""
        return self._flows("b")

    @cached_property
    def hubs(self) -> dict[Hashable, str]:
        """By node: 1 if the hub is open."""
        return self._added("hub", self._instance.nodes)

    @cached_property
    def unserved(self) -> dict[Hashable, str]:
        """By commodity: its copies that stay without a route."""
        return self._added("bypass", self._instance.commodities)
