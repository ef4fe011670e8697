"""Follows objects through a video whose detector misses some and reports others that are not there.

A unit of flow is a track. It pays to begin and for every step, and earns at every detection that it
explains, so the cheapest amount of flow also says how many objects there are. Run it as
``python tracking.py [PICTURE]``.
"""

import sys
from itertools import permutations

import numpy as np
from matplotlib.figure import Figure

import aggarwal

FRAMES, OBJECTS, FALSE_ALARMS, LONGEST_GAP = 40, 4, 80, 3
BEGINNING, DETECTION, MISS = 80, -20, 2
rng = np.random.default_rng(1)

# The objects cross the picture from left to right, and their paths cross each other.
truth, frames = np.divmod(np.arange(OBJECTS * FRAMES), FRAMES)
x = 1.8 * frames + 10 * truth
y = 25 + 19 * np.sin(frames / 9 + 1.7 * truth)
seen = rng.random(len(truth)) < 0.9
places = np.column_stack([x, y])[seen] + rng.normal(0, 0.25, (seen.sum(), 2))
places = np.vstack([places, rng.uniform(0, [100, 50], (FALSE_ALARMS, 2))])
frames = np.concatenate([frames[seen], rng.integers(FRAMES, size=FALSE_ALARMS)])
truth = np.concatenate([truth[seen], np.full(FALSE_ALARMS, -1)])

# A detection is an arc that one track may use, and the steps are the other arcs.
network = aggarwal.Network()
for at in range(len(places)):
    network.add_arc(("before", at), ("after", at), cost=DETECTION, capacity=1)
    network.add_arc("begin", ("before", at), cost=BEGINNING)
    network.add_arc(("after", at), "end")
steps = {}
for first, second in permutations(range(len(places)), 2):
    gap = frames[second] - frames[first]
    if 0 < gap <= LONGEST_GAP:
        cost = round(((places[second] - places[first]) ** 2).sum() / gap) + MISS * (gap - 1)
        steps[network.add_arc(("after", first), ("before", second), cost)] = first, second
plan = network.send_cheapest("begin", "end").solve(verify=True)

successors = dict(step for arc, step in steps.items() if plan.flows[arc])
tracks = [[at] for at in range(len(places)) if plan.flow("begin", ("before", at))]
for track in tracks:
    while track[-1] in successors:
        track.append(successors[track[-1]])

# There is a track for each object. At least 90% of the one belongs to the other, either way.
followed = [int(np.median(truth[track])) for track in tracks]
assert plan.shipped == OBJECTS and sorted(followed) == list(range(OBJECTS))
for at, track in zip(followed, tracks, strict=True):
    assert (truth[track] == at).sum() >= 0.9 * max(len(track), (truth == at).sum())
print(f"{len(tracks)} tracks explain {sum(map(len, tracks))} of {len(places)} detections")

figure = Figure(figsize=(7.2, 2.1), layout="constrained")
before, after = figure.subplots(1, 2)
for axes, title, shade in (before, "The detections of all frames", "0.2"), (after, "Tracks", "0.8"):
    axes.plot(*places.T, ".", color=shade, markersize=4)
    axes.set(xticks=[], yticks=[], aspect="equal")
    axes.set_title(title, fontsize=10)
for track in tracks:
    after.plot(*places[track].T, ".-", markersize=4)
figure.savefig(sys.argv[1] if sys.argv[1:] else "tracking.png")
