//! Solving again from the basis of a similar problem.
//!
//! Changed supplies and bounds push the tree's flows out of their bounds and leave its potentials
//! optimal, which calls for dual pivots. Changed costs and new arcs do the opposite, which calls for
//! primal ones. So dual pivots come first, if any flow is out of bounds, and primal ones finish.

mod crossing;
mod dual;

use aggarwal_network::engine::Monitor;

use super::Halt;
use super::pivoting::{Effort, improve};
use crate::basis::{Basis, Vertex};
use crate::presolve::{Int, Problem};
use crate::solver::Solver;

/// Few arcs are eligible after a small change, and a short working set finds them sooner.
const NODES_PER_WORKING_ARC: usize = 4;

/// Turns `basis`, which was feasible and optimal before some edits, into an optimal one within
/// `budget` steps.
pub(super) fn reoptimize<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    last_vertex: &mut Option<Vertex<F, C>>,
    solver: &Solver,
    budget: u64,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    let last_step = monitor.work().saturating_add(budget);
    let mut vertex = basis.anchored_vertex(problem, monitor)?;
    if !vertex.leaves_room(problem, basis, F::ONE) {
        let ending = dual::restore_bounds(problem, basis, &mut vertex, solver, last_step, monitor);
        // Any node may become a top now.
        basis.anchor_at(problem, &vertex.potentials);
        basis.repair(problem, monitor)?;
        ending?;
        vertex = basis.vertex(problem, monitor)?;
    }
    let effort = Effort {
        working_set: problem.node_count() / NODES_PER_WORKING_ARC,
        last_step,
    };
    improve(
        problem,
        basis,
        last_vertex.insert(vertex),
        solver,
        effort,
        monitor,
    )
}
