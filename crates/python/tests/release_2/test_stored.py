"""The pickles of the second release open in every later one. They are never written again."""

import math
import pickle
from decimal import Decimal
from pathlib import Path

import numpy as np

import aggarwal

SHOP = ("shop", 1)


def stored(name):
    return pickle.loads((Path(__file__).parents[1] / f"stored/2/{name}.pickle").read_bytes())


def test_a_network_with_a_removed_node_and_its_plan():
    network, plan = stored("network"), stored("plan")
    assert network.nodes == ("mill", SHOP, "gone", "dock") and "gone" not in network
    assert network.supplies.tolist() == [10, -10, 0, 0]
    assert network.to_pandas().reset_index().values.tolist() == [
        [1, "mill", "dock", 1, 6, 0],
        [2, "dock", SHOP, 1, math.inf, 0],
        [3, "mill", SHOP, 5.5, math.inf, 1],
    ]
    network.verify(plan)
    assert (repr(plan.cost), plan.flows.tolist()) == ("34.0", [0, 6, 6, 4])
    assert (plan.flows.dtype, plan.potentials.dtype) == (np.int64, np.float64)
    assert (plan.flow("mill", SHOP), plan.reduced_costs[1]) == (4, -3.5)
    network.add_arc("mill", SHOP, 0, 9)
    assert network.solve().cost == 5.5


def test_a_sensitivity():
    report = stored("sensitivity")
    assert (report.prices[1] - report.prices[0], report.reduced_costs[1]) == (5.5, -3.5)
    assert (report.lowest_costs[3], report.highest_costs[3]) == (2, math.inf)
    assert report.is_widest and report.prices.dtype == np.float64


def test_every_rule():
    costs = ["1", "1", "-3.5", "7", "-5", "14.5", "Decimal('-2')", "-2", "9", "1.0", "6", "-2.5"]
    for (network, plan), cost in zip(stored("rules"), costs, strict=True):
        network.verify(plan)
        assert repr(plan.cost) == repr(network.solve().cost) == cost
        assert plan.unmet == network.solve().unmet


def test_a_table_keeps_its_notes():
    network = stored("table")
    assert network.solve().flow("Mill", "Shop") == 4
    assert any("price" in note for note in network.notes)


def test_exact_numbers():
    plan = stored("exact")
    assert (type(plan.cost), plan.cost, plan.flows.tolist()) == (Decimal, 10**29, [10**30])
    assert plan.potential(0) - plan.potential(1) == Decimal("0.1")


def test_a_maximum_flow():
    cut = stored("max_flow")
    assert (cut.value, cut.flows.tolist(), cut.arcs.tolist()) == (5.5, [3.5, 2, 3.5], [1, 2])
    assert cut.source_side.tolist() == (~cut.sink_side).tolist() == [True, True, False]


def test_shipments():
    pairs, moves, points = stored("shipments")
    assert (pairs.rows.tolist(), pairs.columns.tolist(), repr(pairs.cost)) == ([0, 1], [2, 1], "3")
    assert (pairs.row_potentials + pairs.column_potentials[pairs.columns]).tolist() == [3, 0]
    assert (moves.cost, moves.amounts.tolist()) == (14.5, [1, 1.5, 2.5])
    assert (moves.unmet_supplies.tolist(), moves.unmet_demands.tolist()) == ([0.5, 0], [0, 0])
    assert (points.columns.tolist(), points.exact().cost) == ([1, 0], Decimal("2.5"))


def test_cuts():
    network, cut = stored("infeasible")
    network.verify(cut)
    assert type(cut) is aggarwal.Infeasible and "mill" in str(cut) and "mill" in cut._repr_svg_()
    assert (cut.full_nodes, cut.arcs, cut.required, cut.available) == (["mill"], [], 7, 2)
    cut = stored("infeasible_matrix")
    assert (cut.rows, cut.columns) == (([0, 1], [0]) if cut.is_surplus else ([], [1]))
    assert cut.required - cut.available == 1


def test_a_cycle():
    network, cycle = stored("unbounded")
    network.verify(cycle)
    assert (type(cycle), sorted(cycle.arcs), cycle.cost) == (aggarwal.Unbounded, [0, 1], -0.5)


def test_stops():
    early, late = stored("stopped")
    assert (type(early), early.pivots, early.cost, early.flows) == (aggarwal.Stopped, 0, None, None)
    assert late.pivots > 0 > late.cost and late.flows.dtype == np.int64 and late.flows.max() == 3


def test_a_report_of_progress_and_a_flaw():
    report, flaw = stored("others")
    assert (report.pivots, report.phases, report.seconds) == (7, 2, 0.5)
    assert (type(flaw), str(flaw)) == (aggarwal.ProofError, "a flaw")
