//! Maximum flows.

use std::sync::Arc;

use aggarwal::forms::{MaxFlow, MaxFlowOutcome, MaxFlowPlan};
use aggarwal::{ArcId, Network, NodeId, Number, Outcome, Solver};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::answer::Answer;
use crate::errors::{afford, bad_input, bad_proof};
use crate::network::{BYTES_EACH, PyNetwork, size};
use crate::settings::Settings;
use crate::values::{amounts, array, indices, pickle, unpickle};

/// A maximum flow, with its network and its sink.
#[pyclass(frozen, module = "aggarwal._native")]
pub struct Maximum {
    network: Arc<Network>,
    sink: NodeId,
    plan: Arc<MaxFlowPlan>,
}

/// A `Maximum`, or else an `Answer` and the message for it.
#[pyfunction]
pub fn max_flow<'py>(
    py: Python<'py>,
    network: &PyNetwork,
    source: usize,
    sink: usize,
    settings: &Settings,
) -> PyResult<Bound<'py, PyAny>> {
    let (network, sink) = (network.network.clone(), NodeId::new(sink));
    let outcome = settings.run(py, &mut Solver::new(), |solver| {
        afford(size(&network), 2 * BYTES_EACH)?;
        let problem = MaxFlow::new(&network, NodeId::new(source), sink).map_err(bad_input)?;
        let outcome = problem.solve_with(solver).map_err(bad_input)?;
        if settings.verify && !matches!(outcome, MaxFlowOutcome::Stopped(_)) {
            problem.verify(&outcome).map_err(bad_proof)?;
        }
        Ok(outcome)
    })?;
    let message = outcome.to_string();
    let outcome = match outcome {
        MaxFlowOutcome::Optimal(plan) => {
            let plan = Arc::new(plan);
            return Maximum {
                network,
                sink,
                plan,
            }
            .into_bound_py_any(py);
        }
        MaxFlowOutcome::Infeasible(cut) => Outcome::Infeasible(cut),
        MaxFlowOutcome::Unbounded(path) => Outcome::Unbounded(path),
        MaxFlowOutcome::Stopped(progress) => Outcome::Stopped(progress),
    };
    (Answer::with(network, outcome), message).into_bound_py_any(py)
}

#[pymethods]
impl Maximum {
    #[new]
    fn new(saved: &[u8]) -> PyResult<Self> {
        let (network, sink, plan): (Network, _, _) = unpickle(saved)?;
        let (network, plan) = (Arc::new(network), Arc::new(plan));
        Ok(Self {
            network,
            sink,
            plan,
        })
    }

    fn saved<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let parts = (&*self.network, self.sink, &*self.plan);
        pickle(py, &parts, size(&self.network))
    }

    #[getter]
    fn value(&self) -> String {
        self.plan.value().to_string()
    }

    fn flows<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        let (list, numbers) = ((&self.plan, self.network.arc_count()), || self.plan.flows());
        amounts(py, list, MaxFlowPlan::flows_i64, numbers, rounded)
    }

    fn arcs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        indices(py, self.plan.min_cut().arcs().iter().map(|arc| arc.index()))
    }

    fn source_side<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        afford(self.network.node_count(), 1)?;
        let mut inside = vec![false; self.network.node_count()];
        (self.plan.min_cut().nodes().iter()).for_each(|node| inside[node.index()] = true);
        array(py, inside.into_iter())
    }

    /// For each node, whether more flow could get from it to the sink.
    fn sink_side<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let network = &*self.network;
        afford(size(network), 4 * size_of::<Number>())?;
        // The residual arcs into each node, as lists that are linked through `sources`.
        let mut last = vec![None; network.node_count()];
        let mut sources: Vec<(NodeId, Option<u32>)> = Vec::new();
        let mut link = |from: NodeId, to: NodeId| {
            let before = last[to.index()].replace(sources.len() as u32);
            sources.push((from, before));
        };
        for (at, flow) in self.plan.flows().iter().enumerate() {
            let arc = ArcId::new(at);
            if network.upper(arc).as_ref() != Some(flow) {
                link(network.tail(arc), network.head(arc));
            }
            if network.lower(arc) != *flow {
                link(network.head(arc), network.tail(arc));
            }
        }
        let (mut reached, mut stack) = (vec![false; last.len()], vec![self.sink]);
        while let Some(node) = stack.pop() {
            reached[node.index()] = true;
            while let Some(at) = last[node.index()] {
                let (from, before) = sources[at as usize];
                stack.push(from);
                last[node.index()] = before;
            }
        }
        array(py, reached.into_iter())
    }
}
