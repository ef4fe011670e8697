//! Runs a solve that consists of several, and the ways in which it can end early.

use aggarwal_network::internal::{BasisExt, Monitor, ProgressExt, inner_limits, total};
use aggarwal_network::{Basis, Error, Network, Outcome, Progress, StopReason};

use super::outcome::{TransportCut, TransportOutcome, TransportPlan};
use crate::Solver;
use crate::common::thresholds::{ADDED_ARCS_TRIAL, WARM_SHARE};

/// Why the rounds ended without a plan.
pub enum Halt {
    Error(Error),
    Stopped(StopReason),
    Infeasible(Box<TransportCut>),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<StopReason> for Halt {
    fn from(reason: StopReason) -> Self {
        Self::Stopped(reason)
    }
}

/// The outcome of `run`, to which the limits of `solver` apply as a whole.
pub fn conclude(
    solver: &mut Solver,
    run: impl FnOnce(&mut Solver, &mut Monitor) -> Result<TransportPlan, Halt>,
) -> Result<TransportOutcome, Error> {
    let limits = solver.limits.clone();
    let mut monitor = Monitor::new(&limits);
    let ending = run(solver, &mut monitor);
    let stats = monitor.stats;
    solver.limits = limits;
    Ok(match ending {
        Ok(plan) => TransportOutcome::Optimal(TransportPlan { stats, ..plan }),
        Err(Halt::Infeasible(cut)) => TransportOutcome::Infeasible(TransportCut { stats, ..*cut }),
        Err(Halt::Stopped(reason)) => TransportOutcome::Stopped(Progress::new(reason, None, stats)),
        Err(Halt::Error(error)) => return Err(error),
    })
}

/// Solves `network` in the time that `monitor` has left. The outcome is never a stop.
pub fn solve_step(
    network: &Network,
    solver: &mut Solver,
    monitor: &mut Monitor,
) -> Result<Outcome, Halt> {
    solver.limits = inner_limits(monitor);
    let outcome = solver.solve(network)?;
    monitor.stats = total(monitor.stats, outcome.stats());
    match outcome {
        Outcome::Stopped(progress) => Err(progress.reason().into()),
        outcome => Ok(outcome),
    }
}

/// Lets the next solve of `network` go on from its basis for longer than an ordinary warm start may.
pub fn favour_warm_start(network: &Network, solver: &mut Solver) {
    let mut basis = solver.basis().cloned();
    if let Some(parts) = basis.as_mut().map(Basis::parts_mut) {
        let size = (network.node_count() + network.arc_count()) as u64;
        parts.cold_work = WARM_SHARE * ADDED_ARCS_TRIAL * size;
    }
    solver.set_basis(basis);
}
