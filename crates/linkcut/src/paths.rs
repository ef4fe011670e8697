//! The splay trees behind [`ArcForest`](crate::ArcForest), one for each solid path, ordered from
//! the root (left) downwards (right).
//!
//! Arcs need no records of their own. Of two neighbours on a path, one is the other's ancestor in
//! the splay tree, and keeps the arc between them on that side. The root of a splay tree keeps the
//! dashed arc above its path.

use std::ops::{Index, IndexMut};

use slab::Slab;

use crate::{NIL, Value};

pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// An arc's values, upwards and downwards, and its label.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Slot<V, L> {
    pub values: [V; 2],
    pub label: L,
}

/// Invariant: a record's own fields are current once its splay ancestors have pushed; `flipped` and
/// `pending` are owed to its children, in that order. `slots[side]` is in use if that child exists.
#[derive(Clone, Debug)]
pub(crate) struct Record<V, L> {
    /// In the splay tree, or else the node above the path.
    pub parent: u32,
    pub children: [u32; 2],
    pub stamp: u32,
    pub degree: u32,
    flipped: bool,
    pending: V,
    /// Over the arcs in this splay subtree; the greatest value if there are none.
    pub least: [V; 2],
    pub slots: [Slot<V, L>; 2],
    pub dashed: Slot<V, L>,
}

#[derive(Clone, Debug)]
pub(crate) struct Paths<V, L> {
    pub records: Slab<Record<V, L>>,
    pub rotations: u64,
    trail: Vec<u32>,
}

impl<V, L> Index<u32> for Paths<V, L> {
    type Output = Record<V, L>;

    #[inline]
    fn index(&self, key: u32) -> &Self::Output {
        &self.records[key as usize]
    }
}

impl<V, L> IndexMut<u32> for Paths<V, L> {
    #[inline]
    fn index_mut(&mut self, key: u32) -> &mut Self::Output {
        &mut self.records[key as usize]
    }
}

impl<V: Value, L: Copy + Default> Record<V, L> {
    pub fn alone(stamp: u32) -> Self {
        let slot = Slot {
            values: [V::zero(); 2],
            label: L::default(),
        };
        let least = [V::max_value(); 2];
        Self {
            parent: NIL,
            children: [NIL; 2],
            stamp,
            degree: 0,
            flipped: false,
            pending: V::zero(),
            least,
            slots: [slot; 2],
            dashed: slot,
        }
    }

    /// Reverses the path of this splay subtree.
    #[inline]
    pub fn flip(&mut self) {
        self.children.reverse();
        self.least.reverse();
        self.slots.reverse();
        self.slots.iter_mut().for_each(|slot| slot.values.reverse());
        self.pending = -self.pending;
        self.flipped ^= true;
    }

    /// Adds `delta` upwards, and takes it downwards, on every arc in this splay subtree.
    #[inline]
    pub fn shift(&mut self, delta: V) {
        for side in [LEFT, RIGHT] {
            if self.children[side] != NIL {
                shift(&mut self.slots[side].values, delta);
            }
        }
        if self.children != [NIL; 2] {
            shift(&mut self.least, delta);
            self.pending = self.pending + delta;
        }
    }
}

#[inline]
pub(crate) fn shift<V: Value>(values: &mut [V; 2], delta: V) {
    *values = [values[0] + delta, values[1] - delta];
}

impl<V: Value, L: Copy + Default> Paths<V, L> {
    pub fn new() -> Self {
        let mut records = Slab::new();
        records.insert(Record::alone(0));
        Self {
            records,
            rotations: 0,
            trail: Vec::new(),
        }
    }

    #[inline]
    pub fn push(&mut self, node: u32) {
        let record = &mut self[node];
        let children = record.children;
        if std::mem::take(&mut record.flipped) {
            children.into_iter().for_each(|child| self[child].flip());
        }
        let pending = std::mem::replace(&mut self[node].pending, V::zero());
        if !pending.is_zero() {
            children
                .into_iter()
                .for_each(|child| self[child].shift(pending));
        }
    }

    #[inline]
    pub fn update(&mut self, node: u32) {
        let record = &self[node];
        let mut least = [V::max_value(); 2];
        for side in [LEFT, RIGHT] {
            let child = record.children[side];
            let (own, below) = (record.slots[side].values, self[child].least);
            for way in 0..2 {
                let own = std::hint::select_unpredictable(child == NIL, V::max_value(), own[way]);
                least[way] = least[way].min(own).min(below[way]);
            }
        }
        self[node].least = least;
    }

    /// Lifts `node`, which is on `side` of `parent`, and leaves the link from above to the caller.
    #[inline]
    fn rotate(&mut self, node: u32, parent: u32, side: usize) {
        let inner = std::mem::replace(&mut self[node].children[1 - side], parent);
        let record = &mut self[parent];
        record.children[side] = inner;
        record.parent = node;
        if inner == NIL {
            self[node].slots[1 - side] = self[parent].slots[side];
        } else {
            self[inner].parent = parent;
        }
        self.update(parent);
    }

    /// Makes `node` the root of its splay tree, and pushes it. Its `least` is left to the caller.
    #[inline]
    fn lift(&mut self, node: u32) {
        let mut trail = std::mem::take(&mut self.trail);
        let mut top = node;
        let above = loop {
            let parent = self[top].parent;
            let [left, right] = self[parent].children;
            if (left != top) & (right != top) {
                break parent;
            }
            trail.push(parent);
            top = parent;
        };
        trail.iter().rev().for_each(|&ancestor| self.push(ancestor));
        self.push(node);

        // `below` is the child that the next ancestor still names in place of `node`.
        let mut below = node;
        let (pairs, rest) = trail.as_chunks::<2>();
        for &[parent, grandparent] in pairs {
            let side = usize::from(self[parent].children[RIGHT] == below);
            let upper_side = usize::from(self[grandparent].children[RIGHT] == parent);
            if side == upper_side {
                self.rotate(parent, grandparent, side);
                self.rotate(node, parent, side);
            } else {
                self.rotate(node, parent, side);
                self.rotate(node, grandparent, upper_side);
            }
            below = grandparent;
        }
        if let &[parent] = rest {
            self.rotate(
                node,
                parent,
                usize::from(self[parent].children[RIGHT] == below),
            );
        }
        self[node].parent = above;
        self[node].dashed = self[top].dashed;
        self.rotations += trail.len() as u64;
        trail.clear();
        self.trail = trail;
    }

    pub fn splay(&mut self, node: u32) {
        self.lift(node);
        self.update(node);
    }

    /// Makes the path from the root to `node` solid, with `node` last and at its splay root.
    /// Returns the node where the path joined the root's former one.
    pub fn expose(&mut self, node: u32) -> u32 {
        let (mut below, mut current) = (NIL, node);
        while current != NIL {
            self.lift(current);
            let joining = self[below].dashed;
            let record = &mut self[current];
            let parted = std::mem::replace(&mut record.children[RIGHT], below);
            let parting = std::mem::replace(&mut record.slots[RIGHT], joining);
            let above = record.parent;
            self[parted].dashed = parting;
            (below, current) = (current, above);
        }
        // Each `least` that is now stale is on the way up from `node`, so this renews it.
        self.splay(node);
        below
    }

    /// Splays and returns the last node on one side of the splay subtree of `node`.
    pub fn splay_outermost(&mut self, mut node: u32, side: usize) -> u32 {
        self.push(node);
        while self[node].children[side] != NIL {
            node = self[node].children[side];
            self.push(node);
        }
        self.splay(node);
        node
    }
}
