//! The main loop.

use aggarwal_network::engine::{Cause, Monitor};

use super::pricing::Pricing;
use super::subtrees::Subtrees;
use super::tree::Tree;
use super::{Halt, sifting};
use crate::basis::{Basis, Vertex};
use crate::presolve::{Int, Problem};
use crate::solver::{Algorithm, PivotRule, Solver};

/// Steps for each arc spent on one working set before it is chosen afresh, which costs about two.
const PATIENCE: u64 = 32;
/// The working set grows by half each round after this many, so the rounds are O(log m).
const STEADY_ROUNDS: usize = 12;

/// How hard to try.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The arcs wanted in the first working set.
    pub working_set: usize,
    /// The count of steps at which to give up.
    pub last_step: u64,
}

/// Pivots from a strongly feasible basis to an optimal one. However it ends, `vertex` is the basis's.
pub(super) fn improve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    vertex: &mut Vertex<F, C>,
    solver: &Solver,
    effort: Effort,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    monitor.flow(Cause::Heuristic, || basis.standing(problem));
    let (tuning, arcs) = (&solver.tuning, problem.arc_count());
    let mut wanted = match solver.pivot_rule {
        PivotRule::Candidates => tuning.working_set.unwrap_or(effort.working_set),
        _ => arcs,
    };
    let mut tree = None;
    for round in 1.. {
        monitor.tick(arcs)?;
        let set = sifting::sift(problem, basis, &vertex.potentials, wanted, monitor)?;
        if set.optimal {
            break;
        }
        let mut pricing =
            Pricing::new(problem, set.directions, solver.pivot_rule, tuning, monitor)?;
        let tree = match &mut tree {
            Some(tree) => tree,
            none => none.insert(Tree::new(
                problem,
                basis,
                vertex,
                tuning.tour_block,
                monitor,
            )?),
        };
        let mut simplex = Simplex {
            tree,
            last_step: effort.last_step,
            last_pivot: (tuning.pivot_budget)
                .filter(|_| solver.algorithm == Algorithm::Auto)
                .unwrap_or(u64::MAX),
            problem,
            basis,
            monitor,
            block: Subtrees::<C>::steps(problem.node_count()),
        };
        let patience = if wanted >= arcs {
            u64::MAX
        } else {
            PATIENCE * arcs as u64
        };
        let ending = simplex.pivot_within(&mut pricing, patience);
        simplex.tree.store(simplex.basis, vertex);
        if ending.is_err() || wanted >= arcs {
            return ending;
        }
        if round >= STEADY_ROUNDS {
            wanted += wanted / 2 + 1;
        }
    }
    Ok(())
}

struct Simplex<'a, 'm, F: Int, C: Int> {
    problem: &'a Problem<'a, F, C>,
    /// Its bounds are current; its parent arcs are in `tree`.
    basis: &'a mut Basis<C>,
    tree: &'a mut Tree<F, C>,
    monitor: &'a mut Monitor<'m>,
    last_step: u64,
    last_pivot: u64,
    /// The steps that moving a subtree counts for.
    block: usize,
}

impl<F: Int, C: Int> Simplex<'_, '_, F, C> {
    /// Pivots until no arc of the working set is eligible, or `patience` steps of work are done.
    fn pivot_within(&mut self, pricing: &mut Pricing<F, C>, patience: u64) -> Result<(), Halt> {
        let end = self.monitor.work().saturating_add(patience);
        let mut priced = 0;
        while self.monitor.work() <= end
            && let Some(candidate) = pricing.select(self.tree.subtrees.potentials(), &mut priced)
        {
            if self.monitor.work() > self.last_step || self.monitor.stats.pivots >= self.last_pivot
            {
                return Err(Halt::OverBudget);
            }
            let slot = candidate.slot as usize;
            let (direction, capacity) = pricing.details[slot];
            let exchange = self.tree.pivot(
                pricing.moves[slot],
                direction,
                capacity,
                candidate.reduced_cost,
            );
            pricing.moves[slot] = exchange.leaving;
            pricing.details[slot] = (exchange.direction, exchange.capacity);
            (self.tree).record(self.problem, self.basis, direction, &exchange, self.monitor);
            #[cfg(any(test, fuzzing))]
            if self.problem.arc_count() <= crate::engine::MOST_CHECKED_ARCS {
                self.tree.check_invariants(self.problem, self.basis);
            }
            self.monitor
                .tick(std::mem::take(&mut priced) + exchange.work + self.block)?;
        }
        Ok(())
    }
}
