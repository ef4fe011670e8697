//! The cut that proves a problem infeasible, from a basis that routes all that can be routed.

use std::hint::select_unpredictable;

use aggarwal_network::internal::{CutExt, Monitor, collect, extend, sweep};
use aggarwal_network::{Cut, Imbalance, NodeId, StopReason};

use crate::common::thresholds::SPREADING_PASSES;
use crate::common::{Adjacency, BasicSolution, Int, NONE, Presolved, TreeBasis};

/// The mark of a node that the supply left over can reach.
const SURPLUS: u8 = 1;
/// The mark of a node that can reach the demand not met. No node has both, or the penalty would have paid
/// for that path.
const SHORTAGE: u8 = 2;

/// The smaller of the two marked sets, in O(n + m).
pub(super) fn find<F: Int, C: Int>(
    problem: &Presolved<F, C>,
    basis: &TreeBasis<C>,
    solution: &BasicSolution<F, C>,
    monitor: &mut Monitor,
) -> Result<Cut, StopReason> {
    let nodes = problem.node_count();
    let mut marks = collect(monitor, nodes, |node| {
        let excess = solution.excess(node);
        u8::from(excess > F::ZERO) * SURPLUS + u8::from(excess < F::ZERO) * SHORTAGE
    })?;
    // The ends of every direction with room. Outside the forest, a live arc has one.
    let mut ways = Vec::with_capacity(problem.arc_count() + nodes);
    extend(monitor, &mut ways, problem.arc_count(), |arc| {
        let (tail, head) = (problem.tails[arc], problem.heads[arc]);
        let head = select_unpredictable(problem.is_live(arc), head, tail);
        select_unpredictable(basis.at_upper[arc], [head, tail], [tail, head])
    })?;
    for (&arc, &flow) in basis.parent_arcs.iter().zip(&solution.tree_flows) {
        monitor.pace(1)?;
        if arc != NONE && flow > F::ZERO {
            let [tail, head] = ways[arc as usize];
            match flow < problem.capacities[arc as usize] {
                true => ways.push([head, tail]),
                false => ways[arc as usize] = [head, tail],
            }
        }
    }
    if !spread_in_passes(&mut ways, &mut marks, monitor)? {
        spread_by_search(ways.iter().copied(), SURPLUS, &mut marks, monitor)?;
        let backwards = ways.iter().map(|&[from, to]| [to, from]);
        spread_by_search(backwards, SHORTAGE, &mut marks, monitor)?;
    }

    let count = |mark| marks.iter().filter(|&&it| it == mark).count();
    let (mark, imbalance) = match count(SURPLUS) < count(SHORTAGE) {
        true => (SURPLUS, Imbalance::Surplus),
        false => (SHORTAGE, Imbalance::Shortage),
    };
    let members = (0..nodes).filter(|&node| marks[node] == mark);
    Cut::measure(
        problem.network,
        members.map(NodeId::new).collect(),
        imbalance,
        monitor,
    )
}

/// Hands the marks on along the `ways`, and keeps only those between nodes that have none. Where paths are
/// short or follow the order of the arcs, a few such passes are quicker than grouping the ways by node.
/// Returns whether all marks are final.
fn spread_in_passes(
    ways: &mut Vec<[u32; 2]>,
    marks: &mut [u8],
    monitor: &mut Monitor,
) -> Result<bool, StopReason> {
    let mut allowance = SPREADING_PASSES * ways.len();
    while allowance >= ways.len() {
        let (before, mut kept) = (ways.len(), 0);
        sweep(monitor, before, |part| {
            for at in part {
                let way = ways[at];
                let [from, to] = way.map(|node| node as usize);
                let (first, second) = (marks[from], marks[to]);
                // Few ways hand on a mark, and a store would hold up the next.
                if (first & !second & SURPLUS) | (second & !first & SHORTAGE) != 0 {
                    (marks[from], marks[to]) = (first | second, first | second);
                }
                ways[kept] = way;
                kept += usize::from(first | second == 0);
            }
        })?;
        if kept == before {
            return Ok(true);
        }
        ways.truncate(kept);
        ways.reverse();
        allowance -= before;
    }
    Ok(false)
}

/// Gives a `mark` to all that the `ways` lead to from the nodes that have it.
fn spread_by_search(
    ways: impl Iterator<Item = [u32; 2]> + Clone,
    mark: u8,
    marks: &mut [u8],
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let pairs = ways.map(|[from, to]| (from as usize, to as usize));
    let next = Adjacency::within(marks.len(), pairs, monitor)?;
    let mut stack: Vec<usize> = (0..marks.len()).filter(|&it| marks[it] == mark).collect();
    while let Some(node) = stack.pop() {
        let others = next.of(node);
        monitor.pace(1 + others.len())?;
        stack.extend(others.filter(|&other| std::mem::replace(&mut marks[other], mark) != mark));
    }
    Ok(())
}
