"""Divides a town's homes among five depots, each of which serves from 110 to 130 of them.

It is k-means, but a flow assigns the homes. The network is built once: each round changes its costs
and solves it again from the last basis. Run it as ``python clustering.py [PICTURE]``.
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import aggarwal

DEPOTS, LEAST, MOST = 5, 110, 130
rng = np.random.default_rng(1)
quarters = [((0, 0), 9, 330), ((32, 14), 5, 130), ((28, -16), 4, 80), ((-28, 15), 4, 60)]
homes = np.vstack([rng.normal(middle, spread, (size, 2)) for middle, spread, size in quarters])

# Each home sends one unit to some depot.
network = aggarwal.Network(dict.fromkeys(range(len(homes)), 1))
names = [f"depot {at}" for at in range(DEPOTS)]
network.add_arcs(np.repeat(range(len(homes)), DEPOTS), names * len(homes))


def cluster(least: int, most: int) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """The depot of each home, and the places of the depots, once no move of either gains."""
    network.clear_rules()
    for name in names:
        network.demand_between(name, least, most)
    depots, best = homes[:: len(homes) // DEPOTS], np.inf
    while True:
        squares = ((homes[:, None] - depots) ** 2).sum(axis=2)
        network.set_arcs(costs=squares.ravel())
        plan = network.solve(verify=True)
        labels = plan.flows.reshape(-1, DEPOTS).argmax(axis=1)
        assert np.isclose(plan.cost, squares[np.arange(len(homes)), labels].sum())
        if plan.cost >= best:
            return labels, depots
        best = plan.cost
        depots = np.array([homes[labels == at].mean(axis=0) for at in range(DEPOTS)])


free, limited = cluster(1, len(homes)), cluster(LEAST, MOST)
free_sizes, sizes = np.bincount(free[0]), np.bincount(limited[0])
assert LEAST <= sizes.min() and sizes.max() <= MOST < free_sizes.max()
print(f"The depots serve {sizes} homes, where plain k-means gives them {free_sizes}")

figure = Figure(figsize=(7.2, 2.7), layout="constrained")
panels = {"Without limits": free, f"From {LEAST} to {MOST} homes each": limited}
for axes, (title, (labels, depots)) in zip(figure.subplots(1, 2), panels.items(), strict=True):
    for at, depot in enumerate(depots):
        axes.plot(*homes[labels == at].T, ".", markersize=4)
        box = {"boxstyle": "round", "facecolor": "white"}
        axes.annotate(str((labels == at).sum()), depot, ha="center", va="center", bbox=box)
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.set_title(title, fontsize=10)
figure.savefig(sys.argv[1] if sys.argv[1:] else "clustering.png")
