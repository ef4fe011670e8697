"""The rules that loosen or extend a network's problem."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, SupportsIndex

from . import _native
from ._numbers import Kind, Scalar, index, one
from ._terms import Rule, Terms

if TYPE_CHECKING:
    from typing_extensions import Self

ON_ARCS = frozenset({"convex_cost", "two_way", "two_way_with"})
"""The rules whose index is an arc's. Those of the others are nodes'."""
WITH_COST = frozenset({"two_way_with", "handling_cost"})
"""The rules whose first number is a cost. Apart from breakpoints, the others are quantities."""


class Ruled:
    """The part of `Network` that keeps rules. Each returns the network, so that calls chain."""

    _network: _native.Network
    _terms: Terms
    _rules: list[Rule]

    def _stated(self) -> Terms:
        """The terms as they are now, which later rules do not change."""
        return self._terms._replace(rules=tuple(self._rules)) if self._rules else self._terms

    def _widen(self, quantity: Kind = Kind.INTEGER, cost: Kind = Kind.INTEGER) -> None:
        names, old_quantity, old_cost, _ = self._terms
        if quantity > old_quantity or cost > old_cost:
            self._terms = Terms(names, max(quantity, old_quantity), max(cost, old_cost))

    def _add(self, *rules: Rule) -> Self:
        try:
            self._network.check(rules)
        except ValueError as error:
            # The library knows a node only by its index.
            labels = self._terms.names.labels
            named = re.sub(r"node (\d+)", lambda it: f"node {labels[int(it[1])]!r}", str(error))
            raise ValueError(named) from None
        self._rules += rules
        return self

    def _add_one(
        self, name: str, indices: list[int], cost: Scalar | None = None, **quantities: Scalar | None
    ) -> Self:
        """Adds a rule that takes a cost if it is one `WITH_COST`, and then these quantities."""
        found = [
            one(key, it, unlimited=key in ("most", "capacity")) for key, it in quantities.items()
        ]
        price = [one("cost", cost)] if name in WITH_COST else []
        self._add((name, indices, [number for number, _ in price + found]))
        for _, kind in found:
            self._widen(quantity=kind)
        for _, kind in price:
            self._widen(cost=kind)
        return self

    def _nodes(self, *nodes: Hashable) -> list[int]:
        return [self._terms.names.index(node) for node in nodes]

    def _ends(self, source: Hashable, sink: Hashable) -> list[int]:
        ends = self._nodes(source, sink)
        if ends[0] == ends[1]:
            raise ValueError(f"{source!r} is both the source and the sink")
        return ends

    def _forget(self, nodes: set[int], arcs: set[int]) -> None:
        """Drops the rules that name what was removed."""
        self._rules = [
            rule
            for rule in self._rules
            if (arcs if rule[0] in ON_ARCS else nodes).isdisjoint(rule[1])
        ]

    def clear_rules(self) -> Self:
        """Drop every rule, so that the supplies and costs hold as they stand."""
        self._rules = []
        return self

    def max_flow(self) -> Self:
        """Ship as much as possible, at the least cost. Every supply and demand becomes "at most".

        >>> network = aggarwal.Network({"mill": 10, "shop": -7}, [("mill", "shop", 3, 5)])
        >>> network.max_flow().solve().shipped
        5
        """
        return self._add_one("max_flow", [])

    def at_most(self, *nodes: Hashable) -> Self:
        """Let these nodes send less than their supply, or take less than their demand."""
        return self._add(*(("at_most", [at], []) for at in self._nodes(*nodes)))

    def at_least(self, *nodes: Hashable) -> Self:
        """Let these nodes send more than their supply, or take more than their demand."""
        return self._add(*(("at_least", [at], []) for at in self._nodes(*nodes)))

    def supply_between(self, node: Hashable, least: Scalar = 0, most: Scalar | None = None) -> Self:
        """Let a node send any amount from `least` to `most`, in place of its own supply."""
        return self._add_one("supply_between", self._nodes(node), least=least, most=most)

    def demand_between(self, node: Hashable, least: Scalar = 0, most: Scalar | None = None) -> Self:
        """Let a node take any amount from `least` to `most`, in place of its own supply."""
        return self._add_one("demand_between", self._nodes(node), least=least, most=most)

    def ship(self, amount: Scalar) -> Self:
        """Ship `amount` in all, from any supplies to any demands. Each becomes "at most"."""
        return self._add_one("ship", [], amount=amount)

    def maximize(self) -> Self:
        """Take the arcs' costs for profits, and seek the greatest total: the plan's `cost`."""
        return self._add_one("maximize", [])

    def node_capacity(self, node: Hashable, limit: Scalar) -> Self:
        """Limit what passes through a node: what arrives there, and what it supplies itself."""
        return self._add_one("node_capacity", self._nodes(node), limit=limit)

    def handling_cost(self, node: Hashable, cost: Scalar) -> Self:
        """Charge a cost, which may not be negative, for each unit that passes through a node."""
        return self._add_one("handling_cost", self._nodes(node), cost)

    def two_way(self, *arcs: SupportsIndex) -> Self:
        """Let these arcs be used backwards too, by a negative flow, on the same terms.

        They must have no lower bound, and going there and back must not pay.
        """
        return self._add(*(("two_way", [index("arc", arc)], []) for arc in arcs))

    def two_way_with(
        self, arc: SupportsIndex, cost: Scalar, capacity: Scalar | None = None
    ) -> Self:
        """Like `two_way` for one arc, but the way back has this cost and this capacity."""
        return self._add_one("two_way_with", [index("arc", arc)], cost, capacity=capacity)

    def send(self, source: Hashable, sink: Hashable, amount: Scalar) -> Self:
        """Send `amount` from `source` to `sink`, in place of their own supplies."""
        return self._add_one("send", self._ends(source, sink), amount=amount)

    def send_maximum(self, source: Hashable, sink: Hashable) -> Self:
        """Send as much as possible from `source` to `sink`, and that at the least cost."""
        return self._add_one("send_maximum", self._ends(source, sink))

    def send_cheapest(self, source: Hashable, sink: Hashable) -> Self:
        """Send whatever amount is cheapest from `source` to `sink`, as in object tracking."""
        return self._add_one("send_cheapest", self._ends(source, sink))

    def convex_cost(self, arc: SupportsIndex, breakpoints: Iterable[tuple[Scalar, Scalar]]) -> Self:
        """Make an arc dearer as it fills: units above each (flow, cost) pair's flow have its cost.

        >>> network = aggarwal.Network({"mill": 50, "shop": -50}, [("mill", "shop", 2)])
        >>> network.convex_cost(0, [(40, 3), (48, 4)]).solve().cost
        112
        """
        found = []
        for at, point in enumerate(breakpoints):
            try:
                flow, cost = point
            except (TypeError, ValueError):
                raise TypeError(f"breakpoints[{at}] must be a pair of a flow and a cost") from None
            for name, value in ("flow", flow), ("cost", cost):
                found.append(one(f"the {name} of breakpoints[{at}]", value))
        self._add(("convex_cost", [index("arc", arc)], [number for number, _ in found]))
        for at in range(0, len(found), 2):
            self._widen(found[at][1], found[at + 1][1])
        return self
