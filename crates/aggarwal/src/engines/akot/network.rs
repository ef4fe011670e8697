//! The residual network that the method scans: the problem's live arcs and the artificial ones.
//!
//! Arc `m + v` is the artificial arc of node `v`. Those of the first basis stay in the network, as the
//! bound on the premultipliers needs. Costs are multiplied by n + 2, and an arc is open in a direction
//! if it is outside the tree and has room that way.

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::{BasicSolution, Direction, Half, Int, NONE, Presolved, Residual, TreeBasis};

pub(super) type Arcs<C> = Residual<C, Direction>;

/// The arcs of one node that are scanned between looks at the limits. The root has up to n.
pub(super) const ARCS_AT_A_TIME: usize = 1 << 12;

/// Builds the network, or what a stop has left unbuilt.
pub(super) fn build<F: Int, C: Int>(
    residual: &mut Arcs<C>,
    problem: &Presolved<F, C>,
    basis: &TreeBasis<C>,
    solution: &BasicSolution<F, C>,
    factor: C,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let (root, arcs) = (problem.node_count(), problem.arc_count());
    let from_root = |node: usize| solution.tree_flows[node] < F::ZERO;
    let ends = |arc: usize| match arc.checked_sub(arcs) {
        None => problem.is_live(arc).then(|| problem.ends(arc)),
        Some(node) if solution.parents[node] != NONE => None,
        Some(node) => Some(if from_root(node) {
            (root, node)
        } else {
            (node, root)
        }),
    };
    let halves = |arc: usize| {
        let (cost, is_outside) = match arc.checked_sub(arcs) {
            None => {
                let (tail, head) = problem.ends(arc);
                let in_tree = [tail, head]
                    .map(|end| basis.parent_arcs[end])
                    .contains(&(arc as u32));
                (problem.costs[arc], !in_tree)
            }
            Some(node) if from_root(node) => (problem.penalty(), false),
            Some(node) => (solution.potentials[node], false),
        };
        [(false, cost), (true, -cost)].map(|(backwards, cost)| Half {
            cost: cost * factor,
            data: Direction::new(arc, backwards),
            is_open: is_outside && basis.at_upper[arc] == backwards,
        })
    };
    residual.build((root + 1, arcs + root), ends, halves, monitor)
}

/// The place of the direction of an arc that ends at `node`.
pub(super) fn place_into<C: Int>(residual: &Arcs<C>, arc: usize, node: usize) -> usize {
    let back = residual.place(Direction::new(arc, true));
    match residual.arcs[back].head as usize == node {
        true => back,
        false => residual.arcs[back].reverse as usize,
    }
}

/// A search for the largest violation under some potentials, as far as it has come.
#[derive(Default)]
pub(super) struct Search<C> {
    pub potentials: Vec<C>,
    /// The slots, and the nodes, whose arcs it has seen.
    pub slots: usize,
    nodes: usize,
    pub largest: C,
}

impl<C: Int> Search<C> {
    /// How far below zero the reduced cost of an open arc goes, at most. It ends once that is over `enough`.
    pub fn violation(
        &mut self,
        arcs: &Arcs<C>,
        enough: C,
        monitor: &mut Monitor,
    ) -> Result<C, StopReason> {
        while self.nodes < self.potentials.len() && self.largest <= enough {
            let (node, potentials) = (self.nodes, &self.potentials);
            arcs.for_each_open(node, |arc| {
                let violation = potentials[node] - potentials[arc.head as usize] - arc.cost;
                self.largest = self.largest.max(violation);
            });
            self.nodes += 1;
            monitor.pace(1 + arcs.span(node).len())?;
        }
        Ok(self.largest)
    }
}
