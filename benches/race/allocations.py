"""Allocation, geometry and statistics: kinds on which the thresholds were tuned."""

from collections.abc import Callable

import numpy as np
from draft import (
    PLENTY,
    Draft,
    balanced,
    both_ways,
    every_pair,
    neighbours,
    smooth,
    triangulation,
)
from numpy.random import Generator
from scipy.spatial import KDTree


def schools(rng: Generator) -> Draft:
    """25,000 pupils go to one of the eight nearest of 250 schools, or travel far."""
    pupils, count = 25_000, 250
    lengths, nearest = KDTree(rng.normal(0, 1.15, (count, 2))).query(
        rng.normal(size=(pupils, 2)), 8
    )
    sink, everyone = pupils + count, np.arange(pupils)
    draft = Draft.of(np.repeat([1, 0, -pupils], [pupils, count, 1]))
    draft.add(
        np.repeat(everyone, 8), pupils + nearest.ravel(), 1, 3000 * lengths.ravel()
    )
    draft.add(pupils + np.arange(count), sink, rng.integers(60, 180, count), 0)
    return draft.add(everyone, sink, 1, 10_000)


def exchanges(rng: Generator) -> Draft:
    """15,000 pairs of a donor and a patient trade kidneys round cycles of any length."""
    pairs = 15_000
    everyone = np.arange(pairs)
    donors = np.repeat(everyone, 12)
    patients = (pairs * rng.random(len(donors)) ** 2).astype(np.int64)
    draft = Draft.of(np.repeat([1, -1], pairs)).add(everyone, pairs + everyone, 1, 0)
    return draft.add(donors, pairs + patients, 1, -rng.integers(500, 1000, len(donors)))


def postman(rng: Generator) -> Draft:
    """A sweeper drives along half the streets of 40,000 junctions, and as little else as it can."""
    points = rng.random((40_000, 2))
    edges = triangulation(points)
    tails, heads = both_ways(edges)
    lengths = 1 + 1e5 * np.linalg.norm(points[tails] - points[heads], axis=1)
    swept = rng.random(len(tails)) < 0.5
    draft = Draft.of(np.zeros(len(points))).force(tails[swept], heads[swept], 1)
    return draft.add(tails, heads, PLENTY, lengths)


def escape(rng: Generator) -> Draft:
    """400 pins of a chip are wired to the edge of a board of 160 by 160 tracks, without crossing."""
    side, count = 160, 400
    cells = np.arange(side**2).reshape(side, side)
    pins, edge = cells[30:130:5, 30:130:5].ravel(), 2 * cells.size
    draft = Draft.of(np.zeros(edge + 1)).force(
        np.full(count, edge), cells.size + pins, 1
    )
    free = np.setdiff1d(cells, pins)
    tails, heads = both_ways(neighbours(side, side))
    draft.add(free, cells.size + free, 1, 0).add(
        cells.size + tails, heads, 1, rng.integers(10, 13, len(tails))
    )
    rim = np.setdiff1d(cells, cells[1:-1, 1:-1])
    return draft.add(cells.size + rim, edge, 1, 0).add(
        cells.size + pins, edge, 1, 10 * count
    )


def seams(rng: Generator) -> Draft:
    """The 60 cheapest seams that cross an image of 150 by 200 pixels and share none."""
    rows, columns, count = 150, 200, 60
    cells = np.arange(rows * columns).reshape(rows, columns)
    exits, source = cells + cells.size, 2 * cells.size
    energy = (
        1 + 60 * np.abs(smooth(rng, cells.shape, 5)) + rng.integers(0, 20, cells.size)
    )
    draft = Draft.of(np.repeat([0, count, -count], [source, 1, 1]))
    draft.add(cells.ravel(), exits.ravel(), 1, energy).add(
        exits[:-1].ravel(), cells[1:].ravel(), 1, 0
    )
    draft.add(exits[:-1, 1:].ravel(), cells[1:, :-1].ravel(), 1, 5)
    draft.add(exits[:-1, :-1].ravel(), cells[1:, 1:].ravel(), 1, 5)
    return draft.add(source, cells[0], 1, 0).add(exits[-1], source + 1, 1, 0)


def isotonic(rng: Generator) -> Draft:
    """The dual of fitting a table of 200 by 200 that rises both ways, by least absolute error."""
    side = 200
    trend = np.add.outer(np.arange(side), np.arange(side)).ravel()
    seen = 5 * trend + 80 * smooth(rng, (side, side), 8) + rng.normal(0, 100, side**2)
    cells, origin = np.arange(side**2), side**2
    weights, values = rng.integers(1, 10, side**2), seen.astype(np.int64)
    lower, higher = neighbours(side, side)
    draft = Draft.of(np.zeros(origin + 1)).add(lower, higher, PLENTY, 0)
    return draft.add(cells, origin, weights, values).add(
        origin, cells, weights, -values
    )


def retiming(rng: Generator) -> Draft:
    """The dual of moving the registers among 50,000 gates so that the fewest remain."""
    gates = 50_000
    heads = np.repeat(np.arange(gates), rng.integers(2, 5, gates))
    tails = (heads + rng.standard_cauchy(len(heads)) * 30 - 20).astype(np.int64) % gates
    registers = (tails >= heads) + (rng.random(len(heads)) < 0.15).astype(np.int64)
    draft = Draft.of(np.zeros(gates)).force(
        heads, tails, rng.choice([1, 8, 32], len(heads))
    )
    return draft.add(tails, heads, PLENTY, registers)


def histograms(rng: Generator) -> Draft:
    """Two images of 96 by 96 are compared by a distance that stops growing at three pixels."""
    side = 96
    cells, hub = np.arange(side**2).reshape(side, side), 2 * side**2
    masses = [200 * np.exp(0.7 * smooth(rng, cells.shape, 3)) for _ in range(2)]
    supplies = np.append(masses[0], -masses[1]).astype(np.int64)
    draft = Draft.of(np.append(supplies, -supplies.sum()))
    for down, across in every_pair(5, 5).T - [2, 7]:
        rows, columns = (
            np.indices(cells.shape) + np.array([down, across])[:, None, None]
        )
        inside = (np.minimum(rows, columns) >= 0) & (np.maximum(rows, columns) < side)
        draft.add(
            cells[inside],
            cells.size + cells[rows[inside], columns[inside]],
            PLENTY,
            100 * np.hypot(down, across),
        )
    return draft.add(cells.ravel(), hub, PLENTY, 300).add(
        hub, cells.size + cells.ravel(), PLENTY, 0
    )


def balance(rng: Generator) -> Draft:
    """400 patients are matched to two of 3,000 controls each, from the same hospitals in all."""
    treated, controls, hospitals = 400, 3000, 30
    ours, theirs = rng.normal(0.4, 1, (treated, 6)), rng.normal(size=(controls, 6))
    quotas = 2 * np.bincount(rng.integers(0, hospitals, treated), minlength=hospitals)
    draft = Draft.of(np.concatenate([np.full(treated, 2), np.zeros(controls), -quotas]))
    tails, heads = every_pair(treated, controls)
    draft.add(
        tails, heads, 1, 100 * ((ours[:, None] - theirs) ** 2).sum(axis=2).ravel()
    )
    homes = treated + controls + rng.integers(0, hospitals, controls)
    return draft.add(treated + np.arange(controls), homes, 1, 0)


def seats(rng: Generator) -> Draft:
    """Seats go to 20 parties in 400 districts in proportion both ways; each further seat costs more."""
    districts, parties, pieces = 400, 20, 25
    votes = rng.lognormal(rng.normal(8, 0.6, parties), 0.6, (districts, parties))
    shares = 30 * districts * votes / votes.sum()
    draft = Draft.of(
        balanced(np.append(shares.sum(axis=1).round(), -shares.sum(axis=0).round()))
    )
    tails, heads = np.repeat(every_pair(districts, parties), pieces, axis=1)
    divisors = np.arange(pieces) + 0.5
    return draft.add(
        tails, heads, 1, 10_000 * np.log(divisors / shares[:, :, None]).ravel()
    )


def documents(rng: Generator) -> Draft:
    """The word mover's distance between two books of 700 and 900 words, embedded in 50 dimensions."""
    topics = rng.normal(size=(30, 50))
    words = [
        topics[rng.integers(0, 30, count)] + rng.normal(size=(count, 50))
        for count in (700, 900)
    ]
    shares = [1 / rng.permutation(np.arange(2, len(it) + 2)) for it in words]
    masses = [1e6 * share / share.sum() for share in shares]
    draft = Draft.of(balanced(np.append(masses[0], -masses[1])))
    apart = np.linalg.norm(words[0][:, None] - words[1], axis=2)
    tails, heads = every_pair(700, 900)
    return draft.add(tails, heads, PLENTY, 1000 * apart.ravel())


def referees(rng: Generator) -> Draft:
    """900 referees take up to two of 600 matches that need two each, if their grade allows."""
    count, matches = 900, 600
    homes, grounds = rng.normal(size=(count, 2)), rng.normal(0, 0.7, (matches, 2))
    spare = rng.integers(1, 6, (count, 1)) - rng.integers(0, 5, matches)
    costs = 300 * np.linalg.norm(homes[:, None] - grounds, axis=2) + 80 * spare
    tails, heads = every_pair(count, matches)
    able, league = spare.ravel() >= 0, count + matches
    draft = Draft.of(np.repeat([0, -2, 2 * matches], [count, matches, 1]))
    draft.add(tails[able], heads[able], 1, costs.ravel()[able])
    return draft.add(league, np.arange(count), 1, 0).add(
        league, np.arange(count), 1, 150
    )


def bends(rng: Generator) -> Draft:
    """Tamassia's network for drawing a plane graph of 16,000 nodes with the fewest bends."""
    faces = rng.random((20_000, 2))
    edges = triangulation(faces)
    corners = 16_000
    _, nearest = KDTree(faces).query(rng.random((corners, 2)), 3)
    needs = np.bincount(nearest.ravel(), minlength=len(faces)) - 2
    needs[0] += corners - needs.sum()
    draft = Draft.of(np.append(-needs, np.ones(corners)))
    draft.add(np.repeat(len(faces) + np.arange(corners), 3), nearest.ravel(), 3, 0)
    tails, heads = both_ways(edges)
    return draft.add(tails, heads, PLENTY, 1)


def raking(rng: Generator) -> Draft:
    """A table of 100 by 60 counts is fitted to new margins. Each cell's entropy has 30 pieces."""
    rows, columns, pieces = 100, 60, 30
    tails, heads = np.repeat(every_pair(rows, columns), pieces, axis=1)
    old = np.repeat(rng.lognormal(0, 1, rows * columns), pieces)
    new = rng.integers(0, pieces // 2, (rows, columns))
    counts = np.tile(np.arange(pieces), rows * columns) + 0.5
    draft = Draft.of(np.append(new.sum(axis=1), -new.sum(axis=0)))
    return draft.add(tails, heads, 1, 1000 * np.log(counts / old))


def trellis(rng: Generator) -> Draft:
    """The ten best paths that share no state, through 400 frames of 25 states."""
    frames, states = 400, 25
    count = frames * states
    grid, source, sink = (
        np.arange(count).reshape(frames, states),
        2 * count,
        2 * count + 1,
    )
    draft = Draft.of(np.repeat([0, 10, -10], [2 * count, 1, 1]))
    draft.add(grid.ravel(), count + grid.ravel(), 1, rng.integers(0, 1000, count))
    before, after = np.indices((states, states)).reshape(2, -1)
    jumps = np.tile(40 * abs(before - after), frames - 1)
    draft.add(count + grid[:-1, before].ravel(), grid[1:, after].ravel(), 1, jumps)
    return draft.add(source, grid[0], 1, 0).add(count + grid[-1], sink, 1, 0)


KINDS: dict[str, Callable[[Generator], Draft]] = {
    "school places": schools,
    "kidney exchange": exchanges,
    "street sweeping": postman,
    "escape routing": escape,
    "seam carving": seams,
    "isotonic regression": isotonic,
    "retiming": retiming,
    "thresholded distance": histograms,
    "fine balance": balance,
    "apportionment": seats,
    "word movers": documents,
    "referees": referees,
    "fewest bends": bends,
    "table raking": raking,
    "trellis": trellis,
}
