"""Pickles made today. `release_2` opens those that were stored."""

import copy
import io
import pickle
from decimal import Decimal

import numpy as np
import pytest
from support import random_arrays

import aggarwal
from aggarwal import Network
from aggarwal.compat.ortools import SimpleMaxFlow, SimpleMinCostFlow


def again(thing, protocol=None):
    return pickle.loads(pickle.dumps(thing, protocol))


def raised(call, *arguments, **keywords):
    with pytest.raises(aggarwal.Unsolved) as caught:
        call(*arguments, **keywords)
    return caught.value


def everything():
    network = Network({"a": 2, "b": -2}, [("a", "b", Decimal("0.5"))])
    plan, stop = network.solve(), raised(aggarwal.solve, *random_arrays(0), time_limit=0)
    stop.flows = np.array([1.5, 2])
    # What is cached must stay out of the pickle.
    assert plan.flow("a", "b") == plan.flows[0] == 2
    return [
        network,
        plan,
        plan.sensitivity(),
        aggarwal.Progress(1, 2, 0.5),
        aggarwal.assign([[1.5, 2], [3, 9]]),
        aggarwal.max_flow([0], [1], [4], 0, 1),
        raised(network.copy().node_capacity("a", 1).solve),
        raised(aggarwal.assign, [[np.inf]]),
        raised(aggarwal.solve, [0], [0], -1, [0]),
        stop,
    ]


class PublicOnly(pickle.Unpickler):
    def find_class(self, module, name):
        is_ours = module == "aggarwal" and name in aggarwal.__all__
        assert is_ours or (module, name) in {("decimal", "Decimal"), ("builtins", "range")}
        return super().find_class(module, name)


def test_a_pickle_names_only_public_classes():
    for thing in *everything(), aggarwal.ProofError("flaw"):
        pickler = pickle.Pickler(file := io.BytesIO())
        # Importing Dask makes tblib wrap every exception, by way of the table that this replaces.
        pickler.dispatch_table = {}
        pickler.dump(thing)
        opened = PublicOnly(io.BytesIO(file.getvalue())).load()
        assert (type(opened), repr(opened)) == (type(thing), repr(thing))


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_every_protocol_and_copy_loses_nothing(protocol):
    for thing in everything():
        for twin in again(thing, protocol), copy.copy(thing), copy.deepcopy(thing):
            assert (type(twin), twin.__getstate__()) == (type(thing), thing.__getstate__())


def test_a_newer_format_is_refused(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(aggarwal._pickles, "VERSION", 99)
        saved = list(map(pickle.dumps, everything()))
    for content in saved:
        with pytest.raises(pickle.UnpicklingError, match="format 99, .* upgrade aggarwal"):
            pickle.loads(content)


def test_a_changed_number_is_noticed():
    for thing in (
        network := Network({"a": 12345, "b": -12345}, [("a", "b", 1)]),
        network.solve(),
        aggarwal.assign([[12345]]),
        aggarwal.max_flow([0], [1], [12345], 0, 1),
    ):
        with pytest.raises(pickle.UnpicklingError, match="damaged"):
            pickle.loads(pickle.dumps(thing).replace(b"12345", b"12346", 1))


def test_networks_keep_their_names_holes_and_rules():
    network = Network({"a": 10**30, "b": -3}, [("a", "gone"), ("a", "b", 0.5)]).at_most("a")
    network.remove_node("gone")
    twin, plan = again(network), again(network.solve())
    twin.verify(plan)
    assert "gone" not in twin
    assert (plan.flow("a", "b"), plan.cost, twin.solve().cost) == (3, 1.5, 1.5)
    assert raised(twin.clear_rules().solve).required > 10**29


def test_a_plan_leaves_out_the_nodes_that_came_after_it():
    network = Network({"a": 0})
    plan = network.solve()
    network.add_node(lambda: "no pickle can hold this")
    assert again(plan).potential("a") == 0


def test_a_cut_keeps_its_proof_and_its_picture():
    network = Network({"a": 2, "b": -2}, [("a", "b", 1)]).node_capacity("a", 1)
    cut = raised(network.solve)
    twin = again(cut)
    network.verify(twin)
    assert (twin.full_nodes, twin._repr_svg_()) == (["a"], cut._repr_svg_())


class Town(Network):
    pass


def test_a_subclass_and_its_attributes_are_kept():
    town = Town.read(io.StringIO("from,to,price\na,b,3\n"))
    town.mayor, town._map, town.itself = "b", np.eye(2), town
    twin = again(town)
    assert twin.itself is twin
    for other in twin, town.copy():
        assert (type(other), other.mayor, other._map.trace()) == (Town, "b", 2)
        assert other.notes == town.notes != []


def test_the_solvers_of_or_tools_do_not_pickle():
    for solver in SimpleMaxFlow(), SimpleMinCostFlow():
        with pytest.raises(TypeError, match="cannot pickle"):
            pickle.dumps(solver)
