//! The dual network simplex of Armstrong and Jin, plain (`plain`) and with scaling (`scaling`).
//! Procedure numbers are those of Imre's thesis (2024), which states both with capacities.
//!
//! The flow keeps within its bounds and agrees with the potentials throughout, but nodes hold
//! *excesses*, and an artificial root makes up for every demand. Excess moves up the tree. An arc
//! that has no room for it leaves, and the potentials below rise until another arc leads out at a
//! reduced cost of zero (`block`). The flow is optimal once no excess is left.
//!
//! Each node has two artificial arcs. One comes from the root and costs nothing; these are the first
//! tree. The other *escapes* to the root at [`Problem::penalty`], so it enters only where the texts
//! stop at an infeasible problem, and the method goes on to route all that can be routed.

mod block;
#[cfg(any(test, fuzzing))]
mod checks;
mod plain;
mod residual;
mod scaling;
#[cfg(test)]
mod tests;
mod tree;

use std::collections::VecDeque;

use aggarwal_network::StopReason;
use aggarwal_network::engine::{Cause, Monitor};

use crate::basis::{Basis, NONE};
use crate::presolve::{Int, Problem, bit_length};
use block::Block;
use residual::Residual;
use scaling::Scaling;
use tree::Tree;

/// The bits needed above those of a cost. Potentials, and their rise in one block pivot, lie
/// between 0 and the penalty, 3nC + 1. A label sums one of each and a cost.
pub(crate) fn headroom(nodes: usize) -> u32 {
    bit_length(nodes) + 4
}

/// Replaces `basis` by an optimal one, or by a strongly feasible one if stopped.
pub(crate) fn solve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let mut dual = Dual::new(problem, monitor)?;
    let ending = plain::run(&mut dual);
    *basis = dual.into_basis();
    ending
}

/// The same as [`solve`], in strongly polynomial time.
pub(crate) fn solve_by_scaling<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let mut dual = Dual::new(problem, monitor)?;
    let ending = Scaling::new(&mut dual).and_then(|mut scaling| scaling.run());
    *basis = dual.into_basis();
    ending
}

/// What both methods keep.
///
/// Invariant: the tree is *strongly dual feasible*. Its arcs have a reduced cost of zero and room
/// away from the root, no open way has a negative reduced cost, and no excess is negative. After a
/// stop, only this is left: the tree has no cycle, and none of its arcs is `at_upper`.
struct Dual<'a, 'm, F: Int, C: Int> {
    problem: &'a Problem<'a, F, C>,
    monitor: &'a mut Monitor<'m>,
    tree: Tree<F>,
    residual: Residual<C>,
    /// For each arc, whether it is outside the tree and full.
    at_upper: Vec<bool>,
    potentials: Vec<C>,
    excesses: Vec<F>,
    waiting: Waiting,
    block: Block<F, C>,
}

impl<'a, 'm, F: Int, C: Int> Dual<'a, 'm, F, C> {
    /// The star, with every arc empty and none added yet.
    fn new(problem: &'a Problem<F, C>, monitor: &'a mut Monitor<'m>) -> Result<Self, StopReason> {
        let nodes = problem.node_count();
        monitor.tick(nodes)?;
        let supplies = problem.supplies.iter();
        Ok(Self {
            problem,
            residual: Residual::new(problem, monitor)?,
            tree: Tree::star(&problem.supplies, monitor)?,
            at_upper: vec![false; problem.arc_count()],
            potentials: vec![C::ZERO; nodes],
            excesses: supplies.map(|&supply| supply.max(F::ZERO)).collect(),
            waiting: Waiting::new(nodes),
            block: Block::new(nodes, monitor)?,
            monitor,
        })
    }

    /// Procedure 3.5, for one empty arc: lets it take part in pivots, full if its reduced cost is
    /// negative. What its tail then lacks comes down the tree, which must have the room.
    fn add_arc(&mut self, arc: usize) -> Result<(), StopReason> {
        self.monitor.tick(1)?;
        let full = self.problem.reduced_cost(arc, &self.potentials) < C::ZERO;
        let direction = 2 * arc as u32 + u32::from(full);
        self.residual.open(self.problem, direction);
        if !full {
            return Ok(());
        }
        self.at_upper[arc] = true;
        let (mut node, head) = self.problem.ends(arc);
        self.excesses[node] -= self.problem.capacities[arc];
        self.excesses[head] += self.problem.capacities[arc];
        while self.excesses[node] < F::ZERO
            && let Some(parent) = self.send_up(node, self.excesses[node])
        {
            self.monitor.tick(1)?;
            node = parent;
        }
        Ok(())
    }

    /// Moves excess from `node` to its parent, which it returns unless that is the root.
    #[inline]
    fn send_up(&mut self, node: usize, amount: F) -> Option<usize> {
        let link = &mut self.tree.links[node];
        link.up -= amount;
        link.down += amount;
        self.excesses[node] -= amount;
        let parent = link.parent()?;
        self.excesses[parent] += amount;
        Some(parent)
    }

    /// Tells a listener, if there is one, what `cause` has made of the flow.
    #[inline]
    fn report_flow(&mut self, cause: Cause) {
        let flows = || self.problem.flows(&self.at_upper, self.tree.flows());
        self.monitor.flow(cause, || self.problem.standing(&flows()));
    }

    fn into_basis(self) -> Basis<C> {
        let problem = self.problem;
        // No tree's potentials span more than `reach`; those that escape lie about the penalty.
        let (reach, penalty) = (problem.reach(), problem.penalty());
        let anchor = |potential: C| match potential {
            _ if potential > reach => (potential - penalty).max(-reach),
            _ => potential.max(-reach),
        };
        let parent_arc = |link: &tree::Link<F>| link.arc().map_or(NONE, |arc| arc as u32);
        let mut basis = Basis {
            parent_arcs: self.tree.links.iter().map(parent_arc).collect(),
            at_upper: self.at_upper,
            anchors: self.potentials.into_iter().map(anchor).collect(),
        };
        basis.repair(problem);
        basis
    }
}

/// The nodes that may have excess to send, each at most once, in the order of their arrival.
struct Waiting {
    queue: VecDeque<u32>,
    queued: Vec<bool>,
}

impl Waiting {
    fn new(nodes: usize) -> Self {
        Self {
            queue: VecDeque::new(),
            queued: vec![false; nodes],
        }
    }

    #[inline]
    fn add(&mut self, node: usize) {
        if !std::mem::replace(&mut self.queued[node], true) {
            self.queue.push_back(node as u32);
        }
    }

    /// Adds every node with an excess of `least` or more.
    fn add_all<F: Int>(&mut self, excesses: &[F], least: F) {
        (0..excesses.len())
            .filter(|&node| excesses[node] >= least)
            .for_each(|node| self.add(node));
    }

    /// The next node that still has an excess of `least` or more.
    fn next<F: Int>(&mut self, excesses: &[F], least: F) -> Option<usize> {
        loop {
            let node = self.queue.pop_front()? as usize;
            self.queued[node] = false;
            if excesses[node] >= least {
                return Some(node);
            }
        }
    }
}

/// `vec![value; length]`, in steps short enough to stop between.
fn filled<T: Clone>(value: T, length: usize, monitor: &mut Monitor) -> Result<Vec<T>, StopReason> {
    const STEP: usize = 1 << 14;
    let mut items = Vec::with_capacity(length);
    while items.len() < length {
        let step = STEP.min(length - items.len());
        monitor.tick(step)?;
        items.resize(items.len() + step, value.clone());
    }
    Ok(items)
}
