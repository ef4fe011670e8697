"""Networks of other shapes than the library's families: hubs, skewed numbers, and tight supplies."""

from collections.abc import Callable
from functools import partial

import numpy as np
from draft import (
    PLENTY,
    Draft,
    balanced,
    both_ways,
    neighbours,
    scattered,
    smooth,
    triangulation,
)
from numpy.random import Generator
from scipy.spatial import KDTree


def roads(rng: Generator) -> Draft:
    """Half the edges of a triangulation, with as much flow as fits between 31 sources and sinks."""
    points = rng.random((100_000, 2))
    edges = triangulation(points).T
    tails, heads = both_ways(edges[rng.random(len(edges)) < 0.5].T)
    lengths = 1 + 1e6 * np.linalg.norm(points[tails] - points[heads], axis=1)
    draft = Draft.of(np.zeros(len(points)))
    draft.add(tails, heads, 20 * rng.integers(2, 6, len(tails)), lengths)
    return draft.saturate(np.arange(31), np.arange(31, 62))


def one_way_grid(rows: int, columns: int, rng: Generator) -> Draft:
    """Arcs lead right and down. One source feeds the left side, with as much as fits."""
    nodes, (tails, heads) = rows * columns, neighbours(rows, columns)
    draft = Draft.of(np.zeros(nodes + 2))
    draft.add(tails, heads, *rng.integers(1, [[1001], [10_001]], (2, len(tails))))
    left = np.arange(0, nodes, columns)
    draft.add(nodes, left, 2000, 0).add(left + columns - 1, nodes + 1, 2000, 0)
    return draft.saturate(nodes, nodes + 1)


def voxels(rng: Generator) -> Draft:
    """The cheapest maximum flow between the bright and the dark parts of a cube."""
    field, (tails, heads) = (
        smooth(rng, (40, 40, 40), 3),
        both_ways(neighbours(40, 40, 40)),
    )
    nodes = len(field)
    draft = Draft.of(np.zeros(nodes + 2))
    draft.add(tails, heads, *rng.integers(1, [[101], [10_001]], (2, len(tails))))
    bright, dark = np.flatnonzero(field > 0.7), np.flatnonzero(field < -0.7)
    draft.add(nodes, bright, 100, rng.integers(1, 10_001, len(bright)))
    draft.add(dark, nodes + 1, 100, rng.integers(1, 10_001, len(dark)))
    return draft.saturate(nodes, nodes + 1)


def images(rng: Generator) -> Draft:
    """The earth mover's distance between two images, in city blocks."""
    tails, heads = both_ways(neighbours(200, 200))
    return Draft.of(balanced(1000 * smooth(rng, (200, 200), 12))).add(
        tails, heads, 10**8, 1
    )


def layers(rng: Generator) -> Draft:
    """100 places over 400 periods: flow waits, or moves to one of five places."""
    width, nodes = 100, 40_000
    waiting = np.arange(nodes - width)
    tails = np.repeat(waiting, 5)
    heads = (tails // width + 1) * width + rng.integers(0, width, len(tails))
    draft = Draft.of(np.repeat([100, 0, -100], [width, nodes - 2 * width, width]))
    draft.add(tails, heads, *rng.integers([[1], [10]], [[50], [1000]], (2, len(tails))))
    return draft.add(waiting, waiting + width, PLENTY, 600)


def skewed(rng: Generator) -> Draft:
    """Degrees follow a power law, and costs span six orders of magnitude."""
    nodes, arcs = 50_000, 400_000
    tails, heads = nodes * rng.random((2, arcs)) ** 3
    ring, costs = np.arange(nodes), np.exp(rng.uniform(0, 14, arcs + nodes))
    draft = Draft.of(balanced(rng.integers(-20, 21, nodes)))
    draft.add(tails, heads, rng.integers(1, 100, arcs), costs[:arcs])
    return draft.add(ring, np.roll(ring, -1), PLENTY, costs[arcs:])


def overloaded(rng: Generator) -> Draft:
    """Every node has a supply or a demand, and many have more than their arcs can carry."""
    tails, heads = scattered(rng, 30_000, 6)
    draft = Draft.of(balanced(np.append(rng.integers(-60, 61, 30_000), 0)))
    return draft.add(tails, heads, *rng.integers(1, [[12], [1000]], (2, len(tails))))


def penalties(rng: Generator) -> Draft:
    """The same, with very dear arcs to and from a hub."""
    draft = overloaded(rng)
    hub = len(draft.supplies) - 1
    out, back = rng.integers(10**5, 10**6, (2, hub))
    return draft.add(np.arange(hub), hub, PLENTY, out).add(
        hub, np.arange(hub), PLENTY, back
    )


def circulation(rng: Generator) -> Draft:
    """No supplies, and half the costs negative."""
    tails, heads = scattered(rng, 30_000, 8)
    numbers = rng.integers([[1], [-5000]], [[1000], [5000]], (2, len(tails)))
    return Draft.of(np.zeros(30_000)).add(tails, heads, *numbers)


def tracking(rng: Generator) -> Draft:
    """1,000 frames of 30 detections, joined into whatever tracks pay."""
    count = 30_000
    entries, source, sink = 2 * np.arange(count), 2 * count, 2 * count + 1
    earlier = np.repeat(np.arange(count - 30), 5)
    later = (earlier // 30 + 1) * 30 + rng.integers(0, 30, len(earlier))
    draft = Draft.of(np.zeros(sink + 1)).add(sink, source, count, 0)
    draft.add(source, entries, 1, 5000).add(entries + 1, sink, 1, 5000)
    draft.add(entries, entries + 1, 1, rng.integers(-2000, 300, count))
    return draft.add(2 * earlier + 1, 2 * later, 1, rng.integers(0, 3000, len(later)))


def nearest(rng: Generator) -> Draft:
    """Assignment in the plane, to one of the 12 nearest points or to one far away."""
    count = 15_000
    workers, jobs = rng.random((2, count, 2))
    choices = np.column_stack([KDTree(jobs).query(workers, 12)[1], np.arange(count)])
    tails, heads = np.repeat(np.arange(count), 13), choices.ravel()
    lengths = 1e6 * np.linalg.norm(workers[tails] - jobs[heads], axis=1)
    return Draft.of(np.repeat([1, -1], count)).add(tails, count + heads, 1, lengths)


def lots(rng: Generator, nodes: int = 50_001) -> Draft:
    """One plant over many periods, with stock and backlog."""
    count = nodes - 1
    periods = 1 + np.arange(count)
    draft = Draft.of(balanced(-rng.integers(0, 100, count + 1)))
    draft.add(0, periods, *rng.integers([[20], [100]], [[100], [1000]], (2, count)))
    draft.add(periods[:-1], periods[1:], PLENTY, rng.integers(1, 10, count - 1))
    return draft.add(periods[1:], periods[:-1], PLENTY, rng.integers(20, 50, count - 1))


def shortest_paths(rng: Generator) -> Draft:
    """A unit from one node to every other, and no capacity binds."""
    ring = np.arange(30_000)
    tails, heads = np.hstack([scattered(rng, len(ring), 8), [ring, np.roll(ring, -1)]])
    draft = Draft.of(balanced(np.full(len(ring), -1)))
    return draft.add(tails, heads, PLENTY, rng.integers(1, 10_000, len(tails)))


SHAPES: dict[str, Callable[[Generator], Draft]] = {
    "roads": roads,
    "one-way grid, square": partial(one_way_grid, 256, 256),
    "one-way grid, long": partial(one_way_grid, 16, 4096),
    "one-way grid, wide": partial(one_way_grid, 4096, 16),
    "voxels": voxels,
    "images": images,
    "layers": layers,
    "skewed": skewed,
    "overloaded": overloaded,
    "penalties": penalties,
    "circulation": circulation,
    "tracking": tracking,
    "nearest": nearest,
    "lots": lots,
    "shortest paths": shortest_paths,
}
