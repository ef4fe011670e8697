"""Drop-ins for SciPy's `linear_sum_assignment` and `min_weight_full_bipartite_matching`.

>>> from aggarwal.compat.scipy import linear_sum_assignment
>>> linear_sum_assignment([[4, 1, 3], [2, 0, 5], [3, 2, 2]])
(array([0, 1, 2]), array([1, 0, 2]))
"""

from __future__ import annotations

import math
import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import Infeasible, assign
from .._numbers import Array, Indices

__all__ = ["linear_sum_assignment", "min_weight_full_bipartite_matching"]


def _real(values: Array) -> Array:
    """Floats as doubles, as SciPy has them. Integers stay as they are, and so exact."""
    if values.dtype == np.float64:
        return values
    if not np.can_cast(values.dtype, np.float64):
        raise TypeError(f"Cannot cast array data from {values.dtype!r} to {np.dtype(float)!r}")
    return values.astype(np.float64, copy=False) if values.dtype.kind == "f" else values


def _is_hugely_constant(costs: Array) -> bool:
    """Whether all costs are one huge value. For any smaller one, `assign` finds the identity."""
    first = costs.item(0)
    return bool(1e299 < abs(first) < math.inf and (costs == first).all())


def linear_sum_assignment(
    cost_matrix: ArrayLike, maximize: bool = False
) -> tuple[Indices, Indices]:
    """The rows, in order, and the columns of a cheapest assignment. Infinity forbids a pair."""
    costs = np.asarray(cost_matrix)
    if costs.dtype == object and not isinstance(cost_matrix, np.ndarray):
        costs = np.asarray(cost_matrix, np.float64)
    costs = _real(costs)
    if costs.ndim != 2:
        raise ValueError(f"expected a matrix (2-D array), got a {costs.ndim} array")
    # SciPy's users rely on the identity where every assignment is as good as any other.
    if not costs.size or _is_hugely_constant(costs):
        return np.arange(min(costs.shape)), np.arange(min(costs.shape))
    try:
        pairs = assign(costs, maximize)
    except Infeasible as cut:
        raise ValueError("cost matrix is infeasible") from cut
    except ValueError as error:
        raise ValueError(f"matrix contains invalid numeric entries: {error}") from None
    return pairs.rows, pairs.columns


def min_weight_full_bipartite_matching(
    biadjacency: Any, maximize: bool = False
) -> tuple[Indices, Indices]:
    """The same for a sparse matrix in the CSR, CSC or COO format, whose zeros are no edges."""
    if not hasattr(biadjacency, "tocoo"):
        raise TypeError("graph must be sparse")
    if biadjacency.format not in ("csr", "csc", "coo"):
        raise TypeError("graph must be in CSC, CSR, or COO format.")
    edges = biadjacency.tocoo(copy=True)
    edges.sum_duplicates()
    edges.data = _real(edges.data)
    if not edges.data.all():
        warnings.warn("explicit zero weights are removed before matching", stacklevel=2)
        edges.eliminate_zeros()
    try:
        pairs = assign(edges, maximize)
    except Infeasible as cut:
        raise ValueError("no full matching exists") from cut
    return pairs.rows, pairs.columns
