"""`solve` and `max_flow`: types in and out, proofs, and bad input."""

import gc
import math
import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from support import assert_optimal, outflows, random_arrays

import aggarwal

INTEGERS = ["i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", ">i4", ">i8"]
FLOATS = ["f2", "f4", "f8", "g", ">f8"]


@pytest.mark.parametrize("algorithm", ["auto", "simplex", "akot", "dual", "dual-scaling"])
def test_plans_are_optimal(algorithm):
    for seed in range(30):
        arrays = random_arrays(seed)
        assert_optimal(aggarwal.solve(*arrays, algorithm=algorithm, verify=True), *arrays)


def test_lower_bounds_hold():
    for seed in range(30):
        arrays = random_arrays(seed)
        lower = -np.arange(24) % 3 - 2
        for bounds in lower, lower * 1.0, lower.astype(object):
            assert_optimal(aggarwal.solve(*arrays, bounds), *arrays, lower)


@pytest.mark.parametrize("dtype", INTEGERS + FLOATS)
def test_every_dtype_and_stride(dtype):
    table = np.array([[0, 1, 3, 6], [0, 1, 5, 9]], dtype)
    for arcs in table, np.asfortranarray(table), np.repeat(table[::-1], 2, 0)[::-2]:
        tails, heads, costs, capacities = arcs.T
        plan = aggarwal.solve(tails, heads, costs, [10, -10], capacities)
        assert (plan.cost, plan.flows.tolist()) == (38, [6, 4])
        assert type(plan.cost) is (int if dtype in INTEGERS else float)
        assert (
            plan.flows.dtype == plan.potentials.dtype == (np.int64 if dtype in INTEGERS else float)
        )


def test_unaligned_and_read_only_arrays():
    costs = np.frombuffer(b"\0" + np.array([3, 5]).tobytes(), np.int64, offset=1)
    assert aggarwal.solve([0, 0], [1, 1], costs, [10, -10], 6).cost == 38


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_a_float_is_its_shortest_decimal(dtype):
    plan = aggarwal.solve([0, 1], [2, 2], 1, np.array([0.1, 0.2, -0.3], dtype))
    assert (plan.cost, plan.exact().flows.tolist()) == (0.3, [Decimal("0.1"), Decimal("0.2")])


def test_flows_and_potentials_each_have_the_type_of_their_own_input():
    plan = aggarwal.solve([0], [1], [2.5], [3, -3])
    assert (plan.flows.dtype, plan.potentials.dtype, plan.cost) == (np.int64, float, 7.5)
    plan = aggarwal.solve([0], [1], [2], [0.5, -0.5])
    assert (plan.flows.dtype, plan.potentials.dtype, repr(plan.cost)) == (float, np.int64, "1.0")


@pytest.mark.parametrize("size", [2**53 + 1, 2**63 - 1, 2**63, 2**64 + 1, 10**300 + 1])
def test_large_integers_are_exact_beside_an_infinity(size):
    plan = aggarwal.solve([0, 0], [1, 1], [size, size + 1], [size, -size], [size - 1, math.inf])
    assert plan.flows.tolist() == [size - 1, 1]
    assert plan.flows.dtype == (np.int64 if size <= 2**63 else object)
    assert plan.cost == size * size + 1 and type(plan.cost) is int


def test_the_largest_unsigned_integer_is_exact():
    assert aggarwal.solve([0], [1], np.array([2**64 - 1], "u8"), [1, -1]).cost == 2**64 - 1


@pytest.mark.parametrize("unlimited", [math.inf, None, Decimal("inf"), np.float32("inf")])
def test_no_limit_keeps_integers(unlimited):
    for capacities, flows in ([2, unlimited], [2, 3]), (unlimited, [5, 0]):
        plan = aggarwal.solve([0, 0], [1, 1], [1, 2], [5, -5], capacities)
        assert (plan.flows.dtype, plan.flows.tolist()) == (np.int64, flows)


def test_decimals_keep_every_digit():
    cost = Decimal("0.1234567890123456789012345678901234567")
    plan = aggarwal.solve([0], [1], [cost], [Decimal("1E+3"), -1000])
    assert plan.cost == Decimal("123.4567890123456789012345678901234567")
    assert repr(plan.flows[0]) == "Decimal('1000')"


def test_empty_problems_and_other_containers():
    assert aggarwal.solve([], [], [], []).flows.shape == (0,)
    assert aggarwal.solve(range(2), iter([1, 2]), pd.Series([1, 2]), (1, 0, -1)).cost == 3


@pytest.mark.parametrize("amount", [3, 2.5, 10**30])
def test_the_arrays_of_an_answer_outlive_it_and_cannot_be_written(amount):
    plan = aggarwal.solve([0], [1], [amount], [amount, -amount])
    cut = aggarwal.max_flow([0], [1], [amount], 0, 1)
    arrays = [plan.flows, plan.potentials[:1], cut.flows]
    del plan, cut
    gc.collect()
    others = [aggarwal.solve([0], [1], [7], [7, -7]) for _ in range(100)]
    for array in arrays:
        with pytest.raises(ValueError, match="read-only"):
            array[0] = others[0].cost
        assert array.tolist() == [amount]


def test_a_plan_does_not_follow_the_long_arrays_that_it_came_from():
    """Lists this long have pages of their own, which the second solve takes over from the first."""
    side = 750
    tails, columns = np.divmod(np.arange(side * side), side)
    for seed in range(2):
        costs = np.random.default_rng(seed).integers(1000, size=side * side)
        arrays = tails, side + columns, costs, np.repeat([1, -1], side), np.ones_like(costs)
        lent = [it.copy() for it in arrays]
        plan = aggarwal.solve(*lent)
        for array in lent:
            array.fill(-1)
        assert_optimal(plan, *arrays)
        with pytest.raises(ValueError, match="WRITEABLE"):
            plan.flows.flags.writeable = True
        del plan


def test_only_a_solve_makes_an_answer():
    for kind in aggarwal.Plan, aggarwal.MaxFlow, aggarwal.Shipments:
        with pytest.raises(TypeError, match=f"only a solve makes a {kind.__name__}"):
            kind()


def test_the_cut_and_the_cycle_are_proofs():
    with pytest.raises(aggarwal.Infeasible, match=r"bottleneck .* 0 -> 1 \(4\)") as caught:
        aggarwal.solve([0, 1], [1, 2], 1, [10, 0, -10], [4, 20])
    cut = caught.value
    assert (cut.nodes, cut.arcs, cut.is_surplus, cut.required, cut.available) == (
        [0],
        [0],
        True,
        10,
        4,
    )
    with pytest.raises(aggarwal.Unbounded) as caught:
        aggarwal.solve([0, 1, 0], [1, 0, 1], [1, -1.5, 7], [0, 0])
    assert (sorted(caught.value.arcs), caught.value.cost) == ([0, 1], -0.5)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"heads": [1]}, ValueError, "heads has the length 1, but 2"),
        ({"costs": [1, 2, 3]}, ValueError, "costs has the length 3, but 2"),
        ({"costs": [[1, 2]]}, ValueError, "costs must have one dimension"),
        ({"costs": [1, [2, 3]]}, ValueError, "costs has rows of different lengths"),
        ({"costs": [1, math.nan]}, ValueError, "costs[1] is NaN"),
        ({"costs": math.nan}, ValueError, "costs is NaN"),
        ({"costs": np.array([math.inf, 1], "f4")}, ValueError, "costs[0] is infinite"),
        ({"costs": [1, Decimal("sNaN")]}, ValueError, "costs[1] is NaN"),
        ({"costs": [1, 10**5000]}, ValueError, "costs[1] has more than 320 digits"),
        ({"costs": [Decimal("1e-999"), 1]}, ValueError, "costs[0] has more than 320 digits"),
        ({"costs": [1, "2"]}, TypeError, "costs[1] is a str"),
        ({"costs": [1, None]}, TypeError, "costs[1] is a NoneType"),
        ({"costs": [1, Fraction(1, 3)]}, TypeError, "costs[1] is a Fraction"),
        ({"costs": np.ones(2, complex)}, TypeError, "costs has the dtype complex128"),
        ({"costs": np.ones(2, "m8[s]")}, TypeError, "costs has the dtype timedelta64"),
        ({"costs": {1, 2}}, TypeError, "costs is a set"),
        ({"costs": np.ma.array([1, 2], mask=[0, 1])}, ValueError, "costs has masked entries"),
        ({"supplies": 0}, ValueError, "supplies must have one dimension"),
        ({"capacities": [1, -math.inf]}, ValueError, "capacities[1] is infinite"),
        (
            {"capacities": [1, -2]},
            ValueError,
            "arc 1 has the lower bound 0, above its upper bound -2",
        ),
        ({"capacities": [None, 1], "lower": 2}, ValueError, "arc 1 has the lower bound 2"),
        ({"tails": [0, -1]}, ValueError, "the tail of arc 1 is not one of the 2 nodes"),
        ({"heads": [2**32, 1]}, ValueError, "the head of arc 0 is not one of the 2 nodes"),
        ({"heads": [1, 2**70]}, ValueError, "heads[1] is too large"),
        ({"heads": [1, 0.5]}, ValueError, "heads[1] is 0.5"),
        ({"heads": ["a", "b"]}, TypeError, "heads[0] is a str"),
        ({"heads": [True, True]}, TypeError, "heads holds booleans"),
        ({"supplies": {0: 1, 1: -1}}, TypeError, "supplies is a mapping"),
        ({"algorithm": 3}, ValueError, "algorithm"),
        ({"algorithm": "fast"}, ValueError, "algorithm"),
        ({"time_limit": math.nan}, ValueError, "time_limit is nan"),
        ({"time_limit": "3"}, TypeError, "time_limit is a str"),
        ({"progress": True}, TypeError, "progress must be a function"),
        ({"capacity": 3}, TypeError, "unexpected keyword argument 'capacity'"),
    ],
)
def test_bad_input_is_named(change, error, message):
    good = {"tails": [0, 0], "heads": [1, 1], "costs": [1, 2], "supplies": [1, -1]}
    with pytest.raises(error, match=re.escape(message)):
        aggarwal.solve(**good | change)


def test_a_maximum_flow_fills_both_its_cuts():
    for seed in range(50):
        tails, heads, _, _, capacities = random_arrays(seed)
        cut = aggarwal.max_flow(tails, heads, capacities, 0, 7, verify=True)
        assert ((cut.flows >= 0) & (cut.flows <= capacities)).all()
        assert outflows(8, tails, heads, cut.flows).tolist() == [cut.value, *[0] * 6, -cut.value]
        assert capacities[cut.arcs].sum() == cut.value
        for side in cut.source_side, ~cut.sink_side:
            assert side[0] and not side[7]
            assert capacities[side[tails] & ~side[heads]].sum() == cut.value


def test_maximum_flows_of_other_numbers():
    assert aggarwal.max_flow([0, 0], [1, 1], [0.1, 0.2], 0, 1).exact().value == Decimal("0.3")
    assert aggarwal.max_flow([0, 1], [1, 2], [math.inf, 10**30], 0, 2).value == 10**30
    assert aggarwal.max_flow([], [], [], 0, 2).source_side.tolist() == [True, False, False]
    with pytest.raises(aggarwal.Unbounded) as caught:
        aggarwal.max_flow([1, 0], [2, 1], math.inf, 0, 2)
    assert caught.value.arcs == [1, 0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0], [1], [1], 1, 1), "both the source and the sink"),
        (([0], [1], [1], -1, 1), "source is -1"),
        (([0], [2**40], [1], 0, 1), r"heads\[0\] is 1099511627776"),
        (([0], [1], [-1], 0, 1), "arc 0"),
    ],
)
def test_bad_maximum_flows_are_named(arguments, message):
    with pytest.raises(ValueError, match=message):
        aggarwal.max_flow(*arguments)
