//! Chooses the way to solve a matrix.

use aggarwal_network::Number;
use aggarwal_network::internal::Monitor;

use super::costs::{Costs, Matrix, signed};
use super::direct::{self, Attempt, Known};
use super::pivots::Pivots;
use super::plateau::Plateau;
use super::rounds::{Precision, Rounds};
use super::statement::{Held, Transport};
use super::{gate, monge, ties};
use crate::common::thresholds::CACHED_CELLS;
use crate::forms::shipping::{Cell, Duals, Halt, TransportPlan};
use crate::{Algorithm, Solver};

/// Solves `problem` within the limits of `monitor`, which replace those of `solver`.
pub(super) fn solve(
    problem: &Transport,
    solver: &mut Solver,
    monitor: &mut Monitor,
) -> Result<TransportPlan, Halt> {
    let mut plan = minimize(problem, Origin::Given, solver, monitor)?;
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

/// Where a matrix comes from.
#[derive(Clone, Copy)]
enum Origin<'a> {
    /// Its cells may tie up to rounding.
    Given,
    /// It has the rounding errors of another, as integers. The plan, unless it is empty, was optimal but for those.
    Errors(&'a [(Cell, Number)]),
}

/// The plan in the costs that are minimized.
fn minimize(
    problem: &Transport,
    origin: Origin,
    solver: &mut Solver,
    monitor: &mut Monitor,
) -> Result<TransportPlan, Halt> {
    let (costs, weights) = (problem.matrix.costs(problem.maximize)?, &problem.weights);
    weights.require_balance()?;
    let Costs::Dense(dense) = &costs else {
        return Rounds::new(problem, &costs, &[]).run(Precision::Exact, solver, monitor);
    };
    let again = |matrix: &Matrix, origin: Origin, solver: &mut Solver, monitor: &mut Monitor| {
        let problem = Transport::with_weights(Held::Borrowed(matrix), weights.clone());
        minimize(&problem, origin, solver, monitor)
    };
    let mut may_tie = matches!(origin, Origin::Given);
    let solve =
        &mut |lowered: &Matrix, monitor: &mut Monitor| again(lowered, origin, solver, monitor);
    if may_tie && let Some(plan) = gate::lower(dense, solve, monitor)? {
        return Ok(plan);
    }

    let is_auto = solver.algorithm == Algorithm::Auto;
    let sorted = match is_auto && may_tie {
        true => monge::sort(weights, dense, monitor)?,
        false => None,
    };
    let (known, hint) = match (origin, &sorted) {
        (Origin::Errors(steps), _) => (Known::Errors, steps),
        (_, Some(sorted)) => (Known::Plan(sorted), &sorted.steps[..]),
        _ => (Known::Nothing, &[][..]),
    };
    let settle_from =
        |hint: &[_], duals: &Duals<f64>, solver: &mut Solver, monitor: &mut Monitor| {
            let solve = &mut |rest: &Matrix, monitor: &mut Monitor| {
                again(rest, Origin::Errors(hint), solver, monitor)
            };
            ties::settle(weights, dense, duals, solve, monitor)
        };
    let settle = |duals: &Duals<f64>, solver: &mut Solver, monitor: &mut Monitor| {
        settle_from(hint, duals, solver, monitor)
    };
    if is_auto {
        let attempt = direct::attempt(weights, dense, known, monitor)?;
        let nearly = match attempt {
            Attempt::Proved(plan) => return Ok(plan),
            Attempt::Nearly(ref duals) => Some(duals),
            Attempt::Declined => sorted.as_ref().map(|it| &it.duals),
        };
        if let Some(duals) = nearly
            && std::mem::take(&mut may_tie)
            && let Some(plan) = settle(duals, solver, monitor)?
        {
            return Ok(plan);
        }
    }
    let is_whole = matches!(origin, Origin::Errors(_));
    let suits_pivots = || match (is_whole, weights.common().is_some()) {
        // Most pivots of an assignment move nothing, so they need a good start.
        (true, is_even) => !is_even || !hint.is_empty(),
        (false, true) => false,
        // Rounds look at fewer cells, and fold a plateau into one node.
        (false, false) => {
            may_tie
                && dense.doubles.len() <= CACHED_CELLS
                && Plateau::probable_height(dense).is_none()
        }
    };
    if is_auto
        && suits_pivots()
        && let Some(mut pivots) = Pivots::new(weights, dense, hint, monitor)?
        && pivots.run(is_whole, monitor)?
    {
        if is_whole {
            return Ok(pivots.plan());
        }
        may_tie = false;
        if let Some(plan) = settle_from(&pivots.steps(), &pivots.duals(), solver, monitor)? {
            return Ok(plan);
        }
    }
    let precision = if may_tie {
        Precision::Settled(&settle)
    } else {
        Precision::Exact
    };
    Rounds::new(problem, &costs, hint).run(precision, solver, monitor)
}
