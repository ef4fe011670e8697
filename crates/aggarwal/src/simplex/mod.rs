//! The primal network simplex on a strongly feasible basis.

mod pricing;
mod scan;
mod sifting;
mod start;
mod tour;
mod tree;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::basis::{Basis, NONE};
use crate::presolve::{Int, Problem, bit_length};
use crate::solver::{Algorithm, PivotRule, Solver};
use pricing::Pricing;
use tour::TAG_BITS;
use tree::Tree;

pub(crate) fn knob(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
}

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
/// cost twice that and C; the tour's words and offsets are differences of potentials.
pub(crate) fn headroom(nodes: usize) -> u32 {
    bit_length(nodes) + 5 + TAG_BITS
}

/// Turns the star `basis` into an optimal one.
pub(crate) fn solve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    solver: &Solver,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    let t0 = std::time::Instant::now();
    let wanted = start::build(problem, basis, &solver.tuning, monitor)?;
    if knob("V", 0) > 0 {
        eprint!("start {:.4} ", t0.elapsed().as_secs_f64());
    }
    improve(problem, basis, solver, wanted, monitor)
}

fn improve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    solver: &Solver,
    wanted: usize,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let block = solver
        .tuning
        .tour_block
        .unwrap_or((nodes.isqrt() * knob("TB", 70) / 100).max(knob("MINTB", 32)));
    let tree = Tree::new(problem, basis, &basis.vertex(problem), block);
    let budget = match solver.algorithm {
        Algorithm::Auto => (nodes as u64 + 64)
            .saturating_mul(arcs as u64 + 64)
            .saturating_mul(4),
        _ => u64::MAX,
    };
    let pivot_budget = solver
        .tuning
        .pivot_budget
        .filter(|_| solver.algorithm == Algorithm::Auto)
        .unwrap_or(u64::MAX);
    let mut simplex = Simplex {
        problem,
        basis,
        tree,
        monitor,
        budget,
        pivot_budget,
        block,
        walk: 0,
        degenerate: 0,
    };
    let wanted = if solver.pivot_rule == PivotRule::Candidates {
        wanted
    } else {
        arcs
    };
    let result = simplex.run(solver.pivot_rule, wanted);
    simplex.tree.store(simplex.basis);
    result
}

struct Simplex<'a, 'm, F: Int, C: Int> {
    problem: &'a Problem<'a, F, C>,
    /// Its bounds are current; its parent arcs are in `tree`.
    basis: &'a mut Basis<C>,
    tree: Tree<F, C>,
    monitor: &'a mut Monitor<'m>,
    budget: u64,
    pivot_budget: u64,
    block: usize,
    walk: usize,
    degenerate: usize,
}

impl<F: Int, C: Int> Simplex<'_, '_, F, C> {
    fn run(&mut self, rule: PivotRule, wanted: usize) -> Result<(), Halt> {
        let mut rounds = 0;
        let w0 = self.monitor.work();
        while let Some(sifted) = sifting::sift(self.problem, self.basis, &self.tree, wanted) {
            rounds += 1;
            self.monitor.tick(self.problem.arc_count())?;
            let mut pricing = Pricing::new(self.problem, &sifted.directions, rule);
            drop(sifted.directions);
            let patience = if sifted.complete {
                u64::MAX
            } else {
                (self.problem.arc_count() * knob("PAT", 16)) as u64
            };
            self.pivot_within(&mut pricing, patience)?;
            if sifted.complete {
                break;
            }
        }
        let p = self.monitor.stats.pivots.max(1) as usize;
        if knob("V", 0) > 0 {
            eprint!(
                "rounds {rounds} piv/n {:.2} deg {}% walk {} priced {} ",
                p as f64 / self.problem.node_count() as f64,
                self.degenerate * 100 / p,
                self.walk / p,
                ((self.monitor.work() - w0) as usize - self.walk) / p - self.block
            );
        }
        Ok(())
    }

    /// Pivots until no arc of the working set is eligible, or `patience` steps of work are done.
    fn pivot_within(&mut self, pricing: &mut Pricing<F, C>, patience: u64) -> Result<(), Halt> {
        let end = self.monitor.work().saturating_add(patience);
        let mut work = 0;
        while let Some(candidate) = pricing.select(&self.tree.tour, &mut work) {
            if self.monitor.work() > self.budget || self.monitor.stats.pivots >= self.pivot_budget {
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
            self.basis.at_upper[entering] = false;
            if exchange.direction != NONE {
                self.basis.at_upper[leaving] = exchange.direction % 2 == 1;
                pricing.details[slot] = (exchange.direction, exchange.capacity);
            }
            #[cfg(any(test, fuzzing))]
            if self.problem.arc_count() <= 1000 {
                self.tree.check_invariants(self.problem, self.basis);
            }
            self.walk += exchange.work;
            self.degenerate += usize::from(exchange.amount == F::ZERO);
            self.monitor
                .pivot(|| self.problem.describe(entering, leaving, exchange.amount));
            self.monitor
                .tick(std::mem::take(&mut work) + exchange.work + self.block)?;
            if self.monitor.work() > end {
                break;
            }
        }
        Ok(())
    }
}
