//! An outcome, with the network that it is about.

use std::sync::Arc;

use aggarwal::forms::{Model, Sensitivity};
use aggarwal::{ArcId, Imbalance, Network, Number, Outcome, Plan, Solver};
use aggarwal_draw::{Format, Part, draw};
use aggarwal_network::internal::stated_cut;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{afford, bad_input, bad_proof, bad_value};
use crate::files::{Shown, named};
use crate::network::{BYTES_EACH, PyNetwork, size};
use crate::rules::{Rule, model};
use crate::settings::Settings;
use crate::ties::most_direct;
use crate::values::{amounts, array, export, indices, pickle, unpickle};

/// What the search for the ranges of costs takes for each node and arc.
const RANGING_BYTES: usize = 640;

#[pyclass(frozen, module = "aggarwal._native")]
pub struct Answer {
    pub network: Arc<Network>,
    /// Arrays of its flows share it, and so can outlive the network.
    pub outcome: Arc<Outcome>,
}

impl Answer {
    pub fn with(network: Arc<Network>, outcome: Outcome) -> Self {
        let outcome = Arc::new(outcome);
        Self { network, outcome }
    }

    pub fn of(
        network: Arc<Network>,
        rules: &[Rule],
        solver: &mut Solver,
        verify: bool,
    ) -> PyResult<Self> {
        // Rules make a larger network, before the solver asks for its own memory.
        afford(
            size(&network) * usize::from(!rules.is_empty()),
            3 * BYTES_EACH,
        )?;
        let model = model(&network, rules)?;
        let outcome = model.solve_with(solver).map_err(bad_input)?;
        if verify && !matches!(outcome, Outcome::Stopped(_)) {
            model.verify(&outcome).map_err(bad_proof)?;
        }
        Ok(Self::with(network, outcome))
    }

    fn plan(&self) -> PyResult<&Plan> {
        (self.outcome.plan()).ok_or_else(|| bad_value("there is no plan"))
    }
}

#[pymethods]
impl Answer {
    #[new]
    fn new(saved: &[u8]) -> PyResult<Self> {
        let (network, mut outcome, full_nodes) = unpickle(saved)?;
        if let Outcome::Infeasible(cut) = &outcome {
            outcome = Outcome::Infeasible(stated_cut(
                cut.nodes().to_vec(),
                cut.imbalance(),
                (cut.required().clone(), cut.available().clone()),
                (cut.arcs().to_vec(), full_nodes),
                outcome.stats(),
            ));
        }
        Ok(Self::with(Arc::new(network), outcome))
    }

    fn saved<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        // The saved form of a cut lacks these, and its picture shows them.
        let full_nodes = match &*self.outcome {
            Outcome::Infeasible(cut) => cut.full_nodes(),
            _ => &[],
        };
        let parts = (&*self.network, &*self.outcome, full_nodes);
        pickle(py, &parts, size(&self.network))
    }

    /// An answer of the same cost whose flows have the least sum, if that may be another one.
    fn most_direct(&self, py: Python<'_>, settings: &Settings) -> PyResult<Option<Self>> {
        let (plan, network) = (self.plan()?, self.network.clone());
        afford(size(&network), 2 * BYTES_EACH)?;
        let work = |solver: &mut Solver| most_direct(&network, plan, solver).map_err(bad_input);
        let outcome = settings.run(py, &mut Solver::new(), work)?;
        Ok(outcome.map(|outcome| Self::with(network, outcome)))
    }

    /// The network as it was solved.
    #[getter]
    fn network(&self) -> PyNetwork {
        self.network.clone().into()
    }

    #[getter]
    fn is_stopped(&self) -> bool {
        matches!(*self.outcome, Outcome::Stopped(_))
    }

    #[getter]
    fn is_optimal(&self) -> bool {
        self.outcome.plan().is_some()
    }

    #[getter]
    fn pivots(&self) -> u64 {
        self.outcome.stats().pivots
    }

    /// That of the plan, of a unit round the cycle, or of a stopped solve's feasible flow.
    #[getter]
    fn cost(&self) -> Option<String> {
        match &*self.outcome {
            Outcome::Optimal(plan) => Some(plan.cost()),
            Outcome::Infeasible(_) => None,
            Outcome::Unbounded(cycle) => Some(cycle.cost()),
            Outcome::Stopped(progress) => progress.cost(),
        }
        .map(Number::to_string)
    }

    /// Those of the plan, or of a stopped solve that has a cost.
    fn flows<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        let numbers = || match &*self.outcome {
            Outcome::Optimal(plan) => plan.flows(),
            Outcome::Stopped(progress) => progress.flows().unwrap_or_default(),
            _ => &[],
        };
        let list = (&self.outcome, self.network.arc_count());
        amounts(py, list, |it| it.plan()?.flows_i64(), numbers, rounded)
    }

    fn potentials<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        let (plan, list) = (self.plan()?, (&self.outcome, self.network.node_count()));
        let numbers = || plan.potentials();
        amounts(py, list, |it| it.plan()?.potentials_i64(), numbers, rounded)
    }

    fn reduced_costs<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        let (plan, network) = (self.plan()?, &*self.network);
        export(
            py,
            network.arcs().map(|arc| plan.reduced_cost(network, arc)),
            rounded,
        )
    }

    fn supplies<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        afford(size(&self.network), size_of::<Number>())?;
        let supplies = Model::new(&self.network).supplies(self.plan()?);
        export(py, supplies.iter().cloned(), rounded)
    }

    /// The sum of the flows on some arcs.
    fn total(&self, arcs: Vec<usize>) -> PyResult<String> {
        let flows = self.plan()?.flows();
        Ok(arcs
            .into_iter()
            .map(|arc| &flows[arc])
            .sum::<Number>()
            .to_string())
    }

    fn shipped(&self) -> PyResult<String> {
        afford(size(&self.network), size_of::<Number>())?;
        Ok(Model::new(&self.network).shipped(self.plan()?).to_string())
    }

    fn throughputs<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        afford(size(&self.network), size_of::<Number>())?;
        let throughputs = Model::new(&self.network).throughputs(self.plan()?);
        export(py, throughputs.iter().cloned(), rounded)
    }

    fn unmet(&self, rules: Vec<Rule>) -> PyResult<Vec<(usize, String)>> {
        afford(size(&self.network), size_of::<Number>())?;
        let unmet = model(&self.network, &rules)?
            .unmet(self.plan()?)
            .into_iter();
        Ok(unmet
            .map(|(node, left)| (node.index(), left.to_string()))
            .collect())
    }

    fn sensitivity(&self, py: Python<'_>, rules: Vec<Rule>) -> PyResult<Report> {
        afford(size(&self.network), RANGING_BYTES)?;
        let report = py.detach(|| {
            model(&self.network, &rules)?
                .sensitivity(self.plan()?)
                .map_err(bad_proof)
        });
        report.map(Report)
    }

    /// The arcs of the cut or of the cycle.
    fn arcs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let arcs = match &*self.outcome {
            Outcome::Infeasible(cut) => cut.arcs(),
            Outcome::Unbounded(cycle) => cycle.arcs(),
            _ => &[],
        };
        indices(py, arcs.iter().copied().map(ArcId::index))
    }

    /// The cut's nodes and its full ones, whether it has a surplus, and what must and can cross it.
    fn cut<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let Outcome::Infeasible(cut) = &*self.outcome else {
            return Err(bad_value("there is no cut"));
        };
        let [nodes, full] = [cut.nodes(), cut.full_nodes()]
            .map(|it| indices(py, it.iter().map(|node| node.index())));
        let [required, available] = [cut.required(), cut.available()].map(Number::to_string);
        (
            nodes?,
            full?,
            cut.imbalance() == Imbalance::Surplus,
            required,
            available,
        )
            .into_bound_py_any(py)
    }

    fn explain(&self, names: Shown, rules: Vec<Rule>) -> PyResult<String> {
        if self.is_stopped() {
            return Ok(self.outcome.to_string());
        }
        Ok(named(&self.network, names, &rules, &self.outcome)?.explain(&self.outcome))
    }

    /// An SVG of the network or, if that is too large to read, of the answer's part of it.
    fn draw(&self, names: Shown, rules: Vec<Rule>) -> PyResult<Option<String>> {
        let problem = named(&self.network, names, &rules, &self.outcome)?;
        let picture = |part| draw(&problem, &self.outcome, part, Format::Svg).ok();
        Ok(picture(Part::Whole).or_else(|| picture(Part::Answer)))
    }
}

#[pyclass(frozen, module = "aggarwal._native")]
pub struct Report(Sensitivity);

impl Report {
    /// The lowest or the highest end of each arc's range of costs.
    fn ends(&self, highest: bool) -> impl ExactSizeIterator<Item = Option<&Number>> + Clone {
        (0..self.0.reduced_costs().len()).map(move |arc| {
            let range = self.0.cost_range(ArcId::new(arc));
            if highest { range.1 } else { range.0 }
        })
    }
}

#[pymethods]
impl Report {
    #[getter]
    fn is_widest(&self) -> bool {
        self.0.is_widest()
    }

    fn prices<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        export(py, self.0.prices().iter().cloned(), rounded)
    }

    fn reduced_costs<'py>(&self, py: Python<'py>, rounded: bool) -> PyResult<Bound<'py, PyAny>> {
        export(py, self.0.reduced_costs().iter().cloned(), rounded)
    }

    /// An end that is `unlimited` is 0 here.
    fn costs<'py>(
        &self,
        py: Python<'py>,
        highest: bool,
        rounded: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        export(
            py,
            self.ends(highest)
                .map(|end| end.cloned().unwrap_or_default()),
            rounded,
        )
    }

    fn unlimited<'py>(&self, py: Python<'py>, highest: bool) -> PyResult<Bound<'py, PyAny>> {
        array(py, self.ends(highest).map(|end| end.is_none()))
    }
}
