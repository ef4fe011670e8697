"""Plans over time. No threshold may be tuned on these kinds: they show what carries over."""

from collections.abc import Callable

import numpy as np
from draft import PLENTY, Draft, both_ways, neighbours, smooth, triangulation
from kinds import prices
from numpy.random import Generator
from scipy.spatial import KDTree


def gas(rng: Generator) -> Draft:
    """A year of days in a gas grid of 100 junctions, with eight terminals and twelve caverns."""
    sites, days = 100, 365
    grid, abroad = np.arange(sites * days).reshape(days, sites), sites * days
    cold = 1.3 + np.cos(np.arange(days) * np.pi / 182 + 2)[:, None]
    weather = np.exp(0.2 * smooth(rng, grid.shape, 4)).reshape(grid.shape)
    burnt = (cold * weather * rng.uniform(10, 90, sites)).astype(np.int64)
    draft = Draft.of(np.append(-burnt, burnt.sum()))
    tails, heads = both_ways(triangulation(rng.random((sites, 2))))
    sizes, fees = np.tile(
        rng.integers([[80], [5]], [[700], [40]], (2, len(tails))), days
    )
    draft.add(grid[:, tails].ravel(), grid[:, heads].ravel(), sizes, fees)
    price = np.repeat(2000 + 300 * cold.ravel(), 8) + rng.normal(0, 80, 8 * days)
    draft.add(abroad, grid[:, :8].ravel(), 1000, price)
    draft.add(grid[:-1, 8:20].ravel(), grid[1:, 8:20].ravel(), 25_000, 1)
    return draft.add(abroad, grid.ravel(), PLENTY, 20_000)


def robots(rng: Generator) -> Draft:
    """120 robots on a floor of 28 by 28 reach as many goals within 40 steps, and never meet."""
    side, steps, count = 28, 40, 120
    cells = np.arange(steps * side**2).reshape(steps, -1)
    exits = cells + cells.size
    draft = Draft.of(np.zeros(2 * cells.size))
    starts, goals = (rng.choice(side**2 // 2, count, replace=False) for _ in range(2))
    draft.force(exits[-1, side**2 - 1 - goals], cells[0, starts], 1)
    draft.add(cells.ravel(), exits.ravel(), 1, 0)
    draft.add(exits[:-1].ravel(), cells[1:].ravel(), 1, 1)
    tails, heads = both_ways(neighbours(side, side))
    wear = np.tile(rng.integers(4, 9, len(tails)), steps - 1)
    return draft.add(exits[:-1, tails].ravel(), cells[1:, heads].ravel(), 1, wear)


def workforce(rng: Generator) -> Draft:
    """Staff in 8 grades at 60 sites over 60 quarters are hired, promoted, moved or let go."""
    grades = 8
    shape = 60, grades, 60
    grid = np.arange(np.prod(shape)).reshape(shape)
    market, sizes = grid.size, 200 * 0.7 ** np.arange(grades)[:, None]
    posts = sizes * np.exp(0.3 * smooth(rng, shape, 2)).reshape(shape)
    draft = Draft.of(np.zeros(market + 1))
    draft.force(
        grid[:-1].ravel(), grid[1:].ravel(), posts[:-1].astype(np.int64).ravel()
    )
    wages = np.broadcast_to(1000 + 300 * np.arange(grades)[:, None], shape)
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), PLENTY, wages[1:].ravel())
    draft.add(grid[:, :-1].ravel(), grid[:, 1:].ravel(), 5, 400)
    for away in (1, -1, 7):
        moved = np.roll(grid, away, axis=2).ravel()
        draft.add(grid.ravel(), moved, 8, rng.integers(300, 900, grid.size))
    draft.add(market, grid.ravel(), PLENTY, 2 * wages.ravel())
    return draft.add(grid.ravel(), market, PLENTY, 3 * wages.ravel())


def bookings(rng: Generator) -> Draft:
    """A campsite of 900 pitches takes the best of 200,000 requests for 2,000 nights."""
    nights, requests = 2000, 200_000
    summer = 1.2 + np.sin(np.arange(nights) * np.pi / 182)
    first = rng.choice(nights, requests, p=summer / summer.sum())
    last = np.minimum(first + rng.geometric(0.15, requests), nights)
    offers = (last - first) * rng.lognormal(8, 0.3, requests)
    times = np.arange(nights + 1)
    draft = Draft.of(np.zeros(nights + 1)).force(nights, 0, 900)
    return draft.add(first, last, 1, -offers).add(times[:-1], times[1:], 900, 0)


def trains(rng: Generator) -> Draft:
    """Units are coupled to 50,000 departures among 30 stations in a week that repeats, for the seats needed."""
    stations, slots, count = 30, 1008, 50_000
    grid = np.arange(stations * slots).reshape(slots, stations)
    origins, leave = rng.integers([[0], [0]], [[stations], [slots]], (2, count))
    goals = (origins + rng.choice([-3, -1, 1, 3], count)) % stations
    length = rng.integers(2, 9, count)
    tails, heads = grid[leave, origins], grid[(leave + length) % slots, goals]
    rush = np.isin(leave % 144 // 12, [3, 4, 8])
    draft = Draft.of(np.zeros(grid.size)).force(
        tails, heads, 1 + rng.poisson(0.3 + rush)
    )
    draft.add(tails, heads, 3, 50 * length)
    draft.add(grid[-1], grid[0], PLENTY, 40_000)
    return draft.add(grid[:-1].ravel(), grid[1:].ravel(), PLENTY, 1)


def stages(rng: Generator) -> Draft:
    """One product passes eight stages of a factory in 6,000 shifts, with overtime, stock and late delivery."""
    count, shifts = 8, 6000
    grid, supplier = np.arange(count * shifts).reshape(count, shifts), count * shifts
    orders = rng.poisson(100 * np.exp(0.25 * smooth(rng, (shifts,), 15)))
    draft = Draft.of(np.zeros(supplier + 1))
    draft.force(grid[-1], np.full(shifts, supplier), orders)
    draft.add(supplier, grid[0], PLENTY, prices(rng, shifts) // 10)
    tails, heads = grid[:-1].ravel(), grid[1:].ravel()
    draft.add(tails, heads, rng.integers(60, 150, len(tails)), 100)
    draft.add(tails, heads, 40, rng.integers(140, 200, len(tails)))
    holding = np.repeat(1 + np.arange(count), shifts - 1)
    draft.add(grid[:, :-1].ravel(), grid[:, 1:].ravel(), 1500, holding)
    return draft.add(grid[-1, 1:], grid[-1, :-1], PLENTY, 60)


def rentals(rng: Generator) -> Draft:
    """Hire cars of three classes at 80 offices over 120 days, with upgrades and transfers by lorry."""
    shape = days, classes, offices = 120, 3, 80
    grid, count = np.arange(np.prod(shape)).reshape(shape), 90_000
    places = rng.random((offices, 2))
    lengths, nearest = KDTree(places).query(places, 5)
    draft = Draft.of(np.zeros(grid.size + 1))
    draft.force(np.full(grid[0].size, grid.size), grid[0].ravel(), 12)
    day, kind, office = rng.integers(
        [0, 0, 0], [days - 1, classes, offices], (count, 3)
    ).T
    back = np.minimum(day + rng.geometric(0.3, count), days - 1)
    other = nearest[office, rng.choice(5, count, p=[0.8, 0.05, 0.05, 0.05, 0.05])]
    rent = (back - day) * (40 + 20 * kind) * rng.uniform(0.7, 1.3, count)
    draft.add(grid[day, kind, office], grid[back, kind, other], 1, -10 * rent)
    draft.add(grid[:, 1:].ravel(), grid[:, :-1].ravel(), 3, 150)
    for rank in (1, 2):
        fare = np.tile(100 + 4000 * lengths[:, rank], (days - 1) * classes)
        draft.add(grid[:-1].ravel(), grid[1:, :, nearest[:, rank]].ravel(), 8, fare)
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), PLENTY, 0)
    return draft.add(grid[-1].ravel(), grid.size, PLENTY, 0)


def grain(rng: Generator) -> Draft:
    """The harvest of 400 silos goes by rail to ten ports over 78 weeks, as the price of grain moves."""
    silos, weeks, ports = 400, 78, 10
    grid, world = np.arange(silos * weeks).reshape(weeks, silos), silos * weeks
    places = rng.random((silos, 2))
    ripe = np.exp(-(((np.arange(weeks)[:, None] - 8 - 10 * places[:, 0]) / 3) ** 2))
    crop = (ripe * rng.uniform(100, 900, silos)).astype(np.int64)
    draft = Draft.of(np.append(crop, -crop.sum()))
    tails, heads = both_ways(triangulation(places))
    freight = 20 + 900 * np.linalg.norm(places[tails] - places[heads], axis=1)
    draft.add(
        grid[:-1, tails].ravel(),
        grid[1:, heads].ravel(),
        600,
        np.tile(freight, weeks - 1),
    )
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), 2500, 6)
    price = np.repeat(2500 + 200 * smooth(rng, (weeks,), 6), ports)
    draft.add(grid[:, :ports].ravel(), world, 1600, -price)
    return draft.add(grid.ravel(), world, PLENTY, -900)


def wards(rng: Generator) -> Draft:
    """Patients of 60 hospitals wait, move to a neighbour or get an operation, over 500 days."""
    sites, days = 60, 500
    grid, home = np.arange(sites * days).reshape(days, sites), sites * days
    ill = rng.poisson(
        rng.uniform(10, 40, sites) * np.exp(0.3 * smooth(rng, (days,), 20))[:, None]
    )
    draft = Draft.of(np.append(ill, -ill.sum()))
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), 150, 30)
    places = rng.random((sites, 2))
    tails, heads = both_ways(triangulation(places))
    fares = np.tile(
        60 + 600 * np.linalg.norm(places[tails] - places[heads], axis=1), days - 1
    )
    draft.add(grid[:-1, tails].ravel(), grid[1:, heads].ravel(), 6, fares)
    theatres = rng.integers(20, 50, sites) * (np.arange(days) % 7 < 5)[:, None]
    draft.add(grid.ravel(), home, theatres.ravel() + 3, 0).add(
        grid.ravel(), home, 5, 400
    )
    return draft.add(grid.ravel(), home, PLENTY, 2500)


def downlinks(rng: Generator) -> Draft:
    """40 satellites store their pictures, relay them, and send them down as they pass 12 stations."""
    fleet, stations, minutes = 40, 12, 1440
    grid = np.arange(fleet * minutes).reshape(minutes, fleet)
    dishes = grid.size + np.arange(stations * minutes).reshape(minutes, stations)
    done, taken = (
        grid.size + dishes.size,
        rng.poisson(2, grid.shape) * rng.integers(0, 8, grid.shape),
    )
    draft = Draft.of(
        np.concatenate([taken.ravel(), np.zeros(dishes.size), [-taken.sum()]])
    )
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), 600, 2)
    draft.add(grid[:-1].ravel(), np.roll(grid[1:], 1, axis=1).ravel(), 10, 15)
    phase = np.arange(minutes)[:, None, None] + rng.integers(0, 380, (fleet, stations))
    minute, satellite, station = np.nonzero(phase % 380 < 9)
    draft.add(grid[minute, satellite], dishes[minute, station], 40, 0)
    draft.add(
        dishes.ravel(), done, 45, np.tile(rng.integers(10, 80, stations), minutes)
    )
    return draft.add(grid.ravel(), done, PLENTY, 1000)


KINDS: dict[str, Callable[[Generator], Draft]] = {
    "gas grid": gas,
    "robots": robots,
    "workforce": workforce,
    "campsite": bookings,
    "train units": trains,
    "factory stages": stages,
    "car hire": rentals,
    "grain": grain,
    "hospital wards": wards,
    "satellites": downlinks,
}
