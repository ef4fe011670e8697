"""The ways in which a solve ends without a plan."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from . import _native
from ._numbers import Array
from ._pickles import Parts, Pickled, answer_of, answer_parts
from ._terms import Terms


class Unsolved(Pickled, Exception):
    """A solve ended without an optimal plan. The message explains why."""

    _own = ("_proof",)
    _proof: tuple[_native.Answer, Terms] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self.args, self.__getstate__()

    def _save(self) -> Parts:
        return {} if self._proof is None else answer_parts(*self._proof)

    def _restore(self, parts: Parts) -> None:
        self._proof = answer_of(parts) if parts else None

    def _repr_svg_(self) -> str | None:
        if self._proof is None:
            return None
        answer, terms = self._proof
        return terms.picture(answer)


class Infeasible(Unsolved):
    """No flow meets the supplies and bounds, as this cut proves.

    Attributes
    ----------
    nodes : list
        Nodes that must send out more than can leave them, or receive more than can reach them.
    arcs : list of int
        The bottleneck: the arcs that cross the cut, each at its bound.
    full_nodes : list
        The nodes whose own capacity is part of the bottleneck.
    rows, columns : list of int
        The cut of a matrix or of point sets, which has no `nodes` or `arcs`.
    is_surplus : bool
        True if flow cannot get out of the cut, and False if it cannot get in.
    required, available : number
        What must cross the cut, and the smaller amount that can.

    Examples
    --------
    >>> try:
    ...     aggarwal.solve([0], [1], [3], supplies=[10, -10], capacities=[4])
    ... except aggarwal.Infeasible as cut:
    ...     print(cut.arcs, cut.required - cut.available)
    [0] 6
    """

    nodes: Sequence[Any] = ()
    arcs: Sequence[int] = ()
    full_nodes: Sequence[Any] = ()
    rows: Sequence[int] = ()
    columns: Sequence[int] = ()
    is_surplus: bool
    required: Any
    available: Any


class Unbounded(Unsolved):
    """There are flows of ever lower cost, or a maximum flow has no limit.

    Attributes
    ----------
    arcs : list of int
        A cycle of arcs without capacities, in order, or such a path from a source to a sink.
    cost : number
        The cost of sending one unit along them. For `aggarwal.max_flow` it is -1.
    """

    arcs: Sequence[int]
    cost: Any


class Stopped(Unsolved):
    """The time limit ended the solve. Solving the same `Network` again goes on from there.

    Attributes
    ----------
    pivots : int
        The pivots until then.
    cost : number or None
        The cost of a feasible flow, if one was reached. For `max_flow` it is minus the value.
    flows : ndarray or None
        That flow.
    """

    pivots: int
    cost: Any = None
    flows: Array | None = None


def failure(answer: _native.Answer, terms: Terms, message: str = "") -> Unsolved:
    """The exception for an answer that is not optimal."""
    message = message or answer.explain(terms.names.shown(), terms.rules)
    cost = answer.cost
    if answer.is_stopped:
        stopped = Stopped(message)
        stopped.pivots = answer.pivots
        if cost is not None:
            stopped.cost = terms.total.scalar(cost)
            stopped.flows = terms.quantity.array(answer.flows)
        return stopped
    error: Infeasible | Unbounded
    if cost is None:
        error = Infeasible(message)
        nodes, full, error.is_surplus, *amounts = answer.cut()
        error.nodes, error.full_nodes = (terms.names.of(it.tolist()) for it in (nodes, full))
        error.required, error.available = map(terms.quantity.scalar, amounts)
    else:
        error = Unbounded(message)
        error.cost = terms.cost.scalar(cost)
    error.arcs, error._proof = answer.arcs().tolist(), (answer, terms)
    return error
