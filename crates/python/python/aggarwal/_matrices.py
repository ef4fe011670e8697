"""Assignment and transport, from a matrix of costs."""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

import numpy as np

from . import _native, _settings
from ._failures import Infeasible, Stopped, Unsolved
from ._numbers import Array, Indices, Kind, Numbers, Values, contiguous, numbers, one, typed
from ._pickles import Parts, Solved, sealed, unsealed
from ._settings import Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Sparse(Protocol):
    """A sparse matrix or array of SciPy."""

    def tocoo(self) -> Any: ...


Costs: TypeAlias = Numbers | Sparse | list[list[Any]]


class Shipments(Solved):
    """What goes from each row to each column, and the potentials that prove it best.

    `rows`, `columns` and `amounts` list the cells in use, by rows and then by columns. Between
    point sets, the sources are the rows. The numbers have the types of a `Plan`'s.
    """

    _own = ("_answer", "_quantity", "_cost", "_pairs")

    def _hold(self, answer: _native.Shipments, quantity: Kind, cost: Kind) -> Shipments:
        self._answer, self._quantity, self._cost = answer, quantity, cost
        self._pairs = answer.pairs()
        return self

    def _save(self) -> Parts:
        kinds = {"quantities": self._quantity.word, "costs": self._cost.word}
        return {"answer": sealed(self._answer)} | kinds

    def _restore(self, parts: Parts) -> None:
        answer = _native.Shipments(unsealed(parts["answer"]))
        self._hold(answer, Kind.named(parts["quantities"]), Kind.named(parts["costs"]))

    def __repr__(self) -> str:
        return f"<Shipments in {len(self.rows)} cells, of cost {self.cost}>"

    def _list(self, name: str, kind: Kind) -> Array:
        return kind.array(lambda rounded: self._answer.numbers(name, rounded))

    @property
    def cost(self) -> Any:
        """The sum of each amount times its cost."""
        return max(self._quantity, self._cost).scalar(self._answer.cost)

    @property
    def rows(self) -> Indices:
        """The row of each cell in use."""
        return self._pairs[0]

    @property
    def columns(self) -> Indices:
        """The column of each cell in use."""
        return self._pairs[1]

    @cached_property
    def amounts(self) -> Array:
        """The amount in each cell in use; in an assignment, 1."""
        return self._list("amounts", self._quantity)

    @cached_property
    def row_potentials(self) -> Array:
        """A row's and a column's potentials add up to their cost if their cell is in use.

        Otherwise they add up to no more than that; to no less, if the problem maximizes.
        """
        return self._list("row_potentials", self._cost)

    @cached_property
    def column_potentials(self) -> Array:
        """See `row_potentials`."""
        return self._list("column_potentials", self._cost)

    @cached_property
    def unmet_supplies(self) -> Array:
        """What each row keeps of its supply."""
        return self._list("unmet_rows", self._quantity)

    @cached_property
    def unmet_demands(self) -> Array:
        """What each column lacks of its demand."""
        return self._list("unmet_columns", self._quantity)

    def exact(self) -> Shipments:
        """The same shipments with a `Decimal` in place of each float."""
        return shipments_of(self._answer, self._quantity.exact(), self._cost.exact())


Matrix: TypeAlias = tuple[tuple[int, int], tuple[Values, tuple[Indices, Indices] | None], Kind]
"""The shape; the costs row after row, or those of the listed cells with these; and their kind."""

_DOUBLES = np.dtype(np.float64)


def _matrix(costs: Any, maximize: bool) -> Matrix:
    # A tracker's small matrix is solved in microseconds, so the usual case goes first.
    if type(costs) is np.ndarray and costs.dtype is _DOUBLES and costs.ndim == 2 and costs.size:
        flat = costs.ravel()
        if flat.flags.aligned:
            return costs.shape, (flat, None), Kind.FLOAT
    cells: Any = None
    if hasattr(costs, "tocoo"):
        listed = costs.tocoo(copy=True)
        listed.sum_duplicates()
        (array, kind), shape, cells = (
            typed("costs", listed.data),
            listed.shape,
            (listed.row, listed.col),
        )
    else:
        array, kind = typed("costs", costs)
        shape = array.shape
    if len(shape) != 2:
        raise ValueError(f"costs must have two dimensions, but has the shape {shape}")
    values: Values = array.ravel()
    if array.dtype.kind == "O":
        # Exact numbers have no infinity, so a forbidden cell is left out instead.
        allowed = np.flatnonzero(values != (-math.inf if maximize else math.inf))
        cells = cells or np.unravel_index(np.arange(array.size), shape)
        cells = cells[0][allowed], cells[1][allowed]
        entries = zip(*cells, array.ravel()[allowed], strict=True)
        found = [one(f"costs[{row}, {column}]", cost) for row, column, cost in entries]
        values = [value for value, _ in found]
        kind = max((kind for _, kind in found), default=kind)
    if cells is not None:
        cells = contiguous(cells[0], np.int64), contiguous(cells[1], np.int64)
    return (int(shape[0]), int(shape[1])), (values, cells), kind


def _failure(answer: _native.Shipments, quantity: Kind) -> Unsolved:
    cut = answer.cut()
    if cut is None:
        stopped = Stopped(str(answer))
        stopped.pivots = answer.pivots
        return stopped
    error = Infeasible(str(answer))
    rows, columns, error.is_surplus, supply, demand = cut
    error.rows, error.columns = rows.tolist(), columns.tolist()
    amounts = (supply, demand) if error.is_surplus else (demand, supply)
    error.required, error.available = map(quantity.scalar, amounts)
    return error


def shipments_of(answer: _native.Shipments, quantity: Kind, cost: Kind) -> Shipments:
    if not answer.is_optimal:
        raise _failure(answer, quantity)
    return Shipments.__new__(Shipments)._hold(answer, quantity, cost)


def weights(name: str, given: object, count: int) -> tuple[Values, Kind]:
    """The argument `name`. If it is omitted, the weights are equal and sum to 1."""
    return numbers(name, 1 / (count or 1) if given is None else given, count)


def assign(
    costs: Costs, maximize: bool = False, *, partial: bool = False, **settings: Unpack[Settings]
) -> Shipments:
    """Pair rows with columns, each at most once, until the fewer are all paired.

    Parameters
    ----------
    costs : array_like or sparse matrix
        The cost of each pair. An infinite cost forbids its pair (``-inf`` if `maximize`), and a
        sparse matrix allows only the entries that it stores, zeros included.
    maximize : bool
        Whether to seek the greatest total.
    partial : bool
        Whether to pair as many as possible where not all can be.
    **settings
        See `Settings`.

    Raises
    ------
    Infeasible, Stopped
        If too few can be paired, or the time limit is reached.

    Examples
    --------
    >>> pairs = aggarwal.assign([[4, 1, 3], [3, 0, 5]])
    >>> pairs.rows, pairs.columns, pairs.cost
    (array([0, 1]), array([2, 1]), 3)
    """
    shape, cells, kind = _matrix(costs, maximize)
    rules, chosen = (bool(maximize), bool(partial)), _settings.native(settings)
    return shipments_of(_native.transport(shape, cells, None, rules, chosen), Kind.INTEGER, kind)


def transport(
    costs: Costs,
    supplies: Numbers | None = None,
    demands: Numbers | None = None,
    *,
    maximize: bool = False,
    partial: bool = False,
    **settings: Unpack[Settings],
) -> Shipments:
    """Ship the supplies of the rows to meet the demands of the columns, at the least cost.

    No weight is rescaled or exceeded. If any has a fraction, a millionth of the total may be left
    unshipped, so that weights which were normalised in floating point just work.

    Parameters
    ----------
    costs : array_like or sparse matrix
        As for `assign`.
    supplies, demands : array_like, optional
        The weight of each row and each column. Omitted weights are equal, and sum to 1.
    maximize : bool
        Whether to seek the greatest total.
    partial : bool
        Whether to ship as much as possible where not everything can be.
    **settings
        See `Settings`.

    Raises
    ------
    Infeasible, Stopped
        If too little can be shipped, or the time limit is reached.

    Examples
    --------
    >>> moves = aggarwal.transport([[1, 4], [2, 3]], supplies=[3, 2], demands=[1, 4])
    >>> moves.rows, moves.columns, moves.amounts, moves.cost
    (array([0, 0, 1]), array([0, 1, 1]), array([1, 2, 2]), 15)
    """
    shape, cells, kind = _matrix(costs, maximize)
    sent, supply = weights("supplies", supplies, shape[0])
    taken, demand = weights("demands", demands, shape[1])
    rules, chosen = (bool(maximize), bool(partial)), _settings.native(settings)
    answer = _native.transport(shape, cells, (sent, taken), rules, chosen)
    return shipments_of(answer, max(supply, demand), kind)
