"""Plans over time: kinds on which the thresholds were tuned."""

from collections.abc import Callable

import numpy as np
from draft import PLENTY, Draft, both_ways, smooth
from kinds import prices
from numpy.random import Generator
from scipy.spatial import KDTree


def aircraft(rng: Generator) -> Draft:
    """150 aircraft fly the most profitable of 40,000 flights among 60 airports in a month."""
    ports, slots, flights = 60, 720, 40_000
    grid = np.arange(ports * slots).reshape(slots, ports)
    draft = Draft.of(np.zeros(grid.size))
    origins, goals = (ports * rng.random((2, flights)) ** 2).astype(np.int64)
    length = 2 + rng.integers(0, 7, (ports, ports))[origins, goals]
    leave = rng.integers(0, slots - 10, flights)
    profit = length * rng.normal(900, 700, flights)
    draft.add(grid[leave, origins], grid[leave + length, goals], 1, -profit)
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), 40, 15)
    bases = rng.integers(0, ports, 150)
    return draft.force(grid[-1, bases], grid[0, bases], 1)


def bikes(rng: Generator) -> Draft:
    """300 docks over 96 steps. Riders pay, and vans move bikes between neighbours."""
    docks, steps, rides = 300, 96, 60_000
    grid, depot = np.arange(docks * steps).reshape(steps, docks), docks * steps
    places = rng.normal(size=(docks, 2))
    lengths, nearest = KDTree(places).query(places, 40)
    draft = Draft.of(np.zeros(depot + 1))
    draft.supplies[grid[0]] = rng.integers(0, 20, docks)
    draft.supplies[depot] = -draft.supplies.sum()
    draft.add(grid[:-1].ravel(), grid[1:].ravel(), 25, 0).add(grid[-1], depot, 25, 0)
    origins, ranks = rng.integers([0, 1], [docks, 40], (rides, 2)).T
    when = (
        (rng.choice([34, 70], rides) + rng.normal(0, 10, rides))
        .clip(0, 90)
        .astype(np.int64)
    )
    goals = grid[when + 1 + ranks // 15, nearest[origins, ranks]]
    draft.add(grid[when, origins], goals, 1, -200 - 8 * ranks)
    for rank in (1, 2, 3):
        fuel = np.tile(60 + 300 * lengths[:, rank], steps - 1)
        draft.add(grid[:-1].ravel(), grid[1:, nearest[:, rank]].ravel(), 10, fuel)
    return draft


def power(rng: Generator) -> Draft:
    """12 linked zones over 1,500 hours, each with six kinds of plant and a store."""
    zones, hours = 12, 1500
    grid, plants = np.arange(zones * hours).reshape(hours, zones), zones * hours
    load = np.column_stack([prices(rng, hours) for _ in range(zones)]).ravel()
    draft = Draft.of(np.append(-load, load.sum()))
    wind = 1500 * np.exp(0.7 * smooth(rng, (hours, zones), 4))
    draft.add(plants, grid.ravel(), wind, 0).add(plants, grid.ravel(), PLENTY, 300_000)
    for fuel in (900, 3000, 4500, 7000, 15_000):
        sizes, costs = (
            rng.integers(500, 2000, zones),
            fuel * rng.uniform(0.8, 1.2, zones),
        )
        draft.add(plants, grid.ravel(), np.tile(sizes, hours), np.tile(costs, hours))
    ring = np.arange(zones)
    tails, heads = both_ways(
        np.array([np.tile(ring, 2), np.append(ring + 1, ring + 4) % zones])
    )
    lines = np.tile(rng.integers(200, 1200, len(tails)), hours)
    draft.add(grid[:, tails].ravel(), grid[:, heads].ravel(), lines, 20)
    return draft.add(grid[:-1].ravel(), grid[1:].ravel(), 3000, 30)


def cash(rng: Generator) -> Draft:
    """80 accounts over 365 days, with transfers, deposits of three terms, and an overdraft."""
    accounts, days = 80, 365
    grid, bank = np.arange(accounts * days).reshape(days, accounts), accounts * days
    flows = (rng.choice([-1, 1], bank) * rng.lognormal(6, 1.2, bank)).astype(np.int64)
    draft = Draft.of(np.append(flows, -flows.sum()))
    for term, rate in ((1, 0), (7, 8), (30, 11), (90, 13)):
        limit = 10**8 if rate == 0 else 2000
        draft.add(grid[:-term].ravel(), grid[term:].ravel(), limit, -rate * term)
    draft.add(grid[1:].ravel(), grid[:-1].ravel(), 10**8, 40)
    branches = np.arange(1, accounts)
    tails, heads = both_ways(np.array([branches, branches // 6]))
    fees = np.tile(rng.integers(20, 120, len(tails)), days)
    draft.add(grid[:, tails].ravel(), grid[:, heads].ravel(), 10**8, fees)
    return draft.add(grid[-1], bank, 10**8, 0).add(bank, grid[-1], 10**8, 50)


def charging(rng: Generator) -> Draft:
    """6,000 cars charge while they are parked, at 20 feeders whose cost is convex in their load."""
    cars, feeders, slots = 6000, 20, 192
    grid, mains = (
        cars + np.arange(feeders * slots).reshape(feeders, slots),
        cars + feeders * slots,
    )
    stays = rng.integers(8, 56, cars)
    needs = stays * rng.integers(2, 8, cars)
    draft = Draft.of(np.concatenate([-needs, np.zeros(grid.size), [needs.sum()]]))
    car = np.repeat(np.arange(cars), stays)
    waited = np.arange(len(car)) - np.repeat(stays.cumsum() - stays, stays)
    slot = rng.integers(0, slots - 56, cars)[car] + waited
    draft.add(grid[rng.integers(0, feeders, cars)[car], slot], car, 11, waited)
    tariff = np.tile(prices(rng, slots) // 10, feeders)
    for piece in range(6):
        draft.add(
            mains, grid.ravel(), 70 if piece < 5 else PLENTY, tariff + 25 * piece**2
        )
    return draft


def blood(rng: Generator) -> Draft:
    """Donations at 25 banks over 180 days keep for twelve days, and may go to two neighbours."""
    banks, days = 25, 180
    given = np.arange(banks * days).reshape(days, banks)
    used, outside = given + given.size, 2 * given.size
    rates = rng.uniform(10, 80, banks)
    amounts = [
        rng.poisson(rates, given.shape),
        -rng.poisson(rates * rng.uniform(0.7, 1.3, banks), given.shape),
    ]
    draft = Draft.of(np.append(amounts, -np.sum(amounts)))
    for age in range(12):
        for away, fare in ((0, 0), (1, 45), (-1, 60)):
            takers = np.roll(used[age:], away, axis=1).ravel()
            draft.add(given[: days - age].ravel(), takers, PLENTY, fare + age**2)
    return draft.add(given.ravel(), outside, PLENTY, 250).add(
        outside, used.ravel(), PLENTY, 1500
    )


def basin(rng: Generator) -> Draft:
    """A river of 150 reaches over 240 months, with dams, farms and towns."""
    reaches, months = 150, 240
    grid, sea = np.arange(reaches * months).reshape(months, reaches), reaches * months
    season = 1 + 0.8 * np.sin(np.arange(months) * np.pi / 6)[:, None]
    inflow = (
        40 * season * np.exp(0.5 * smooth(rng, grid.shape, 5)).reshape(grid.shape)
    ).astype(np.int64)
    draft = Draft.of(np.append(inflow, -inflow.sum()))
    below = (np.arange(1, reaches) - rng.integers(1, 8, reaches - 1)).clip(0)
    draft.add(grid[:, 1:].ravel(), grid[:, below].ravel(), PLENTY, 1).add(
        grid[:, 0], sea, PLENTY, 0
    )
    dams = rng.choice(reaches, 25, replace=False)
    draft.add(
        grid[:-1, dams].ravel(),
        grid[1:, dams].ravel(),
        np.tile(rng.integers(300, 5000, 25), months - 1),
        2,
    )
    for need, worth in ((8, 900), (25, 200), (25, 80)):
        thirst = need * (2 - season) * rng.uniform(0.3, 1.7, reaches)
        draft.add(
            grid.ravel(),
            sea,
            1 + thirst.ravel(),
            np.tile(-worth * rng.uniform(0.5, 1.5, reaches), months),
        )
    return draft


def shifts(rng: Generator) -> Draft:
    """Shifts of eight lengths cover the calls of 20,000 quarters of an hour."""
    quarters = 20_000
    daily = 1 + np.sin(np.arange(quarters) * np.pi / 48)
    needs = rng.poisson(10 + 40 * daily * np.exp(0.2 * smooth(rng, (quarters,), 200)))
    times = np.arange(quarters + 1)
    draft = Draft.of(np.zeros(quarters + 1)).force(times[1:], times[:-1], needs)
    for length in range(12, 44, 4):
        wage = 300 + length * (50 + 10 * (daily[: quarters + 1 - length] < 0.3))
        draft.add(times[:-length], times[length:], 12, wage)
    return draft.add(times[1:], times[:-1], PLENTY, 0).add(
        times[:-1], times[1:], PLENTY, 400
    )


def wagons(rng: Generator) -> Draft:
    """1,200 lots of empty wagons go to those of 900 orders that they can reach in time."""
    lots, orders = 1200, 900
    sizes, needs = rng.integers(1, 20, lots), rng.integers(1, 25, orders)
    draft = Draft.of(np.concatenate([sizes, -needs, [needs.sum() - sizes.sum()]]))
    ports, mines = rng.normal(0, 1, (lots, 2)), rng.normal(0.8, 1.3, (orders, 2))
    apart = np.linalg.norm(ports[:, None] - mines, axis=2)
    slack = rng.uniform(0, 10, orders) - rng.uniform(0, 10, (lots, 1)) - apart
    tails, heads = np.nonzero(slack > 0)
    draft.add(
        tails,
        lots + heads,
        PLENTY,
        500 * apart[tails, heads] + 40 * slack[tails, heads],
    )
    yard = lots + orders
    return draft.add(np.arange(lots), yard, PLENTY, 700).add(
        yard, lots + np.arange(orders), PLENTY, 4000
    )


def crashing(rng: Generator) -> Draft:
    """The dual of shortening a project of 30,000 events, in which each task can be hurried at a price."""
    events = 30_000
    early = np.tile(np.arange(events - 1), 3)
    late = (early + rng.geometric(0.01, len(early))).clip(max=events - 1)
    usual = rng.integers(2, 40, len(early))
    draft = Draft.of(np.zeros(events)).force(events - 1, 0, 3000)
    draft.add(early, late, rng.integers(1, 60, len(early)), -usual)
    draft.add(early, late, PLENTY, -(usual * 2 // 3))
    return draft.add(0, np.arange(1, 300), PLENTY, 0)


def jobs(rng: Generator) -> Draft:
    """10,000 computing jobs run before their deadlines in three regions, when power is cleanest."""
    count, regions, hours = 10_000, 3, 1000
    grid = count + np.arange(regions * hours).reshape(regions, hours)
    done, work = count + grid.size, rng.integers(10, 120, count)
    draft = Draft.of(np.concatenate([work, np.zeros(grid.size), [-work.sum()]]))
    job = np.repeat(np.arange(count), 8)
    hour = rng.integers(0, hours - 8, count)[job] + np.tile(np.arange(8), count)
    home = rng.integers(0, regions, count)[job]
    for region in range(regions):
        draft.add(job, grid[region, hour], 25, 800 * (home != region))
    carbon = np.concatenate([prices(rng, hours) for _ in range(regions)])
    draft.add(grid.ravel(), done, 300, carbon)
    return draft.add(np.arange(count), done, PLENTY, 30_000)


def slots(rng: Generator) -> Draft:
    """9,000 flights share the landing slots of a week of storms, and longer delays cost more."""
    count, window = 9000, 25
    periods = 2016 + window
    due = np.sort(rng.integers(0, 2016, count))
    landed = count + periods
    draft = Draft.of(np.repeat([1, 0, -count], [count, periods, 1]))
    flight, delay = (
        np.repeat(np.arange(count), window),
        np.tile(np.arange(window), count),
    )
    seats = rng.integers(50, 400, count)
    draft.add(flight, count + due[flight] + delay, 1, seats[flight] * delay**1.5)
    rates = np.where(smooth(rng, (periods,), 12) > 0.7, 2, 6)
    draft.add(count + np.arange(periods), landed, rates, 0)
    return draft.add(np.arange(count), landed, 1, 150 * seats)


KINDS: dict[str, Callable[[Generator], Draft]] = {
    "aircraft": aircraft,
    "shared bikes": bikes,
    "power market": power,
    "cash management": cash,
    "car charging": charging,
    "blood banks": blood,
    "river basin": basin,
    "shift cover": shifts,
    "empty wagons": wagons,
    "project crashing": crashing,
    "green computing": jobs,
    "landing slots": slots,
}
