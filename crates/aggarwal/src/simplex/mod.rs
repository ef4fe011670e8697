//! The primal network simplex on a strongly feasible basis.
//!
//! A start (`start`) gives a basis near the optimum. Pivots (`pivoting`) then choose their entering
//! arcs (`pricing`) from a working set (`sifting`), walk their cycles (`tree`), and update the
//! potentials in O(√n) (`tour`). Costs too wide for 64 bits are first solved rounded (`rounding`).

mod pivoting;
mod pricing;
mod processor;
mod rounding;
mod scan;
mod sifting;
mod start;
mod subtrees;
mod survey;
mod tour;
mod tree;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::basis::Basis;
use crate::presolve::{Int, Problem, bit_length};
use crate::solver::{Algorithm, Solver};
use crate::tuning::Start;
use pivoting::improve;

/// Steps for each node and arc that the forest start may take before scaling replaces it. Where it
/// suits the problem, it needs about half.
const FOREST_TRIAL: u64 = 80;

/// Why the simplex ended before the optimum. Its basis is strongly feasible all the same.
pub(crate) enum Halt {
    Stopped(StopReason),
    OverBudget,
}

impl From<StopReason> for Halt {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

/// The bits needed above those of a cost. A potential is at most 4nC + 1 in magnitude, and a reduced
/// cost twice that and C. The tour keeps them shifted.
pub(crate) fn headroom(nodes: usize) -> u32 {
    bit_length(nodes) + 5 + tour::TAG_BITS
}

/// Turns the star `basis` into an optimal one. Under [`Algorithm::Auto`] it gives up after O(nm) steps.
pub(crate) fn solve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    solver: &Solver,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    // Ordinary problems need a small part of this.
    let budget = match solver.algorithm {
        Algorithm::Auto => {
            4 * (problem.node_count() as u64 + 64) * (problem.arc_count() as u64 + 64)
        }
        _ => u64::MAX,
    };
    let (rounded, shift) = rounding::round(problem);
    let mut rough = std::mem::take(basis).map(|_| 0);
    let ending = start_and_improve(&rounded, &mut rough, solver, budget, monitor);
    *basis = rough.map(|anchor| C::from_i64(anchor) << shift);
    ending?;
    if C::BITS == i64::BITS || basis.is_optimal(problem) {
        Ok(())
    } else {
        improve(problem, basis, solver, budget, monitor)
    }
}

fn start_and_improve<F: Int>(
    problem: &Problem<F, i64>,
    basis: &mut Basis<i64>,
    solver: &Solver,
    budget: u64,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    match solver
        .tuning
        .start
        .unwrap_or_else(|| survey::choose_start(problem))
    {
        Start::Star => {}
        Start::Scaling => *basis = start::by_scaling(problem, monitor)?,
        Start::Forest => {
            start::add_forest(problem, basis, monitor)?;
            if solver.tuning.start.is_none() {
                let trial = FOREST_TRIAL * (problem.node_count() + problem.arc_count()) as u64;
                match improve(problem, basis, solver, trial, monitor) {
                    Err(Halt::OverBudget) => *basis = start::by_scaling(problem, monitor)?,
                    ending => return ending,
                }
            }
        }
    }
    improve(problem, basis, solver, budget, monitor)
}
