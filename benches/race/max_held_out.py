"""Maximum-flow networks on which no change to the engine was chosen: they show what carries over."""

from collections.abc import Callable

import numpy as np
from draft import PLENTY, both_ways, every_pair, neighbours, smooth, triangulation
from max_shapes import Pipes, matching
from numpy.random import Generator
from scipy.spatial import KDTree


def rides(rng: Generator) -> Pipes:
    """The most riders that get one of their six nearest cars."""
    count = 60_000
    riders, cars = rng.random((2, count, 2))
    nearest = np.asarray(KDTree(cars).query(riders, 6)[1]).ravel()
    return matching(rng, count, np.repeat(np.arange(count), 6), nearest)


def structural_rank(rng: Generator) -> Pipes:
    """The rank of the pattern of a sparse matrix, which has blocks of 100 rows and a few other entries."""
    count = 80_000
    rows = rng.integers(0, count, 5 * count)
    near = rows // 100 * 100 + rng.integers(0, 100, len(rows))
    far = rng.integers(0, count, len(rows))
    return matching(rng, count, rows, np.where(rng.random(len(rows)) < 0.9, near, far))


def shifts(rng: Generator) -> Pipes:
    """4,000 workers take up to 18 shifts in four weeks, one a day at most, among four that suit them."""
    workers, days, posts = 4000, 28, 500
    own = workers + np.arange(workers * days)
    first = own[-1] + 1
    pipes = Pipes.of(first + days * posts, [(own - workers) // days, own], 1)
    tails = np.repeat(own, 4)
    chosen = (posts * rng.random(len(tails)) ** 1.5).astype(np.int64)
    pipes.add(tails, first + (tails - workers) % days * posts + chosen, 1)
    pipes.feed(np.arange(workers), 18)
    return pipes.drain(np.arange(first, pipes.inner), rng.integers(2, 9, days * posts))


def league(rng: Generator) -> Pipes:
    """Whether the games left among 500 teams can end so that none passes a given score."""
    teams = 500
    sides = np.array(np.triu_indices(teams, 1))
    games = teams + np.arange(sides.shape[1])
    pipes = Pipes.of(teams + len(games), [np.tile(games, 2), sides.ravel()], PLENTY)
    pipes.feed(games, rng.integers(1, 4, len(games)))
    return pipes.drain(np.arange(teams), rng.integers(100, 900, teams))


def margins(rng: Generator) -> Pipes:
    """A table of 700 rows and columns, with bounds on its cells and given sums."""
    side = 700
    ends, lines = every_pair(side, side), np.arange(side)
    pipes = Pipes.of(2 * side, ends, rng.integers(1, 20, ends.shape[1]))
    rows, columns = rng.integers(500, 6500, (2, side))
    return pipes.feed(lines, rows).drain(side + lines, columns)


def stereo(rng: Generator) -> Pipes:
    """Ishikawa's network for a smooth map of 16 depths on 100 by 100 pixels."""
    side, depths = 100, 16
    cells = np.arange(depths * side**2).reshape(depths, side**2)
    truth = depths / 2 + 3 * smooth(rng, (side, side), 8)
    misfit = np.minimum(np.abs(np.arange(1, depths)[:, None] - truth), 4).ravel()
    upwards = np.array([cells[:-1].ravel(), cells[1:].ravel()])
    pipes = Pipes.of(
        cells.size, upwards, 10 * misfit + rng.integers(1, 30, len(misfit))
    )
    pipes.add(upwards[1], upwards[0], PLENTY)
    tails, heads = both_ways(neighbours(side, side))
    pipes.add(cells[1:-1, tails].ravel(), cells[1:-1, heads].ravel(), 6)
    return pipes.feed(cells[0], PLENTY).drain(cells[-1], PLENTY)


def stitching(rng: Generator) -> Pipes:
    """The least visible seam through the overlap of two photographs."""
    rows, columns = 1000, 150
    unlike = np.abs(smooth(rng, (rows, columns), 3))
    tails, heads = ends = both_ways(neighbours(rows, columns))
    pipes = Pipes.of(len(unlike), ends, 1 + 100 * (unlike[tails] + unlike[heads]))
    left = columns * np.arange(rows)
    return pipes.feed(left, PLENTY).drain(left + columns - 1, PLENTY)


def mesh(rng: Generator) -> Pipes:
    """Two labels for the corners of a triangulation, with noisy evidence."""
    points = rng.random((80_000, 2))
    ends = both_ways(triangulation(points))
    pipes = Pipes.of(len(points), ends, rng.integers(5, 40, ends.shape[1]))
    signal = 15 * np.sin(20 * points).prod(axis=1)
    evidence = rng.normal(signal, 40).astype(np.int64)
    inside, outside = np.flatnonzero(evidence > 0), np.flatnonzero(evidence < 0)
    return pipes.feed(inside, evidence[inside]).drain(outside, -evidence[outside])


def water(rng: Generator) -> Pipes:
    """How much 40 waterworks can deliver to 120,000 junctions, through pipes of very unequal width."""
    points = rng.random((120_000, 2))
    edges = triangulation(points).T
    edges = edges[rng.random(len(edges)) < 0.6].T
    widths = np.tile(rng.lognormal(5, 1.2, edges.shape[1]), 2)
    pipes = Pipes.of(len(points), both_ways(edges), 1 + widths)
    works = rng.choice(len(points), 40)
    return pipes.feed(works, PLENTY).drain(np.arange(len(points)), 1)


def data_centre(rng: Generator) -> Pipes:
    """The traffic that half of 20,000 racks can send to the rest, through three tiers of switches."""
    racks, pods, spines = 20_000, 4000, 1000
    tails = np.repeat(np.arange(racks), 8)
    lower = [tails, racks + tails // 100 * 20 + rng.integers(0, 20, len(tails))]
    tails = racks + np.repeat(np.arange(pods), 16)
    upper = [tails, racks + pods + rng.integers(0, spines, len(tails))]
    ends = both_ways(np.hstack([lower, upper]))
    pipes = Pipes.of(
        racks + pods + spines,
        ends,
        np.tile(rng.choice([10, 40, 100], ends.shape[1] // 2), 2),
    )
    senders, receivers = np.arange(racks).reshape(2, -1)
    return pipes.feed(senders, rng.integers(0, 300, len(senders))).drain(receivers, 150)


def freight(rng: Generator) -> Pipes:
    """The most loads that 300,000 timed trains can take from ten ports to ten towns, among 200 yards."""
    yards, hours, trains = 200, 500, 300_000
    grid = np.arange(hours * yards).reshape(hours, yards)
    starts, origins = rng.integers(0, [[hours - 12], [yards]], (2, trains))
    goals = (origins + rng.integers(-6, 7, trains)) % yards
    ends = [grid[starts, origins], grid[starts + rng.integers(1, 12, trains), goals]]
    pipes = Pipes.of(grid.size, ends, rng.integers(5, 60, trains))
    pipes.add(grid[:-1].ravel(), grid[1:].ravel(), 200)
    return pipes.feed(grid[::24, :10].ravel(), 2000).drain(grid[:, 95:105].ravel(), 80)


def vertex_cover(rng: Generator) -> Pipes:
    """The lightest set of nodes that touches every edge of a bipartite graph."""
    count = 70_000
    side, ends = np.arange(count), rng.integers(0, count, (2, 5 * count))
    pipes = Pipes.of(2 * count, ends + [[0], [count]], PLENTY)
    left, right = rng.integers(1, 100, (2, count))
    return pipes.feed(side, left).drain(count + side, right)


SHAPES: dict[str, Callable[[Generator], Pipes]] = {
    "rides": rides,
    "structural rank": structural_rank,
    "shifts": shifts,
    "league": league,
    "margins": margins,
    "stereo": stereo,
    "stitching": stitching,
    "mesh labels": mesh,
    "water": water,
    "data centre": data_centre,
    "freight": freight,
    "vertex cover": vertex_cover,
}
