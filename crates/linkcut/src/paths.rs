//! The splay trees behind [`ArcForest`](crate::ArcForest), one for each solid path, ordered from
//! the root (left) downwards (right).
//!
//! Arcs are not nodes of the splay trees. Of two neighbours on a path, one is the other's ancestor
//! in the splay tree, and names the arc between them on that side. The root of a splay tree names
//! the dashed arc above its path.
//!
//! Rotations only mark minima as stale. A search renews those it needs, in time that the rotations
//! have paid for, so operations on the shape alone never touch a value.

use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut};

use slab::Slab;

use crate::{LONG_WALK, NIL, Value};

pub(crate) const LEFT: usize = 0;
pub(crate) const RIGHT: usize = 1;

/// Twice the key of an arc, plus the index of its upward value.
pub(crate) type Way = u32;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ArcRecord<V, L> {
    pub values: [V; 2],
    pub label: L,
}

/// Invariant: a record's own fields are current once its splay ancestors have pushed; `flipped` and
/// `pending` are owed to its children, in that order. `ways[side]` is in use if that child exists.
/// The splay ancestors of a stale record are stale.
#[derive(Clone, Debug)]
pub(crate) struct Record<V> {
    /// In the splay tree, or else the node above the path.
    pub parent: u32,
    pub children: [u32; 2],
    pub ways: [Way; 2],
    pub dashed: Way,
    pub stamp: u32,
    pub degree: u32,
    flipped: bool,
    stale: bool,
    pending: V,
    /// Upwards and downwards, over the arcs in this splay subtree; the greatest value if there are none.
    pub least: [V; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Paths<V, L> {
    pub records: Slab<Record<V>>,
    pub arcs: Slab<ArcRecord<V, L>>,
    pub rotations: u64,
    trail: Vec<u32>,
}

impl<V, L> Index<u32> for Paths<V, L> {
    type Output = Record<V>;

    #[inline(always)]
    fn index(&self, key: u32) -> &Self::Output {
        self.records
            .get(key as usize)
            .unwrap_or_else(|| unreachable!())
    }
}

impl<V, L> IndexMut<u32> for Paths<V, L> {
    #[inline(always)]
    fn index_mut(&mut self, key: u32) -> &mut Self::Output {
        self.records
            .get_mut(key as usize)
            .unwrap_or_else(|| unreachable!())
    }
}

impl<V: Value> Record<V> {
    pub fn alone(stamp: u32) -> Self {
        let least = [V::max_value(); 2];
        Self {
            parent: NIL,
            children: [NIL; 2],
            ways: [0; 2],
            dashed: 0,
            stamp,
            degree: 0,
            flipped: false,
            stale: false,
            pending: V::zero(),
            least,
        }
    }

    /// Reverses the path of this splay subtree.
    #[inline(always)]
    pub fn flip(&mut self) {
        self.children = [self.children[1], self.children[0]];
        self.ways = [self.ways[1] ^ 1, self.ways[0] ^ 1];
        self.least = [self.least[1], self.least[0]];
        self.pending = -self.pending;
        self.flipped ^= true;
    }
}

impl<V: Value, L: Copy + Default> Paths<V, L> {
    pub fn new() -> Self {
        let (mut records, mut arcs) = (Slab::new(), Slab::new());
        records.insert(Record::alone(0));
        arcs.insert(ArcRecord {
            values: [V::max_value(); 2],
            label: L::default(),
        });
        Self {
            records,
            arcs,
            rotations: 0,
            trail: Vec::new(),
        }
    }

    /// The upward and downward values of the arc on one side of a node; the greatest if there is none.
    #[inline]
    pub fn values_beside(&self, node: u32, side: usize) -> [V; 2] {
        let record = &self[node];
        let way = select_unpredictable(record.children[side] == NIL, 0, record.ways[side]) as usize;
        let values = &self.arcs[way / 2].values;
        [values[way % 2], values[1 - way % 2]]
    }

    /// Adds `delta` upwards, and takes it downwards, on the arc on one side of a node.
    pub fn shift_beside(&mut self, node: u32, side: usize, delta: V) {
        let Record { children, ways, .. } = self[node];
        if children[side] != NIL {
            let way = ways[side] as usize;
            let values = &mut self.arcs[way / 2].values;
            values[way % 2] = values[way % 2] + delta;
            values[1 - way % 2] = values[1 - way % 2] - delta;
        }
    }

    /// Does the same on every arc in a splay subtree.
    pub fn shift(&mut self, node: u32, delta: V) {
        if self[node].children == [NIL; 2] {
            return;
        }
        self.shift_beside(node, LEFT, delta);
        self.shift_beside(node, RIGHT, delta);
        let record = &mut self[node];
        record.pending = record.pending + delta;
        if !record.stale {
            record.least = [record.least[0] + delta, record.least[1] - delta];
        }
    }

    /// Settles what a node owes its children, and returns them.
    #[inline(always)]
    pub fn push(&mut self, node: u32) -> [u32; 2] {
        let record = &mut self[node];
        let (children, pending) = (record.children, record.pending);
        if record.flipped {
            record.flipped = false;
            self[children[LEFT]].flip();
            self[children[RIGHT]].flip();
        }
        if !pending.is_zero() {
            self[node].pending = V::zero();
            self.shift(children[LEFT], pending);
            self.shift(children[RIGHT], pending);
        }
        children
    }

    /// Renews the stale minima in a splay subtree.
    pub fn renew(&mut self, top: u32) {
        let mut stale = std::mem::take(&mut self.trail);
        stale.extend(self[top].stale.then_some(top));
        let mut next = 0;
        while let Some(&node) = stale.get(next) {
            for child in self.push(node) {
                stale.push(child);
                stale.truncate(stale.len() - usize::from(!self[child].stale));
            }
            next += 1;
        }
        while let Some(node) = stale.pop() {
            let [left, right] = self[node].children;
            let (left, right) = (self[left].least, self[right].least);
            let (before, after) = (
                self.values_beside(node, LEFT),
                self.values_beside(node, RIGHT),
            );
            let least = |way: usize| left[way].min(before[way]).min(right[way].min(after[way]));
            let record = &mut self[node];
            (record.least, record.stale) = ([least(0), least(1)], false);
        }
        self.trail = stale;
    }

    /// Puts `lowered` below a node that was on its `side`. `inner` is that node's child on the other
    /// side and `way` the arc there, before and after.
    #[inline(always)]
    fn lower(
        &mut self,
        lowered: u32,
        side: usize,
        above: u32,
        (inner, way): (u32, Way),
    ) -> (u32, Way) {
        self[inner].parent = lowered;
        let record = &mut self[lowered];
        (record.parent, record.children[side], record.stale) = (above, inner, true);
        (
            lowered,
            select_unpredictable(inner == NIL, record.ways[side], way),
        )
    }

    /// Makes `node` the root of its splay tree, and pushes it.
    #[inline(always)]
    pub fn splay(&mut self, node: u32) {
        let (mut top, mut above) = (node, self[node].parent);
        let mut owing = false;
        let mut depth = 0;
        loop {
            let record = &self[above];
            if (record.children[LEFT] != top) & (record.children[RIGHT] != top) {
                break;
            }
            owing |= record.flipped | !record.pending.is_zero();
            (top, above, depth) = (above, record.parent, depth + 1);
        }
        if owing {
            self.push_from_above(node, depth);
        }
        self.push(node);
        if depth > 0 {
            self.rotate_up(node, depth);
        }
        let dashed = self[top].dashed;
        let record = &mut self[node];
        (record.parent, record.dashed, record.stale) = (above, dashed, true);
    }

    fn push_from_above(&mut self, mut node: u32, depth: u32) {
        let mut trail = std::mem::take(&mut self.trail);
        trail.extend((0..depth).map(|_| {
            node = self[node].parent;
            node
        }));
        for &ancestor in trail.iter().rev() {
            self.push(ancestor);
        }
        trail.clear();
        self.trail = trail;
    }

    #[inline(always)]
    fn rotate_up(&mut self, node: u32, depth: u32) {
        let Record {
            mut parent,
            children,
            ways,
            ..
        } = self[node];
        let mut sides = [(children[LEFT], ways[LEFT]), (children[RIGHT], ways[RIGHT])];
        // The child that `parent` still names in place of `node`.
        let mut below = node;
        for _ in 0..depth / 2 {
            let record = &self[parent];
            let (grandparent, side) = (record.parent, usize::from(record.children[RIGHT] == below));
            let far = (record.children[1 - side], record.ways[1 - side]);
            let upper = &self[grandparent];
            let (next, upper_side) = (upper.parent, usize::from(upper.children[RIGHT] == parent));
            sides[1 - side] = self.lower(parent, side, node, sides[1 - side]);
            // Zig-zig puts the grandparent below the parent, and zig-zag below the node.
            let straight = side == upper_side;
            let (holder, inner) =
                select_unpredictable(straight, (parent, far), (node, sides[side]));
            let lowered = self.lower(grandparent, upper_side, holder, inner);
            sides[side] = select_unpredictable(straight, sides[side], lowered);
            let record = &mut self[parent];
            (record.children[1 - side], record.ways[1 - side]) =
                select_unpredictable(straight, lowered, far);
            (below, parent) = (grandparent, next);
        }
        if depth % 2 == 1 {
            let side = usize::from(self[parent].children[RIGHT] == below);
            sides[1 - side] = self.lower(parent, side, node, sides[1 - side]);
        }
        let record = &mut self[node];
        (record.children, record.ways) = (
            [sides[LEFT].0, sides[RIGHT].0],
            [sides[LEFT].1, sides[RIGHT].1],
        );
        self.rotations += u64::from(depth);
    }

    /// Makes the path from the root to `node` solid, with `node` last and at its splay root.
    /// Returns the node where the path joined the root's former one.
    pub fn expose(&mut self, node: u32) -> u32 {
        let (mut below, mut joining, mut current, mut paths) = (NIL, 0, node, 0);
        while current != NIL {
            self.splay(current);
            let record = &mut self[current];
            let parted = std::mem::replace(&mut record.children[RIGHT], below);
            let parting = std::mem::replace(&mut record.ways[RIGHT], joining);
            (below, joining, current, paths) = (current, record.dashed, record.parent, paths + 1);
            self[parted].dashed = parting;
        }
        // Every node above `node` has just been pushed.
        if paths > 1 {
            self.rotate_up(node, paths - 1);
            self[node].parent = NIL;
        }
        below
    }

    /// The last node on one side of the splay subtree of `node`, which is as for `pay_for_descent`.
    #[inline]
    pub fn outermost(&mut self, mut node: u32, side: usize, mut depth: u32) -> u32 {
        while let child @ 1.. = self.push(node)[side] {
            (node, depth) = (child, depth + 1);
        }
        self.pay_for_descent(node, depth);
        node
    }

    /// Splays a node if it was far down. It is on the root's path, and it and its `depth` splay
    /// ancestors have pushed.
    #[inline]
    pub fn pay_for_descent(&mut self, node: u32, depth: u32) {
        if depth > LONG_WALK {
            self.rotate_up(node, depth);
            let record = &mut self[node];
            (record.parent, record.stale) = (NIL, true);
        }
    }
}
