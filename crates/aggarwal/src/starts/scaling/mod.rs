//! A push-relabel phase at a coarse ε, which gives a flow and prices near the optimum.
//!
//! This is a heuristic: it works on costs rounded to 32 bits, and may leave excess where it is, if
//! that has nowhere to go or the work runs over. The simplex corrects whatever it leaves.

mod agenda;
mod pacing;
mod phase;
mod ranking;
#[cfg(test)]
mod tests;
mod update;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::thresholds::{FINENESS, MIRRORED_DEFICITS, SMALL_TREE, SMALL_TREE_BITS};
use crate::common::{Budget, Int, Presolved, Pseudoflow};
use phase::PushRelabel;
pub(crate) use phase::ScalingState;

/// The first ε, in the units of prices.
///
/// Each arc whose reduced cost is within ε of zero may cost a pivot, so ε is the finer the more arcs a
/// node has. It is finer still where nodes are matched one to one, since nearly all pivots are then
/// degenerate, and coarser where the tree is so small that pivots are cheap.
pub(crate) fn first_epsilon<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &Pseudoflow<F, R>,
) -> i64 {
    let unit = problem.supplies.first().map(|supply| supply.magnitude());
    let matched = (problem.supplies.iter())
        .all(|supply| Some(supply.magnitude()) == unit && *supply != F::ZERO);
    let degree = flow.network.arcs.len() / problem.node_count().max(1);
    let mut fineness =
        (3 * degree).max(1).ilog2().clamp(FINENESS.0, FINENESS.1) + u32::from(matched);
    if problem.node_count() < SMALL_TREE {
        fineness -= SMALL_TREE_BITS;
    }
    (flow.typical_cost() >> fineness).max(1)
}

/// Whether the phase is quicker with every arc turned round. Excess that many nodes send to a few merges
/// on its way, whereas a node that serves many sends too much along its first arcs, which must come back.
pub(crate) fn prefers_mirror<F: Int, R: Int>(flow: &Pseudoflow<F, R>) -> bool {
    let count = |test: fn(&&F) -> bool| flow.excess.iter().filter(test).count();
    count(|excess| **excess < F::ZERO) > MIRRORED_DEFICITS * count(|excess| **excess > F::ZERO)
}

/// Makes the flow feasible, as far as it can. After a stop, another call goes on.
pub(crate) fn run<F: Int, R: Int>(
    flow: &mut Pseudoflow<F, R>,
    state: &mut ScalingState,
    budget: Budget,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let Pseudoflow {
        network,
        excess,
        prices,
        ..
    } = flow;
    PushRelabel {
        residual: network,
        excess,
        prices,
        state,
    }
    .route_excess(budget, monitor)
}
