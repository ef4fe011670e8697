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

#[cfg(any(test, fuzzing))]
mod checks;
mod flows;
mod heap;
mod optimality;
mod premultipliers;
mod residual;
mod rooting;
#[cfg(test)]
mod tests;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;
use typed_arena::Arena;

use crate::basis::{Basis, NONE, Vertex, artificial_capacity};
use crate::engine::Engine;
use crate::presolve::{Int, Problem, bit_length};
use flows::{Flows, Leaving};
use optimality::{Measure, Test};
use premultipliers::{Event, Heaps, Premultipliers};
use residual::{Residual, Way};

/// The ways of one node that are scanned between looks at the limits. The root has up to n.
const WAYS_AT_A_TIME: usize = 1 << 12;

/// The bits needed above those of a cost. With N = n + 2, potentials start within 4N²C and ε within
/// 9N²C. A phase adds at most 3Nε/2, and all phases 27N³C; differences of targets stay below 64N³C.
pub(crate) fn headroom(nodes: usize) -> u32 {
    3 * bit_length(nodes + 2) + 6
}

/// Invariant: no residual arc has a reduced cost below −`epsilon`.
#[derive(Default)]
pub(crate) struct Akot<F: Int, C: Int> {
    /// Its bounds are current; its parent arcs are so unless `has_pivoted`.
    basis: Basis<C>,
    has_pivoted: bool,
    /// That of the first basis, while the rest is built from it.
    first_vertex: Option<Vertex<F, C>>,
    is_built: bool,
    residual: Residual<C>,
    flows: Flows<F>,
    premultipliers: Premultipliers<C>,
    /// For each slot, its arc.
    tree_arcs: Vec<usize>,
    /// For each node, the next way to look at.
    current: Vec<u32>,
    epsilon: C,
    phase: Phase<C>,
}

/// How far the present phase has come. Its passes skip what they have done, so a stopped phase is
/// simply run again.
#[derive(Default)]
struct Phase<C> {
    test: Test<C>,
    measure: Measure<C>,
    woken: usize,
    scanned: Vec<bool>,
    scanned_count: usize,
}

impl<F: Int, C: Int> Engine<F, C> for Akot<F, C> {
    /// Figure 1 of the paper.
    fn run(
        &mut self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Basis<C>, StopReason> {
        monitor.tick(0)?;
        self.build(problem, monitor)?;
        let arena = Arena::with_capacity(problem.node_count());
        let mut heaps = self.premultipliers.heaps(&arena, monitor)?;
        while !self.is_optimal(problem, monitor)? {
            self.epsilon = self.violation(monitor)?;
            let _span = monitor.phase();
            self.improve_approximation(problem, &mut heaps, monitor)?;
        }
        Ok(self.basis(problem))
    }

    fn basis(&mut self, problem: &Problem<F, C>) -> Basis<C> {
        self.store_tree(problem);
        self.basis.clone()
    }

    /// In a strongly feasible tree, an arc from the root carries flow. If none does, none to it can.
    fn is_feasible(&self, problem: &Problem<F, C>) -> bool {
        let is_from_root = |&arc: &usize| {
            let head = || self.residual.ways[self.residual.pairs[arc][0] as usize].head as usize;
            arc >= problem.arc_count() && head() != problem.node_count()
        };
        self.is_built && !self.tree_arcs.iter().any(is_from_root)
    }
}

impl<F: Int, C: Int> Akot<F, C> {
    /// A solve from any basis.
    pub fn new(basis: Basis<C>) -> Self {
        Self {
            basis,
            ..Self::default()
        }
    }

    /// Sets up whatever is not set up yet.
    fn build(&mut self, problem: &Problem<F, C>, monitor: &mut Monitor) -> Result<(), StopReason> {
        let (root, arcs, basis) = (problem.node_count(), problem.arc_count(), &mut self.basis);
        let vertex = match &mut self.first_vertex {
            _ if self.is_built => return Ok(()),
            Some(vertex) => vertex,
            none => {
                basis.repair(problem, monitor)?;
                none.insert(basis.vertex(problem, monitor)?)
            }
        };
        let parent = |node: usize| root.min(vertex.parents[node] as usize);
        let link = |node| {
            let (up, down) = vertex.rooms(problem, basis, node);
            (parent(node), up, down)
        };
        (self.residual).build(problem, basis, vertex, Self::factor(root), monitor)?;
        self.flows.build(root, link, monitor)?;
        let multiplier = |node| Self::multiplier(vertex, node);
        self.premultipliers
            .build(root, multiplier, parent, monitor)?;
        monitor.extend(&mut self.tree_arcs, root, |node| {
            match basis.parent_arcs[node] {
                NONE => arcs + node,
                arc => arc as usize,
            }
        })?;
        self.current = vec![0; root + 1];
        (self.first_vertex, self.is_built) = (None, true);
        Ok(())
    }

    /// Figure 2: halves ε. At most 6nm pivots, each O(log n) amortized.
    fn improve_approximation(
        &mut self,
        problem: &Problem<F, C>,
        heaps: &mut Heaps<C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let step = (self.epsilon >> 2).max(C::ONE);
        self.wake_all(heaps, monitor)?;
        while self.phase.scanned_count < self.current.len() {
            monitor.tick(8)?;
            match self.premultipliers.raise_to_next_event(heaps) {
                Event::TreeArcTight(slot) => self.premultipliers.tighten(slot, heaps),
                Event::NodeAwake(node) => match self.next_eligible_way(node, step, monitor)? {
                    Some(way) => self.pivot(problem, node, way, heaps, monitor),
                    None => self.end_scan(node, step, heaps, monitor),
                },
            }
        }
        self.phase = Phase::default();
        Ok(())
    }

    /// Begins a phase: no premultiplier may rise before its node has been scanned.
    fn wake_all(&mut self, heaps: &Heaps<C>, monitor: &mut Monitor) -> Result<(), StopReason> {
        let nodes = self.current.len();
        self.phase.scanned.resize(nodes, false);
        monitor.sweep_from(&mut self.phase.woken, nodes, |part| {
            for node in part {
                let now = self.premultipliers.get(node);
                self.premultipliers.wake_at(node, now, heaps);
                self.current[node] = self.residual.leaving(node).start as u32;
            }
        })
    }

    /// Figure 3: moves the node's current way on to one with a reduced cost of −`step` or less.
    #[inline]
    fn next_eligible_way(
        &mut self,
        node: usize,
        step: C,
        monitor: &mut Monitor,
    ) -> Result<Option<usize>, StopReason> {
        let (bound, last) = (
            self.premultipliers.get(node) - step,
            self.residual.leaving(node).end,
        );
        loop {
            let start = self.current[node] as usize;
            let end = last.min(start + WAYS_AT_A_TIME);
            let offset = self.residual.ways[start..end].iter().position(|way| {
                way.open && (self.premultipliers).is_at_most(way.head as usize, bound - way.cost)
            });
            let found = offset.map(|offset| start + offset);
            self.current[node] = found.unwrap_or(end) as u32;
            if found.is_some() || end == last {
                return Ok(found);
            }
            monitor.pace(WAYS_AT_A_TIME)?;
        }
    }

    /// Takes a node that has no eligible way out of the paper's N*.
    #[inline]
    fn end_scan(&mut self, node: usize, step: C, heaps: &Heaps<C>, monitor: &mut Monitor) {
        self.put_to_sleep(node, step, heaps);
        let is_new = !std::mem::replace(&mut self.phase.scanned[node], true);
        self.phase.scanned_count += usize::from(is_new);
        monitor.count(self.residual.leaving(node).len());
    }

    /// Lets a node rise to the next multiple of `step` before it is scanned again.
    #[inline]
    fn put_to_sleep(&mut self, node: usize, step: C, heaps: &Heaps<C>) {
        let now = self.premultipliers.get(node);
        let past = now % step;
        let next = now - past + if past < C::ZERO { C::ZERO } else { step };
        self.premultipliers.wake_at(node, next, heaps);
        self.current[node] = self.residual.leaving(node).start as u32;
    }

    fn pivot(
        &mut self,
        problem: &Problem<F, C>,
        tail: usize,
        way: usize,
        heaps: &mut Heaps<C>,
        monitor: &mut Monitor,
    ) {
        let entering = self.residual.arcs[way] as usize;
        let Way { head, cost, .. } = self.residual.ways[way];
        let ends = (tail, head as usize);
        let capacity = problem
            .capacities
            .get(entering)
            .copied()
            .unwrap_or_else(artificial_capacity);
        let (amount, leaving) = self.flows.pivot(ends, capacity);
        self.has_pivoted = true;
        self.residual.ways[way].open = false;
        if let Some(full) = self.basis.at_upper.get_mut(entering) {
            *full = false;
        }
        let (mut left, mut first_end) = (entering, tail);
        if let Some(Leaving { slot, tail: p_root }) = leaving {
            (self.premultipliers).exchange(slot, ends, cost, p_root, heaps);
            left = std::mem::replace(&mut self.tree_arcs[slot], entering);
            first_end = p_root;
        }
        let back = self.residual.way_into(left, first_end);
        self.residual.ways[back].open = true;
        if let Some(full) = self.basis.at_upper.get_mut(left) {
            *full = self.residual.pairs[left][1] as usize == back;
        }
        monitor.pivot(|| {
            self.store_tree(problem);
            let flows = self.basis.flows(problem, &self.basis.vertex_now(problem));
            problem.describe(entering, left, amount, &flows)
        });
        #[cfg(any(test, fuzzing))]
        self.check_invariants(problem);
    }

    /// Brings the parent arcs of `basis` up to date, in O(n).
    fn store_tree(&mut self, problem: &Problem<F, C>) {
        if std::mem::take(&mut self.has_pivoted) {
            let real = |&arc: &usize| {
                if arc < problem.arc_count() {
                    arc as u32
                } else {
                    NONE
                }
            };
            let tree = (self.premultipliers.ends()).zip(self.tree_arcs.iter().map(real));
            self.basis.parent_arcs.clear();
            (self.basis.parent_arcs).extend(rooting::parent_arcs(problem.node_count(), tree));
        }
    }

    /// What costs are multiplied by.
    fn factor(nodes: usize) -> C {
        C::from_i64(nodes as i64 + 2)
    }

    /// A vertex's potential in this engine's units, for a node or the root.
    fn multiplier(vertex: &Vertex<F, C>, node: usize) -> C {
        let potential = vertex.potentials.get(node).copied().unwrap_or(C::ZERO);
        potential * Self::factor(vertex.potentials.len())
    }
}
