"""Networks that are given as arrays, with nodes that count from 0."""

from __future__ import annotations

from typing import TYPE_CHECKING

from . import _native, _settings
from ._numbers import Kind, Numbers, Values, indices, numbers
from ._plans import Plan, plan_of
from ._settings import Settings
from ._terms import Names, Terms

if TYPE_CHECKING:
    from typing_extensions import Unpack


def bounds(
    capacities: Numbers | None, lower: Numbers | None, count: int
) -> tuple[Values | None, Values | None, Kind]:
    """The bounds of `count` arcs, as far as they are given."""
    most = least = None
    most_kind = least_kind = Kind.INTEGER
    if capacities is not None:
        most, most_kind = numbers("capacities", capacities, count, unlimited=True)
    if lower is not None:
        least, least_kind = numbers("lower", lower, count)
    return most, least, max(most_kind, least_kind)


def build(
    tails: Numbers,
    heads: Numbers,
    costs: Numbers,
    supplies: Numbers,
    capacities: Numbers | None = None,
    lower: Numbers | None = None,
) -> tuple[_native.Network, Terms]:
    """The network of the arguments of `solve`."""
    starts = indices("tails", tails)
    ends = indices("heads", heads, len(starts))
    prices, cost = numbers("costs", costs, len(starts))
    amounts, supply = numbers("supplies", supplies)
    most, least, bound = bounds(capacities, lower, len(starts))
    network = _native.Network.from_arrays(starts, ends, prices, amounts, most, least)
    return network, Terms(Names(range(len(amounts))), max(supply, bound), cost)


def solve(
    tails: Numbers,
    heads: Numbers,
    costs: Numbers,
    supplies: Numbers,
    capacities: Numbers | None = None,
    lower: Numbers | None = None,
    **settings: Unpack[Settings],
) -> Plan:
    """Find a flow of the least cost.

    Parameters
    ----------
    tails, heads : array_like of int
        The node that each arc leaves, and the node that it enters. Nodes count from 0.
    costs : array_like or number
        The cost of a unit on each arc.
    supplies : array_like
        For each node, its outflow minus its inflow. A demand is negative.
    capacities : array_like or number, optional
        The most flow on each arc. Infinity or None is no limit, which is the default.
    lower : array_like or number, optional
        The least flow on each arc; 0 by default.
    **settings
        algorithm, time_limit, progress and verify: see `Settings`.

    Raises
    ------
    Infeasible, Unbounded, Stopped
        If there is no optimal plan, or the time limit is reached first.

    Examples
    --------
    >>> plan = aggarwal.solve([0, 0, 1], [1, 2, 2], [1, 5, 1], [4, 0, -4], [3, 9, 9])
    >>> plan.cost, plan.flows
    (11, array([3, 1, 3]))
    """
    chosen = _settings.native(settings)
    network, terms = build(tails, heads, costs, supplies, capacities, lower)
    return plan_of(network.solve((), chosen), terms)
