"""The optimal answers to networks."""

from __future__ import annotations

import math
from collections.abc import Hashable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _frames, _native
from ._failures import failure
from ._numbers import Array, frozen, with_infinity
from ._pickles import Parts, Pickled, Solved, answer_of, answer_parts
from ._terms import Terms

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Sensitivity(Pickled):
    """How far the costs may change before a plan does. The numbers have the type of the costs.

    If other plans tie with this one, some range ends at its arc's own cost. If other prices would
    prove the plan as well, these are the lowest, so a further unit of demand may cost more.

    Attributes
    ----------
    prices : ndarray
        What a unit is worth at each node.
    reduced_costs : ndarray
        For each arc, how much a further unit on it would change the total at those prices.
    lowest_costs, highest_costs : ndarray
        For each arc, the range of its cost in which the plan stays optimal. An end may be infinite.
    is_widest : bool
        False if many ties cut the search short. The ranges then hold, but may be too narrow.
    """

    prices: Array
    reduced_costs: Array
    lowest_costs: Array
    highest_costs: Array
    is_widest: bool


class Plan(Solved):
    """A cheapest flow, and the potentials that prove it. Later edits do not change it.

    Integers in give `int64` arrays out, or Python integers where those would overflow. Decimals
    give Decimals. Floats give the nearest floats, and `exact` has the true values. The arrays are
    read-only.

    Examples
    --------
    >>> plan = aggarwal.solve([0, 0], [1, 1], [3, 5], [10, -10], capacities=[6, 9])
    >>> plan.flows, plan.reduced_costs
    (array([6, 4]), array([-2,  0]))
    """

    _own = ("_answer", "_terms")
    _answer: _native.Answer
    _terms: Terms

    @classmethod
    def _of(cls, answer: _native.Answer, terms: Terms) -> Plan:
        plan = cls.__new__(cls)
        plan._answer, plan._terms = answer, terms
        return plan

    def _save(self) -> Parts:
        return answer_parts(self._answer, self._terms)

    def _restore(self, parts: Parts) -> None:
        self._answer, self._terms = answer_of(parts)

    def __repr__(self) -> str:
        return f"<Plan of cost {self.cost}>"

    def _repr_svg_(self) -> str | None:
        return self._terms.picture(self._answer)

    @property
    def cost(self) -> Any:
        """The total cost, or under the rule `Network.maximize` the total profit."""
        return self._terms.total.scalar(self._answer.cost or "")

    @cached_property
    def flows(self) -> Array:
        """The flow on each arc."""
        return frozen(self._terms.quantity.array(self._answer.flows))

    @cached_property
    def potentials(self) -> Array:
        """The potential of each node. They remain a proof if a constant is added to all."""
        return frozen(self._terms.cost.array(self._answer.potentials))

    @cached_property
    def reduced_costs(self) -> Array:
        """``costs - potentials[tails] + potentials[heads]``, computed exactly.

        Where it is positive the flow is at its lower bound, and where negative at its capacity.
        """
        return frozen(self._terms.cost.array(self._answer.reduced_costs))

    @cached_property
    def supplies(self) -> Array:
        """What each node sends, or takes if it is negative. Rules can let that vary."""
        return frozen(self._terms.quantity.array(self._answer.supplies))

    @property
    def shipped(self) -> Any:
        """The total that the nodes send."""
        return self._terms.quantity.scalar(self._answer.shipped())

    @cached_property
    def unmet(self) -> dict[Any, Any]:
        """The supply that each node keeps or, if negative, the demand that it lacks, where any."""
        names, kind, _, rules = self._terms
        return {names.labels[at]: kind.scalar(it) for at, it in self._answer.unmet(rules)}

    @cached_property
    def throughputs(self) -> Array:
        """What passes through each node: the greater of what arrives there and what leaves."""
        return frozen(self._terms.quantity.array(self._answer.throughputs))

    def sensitivity(self) -> Sensitivity:
        """The nodes' prices, and the range of each arc's cost in which this plan stays optimal.

        >>> report = aggarwal.solve([0, 0], [1, 1], [3.0, 5.0], [10, -10]).sensitivity()
        >>> report.prices, report.lowest_costs, report.highest_costs
        (array([0., 3.]), array([-inf,   3.]), array([ 5., inf]))
        """
        report, kind = self._answer.sensitivity(self._terms.rules), self._terms.cost
        lowest, highest = (
            with_infinity(
                kind.array(partial(report.costs, end > 0)),
                np.flatnonzero(report.unlimited(end > 0)),
                end,
            )
            for end in (-math.inf, math.inf)
        )
        prices, reduced_costs = kind.array(report.prices), kind.array(report.reduced_costs)
        return Sensitivity(prices, reduced_costs, lowest, highest, report.is_widest)

    def flow(self, tail: Hashable, head: Hashable) -> Any:
        """The flow from one node to another, on all the arcs that lead that way.

        It is negative where a two-way arc is used backwards.
        """
        arcs = self._arcs_by_ends.get((self._index(tail), self._index(head)))
        if arcs is None:
            raise ValueError(f"no arc leads from {tail!r} to {head!r}")
        return self._terms.quantity.scalar(self._answer.total(arcs))

    def potential(self, node: Hashable) -> Any:
        """The potential of a node."""
        return self.potentials.item(self._index(node))

    def exact(self) -> Plan:
        """The same plan with a `Decimal` in place of each float.

        >>> aggarwal.solve([0], [1], [0.1], [3, -3]).exact().cost
        Decimal('0.3')
        """
        return Plan._of(self._answer, self._terms.exact())

    def to_pandas(self) -> pd.DataFrame:
        """The table of `Network.to_pandas`, with the columns flow and reduced_cost added."""
        more = {"flow": self.flows, "reduced_cost": self.reduced_costs}
        return _frames.arc_table(self._answer.network, self._terms, more)

    def _index(self, node: Hashable) -> int:
        return self._terms.names.index(node, self._answer.network.node_count)

    @cached_property
    def _arcs_by_ends(self) -> dict[tuple[int, int], list[int]]:
        network = self._answer.network
        tails, heads = (network.indices("tails").tolist(), network.indices("heads").tolist())
        arcs: dict[tuple[int, int], list[int]] = {}
        for arc in network.indices("present").tolist():
            arcs.setdefault((tails[arc], heads[arc]), []).append(arc)
        return arcs


def plan_of(answer: _native.Answer, terms: Terms) -> Plan:
    """Raises the failure of an answer that is not optimal."""
    if not answer.is_optimal:
        raise failure(answer, terms)
    return Plan._of(answer, terms)
