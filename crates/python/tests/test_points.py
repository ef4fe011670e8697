"""Transport between point sets."""

import pickle
from decimal import Decimal

import numpy as np
import ot
import pytest
from scipy.spatial.distance import cdist

import aggarwal
from aggarwal import transport_points

METRICS = ["sqeuclidean", "euclidean", "cityblock"]


@pytest.mark.parametrize("metric", METRICS)
@pytest.mark.parametrize("dimensions", [1, 2, 3, 40])
def test_the_cost_is_pots_and_the_potentials_hold(metric, dimensions):
    rng = np.random.default_rng(dimensions)
    x, y = rng.normal(size=(300, dimensions)), rng.normal(1, 2, (230, dimensions))
    a, b = (it / it.sum() for it in (rng.integers(4, size=300), rng.random(230)))
    moves = transport_points(np.asfortranarray(x), y[::-1], a, b[::-1], metric, verify=True)
    costs = cdist(x, y[::-1], metric)
    assert moves.cost == pytest.approx(ot.emd2(a, b[::-1].copy(), costs), rel=1e-12)
    assert moves.cost == pytest.approx(moves.amounts @ costs[moves.rows, moves.columns])
    assert (costs - moves.row_potentials[:, None] - moves.column_potentials).min() > -1e-12


def test_images_are_points_at_their_indices():
    rng = np.random.default_rng(0)
    first, second = rng.integers(5, size=(9, 14), dtype=np.uint8), rng.integers(9, size=(12, 7)).T
    moves = transport_points(supplies=first, demands=second, partial=True, verify=True)
    x, y = (np.argwhere(np.ones(it.shape)) for it in (first, second))
    costs = ((x[:, None] - y) ** 2).sum(axis=2)
    expected = aggarwal.transport(costs, first.ravel(), second.ravel(), partial=True)
    assert type(moves.cost) is int and moves.cost == expected.cost
    assert moves.row_potentials.dtype == moves.amounts.dtype == np.int64
    assert transport_points(x, None, first.ravel(), second, partial=True).cost == moves.cost
    with pytest.raises(aggarwal.Infeasible) as caught:
        transport_points(supplies=first, demands=second)
    assert {caught.value.required, caught.value.available} == {first.sum(), second.sum()}


def test_types_threads_and_pickles():
    tenths = transport_points([Decimal("0.1")], [Decimal("0.3")], 3, 3, "cityblock")
    assert tenths.cost == Decimal("0.6")
    assert transport_points([[True, Decimal(2)]], [[0, 0]], 1, 1).cost == 5
    assert transport_points([[0, 0]], [[3, 4]], 2, 2, "euclidean").cost == 10.0
    assert transport_points([], np.ones((2, 3)), partial=True).unmet_demands.tolist() == [0.5, 0.5]
    x, y = np.random.default_rng(0).random((2, 1500, 2), np.float32)
    one, three = (transport_points(x, y, threads=count) for count in (1, 3))
    assert pickle.dumps(one) == pickle.dumps(three)
    assert pickle.loads(pickle.dumps(one)).exact().cost == one.exact().cost


def test_limits():
    x, y = np.random.default_rng(0).random((2, 50_000, 2))
    with pytest.raises(aggarwal.Stopped):
        transport_points(x, y, time_limit=0.05)
    with pytest.raises(ZeroDivisionError):
        transport_points(x, y, progress=lambda _: 1 / 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"x": [[0, np.nan]]}, r"x\[0, 1\] is NaN"),
        ({"y": [[0, 1], [-np.inf, 0]]}, r"y\[1, 0\] is infinite"),
        ({"x": [[0, 1e101]]}, r"x\[0, 1\] is larger than 1e100"),
        ({"x": [[0, 2**53 + 1]]}, r"x\[0, 1\] has more digits"),
        ({"x": [[0, "a"]]}, r"x\[0, 1\] is a str"),
        ({"x": [[0, 1], [2]]}, "rows of different lengths"),
        ({"x": np.zeros((1, 1, 2))}, "must have the shape"),
        ({"x": [[0, 1, 2]]}, "have 3 dimensions, but the targets 2"),
        ({"x": None}, "x is needed"),
        ({"x": None, "supplies": [[1, -1]]}, r"supplies\[0, 1\] is negative"),
        ({"x": None, "supplies": [[1, np.nan]]}, r"supplies\[0, 1\] is NaN"),
        ({"supplies": [1, 1]}, "supplies has the length 2"),
        ({"demands": [-1]}, "demand of column 0 is negative"),
        ({"metric": "cosine"}, "choices are sqeuclidean"),
        ({"threads": 0}, "threads is 0"),
    ],
)
def test_bad_input_names_the_place(arguments, message):
    with pytest.raises((TypeError, ValueError), match=message):
        transport_points(**{"x": [[0, 0]], "y": [[1, 1]], **arguments})
