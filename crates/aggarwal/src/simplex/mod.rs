//! The primal network simplex on a strongly feasible basis.
//!
//! A start (`start`) gives a basis near the optimum. Pivots (`pivoting`) then choose their entering
//! arcs (`pricing`) from a working set (`sifting`), walk their cycles (`tree`), and update the
//! potentials in O(√n) (`tour`). Costs too wide for 64 bits are first solved rounded (`rounding`).
//! The basis of an earlier solve takes the place of the start (`warm`).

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
mod warm;

use aggarwal_network::StopReason;
use aggarwal_network::engine::{Ending, Monitor};

use crate::basis::{Basis, Vertex};
use crate::presolve::{Int, Problem, bit_length};
use crate::solver::{Algorithm, Solver};
use crate::tuning::Start;
use pivoting::{Effort, improve};
pub(crate) use processor::prefetch;
pub(crate) use start::Paused;
#[cfg(fuzzing)]
pub use tour::model::follow_the_tour_model;

/// Steps for each node and arc that the forest start may take before scaling replaces it. Where it
/// suits the problem, it needs about half.
const FOREST_TRIAL: u64 = 80;
/// Or this many, once nearly all supply is routed. Large road networks need up to twice the first.
const LONG_FOREST_TRIAL: u64 = 320;

/// A warm start may take one part in so many of a fresh start's steps. Its steps are the slower, so
/// one that fails adds up to a quarter to the time.
const WARM_SHARE: u64 = 8;
/// Steps for each node and arc that it may take in any case: a few passes.
const LEAST_WARM_TRIAL: u64 = 6;
/// And these besides, since a small network has no quicker start to fall back on.
const SMALL_WARM_TRIAL: u64 = 1 << 15;

/// Why the simplex ended before the optimum.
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

/// What the simplex knows of the solve before, and leaves for the next.
pub(crate) struct History {
    /// What is known of the basis; `None` for the star.
    pub ending: Option<Ending>,
    /// The steps of the last solve from nothing, or of its parts so far.
    pub cold_work: u64,
    pub paused: Paused,
}

/// Makes `basis` optimal, and leaves its vertex. Under [`Algorithm::Auto`] it gives up after O(nm)
/// steps. A halt leaves a basis and, only if that is strongly feasible, perhaps its vertex.
pub(crate) fn solve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    vertex: &mut Option<Vertex<F, C>>,
    history: &mut History,
    solver: &Solver,
    monitor: &mut Monitor,
) -> Result<(), Halt> {
    let mut run = Run {
        solver,
        history,
        monitor,
    };
    if let Some(ending @ (Ending::Feasible | Ending::Infeasible)) = run.history.ending {
        match run.try_warm(problem, basis, vertex, ending) {
            Err(Halt::OverBudget) => (*basis, *vertex) = (Basis::star(problem), None),
            halt => return halt,
        }
    }
    if basis.is_star() && run.history.paused.is_none() {
        run.history.cold_work = 0;
    }
    run.history.ending = Some(Ending::Stopped);
    let before = run.monitor.work();
    let halt = run.round_and_improve(problem, basis, vertex);
    run.history.cold_work = (run.history.cold_work).saturating_add(run.monitor.work() - before);
    halt
}

struct Run<'a, 'm> {
    solver: &'a Solver,
    history: &'a mut History,
    monitor: &'a mut Monitor<'m>,
}

impl Run<'_, '_> {
    /// Goes on from the optimal basis of another problem, for a fraction of a fresh start's work.
    fn try_warm<F: Int, C: Int>(
        &mut self,
        problem: &Problem<F, C>,
        basis: &mut Basis<C>,
        vertex: &mut Option<Vertex<F, C>>,
        ending: Ending,
    ) -> Result<(), Halt> {
        let size = (problem.node_count() + problem.arc_count()) as u64;
        let trial = (self.history.cold_work / WARM_SHARE)
            .max(LEAST_WARM_TRIAL * size + SMALL_WARM_TRIAL)
            .min(self.budget(problem));
        if ending == Ending::Feasible {
            warm::reoptimize(problem, basis, vertex, self.solver, trial, self.monitor)
        } else {
            basis.repair(problem, self.monitor)?;
            self.improve(problem, basis, vertex, trial)
        }
    }

    /// Solves with rounded costs, and then with exact ones if they differ.
    fn round_and_improve<F: Int, C: Int>(
        &mut self,
        problem: &Problem<F, C>,
        basis: &mut Basis<C>,
        vertex: &mut Option<Vertex<F, C>>,
    ) -> Result<(), Halt> {
        let (rounded, shift) = rounding::round(problem, self.monitor)?;
        let limit = C::from_i64(rounded.anchor_limit());
        let mut rough =
            std::mem::take(basis).map(|anchor| (anchor >> shift).clamp(-limit, limit).low_i64());
        let mut rough_vertex = None;
        let halt = self.start_and_improve(&rounded, &mut rough, &mut rough_vertex);
        *basis = rough.map(|anchor| C::from_i64(anchor) << shift);
        // After a stop only its flows are read, and otherwise it is exact or about to be derived again.
        *vertex = rough_vertex.map(|rough| Vertex {
            parents: rough.parents,
            tree_flows: rough.tree_flows,
            potentials: rough.potentials.into_iter().map(C::from_i64).collect(),
        });
        if halt.is_err() || C::BITS == i64::BITS {
            return halt;
        }
        self.improve(problem, basis, vertex, self.budget(problem))
    }

    fn start_and_improve<F: Int>(
        &mut self,
        problem: &Problem<F, i64>,
        basis: &mut Basis<i64>,
        vertex: &mut Option<Vertex<F, i64>>,
    ) -> Result<(), Halt> {
        let resumed = !basis.is_star();
        if resumed {
            basis.repair(problem, self.monitor)?;
        }
        let forced = self.solver.tuning.start;
        let scale = match forced.unwrap_or_else(|| survey::choose_start(problem)) {
            Start::Star => false,
            Start::Scaling => !resumed,
            Start::Forest if self.history.paused.is_some() => true,
            Start::Forest => {
                let crowded = !resumed
                    && survey::is_crowded(
                        problem,
                        start::add_forest(problem, basis, self.monitor)?,
                    );
                match forced {
                    Some(_) => false,
                    None if crowded => true,
                    None => match self.try_forest(problem, basis, vertex) {
                        Err(Halt::OverBudget) => true,
                        halt => return halt,
                    },
                }
            }
        };
        if scale {
            // After a stop, a forest would be taken for the outcome of scaling.
            (*basis, *vertex) = (Basis::star(problem), None);
            *basis = start::by_scaling(
                problem,
                &mut self.history.paused,
                &self.solver.tuning,
                self.monitor,
            )?;
        }
        self.improve(problem, basis, vertex, self.budget(problem))
    }

    /// Improves the forest for as long as that promises to be quicker than scaling.
    fn try_forest<F: Int>(
        &mut self,
        problem: &Problem<F, i64>,
        basis: &mut Basis<i64>,
        vertex: &mut Option<Vertex<F, i64>>,
    ) -> Result<(), Halt> {
        let size = (problem.node_count() + problem.arc_count()) as u64;
        if self.history.cold_work > FOREST_TRIAL * size {
            // A solve that resumes this late may be past scaling, and must not go back to it.
            return self.improve(problem, basis, vertex, self.budget(problem));
        }
        let before = self.monitor.work();
        let left = |run: &Self, trial: u64| {
            let spent = (run.history.cold_work).saturating_add(run.monitor.work() - before);
            (trial * size).saturating_sub(spent)
        };
        match self.improve(problem, basis, vertex, left(self, FOREST_TRIAL)) {
            Err(Halt::OverBudget)
                if vertex
                    .as_ref()
                    .is_some_and(|vertex| survey::is_nearly_routed(problem, vertex)) =>
            {
                self.improve(problem, basis, vertex, left(self, LONG_FOREST_TRIAL))
            }
            halt => halt,
        }
    }

    fn improve<F: Int, C: Int>(
        &mut self,
        problem: &Problem<F, C>,
        basis: &mut Basis<C>,
        vertex: &mut Option<Vertex<F, C>>,
        budget: u64,
    ) -> Result<(), Halt> {
        let effort = Effort {
            working_set: survey::working_set(problem),
            last_step: self.monitor.work().saturating_add(budget),
        };
        // A stop must not leave the vertex of an earlier basis.
        *vertex = None;
        let vertex = vertex.insert(basis.vertex(problem, self.monitor)?);
        improve(problem, basis, vertex, self.solver, effort, self.monitor)
    }

    /// Ordinary problems need a small part of this.
    fn budget<F: Int, C: Int>(&self, problem: &Problem<F, C>) -> u64 {
        match self.solver.algorithm {
            Algorithm::Auto => {
                4 * (problem.node_count() as u64 + 64) * (problem.arc_count() as u64 + 64)
            }
            _ => u64::MAX,
        }
    }
}
