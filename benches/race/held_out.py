"""Allocation, geometry and design. No threshold may be tuned on these kinds: they show what carries over."""

from collections.abc import Callable

import numpy as np
from draft import (
    PLENTY,
    Draft,
    balanced,
    both_ways,
    neighbours,
    smooth,
    triangulation,
)
from numpy.random import Generator
from scipy.spatial import KDTree


def timber(rng: Generator) -> Draft:
    """Logs from 3,000 stands go over the roads of 40,000 junctions to 25 mills, or stay unsold."""
    points, mills = rng.random((40_000, 2)), 25
    tails, heads = both_ways(triangulation(points))
    sold, stands = len(points), np.arange(mills, mills + 3000)
    draft = Draft.of(np.zeros(sold + 1))
    draft.force(np.full(len(stands), sold), stands, rng.integers(20, 400, len(stands)))
    lengths = 1 + 2e4 * np.linalg.norm(points[tails] - points[heads], axis=1)
    draft.add(tails, heads, rng.choice([1500, PLENTY], len(tails)), lengths)
    sizes = rng.integers(8000, 45_000, mills)
    draft.add(np.arange(mills), sold, sizes, rng.integers(0, 1500, mills))
    return draft.add(stands, sold, PLENTY, 9000)


def waste(rng: Generator) -> Draft:
    """The refuse of 20,000 villages goes through 600 transfer stations to 40 plants and tips."""
    counts = villages, stations, tips = 20_000, 600, 40
    places = [rng.normal(size=(count, 2)) for count in counts]
    tonnes = 1 + rng.lognormal(3, 1, villages).astype(np.int64)
    doors, total = villages + np.arange(stations), tonnes.sum()
    first_tip = villages + 2 * stations
    rest = np.zeros(2 * stations + tips)
    draft = Draft.of(np.concatenate([tonnes, rest, [-total]]))
    lengths, nearest = KDTree(places[1]).query(places[0], 8)
    everyone = np.repeat(np.arange(villages), 8)
    draft.add(everyone, doors[nearest.ravel()], PLENTY, 2000 * lengths.ravel())
    draft.add(doors, doors + stations, 1.2 * total / stations, 50)
    draft.add(doors, doors + stations, PLENTY, 600)
    lengths, nearest = KDTree(places[2]).query(places[1], tips)
    exits = np.repeat(doors + stations, tips)
    draft.add(exits, first_tip + nearest.ravel(), PLENTY, 400 * lengths.ravel())
    sizes, fees = rng.uniform(1, 2, tips) * total / tips, rng.integers(200, 900, tips)
    return draft.add(first_tip + np.arange(tips), first_tip + tips, sizes, fees)


def surface(rng: Generator) -> Draft:
    """The dual of finding a surface of 220 by 220 heights from noisy slopes, by least absolute error."""
    side = 220
    heights = 3000 * smooth(rng, (side, side), 12)
    tails, heads = neighbours(side, side)
    noise = 10 * rng.standard_t(2, len(tails))
    slopes = (heights[heads] - heights[tails] + noise).astype(np.int64)
    trust = rng.integers(1, 8, len(tails))
    draft = Draft.of(np.zeros(side**2)).add(tails, heads, trust, slopes)
    return draft.add(heads, tails, trust, -slopes)


def slack(rng: Generator) -> Draft:
    """The dual of sharing the spare time of a circuit among 30,000 gates, each of which saves power by it."""
    gates, width = 30_000, 600
    heads = np.repeat(np.arange(width, gates), 2)
    earlier = heads // width - rng.geometric(0.6, len(heads))
    tails = (
        earlier.clip(0) * width + (heads + rng.integers(-20, 21, len(heads))) % width
    )
    delays = rng.integers(10, 60, len(heads))
    draft = Draft.of(np.zeros(gates + 1)).add(tails, heads, PLENTY, -delays)
    for spare in (10, 30):
        draft.add(tails, heads, rng.integers(1, 20, len(heads)), -delays - spare)
    draft.add(gates, np.arange(width), PLENTY, 0)
    return draft.add(np.arange(gates - width, gates), gates, PLENTY, 3000)


def tutors(rng: Generator) -> Draft:
    """5,000 tutors teach one to three of 9,000 classes each, and at most one a day."""
    count, classes, days = 5000, 9000, 5
    first_class = count * (1 + days)
    office = first_class + classes
    supplies = np.repeat([1, 0, -1, classes - count], [count, count * days, classes, 1])
    draft, everyone = Draft.of(supplies), np.arange(count)
    for extra in (100, 300):
        draft.add(office, everyone, 1, extra)
    draft.add(np.repeat(everyone, days), count + np.arange(count * days), 1, 0)
    tutor = np.repeat(everyone, 30)
    near = tutor * classes // count + rng.normal(0, 150, len(tutor)).astype(np.int64)
    wish = near % classes
    liking = rng.integers(0, 200, len(wish))
    draft.add(count + tutor * days + wish % days, first_class + wish, 1, liking)
    draft.add(everyone, office, 1, 1000)
    return draft.add(office, first_class + np.arange(classes), 1, 2000)


def streaming(rng: Generator) -> Draft:
    """Video flows from 60 caches to the viewers in 30,000 networks, over links that cost more when busy."""
    count, caches = 30_000, 60
    later = np.repeat(np.arange(1, count), 2)
    earlier = (later * rng.random(len(later)) ** 3).astype(np.int64)
    tails, heads = both_ways(np.array([later, earlier]))
    viewers = rng.pareto(1.8, count).clip(max=300) * 20
    draft = Draft.of(balanced(np.append(0, -viewers))[::-1])
    tails, heads = count - 1 - tails, count - 1 - heads
    sizes = 3000 / np.sqrt(count - np.minimum(tails, heads)) + 10
    prices = rng.integers(5, 60, len(tails))
    draft.add(tails, heads, sizes, prices).add(tails, heads, PLENTY, 6 * prices)
    sites = count - 1 - rng.choice(2000, caches, replace=False)
    return draft.add(count, sites, 1.5 * viewers.sum() / caches, 0)


def suppression(rng: Generator) -> Draft:
    """Controlled adjustment hides 1,500 cells of a sparse table of 3,000 by 2,000, and keeps its sums."""
    rows, columns, cells = 3000, 2000, 120_000
    tails = (rows * rng.random(cells) ** 1.5).astype(np.int64)
    heads = rows + (columns * rng.random(cells) ** 1.5).astype(np.int64)
    values = 1 + rng.lognormal(4, 1.5, cells).astype(np.int64)
    shifts = rng.choice([-1, 1], 1500) * (1 + values[:1500] // 5)
    draft = Draft.of(np.zeros(rows + columns)).force(tails[:1500], heads[:1500], shifts)
    tails, heads, values = tails[1500:], heads[1500:], values[1500:]
    weights = 1 + 10_000 / np.sqrt(values)
    return draft.add(tails, heads, PLENTY, weights).add(heads, tails, values, weights)


def slotting(rng: Generator) -> Draft:
    """7,000 articles move to shelves near their old ones, the fast sellers nearest the door."""
    count, choices = 7000, 30
    shelves = rng.random((count * 11 // 10, 2)) * [200, 60]
    picks = rng.lognormal(2, 1, count)
    moves, nearest = KDTree(shelves).query(shelves[:count], choices)
    costs = picks[:, None] * shelves.sum(axis=1)[nearest] + 5 * moves
    floor = count + len(shelves)
    draft = Draft.of(np.repeat([1, 0, -count], [count, len(shelves), 1]))
    articles = np.repeat(np.arange(count), choices)
    draft.add(articles, count + nearest.ravel(), 1, 10 * costs.ravel())
    return draft.add(np.arange(count, floor), floor, 1, 0)


def milk(rng: Generator) -> Draft:
    """Milk from 12,000 farms goes through 400 dairies to 6,000 shops, and what is left is dried."""
    farms, dairies, shops = (rng.random((count, 2)) for count in (12_000, 400, 6000))
    given, wanted = rng.integers(5, 60, len(farms)), rng.integers(10, 100, len(shops))
    intake = len(farms) + len(shops) + np.arange(len(dairies))
    output, rest = intake + len(dairies), intake[-1] + len(dairies) + 1
    draft = Draft.of(np.concatenate([given, -wanted, np.zeros(2 * len(dairies) + 1)]))
    draft.supplies[rest] = -draft.supplies.sum()
    far, near = KDTree(dairies).query(farms, 10)
    senders = np.arange(len(farms))
    draft.add(np.repeat(senders, 10), intake[near.ravel()], PLENTY, 8000 * far.ravel())
    far, near = KDTree(dairies).query(shops, 15)
    takers = len(farms) + np.arange(len(shops))
    draft.add(output[near.ravel()], np.repeat(takers, 15), 40, 12_000 * far.ravel())
    draft.add(
        intake,
        output,
        *rng.integers([[400], [100]], [[1600], [400]], (2, len(dairies))),
    )
    return draft.add(senders, rest, PLENTY, 900).add(rest, takers, PLENTY, 6000)


def cartogram(rng: Generator) -> Draft:
    """40,000 regions trade area with their neighbours, to match their people. A border bends only so far."""
    count = 40_000
    centres = rng.random((count, 2))
    tails, heads = both_ways(triangulation(centres))
    people = rng.lognormal(0, 0.5, count) * (1 + 0.2 * np.sin(20 * centres[:, 0]))
    draft = Draft.of(np.append(100 - 100 * people / people.mean(), 0))
    draft.supplies[count] = -draft.supplies.sum()
    draft.add(
        tails, heads, rng.integers(20, 120, len(tails)), rng.integers(8, 13, len(tails))
    )
    regions = np.arange(count)
    return draft.add(regions, count, PLENTY, 150).add(count, regions, PLENTY, 150)


KINDS: dict[str, Callable[[Generator], Draft]] = {
    "timber haulage": timber,
    "refuse collection": waste,
    "surface from slopes": surface,
    "slack budgeting": slack,
    "tutors": tutors,
    "video delivery": streaming,
    "table protection": suppression,
    "warehouse slots": slotting,
    "dairies": milk,
    "cartogram": cartogram,
}
