"""More kinds of application on which the thresholds were tuned."""

from collections.abc import Callable

import numpy as np
from draft import PLENTY, Draft, balanced, both_ways, every_pair, neighbours, smooth
from numpy.random import Generator
from scipy.spatial import KDTree


def evacuation(rng: Generator) -> Draft:
    """People leave a town of 24 by 24 blocks by its corners, as early as 100 steps allow."""
    side, steps = 24, 100
    grid = np.arange(steps * side**2).reshape(steps, -1)
    safe, (tails, heads) = grid.size, both_ways(neighbours(side, side))
    draft = Draft.of(np.zeros(safe + 1))
    draft.supplies[grid[0]] = rng.integers(0, 40, side**2)
    draft.supplies[safe] = -draft.supplies.sum()
    lanes = np.tile(rng.integers(5, 40, len(tails)), steps - 1)
    draft.add(grid[:-1, tails].ravel(), grid[1:, heads].ravel(), lanes, 1)
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), 200, 0)
    exits = grid[:, [0, side - 1, -side, -1]].ravel()
    draft.add(exits, safe, 50, 10 * np.repeat(np.arange(steps), 4))
    return draft.add(grid[-1], safe, PLENTY, 10_000)


def containers(rng: Generator) -> Draft:
    """Empty containers among 120 ports over 365 days, on weekly sailings or leased."""
    ports, days = 120, 365
    grid, lessor = np.arange(ports * days).reshape(days, ports), ports * days
    surplus = rng.normal(rng.normal(0, 20, ports), 25, (days, ports))
    draft = Draft.of(balanced(np.append(0, surplus))[::-1])
    draft.add(
        grid[:-1].ravel(),
        grid[1:].ravel(),
        3000,
        np.tile(rng.integers(1, 6, ports), days - 1),
    )
    for origin, goal, length, first in rng.integers(
        [0, 0, 2, 0], [ports, ports, 25, 7], (2000, 4)
    ):
        draft.add(
            grid[first:-length:7, origin],
            grid[first + length :: 7, goal],
            60,
            40 + 12 * length,
        )
    return draft.add(lessor, grid.ravel(), PLENTY, 900).add(
        grid.ravel(), lessor, PLENTY, 300
    )


def rosters(rng: Generator) -> Draft:
    """600 nurses over 84 days: a shift a day at most, five a week, and every ward covered."""
    nurses, days, shifts = 600, 84, 30
    weeks, duties = nurses * days // 7, nurses * days
    needs = rng.integers(8, 18, days * shifts)
    draft = Draft.of(np.concatenate([np.zeros(weeks + duties), -needs, [needs.sum()]]))
    source, duty = len(draft.supplies) - 1, np.arange(duties)
    draft.add(source, np.arange(weeks), 4, 0).add(source, np.arange(weeks), 1, 30)
    draft.add(duty // 7, weeks + duty, 1, rng.integers(0, 20, duties))
    duty = np.repeat(duty, 4)
    skills = rng.integers(0, shifts, (nurses, 4))[
        duty // days, np.tile(np.arange(4), duties)
    ]
    draft.add(
        weeks + duty,
        weeks + duties + duty % days * shifts + skills,
        1,
        rng.integers(0, 50, len(duty)),
    )
    return draft.add(source, weeks + duties + np.arange(days * shifts), PLENTY, 500)


def ranking(rng: Generator) -> Draft:
    """The dual of putting the 40,000 nodes of an acyclic graph in layers, with short edges."""
    nodes = 40_000
    heads = np.repeat(np.arange(1, nodes), 3)
    tails = (heads - rng.geometric(0.005, len(heads))).clip(0)
    draft = Draft.of(np.zeros(nodes)).force(
        heads, tails, rng.integers(1, 9, len(heads))
    )
    return draft.add(tails, heads, PLENTY, -rng.integers(1, 3, len(heads)))


def districts(rng: Generator) -> Draft:
    """5,000 blocks go to 80 districts of equal population, by squared distance."""
    blocks, count = 5000, 80
    towns = rng.random((12, 2))
    homes = towns[rng.integers(0, 12, blocks)] + rng.normal(0, 0.07, (blocks, 2))
    places = np.vstack([homes, homes[:count]])
    people = rng.integers(10, 500, blocks)
    draft = Draft.of(
        balanced(np.append(people, np.full(count, -(people.sum() // count))))
    )
    tails, heads = every_pair(blocks, count)
    return draft.add(
        tails, heads, PLENTY, 1e6 * ((places[tails] - places[heads]) ** 2).sum(axis=1)
    )


def debts(rng: Generator) -> Draft:
    """As much as possible of 250,000 debts among 40,000 firms is cancelled round cycles."""
    firms, count = 40_000, 250_000
    tails, heads = firms * rng.random((2, count)) ** 2.5
    return Draft.of(np.zeros(firms)).add(
        tails, heads, 1 + rng.lognormal(6, 1.5, count), -1
    )


def adverts(rng: Generator) -> Draft:
    """Views of 30,000 kinds are sold to 1,500 campaigns, or left unsold."""
    kinds, campaigns = 30_000, 1500
    views = 1 + rng.lognormal(5, 1.3, kinds).astype(np.int64)
    sink = kinds + campaigns
    draft = Draft.of(np.concatenate([views, np.zeros(campaigns), [-views.sum()]]))
    tails = np.repeat(np.arange(kinds), 10)
    buyers = (campaigns * rng.random(len(tails)) ** 2).astype(np.int64)
    bids = rng.lognormal(6, 0.5, campaigns)[buyers] * rng.uniform(0.5, 1.5, len(tails))
    draft.add(tails, kinds + buyers, views[tails], -bids)
    draft.add(kinds + np.arange(campaigns), sink, rng.lognormal(8.3, 1, campaigns), 0)
    return draft.add(np.arange(kinds), sink, PLENTY, 0)


def taxis(rng: Generator) -> Draft:
    """8,000 riders are fetched by one of the 30 nearest of 10,000 taxis, or not at all."""
    riders, cars = 8000, 10_000
    lengths, nearest = KDTree(rng.normal(0, 1.3, (cars, 2))).query(
        rng.normal(0, 1, (riders, 2)), 30
    )
    sink = riders + cars
    draft = Draft.of(np.repeat([1, 0, -riders], [riders, cars, 1]))
    draft.add(
        np.repeat(np.arange(riders), 30),
        riders + nearest.ravel(),
        1,
        10_000 * lengths.ravel(),
    )
    return draft.add(riders + np.arange(cars), sink, 1, 0).add(
        np.arange(riders), sink, 1, 6000
    )


def earthworks(rng: Generator) -> Draft:
    """A site of 180 by 180 cells is levelled. Soil costs more to move uphill, and can be dumped."""
    height = 100 * smooth(rng, (180, 180), 6)
    tails, heads = both_ways(neighbours(180, 180))
    dump, edge = len(height), np.arange(180)
    draft = Draft.of(balanced(np.append(0, height[::-1] + 3))[::-1])
    draft.add(tails, heads, PLENTY, 100 + 4 * (height[heads] - height[tails]).clip(0))
    return draft.add(edge, dump, PLENTY, 2000)


def coverage(rng: Generator) -> Draft:
    """Counts of reads on a graph of 60,000 segments are made consistent, at a convex cost."""
    nodes = 60_000
    skips = rng.integers(0, nodes - 30, nodes // 2)
    tails = np.append(np.arange(nodes - 1), skips)
    heads = np.append(np.arange(1, nodes), skips + rng.integers(2, 30, len(skips)))
    counts = rng.poisson(np.repeat([40, 8], [nodes - 1, len(skips)]))
    draft = (
        Draft.of(np.zeros(nodes))
        .force(tails, heads, counts)
        .add(nodes - 1, 0, PLENTY, 0)
    )
    weights = rng.integers(5, 30, len(tails))
    draft.add(tails, heads, 5, weights).add(tails, heads, PLENTY, 3 * weights)
    return draft.add(heads, tails, counts // 4, weights).add(
        heads, tails, counts - counts // 4, 3 * weights
    )


KINDS: dict[str, Callable[[Generator], Draft]] = {
    "evacuation": evacuation,
    "empty containers": containers,
    "nurse rosters": rosters,
    "layer ranking": ranking,
    "districts": districts,
    "debt netting": debts,
    "adverts": adverts,
    "taxis": taxis,
    "earthworks": earthworks,
    "read coverage": coverage,
}
