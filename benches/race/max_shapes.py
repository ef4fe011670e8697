"""Maximum-flow networks of the shapes that people solve. The last two nodes are the source and the sink."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from draft import PLENTY, Ints, both_ways, neighbours, smooth, triangulation
from numpy.random import Generator
from numpy.typing import ArrayLike


@dataclass
class Pipes:
    """So many inner nodes, and a row of tail, head and capacity for each arc."""

    inner: int
    arcs: Ints

    @staticmethod
    def of(inner: int, ends: ArrayLike, capacities: ArrayLike) -> "Pipes":
        tails, heads = np.asarray(ends)
        return Pipes(inner, np.zeros((0, 3), np.int64)).add(tails, heads, capacities)

    def add(self, tails: ArrayLike, heads: ArrayLike, capacities: ArrayLike) -> "Pipes":
        columns = np.broadcast_arrays(tails, heads, capacities)
        self.arcs = np.vstack([self.arcs, np.column_stack(columns).astype(np.int64)])
        return self

    def feed(self, nodes: ArrayLike, capacities: ArrayLike) -> "Pipes":
        return self.add(self.inner, nodes, capacities)

    def drain(self, nodes: ArrayLike, capacities: ArrayLike) -> "Pipes":
        return self.add(nodes, self.inner + 1, capacities)

    def write(self, path: Path) -> Path:
        with path.open("w") as file:
            print("p max", self.inner + 2, len(self.arcs), file=file)
            print(f"n {self.inner + 1} s\nn {self.inner + 2} t", file=file)
            rows = (self.arcs + [1, 1, 0]).tolist()
            file.writelines(f"a {tail} {head} {room}\n" for tail, head, room in rows)
        return path


def matching(rng: Generator, count: int, left: Ints, right: Ints) -> Pipes:
    pairs = rng.permutation(np.array([left, count + right]), axis=1)
    side = np.arange(count)
    return Pipes.of(2 * count, pairs, 1).feed(side, 1).drain(count + side, 1)


def ladder(rng: Generator) -> Pipes:
    """A matching in which each of 100,000 nodes may take one of the four nearest on the other side."""
    count = 100_000
    left = np.repeat(np.arange(count), 4)
    right = left + np.tile(np.arange(-1, 3), count)
    inside = (right >= 0) & (right < count)
    return matching(rng, count, left[inside], right[inside])


def random_matching(rng: Generator) -> Pipes:
    """The same with four random candidates."""
    count = 100_000
    left = np.repeat(np.arange(count), 4)
    return matching(rng, count, left, rng.integers(0, count, len(left)))


def picture(rng: Generator, sides: tuple[int, ...], width: int) -> tuple[Pipes, Ints]:
    """Noisy blobs, in which neighbours of like brightness are joined strongly; and the brightness."""
    field = smooth(rng, sides, width)
    shade = np.tanh(3 * field) + rng.normal(0, 0.4, len(field))
    tails, heads = ends = both_ways(neighbours(*sides))
    likeness = 1 + 100 * np.exp(-((shade[tails] - shade[heads]) ** 2))
    return Pipes.of(len(field), ends, likeness), (50 * shade).astype(np.int64)


def seeds(rng: Generator) -> Pipes:
    """An image cut between its border and a stroke in its middle."""
    pipes, _ = picture(rng, (400, 400), 25)
    cells = np.arange(pipes.inner).reshape(400, 400)
    border = np.setdiff1d(cells, cells[1:-1, 1:-1])
    return pipes.feed(cells[190:210, 100:300].ravel(), PLENTY).drain(border, PLENTY)


def labels(sides: tuple[int, ...], width: int, rng: Generator) -> Pipes:
    """An image cut in which every cell has a cost for each of the two labels."""
    pipes, shade = picture(rng, sides, width)
    cells, shade = np.arange(pipes.inner), np.clip(shade, -199, 199)
    return pipes.feed(cells, (200 + shade) // 8).drain(cells, (200 - shade) // 8)


def grid(rng: Generator) -> Pipes:
    """Flow from the left side of a square grid to the right."""
    side = 400
    ends, left = both_ways(neighbours(side, side)), side * np.arange(side)
    pipes = Pipes.of(side * side, ends, rng.integers(1, 1001, ends.shape[1]))
    return pipes.feed(left, PLENTY).drain(left + side - 1, PLENTY)


def frames(side: int, count: int, rng: Generator) -> Pipes:
    """As GENRMF: wide pipes within each square frame, and a random matching of narrow ones to the next."""
    size, within = side * side, both_ways(neighbours(side, side))
    firsts = size * np.arange(count)
    ends = np.hstack([first + within for first in firsts])
    pipes = Pipes.of(size * count, ends, 10_000 * size)
    heads = np.hstack([first + rng.permutation(size) for first in firsts[1:]])
    pipes.add(np.arange(len(heads)), heads, rng.integers(1, 10_001, len(heads)))
    return pipes.feed([0], 10**9).drain([pipes.inner - 1], 10**9)


def bisection(rng: Generator) -> Pipes:
    """The fewest roads that part the western quarter of a map from the eastern."""
    points = rng.random((200_000, 2))
    points = points[np.lexsort((points[:, 0], (50 * points[:, 1]).astype(int)))]
    edges = triangulation(points).T
    pipes = Pipes.of(len(points), both_ways(edges[rng.random(len(edges)) < 0.5].T), 1)
    west, east = (
        np.flatnonzero(far) for far in (points[:, 0] < 0.25, points[:, 0] > 0.75)
    )
    return pipes.feed(west, 100).drain(east, 100)


def pit(rng: Generator) -> Pipes:
    """The best open pit: a block of ore or waste can be dug once the five above it are."""
    depth, side = 30, 80
    cells = np.arange(depth * side * side).reshape(depth, side, side)
    grade = smooth(rng, cells.shape, 4) + rng.normal(0, 0.3, cells.size)
    values = (1500 * np.maximum(grade - 0.8, 0) - 150).astype(np.int64)
    padded = np.pad(cells[:-1], ((0, 0), (1, 1), (1, 1)), constant_values=-1)
    steps = [(1, 1), (0, 1), (2, 1), (1, 0), (1, 2)]
    above = np.stack([padded[:, y : y + side, x : x + side].ravel() for y, x in steps])
    ends = np.array([np.repeat(cells[1:], 5), above.T.ravel()])
    pipes = Pipes.of(cells.size, ends[:, ends[1] >= 0], values[values > 0].sum())
    ore, waste = np.flatnonzero(values > 0), np.flatnonzero(values < 0)
    return pipes.feed(ore, values[ore]).drain(waste, -values[waste])


SHAPES: dict[str, Callable[[Generator], Pipes]] = {
    "ladder": ladder,
    "random matching": random_matching,
    "image, seeds": seeds,
    "image, labels": partial(labels, (400, 400), 12),
    "volume, labels": partial(labels, (50, 50, 50), 4),
    "grid": grid,
    "frames, long": partial(frames, 20, 200),
    "frames, wide": partial(frames, 64, 12),
    "road bisection": bisection,
    "open pit": pit,
}
