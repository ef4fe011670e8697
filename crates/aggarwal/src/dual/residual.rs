//! The arcs that may enter the tree, by the node that they lead out of.
//!
//! A *direction* is twice an arc's index, and one more against the arc. An arc outside the tree is
//! at a bound, so it has room in one direction: its open *way*.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::adjacency::Groups;
use crate::presolve::{Int, Problem};

#[derive(Clone, Copy, Default)]
pub(super) struct Way<C> {
    pub head: u32,
    pub direction: u32,
    pub cost: C,
}

/// Invariant: each node has a place for every arc at it, and its open ways fill the first of those.
#[derive(Default)]
pub(super) struct Residual<C> {
    ways: Vec<Way<C>>,
    /// For each node, where its open ways start and end.
    spans: Vec<[u32; 2]>,
    /// For each arc with an open way, its place.
    places: Vec<u32>,
    groups: Groups,
}

/// The nodes that a direction leads from and to.
#[inline]
pub(super) fn ends<F: Int, C: Int>(problem: &Problem<F, C>, direction: u32) -> (usize, usize) {
    let (tail, head) = problem.ends(direction as usize / 2);
    match direction % 2 {
        0 => (tail, head),
        _ => (head, tail),
    }
}

impl<C: Int> Residual<C> {
    /// Builds what is not built yet. No way is open at first.
    pub fn build<F: Int>(
        &mut self,
        problem: &Problem<F, C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let (nodes, arcs) = (problem.node_count(), problem.arc_count());
        let ends = |arc| Some(problem.ends(arc));
        let count = self.groups.build(nodes, arcs, ends, monitor)?;
        monitor.extend(&mut self.spans, nodes, |node| {
            [self.groups.vacancy(node); 2]
        })?;
        monitor.extend(&mut self.ways, count, |_| Way::default())?;
        monitor.extend(&mut self.places, arcs, |_| 0)
    }

    #[inline]
    pub fn leaving(&self, node: usize) -> &[Way<C>] {
        let [start, end] = self.spans[node];
        &self.ways[start as usize..end as usize]
    }

    #[inline]
    pub fn open<F: Int>(&mut self, problem: &Problem<F, C>, direction: u32) {
        let (arc, (from, to)) = (direction as usize / 2, ends(problem, direction));
        let cost = match direction % 2 {
            0 => problem.costs[arc],
            _ => -problem.costs[arc],
        };
        let end = &mut self.spans[from][1];
        self.places[arc] = *end;
        self.ways[*end as usize] = Way {
            head: to as u32,
            direction,
            cost,
        };
        *end += 1;
    }

    /// Closes the open way of `arc`, which leads out of `from`.
    #[inline]
    pub fn close(&mut self, arc: usize, from: usize) {
        let end = &mut self.spans[from][1];
        *end -= 1;
        let (place, last) = (self.places[arc], self.ways[*end as usize]);
        self.ways[place as usize] = last;
        self.places[last.direction as usize / 2] = place;
    }
}
