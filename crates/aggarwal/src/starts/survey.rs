//! What is measured in a problem to choose its start. All of it affects speed alone.

use crate::common::thresholds::{
    CHEAP_PIVOTS, FEW_PATHS, HEAVY_PATHS, HUB_TERMINAL_SHARE, MANY_ARCS, SMALL_PROBLEM,
    VERY_FEW_ARCS,
};
use crate::common::{
    Int, Presolved, Start, TERMINAL_SAMPLES, sampled_terminal_arcs, typical_capacity,
};

pub(crate) fn choose_start<F: Int>(problem: &Presolved<F, i64>) -> Start {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    if arcs < VERY_FEW_ARCS
        || nodes.saturating_mul(arcs.isqrt()) < SMALL_PROBLEM && !has_heavy_node(problem)
    {
        return Start::Star;
    }
    // A few paths that hardly compete are nearly the shortest ones, unless cycles pay.
    if has_few_terminals(problem)
        && paths(problem) <= F::from_i64(FEW_PATHS)
        && !has_hub_terminal(problem)
    {
        Start::Forest
    } else {
        Start::Flow
    }
}

/// Whether pivots promise to end before a flow could be found: a few nodes trade, and the arcs far
/// outnumber the nodes, as the pieces of convex costs do.
pub(crate) fn has_cheap_pivots<F: Int>(problem: &Presolved<F, i64>) -> bool {
    let nodes = problem.node_count() as u64;
    nodes * nodes.isqrt() <= CHEAP_PIVOTS * problem.size()
        && MANY_ARCS * nodes <= problem.size()
        && has_few_terminals(problem)
}

/// Whether paths of so many arcs would take up enough of the network to compete after all.
pub(crate) fn is_crowded<F: Int>(problem: &Presolved<F, i64>, hops: usize) -> bool {
    paths(problem) > F::from_i64((problem.node_count() / hops) as i64)
}

/// Whether one node's supply or demand needs many paths, which then compete for the same arcs.
fn has_heavy_node<F: Int>(problem: &Presolved<F, i64>) -> bool {
    let most = problem
        .supplies
        .iter()
        .fold(F::ZERO, |most, supply| most.max(supply.magnitude()));
    most / typical_capacity(problem) > F::from_i64(HEAVY_PATHS)
}

/// Whether all flow runs between a few nodes.
fn has_few_terminals<F: Int>(problem: &Presolved<F, i64>) -> bool {
    let mut terminals = problem.supplies.iter().filter(|&&supply| supply != F::ZERO);
    !problem.has_negative_costs && terminals.nth(2 * FEW_PATHS as usize).is_none()
}

/// Whether a good share of all arcs meet at the nodes that trade, as where every customer of every period
/// leads to one sink. Their paths are many, whatever the other arcs can carry.
fn has_hub_terminal<F: Int>(problem: &Presolved<F, i64>) -> bool {
    sampled_terminal_arcs(problem) > TERMINAL_SAMPLES / HUB_TERMINAL_SHARE
}

/// About how many paths the supplies need.
fn paths<F: Int>(problem: &Presolved<F, i64>) -> F {
    let capacity = typical_capacity(problem);
    let supplies = problem.supplies.iter().filter(|&&supply| supply > F::ZERO);
    supplies.fold(F::ZERO, |paths, &supply| paths + supply / capacity + F::ONE)
}
