"""A network with named nodes."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Any, SupportsIndex

from . import _files, _frames, _native, _settings
from ._arrays import bounds, build
from ._failures import Unsolved
from ._files import ReadOptions
from ._graphs import Graph, negated
from ._numbers import (
    Array,
    Indices,
    Kind,
    Numbers,
    Scalar,
    Values,
    frozen,
    index,
    index_end,
    indices,
    numbers,
    one,
)
from ._pickles import Parts, Pickled, sealed, term_parts, terms_of, unsealed
from ._plans import Plan, plan_of
from ._rules import Ruled
from ._settings import Settings
from ._terms import Names, Rule, Terms

if TYPE_CHECKING:
    import pandas as pd
    from typing_extensions import Self, Unpack


def _listed(nodes: Iterable[Hashable]) -> list[Hashable]:
    """The nodes, as Python's own scalars if they come from an array."""
    return nodes.tolist() if hasattr(nodes, "tolist") else list(nodes)


class Network(Ruled, Pickled):
    """A problem with named nodes, which can be edited and solved again from its last basis.

    Any hashable is a node. An arc is known by its index, from 0 in the order of adding.
    A removed node or arc keeps its place in every array, with no supply, bounds or cost. An edit
    that fails changes nothing.

    Parameters
    ----------
    supplies : mapping, optional
        The supply of each node; a demand is negative. Nodes that only arcs name have none.
    arcs : iterable of tuple, optional
        The arguments of `add_arc` for each arc: tail, head, cost, and perhaps capacity and lower.

    Examples
    --------
    >>> network = aggarwal.Network({"mill": 10, "shop": -10})
    >>> road = network.add_arc("mill", "shop", cost=3, capacity=15)
    >>> rail = network.add_arc("mill", "shop", cost=5)
    >>> network.solve().cost
    30
    >>> network.set_arc(road, capacity=6)
    >>> network.solve().flows
    array([6, 4])
    """

    notes: Sequence[str] = ()
    """For a table that was `read`: which column was taken for what, and what was left out."""

    _own = ("_network", "_terms", "_rules")

    def __init__(
        self, supplies: Mapping[Any, Scalar] | None = None, arcs: Iterable[tuple[Any, ...]] = ()
    ) -> None:
        self._network, self._terms, self._rules = (_native.Network(), Terms(Names([])), [])
        if supplies is not None:
            if not hasattr(supplies, "items"):
                raise TypeError("supplies must map nodes to numbers; see Network.from_arrays")
            for node, supply in supplies.items():
                self.add_node(node, supply)
        for at, arc in enumerate(arcs):
            try:
                self.add_arc(*arc)
            except (TypeError, ValueError) as error:
                raise type(error)(f"arcs[{at}]: {error}") from None

    @classmethod
    def _of(cls, network: _native.Network, terms: Terms, rules: Iterable[Rule] = ()) -> Self:
        made = cls.__new__(cls)
        made._network, made._terms, made._rules = network, terms, list(rules)
        return made

    @classmethod
    def from_arrays(
        cls,
        tails: Numbers,
        heads: Numbers,
        costs: Numbers,
        supplies: Numbers,
        capacities: Numbers | None = None,
        lower: Numbers | None = None,
    ) -> Self:
        """The network of the arrays of `aggarwal.solve`. Its nodes are 0, 1, 2 and so on."""
        return cls._of(*build(tails, heads, costs, supplies, capacities, lower))

    @classmethod
    def from_pandas(
        cls,
        arcs: pd.DataFrame,
        nodes: pd.DataFrame | pd.Series[Any] | Mapping[Any, Scalar] | None = None,
        *,
        tail: Hashable = None,
        head: Hashable = None,
        cost: Hashable = None,
        capacity: Hashable = None,
        lower: Hashable = None,
        node: Hashable = None,
        supply: Hashable = None,
    ) -> Self:
        """The network with an arc for each row of `arcs`, in order.

        Parameters
        ----------
        arcs : DataFrame
            With the columns from, to and cost, and perhaps capacity and lower.
        nodes : DataFrame, Series or mapping, optional
            A table with the columns node and supply, or the supplies by node.
        tail, head, cost, capacity, lower, node, supply : optional
            The heading of a column that is called otherwise.

        Examples
        --------
        >>> import pandas as pd
        >>> roads = pd.DataFrame({"from": ["mill"], "to": ["shop"], "toll": [2.5]})
        >>> network = aggarwal.Network.from_pandas(roads, {"mill": 4, "shop": -4}, cost="toll")
        >>> network.solve().to_pandas()[["from", "to", "flow"]]
             from    to  flow
        arc
        0    mill  shop     4
        """
        network = cls(_frames.supplies(nodes, node, supply))
        headings = {"tail": tail, "head": head, "cost": cost, "capacity": capacity, "lower": lower}
        network.add_arcs(*_frames.columns(arcs, headings))
        return network

    @classmethod
    def from_networkx(
        cls,
        graph: Any,
        demand: Hashable = "demand",
        capacity: Hashable = "capacity",
        weight: Hashable = "weight",
    ) -> Self:
        """The network of a directed graph, with networkx's attributes, defaults and sign of demand.

        The arcs are in the order of ``graph.edges``.
        """
        if not hasattr(graph, "is_directed"):
            raise TypeError(f"graph is a {type(graph).__name__}, and must be one of networkx")
        if not graph.is_directed():
            raise ValueError("the graph is undirected; to_directed() gives it an arc each way")
        lists = Graph(graph)
        supplies = negated(lists.demands(demand))
        network, terms = build(
            lists.tails, lists.heads, lists.costs(weight), supplies, lists.capacities(capacity)
        )
        return cls._of(network, terms._replace(names=Names(lists.nodes)))

    @classmethod
    def read(
        cls, file: _files.Source, nodes: _files.Source | None = None, **options: Unpack[ReadOptions]
    ) -> Self:
        """Read a file as the command line does: DIMACS, a table, a matrix or a workbook.

        Profits, ranges of supply and limits at nodes become rules. `notes` says how it was read.
        A DIMACS file's nodes keep its numbers. A ``p max`` file gains a last arc from the sink to
        the source at the cost -1, so the flow's value is minus the plan's cost.

        Parameters
        ----------
        file : path or open file
        nodes : path or open file, optional
            A table of nodes, for a table of arcs.
        **options
            What settles ambiguous input: see `ReadOptions`.

        Examples
        --------
        >>> import io
        >>> text = "p min 2 1\\nn 1 4\\nn 2 -4\\na 1 2 0 9 3\\n"
        >>> aggarwal.Network.read(io.StringIO(text)).solve().flow(1, 2)
        4
        """
        native, terms, rules, notes = _files.read(file, nodes, options)
        network = cls._of(native, terms, rules)
        network.notes = notes
        return network

    def write_dimacs(self, file: str | os.PathLike[str] | IO[Any]) -> None:
        """Write a DIMACS ``min`` file, which numbers the nodes from 1 in order."""
        if self._rules:
            raise ValueError("a DIMACS file cannot hold the network's rules; call clear_rules()")
        _files.write(file, _native.write_dimacs(self._network))

    def to_pandas(self) -> pd.DataFrame:
        """The table of the arcs, by their indices: from, to, cost, capacity and lower."""
        return _frames.arc_table(self._network, self._terms, {})

    def copy(self) -> Self:
        """A network that can be edited apart from this one, and starts from the same basis."""
        terms = self._terms._replace(names=self._terms.names.copy())
        made = self._of(self._network.copy(), terms, self._rules)
        made.__dict__ = vars(self) | vars(made)
        return made

    __copy__ = copy

    def _save(self) -> Parts:
        return {"network": sealed(self._network)} | term_parts(self._stated(), self._network)

    def _restore(self, parts: Parts) -> None:
        self._network, terms = _native.Network(unsealed(parts["network"])), terms_of(parts)
        self._terms, self._rules = terms._replace(rules=()), list(terms.rules)

    def __repr__(self) -> str:
        nodes, arcs = (len(self._terms.names.places), len(self._network.indices("present")))
        return f"<Network of {nodes} nodes and {arcs} arcs>"

    def _repr_svg_(self) -> str | None:
        """A small network with its answer, as `aggarwal draw` shows it."""
        if not self._network.can_be_drawn():
            return None
        [answer] = _native.solve_each([(self._network, self._rules)], _settings.native({}))
        return self._stated().picture(answer)

    def __contains__(self, node: Hashable) -> bool:
        return node in self._terms.names.places

    @property
    def nodes(self) -> tuple[Any, ...]:
        """The nodes in the order of adding, as in `supplies` and in a plan's potentials."""
        return tuple(self._terms.names.labels)

    @property
    def supplies(self) -> Array:
        """The supply of each node. Like the other arrays, it is a copy that cannot be written."""
        return frozen(_frames.listed(self._network, self._terms, "supplies"))

    @property
    def tails(self) -> Indices:
        """For each arc, the place in `nodes` of the node that it leaves."""
        return frozen(self._network.indices("tails"))

    @property
    def heads(self) -> Indices:
        """For each arc, the place in `nodes` of the node that it enters."""
        return frozen(self._network.indices("heads"))

    @property
    def costs(self) -> Array:
        """The cost of a unit on each arc."""
        return frozen(_frames.listed(self._network, self._terms, "costs"))

    @property
    def capacities(self) -> Array:
        """The most flow on each arc. Integers are Python's own if an infinity is among them."""
        return frozen(_frames.listed(self._network, self._terms, "capacities"))

    @property
    def lower(self) -> Array:
        """The least flow on each arc."""
        return frozen(_frames.listed(self._network, self._terms, "lower"))

    def find_arcs(self, tail: Hashable, head: Hashable) -> list[int]:
        """The indices of the arcs from one node to another, in time linear in all arcs."""
        return self._network.find_arcs(*map(self._terms.names.index, (tail, head)))

    def add_node(self, node: Hashable, supply: Scalar = 0) -> None:
        """Add a node, which must be new. A negative supply is a demand."""
        if node in self:
            raise ValueError(f"the node {node!r} is in the network already")
        number, kind = one(f"the supply of {node!r}", supply)
        self._network.add_nodes([number])
        self._terms.names.extend([node])
        self._widen(quantity=kind)

    def add_arc(
        self,
        tail: Hashable,
        head: Hashable,
        cost: Scalar = 0,
        capacity: Scalar | None = None,
        lower: Scalar = 0,
    ) -> int:
        """Add an arc, and any of its ends that is new. Returns its index."""
        price, cost_kind = one("cost", cost)
        most, most_kind = one("capacity", capacity, unlimited=True)
        least, least_kind = one("lower", lower)
        arcs = self._add_arcs([(tail, head)], [price], [most], [least])
        self._widen(max(most_kind, least_kind), cost_kind)
        return arcs.start

    def add_arcs(
        self,
        tails: Iterable[Hashable],
        heads: Iterable[Hashable],
        costs: Numbers = 0,
        capacities: Numbers | None = None,
        lower: Numbers | None = None,
    ) -> range:
        """Add an arc for each tail and head, and any nodes that are new. Returns their indices."""
        tails, heads = _listed(tails), _listed(heads)
        if len(tails) != len(heads):
            raise ValueError(f"heads has the length {len(heads)}, but {len(tails)} is needed")
        prices, cost = numbers("costs", costs, len(tails))
        most, least, quantity = bounds(capacities, lower, len(tails))
        arcs = self._add_arcs(zip(tails, heads, strict=True), prices, most, least)
        self._widen(quantity, cost)
        return arcs

    def _add_arcs(
        self,
        ends: Iterable[tuple[Hashable, Hashable]],
        costs: Values,
        capacities: Values | None,
        lower: Values | None,
    ) -> range:
        network, known = self._network, self._terms.names.places
        nodes, first = network.node_count, network.arc_count
        new: dict[Hashable, int] = {}

        def place(node: Hashable) -> int:
            return known[node] if node in known else new.setdefault(node, nodes + len(new))

        places = [(place(tail), place(head)) for tail, head in ends]
        network.add_arcs(len(new), places, costs, capacities, lower)
        if new:
            self._terms.names.extend(new)
        return range(first, network.arc_count)

    def set_supply(self, node: Hashable, supply: Scalar) -> None:
        """Change the supply of a node."""
        self.set_supplies({node: supply})

    def set_supplies(self, supplies: Mapping[Any, Scalar] | Numbers) -> None:
        """Change the supplies of the nodes in a mapping or a Series, or all from an array."""
        values: Values
        if hasattr(supplies, "items"):
            given = list(supplies.items())
            found = [one(f"the supply of {node!r}", supply) for node, supply in given]
            nodes = [self._terms.names.index(node) for node, _ in given]
            values, kind = (
                [it[0] for it in found],
                max((it[1] for it in found), default=Kind.INTEGER),
            )
        else:
            nodes, (values, kind) = (None, numbers("supplies", supplies, self._network.node_count))
        self._network.set_supplies(nodes, values)
        self._widen(quantity=kind)

    def set_arc(
        self,
        arc: SupportsIndex,
        *,
        cost: Scalar | None = None,
        capacity: Scalar | None = None,
        lower: Scalar | None = None,
    ) -> None:
        """Change what is given of an arc. A capacity of ``math.inf`` is no limit."""
        at = index("arc", arc, self._network.arc_count)
        for name, value in ("cost", cost), ("capacity", capacity), ("lower", lower):
            if value is not None:
                one(name, value, unlimited=name == "capacity")
        self.set_arcs([at], costs=cost, capacities=capacity, lower=lower)

    def set_arcs(
        self,
        arcs: Numbers | None = None,
        *,
        costs: Numbers | None = None,
        capacities: Numbers | None = None,
        lower: Numbers | None = None,
    ) -> None:
        """Change what is given of some arcs, chosen by their indices or by a mask, or of all arcs.

        >>> network = aggarwal.Network({"a": 2, "b": -2}, [("a", "b", 1), ("a", "b", 2)])
        >>> network.set_arcs(costs=network.costs * 10, capacities=1)
        >>> network.solve().cost
        30
        """
        count, chosen = self._network.arc_count, None
        if arcs is not None:
            index_end("arcs", given := indices("arcs", arcs, mask=count), count)
            count, chosen = len(given), given.tolist()
        prices, cost = (None, Kind.INTEGER) if costs is None else numbers("costs", costs, count)
        most, least, quantity = bounds(capacities, lower, count)
        self._network.set_arcs(chosen, prices, most, least)
        self._widen(quantity, cost)

    def remove_node(self, node: Hashable) -> None:
        """Remove a node, its arcs and the rules that name any of them, in linear time."""
        at, network = self._terms.names.index(node), self._network
        network.remove_node(at)
        self._terms = self._terms._replace(names=self._terms.names.copy(at))
        if self._rules:
            [arcs] = ((self.tails == at) | (self.heads == at)).nonzero()
            self._forget({at}, set(arcs.tolist()))

    def remove_arc(self, arc: SupportsIndex) -> None:
        """Remove an arc, and the rules that name it."""
        self._network.remove_arc(at := index("arc", arc))
        self._forget(set(), {at})

    def solve(self, **settings: Unpack[Settings]) -> Plan:
        """Find a flow of the least cost. It is quick after a few edits, and resumes after a stop.

        Raises
        ------
        Infeasible, Unbounded, Stopped
            If there is no optimal plan, or the time limit is reached first.
        """
        terms = self._stated()
        return plan_of(self._network.solve(terms.rules, _settings.native(settings)), terms)

    def verify(self, answer: Plan | Unsolved) -> None:
        """Check that a plan, a cut or a cycle is the answer to the network as it is now.

        The check is exact, and shares no code with the solver.

        Raises
        ------
        ProofError
            With the first flaw in the proof.
        """
        if isinstance(answer, Plan):
            proof = answer._answer
        elif not isinstance(answer, Unsolved):
            raise TypeError(
                f"the answer is a {type(answer).__name__}, and must be a Plan or an Unsolved"
            )
        elif answer._proof is None:
            raise _native.ProofError("the answer holds no proof about a network")
        else:
            proof, _ = answer._proof
        self._network.verify(self._rules, proof)
