"""`Network`: names, edits, warm solves, other packages' types, files and pictures."""

import copy
import io
import math
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from support import assert_optimal, random_arrays

import aggarwal
from aggarwal import Network

ROOT = Path(__file__).parents[3]


def bakery():
    arcs = [("mill", "dock", 1, 6), ("dock", "shop", 1), ("mill", "shop", 5)]
    return Network({"mill": 10, "shop": -10}, arcs)


def test_any_hashable_is_a_node():
    start, end = (1, "a"), frozenset({2})
    network = Network({start: 2, end: -2}, [(start, None, 1), (None, end, 2, 1), (None, end, 3)])
    plan = network.solve()
    assert network.nodes == (start, end, None)
    assert (plan.flow(None, end), plan.potential(start) - plan.potential(end)) == (2, 4)
    assert network.find_arcs(None, end) == [1, 2]
    with pytest.raises(ValueError, match="no arc leads"):
        plan.flow(end, start)


def test_edits_give_the_answers_of_fresh_networks():
    for seed in range(20):
        tails, heads, costs, supplies, capacities = random_arrays(seed)
        network = Network.from_arrays(tails, heads, costs, supplies, capacities)
        network.solve()
        costs[[3, 5]], capacities = [-4, 30], capacities + 2
        supplies[tails[0]] += 1
        supplies[heads[0]] -= 1
        network.set_arcs([3, 5], costs=[-4, 30])
        network.set_arcs(capacities=capacities, lower=-1)
        network.set_supplies(dict(enumerate(supplies)) if seed % 2 else supplies)
        assert_optimal(network.solve(), tails, heads, costs, supplies, capacities, -1)


def test_a_second_solve_starts_from_the_first():
    network = Network.from_arrays(*random_arrays(0, 300, 3000))
    first = network.solve(algorithm="simplex")._answer.pivots
    network.set_arc(0, cost=100)
    assert network.solve(algorithm="simplex")._answer.pivots < first / 10


def test_a_plan_and_a_copy_outlive_edits():
    network = bakery()
    plan, spare = network.solve(), copy.copy(network)
    network.remove_node("dock")
    network.add_arc("dock", "new", 0.5)
    assert network.solve().flows.tolist() == [0, 0, 10, 0]
    assert network.nodes == ("mill", "shop", "dock", "dock", "new")
    assert network.to_pandas().index.tolist() == [2, 3]
    assert (plan.flow("mill", "dock"), plan.reduced_costs.tolist(), plan.cost) == (
        6,
        [-3, 0, 0],
        32,
    )
    assert "new" not in spare and spare.solve().cost == 32
    spare.verify(plan)
    with pytest.raises(aggarwal.ProofError, match="3 flows"):
        network.verify(plan)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda it: it.add_node("mill"), "'mill' is in the network already"),
        (lambda it: it.add_node("new", math.nan), "the supply of 'new' is NaN"),
        (lambda it: it.add_arc("new", "mill", 0.5, 1, 2), "arc 3 has the lower bound 2"),
        (lambda it: it.add_arcs(["a", "b"], ["c", "d"], 1, [1, -1]), "arc 4 has the lower bound 0"),
        (lambda it: it.add_arcs(["a", "b"], ["c"]), "heads has the length 1"),
        (lambda it: it.set_supplies({"mill": 1, "new": 2}), "'new' is not in the network"),
        (lambda it: it.set_arcs([1, 0], costs=9, lower=7), "arc 0 has the lower bound 7"),
        (lambda it: it.set_arcs(costs=9, lower=7), "arc 0 has the lower bound 7"),
        (lambda it: it.set_arcs([0, 3], costs=9), r"arcs\[1\] is 3"),
        (lambda it: it.set_arc(-1, cost=9), "arc is -1"),
        (lambda it: it.set_arc(3, cost=9), "arc is 3"),
        (lambda it: it.set_arc(0, cost=9, lower=math.nan), "lower is NaN"),
        (lambda it: it.set_arcs([True, False], costs=9), "arcs has the length 2, but 3"),
        (lambda it: it.remove_arc(3), "arc 3 is not in the network"),
        (lambda it: it.costs.fill(0), "read-only"),
    ],
)
def test_a_failed_edit_changes_nothing(edit, message):
    network = bakery()
    with pytest.raises(ValueError, match=message):
        edit(network)
    assert network.to_pandas().equals(bakery().to_pandas())
    assert (network.nodes, network.supplies.tolist()) == (bakery().nodes, [10, -10, 0])


def test_a_mask_chooses_arcs():
    network = bakery()
    network.set_arcs(network.costs > 1, costs=9)
    network.set_arcs([False, True, True], lower=[1, 2])
    assert (network.costs.tolist(), network.lower.tolist()) == ([1, 1, 9], [0, 1, 2])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: bakery().set_arc(0, cost=[1]), "cost is a list"),
        (lambda: bakery().convex_cost(0, [1, 2]), r"breakpoints\[0\] must be a pair"),
        (lambda: Network.from_networkx({}), "graph is a dict"),
        (lambda: Network.read(b"p min 0 0"), "not a bytes"),
        (lambda: Network.read(io.StringIO(), columns=["cost"]), "columns must map"),
        (lambda: aggarwal.solve_many([], executor="dask"), "executor is a str"),
    ],
)
def test_an_argument_of_the_wrong_kind_is_named(call, message):
    with pytest.raises(TypeError, match=message):
        call()


def test_failures_use_the_names_and_can_be_verified():
    network = bakery()
    network.set_arc(2, capacity=1)
    with pytest.raises(aggarwal.Infeasible, match=r"mill -> dock \(6\)") as caught:
        network.solve()
    assert caught.value.nodes == ["mill"]
    network.verify(caught.value)
    network.set_arc(2, capacity=math.inf)
    with pytest.raises(aggarwal.ProofError):
        network.verify(caught.value)


def test_pandas_in_and_out():
    network = bakery()
    arcs = network.to_pandas()
    assert arcs["capacity"].tolist() == [6, math.inf, math.inf]
    nodes = pd.DataFrame({"node": ["mill", "shop"], "stock": [10, -10]})
    for again in (
        Network.from_pandas(arcs, nodes, supply="stock"),
        Network.from_pandas(arcs, nodes.set_index("node")["stock"]),
    ):
        table = again.solve().to_pandas()
        assert table[["from", "flow"]].values.tolist() == [["mill", 6], ["dock", 6], ["mill", 4]]
        assert table["flow"].dtype == np.int64


def test_a_doubtful_table_is_not_read_silently():
    arcs = pd.DataFrame({"from": ["a"], "to": ["b"], "cost": [1], "Truck capacity": [np.nan]})
    with pytest.warns(UserWarning, match="'Truck capacity' is ignored"):
        Network.from_pandas(arcs)
    with pytest.raises(ValueError, match="capacity is missing in row 0"):
        Network.from_pandas(arcs, capacity="Truck capacity")
    with pytest.raises(ValueError, match="no column is called 'limit'"):
        Network.from_pandas(arcs, capacity="limit")
    with pytest.raises(ValueError, match="could each be the tail"):
        Network.from_pandas(arcs.assign(source="x"))
    with pytest.raises(ValueError, match="'a' is in the network already"):
        Network.from_pandas(arcs, pd.DataFrame({"node": ["a", "a"], "supply": [1, 2]}))


def test_a_multigraph_keeps_its_order_and_its_digits():
    graph, amount = nx.MultiDiGraph(), Decimal("1." + "1" * 40)
    graph.add_nodes_from([("shop", {"demand": amount}), ("mill", {"demand": amount.copy_negate()})])
    graph.add_edges_from([("mill", "shop", {"weight": 2}), ("mill", "shop", {"capacity": 1})])
    plan = Network.from_networkx(graph).solve()
    assert plan.flows.tolist() == [Decimal("0." + "1" * 40), 1]
    assert plan.flow("mill", "shop") == amount


def test_the_command_lines_cases_have_their_answers():
    folder = ROOT / "crates/cli/tests/cases"
    cases = pd.read_csv(folder / "expected.tsv", sep="\t", dtype=str)
    assert len(cases) > 30
    for case in cases.itertuples():
        network = Network.read(folder / case.file)
        [answer] = aggarwal.solve_many([network])
        network.verify(answer)
        if case.status == "optimal":
            assert answer.exact().cost == Decimal(case.objective), case.file
        else:
            assert type(answer).__name__.lower() == case.status, case.file


def test_dimacs_goes_out_and_in(tmp_path):
    text = io.StringIO()
    bakery().write_dimacs(text)
    bakery().write_dimacs(tmp_path / "bakery.min.gz")
    assert (tmp_path / "bakery.min.gz").read_bytes()[:2] == b"\x1f\x8b"
    for file in io.StringIO(text.getvalue()), tmp_path / "bakery.min.gz":
        assert Network.read(file).solve().flow(1, 3) == 6
    with pytest.raises(ValueError, match="rules"):
        bakery().max_flow().write_dimacs(text)


def test_reading_takes_options_and_names_the_line():
    text = b"p min 2 1\na 0 1 3\n"
    with pytest.raises(ValueError, match="line 2"):
        Network.read(io.BytesIO(text))
    network = Network.read(io.BytesIO(text), zero_based=True, arc_capacity=2.5)
    assert (network.nodes, network.capacities.tolist()) == ((0, 1), [2.5])
    with pytest.raises(TypeError, match="'zero'"):
        Network.read(io.BytesIO(text), zero=True)
    tables = (
        io.StringIO("from,to,cost\nMill,Shop,3\n"),
        io.StringIO("node,supply\nMill,4\nShop,-4\n"),
    )
    assert Network.read(*tables).solve().flow("Mill", "Shop") == 4


def test_networks_and_answers_draw_themselves():
    network = bakery()
    network.add_arc("<gone>", "a&b", 1)
    network.remove_node("<gone>")
    blocked = network.copy()
    blocked.remove_arc(2)
    for thing in network, network.solve(), *aggarwal.solve_many([blocked]):
        words = " ".join(ElementTree.fromstring(thing._repr_svg_()).itertext())
        assert "mill" in words and "a&b" in words and "gone" not in words
    assert Network.from_arrays(*random_arrays(0, 100, 1000))._repr_svg_() is None
