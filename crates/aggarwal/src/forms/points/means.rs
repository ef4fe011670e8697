//! What the steps of a solve have in common: a solver, the limits and the threads.

use std::panic::resume_unwind;
use std::thread;

use aggarwal_network::internal::{Monitor, inner_limits};
use aggarwal_network::{Network, Outcome, Plan, StopReason};

use crate::Solver;
use crate::common::thresholds::PARALLEL_POINTS;
use crate::forms::shipping::{Halt, solve_step};

pub(super) struct Means<'a, 'm> {
    pub solver: &'a mut Solver,
    pub monitor: &'a mut Monitor<'m>,
    pub threads: usize,
}

impl Means<'_, '_> {
    /// Solves some pairs of a level, among which are those of a plan.
    pub fn solve(&mut self, network: &Network) -> Result<Plan, Halt> {
        match solve_step(network, self.solver, self.monitor)? {
            Outcome::Optimal(plan) => Ok(plan),
            _ => unreachable!("the pairs hold a plan, and form no directed cycle"),
        }
    }

    /// Runs a `pass` over each side, on two threads if there are so many and the smaller has enough `points`.
    pub fn each_side<T: Send>(
        &mut self,
        points: usize,
        pass: impl Fn(usize, &mut Monitor) -> Result<T, StopReason> + Sync,
    ) -> Result<[T; 2], StopReason> {
        if self.threads == 1 || points < PARALLEL_POINTS {
            return Ok([pass(0, self.monitor)?, pass(1, self.monitor)?]);
        }
        // Only the caller's thread reports progress.
        let limits = inner_limits(self.monitor).on_progress(|_, _| {});
        thread::scope(|scope| {
            let second = || pass(1, &mut Monitor::new(&limits));
            let other = thread::Builder::new().spawn_scoped(scope, second);
            let first = pass(0, self.monitor)?;
            let second = match other {
                Ok(other) => other.join().unwrap_or_else(|panic| resume_unwind(panic)),
                // The system has no more threads.
                Err(_) => pass(1, self.monitor),
            };
            Ok([first, second?])
        })
    }
}
