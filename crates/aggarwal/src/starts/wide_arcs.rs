//! First prices under which no wide arc has a negative reduced cost.
//!
//! The other starts begin by filling each negative arc. In the dual of a system of difference constraints
//! those arcs have no real limit, and filling them would swamp the supplies with excess that must all
//! come back.

use std::collections::VecDeque;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::thresholds::WIDE_BITS;
use crate::common::{BLOCKED, Budget, Int, Presolved, Pseudoflow, surplus, typical_capacity};

/// Raises prices along the wide arcs, by the method of Bellman and Ford. An arc is *wide* if it can carry
/// all supply, or far more than most arcs where there is none. If the budget runs out, as it does on a
/// negative cycle of such arcs, the prices stay as they were.
pub(crate) fn price<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &mut Pseudoflow<F, R>,
    budget: Budget,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    if !flow.has_negative_arcs {
        return Ok(());
    }
    let (supply, usual) = (
        surplus(problem.supplies.iter().copied()),
        typical_capacity(problem),
    );
    let is_wide = |room: F| {
        if supply > F::ZERO {
            room >= supply
        } else {
            room >> WIDE_BITS >= usual
        }
    };
    if !is_wide(problem.max_capacity) {
        return Ok(());
    }
    let (mut prices, nodes) = (flow.prices.clone(), flow.prices.len());
    let (mut queue, mut is_queued) = (VecDeque::from_iter(0..nodes as u32), vec![true; nodes]);
    while let Some(node) = queue.pop_front().map(|node| node as usize) {
        if budget.is_spent(monitor) || prices[node] > BLOCKED / 16 {
            return Ok(());
        }
        is_queued[node] = false;
        let arcs = &flow.network.arcs[flow.network.span(node)];
        for arc in arcs.iter().filter(|arc| is_wide(arc.data.convert())) {
            let (head, least) = (arc.head as usize, prices[node] - i64::from(arc.cost));
            if prices[head] < least {
                prices[head] = least;
                queue.extend((!std::mem::replace(&mut is_queued[head], true)).then_some(arc.head));
            }
        }
        monitor.tick(1 + arcs.len())?;
    }
    flow.prices = prices;
    for node in (0..nodes).filter(|_| cfg!(fuzzing)) {
        for place in flow.network.span(node) {
            assert!(!is_wide(flow.network.rooms(place).0) || flow.reduced_cost(node, place) >= 0);
        }
    }
    Ok(())
}
