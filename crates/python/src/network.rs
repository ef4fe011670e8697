//! A network that Python builds, edits and solves.

use std::sync::Arc;

use aggarwal::{ArcId, Error, Network, NodeId, Number, Place, Solver};
use aggarwal_draw::Format;
use aggarwal_network::internal::NetworkExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::answer::Answer;
use crate::errors::{afford, bad_input, bad_proof};
use crate::rules::{Rule, model};
use crate::settings::Settings;
use crate::values::{Indices, Values, export, indices, pickle, unpickle, with_slice};

/// The most that a node or an arc takes in a network, without the digits of very long numbers.
pub const BYTES_EACH: usize = 9 + 3 * size_of::<Number>();

/// A network, and the solver that remembers its last basis.
///
/// Answers and running solves share the network, so an edit copies it first if one of them lives.
#[pyclass(name = "Network", module = "aggarwal._native")]
#[derive(Default)]
pub struct PyNetwork {
    pub network: Arc<Network>,
    solver: Solver,
}

impl From<Arc<Network>> for PyNetwork {
    fn from(network: Arc<Network>) -> Self {
        let solver = Solver::new();
        Self { network, solver }
    }
}

pub fn size(network: &Network) -> usize {
    network.node_count() + network.arc_count()
}

type Bounds = (Number, Option<Number>);

/// The bounds of some arcs: those given, and otherwise the `old` ones. They do not cross.
fn bounds(
    arc: impl Fn(usize) -> ArcId,
    count: usize,
    [capacities, lower]: [Option<Values>; 2],
    old: impl Fn(ArcId) -> Bounds,
) -> PyResult<Vec<Bounds>> {
    let uppers = capacities.map(|it| it.limits(|at| Place::Upper(arc(at))));
    let lowers = lower.map(|it| it.numbers(|at| Place::Lower(arc(at))));
    afford(count, size_of::<Bounds>())?;
    let mut bounds: Vec<Bounds> = (0..count).map(|at| old(arc(at))).collect();
    (bounds
        .iter_mut()
        .zip(lowers.transpose()?.unwrap_or_default()))
    .for_each(|(it, new)| it.0 = new);
    (bounds
        .iter_mut()
        .zip(uppers.transpose()?.unwrap_or_default()))
    .for_each(|(it, new)| it.1 = new);
    for (at, (lower, upper)) in bounds.iter().enumerate() {
        if let Some(upper) = upper.as_ref().filter(|&upper| upper < lower) {
            return Err(bad_input(Error::CrossedBounds(
                arc(at),
                lower.clone(),
                upper.clone(),
            )));
        }
    }
    Ok(bounds)
}

impl PyNetwork {
    /// The network for an edit, which may add so many nodes and arcs.
    fn edit(&mut self, added: usize) -> PyResult<&mut Network> {
        let is_shared = Arc::strong_count(&self.network) > 1;
        let copied = if is_shared { size(&self.network) } else { 0 };
        afford(copied + 2 * added, BYTES_EACH)?;
        Ok(Arc::make_mut(&mut self.network))
    }

    fn set_all_bounds(
        &mut self,
        capacities: Option<Values>,
        lower: Option<Values>,
    ) -> PyResult<()> {
        let network = self.edit(0)?;
        afford(network.arc_count(), BYTES_EACH)?;
        let is_plain = !matches!(capacities, Some(Values::Exact(..)));
        match (capacities, lower) {
            (None, None) => Ok(()),
            (Some(uppers), None) if is_plain => {
                with_slice!(&uppers, |it| network.set_capacities(it))
            }
            (Some(Values::Integers(uppers)), Some(Values::Integers(lowers))) => {
                let pairs = lowers.as_slice()?.iter().zip(uppers.as_slice()?);
                network.set_all_bounds(pairs.map(|(lower, upper)| lower..=upper))
            }
            given => {
                let old = |arc| (network.lower(arc), network.upper(arc));
                let new = bounds(ArcId::new, network.arc_count(), given.into(), old)?;
                network.set_all_bounds(new)
            }
        }
        .map_err(bad_input)
    }
}

#[pymethods]
impl PyNetwork {
    #[new]
    #[pyo3(signature = (saved = None))]
    fn new(saved: Option<&[u8]>) -> PyResult<Self> {
        let network: Network = saved.map(unpickle).transpose()?.unwrap_or_default();
        Ok(Arc::new(network).into())
    }

    fn saved<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        pickle(py, &*self.network, size(&self.network))
    }

    #[staticmethod]
    fn from_arrays(
        tails: Indices,
        heads: Indices,
        costs: Values,
        supplies: Values,
        capacities: Option<Values>,
        lower: Option<Values>,
    ) -> PyResult<Self> {
        let (tails, heads, nodes) = (tails.as_slice()?, heads.as_slice()?, supplies.len()?);
        afford(nodes + tails.len(), BYTES_EACH)?;
        let zeros = vec![0u8; nodes];
        let network = with_slice!(&costs, |it| Network::from_slices(tails, heads, it, &zeros));
        let mut built = Self::from(Arc::new(network.map_err(bad_input)?));
        built.set_supplies(None, supplies)?;
        built.set_all_bounds(capacities, lower)?;
        Ok(built)
    }

    fn copy(&self) -> Self {
        let (network, solver) = (self.network.clone(), self.solver.clone());
        Self { network, solver }
    }

    #[getter]
    fn node_count(&self) -> usize {
        self.network.node_count()
    }

    #[getter]
    fn arc_count(&self) -> usize {
        self.network.arc_count()
    }

    fn add_nodes(&mut self, supplies: Values) -> PyResult<()> {
        let first = self.node_count();
        let supplies = supplies.numbers(|at| Place::Supply(NodeId::new(first + at)))?;
        self.edit(supplies.len())?.add_nodes(supplies);
        Ok(())
    }

    /// Adds `new_nodes` nodes without supplies, and then the arcs. An error changes nothing.
    fn add_arcs(
        &mut self,
        new_nodes: usize,
        ends: Vec<(usize, usize)>,
        costs: Values,
        capacities: Option<Values>,
        lower: Option<Values>,
    ) -> PyResult<()> {
        let first = self.arc_count();
        let arc = |at| ArcId::new(first + at);
        let costs = costs.numbers(|at| Place::Cost(arc(at)))?;
        let bounds = bounds(arc, ends.len(), [capacities, lower], |_| {
            (Number::ZERO, None)
        })?;
        let network = self.edit(new_nodes + ends.len())?;
        network.add_nodes(std::iter::repeat_n(0, new_nodes));
        for (((tail, head), bounds), cost) in ends.into_iter().zip(bounds).zip(costs) {
            (network.add_arc(NodeId::new(tail), NodeId::new(head), bounds, cost))
                .map_err(bad_input)?;
        }
        Ok(())
    }

    /// Without `nodes`, there is a supply for every node.
    fn set_supplies(&mut self, nodes: Option<Vec<usize>>, supplies: Values) -> PyResult<()> {
        let network = self.edit(0)?;
        let Some(nodes) = nodes else {
            afford(network.node_count(), BYTES_EACH)?;
            return with_slice!(&supplies, |it| network.set_supplies(it)).map_err(bad_input);
        };
        let supplies = supplies.numbers(|at| Place::Supply(NodeId::new(nodes[at])))?;
        (nodes.into_iter().zip(supplies))
            .try_for_each(|(node, supply)| network.set_supply(NodeId::new(node), supply))
            .map_err(bad_input)
    }

    /// Without `arcs`, there are values for every arc. An error changes nothing.
    fn set_arcs(
        &mut self,
        arcs: Option<Vec<usize>>,
        costs: Option<Values>,
        capacities: Option<Values>,
        lower: Option<Values>,
    ) -> PyResult<()> {
        let Some(arcs) = arcs else {
            self.set_all_bounds(capacities, lower)?;
            let (Some(costs), network) = (costs, self.edit(0)?) else {
                return Ok(());
            };
            return with_slice!(&costs, |it| network.set_costs(it)).map_err(bad_input);
        };
        let (network, arc) = (self.edit(0)?, |at: usize| ArcId::new(arcs[at]));
        if let Some(unknown) = (0..arcs.len())
            .map(arc)
            .find(|&it| !network.contains_arc(it))
        {
            return Err(bad_input(Error::UnknownArc(unknown)));
        }
        let costs = costs
            .map(|it| it.numbers(|at| Place::Cost(arc(at))))
            .transpose()?;
        let old = |arc| (network.lower(arc), network.upper(arc));
        for (at, bounds) in bounds(arc, arcs.len(), [capacities, lower], old)?
            .into_iter()
            .enumerate()
        {
            network.set_bounds(arc(at), bounds).map_err(bad_input)?;
        }
        (costs.into_iter().flatten().enumerate())
            .try_for_each(|(at, cost)| network.set_cost(arc(at), cost))
            .map_err(bad_input)
    }

    fn remove_node(&mut self, node: usize) -> PyResult<()> {
        self.edit(0)?
            .remove_node(NodeId::new(node))
            .map_err(bad_input)
    }

    fn remove_arc(&mut self, arc: usize) -> PyResult<()> {
        self.edit(0)?.remove_arc(ArcId::new(arc)).map_err(bad_input)
    }

    /// The arcs' `tails` or `heads`, or the arcs that are `present` or `unlimited`.
    fn indices<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyAny>> {
        let (network, arcs) = (&*self.network, self.network.arcs());
        let is_listed = |&arc: &ArcId| match name {
            "present" => network.contains_arc(arc),
            _ => network.upper(arc).is_none(),
        };
        match name {
            "tails" => indices(py, arcs.map(|arc| network.tail(arc).index())),
            "heads" => indices(py, arcs.map(|arc| network.head(arc).index())),
            _ => indices(
                py,
                Vec::from_iter(arcs.filter(is_listed))
                    .into_iter()
                    .map(ArcId::index),
            ),
        }
    }

    /// A list of numbers by its name in Python. An unlimited capacity is 0 here.
    fn numbers<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        rounded: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (network, arcs) = (&*self.network, self.network.arcs());
        match name {
            "costs" => export(py, arcs.map(|arc| network.cost(arc)), rounded),
            "lower" => export(py, arcs.map(|arc| network.lower(arc)), rounded),
            "capacities" => export(
                py,
                arcs.map(|arc| network.upper(arc).unwrap_or_default()),
                rounded,
            ),
            _ => export(
                py,
                network.nodes().map(|node| network.supply(node)),
                rounded,
            ),
        }
    }

    fn find_arcs(&self, tail: usize, head: usize) -> Vec<usize> {
        let (network, ends) = (&*self.network, (NodeId::new(tail), NodeId::new(head)));
        let joins = |&arc: &ArcId| {
            (network.tail(arc), network.head(arc)) == ends && network.contains_arc(arc)
        };
        network.arcs().filter(joins).map(ArcId::index).collect()
    }

    /// Whether a supply or a bound has a fraction, and whether a cost does.
    fn has_fractions(&self) -> (bool, bool) {
        let columns = self.network.columns();
        let [supplies, lowers, uppers, costs] = [
            columns.supplies,
            columns.lowers,
            columns.uppers,
            columns.costs,
        ]
        .map(|column| column.decimals(0..column.len()) > 0);
        (supplies || lowers || uppers, costs)
    }

    fn can_be_drawn(&self) -> bool {
        Format::Svg
            .check_size(self.node_count(), self.arc_count())
            .is_ok()
    }

    /// Raises what the rules would raise in a solve.
    fn check(&self, rules: Vec<Rule>) -> PyResult<()> {
        model(&self.network, &rules).map(drop)
    }

    /// Solves from the last basis. Meanwhile other threads may edit the network, or solve it afresh.
    fn solve(this: &Bound<Self>, rules: Vec<Rule>, settings: &Settings) -> PyResult<Answer> {
        let network = this.try_borrow()?.network.clone();
        let mut solver = std::mem::take(&mut this.try_borrow_mut()?.solver);
        let work = |solver: &mut Solver| Answer::of(network, &rules, solver, settings.verify);
        let answer = settings.run(this.py(), &mut solver, work);
        this.try_borrow_mut()?.solver = solver;
        answer
    }

    fn verify(this: &Bound<Self>, rules: Vec<Rule>, answer: &Answer) -> PyResult<()> {
        let network = this.try_borrow()?.network.clone();
        afford(size(&network), 2 * BYTES_EACH)?;
        (this.py()).detach(|| {
            model(&network, &rules)?
                .verify(&answer.outcome)
                .map_err(bad_proof)
        })
    }
}

/// Solves each network under its rules, from no basis, without taking the GIL in between.
#[pyfunction]
pub fn solve_each(
    py: Python<'_>,
    problems: Vec<(PyRef<PyNetwork>, Vec<Rule>)>,
    settings: &Settings,
) -> PyResult<Vec<Answer>> {
    let problems: Vec<_> = (problems.into_iter())
        .map(|(it, rules)| (it.network.clone(), rules))
        .collect();
    settings.run(py, &mut Solver::new(), |solver| {
        let solve = |(network, rules): (_, Vec<Rule>)| {
            solver.set_basis(None);
            Answer::of(network, &rules, solver, settings.verify)
        };
        problems.into_iter().map(solve).collect()
    })
}
