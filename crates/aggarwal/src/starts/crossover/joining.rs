//! Hangs each tree of a first basis on its arc of least reduced cost, if that is near zero.
//!
//! A flow that is only nearly optimal leaves a negative arc out of most trees. The simplex would spend a
//! degenerate pivot on each, and this takes one pass for all.

use std::hint::select_unpredictable;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect, sweep};

use crate::common::thresholds::JOINING_SLACK;
use crate::common::{Direction, DisjointSets, Int, NONE, Presolved, Pseudoflow, TreeBasis};

/// `trees` holds the nodes of each tree of `basis`, whose anchors are the prices of `flow` and right to
/// within `epsilon`. The basis needs repair afterwards.
pub(super) fn join<F: Int, R: Int>(
    problem: &Presolved<F, i64>,
    flow: &Pseudoflow<F, R>,
    basis: &mut TreeBasis<i64>,
    mut trees: DisjointSets,
    epsilon: i64,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let nodes = problem.node_count();
    let leaders = collect(monitor, nodes, |node| trees.leader(node) as u32)?;
    let mut best = vec![
        (
            epsilon.saturating_mul(JOINING_SLACK).max(1),
            Direction::ARTIFICIAL
        );
        nodes
    ];
    let core = flow.core.as_ref().map(|core| &core.arcs[..]);
    sweep(
        monitor,
        core.map_or(problem.arc_count(), <[u32]>::len),
        |part| {
            for arc in part.map(|at| core.map_or(at, |core| core[at] as usize)) {
                let (is_full, cost) = (
                    basis.at_upper[arc],
                    problem.reduced_cost(arc, &basis.anchors),
                );
                let (tail, head) = problem.ends(arc);
                let (from, gain) = select_unpredictable(is_full, (head, -cost), (tail, cost));
                let least = &mut best[leaders[from] as usize];
                if (gain < least.0) & (leaders[tail] != leaders[head]) && problem.is_live(arc) {
                    *least = (gain, Direction::new(arc, is_full));
                }
            }
        },
    )?;
    sweep(monitor, nodes, |part| {
        for &(_, direction) in best[part]
            .iter()
            .filter(|(_, direction)| *direction != Direction::ARTIFICIAL)
        {
            let (mut node, head, _) = problem.along(direction);
            if trees.join(node, head).is_none() {
                continue;
            }
            basis.at_upper[direction.arc()] = false;
            // The arcs from this node up to its top turn round.
            let mut arc = std::mem::replace(&mut basis.parent_arcs[node], direction.arc() as u32);
            while arc != NONE {
                let (tail, head) = problem.ends(arc as usize);
                node ^= tail ^ head;
                arc = std::mem::replace(&mut basis.parent_arcs[node], arc);
            }
        }
    })
}
