"""Maximum flows and minimum cuts."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native, _settings
from ._arrays import build
from ._failures import failure
from ._numbers import MOST_NODES, Array, Indices, Kind, Numbers, frozen, index, index_end, indices
from ._pickles import Parts, Solved, sealed, unsealed
from ._settings import Settings
from ._terms import Terms

if TYPE_CHECKING:
    from typing_extensions import Unpack


class MaxFlow(Solved):
    """A maximum flow, and the minimum cut that proves it.

    The numbers have the types of a `Plan`'s, and the arrays are read-only.
    """

    _own = ("_answer", "_quantity")
    _answer: _native.Maximum
    _quantity: Kind

    @classmethod
    def _of(cls, answer: _native.Maximum, quantity: Kind) -> MaxFlow:
        flow = cls.__new__(cls)
        flow._answer, flow._quantity = answer, quantity
        return flow

    def _save(self) -> Parts:
        return {"answer": sealed(self._answer), "quantities": self._quantity.word}

    def _restore(self, parts: Parts) -> None:
        self._answer = _native.Maximum(unsealed(parts["answer"]))
        self._quantity = Kind.named(parts["quantities"])

    def __repr__(self) -> str:
        return f"<MaxFlow of value {self.value}>"

    @property
    def value(self) -> Any:
        """The amount that goes from the source to the sink."""
        return self._quantity.scalar(self._answer.value)

    @cached_property
    def flows(self) -> Array:
        """The flow on each arc."""
        return frozen(self._quantity.array(self._answer.flows))

    @cached_property
    def source_side(self) -> NDArray[np.bool_]:
        """For each node, whether it is on the source's side of a minimum cut.

        The default algorithm gives the smallest such side.
        """
        return frozen(self._answer.source_side())

    @cached_property
    def sink_side(self) -> NDArray[np.bool_]:
        """For each node, whether it is on the sink's side of every minimum cut."""
        return frozen(self._answer.sink_side())

    @cached_property
    def arcs(self) -> Indices:
        """The arcs that leave `source_side`. All are full, and their capacities sum to `value`."""
        return frozen(self._answer.arcs())

    def exact(self) -> MaxFlow:
        """The same flow with a `Decimal` in place of each float."""
        return MaxFlow._of(self._answer, self._quantity.exact())


def max_flow(
    tails: Numbers,
    heads: Numbers,
    capacities: Numbers,
    source: SupportsIndex,
    sink: SupportsIndex,
    **settings: Unpack[Settings],
) -> MaxFlow:
    """Find a maximum flow from `source` to `sink`, and a minimum cut.

    Parameters
    ----------
    tails, heads : array_like of int
        The ends of each arc. The nodes count from 0 to the greatest that is named.
    capacities : array_like or number
        The most flow on each arc. Infinity or None is no limit.
    source, sink : int
        Two different nodes.
    **settings
        See `Settings`.

    Raises
    ------
    Unbounded, Stopped
        If a path from the source to the sink has no limit, or the time limit is reached.

    Examples
    --------
    >>> cut = aggarwal.max_flow([0, 0, 1], [1, 2, 2], [5, 2, 3], source=0, sink=2)
    >>> cut.value, cut.flows, cut.source_side
    (5, array([3, 2, 3]), array([ True,  True, False]))
    """
    source, sink = index("source", source, MOST_NODES), index("sink", sink, MOST_NODES)
    tails, heads = indices("tails", tails), indices("heads", heads)
    ends = index_end("tails", tails, MOST_NODES), index_end("heads", heads, MOST_NODES)
    supplies = np.zeros(max(source + 1, sink + 1, *ends), np.int64)
    return cut_of(*build(tails, heads, 0, supplies, capacities), source, sink, settings)


def cut_of(
    network: _native.Network, terms: Terms, source: int, sink: int, settings: Settings
) -> MaxFlow:
    found = _native.max_flow(network, source, sink, _settings.native(settings))
    if isinstance(found, tuple):
        answer, message = found
        raise failure(answer, terms._replace(cost=terms.quantity), message)
    return MaxFlow._of(found, terms.quantity)
