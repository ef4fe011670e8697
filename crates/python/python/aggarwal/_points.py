"""Transport between point sets, with no matrix of costs."""

from __future__ import annotations

import operator
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

import numpy as np

from . import _native, _settings
from ._matrices import Shipments, shipments_of, weights
from ._numbers import Array, Kind, Numbers, Values, contiguous, item, items, one, place, typed
from ._settings import Settings

if TYPE_CHECKING:
    from typing_extensions import Unpack

LARGEST = 1e100


def _coordinates(name: str, given: object) -> tuple[Array, Kind]:
    """The points as rows of doubles. A number that no double stands for is refused."""
    array, kind = typed(name, given)
    if array.ndim not in (1, 2) or array.ndim == 2 and not array.shape[1]:
        raise ValueError(f"{name} must have the shape (points, dimensions), but has {array.shape}")
    if array.dtype.kind == "O":
        exact, kind = items(name, array)
        doubles = np.array([float(it or 0) for it in exact]).reshape(array.shape)
    else:
        doubles = contiguous(array, np.float64)
    fine = np.abs(doubles) <= LARGEST
    if not fine.all():
        at = int(np.argmin(fine))
        one(place(name, array.shape, at), array.flat[at])
        raise ValueError(f"{place(name, array.shape, at)} is larger than 1e100 in magnitude")
    if array.dtype.kind != "f":
        suspects = (np.abs(doubles) >= 2**53) | (array.dtype.kind == "O")
        for at in np.flatnonzero(suspects).tolist():
            stated, _ = item(array.flat[at])
            if Decimal(str(stated)) != Decimal(str(doubles.flat[at])):
                raise ValueError(f"{place(name, array.shape, at)} has more digits than a float")
    return (doubles if doubles.ndim == 2 else doubles[:, None]), kind


def _side(
    names: tuple[str, str], points: object, masses: object
) -> tuple[Array, Kind, Values, Kind]:
    """The coordinates of a set and their kind, and its weights and theirs."""
    if points is not None:
        coordinates, kind = _coordinates(names[0], points)
        return coordinates, kind, *weights(names[1], masses, len(coordinates))
    if masses is None:
        raise TypeError(f"{names[0]} is needed, unless {names[1]} is an array of weights on a grid")
    image, quantity = typed(names[1], masses)
    if not image.ndim:
        raise ValueError(f"{names[1]} must be an array, since {names[0]} is not given")
    values: Values = image.ravel()
    if image.dtype.kind == "O":
        values, quantity = items(names[1], image)
    for at in np.flatnonzero(~((image >= 0) & (image < np.inf)))[:1].tolist():
        one(place(names[1], image.shape, at), image.flat[at])
        raise ValueError(f"{place(names[1], image.shape, at)} is negative")
    cells = np.indices(image.shape, np.float64).reshape(image.ndim, image.size).T
    return cells, Kind.INTEGER, values, quantity


def transport_points(
    x: Numbers | list[list[float]] | None = None,
    y: Numbers | list[list[float]] | None = None,
    supplies: Numbers | None = None,
    demands: Numbers | None = None,
    metric: Literal["sqeuclidean", "euclidean", "cityblock"] = "sqeuclidean",
    *,
    partial: bool = False,
    threads: int | None = None,
    **settings: Unpack[Settings],
) -> Shipments:
    """Ship the supplies of one set of points to meet the demands of another, at the least cost.

    The answer is exactly optimal over all pairs, but no matrix of costs is made, and memory is
    linear in the points. Its rows are the points of `x`, and its columns those of `y`.

    Parameters
    ----------
    x, y : array_like of shape (points, dimensions), optional
        The sources and the targets, whose coordinates are taken as doubles. A flat list holds
        points on a line. Without `x`, `supplies` is an image or a histogram: each entry lies at
        its indices, and the rows of the answer count the flattened entries. Likewise for `y`.
    supplies, demands : array_like, optional
        The weight of each point, as for `transport`. Omitted weights are equal, and sum to 1.
    metric : {"sqeuclidean", "euclidean", "cityblock"}
        The cost of a pair: the sum of the squared differences as doubles compute it, axis by axis;
        the rounded root of that; or the exact sum of the absolute differences.
    partial : bool
        Whether to ship the smaller of the two totals, however far apart they are.
    threads : int, optional
        How many threads search for pairs; by default one for each core. The answer is the same.
    **settings
        See `Settings`.

    Raises
    ------
    Infeasible, Stopped
        If the totals differ, or there is no time.

    Examples
    --------
    >>> moves = aggarwal.transport_points([[0, 0], [6, 0]], [[6, 2], [0, 1]])
    >>> moves.rows, moves.columns, moves.amounts, moves.cost
    (array([0, 1]), array([1, 0]), array([0.5, 0.5]), 2.5)
    >>> aggarwal.transport_points(supplies=[[3, 0], [0, 0]], demands=[[0, 1], [0, 2]]).cost
    5
    """
    chosen = _settings.native(settings)
    count = _settings.cores() if threads is None else operator.index(threads)
    if count < 1:
        raise ValueError(f"threads is {threads}, and must be 1 or more")
    sources, source_kind, sent, supply = _side(("x", "supplies"), x, supplies)
    targets, target_kind, taken, demand = _side(("y", "demands"), y, demands)
    if sources.size and targets.size and sources.shape[1] != targets.shape[1]:
        raise ValueError(
            f"the sources have {sources.shape[1]} dimensions, but the targets {targets.shape[1]}"
        )
    answer = _native.transport_points(
        (sources if sources.size else targets).shape[1],
        (sources.ravel(), targets.ravel()),
        (sent, taken),
        (metric, bool(partial), min(count, 1024)),
        chosen,
    )
    kind = Kind.FLOAT if metric == "euclidean" else max(source_kind, target_kind)
    return shipments_of(answer, max(supply, demand), kind)
