"""`assign` and `transport`."""

import itertools
import math
import re
from decimal import Decimal

import numpy as np
import pytest
import scipy.sparse

import aggarwal


@pytest.mark.parametrize("maximize", [False, True])
@pytest.mark.parametrize("dtype", ["i1", "u8", "f2", "f4", "f8", "g", "O"])
def test_assignments_are_the_best_of_all(dtype, maximize):
    for seed in range(10):
        costs = np.random.default_rng(seed).integers(50, size=(5, 4))
        totals = [costs[rows, range(4)].sum() for rows in itertools.permutations(range(5), 4)]
        for matrix in costs.astype(dtype), costs.astype(dtype).T:
            pairs = aggarwal.assign(matrix, maximize, verify=True)
            assert (
                pairs.cost
                == matrix[pairs.rows, pairs.columns].sum()
                == (max if maximize else min)(totals)
            )
            assert pairs.unmet_supplies.sum() + pairs.unmet_demands.sum() == 1


@pytest.mark.parametrize("base", [0, 2**60, 10**40])
def test_an_infinity_forbids_a_pair_and_keeps_integers(base):
    pairs = aggarwal.assign([[base + 1, math.inf], [base, base + 9]])
    assert (pairs.columns.tolist(), repr(pairs.cost)) == ([0, 1], repr(2 * base + 10))
    assert aggarwal.assign([[base, -math.inf], [base + 9, base]], maximize=True).cost == 2 * base


@pytest.mark.parametrize("form", ["coo", "csr", "csc", "lil", "dok"])
def test_a_sparse_matrix_allows_only_what_it_stores(form):
    costs = scipy.sparse.coo_array(([5, 3, 4, 1], ([0, 1, 1, 0], [0, 1, 1, 1])), shape=(2, 2))
    pairs = aggarwal.assign(costs.asformat(form))
    assert (pairs.columns.tolist(), pairs.cost) == ([0, 1], 12)


def test_a_stored_zero_is_allowed():
    assert aggarwal.assign(scipy.sparse.coo_array(([0.0], ([0], [1])))).columns.tolist() == [1]


def test_an_infeasible_matrix_has_a_cut_or_a_partial_answer():
    costs = [[1, math.inf, math.inf], [2, math.inf, math.inf], [1, 1, 1]]
    with pytest.raises(aggarwal.Infeasible) as caught:
        aggarwal.assign(costs)
    cut = caught.value
    assert (cut.rows, cut.columns) == (([0, 1], [0]) if cut.is_surplus else ([2], [1, 2]))
    assert (cut.required, cut.available) == (2, 1)
    pairs = aggarwal.assign(costs, partial=True)
    assert (pairs.rows.tolist(), pairs.unmet_supplies.tolist()) == ([0, 2], [0, 1, 0])


def test_omitted_weights_are_uniform_and_the_potentials_prove_the_plan():
    costs = np.random.default_rng(0).random((30, 70))
    moves = aggarwal.transport(costs, verify=True)
    assert np.allclose(np.bincount(moves.rows, moves.amounts), 1 / 30)
    assert np.allclose(np.bincount(moves.columns, moves.amounts), 1 / 70)
    slack = costs - moves.row_potentials[:, None] - moves.column_potentials
    assert slack.min() > -1e-15 and np.allclose(slack[moves.rows, moves.columns], 0)
    assert moves.cost == pytest.approx(costs[moves.rows, moves.columns] @ moves.amounts)


def test_transport_is_exact():
    assert aggarwal.transport([[0.1, 0.2]], [3], [1, 2]).exact().cost == Decimal("0.5")
    assert aggarwal.transport([[Decimal("0.1")]], [10**30], [10**30]).amounts.tolist() == [10**30]
    assert aggarwal.transport(np.zeros((0, 0))).cost == 0
    with pytest.raises(aggarwal.Infeasible):
        aggarwal.transport([[1]], [3], [2])


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([1, 2],), ValueError, "costs must have two dimensions"),
        (([[1, 2], [3]],), ValueError, "costs has rows of different lengths"),
        (([[1, math.nan]],), ValueError, "row 0, column 1 is not a number"),
        (([[1.0], [-math.inf]],), ValueError, "row 1, column 0 is infinite"),
        (([[1, None]],), TypeError, "costs[0, 1] is a NoneType"),
        (([[1, 2]], [1, 1]), ValueError, "supplies has the length 2, but 1"),
        (([[1, 2]], [1], [2, -1]), ValueError, "the demand of column 1 is negative"),
    ],
)
def test_bad_input_is_named(arguments, error, message):
    with pytest.raises(error, match=re.escape(message)):
        aggarwal.transport(*arguments)
