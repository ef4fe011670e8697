//! The main loop.

use aggarwal_network::engine::Monitor;

use super::pricing::Pricing;
use super::subtrees::Subtrees;
use super::tree::Tree;
use super::{Halt, sifting, survey};
use crate::basis::{Basis, NONE};
use crate::presolve::{Int, Problem};
use crate::solver::{Algorithm, PivotRule, Solver};

/// Steps for each arc spent on one working set before it is chosen afresh, which costs about two.
const PATIENCE: u64 = 16;
/// The working set grows by half each round after this many, so the rounds are O(log m).
const STEADY_ROUNDS: usize = 5;

/// Pivots from a strongly feasible basis to an optimal one, within `budget` steps of work.
pub(super) fn improve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    solver: &Solver,
    budget: u64,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    let tuning = &solver.tuning;
    let mut simplex = Simplex {
        tree: Tree::new(problem, basis, &basis.vertex(problem), tuning.tour_block),
        last_step: monitor.work().saturating_add(budget),
        last_pivot: tuning
            .pivot_budget
            .filter(|_| solver.algorithm == Algorithm::Auto)
            .unwrap_or(u64::MAX),
        problem,
        basis,
        monitor,
        block: Subtrees::<C>::steps(problem.node_count()),
    };
    let ending = simplex.run(solver);
    simplex.tree.store(simplex.basis);
    ending
}

struct Simplex<'a, 'm, F: Int, C: Int> {
    problem: &'a Problem<'a, F, C>,
    /// Its bounds are current; its parent arcs are in `tree`.
    basis: &'a mut Basis<C>,
    tree: Tree<F, C>,
    monitor: &'a mut Monitor<'m>,
    last_step: u64,
    last_pivot: u64,
    /// The steps that moving a subtree counts for.
    block: usize,
}

impl<F: Int, C: Int> Simplex<'_, '_, F, C> {
    fn run(&mut self, solver: &Solver) -> Result<(), Halt> {
        let arcs = self.problem.arc_count();
        let mut wanted = match solver.pivot_rule {
            PivotRule::Candidates => solver
                .tuning
                .working_set
                .unwrap_or_else(|| survey::working_set(self.problem)),
            _ => arcs,
        };
        let mut rounds = 0;
        while let Some(directions) = sifting::sift(self.problem, self.basis, &self.tree, wanted) {
            self.monitor.tick(arcs)?;
            let mut pricing =
                Pricing::new(self.problem, directions, solver.pivot_rule, &solver.tuning);
            if wanted >= arcs {
                return self.pivot_within(&mut pricing, u64::MAX);
            }
            self.pivot_within(&mut pricing, PATIENCE * arcs as u64)?;
            rounds += 1;
            if rounds >= STEADY_ROUNDS {
                wanted += wanted / 2 + 1;
            }
        }
        Ok(())
    }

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
            let (entering, leaving) = (direction as usize / 2, exchange.direction as usize / 2);
            pricing.moves[slot] = exchange.leaving;
            pricing.details[slot] = (exchange.direction, exchange.capacity);
            self.basis.at_upper[entering] = false;
            if exchange.direction != NONE {
                self.basis.at_upper[leaving] = exchange.direction % 2 == 1;
            }
            #[cfg(any(test, fuzzing))]
            if self.problem.arc_count() <= 200 {
                self.tree.check_invariants(self.problem, self.basis);
            }
            self.monitor
                .pivot(|| self.problem.describe(entering, leaving, exchange.amount));
            self.monitor
                .tick(std::mem::take(&mut priced) + exchange.work + self.block)?;
        }
        Ok(())
    }
}
