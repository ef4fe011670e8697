"""Networks whose supplies cannot be routed. The peers only test that; we also give the cut."""

from collections.abc import Callable

import kinds
import numpy as np
import shapes
from draft import PLENTY, Draft, balanced, both_ways, every_pair, neighbours, scattered
from numpy.random import Generator


def waist(rng: Generator) -> Draft:
    """The left side of a grid supplies the right, and a column in the middle is too narrow."""
    side = 200
    tails, heads = both_ways(neighbours(side, side))
    cells = np.arange(side**2) % side
    draft = Draft.of(20 * ((cells == 0).astype(np.int64) - (cells == side - 1)))
    narrow = (cells[tails] == side // 2) & (cells[heads] > side // 2)
    capacities = np.where(narrow, 15, rng.integers(30, 200, len(tails)))
    return draft.add(tails, heads, capacities, rng.integers(1, 1000, len(tails)))


def islands(rng: Generator) -> Draft:
    """Two random networks trade more than their 100 bridges carry."""
    half = 15_000
    draft = Draft.of(balanced(rng.integers(-5, 6, 2 * half) + np.repeat([1, -1], half)))
    for first in (0, half):
        ring = np.arange(half)
        tails, heads = first + np.hstack(
            [scattered(rng, half, 6), [ring, np.roll(ring, 1)]]
        )
        draft.add(tails, heads, 2000, rng.integers(1, 1000, len(tails)))
    return draft.add(
        rng.integers(0, half, 100), rng.integers(half, 2 * half, 100), 100, 500
    )


def skills(rng: Generator) -> Draft:
    """In a dense assignment, 60 of 800 workers can do only the same 50 jobs."""
    count = 800
    tails, heads = every_pair(count, count)
    able = (tails >= 60) | (heads < count + 50)
    draft = Draft.of(np.repeat([1, -1], count))
    return draft.add(tails[able], heads[able], 1, rng.integers(1, 10_000, able.sum()))


def shortage(rng: Generator) -> Draft:
    """The supply chain, in which no sale may be lost."""
    draft = kinds.supply_chain(rng)
    source = len(draft.supplies) - 1
    from_source = draft.arcs[:, 0] == source
    draft.arcs = draft.arcs[~from_source | (draft.arcs[:, 2] < PLENTY)]
    return draft


def bottleneck(rng: Generator) -> Draft:
    """The square one-way grid, with a hundredth more supply than fits."""
    draft = shapes.one_way_grid(256, 256, rng)
    draft.supplies = balanced(draft.supplies * 1.01)
    return draft


SHAPES: dict[str, Callable[[Generator], Draft]] = {
    "narrow waist": waist,
    "few bridges": islands,
    "rare skills": skills,
    "early demand": shortage,
    "just too much": bottleneck,
}
