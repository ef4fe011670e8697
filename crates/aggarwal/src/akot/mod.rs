//! The scaling premultiplier simplex on dynamic trees, from Aggarwal, Kaplan, Orlin and Tarjan,
//! "A faster primal network simplex algorithm" (1996).
//!
//! Premultipliers are potentials under which every tree arc has a reduced cost of at most zero in
//! the direction of a node called the p-root. The nodes joined to it by arcs of reduced cost zero
//! are *eligible*, and an arc of negative reduced cost out of one closes a negative cycle. A phase
//! pivots on such arcs of reduced cost at most −ε/4, and raises the eligible nodes when there are
//! none. It halves the largest violation ε, in O(nm) events of O(log n) amortized time each.
//!
//! Costs are multiplied by n + 2, so that ε ≤ 1 leaves no negative cycle.

mod flows;
mod heap;
mod premultipliers;
mod residual;
#[cfg(test)]
mod tests;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;
use typed_arena::Arena;

use crate::basis::{Basis, NONE, Vertex, artificial_capacity};
use crate::presolve::{Int, Problem, bit_length};
use flows::Flows;
use heap::HeapCell;
use premultipliers::{Event, Premultipliers};
use residual::Residual;

/// The bits needed above those of a cost. With N = n + 2, potentials start within 4N²C and ε within
/// 9N²C. A phase adds at most 3Nε/2, and all phases 27N³C; differences of targets stay below 64N³C.
pub(crate) fn headroom(nodes: usize) -> u32 {
    3 * bit_length(nodes + 2) + 6
}

/// Turns a strongly feasible `basis` into an optimal one, or into a better one if stopped.
pub(crate) fn solve<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    monitor.tick(problem.arc_count())?;
    let arena = Arena::with_capacity(problem.node_count());
    let mut akot = Akot::new(problem, basis, &arena);
    let ending = akot.scale(monitor);
    akot.store_tree();
    ending
}

/// Invariant: no residual arc has a reduced cost below −`epsilon`.
struct Akot<'a, 'b, F: Int, C: Int> {
    problem: &'b Problem<'b, F, C>,
    /// Its bounds are current; its parent arcs are so after `store_tree`.
    basis: &'b mut Basis<C>,
    residual: Residual<C>,
    flows: Flows<F>,
    premultipliers: Premultipliers<'a, C>,
    /// For each slot, its arc.
    tree_arcs: Vec<usize>,
    /// For each node, the next way to look at.
    current: Vec<u32>,
    epsilon: C,
}

impl<'a, 'b, F: Int, C: Int> Akot<'a, 'b, F, C> {
    fn new(
        problem: &'b Problem<F, C>,
        basis: &'b mut Basis<C>,
        arena: &'a Arena<HeapCell<'a, C>>,
    ) -> Self {
        let (root, arcs) = (problem.node_count(), problem.arc_count());
        let vertex = basis.vertex(problem);
        let factor = C::from_i64(root as i64 + 2);
        let residual = Residual::new(problem, basis, &vertex, factor);
        let parent = |node: usize| root.min(vertex.parents[node] as usize);
        let tree_arc = |(node, &arc): (usize, &u32)| {
            if arc == NONE {
                arcs + node
            } else {
                arc as usize
            }
        };
        let link = |node| {
            let (up, down) = vertex.rooms(problem, basis, node);
            (parent(node), up, down)
        };
        Self {
            problem,
            residual,
            flows: Flows::new((0..root).map(link)),
            premultipliers: Premultipliers::new(
                Self::multipliers(&vertex),
                (0..root).map(parent),
                arena,
            ),
            tree_arcs: basis.parent_arcs.iter().enumerate().map(tree_arc).collect(),
            current: vec![0; root + 1],
            epsilon: C::ZERO,
            basis,
        }
    }

    fn scale(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        while !self.is_optimal() {
            self.epsilon = self.violation();
            let _span = monitor.phase();
            self.improve_approximation(monitor)?;
        }
        Ok(())
    }

    /// Halves ε. At most 6nm pivots, each O(log n) amortized.
    fn improve_approximation(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let step = (self.epsilon >> 2).max(C::ONE);
        let nodes = self.current.len();
        for node in 0..nodes {
            monitor.tick(1)?;
            let now = self.premultipliers.get(node);
            self.premultipliers.wake_at(node, now);
            self.current[node] = self.residual.leaving(node).start as u32;
        }
        let (mut scanned, mut unscanned) = (vec![false; nodes], nodes);
        while unscanned > 0 {
            monitor.tick(8)?;
            match self.premultipliers.raise_to_next_event() {
                Event::TreeArcTight(slot) => self.premultipliers.tighten(slot),
                Event::NodeAwake(node) => match self.next_eligible_way(node, step) {
                    Some(way) => self.pivot(node, way, monitor),
                    None => {
                        self.put_to_sleep(node, step);
                        unscanned -= usize::from(!std::mem::replace(&mut scanned[node], true));
                        monitor.tick(self.residual.leaving(node).len())?;
                    }
                },
            }
        }
        Ok(())
    }

    #[inline]
    fn next_eligible_way(&mut self, node: usize, step: C) -> Option<usize> {
        let bound = self.premultipliers.get(node) - step;
        let rest = self.current[node] as usize..self.residual.leaving(node).end;
        let offset = (self.residual.ways[rest.clone()].iter()).position(|way| {
            way.open
                && self
                    .premultipliers
                    .is_at_most(way.head as usize, bound - way.cost)
        })?;
        self.current[node] += offset as u32;
        Some(rest.start + offset)
    }

    /// Lets a node rise to the next multiple of `step` before it is scanned again.
    #[inline]
    fn put_to_sleep(&mut self, node: usize, step: C) {
        let now = self.premultipliers.get(node);
        let past = now % step;
        self.premultipliers.wake_at(
            node,
            if past < C::ZERO {
                now - past
            } else {
                now - past + step
            },
        );
        self.current[node] = self.residual.leaving(node).start as u32;
    }

    fn pivot(&mut self, tail: usize, way: usize, monitor: &mut Monitor) {
        let (entering, head) = (
            self.residual.arcs[way] as usize,
            self.residual.ways[way].head as usize,
        );
        let capacity = self
            .problem
            .capacities
            .get(entering)
            .copied()
            .unwrap_or_else(artificial_capacity);
        let (amount, leaving) = self.flows.pivot((tail, head), capacity);
        self.residual.ways[way].open = false;
        if let Some(full) = self.basis.at_upper.get_mut(entering) {
            *full = false;
        }
        let (left, first_end) = leaving.map_or((entering, tail), |leaving| {
            self.premultipliers.exchange(
                leaving.slot,
                (tail, head),
                self.residual.ways[way].cost,
                leaving.tail,
            );
            (
                std::mem::replace(&mut self.tree_arcs[leaving.slot], entering),
                leaving.tail,
            )
        });
        let back = self.residual.way_into(left, first_end);
        self.residual.ways[back].open = true;
        if let Some(full) = self.basis.at_upper.get_mut(left) {
            *full = self.residual.pairs[left][1] as usize == back;
        }
        monitor.pivot(|| {
            self.store_tree();
            let flows = self
                .basis
                .flows(self.problem, &self.basis.vertex(self.problem));
            self.problem.describe(entering, left, amount, &flows)
        });
        #[cfg(any(test, fuzzing))]
        if self.problem.arc_count() <= 200 {
            self.check_invariants();
        }
    }

    fn store_tree(&mut self) {
        for node in 0..self.problem.node_count() {
            let arc = self.tree_arcs[self.flows.parent_arc(node).label as usize];
            self.basis.parent_arcs[node] = if arc < self.problem.arc_count() {
                arc as u32
            } else {
                NONE
            };
        }
    }

    /// A vertex's potentials in this engine's units, and the root's.
    fn multipliers(vertex: &Vertex<F, C>) -> Vec<C> {
        let factor = C::from_i64(vertex.potentials.len() as i64 + 2);
        vertex
            .potentials
            .iter()
            .map(|&potential| potential * factor)
            .chain([C::ZERO])
            .collect()
    }

    /// Whether the tree's own simplex multipliers prove it optimal, as they do once ε ≤ 1 at the latest.
    fn is_optimal(&mut self) -> bool {
        self.store_tree();
        self.residual
            .violation(&Self::multipliers(&self.basis.vertex(self.problem)))
            == C::ZERO
    }

    /// The least ε for the premultipliers. Strong feasibility stands for a perturbation under which
    /// tree arcs have room both ways, so both count.
    fn violation(&mut self) -> C {
        let values: Vec<C> = (0..self.current.len())
            .map(|node| self.premultipliers.get(node))
            .collect();
        let of_tree_arc = |&arc: &usize| {
            let [forward, backward] =
                self.residual.pairs[arc].map(|way| self.residual.ways[way as usize]);
            (forward.cost - values[backward.head as usize] + values[forward.head as usize])
                .magnitude()
        };
        self.tree_arcs
            .iter()
            .map(of_tree_arc)
            .fold(self.residual.violation(&values), C::max)
    }

    #[cfg(any(test, fuzzing))]
    fn check_invariants(&mut self) {
        assert!(self.violation() <= self.epsilon, "ε-optimality");
        self.store_tree();
        let vertex = self.basis.vertex(self.problem);
        for node in 0..self.problem.node_count() {
            let arc = self.flows.parent_arc(node);
            assert!(
                arc.up > F::ZERO && arc.down >= F::ZERO,
                "strong feasibility"
            );
            assert_eq!(
                (arc.up, arc.down),
                vertex.rooms(self.problem, self.basis, node),
                "flow balance"
            );
        }
        let (residual, tree_arcs) = (&self.residual, &self.tree_arcs);
        self.premultipliers.check_invariants(|slot, node| {
            -residual.ways[residual.way_into(tree_arcs[slot], node)].cost
        });
    }
}
