//! The residual network that the method scans: the problem's live arcs and the artificial ones.

use std::ops::Range;

use crate::basis::{Basis, NONE, Vertex};
use crate::presolve::{Int, Problem};

/// An arc in one direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Way<C> {
    pub head: u32,
    /// Whether the arc is outside the tree and has room this way.
    pub open: bool,
    /// Multiplied by n + 2.
    pub cost: C,
}

/// The ways out of each node, side by side. Arc `m + v` is the artificial arc of node `v`; those of
/// the first basis stay in the network, as the bound on the premultipliers needs.
pub(super) struct Residual<C> {
    starts: Vec<u32>,
    pub ways: Vec<Way<C>>,
    /// For each way, its arc.
    pub arcs: Vec<u32>,
    /// For each arc, its forward and backward way.
    pub pairs: Vec<[u32; 2]>,
}

impl<C: Int> Residual<C> {
    pub fn new<F: Int>(
        problem: &Problem<F, C>,
        basis: &Basis<C>,
        vertex: &Vertex<F, C>,
        factor: C,
    ) -> Self {
        let (root, arcs) = (problem.node_count(), problem.arc_count());
        let real = (0..arcs)
            .filter(|&arc| problem.is_live(arc))
            .map(|arc| (arc, problem.ends(arc), problem.costs[arc]));
        let artificial = (0..root)
            .filter(|&node| vertex.parents[node] == NONE)
            .map(|node| {
                let potential = vertex.potentials[node];
                if vertex.tree_flows[node] < F::ZERO {
                    (arcs + node, (root, node), -potential)
                } else {
                    (arcs + node, (node, root), potential)
                }
            });
        let all = real.chain(artificial);

        let mut starts = vec![0u32; root + 3];
        for (_, (tail, head), _) in all.clone() {
            starts[tail + 2] += 1;
            starts[head + 2] += 1;
        }
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let count = starts[root + 2] as usize;
        let mut residual = Self {
            starts,
            ways: vec![Way::default(); count],
            arcs: vec![0; count],
            pairs: vec![[NONE; 2]; arcs + root],
        };
        for (arc, (tail, head), cost) in all {
            for (side, (from, to, cost)) in [(tail, head, cost), (head, tail, -cost)]
                .into_iter()
                .enumerate()
            {
                let way = residual.starts[from + 1];
                residual.starts[from + 1] += 1;
                let open = arc < arcs && usize::from(basis.at_upper[arc]) == side;
                residual.ways[way as usize] = Way {
                    head: to as u32,
                    open,
                    cost: cost * factor,
                };
                residual.arcs[way as usize] = arc as u32;
                residual.pairs[arc][side] = way;
            }
        }
        for &arc in basis.parent_arcs.iter().filter(|&&arc| arc != NONE) {
            residual.ways[residual.pairs[arc as usize][0] as usize].open = false;
        }
        residual
    }

    #[inline]
    pub fn leaving(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    /// The way of an arc that ends at `node`.
    pub fn way_into(&self, arc: usize, node: usize) -> usize {
        let pair = self.pairs[arc].map(|way| way as usize);
        pair[usize::from(self.ways[pair[0]].head as usize != node)]
    }

    /// How far below zero the reduced cost of an open way goes, at most.
    pub fn violation(&self, potentials: &[C]) -> C {
        let of_node = |node: usize| {
            let open = self.ways[self.leaving(node)].iter().filter(|way| way.open);
            open.map(|way| potentials[node] - potentials[way.head as usize] - way.cost)
                .fold(C::ZERO, C::max)
        };
        (0..potentials.len()).map(of_node).fold(C::ZERO, C::max)
    }
}
