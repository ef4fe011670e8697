"""The rules of a `Network`, each on a problem that is small enough to solve by eye."""

import io
import math
from pathlib import Path

import pytest
from support import random_arrays

import aggarwal
from aggarwal import Network


def shop(supply=10, demand=7):
    arcs = [("mill", "shop", -1, 5), ("mill", "shop", 3, 4)]
    return Network({"mill": supply, "shop": -demand}, arcs)


@pytest.mark.parametrize(
    ("rule", "flows", "cost"),
    [
        (lambda it: it.max_flow(), [5, 2], 1),
        (lambda it: it.at_most("mill"), [5, 2], 1),
        (lambda it: it.at_most("mill", "shop"), [5, 0], -5),
        (lambda it: it.at_most("mill").at_least("shop"), [5, 2], 1),
        (lambda it: it.send("mill", "shop", 5.5), [5, 0.5], -3.5),
        (lambda it: it.send_maximum("mill", "shop"), [5, 4], 7),
        (lambda it: it.send_cheapest("mill", "shop"), [5, 0], -5),
        (lambda it: it.at_most("mill").convex_cost(0, [(2, 4.5)]), [3, 4], 14.5),
        (lambda it: it.supply_between("mill", 1), [5, 2], 1),
        (lambda it: it.at_most("mill").demand_between("shop", 6, 8.5), [5, 1], -2.0),
        (lambda it: it.ship(6), [5, 1], -2),
        (lambda it: it.at_most("mill").maximize(), [3, 4], 9),
        (lambda it: it.max_flow().node_capacity("shop", 6), [5, 1], -2),
        (lambda it: it.at_most("mill").handling_cost("mill", 0.5), [5, 2], 4.5),
        (lambda it: it.send("shop", "mill", 2).two_way(1), [0, -2], 6),
        (lambda it: it.send("mill", "shop", 2).two_way_with(1, 0.5, 1), [3, -1], -2.5),
    ],
)
def test_each_rule(rule, flows, cost):
    network = rule(shop())
    plan = network.solve()
    network.verify(plan)
    assert (plan.flows.tolist(), repr(plan.cost)) == (flows, repr(cost))
    assert plan.supplies.tolist() == [sum(flows), -sum(flows)]
    assert plan.shipped == abs(sum(flows))
    with pytest.raises(aggarwal.Infeasible):
        network.clear_rules().solve()


def test_a_plan_says_what_is_unmet_and_what_passes():
    plan = shop(10, 12).max_flow().solve()
    assert (plan.unmet, plan.throughputs.tolist()) == ({"mill": 1, "shop": -3}, [9, 9])


def test_a_plan_changes_just_beyond_its_ranges():
    for seed in range(5):
        network = Network.from_arrays(*random_arrays(seed))
        plan, costs = network.solve(), network.costs
        report = plan.sensitivity()
        assert report.is_widest
        for ends, step in (report.lowest_costs, -1), (report.highest_costs, 1):
            for arc, end in enumerate(ends):
                trials = (
                    [(step * 1000, True)] if math.isinf(end) else [(end, True), (end + step, False)]
                )
                for cost, stays in trials:
                    edited = network.copy()
                    edited.set_arc(arc, cost=cost)
                    assert (
                        edited.solve().cost == plan.cost + (cost - costs[arc]) * plan.flows[arc]
                    ) == stays


def test_a_table_brings_its_rules():
    arcs = "From,To,Margin,Truck limit\nMill,Shop,3,9\nMill,Tip,NA,1\n"
    nodes = "node,max supply,max demand,capacity,handling cost\nMill,10,,,0.5\nShop,,20,8,\n"
    columns = {"profit": "Margin", "capacity": "Truck limit", "reverse_cost": None}
    network = Network.read(
        io.StringIO(arcs), io.StringIO(nodes), columns=columns, skip_missing=True
    )
    assert repr(network.solve(verify=True).cost) == "20.0"
    assert any("Margin" in note for note in network.notes)
    with pytest.warns(UserWarning, match="every cost is 0"):
        pipes = Network.read(io.StringIO("from,to,capacity\nb,a,4\n"), two_way=True)
    assert pipes.send_maximum("a", "b").solve().shipped == 4


def test_a_workbook_is_read():
    network = Network.read(Path(__file__).parents[2] / "cli/tests/tables/workbook/plan.xlsx")
    assert network.solve().cost == 6.4


def test_a_cut_is_explained_with_the_supplies_that_it_counts():
    with pytest.raises(aggarwal.Infeasible, match="12, but at most 9"):
        shop(20, 12).at_most("mill").solve()


def test_a_full_node_is_part_of_a_bottleneck():
    with pytest.raises(aggarwal.Infeasible, match=r"capacity of these nodes: mill \(2\)") as caught:
        shop(7).node_capacity("mill", 2).solve()
    assert caught.value.full_nodes == ["mill"]
    assert "at most 2 through" in caught.value._repr_svg_()


def test_a_bad_rule_is_refused_at_once():
    network = shop(7)
    for rule, message in [
        (lambda: network.at_most("mill", "moon"), "'moon' is not in the network"),
        (lambda: network.send("mill", "mill", 1), "'mill' is both"),
        (lambda: network.send("mill", "shop", -1), "negative"),
        (lambda: network.convex_cost(1, [(1, 2)]), "not convex"),
        (lambda: network.handling_cost("shop", -1), "cost of node 'shop' is negative"),
        (lambda: network.convex_cost(5, []), "arc 5"),
    ]:
        with pytest.raises(ValueError, match=message):
            rule()
    assert network.solve().flows.tolist() == [5, 2]


def test_rules_go_with_what_they_name():
    network = shop(5, 5)
    network.add_node("spare", 3)
    network.at_most("spare").convex_cost(network.add_arc("spare", "shop"), [(1, 1)])
    network.convex_cost(1, [(1, 4)]).remove_arc(1)
    network.remove_node("spare")
    assert network.solve().cost == -5
