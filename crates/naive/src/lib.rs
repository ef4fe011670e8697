//! Orlin's premultiplier methods for minimum-cost flows, on plain arrays.
//!
//! A network simplex keeps potentials that make every tree arc's reduced cost zero. *Premultipliers*
//! ask less: for some node, the p-root, every tree arc directed towards it has a reduced cost of at
//! most zero. A node is *eligible* if its tree path to the p-root has zero reduced costs throughout.
//! An arc of negative reduced cost out of an eligible node closes a negative cycle, so it may enter;
//! when there is none, the premultipliers of the eligible nodes rise together.
//!
//! This crate shares no solver code with `aggarwal`, whose tests use it as their oracle. Procedure
//! numbers in the comments are those of Imre's thesis (2024); lemmas are those of Bor's (2016).
#![forbid(unsafe_code)]

mod basis;
mod methods;
mod presolve;
mod proof;

use aggarwal_network::engine::Monitor;
use aggarwal_network::{
    Cycle, Error, Limits, Network, Number, Outcome, Plan, Progress, StopReason,
};
use num_bigint::BigInt;

use basis::Basis;
use presolve::{Int, Problem};

/// Which premultiplier method to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Pivots on any eligible arc. It ends, but has no polynomial bound.
    Plain,
    /// Cost scaling: O(log nC) phases, each of at most 6nm pivots and O(n²m) time.
    Scaling,
}

/// Solves a network exactly, with a proof. See [`Method`] for the running times.
///
/// # Errors
/// What [`Network::check`] reports.
///
/// ```
/// use aggarwal_naive::{Method, solve};
/// use aggarwal_network::{Limits, Network};
///
/// let mut network = Network::new();
/// let (plant, shop) = (network.add_node(10), network.add_node(-10));
/// network.add_arc(plant, shop, 0..=15, 3)?;
/// let outcome = solve(&network, Method::Scaling, &Limits::new())?;
/// assert_eq!(outcome.plan().unwrap().cost(), 30);
/// # Ok::<(), aggarwal_network::Error>(())
/// ```
pub fn solve(network: &Network, method: Method, limits: &Limits) -> Result<Outcome, Error> {
    network.check()?;
    let monitor = &mut Monitor::new(limits);
    let mut feasible = None;
    Ok(
        decide(network, method, monitor, &mut feasible).unwrap_or_else(|reason| {
            let priced = feasible.map(|flows| (proof::total_cost(network, &flows), flows));
            Outcome::Stopped(Progress::new(reason, priced, monitor.stats))
        }),
    )
}

/// If a limit stops it, `feasible` holds the feasible flow that it reached, if any.
fn decide(
    network: &Network,
    method: Method,
    monitor: &mut Monitor,
    feasible: &mut Option<Vec<Number>>,
) -> Result<Outcome, StopReason> {
    if let Some(cut) = proof::unbalanced(network) {
        return Ok(Outcome::Infeasible(cut));
    }
    // With such a cycle, all that is left to learn is whether there is a feasible flow.
    let cycle = proof::unlimited_negative_cycle(network, monitor)?;
    let problem = Problem::new(network, cycle.is_none());
    let (flows, ended) = match problem.bits() {
        ..64 => run::<i64>(&problem, method, monitor),
        64..128 => run::<i128>(&problem, method, monitor),
        _ => run::<BigInt>(&problem, method, monitor),
    };
    let cut = proof::stranded_supply(network, &flows, monitor.stats);
    *feasible = cut.is_none().then(|| flows.clone());
    ended?;
    Ok(if let Some(cut) = cut {
        Outcome::Infeasible(cut)
    } else if let Some(arcs) = cycle {
        let cost = arcs.iter().map(|&arc| network.cost(arc)).sum();
        Outcome::Unbounded(Cycle::new(arcs, cost, flows, monitor.stats))
    } else {
        let potentials = proof::potentials(network, &flows, monitor)?;
        let cost = proof::total_cost(network, &flows);
        Outcome::Optimal(Plan::new(cost, flows, potentials, monitor.stats))
    })
}

/// The flow on the network's arcs when the method ended or was stopped.
fn run<T: Int>(
    problem: &Problem,
    method: Method,
    monitor: &mut Monitor,
) -> (Vec<Number>, Result<(), StopReason>) {
    let mut basis = Basis::<T>::new(problem);
    let ended = match method {
        Method::Plain => methods::plain(&mut basis, monitor),
        Method::Scaling => methods::scaling(&mut basis, monitor),
    };
    (problem.flows(|arc| basis.flow(arc)), ended)
}
