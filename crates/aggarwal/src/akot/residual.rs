//! The residual network that the method scans: the problem's live arcs and the artificial ones.

use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::adjacency::Groups;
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
#[derive(Default)]
pub(super) struct Residual<C> {
    groups: Groups,
    pub ways: Vec<Way<C>>,
    /// For each way, its arc.
    pub arcs: Vec<u32>,
    /// For each arc, its forward and backward way.
    pub pairs: Vec<[u32; 2]>,
    /// The arcs that [`Self::build`] has placed, and the nodes whose parent arcs it has closed.
    placed: usize,
    closed: usize,
}

/// A search for the largest violation, as far as it has come.
#[derive(Default)]
pub(super) struct Search<C> {
    done: usize,
    largest: C,
}

impl<C: Int> Residual<C> {
    /// Builds the network, or what a stop has left unbuilt.
    pub fn build<F: Int>(
        &mut self,
        problem: &Problem<F, C>,
        basis: &Basis<C>,
        vertex: &Vertex<F, C>,
        factor: C,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let (root, arcs) = (problem.node_count(), problem.arc_count());
        let ends_and_cost = |arc: usize| {
            let Some(node) = arc.checked_sub(arcs) else {
                return (problem.is_live(arc))
                    .then(|| (arc, problem.ends(arc), problem.costs[arc]));
            };
            let potential = vertex.potentials[node];
            (vertex.parents[node] == NONE).then(|| match vertex.tree_flows[node] < F::ZERO {
                true => (arc, (root, node), -potential),
                false => (arc, (node, root), potential),
            })
        };
        let ends = |arc| ends_and_cost(arc).map(|(_, ends, _)| ends);
        let count = self.groups.build(root + 1, arcs + root, ends, monitor)?;
        monitor.extend(&mut self.ways, count, |_| Way::default())?;
        monitor.extend(&mut self.arcs, count, |_| 0)?;
        monitor.extend(&mut self.pairs, arcs + root, |_| [NONE; 2])?;
        monitor.sweep_from(&mut self.placed, arcs + root, |part| {
            for (arc, (tail, head), cost) in part.filter_map(ends_and_cost) {
                let sides = [(tail, head, cost), (head, tail, -cost)];
                for (side, (from, to, cost)) in sides.into_iter().enumerate() {
                    let way = self.groups.place(from);
                    self.ways[way] = Way {
                        head: to as u32,
                        open: arc < arcs && usize::from(basis.at_upper[arc]) == side,
                        cost: cost * factor,
                    };
                    self.arcs[way] = arc as u32;
                    self.pairs[arc][side] = way as u32;
                }
            }
        })?;
        monitor.sweep_from(&mut self.closed, root, |part| {
            for &arc in basis.parent_arcs[part].iter().filter(|&&arc| arc != NONE) {
                self.ways[self.pairs[arc as usize][0] as usize].open = false;
            }
        })
    }

    #[inline]
    pub fn leaving(&self, node: usize) -> Range<usize> {
        self.groups.of(node)
    }

    /// The way of an arc that ends at `node`.
    pub fn way_into(&self, arc: usize, node: usize) -> usize {
        let pair = self.pairs[arc].map(|way| way as usize);
        pair[usize::from(self.ways[pair[0]].head as usize != node)]
    }

    /// How far below zero the reduced cost of an open way goes, at most.
    pub fn violation(
        &self,
        potentials: &[C],
        search: &mut Search<C>,
        monitor: &mut Monitor,
    ) -> Result<C, StopReason> {
        while let Some(&potential) = potentials.get(search.done) {
            let ways = &self.ways[self.leaving(search.done)];
            search.largest = (ways.iter().filter(|way| way.open))
                .map(|way| potential - potentials[way.head as usize] - way.cost)
                .fold(search.largest, C::max);
            search.done += 1;
            monitor.pace(1 + ways.len())?;
        }
        Ok(search.largest)
    }
}
