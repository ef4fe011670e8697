"""A network as it is being generated, and what the generators share."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike, NDArray
from scipy.ndimage import gaussian_filter
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import maximum_flow
from scipy.spatial import Delaunay

Ints = NDArray[np.int64]
PLENTY = 10**6


@dataclass
class Draft:
    """Supplies, and a row of tail, head, capacity and cost for each arc."""

    supplies: Ints
    arcs: Ints

    @staticmethod
    def of(supplies: ArrayLike) -> "Draft":
        return Draft(np.asarray(supplies, np.int64), np.zeros((0, 4), np.int64))

    def add(
        self,
        tails: ArrayLike,
        heads: ArrayLike,
        capacities: ArrayLike,
        costs: ArrayLike,
    ) -> "Draft":
        columns = np.broadcast_arrays(tails, heads, capacities, costs)
        self.arcs = np.vstack([self.arcs, np.column_stack(columns).astype(np.int64)])
        return self

    def force(self, tails: ArrayLike, heads: ArrayLike, amounts: ArrayLike) -> "Draft":
        """Changes the supplies as arcs would that must carry these amounts."""
        np.subtract.at(self.supplies, np.asarray(tails), amounts)
        np.add.at(self.supplies, np.asarray(heads), amounts)
        return self

    def saturate(self, sources: ArrayLike, sinks: ArrayLike) -> "Draft":
        """Sets the supplies to those of a maximum flow between these nodes."""
        nodes = len(self.supplies)
        outer = Draft(self.supplies, self.arcs).add(nodes, sources, 10**8, 0)
        tails, heads, capacities, _ = outer.add(sinks, nodes + 1, 10**8, 0).arcs.T
        graph = csr_matrix(
            (capacities.astype(np.int32), (tails, heads)), (nodes + 2, nodes + 2)
        )
        flow = maximum_flow(graph, nodes, nodes + 1).flow
        self.supplies = flow[nodes:, :nodes].toarray().sum(axis=0)
        return self

    def write(self, path: Path) -> Path:
        with path.open("w") as file:
            print("p min", len(self.supplies), len(self.arcs), file=file)
            for node in np.flatnonzero(self.supplies):
                print("n", node + 1, self.supplies[node], file=file)
            np.savetxt(file, self.arcs + [1, 1, 0, 0], "a %d %d 0 %d %d")
        return path


def balanced(supplies: ArrayLike) -> Ints:
    whole = np.array(supplies, np.int64)
    whole[0] -= whole.sum()
    return whole


def neighbours(*sides: int) -> Ints:
    """The pairs of adjacent cells in a box, the earlier one first, as two rows."""
    cells = np.arange(np.prod(sides)).reshape(sides)
    pairs = [
        [np.delete(cells, end, axis).ravel() for end in (-1, 0)]
        for axis in range(len(sides))
    ]
    return np.hstack(pairs)


def both_ways(pairs: Ints) -> Ints:
    return np.hstack([pairs, pairs[::-1]])


def every_pair(rows: int, columns: int) -> Ints:
    """Each row with each column, as two rows. The columns are numbered after the rows."""
    pairs: Ints = np.indices((rows, columns)).reshape(2, -1)
    pairs[1] += rows
    return pairs


def triangulation(points: NDArray[np.float64]) -> Ints:
    """The edges of a Delaunay triangulation, as two rows."""
    corners = Delaunay(points).simplices
    sides = np.vstack([corners[:, :2], corners[:, 1:], corners[:, ::2]])
    return np.asarray(np.unique(np.sort(sides), axis=0).T, np.int64)


def scattered(rng: Generator, nodes: int, degree: int) -> Ints:
    tails = rng.integers(0, nodes, nodes * degree)
    return np.array([tails, (tails + rng.integers(1, nodes, len(tails))) % nodes])


def smooth(rng: Generator, sides: tuple[int, ...], width: int) -> NDArray[np.float64]:
    field = gaussian_filter(rng.normal(size=sides), width).ravel()
    return np.asarray((field - field.mean()) / field.std())
