//! The spanning tree, with the flow on it.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::basis::{NONE, artificial_capacity};
use crate::presolve::Int;

/// A node's arc to its parent.
#[derive(Clone, Copy)]
pub(super) struct Link<F> {
    /// `NONE` for the root.
    pub parent: u32,
    /// The arc's direction towards the parent, as in `residual`; `NONE` for an artificial arc.
    pub direction: u32,
    /// How much more can go to the parent.
    pub up: F,
    /// How much can come back.
    pub down: F,
}

impl<F: Int> Link<F> {
    /// An artificial arc that has room for `up` towards the root.
    pub fn to_root(up: F) -> Self {
        Self {
            parent: NONE,
            direction: NONE,
            up,
            down: artificial_capacity::<F>() - up,
        }
    }

    /// The parent, unless it is the root.
    #[inline]
    pub fn parent(&self) -> Option<usize> {
        (self.parent != NONE).then_some(self.parent as usize)
    }

    /// The arc, unless it is artificial.
    #[inline]
    pub fn arc(&self) -> Option<usize> {
        (self.direction != NONE).then_some(self.direction as usize / 2)
    }

    /// The same real arc, once `child` has become the parent.
    #[inline]
    pub fn reversed(self, child: usize) -> Self {
        Self {
            parent: child as u32,
            direction: self.direction ^ 1,
            up: self.down,
            down: self.up,
        }
    }
}

#[derive(Clone, Copy)]
struct Family {
    first_child: u32,
    previous: u32,
    next: u32,
}

/// Invariant: each node's children are those whose links name it, in a doubly linked list.
#[derive(Default)]
pub(super) struct Tree<F> {
    pub links: Vec<Link<F>>,
    families: Vec<Family>,
}

impl<F: Int> Tree<F> {
    /// Puts every node that is still missing on an arc from the root, which carries its demand.
    pub fn build_star(&mut self, supplies: &[F], monitor: &mut Monitor) -> Result<(), StopReason> {
        let alone = Family {
            first_child: NONE,
            previous: NONE,
            next: NONE,
        };
        let link = |node: usize| Link::to_root((-supplies[node]).max(F::ZERO));
        monitor.extend(&mut self.links, supplies.len(), link)?;
        monitor.extend(&mut self.families, supplies.len(), |_| alone)
    }

    /// The real arcs, each with its flow.
    pub fn flows(&self) -> impl Iterator<Item = (usize, F)> {
        let flow = |link: &Link<F>| [link.down, link.up][link.direction as usize % 2];
        (self.links.iter()).filter_map(move |link| Some((link.arc()?, flow(link))))
    }

    #[inline]
    pub fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let some = |node: u32| (node != NONE).then_some(node as usize);
        std::iter::successors(some(self.families[node].first_child), move |&child| {
            some(self.families[child].next)
        })
    }

    /// Makes `node` the top of a tree of its own, and returns the link that it had.
    #[inline]
    pub fn cut(&mut self, node: usize) -> Link<F> {
        let link = std::mem::replace(&mut self.links[node], Link::to_root(F::ZERO));
        if let Some(parent) = link.parent() {
            let Family { previous, next, .. } = self.families[node];
            match previous {
                NONE => self.families[parent].first_child = next,
                _ => self.families[previous as usize].next = next,
            }
            if next != NONE {
                self.families[next as usize].previous = previous;
            }
        }
        link
    }

    /// Hangs the tree of `node` by `link` from that node, reversing the path to its former top.
    /// Returns that top.
    pub fn hang(&mut self, mut node: usize, mut link: Link<F>) -> usize {
        loop {
            let former = self.cut(node);
            self.links[node] = link;
            if let Some(parent) = link.parent() {
                let next = std::mem::replace(&mut self.families[parent].first_child, node as u32);
                (self.families[node].previous, self.families[node].next) = (NONE, next);
                if next != NONE {
                    self.families[next as usize].previous = node as u32;
                }
            }
            match former.parent() {
                Some(parent) => (node, link) = (parent, former.reversed(node)),
                None => return node,
            }
        }
    }
}
