"""The networkx backend "aggarwal". Each public function has the signature of networkx's own.

NotImplementedError tells networkx that a call is not for this backend. It then uses its own code,
unless the caller named the backend.
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from typing import Any, TypeAlias

import networkx as nx
import numpy as np
from networkx.utils import BinaryHeap

from .. import Infeasible, MaxFlow, Network, Plan, Unbounded, _settings
from .._arrays import build
from .._graphs import Graph, negated
from .._max_flow import cut_of
from .._terms import Names

Flows: TypeAlias = dict[Any, dict[Any, Any]]


def convert_from_nx(G: Any, *_: object, **__: object) -> Any:
    """The graph itself, since every call reads it afresh.

    So there is nothing to cache, and no cause for networkx to warn that a cached copy may be stale.
    """
    (getattr(G, "__networkx_cache__", None) or {}).get("backends", {}).pop("aggarwal", None)
    return G


def convert_to_nx(result: Any, **_: object) -> Any:
    return result


@contextmanager
def _translated() -> Iterator[None]:
    """Each message begins with networkx's own words, which programs match."""
    try:
        yield
    except Infeasible as cut:
        # Only the cut of unequal totals holds every node.
        is_unequal = cut._proof and len(cut.nodes) == cut._proof[0].network.node_count
        cause = (
            "total node demand is not zero" if is_unequal else "no flow satisfies all node demands"
        )
        raise nx.NetworkXUnfeasible(f"{cause}\n{cut}") from cut
    except Unbounded as cycle:
        raise nx.NetworkXUnbounded(
            f"negative cycle with infinite capacity found\n{cycle}"
        ) from cycle
    except TypeError as error:
        raise NotImplementedError(str(error)) from error


def _network(
    graph: Graph,
    demands: list[Any],
    costs: list[Any],
    capacities: list[Any],
    infinite: type[Exception] = nx.NetworkXError,
) -> Network:
    try:
        network, terms = build(graph.tails, graph.heads, costs, negated(demands), capacities)
    except ValueError:
        for node, demand in zip(graph.nodes, demands, strict=True):
            if abs(demand) == math.inf:
                raise infinite(f"node {node!r} has infinite demand") from None
        for arc, cost in enumerate(costs):
            if abs(cost) == math.inf:
                raise infinite(f"edge {graph.edge(arc)!r} has infinite weight") from None
        for arc, capacity in enumerate(capacities):
            if capacity is not None and capacity < 0:
                raise nx.NetworkXUnfeasible(
                    f"edge {graph.edge(arc)!r} has negative capacity"
                ) from None
        raise
    return Network._of(network, terms._replace(names=Names(graph.nodes)))


def _direct(graph: Graph, network: Network) -> tuple[Any, Flows]:
    """The least cost, and of the flows that have it one whose sum over the edges is least.

    So nothing circles where that is free, and a direct edge wins a tie with a detour, as mostly in
    networkx.
    """
    plan = network.solve()
    direct = plan._answer.most_direct(_settings.native({}))
    flows = (plan if direct is None else Plan._of(direct, plan._terms)).flows
    return plan.cost, graph.nested(flows.tolist())


def _directed(G: Any) -> Graph:
    if not G.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    return Graph(G)


def _closed_if_negative(capacities: list[Any]) -> list[Any]:
    return [max(capacity, 0) for capacity in capacities]


def _stated(
    G: Any, demand: Hashable, capacity: Hashable, weight: Hashable
) -> tuple[Graph, Network]:
    graph = _directed(G)
    if not graph.nodes:
        raise nx.NetworkXError("graph has no nodes")
    demands, costs = graph.demands(demand), graph.costs(weight)
    return graph, _network(graph, demands, costs, graph.capacities(capacity))


def network_simplex(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
) -> tuple[Any, Flows]:
    with _translated():
        return _direct(*_stated(G, demand, capacity, weight))


def min_cost_flow(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
) -> Flows:
    return network_simplex(G, demand, capacity, weight)[1]


def min_cost_flow_cost(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
) -> Any:
    with _translated():
        return _stated(G, demand, capacity, weight)[1].solve().cost


def capacity_scaling(
    G: Any,
    demand: Hashable = "demand",
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    heap: type = BinaryHeap,
) -> tuple[Any, Flows]:
    if heap is not BinaryHeap:
        raise NotImplementedError("the backend has no use for a heap")
    graph = _directed(G)
    with _translated():
        demands, capacities = (
            graph.demands(demand),
            _closed_if_negative(graph.capacities(capacity)),
        )
        costs = graph.costs(weight)
        network = _network(graph, demands, costs, capacities, nx.NetworkXUnfeasible)
        try:
            return _direct(graph, network)
        except Infeasible:
            # Here networkx reports a cycle of unlimited gain even though no flow is feasible.
            edges = zip(costs, capacities, strict=True)
            may_gain = any(cost < 0 and most == math.inf for cost, most in edges)
            if may_gain and sum(demands) == 0:
                network.set_supplies(0)
                network.solve()
            raise


def cost_of_flow(G: Any, flowDict: Flows, weight: Hashable = "weight") -> Any:
    if not G.is_multigraph():
        return sum(flowDict[u][v] * data.get(weight, 0) for u, v, data in G.edges(data=True))
    edges = G.edges(keys=True, data=True)
    return sum(flowDict[u][v][key] * data.get(weight, 0) for u, v, key, data in edges)


def _maximum(
    G: Any, s: Hashable, t: Hashable, capacity: Hashable, flow_func: object, more: dict[str, Any]
) -> tuple[Graph, MaxFlow]:
    if flow_func is not None or callable(capacity):
        raise NotImplementedError("the backend takes no flow_func, and a capacity only by its name")
    if more:
        raise nx.NetworkXError(f"the arguments {list(more)} need a flow_func")
    for node in s, t:
        if node not in G:
            raise nx.NetworkXError(f"node {node} not in graph")
    if s == t:
        raise nx.NetworkXError("source and sink are the same node")
    if G.is_multigraph():
        raise nx.NetworkXError("MultiGraph and MultiDiGraph not supported (yet).")
    graph = Graph(G)
    with _translated():
        capacities = _closed_if_negative(graph.capacities(capacity))
        network, terms = build(graph.tails, graph.heads, 0, np.zeros(len(G), np.int64), capacities)
        try:
            return graph, cut_of(network, terms, graph.places[s], graph.places[t], {})
        except Unbounded as path:
            raise nx.NetworkXUnbounded("Infinite capacity path, flow unbounded above.") from path


def maximum_flow(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: object = None,
    **kwargs: Any,
) -> tuple[Any, Flows]:
    graph, cut = _maximum(flowG, _s, _t, capacity, flow_func, kwargs)
    flows = graph.nested(cut.flows.tolist())
    # As in networkx, flow goes only one way between two nodes.
    for arc in np.flatnonzero(cut.flows).tolist():
        u, v = graph.edge(arc)
        both = min(flows[u][v], flows[v].get(u, 0))
        if both:
            flows[u][v], flows[v][u] = flows[u][v] - both, flows[v][u] - both
    return cut.value, flows


def maximum_flow_value(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: object = None,
    **kwargs: Any,
) -> Any:
    return _maximum(flowG, _s, _t, capacity, flow_func, kwargs)[1].value


minimum_cut_value = maximum_flow_value


def minimum_cut(
    flowG: Any,
    _s: Hashable,
    _t: Hashable,
    capacity: Hashable = "capacity",
    flow_func: object = None,
    **kwargs: Any,
) -> tuple[Any, tuple[set[Any], set[Any]]]:
    graph, cut = _maximum(flowG, _s, _t, capacity, flow_func, kwargs)
    near_sink = {graph.nodes[node] for node in np.flatnonzero(cut.sink_side).tolist()}
    return cut.value, (set(graph.nodes) - near_sink, near_sink)


def max_flow_min_cost(
    G: Any, s: Hashable, t: Hashable, capacity: Hashable = "capacity", weight: Hashable = "weight"
) -> Flows:
    graph, cut = _maximum(G, s, t, capacity, None, {})
    with _translated():
        # The demands of the other nodes hold, as they do in networkx.
        demands = graph.demands("demand")
        demands[graph.places[s]] = demands[graph.places[t]] = 0
        capacities = graph.capacities(capacity)
        network = _network(graph, demands, graph.costs(weight), capacities)
        # A value that was rounded to a float might be more than can be sent.
        value = cut.exact().value
        network.set_supplies({t: negated([value])[0], s: value})
        return _direct(graph, network)[1]
