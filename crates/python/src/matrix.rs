//! Transport and assignment, from matrices and from points.

use aggarwal::forms::{Matrix, PointTransport, Points, Transport, TransportOutcome};
use aggarwal::{Imbalance, Number, Place, Solver};
use numpy::PyReadonlyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::errors::{afford, bad_input, bad_proof, bad_value};
use crate::settings::Settings;
use crate::values::{Indices, Values, export, indices, pickle, unpickle, with_slice};

/// What the rounds take for a listed cell, and for a row or a column with its first cells.
const LISTED_BYTES: usize = 256;
const LINE_BYTES: usize = 16 * LISTED_BYTES;

#[pyclass(frozen, module = "aggarwal._native")]
pub struct Shipments(TransportOutcome);

/// Solves a matrix, whose `costs` are those of the `cells` if it is sparse. Without `weights` it is
/// an assignment.
#[pyfunction]
pub fn transport(
    py: Python<'_>,
    shape: (usize, usize),
    matrix: (Values, Option<(Indices, Indices)>),
    weights: Option<(Values, Values)>,
    rules: (bool, bool),
    settings: &Settings,
) -> PyResult<Shipments> {
    let ((rows, columns), (costs, cells), (maximize, partial)) = (shape, matrix, rules);
    // A dense matrix is copied to make it doubles, and again to negate it.
    let copies = usize::from(!matches!(costs, Values::Doubles(_))) + usize::from(maximize);
    let each = if cells.is_some() {
        LISTED_BYTES
    } else {
        8 * copies
    };
    let lines = rows.saturating_add(columns).saturating_mul(LINE_BYTES);
    afford(lines.saturating_add(costs.len()? * each), 1)?;
    let cells = match &cells {
        Some((rows, columns)) => Some((rows.as_slice()?, columns.as_slice()?)),
        None => None,
    };
    let weights = match weights {
        Some((supplies, demands)) => Some((
            supplies.numbers(Place::Row)?,
            demands.numbers(Place::Column)?,
        )),
        None => None,
    };
    let solve = |matrix: Result<Matrix, aggarwal::Error>, solver: &mut Solver| {
        let matrix = matrix.map_err(bad_input)?;
        let mut problem = match &weights {
            Some((supplies, demands)) => {
                Transport::new(&matrix, supplies, demands).map_err(bad_input)?
            }
            None => Transport::assignment(&matrix),
        };
        if maximize {
            problem.maximize();
        }
        if partial {
            problem.max_flow();
        }
        Shipments::of(problem.solve_with(solver), settings, |outcome| {
            problem.verify(outcome)
        })
    };
    with_slice!(&costs, |costs| settings.run(
        py,
        &mut Solver::new(),
        |solver| {
            let Some((at_rows, at_columns)) = cells else {
                return solve(Matrix::dense(rows, columns, costs), solver);
            };
            let listed = at_rows.iter().zip(at_columns).zip(costs);
            let listed =
                listed.map(|((&row, &column), cost)| (row as usize, column as usize, cost));
            solve(Matrix::sparse(rows, columns, listed), solver)
        }
    ))
}

/// Solves two sets of points, whose coordinates are given point after point.
#[pyfunction]
pub fn transport_points(
    py: Python<'_>,
    dimensions: usize,
    coordinates: (PyReadonlyArray1<f64>, PyReadonlyArray1<f64>),
    weights: (Values, Values),
    rules: (String, bool, usize),
    settings: &Settings,
) -> PyResult<Shipments> {
    let (metric, partial, threads) = rules;
    let metric = metric.parse().map_err(bad_value)?;
    let points = |array: PyReadonlyArray1<f64>| {
        let coordinates = array.as_slice()?;
        afford(
            coordinates.len(),
            size_of::<f64>() + 2 * size_of::<Number>() / dimensions.max(1),
        )?;
        Points::new(dimensions, coordinates).map_err(bad_input)
    };
    let (sources, targets) = (points(coordinates.0)?, points(coordinates.1)?);
    let (supplies, demands) = (
        weights.0.numbers(Place::Row)?,
        weights.1.numbers(Place::Column)?,
    );
    settings.run(py, &mut Solver::new(), |solver| {
        let mut problem =
            PointTransport::new(sources, targets, supplies, demands).map_err(bad_input)?;
        if partial {
            problem.max_flow();
        }
        let outcome = problem.metric(metric).threads(threads).solve_with(solver);
        Shipments::of(outcome, settings, |outcome| problem.verify(outcome))
    })
}

impl Shipments {
    /// The result of a solve, which is put to `verify` if the settings ask for that.
    fn of(
        outcome: Result<TransportOutcome, aggarwal::Error>,
        settings: &Settings,
        verify: impl FnOnce(&TransportOutcome) -> Result<(), aggarwal::ProofError>,
    ) -> PyResult<Self> {
        let outcome = outcome.map_err(bad_input)?;
        if settings.verify && !matches!(outcome, TransportOutcome::Stopped(_)) {
            verify(&outcome).map_err(bad_proof)?;
        }
        Ok(Self(outcome))
    }

    fn plan(&self) -> PyResult<&aggarwal::forms::TransportPlan> {
        self.0.plan().ok_or_else(|| bad_value("there is no plan"))
    }
}

#[pymethods]
impl Shipments {
    #[new]
    fn new(saved: &[u8]) -> PyResult<Self> {
        unpickle(saved).map(Self)
    }

    fn saved<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        let count = self.0.plan().map_or(0, |plan| plan.shipments().len());
        pickle(py, &self.0, count)
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    #[getter]
    fn is_optimal(&self) -> bool {
        self.0.plan().is_some()
    }

    #[getter]
    fn pivots(&self) -> u64 {
        self.0.stats().pivots
    }

    #[getter]
    fn cost(&self) -> PyResult<String> {
        Ok(self.plan()?.cost().to_string())
    }

    /// The rows and the columns of the cells in use.
    fn pairs<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, Bound<'py, PyAny>)> {
        let plan = self.plan()?;
        let rows = indices(py, plan.pairs().map(|(row, _)| row))?;
        Ok((rows, indices(py, plan.pairs().map(|(_, column)| column))?))
    }

    /// A list of the plan by its name in Python.
    fn numbers<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        rounded: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let plan = self.plan()?;
        let spread = |unmet: &[(usize, Number)], count| {
            let mut all = vec![Number::ZERO; count];
            unmet.iter().for_each(|(at, left)| all[*at] = left.clone());
            export(py, all.iter().cloned(), rounded)
        };
        match name {
            "amounts" => export(py, plan.shipments().iter().map(|it| it.2.clone()), rounded),
            "unmet_rows" => spread(plan.unmet_rows(), plan.row_potentials().len()),
            "unmet_columns" => spread(plan.unmet_columns(), plan.column_potentials().len()),
            "row_potentials" => export(py, plan.row_potentials().iter().cloned(), rounded),
            _ => export(py, plan.column_potentials().iter().cloned(), rounded),
        }
    }

    /// The rows and columns of the cut, whether the rows have a surplus, and their supply and demand.
    fn cut<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let TransportOutcome::Infeasible(cut) = &self.0 else {
            return Ok(None);
        };
        let [rows, columns] = [cut.rows(), cut.columns()].map(|it| indices(py, it.iter().copied()));
        let [supply, demand] = [cut.supply(), cut.demand()].map(Number::to_string);
        let surplus = cut.imbalance() == Imbalance::Surplus;
        (rows?, columns?, surplus, supply, demand)
            .into_bound_py_any(py)
            .map(Some)
    }
}
