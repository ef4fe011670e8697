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
use crate::engine::Engine;
use crate::presolve::{Int, Problem, bit_length};
use block::Block;
use plain::Plain;
use residual::Residual;
use scaling::Scaling;
use tree::Tree;

/// The bits needed above those of a cost. Potentials, and their rise in one block pivot, lie
/// between 0 and the penalty, 3nC + 1. A label sums one of each and a cost.
pub(crate) fn headroom(nodes: usize) -> u32 {
    bit_length(nodes) + 4
}

/// The plain method. It starts from the star, whatever basis there may be.
pub(crate) fn plain<F: Int, C: Int>() -> impl Engine<F, C> {
    Solve::<F, C, Plain>::default()
}

/// The same in strongly polynomial time.
pub(crate) fn scaling<F: Int, C: Int>() -> impl Engine<F, C> {
    Solve::<F, C, Scaling<F>>::default()
}

/// One of the two methods.
trait Method<F: Int, C: Int>: 'static + Send + Sync {
    /// Goes on from where it was stopped, until no excess is left.
    fn run(&mut self, dual: &mut Dual<F, C>) -> Result<(), StopReason>;
}

/// A method, and all that outlives a stop.
#[derive(Default)]
struct Solve<F: Int, C: Int, M> {
    method: M,
    state: State<F, C>,
}

impl<F: Int, C: Int, M: Method<F, C>> Engine<F, C> for Solve<F, C, M> {
    fn run(
        &mut self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Basis<C>, StopReason> {
        self.method.run(&mut self.state.open(problem, monitor)?)?;
        let mut basis = self.basis(problem);
        basis.repair(problem, monitor).map(|()| basis)
    }

    fn basis(&mut self, problem: &Problem<F, C>) -> Basis<C> {
        let state = &self.state;
        if !state.is_built {
            return Basis::star(problem);
        }
        // No tree's potentials span more than `reach`; those that escape lie about the penalty.
        let (reach, penalty) = (problem.reach(), problem.penalty());
        let anchor = |&potential: &C| match potential {
            _ if potential > reach => (potential - penalty).max(-reach),
            _ => potential.max(-reach),
        };
        let parent_arc = |link: &tree::Link<F>| link.arc().map_or(NONE, |arc| arc as u32);
        Basis {
            parent_arcs: state.tree.links.iter().map(parent_arc).collect(),
            at_upper: state.at_upper.clone(),
            anchors: state.potentials.iter().map(anchor).collect(),
        }
    }
}

/// What both methods keep.
///
/// Invariant: between block pivots, the tree is *strongly dual feasible*. Its arcs have a reduced cost
/// of zero and room away from the root, no open way has a negative reduced cost, and no excess is
/// negative.
#[derive(Default)]
struct State<F, C: Ord> {
    is_built: bool,
    tree: Tree<F>,
    residual: Residual<C>,
    /// For each arc, whether it is outside the tree and full.
    at_upper: Vec<bool>,
    potentials: Vec<C>,
    excesses: Vec<F>,
    waiting: Waiting,
    block: Block<F, C>,
}

/// The state at work on its problem.
struct Dual<'a, 'm, F: Int, C: Int> {
    problem: &'a Problem<'a, F, C>,
    monitor: &'a mut Monitor<'m>,
    tree: &'a mut Tree<F>,
    residual: &'a mut Residual<C>,
    at_upper: &'a mut [bool],
    potentials: &'a mut [C],
    excesses: &'a mut [F],
    waiting: &'a mut Waiting,
    block: &'a mut Block<F, C>,
}

impl<F: Int, C: Int> State<F, C> {
    /// Builds what is not built yet of the star, with every arc empty and none added.
    fn open<'a, 'm>(
        &'a mut self,
        problem: &'a Problem<F, C>,
        monitor: &'a mut Monitor<'m>,
    ) -> Result<Dual<'a, 'm, F, C>, StopReason> {
        let (nodes, supplies) = (problem.node_count(), &problem.supplies);
        monitor.tick(0)?;
        self.residual.build(problem, monitor)?;
        self.tree.build_star(supplies, monitor)?;
        self.block.build(nodes, monitor)?;
        monitor.extend(&mut self.at_upper, problem.arc_count(), |_| false)?;
        monitor.extend(&mut self.potentials, nodes, |_| C::ZERO)?;
        monitor.extend(&mut self.excesses, nodes, |node| {
            supplies[node].max(F::ZERO)
        })?;
        self.waiting.queued.resize(nodes, false);
        let mut dual = Dual {
            problem,
            monitor,
            tree: &mut self.tree,
            residual: &mut self.residual,
            at_upper: &mut self.at_upper,
            potentials: &mut self.potentials,
            excesses: &mut self.excesses,
            waiting: &mut self.waiting,
            block: &mut self.block,
        };
        if !std::mem::replace(&mut self.is_built, true) {
            dual.report_flow(Cause::LowerBounds);
        }
        Ok(dual)
    }
}

impl<F: Int, C: Int> Dual<'_, '_, F, C> {
    /// Procedure 3.5, for one empty arc: lets it take part in pivots, full if its reduced cost is
    /// negative. What its tail then lacks comes down the tree, which must have the room.
    fn add_arc(&mut self, arc: usize) {
        let full = self.problem.reduced_cost(arc, self.potentials) < C::ZERO;
        let direction = 2 * arc as u32 + u32::from(full);
        self.residual.open(self.problem, direction);
        if !full {
            return;
        }
        self.at_upper[arc] = true;
        let (mut node, head) = self.problem.ends(arc);
        self.excesses[node] -= self.problem.capacities[arc];
        self.excesses[head] += self.problem.capacities[arc];
        while self.excesses[node] < F::ZERO
            && let Some(parent) = self.send_up(node, self.excesses[node])
        {
            self.monitor.count(1);
            node = parent;
        }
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
        let flows = || self.problem.flows(self.at_upper, self.tree.flows());
        self.monitor.flow(cause, || self.problem.standing(&flows()));
    }

    /// Queues every node from `done` on that has an excess of `least` or more.
    fn queue_all(&mut self, done: &mut usize, least: F) -> Result<(), StopReason> {
        self.monitor.sweep_from(done, self.excesses.len(), |part| {
            part.filter(|&node| self.excesses[node] >= least)
                .for_each(|node| self.waiting.add(node));
        })
    }
}

/// The nodes that may have excess to send, each at most once, in the order of their arrival.
#[derive(Default)]
struct Waiting {
    queue: VecDeque<u32>,
    queued: Vec<bool>,
}

impl Waiting {
    #[inline]
    fn add(&mut self, node: usize) {
        if !std::mem::replace(&mut self.queued[node], true) {
            self.queue.push_back(node as u32);
        }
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
