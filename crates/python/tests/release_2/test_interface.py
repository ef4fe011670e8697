"""The Python interface of the second release. Nothing in this folder is ever edited.

Additions pass, and no wording is fixed.
"""

import inspect
import io
import math
import re
from decimal import Decimal
from importlib import import_module

import networkx as nx
import numpy as np
import pytest

import aggarwal
from aggarwal import Network

# A name with brackets is a function or a method, and one without is any other attribute.
ARCS = """
    num_nodes() num_arcs() tail(arc) head(arc) capacity(arc) set_arc_capacity(arc, capacity)
    flow(arc) flows(arcs)
"""
MEMBERS = {
    "aggarwal": """
        __version__ Settings ReadOptions
        solve(tails, heads, costs, supplies, capacities=None, lower=None, **settings)
        max_flow(tails, heads, capacities, source, sink, **settings)
        assign(costs, maximize=False, *, partial=False, **settings)
        transport(costs, supplies=None, demands=None, *, maximize=False, partial=False, **settings)
        transport_points(x=None, y=None, supplies=None, demands=None, metric="sqeuclidean", *,
            partial=False, threads=None, **settings)
        solve_many(problems, threads=None, executor=None, *, chunk_size=None, **settings)
        Network(supplies=None, arcs=())
    """,
    "aggarwal:Network": """
        from_arrays(tails, heads, costs, supplies, capacities=None, lower=None)
        from_pandas(arcs, nodes=None, *, tail=None, head=None, cost=None, capacity=None, lower=None,
            node=None, supply=None)
        from_networkx(graph, demand="demand", capacity="capacity", weight="weight")
        read(file, nodes=None, **options) write_dimacs(file) to_pandas() copy()
        notes nodes supplies tails heads costs capacities lower find_arcs(tail, head)
        __contains__ _repr_svg_()
        add_node(node, supply=0) add_arc(tail, head, cost=0, capacity=None, lower=0)
        add_arcs(tails, heads, costs=0, capacities=None, lower=None)
        set_supply(node, supply) set_supplies(supplies)
        set_arc(arc, *, cost=None, capacity=None, lower=None)
        set_arcs(arcs=None, *, costs=None, capacities=None, lower=None)
        remove_node(node) remove_arc(arc) solve(**settings) verify(answer)
        clear_rules() max_flow() at_most(*nodes) at_least(*nodes) ship(amount) maximize()
        supply_between(node, least=0, most=None) demand_between(node, least=0, most=None)
        node_capacity(node, limit) handling_cost(node, cost) convex_cost(arc, breakpoints)
        two_way(*arcs) two_way_with(arc, cost, capacity=None)
        send(source, sink, amount) send_maximum(source, sink) send_cheapest(source, sink)
    """,
    "aggarwal:Plan": """
        cost flows potentials reduced_costs supplies shipped unmet throughputs
        flow(tail, head) potential(node) sensitivity() exact() to_pandas() _repr_svg_()
    """,
    "aggarwal:MaxFlow": "value flows source_side sink_side arcs exact()",
    "aggarwal:Shipments": """
        cost rows columns amounts row_potentials column_potentials unmet_supplies unmet_demands
        exact()
    """,
    "aggarwal.compat.scipy": """
        linear_sum_assignment(cost_matrix, maximize=False)
        min_weight_full_bipartite_matching(biadjacency, maximize=False)
    """,
    "aggarwal.compat.pot": """
        emd(a, b, M, numItermax=100000, log=False, center_dual=True, numThreads=1,
            check_marginals=True, potentials_init=None)
        emd2(a, b, M, processes=1, numItermax=100000, log=False, return_matrix=False,
            center_dual=True, numThreads=1, check_marginals=True, potentials_init=None)
    """,
    "aggarwal.compat.ortools": "SimpleMinCostFlow() SimpleMaxFlow()",
    "aggarwal.compat.ortools:SimpleMinCostFlow": f"""
        {ARCS} Status NOT_SOLVED OPTIMAL FEASIBLE INFEASIBLE UNBALANCED BAD_RESULT BAD_COST_RANGE
        BAD_CAPACITY_RANGE
        add_arc_with_capacity_and_unit_cost(tail, head, capacity, unit_cost)
        add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, unit_costs)
        set_arc_capacities(arcs, capacities) set_node_supply(node, supply)
        set_nodes_supplies(nodes, supplies) supply(node) unit_cost(arc)
        solve() solve_max_flow_with_min_cost() optimal_cost() maximum_flow()
    """,
    "aggarwal.compat.ortools:SimpleMaxFlow": f"""
        {ARCS} Status OPTIMAL POSSIBLE_OVERFLOW BAD_INPUT BAD_RESULT
        add_arc_with_capacity(tail, head, capacity) add_arcs_with_capacity(tails, heads, capacities)
        set_arcs_capacity(arcs, capacities) solve(source, sink) optimal_flow()
        get_source_side_min_cut() get_sink_side_min_cut()
    """,
}


def assert_takes(function, pinned):
    """Every call that the pinned parameters allow must mean the same to `function`."""
    now = list(inspect.signature(function).parameters.values())
    then = list(inspect.signature(eval(f"lambda {pinned}: 0")).parameters.values())
    by_name = {it.name: it for it in now}
    for at, old in enumerate(then):
        if old.kind in (old.VAR_POSITIONAL, old.VAR_KEYWORD):
            assert old.kind in [it.kind for it in now]
            continue
        new = by_name.pop(old.name)
        assert old.default is old.empty or new.default == old.default
        assert new.kind is new.POSITIONAL_OR_KEYWORD or new.kind is old.kind
        assert old.kind is old.KEYWORD_ONLY or new is now[at]
    for added in by_name.values():
        is_variable = added.kind in (added.VAR_POSITIONAL, added.VAR_KEYWORD)
        assert is_variable or added.default is not added.empty


@pytest.mark.parametrize("place", MEMBERS)
def test_names_and_signatures(place):
    module, _, kind = place.partition(":")
    owner = getattr(import_module(module), kind) if kind else import_module(module)
    for name, call in re.findall(r"(\w+)(\((?:[^()]|\(\))*\))?", MEMBERS[place]):
        member = getattr(owner, name)
        if call:
            is_method = kind and inspect.isfunction(member)
            pinned = " ".join(call[1:-1].split())
            assert_takes(member.__get__(object()) if is_method else member, pinned)


def test_keywords():
    assert aggarwal.Settings.__optional_keys__ >= {"algorithm", "time_limit", "progress", "verify"}
    for algorithm in "auto", "simplex", "akot", "dual", "dual-scaling":
        settings = {"algorithm": algorithm, "time_limit": None, "progress": id, "verify": True}
        assert aggarwal.solve([0], [1], [3], [2, -2], **settings).cost == 6
    report = aggarwal.Progress(pivots=1, phases=2, seconds=0.5)
    assert (report.pivots, report.phases, report.seconds) == (1, 2, 0.5)
    for metric, cost in ("sqeuclidean", 25), ("euclidean", 5), ("cityblock", 7):
        assert aggarwal.transport_points([[0, 0]], [[3, 4]], metric=metric).cost == cost
    for text, options in {
        "p min 2 1\nn 0 1\nn 0 1\nn 1 -2\na 0 1 0 -1 3\n": {
            "zero_based": True,
            "unlimited_below_lower": True,
            "duplicate_nodes": "sum",
        },
        "p min 2 1\nn 1 1\nn 1 2\nn 2 -2\na 1 2 3\n": {
            "arc_capacity": 2,
            "duplicate_nodes": "last",
        },
        "from;to;x;capacity\na;b;1,5;2\nb;c;NA;1\nb;a;1,5;2\n": {
            "decimal": "comma",
            "columns": {"cost": "x"},
            "skip_missing": True,
            "maximize": True,
        },
    }.items():
        assert options.keys() | {"sheets"} <= aggarwal.ReadOptions.__optional_keys__
        assert Network.read(io.StringIO(text), **options).solve().cost == 6
    road = Network.read(io.StringIO("from,to,cost\na,b,1.5\n"), decimal="point", two_way=True)
    assert road.send("b", "a", 4).solve().cost == 6


def raised(kind, call, *arguments, **keywords):
    with pytest.raises(kind) as caught:
        call(*arguments, **keywords)
    return caught.value


def test_exceptions():
    for kind in aggarwal.Infeasible, aggarwal.Unbounded, aggarwal.Stopped:
        assert issubclass(kind, aggarwal.Unsolved)
    assert issubclass(aggarwal.Unsolved, Exception) and issubclass(aggarwal.ProofError, ValueError)

    network = Network({"a": 5, "b": -5}, [("a", "b", 1, 2)])
    cut = raised(aggarwal.Infeasible, network.solve)
    assert cut.nodes == (["a"] if cut.is_surplus else ["b"])
    assert (cut.arcs, len(cut.full_nodes), cut.required, cut.available) == ([0], 0, 5, 2)
    network.set_arc(0, capacity=math.inf)
    raised(aggarwal.ProofError, network.verify, cut)
    cut = raised(aggarwal.Infeasible, aggarwal.assign, [[math.inf]])
    assert (cut.rows, cut.columns) == (([0], []) if cut.is_surplus else ([], [0]))
    cycle = raised(aggarwal.Unbounded, aggarwal.solve, [0], [0], [-2], [0])
    assert (cycle.arcs, cycle.cost) == ([0], -2)
    ends = np.arange(5000)
    stop = raised(aggarwal.Stopped, aggarwal.solve, ends, ends[::-1], 1, 0 * ends, time_limit=0)
    assert stop.pivots == 0 and (stop.cost is None) == (stop.flows is None)

    raised(ValueError, aggarwal.solve, [0], [2], [1], [0, 0])
    raised(ValueError, aggarwal.solve, [0], [1], [math.nan], [0, 0])
    raised(TypeError, aggarwal.solve, [0], [1], ["1"], [0, 0])
    [answer] = aggarwal.solve_many([([0], [0], [-2], [0])])
    assert isinstance(answer, aggarwal.Unbounded)


@pytest.mark.parametrize(
    ("unit", "dtype"), [(1, np.int64), (0.5, np.float64), (Decimal("0.5"), object), (2**70, object)]
)
def test_the_types_and_signs_of_results(unit, dtype):
    plan = aggarwal.solve([0, 0], [1, 1], [3 * unit, 5 * unit], [4 * unit, -4 * unit], 3 * unit)
    assert type(plan) is aggarwal.Plan and type(plan.cost) is type(unit)
    assert (plan.cost, plan.flows.tolist()) == (14 * unit * unit, [3 * unit, unit])
    assert plan.potentials[0] - plan.potentials[1] == 5 * unit
    assert plan.reduced_costs.tolist() == [-2 * unit, 0]
    assert plan.flows.dtype == plan.potentials.dtype == dtype
    headings = {"from", "to", "cost", "capacity", "lower", "flow", "reduced_cost"}
    assert headings <= set(plan.to_pandas())
    report = plan.sensitivity()
    assert type(report) is aggarwal.Sensitivity and report.is_widest
    assert report.prices[1] - report.prices[0] == report.highest_costs[0] == 5 * unit
    assert (report.reduced_costs[0], report.lowest_costs[0]) == (-2 * unit, -math.inf)


def test_the_networkx_backend():
    graph = nx.DiGraph()
    graph.add_nodes_from([("a", {"demand": -2}), ("b", {"demand": 2})])
    graph.add_edge("a", "b", weight=3, capacity=2)
    flows = {"a": {"b": 2}, "b": {}}
    for function, arguments, result in (
        (nx.network_simplex, (), (6, flows)),
        (nx.capacity_scaling, (), (6, flows)),
        (nx.min_cost_flow, (), flows),
        (nx.min_cost_flow_cost, (), 6),
        (nx.cost_of_flow, (flows,), 6),
        (nx.max_flow_min_cost, "ab", flows),
        (nx.maximum_flow, "ab", (2, flows)),
        (nx.maximum_flow_value, "ab", 2),
        (nx.minimum_cut, "ab", (2, ({"a"}, {"b"}))),
        (nx.minimum_cut_value, "ab", 2),
    ):
        assert function(graph, *arguments, backend="aggarwal") == result
