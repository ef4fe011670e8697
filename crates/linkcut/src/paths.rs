//! The splay trees behind [`ArcForest`](crate::ArcForest), one for each solid path.
//!
//! A record sees its path from its *parent*: the record above it in the splay tree or, for a splay
//! root, the node above the path. Its inner child lies between the two, and its outer child beyond.
//! Values count towards the parent or away from it. Nothing is left or right, so to reverse a path
//! changes its splay root alone, and no reversal is ever owed to a subtree.
//!
//! One arc joins a record's subtree to its parent, and the record holds that arc. So a splice moves no
//! arc, and a rotation moves three.

use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut};

use crate::ids::NIL;
use crate::{Arc, LONG_WALK, Value};

/// The two children. At a splay root, the inner one is the upper part of the path.
pub(crate) const INNER: usize = 0;
pub(crate) const OUTER: usize = 1;
/// The two ways along a path. Each has the number of the child that it leads into.
pub(crate) const TOWARDS: usize = INNER;
pub(crate) const AWAY: usize = OUTER;

/// Invariant: a record's values are current once its splay ancestors have pushed. Those of `NIL` are
/// the greatest, and it has no children.
#[derive(Clone, Debug)]
#[repr(align(64))]
pub(crate) struct Record<V, L> {
    pub parent: u32,
    pub children: [u32; 2],
    /// How many paths hang on this node.
    pub hanging: u32,
    /// For each way, the value of the arc to the parent.
    pub values: [V; 2],
    pub label: L,
    /// For each way, the least value of the arcs that the splay descendants hold.
    least: [V; 2],
    /// What those arcs have yet to gain towards the parent, and to lose away from it.
    pending: V,
}

impl<V: Value, L: Copy + Default> Record<V, L> {
    pub fn alone() -> Self {
        Self {
            parent: NIL,
            children: [NIL; 2],
            hanging: 0,
            values: [V::max_value(); 2],
            label: L::default(),
            least: [V::max_value(); 2],
            pending: V::zero(),
        }
    }

    /// The arc that it holds, with `up` as the upward way.
    #[inline(always)]
    pub fn arc(&self, up: usize) -> Arc<V, L> {
        Arc {
            up: self.values[up],
            down: self.values[1 - up],
            label: self.label,
        }
    }

    /// The least value on the way between the parent and the far end of this subtree.
    #[inline(always)]
    pub fn bottleneck(&self, way: usize) -> V {
        self.values[way].min(self.least[way])
    }

    /// Prepares the subtree for a parent at its other end.
    #[inline(always)]
    pub fn reverse(&mut self) {
        self.children = [self.children[OUTER], self.children[INNER]];
        self.least = [self.least[AWAY], self.least[TOWARDS]];
        self.pending = -self.pending;
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Paths<V, L> {
    pub records: Vec<Record<V, L>>,
    pub rotations: u64,
}

impl<V, L> Index<u32> for Paths<V, L> {
    type Output = Record<V, L>;

    #[inline(always)]
    fn index(&self, key: u32) -> &Self::Output {
        &self.records[key as usize]
    }
}

impl<V, L> IndexMut<u32> for Paths<V, L> {
    #[inline(always)]
    fn index_mut(&mut self, key: u32) -> &mut Self::Output {
        &mut self.records[key as usize]
    }
}

/// What [`Paths::access`] met on the root's path.
pub(crate) struct Access {
    /// The node at which the new path leaves the former one. It is the splay root.
    pub meeting: u32,
    /// The rest of the former path, which now hangs on that node.
    pub parted: u32,
}

impl<V: Value, L: Copy + Default> Paths<V, L> {
    pub fn new() -> Self {
        Self {
            records: vec![Record::alone()],
            rotations: 0,
        }
    }

    /// Adds `delta` towards the parent, and takes it the other way, on every arc that a subtree holds.
    #[inline(always)]
    pub fn shift(&mut self, node: u32, delta: V) {
        let record = &mut self[node];
        let moved = |[towards, away]: [V; 2], delta| [towards + delta, away - delta];
        let below = select_unpredictable(record.children == [NIL; 2], V::zero(), delta);
        let own = select_unpredictable(node == NIL, V::zero(), delta);
        record.values = moved(record.values, own);
        record.least = moved(record.least, below);
        record.pending = record.pending + below;
    }

    /// Settles what a record owes its children.
    #[inline(always)]
    fn push(&mut self, node: u32) {
        let record = &mut self[node];
        let pending = std::mem::replace(&mut record.pending, V::zero());
        let [inner, outer] = record.children;
        self.shift(inner, -pending);
        self.shift(outer, pending);
    }

    #[inline(always)]
    fn push_if_owing(&mut self, node: u32) {
        if !self[node].pending.is_zero() {
            self.push(node);
        }
    }

    /// Gives a record that has pushed its children.
    #[inline(always)]
    pub fn set_children(&mut self, node: u32, children: [u32; 2]) {
        let (inner, outer) = (&self[children[INNER]], &self[children[OUTER]]);
        let least = [
            inner.bottleneck(AWAY).min(outer.bottleneck(TOWARDS)),
            outer.bottleneck(AWAY).min(inner.bottleneck(TOWARDS)),
        ];
        let record = &mut self[node];
        (record.children, record.least) = (children, least);
    }

    /// Lifts a record above its parent. Both have pushed. Its own minima are left to the caller.
    #[inline(always)]
    fn rotate(&mut self, node: u32) {
        let Record {
            parent,
            children: [inner, outer],
            values,
            label,
            ..
        } = self[node];
        let above = self[parent].clone();
        let sibling = above.children[INNER] ^ above.children[OUTER] ^ node;

        let record = &mut self[node];
        record.children = select_unpredictable(
            above.children[INNER] == node,
            [outer, parent],
            [parent, outer],
        );
        (record.parent, record.values, record.label) = (above.parent, above.values, above.label);
        for child in &mut self[above.parent].children {
            *child = select_unpredictable(*child == parent, node, *child);
        }

        // The inner child changes parents, and so arcs. Without one, the two nodes are neighbours.
        let (moved, is_none) = (&mut self[inner], inner == NIL);
        let (held, held_label) = (moved.values, moved.label);
        moved.reverse();
        moved.values = [0, 1].map(|way| select_unpredictable(is_none, held[way], values[way]));
        (moved.parent, moved.label) = (parent, label);
        let lowered = &mut self[parent];
        lowered.values =
            [0, 1].map(|way| select_unpredictable(is_none, values[1 - way], held[way]));
        lowered.label = select_unpredictable(is_none, label, held_label);
        lowered.parent = node;
        self.set_children(parent, [inner, sibling]);
    }

    #[inline(always)]
    fn is_child(&self, node: u32, parent: u32) -> bool {
        let [inner, outer] = self[parent].children;
        (inner == node) | (outer == node)
    }

    /// Makes `node` the root of its splay tree, and pushes it. Its minima are left to the caller.
    #[inline(always)]
    fn lift(&mut self, node: u32) {
        self.push_if_owing(node);
        loop {
            let parent = self[node].parent;
            if !self.is_child(node, parent) {
                return;
            }
            let grandparent = self[parent].parent;
            if !self.is_child(parent, grandparent) {
                if !self[parent].pending.is_zero() {
                    self.settle([parent], node);
                }
                self.rotations += 1;
                return self.rotate(node);
            }
            if !(self[grandparent].pending.is_zero() & self[parent].pending.is_zero()) {
                self.settle([grandparent, parent], node);
            }
            let is_straight = self[parent].children[OUTER] == node;
            self.rotate(select_unpredictable(is_straight, parent, node));
            self.rotate(node);
            self.rotations += 2;
        }
    }

    /// Pushes from `above` down through a record that is being lifted.
    #[inline(always)]
    fn settle<const N: usize>(&mut self, above: [u32; N], node: u32) {
        self.set_children(node, self[node].children);
        above.into_iter().for_each(|ancestor| self.push(ancestor));
        self.push(node);
    }

    /// Makes `node` the root of its splay tree, and pushes it.
    pub fn splay(&mut self, node: u32) {
        self.lift(node);
        self.set_children(node, self[node].children);
    }

    /// Makes `below`, which hangs on the splay root `node`, the rest of its path. Returns the former rest.
    #[inline(always)]
    pub fn splice(&mut self, node: u32, below: u32) -> u32 {
        let record = &mut self[node];
        let [inner, parted] = record.children;
        record.hanging = record.hanging + u32::from(parted != NIL) - u32::from(below != NIL);
        self.set_children(node, [inner, below]);
        parted
    }

    /// Makes the path from the root to `node` solid, with `node` last.
    pub fn access(&mut self, mut node: u32) -> Access {
        let mut below = NIL;
        loop {
            self.lift(node);
            let parted = self.splice(node, below);
            (below, node) = (node, self[node].parent);
            if node == NIL {
                return Access {
                    meeting: below,
                    parted,
                };
            }
        }
    }

    /// As [`access`](Self::access), and makes `node` the splay root.
    #[inline]
    pub fn expose(&mut self, node: u32) {
        if self.access(node).meeting != node {
            self.splay(node);
        }
    }

    /// Exposes a node, and returns the subtree of its ancestors, which holds the arc to its parent.
    #[inline]
    pub fn above(&mut self, node: u32) -> Option<u32> {
        self.expose(node);
        Some(self[node].children[INNER]).filter(|&above| above != NIL)
    }

    /// The node of a subtree that is next to its parent, and how far down it was.
    #[inline]
    pub fn nearest(&self, mut node: u32) -> (u32, u32) {
        let (mut next, mut depth) = (self[node].children[INNER], 0);
        while next != NIL {
            (node, next, depth) = (next, self[next].children[OUTER], depth + 1);
        }
        (node, depth)
    }

    /// Finds the last arc of least value on one `way` through a subtree. Returns the end at which that
    /// way enters it if `first`, or else the other end, and how far down the search went.
    #[inline]
    pub fn search(&mut self, mut node: u32, mut way: usize, first: bool) -> (u32, u32) {
        let (least, mut depth) = (self[node].bottleneck(way), 0);
        loop {
            let record = &self[node];
            if (record.least[way] != least) | ((way == TOWARDS) & (record.values[way] == least)) {
                break;
            }
            let (later, earlier) = (record.children[way], record.children[1 - way]);
            self.push_if_owing(node);
            let is_later = self[later].bottleneck(AWAY) == least;
            (node, way) = select_unpredictable(is_later, (later, AWAY), (earlier, TOWARDS));
            depth += 1;
        }
        if (way == TOWARDS) != first {
            return (self[node].parent, depth);
        }
        let (end, further) = self.nearest(node);
        (end, depth + further)
    }

    /// Splays a node if it was found far down.
    #[inline]
    pub fn pay_for_descent(&mut self, (node, depth): (u32, u32)) -> u32 {
        if depth > LONG_WALK {
            self.splay(node);
        }
        node
    }

    /// Hangs the path of a splay root on `parent`.
    #[inline]
    pub fn hang(&mut self, path: u32, parent: u32, arc: Arc<V, L>) {
        let record = &mut self[path];
        (record.parent, record.values, record.label) = (parent, [arc.up, arc.down], arc.label);
        self[parent].hanging += 1;
    }

    /// Hangs the path of a splay root upside down on `parent`, whose path is the root's or hangs on it.
    #[inline]
    pub fn hang_by_its_end(&mut self, path: u32, parent: u32, arc: Arc<V, L>) {
        // Few records may gain descendants, or the amortized bound is lost.
        self.splay(parent);
        self[path].reverse();
        self.hang(path, parent, arc);
    }

    /// Takes the path of a splay root off the node on which it hangs, and returns that splay root.
    #[inline]
    pub fn unhang(&mut self, path: u32) -> u32 {
        let parent = std::mem::replace(&mut self[path].parent, NIL);
        self[parent].hanging -= 1;
        path
    }

    /// Removes and returns the arc above a node of a hanging path. The node becomes a splay root.
    #[inline]
    pub fn cut_above(&mut self, node: u32) -> Arc<V, L> {
        self.splay(node);
        let (parent, topmost) = (self[node].parent, self[node].arc(TOWARDS));
        self.unhang(node);
        if self[node].children[INNER] == NIL {
            return topmost;
        }
        let above = self.split(node, INNER);
        let arc = self[above].arc(AWAY);
        self.hang(above, parent, topmost);
        arc
    }

    /// Takes a child from a splay root that has pushed. Returns it as a splay root without a parent.
    #[inline]
    pub fn split(&mut self, node: u32, side: usize) -> u32 {
        let mut children = self[node].children;
        let child = std::mem::replace(&mut children[side], NIL);
        self.set_children(node, children);
        self[child].parent = NIL;
        if side == INNER {
            self[child].reverse();
        }
        child
    }
}
