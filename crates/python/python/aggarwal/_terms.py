"""What Python knows of a problem besides its native network."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from . import _native
from ._numbers import Item, Kind

Rule: TypeAlias = tuple[str, list[int], list[Item]]
"""A method of the library's `Model` by its name, with its nodes or its arc, and its numbers."""


class Names:
    """The nodes' names, by index. They only ever grow, so that a plan can share its network's."""

    def __init__(self, labels: list[Any] | range, removed: frozenset[int] = frozenset()) -> None:
        self.labels, self.removed = labels, removed

    @cached_property
    def places(self) -> dict[Hashable, int]:
        """The index of each node that has not been removed."""
        return {name: at for at, name in enumerate(self.labels) if at not in self.removed}

    def index(self, node: Hashable, count: int | None = None) -> int:
        """The index of a node, which must be among the first `count`."""
        at = self.places.get(node)
        if at is None or count is not None and at >= count:
            raise ValueError(f"the node {node!r} is not in the network")
        return at

    def extend(self, nodes: Iterable[Hashable]) -> None:
        if isinstance(self.labels, range):
            self.labels = list(self.labels)
        for node in nodes:
            self.places[node] = len(self.labels)
            self.labels.append(node)

    def copy(self, *removed: int) -> Names:
        return Names(self.labels[:], self.removed.union(removed))

    def of(self, indices: Iterable[int]) -> list[Any]:
        return [self.labels[at] for at in indices]

    def shown(self) -> int | list[str]:
        """For explanations and pictures: the first node's number, or the text of every name."""
        if isinstance(self.labels, range):
            return self.labels.start
        return [str(label).encode(errors="replace").decode() for label in self.labels]


class Terms(NamedTuple):
    """The names, the kinds of the quantities and of the costs, and the rules."""

    names: Names
    quantity: Kind = Kind.INTEGER
    cost: Kind = Kind.INTEGER
    rules: tuple[Rule, ...] = ()

    def exact(self) -> Terms:
        return self._replace(quantity=self.quantity.exact(), cost=self.cost.exact())

    def picture(self, answer: _native.Answer) -> str | None:
        return answer.draw(self.names.shown(), self.rules)

    @property
    def total(self) -> Kind:
        return max(self.quantity, self.cost)
