"""Further maximum-flow networks, from the textbooks and from planning."""

from collections.abc import Callable
from functools import partial

import numpy as np
from draft import PLENTY, Ints, both_ways, neighbours, scattered
from max_shapes import Pipes
from numpy.random import Generator


def random_pipes(rng: Generator, inner: int, ends: Ints, most: int = 1000) -> Pipes:
    return Pipes.of(inner, ends, rng.integers(1, most, ends.shape[1]))


def across(rows: int, columns: int, is_one_way: bool, rng: Generator) -> Pipes:
    """From the left side of a grid to the right."""
    pairs, left = neighbours(rows, columns), columns * np.arange(rows)
    pipes = random_pipes(rng, rows * columns, pairs if is_one_way else both_ways(pairs))
    room = 2000 if is_one_way else PLENTY
    return pipes.feed(left, room).drain(left + columns - 1, room)


def two_points(rng: Generator) -> Pipes:
    """From one cell of a grid to a distant one."""
    pipes = random_pipes(rng, 400**2, both_ways(neighbours(400, 400)))
    return pipes.feed([50 * 401], PLENTY).drain([350 * 401], PLENTY)


def levels(width: int, count: int, rng: Generator) -> Pipes:
    """Each node has arcs to three random ones of the next level."""
    first, last = np.arange(width), width * (count - 1)
    tails = np.repeat(np.arange(last), 3)
    heads = (tails // width + 1) * width + rng.integers(0, width, len(tails))
    pipes = random_pipes(rng, width * count, np.array([tails, heads]), 10_000)
    return pipes.feed(first, 30_000).drain(last + first, 30_000)


def forwards(rng: Generator, count: int, degree: int, reach: int) -> Ints:
    """So many arcs from each node of a line to some of the next."""
    tails = np.repeat(np.arange(count), degree)
    ends = np.array([tails, tails + rng.integers(1, reach, len(tails))])
    return np.asarray(ends[:, ends[1] < count])


def line(rng: Generator) -> Pipes:
    """From one end of a thick line to the other."""
    count, ends = 16_384, np.arange(8)
    pipes = random_pipes(rng, count, forwards(rng, count, 32, 256), PLENTY)
    return pipes.feed(ends, 100 * PLENTY).drain(count - 1 - ends, 100 * PLENTY)


def acyclic(rng: Generator) -> Pipes:
    """Each of 1,000 nodes has an arc to every later one."""
    pipes = random_pipes(rng, 1000, np.array(np.triu_indices(1000, 1)), PLENTY)
    return pipes.feed([0], 1000 * PLENTY).drain([999], 1000 * PLENTY)


def sparse(rng: Generator) -> Pipes:
    """A random network with 300 ways in and 300 ways out."""
    count = 100_000
    pipes = random_pipes(rng, count, scattered(rng, count, 6))
    return pipes.feed(rng.choice(count, 300), 3000).drain(rng.choice(count, 300), 3000)


def friendships(rng: Generator, count: int, edges: int, shape: float) -> Ints:
    """Both directions of edges whose ends have heavy-tailed degrees."""
    weights = rng.pareto(shape, count) + 1
    ends = rng.choice(count, (2, edges), p=weights / weights.sum())
    return both_ways(ends[:, ends[0] != ends[1]])


def communities(rng: Generator) -> Pipes:
    """The fewest friendships that part ten popular people from ten others."""
    ends = friendships(rng, 100_000, 400_000, 1.5)
    popular = np.argsort(-np.bincount(ends[0]))[:20]
    pipes = Pipes.of(100_000, ends, 1)
    return pipes.feed(popular[::2], PLENTY).drain(popular[1::2], PLENTY)


def densest(rng: Generator) -> Pipes:
    """Goldberg's test for a subgraph of six edges a node."""
    nodes, ends = np.arange(50_000), friendships(rng, 50_000, 250_000, 1.8)
    degrees = np.bincount(ends[0], minlength=len(nodes))
    return Pipes.of(len(nodes), ends, 1).feed(nodes, degrees).drain(nodes, 12)


def disjoint(rng: Generator) -> Pipes:
    """Paths that share no cell, across a grid of which a fifth is blocked."""
    side = 300
    cells, left = np.arange(side**2), side * np.arange(side)
    tails, heads = both_ways(neighbours(side, side))
    pipes = Pipes.of(2 * side**2, [cells, side**2 + cells], rng.random(side**2) < 0.8)
    pipes.add(side**2 + tails, heads, 1)
    return pipes.feed(left, 1).drain(side**2 + left + side - 1, 1)


def deadlines(rng: Generator) -> Pipes:
    """5,000 jobs that may be interrupted share 90 machines, each within a window of 100 periods."""
    jobs, periods = np.arange(5000), np.arange(2000)
    lengths = rng.integers(1, 20, len(periods))
    windows = (rng.integers(0, 1900, (len(jobs), 1)) + np.arange(100)).ravel()
    ends = [np.repeat(jobs, 100), len(jobs) + windows]
    pipes = Pipes.of(len(jobs) + len(periods), ends, lengths[windows])
    pipes.feed(jobs, rng.integers(50, 700, len(jobs)))
    return pipes.drain(len(jobs) + periods, 90 * lengths)


def evacuation(rng: Generator) -> Pipes:
    """How many can leave a town of 900 crossings by its four exits in 150 minutes."""
    tails, heads = both_ways(neighbours(30, 30))
    grid = np.arange(150 * 900).reshape(150, 900)
    widths, times = rng.integers(1, [[10], [4]], (2, len(tails)))
    starts = grid[:-3, :1]
    ends = [(starts + tails).ravel(), (starts + 900 * times + heads).ravel()]
    pipes = Pipes.of(grid.size, ends, np.tile(widths, len(starts)))
    pipes.add(grid[:-1].ravel(), grid[1:].ravel(), 50)
    pipes.feed(grid[0], rng.integers(0, 20, 900))
    return pipes.drain(grid[:, [0, 29, 450, 899]].ravel(), 30)


def cover(rng: Generator) -> Pipes:
    """The fewest chains that cover 60,000 tasks, each of which six later ones may follow."""
    tasks = np.arange(60_000)
    ends = forwards(rng, len(tasks), 6, 300) + [[0], [len(tasks)]]
    return Pipes.of(2 * len(tasks), ends, 1).feed(tasks, 1).drain(len(tasks) + tasks, 1)


def dominoes(rng: Generator) -> Pipes:
    """The most dominoes on a board with holes."""
    side = 450
    is_whole = rng.random(side**2) < 0.92
    is_black = np.indices((side, side)).sum(axis=0).ravel() % 2 == 0
    ends = both_ways(neighbours(side, side))
    pipes = Pipes.of(
        side**2, ends[:, is_whole[ends].all(axis=0) & is_black[ends[0]]], 1
    )
    pipes.feed(np.flatnonzero(is_whole & is_black), 1)
    return pipes.drain(np.flatnonzero(is_whole & ~is_black), 1)


def projects(rng: Generator) -> Pipes:
    """The best choice among 100,000 projects, each of which needs four earlier ones."""
    values, tails = (
        rng.integers(-100, 100, 100_000),
        np.repeat(np.arange(1, 100_000), 4),
    )
    heads = (tails * rng.random(len(tails)) ** 0.1).astype(np.int64)
    pipes = Pipes.of(len(values), [tails, heads], 1000 * PLENTY)
    gains, losses = np.flatnonzero(values > 0), np.flatnonzero(values < 0)
    return pipes.feed(gains, values[gains]).drain(losses, -values[losses])


SHAPES: dict[str, Callable[[Generator], Pipes]] = {
    "one-way grid": partial(across, 400, 400, True),
    "long grid": partial(across, 32, 4096, False),
    "two points": two_points,
    "levels, long": partial(levels, 64, 2048),
    "levels, wide": partial(levels, 2048, 64),
    "thick line": line,
    "dense acyclic": acyclic,
    "sparse": sparse,
    "communities": communities,
    "densest subgraph": densest,
    "disjoint paths": disjoint,
    "deadlines": deadlines,
    "evacuation": evacuation,
    "path cover": cover,
    "dominoes": dominoes,
    "projects": projects,
}
