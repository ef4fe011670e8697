"""Repaints a landscape in the colours of a sunset, changing each pixel as little as possible.

Each picture is a cloud of points in the space of colours, and the transport between the two clouds
says which pixel takes which colour. Run it as ``python colour_transfer.py [PICTURE]``.
"""

import sys

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import aggarwal

Pixels = NDArray[np.int64]
HEIGHT, WIDTH = 72, 108
rng = np.random.default_rng(1)
down, across = np.mgrid[0 : 1 : HEIGHT * 1j, 0 : 1.5 : WIDTH * 1j]


def paint(*layers: tuple[NDArray[np.bool_], list[int], list[int]]) -> Pixels:
    """Each layer is a region, whose colour fades from the first to the second on the way down."""
    picture = np.zeros((HEIGHT, WIDTH, 3))
    for region, top, bottom in layers:
        share = (down[region] - down[region].min()) / np.ptp(down[region])
        picture[region] = np.outer(1 - share, top) + np.outer(share, bottom)
    grainy = picture + rng.normal(0, 1.5, picture.shape)
    return np.asarray(grainy.clip(0, 255).round(), np.int64).reshape(-1, 3)


landscape = paint(
    (down >= 0, [70, 130, 220], [230, 240, 250]),
    (np.hypot(across - 1.15, down - 0.2) < 0.09, [255, 250, 210], [255, 240, 170]),
    (down > 0.55 + 0.1 * np.sin(6 * across), [110, 160, 110], [60, 120, 70]),
    (down > 0.78 + 0.08 * np.cos(4 * across), [50, 110, 40], [20, 60, 20]),
)
sunset = paint(
    (down >= 0, [150, 60, 130], [255, 210, 90]),
    (np.hypot(across - 0.5, down - 0.55) < 0.11, [255, 240, 170], [255, 200, 110]),
    (down > 0.58, [130, 60, 80], [20, 15, 50]),
)

# With one unit at every pixel, each gets the colour of exactly one pixel of the sunset.
moves = aggarwal.transport_points(landscape, sunset, supplies=1, demands=1, verify=True)
repainted = np.empty_like(landscape)
repainted[moves.rows] = sunset[moves.columns]

assert sorted(repainted.tolist()) == sorted(sunset.tolist())
assert ((repainted - landscape) ** 2).sum() == moves.cost
# The usual shortcut pairs the pixels in the order of their brightness, and changes them more.
darkest_first = [pixels[pixels.sum(1).argsort()] for pixels in (landscape, sunset)]
assert moves.cost < ((darkest_first[0] - darkest_first[1]) ** 2).sum()
print(f"{len(landscape)} pixels changed by {moves.cost / len(landscape):.0f} squared levels each")

figure = Figure(figsize=(7.2, 1.9), layout="constrained")
panels = {"The landscape": landscape, "The sunset": sunset, "The landscape, repainted": repainted}
for axes, (title, pixels) in zip(figure.subplots(1, 3), panels.items(), strict=True):
    axes.imshow(pixels.reshape(HEIGHT, WIDTH, 3), interpolation="nearest")
    axes.set_title(title, fontsize=10)
    axes.set_axis_off()
figure.savefig(sys.argv[1] if sys.argv[1:] else "colour_transfer.png")
