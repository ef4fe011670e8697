//! Chooses the way to solve a matrix.

use aggarwal_network::internal::Monitor;

use super::costs::{Costs, Matrix, signed};
use super::direct::{self, Attempt};
use super::rounds::{Precision, Rounds};
use super::statement::{Held, Transport};
use super::{gate, ties};
use crate::forms::shipping::{Duals, Halt, TransportPlan};
use crate::{Algorithm, Solver};

/// Solves `problem` within the limits of `monitor`, which replace those of `solver`.
pub(super) fn solve(
    problem: &Transport,
    solver: &mut Solver,
    monitor: &mut Monitor,
) -> Result<TransportPlan, Halt> {
    let mut plan = minimize(problem, true, solver, monitor)?;
    if problem.maximize {
        let potentials = plan
            .row_potentials
            .iter_mut()
            .chain(&mut plan.column_potentials);
        potentials
            .chain([&mut plan.cost])
            .for_each(|it| *it = signed(it, true));
    }
    Ok(plan)
}

/// The plan in the costs that are minimized. A matrix of rounding errors has integers, but any other
/// `may_tie` up to rounding.
fn minimize(
    problem: &Transport,
    mut may_tie: bool,
    solver: &mut Solver,
    monitor: &mut Monitor,
) -> Result<TransportPlan, Halt> {
    let costs = problem.matrix.costs(problem.maximize)?;
    problem.weights.require_balance()?;
    let Costs::Dense(dense) = &costs else {
        return Rounds::new(problem, &costs).run(Precision::Exact, solver, monitor);
    };
    let again = |matrix: &Matrix, may_tie, solver: &mut Solver, monitor: &mut Monitor| {
        let problem = Transport::with_weights(Held::Borrowed(matrix), problem.weights.clone());
        minimize(&problem, may_tie, solver, monitor)
    };
    let settle = |duals: &Duals<f64>, solver: &mut Solver, monitor: &mut Monitor| {
        let solve = &mut |rest: &Matrix, monitor: &mut Monitor| again(rest, false, solver, monitor);
        ties::settle(&problem.weights, dense, duals, solve, monitor)
    };
    let solve =
        &mut |lowered: &Matrix, monitor: &mut Monitor| again(lowered, true, solver, monitor);
    if may_tie && let Some(plan) = gate::lower(dense, solve, monitor)? {
        return Ok(plan);
    }
    if solver.algorithm == Algorithm::Auto {
        match direct::attempt(&problem.weights, dense, monitor)? {
            Attempt::Proved(plan) => return Ok(plan),
            Attempt::Nearly(duals) if std::mem::take(&mut may_tie) => {
                if let Some(plan) = settle(&duals, solver, monitor)? {
                    return Ok(plan);
                }
            }
            _ => {}
        }
    }
    let precision = if may_tie {
        Precision::Settled(&settle)
    } else {
        Precision::Exact
    };
    Rounds::new(problem, &costs).run(precision, solver, monitor)
}
