"""Drop-ins for `ortools.graph.python.min_cost_flow` and `ortools.graph.python.max_flow`.

>>> from aggarwal.compat.ortools import SimpleMinCostFlow
>>> solver = SimpleMinCostFlow()
>>> arc = solver.add_arc_with_capacity_and_unit_cost(0, 1, capacity=5, unit_cost=2)
>>> solver.set_nodes_supplies([0, 1], [3, -3])
>>> solver.solve(), solver.optimal_cost(), solver.flow(arc)
(<Status.OPTIMAL: 1>, 6, 3)
"""

from __future__ import annotations

import operator
import warnings
from array import array
from enum import Enum, IntEnum
from typing import Any, NoReturn, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike

from .. import Infeasible, MaxFlow, Network, Plan, _max_flow
from .._numbers import MOST_NODES, Indices, as_array, index, index_end, place

__all__ = ["SimpleMaxFlow", "SimpleMinCostFlow"]


def _whole(name: str, given: ArrayLike) -> Indices:
    """An array of int64. OR-Tools cuts fractions off, and so does this, with a warning."""
    values = as_array(name, given)
    if values.dtype.kind not in "biufO":
        raise TypeError(f"{name} has the dtype {values.dtype}, and must hold integers")
    if values.dtype.kind in "bi":
        return values.astype(np.int64, copy=False)
    fits = np.asarray((values >= -(2**63)) & (values < 2**63))
    if not fits.all():
        at = int(np.argmin(fits))
        raise ValueError(
            f"{place(name, values.shape, at)} is {values.flat[at]}, which is no 64-bit integer"
        )
    whole = values.astype(np.int64)
    if (whole != values).any():
        warnings.warn(
            f"the fractions of {name} are cut off; aggarwal.solve keeps them", stacklevel=4
        )
    return whole


def _broadcast(**given: ArrayLike) -> tuple[Indices, ...]:
    arrays = []
    for name, values in given.items():
        arrays.append(_whole(name, values))
    try:
        return tuple(np.broadcast_arrays(*arrays))
    except ValueError:
        shapes = ", ".join(f"{name} {it.shape}" for name, it in zip(given, arrays, strict=True))
        raise ValueError(f"the shapes do not match: {shapes}") from None


def _integer(name: str, value: SupportsIndex) -> int:
    whole = operator.index(value)
    if not -(2**63) <= whole < 2**63:
        raise ValueError(f"{name} is {whole}, which is no 64-bit integer")
    return whole


def _view(values: array[int]) -> Indices:
    """While this lives, the list cannot grow."""
    return np.frombuffer(values, np.int64)


class _Status(IntEnum):
    __str__ = Enum.__str__


class _Arcs:
    """What the two solvers share: lists of arcs that grow, and the flows of the last solve."""

    def __init__(self) -> None:
        self._tails, self._heads, self._capacities = array("q"), array("q"), array("q")
        self._nodes = 0
        self._flows: Indices = np.zeros(0, np.int64)

    def __reduce__(self) -> NoReturn:
        """As in OR-Tools. A pickle would hold private lists, which a later release may not have."""
        raise TypeError(
            f"cannot pickle a {type(self).__name__}; an aggarwal.Network can be pickled"
        )

    def num_nodes(self) -> int:
        """One more than the greatest node that was named."""
        return self._nodes

    def num_arcs(self) -> int:
        """How many arcs were added."""
        return len(self._tails)

    def tail(self, arc: SupportsIndex) -> int:
        """The node that an arc leaves."""
        return self._tails[self._arc(arc)]

    def head(self, arc: SupportsIndex) -> int:
        """The node that an arc enters."""
        return self._heads[self._arc(arc)]

    def capacity(self, arc: SupportsIndex) -> int:
        """The most flow on an arc."""
        return self._capacities[self._arc(arc)]

    def set_arc_capacity(self, arc: SupportsIndex, capacity: SupportsIndex) -> None:
        """Change the most flow on an arc."""
        self._capacities[self._arc(arc)] = _integer("capacity", capacity)

    def flow(self, arc: SupportsIndex) -> int:
        """The flow on an arc in the last solve, which must have been optimal."""
        at = operator.index(arc)
        if not 0 <= at < len(self._flows):
            raise ValueError(f"no solve has found a flow for arc {at}")
        return int(self._flows.item(at))

    def flows(self, arcs: ArrayLike) -> Any:
        """The same for an array of arcs."""
        [chosen] = _broadcast(arcs=arcs)
        for extreme in (chosen.min(), chosen.max()) if chosen.size else ():
            self.flow(extreme)
        return self._flows[chosen] if chosen.ndim else self.flow(chosen)

    def _arc(self, arc: SupportsIndex) -> int:
        return index("arc", arc, len(self._tails))

    def _add_arc(self, tail: SupportsIndex, head: SupportsIndex, capacity: SupportsIndex) -> int:
        tail, head = index("tail", tail, MOST_NODES), index("head", head, MOST_NODES)
        self._capacities.append(_integer("capacity", capacity))
        self._tails.append(tail)
        self._heads.append(head)
        self._nodes = max(self._nodes, tail + 1, head + 1)
        return len(self._tails) - 1

    def _add_arcs(self, tails: Indices, heads: Indices, capacities: Indices) -> Any:
        self._nodes = max(
            self._nodes,
            index_end("tails", tails, MOST_NODES),
            index_end("heads", heads, MOST_NODES),
        )
        first = len(self._tails)
        for own, new in (
            (self._tails, tails),
            (self._heads, heads),
            (self._capacities, capacities),
        ):
            _extend(own, new)
        arcs = np.arange(first, len(self._tails), dtype=np.int32).reshape(tails.shape)
        return arcs if arcs.ndim else first

    def _set_capacities(self, arcs: Indices, capacities: Indices) -> None:
        index_end("arcs", arcs, len(self._tails))
        _view(self._capacities)[arcs] = capacities

    def _has_negative_capacity(self) -> bool:
        return bool(_view(self._capacities).min(initial=0) < 0)


def _extend(own: array[int], new: Indices) -> None:
    own.frombytes(new.ravel().view(np.uint8).data)


class SimpleMinCostFlow(_Arcs):
    """A minimum-cost-flow problem, with the methods and the statuses of OR-Tools' class."""

    class Status(_Status):
        """How a solve ended."""

        NOT_SOLVED = 0
        OPTIMAL = 1
        FEASIBLE = 2
        INFEASIBLE = 3
        UNBALANCED = 4
        BAD_RESULT = 5
        BAD_COST_RANGE = 6
        BAD_CAPACITY_RANGE = 7

    NOT_SOLVED, OPTIMAL, FEASIBLE, INFEASIBLE = tuple(Status)[:4]
    UNBALANCED, BAD_RESULT, BAD_COST_RANGE, BAD_CAPACITY_RANGE = tuple(Status)[4:]

    def __init__(self) -> None:
        super().__init__()
        self._costs, self._supplies = array("q"), array("q")
        # The last solve's plan, or its network if that was infeasible.
        self._solved: Plan | Network | None = None

    def add_arc_with_capacity_and_unit_cost(
        self,
        tail: SupportsIndex,
        head: SupportsIndex,
        capacity: SupportsIndex,
        unit_cost: SupportsIndex,
    ) -> int:
        """Add an arc, and return its index."""
        cost = _integer("unit_cost", unit_cost)
        arc = self._add_arc(tail, head, capacity)
        self._costs.append(cost)
        return arc

    def add_arcs_with_capacity_and_unit_cost(
        self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike, unit_costs: ArrayLike
    ) -> Any:
        """Add an arc for each item of arrays that broadcast, and return their indices."""
        *rest, costs = _broadcast(
            tails=tails, heads=heads, capacities=capacities, unit_costs=unit_costs
        )
        arcs = self._add_arcs(*rest)
        _extend(self._costs, costs)
        return arcs

    def set_arc_capacities(self, arcs: ArrayLike, capacities: ArrayLike) -> None:
        """Change the most flow on some arcs."""
        self._set_capacities(*_broadcast(arcs=arcs, capacities=capacities))

    def set_node_supply(self, node: SupportsIndex, supply: SupportsIndex) -> None:
        """Set a node's supply; a demand is negative."""
        node, supply = index("node", node, MOST_NODES), _integer("supply", supply)
        self._all_supplies(node + 1)[node] = supply

    def set_nodes_supplies(self, nodes: ArrayLike, supplies: ArrayLike) -> None:
        """Set the supplies of some nodes."""
        chosen, amounts = _broadcast(nodes=nodes, supplies=supplies)
        _view(self._all_supplies(index_end("nodes", chosen, MOST_NODES)))[chosen] = amounts

    def supply(self, node: SupportsIndex) -> int:
        """A node's supply."""
        return self._all_supplies()[index("node", node, self._nodes)]

    def unit_cost(self, arc: SupportsIndex) -> int:
        """The cost of a unit on an arc."""
        return self._costs[self._arc(arc)]

    def solve(self) -> Status:
        """Meet every supply and demand at the least cost."""
        return self._solve(as_much_as_possible=False)

    def solve_max_flow_with_min_cost(self) -> Status:
        """Ship as much as possible, and that at the least cost."""
        return self._solve(as_much_as_possible=True)

    def optimal_cost(self) -> int:
        """The cost of the last solve's flow, however large, or 0 if there is none."""
        return int(self._solved.cost) if isinstance(self._solved, Plan) else 0

    def maximum_flow(self) -> int:
        """The total that the last solve shipped or, if it was infeasible, could have shipped."""
        if isinstance(self._solved, Network):
            return int(self._solved.copy().max_flow().solve().shipped)
        return 0 if self._solved is None else int(self._solved.shipped)

    def _all_supplies(self, nodes: int = 0) -> array[int]:
        self._nodes = max(self._nodes, nodes)
        if len(self._supplies) < self._nodes:
            self._supplies.frombytes(bytes(8 * (self._nodes - len(self._supplies))))
        return self._supplies

    def _solve(self, as_much_as_possible: bool) -> Status:
        self._solved, self._flows = None, self._flows[:0]
        if self._has_negative_capacity():
            return self.Status.BAD_CAPACITY_RANGE
        lists = (self._tails, self._heads, self._costs, self._all_supplies(), self._capacities)
        network = Network.from_arrays(*map(_view, lists))
        try:
            self._solved = (network.max_flow() if as_much_as_possible else network).solve()
        except Infeasible:
            if sum(self._supplies):
                return self.Status.UNBALANCED
            self._solved = network
            return self.Status.INFEASIBLE
        self._flows = self._solved.flows
        return self.Status.OPTIMAL


class SimpleMaxFlow(_Arcs):
    """A maximum-flow problem, with the methods and the statuses of OR-Tools' class."""

    class Status(_Status):
        """How a solve ended."""

        OPTIMAL = 0
        POSSIBLE_OVERFLOW = 1
        BAD_INPUT = 2
        BAD_RESULT = 3

    OPTIMAL, POSSIBLE_OVERFLOW, BAD_INPUT, BAD_RESULT = tuple(Status)

    def __init__(self) -> None:
        super().__init__()
        self._solved: MaxFlow | None = None

    def add_arc_with_capacity(
        self, tail: SupportsIndex, head: SupportsIndex, capacity: SupportsIndex
    ) -> int:
        """Add an arc, and return its index."""
        return self._add_arc(tail, head, capacity)

    def add_arcs_with_capacity(
        self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike
    ) -> Any:
        """Add an arc for each item of arrays that broadcast, and return their indices."""
        return self._add_arcs(*_broadcast(tails=tails, heads=heads, capacities=capacities))

    def set_arcs_capacity(self, arcs: ArrayLike, capacities: ArrayLike) -> None:
        """Change the most flow on some arcs."""
        self._set_capacities(*_broadcast(arcs=arcs, capacities=capacities))

    def solve(self, source: SupportsIndex, sink: SupportsIndex) -> Status:
        """Find a maximum flow. That is none if the source or the sink is beyond every arc."""
        ends = operator.index(source), operator.index(sink)
        self._solved, self._flows = None, np.zeros(self.num_arcs(), np.int64)
        if ends[0] == ends[1] or min(ends) < 0 or self._has_negative_capacity():
            return self.Status.BAD_INPUT
        if max(ends) < self._nodes:
            lists = _view(self._tails), _view(self._heads), _view(self._capacities)
            self._solved = _max_flow.max_flow(*lists, *ends)
            self._flows = self._solved.flows
        return self.Status.OPTIMAL

    def optimal_flow(self) -> int:
        """The value of the last solve's flow, however large."""
        return 0 if self._solved is None else int(self._solved.value)

    def get_source_side_min_cut(self) -> list[int]:
        """The nodes that more flow could reach from the source, in rising order."""
        return [] if self._solved is None else np.flatnonzero(self._solved.source_side).tolist()

    def get_sink_side_min_cut(self) -> list[int]:
        """The nodes from which more flow could reach the sink, in rising order."""
        return [] if self._solved is None else np.flatnonzero(self._solved.sink_side).tolist()
