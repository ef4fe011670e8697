//! Parent arcs from a bare list of the arcs of a forest.

/// The arcs at a node that have not been peeled off. Once one is left, the sums are that arc's.
#[derive(Clone, Copy, Default)]
struct Unpeeled {
    count: u32,
    /// The exclusive-or of the nodes at their other ends.
    neighbours: u32,
    /// The exclusive-or of the arcs.
    arcs: u32,
}

/// A graph whose leaves are taken off one by one, until its trees are gone.
pub(crate) struct Peeling(Vec<Unpeeled>);

impl Peeling {
    pub fn new(nodes: usize) -> Self {
        Self(vec![Unpeeled::default(); nodes])
    }

    /// Adds an arc at one of its ends. It must be added at the other too.
    #[inline]
    pub fn add_end(&mut self, node: usize, neighbour: usize, arc: u32) {
        let rest = &mut self.0[node];
        rest.count += 1;
        rest.neighbours ^= neighbour as u32;
        rest.arcs ^= arc;
    }

    #[inline]
    pub fn add(&mut self, [one, other]: [usize; 2], arc: u32) {
        self.add_end(one, other, arc);
        self.add_end(other, one, arc);
    }

    /// Visits each leaf with its parent and the arc between them, children first, in O(n). `root` is
    /// never taken for a leaf. Returns a node that still has arcs, unless the graph was a forest.
    #[inline]
    pub fn peel(mut self, root: usize, mut visit: impl FnMut(usize, usize, u32)) -> Option<usize> {
        for first in 0..self.0.len() {
            let mut node = first;
            while node <= first && node != root && self.0[node].count == 1 {
                let Unpeeled {
                    neighbours, arcs, ..
                } = std::mem::take(&mut self.0[node]);
                let parent = &mut self.0[neighbours as usize];
                parent.count -= 1;
                parent.neighbours ^= node as u32;
                parent.arcs ^= arcs;
                visit(node, neighbours as usize, arcs);
                node = neighbours as usize;
            }
        }
        self.0.iter().position(|rest| rest.count > 0)
    }
}

/// For each of so many `nodes`, the arc to its parent, in O(n). The `tree` is given as `(ends, arc)`,
/// and its root is one node more.
pub(crate) fn parent_arcs(nodes: usize, tree: impl Iterator<Item = ([usize; 2], u32)>) -> Vec<u32> {
    let (mut peeling, mut parent_arcs) = (Peeling::new(nodes + 1), vec![0; nodes]);
    tree.for_each(|(ends, arc)| peeling.add(ends, arc));
    peeling.peel(nodes, |node, _, arc| parent_arcs[node] = arc);
    parent_arcs
}
