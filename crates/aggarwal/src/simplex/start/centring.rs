//! Anchors for the nodes that carry no flow, with as much slack upwards as downwards.
//!
//! Scaling leaves such a node's best arc slightly negative, which would cost a degenerate pivot. From
//! the middle of its range, it also stays out of the way while the potentials around it settle.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::super::sifting::sift;
use super::super::tour::TAG_BITS;
use super::super::tree::Move;
use crate::basis::{Basis, NONE};
use crate::presolve::{Int, Problem};
use crate::tuning::Tuning;

/// While a tree fits the cache, the pivots are as cheap as the sweeps.
const FEW_NODES: usize = 1 << 15;
/// Further sweeps save fewer pivots than they cost.
const SWEEPS: usize = 6;
/// Arcs for each node that are near enough to zero to matter.
const NEAR_ARCS: usize = 2;

/// Moves the anchors of idle nodes by up to `epsilon` a sweep, if nearly all nodes are idle.
pub(super) fn centre<F: Int>(
    problem: &Problem<F, i64>,
    basis: &mut Basis<i64>,
    epsilon: i64,
    tuning: &Tuning,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let nodes = problem.node_count();
    let is_idle =
        |node: usize| basis.parent_arcs[node] == NONE && problem.supplies[node] == F::ZERO;
    let worthwhile =
        || nodes >= FEW_NODES && 4 * (0..nodes).filter(|&node| is_idle(node)).count() >= 3 * nodes;
    if !tuning.centre && !worthwhile() {
        return Ok(());
    }
    let vertex = basis.vertex(problem, monitor)?;
    let mut idle: Vec<bool> = (0..nodes).map(is_idle).collect();
    for &parent in vertex.parents.iter().filter(|&&parent| parent != NONE) {
        idle[parent as usize] = false;
    }
    let mut potentials = vertex.potentials;
    let near = sift(problem, basis, &potentials, NEAR_ARCS * nodes, monitor)?.directions;
    let ways = monitor.collect(near.len(), |at| {
        let Move { tail, head, cost } = Move::new(problem, near[at]);
        (tail, head, cost >> TAG_BITS)
    })?;

    // For each node, the least reduced cost out of it and into it.
    let mut slacks = vec![[epsilon; 2]; nodes];
    for _ in 0..SWEEPS {
        monitor.sweep(ways.len(), |part| {
            for &(tail, head, cost) in &ways[part] {
                let (tail, head) = (tail as usize, head as usize);
                let reduced_cost = (cost - potentials[tail] + potentials[head]).max(-epsilon);
                slacks[tail][0] = slacks[tail][0].min(reduced_cost);
                slacks[head][1] = slacks[head][1].min(reduced_cost);
            }
        })?;
        for ((potential, slack), &idle) in potentials.iter_mut().zip(&mut slacks).zip(&idle) {
            // Neighbours move at the same time, so each goes only three quarters of the way.
            *potential += i64::from(idle) * (slack[0] - slack[1]) * 3 / 8;
            *slack = [epsilon; 2];
        }
    }
    let limit = problem.anchor_limit();
    for node in (0..nodes).filter(|&node| idle[node]) {
        basis.anchors[node] = potentials[node].clamp(-limit, limit);
    }
    Ok(())
}
