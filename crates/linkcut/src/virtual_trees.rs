//! The virtual trees behind [`NodeForest`](crate::NodeForest), with values in difference form.
//!
//! Each solid path is a splay tree, whose records have an inner and an outer child as in
//! [`paths`](crate::paths). The paths that hang on one node form a second kind of splay tree, of their
//! roots, so that no record has more than five children whatever the degree of its node.
//!
//! An access alternates between the two kinds. Give the splay root of a hanging path two ranks, one without
//! its siblings and one with them: then the costs of the splays and of the splices telescope. An access
//! makes O(log n) splices amortized, by the argument on heavy and light arcs. It takes a path out of a
//! tree of siblings without putting another in only as often as paths have been added to such trees,
//! which is at most once an access. So it takes O(log n) amortized time.

use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut};

use crate::ids::NIL;
use crate::paths::{INNER, OUTER};
use crate::{LONG_WALK, Value};

/// Where the inner and the outer child of each kind of splay tree are among a record's children.
const PATH: usize = 0;
const SIBLINGS: usize = 3;
/// The child that is the root of the tree of the paths that hang on the node.
pub(crate) const HANGING: usize = 2;

/// Invariant: only the splay root of a hanging path has siblings. Both numbers of `NIL` are zero, and
/// it has no children.
#[derive(Clone, Debug)]
pub(crate) struct Record<V> {
    pub parent: u32,
    pub children: [u32; 5],
    /// The node's value, minus its parent's if it has one.
    pub value: V,
    /// The least value in its virtual subtree, minus the same.
    pub least: V,
}

impl<V: Value> Record<V> {
    pub fn alone(value: V) -> Self {
        Self {
            parent: NIL,
            children: [NIL; 5],
            value,
            least: value,
        }
    }
}

/// A node, the root of its virtual tree, and the node's own value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<V> {
    pub node: u32,
    pub top: u32,
    pub value: V,
}

#[derive(Clone, Debug)]
pub(crate) struct VirtualTrees<V> {
    pub records: Vec<Record<V>>,
    /// The node that was last found, until any tree changes shape or another value changes. It saves
    /// the walks up from there. Its node is `NIL` if there is none.
    finger: Place<V>,
    pub rotations: u64,
}

impl<V> Index<u32> for VirtualTrees<V> {
    type Output = Record<V>;

    #[inline(always)]
    fn index(&self, key: u32) -> &Record<V> {
        &self.records[key as usize]
    }
}

impl<V> IndexMut<u32> for VirtualTrees<V> {
    #[inline(always)]
    fn index_mut(&mut self, key: u32) -> &mut Record<V> {
        &mut self.records[key as usize]
    }
}

impl<V: Value> VirtualTrees<V> {
    pub fn new() -> Self {
        Self {
            records: vec![Record::alone(V::zero())],
            finger: Place {
                node: NIL,
                top: NIL,
                value: V::zero(),
            },
            rotations: 0,
        }
    }

    /// Sums the differences from `node` up. Only a long walk changes any shape.
    #[inline]
    pub fn locate(&mut self, node: u32) -> Place<V> {
        if node == self.finger.node {
            return self.finger;
        }
        let (mut top, mut value, mut depth) = (node, self[node].value, 0);
        while let above @ 1.. = self[top].parent {
            (top, value, depth) = (above, value + self[above].value, depth + 1);
        }
        if depth > LONG_WALK {
            self.expose(node);
            top = node;
        }
        Place { node, top, value }
    }

    /// Finds a node of value `least` in the virtual subtree of `node`, where that is the least.
    #[inline]
    pub fn find_least(&mut self, mut node: u32, mut top: u32, least: V) -> u32 {
        let mut depth = 0;
        loop {
            let record = &self[node];
            let below = record.least - record.value;
            if below.is_zero() {
                break;
            }
            node = record.children.into_iter().fold(NIL, |found, child| {
                select_unpredictable(self[child].least == below, child, found)
            });
            depth += 1;
        }
        if depth > LONG_WALK {
            self.expose(node);
            top = node;
        }
        self.finger = Place {
            node,
            top,
            value: least,
        };
        node
    }

    /// Adds to every value in the tree of `node`.
    #[inline]
    pub fn add_to_tree(&mut self, node: u32, delta: V) {
        let mut place = self.locate(node);
        self.shift(place.top, delta);
        place.value = place.value + delta;
        self.finger = place;
    }

    #[inline]
    pub fn set_value(&mut self, mut node: u32, value: V) {
        let place = self.locate(node);
        let delta = value - place.value;
        self.finger = Place { value, ..place };
        for child in self[node].children {
            self.shift(child, -delta);
        }
        self[node].value = self[node].value + delta;
        while node != NIL {
            let before = self[node].least;
            if self.renew::<5>(node) == before {
                return;
            }
            node = self[node].parent;
        }
    }

    /// Adds to the values of an exposed node and its descendants.
    pub fn add_to_subtree(&mut self, node: u32, delta: V) {
        self.shift(self[node].children[INNER], -delta);
        self[node].value = self[node].value + delta;
        self.renew::<5>(node);
    }

    /// Makes the tree of the virtual root `path` the rest of the path of an exposed node.
    pub fn extend_path(&mut self, node: u32, path: u32) {
        self.adopt(node, OUTER, path, -self[node].value);
        self.renew::<5>(node);
    }

    /// Makes the ancestors of an exposed node a tree of their own.
    pub fn cut_above(&mut self, node: u32) {
        let above = std::mem::replace(&mut self[node].children[INNER], NIL);
        self.shift(above, self[node].value);
        self[above].parent = NIL;
        self.reverse(above);
        self.renew::<5>(node);
    }

    /// Prepares a path's subtree for a parent at its other end.
    #[inline(always)]
    pub fn reverse(&mut self, node: u32) {
        self[node].children.swap(INNER, OUTER);
    }

    /// The node of a path's subtree that is next to its parent.
    pub fn nearest(&mut self, mut node: u32) -> u32 {
        let (mut next, mut depth) = (self[node].children[INNER], 0);
        while next != NIL {
            (node, next, depth) = (next, self[next].children[OUTER], depth + 1);
        }
        if depth > LONG_WALK {
            self.splay(node);
        }
        node
    }

    /// Makes the path from the root to `node` solid, with `node` last. Returns the virtual root.
    pub fn access(&mut self, mut node: u32) -> u32 {
        self.finger.node = NIL;
        self.splay(node);
        let [_, parted, hanging, ..] = self[node].children;
        if parted != NIL {
            self.adopt(parted, SIBLINGS + OUTER, hanging, -self[parted].value);
            self.renew::<5>(parted);
            (self[node].children[OUTER], self[node].children[HANGING]) = (NIL, parted);
        }
        while self[node].parent != NIL {
            self.splay_sibling(node);
            let above = self[node].parent;
            self.splay(above);
            self.splice(above, node);
            node = above;
        }
        node
    }

    /// As [`access`](Self::access), and makes `node` the virtual root.
    pub fn expose(&mut self, node: u32) {
        self.access(node);
        self.splay(node);
    }

    /// Exchanges the rest of the path of a splay root with the path at the top of those that hang on it.
    #[inline(always)]
    fn splice(&mut self, node: u32, path: u32) {
        let mut parted = std::mem::replace(&mut self[node].children[OUTER], path);
        let offset = self[path].value;
        if parted == NIL {
            // A sibling takes the place of the path: the outermost of one side, which has room for the other.
            let [.., inner, outer] = self[path].children;
            self[path].children[SIBLINGS..].fill(NIL);
            let (first, rest) = select_unpredictable(inner == NIL, (outer, NIL), (inner, outer));
            self.adopt(node, HANGING, first, offset);
            if rest != NIL {
                parted = first;
                while let next @ 1.. = self[parted].children[SIBLINGS + OUTER] {
                    parted = next;
                }
                self.splay_sibling(parted);
                self.adopt(parted, SIBLINGS + OUTER, rest, offset - self[parted].value);
                self.renew::<5>(parted);
            }
        } else {
            self[node].children[HANGING] = parted;
            self.pass_siblings(path, parted, offset - self[parted].value);
            self.renew::<5>(parted);
        }
        self.renew::<3>(path);
    }

    /// Makes `node` the root of the splay tree of its path.
    #[inline]
    fn splay(&mut self, node: u32) {
        if let Some((root, value)) = self.lift::<PATH, 3>(node) {
            self.pass_siblings(root, node, value - self[node].value);
            self.replace_child::<3>(self[node].parent, HANGING, root, node);
            self.renew::<5>(node);
        }
    }

    /// Makes the splay root of a hanging path the root of its tree of siblings.
    #[inline(always)]
    fn splay_sibling(&mut self, node: u32) {
        if self.lift::<SIBLINGS, 5>(node).is_some() {
            let above = self[node].parent;
            self[above].children[HANGING] = node;
            self.renew::<5>(node);
        }
    }

    /// Splays `node` in its tree of one `KIND`, where the first `SEEN` children of a record count. Returns
    /// the former root and its former difference, unless that is `node`.
    #[inline(always)]
    fn lift<const KIND: usize, const SEEN: usize>(&mut self, node: u32) -> Option<(u32, V)> {
        let mut root = None;
        loop {
            let parent = self[node].parent;
            if !self.is_child::<KIND>(node, parent) {
                return root;
            }
            let grandparent = self[parent].parent;
            if !self.is_child::<KIND>(parent, grandparent) {
                root = Some((parent, self[parent].value));
                self.rotate::<KIND, SEEN>(node);
                return root;
            }
            root = Some((grandparent, self[grandparent].value));
            let is_straight = self[parent].children[KIND + OUTER] == node;
            self.rotate::<KIND, SEEN>(select_unpredictable(is_straight, parent, node));
            self.rotate::<KIND, SEEN>(node);
        }
    }

    #[inline(always)]
    fn is_child<const KIND: usize>(&self, node: u32, parent: u32) -> bool {
        let children = &self[parent].children;
        (children[KIND + INNER] == node) | (children[KIND + OUTER] == node)
    }

    /// Lifts a record above its parent. Its own least value is left to the caller.
    #[inline(always)]
    fn rotate<const KIND: usize, const SEEN: usize>(&mut self, node: u32) {
        let pair = |record: &Record<V>| [record.children[KIND], record.children[KIND + 1]];
        let (parent, value, [inner, outer]) =
            (self[node].parent, self[node].value, pair(&self[node]));
        let lowered = &mut self[parent];
        let (grandparent, above, [first, second]) = (lowered.parent, lowered.value, pair(lowered));
        (lowered.parent, lowered.value) = (node, -value);
        lowered.children[KIND + OUTER] = first ^ second ^ node;

        let record = &mut self[node];
        (record.parent, record.value) = (grandparent, value + above);
        [record.children[KIND], record.children[KIND + 1]] =
            select_unpredictable(first == node, [outer, parent], [parent, outer]);
        self.replace_child::<2>(grandparent, KIND, parent, node);

        self.adopt(parent, KIND + INNER, inner, value);
        self[inner].children.swap(KIND, KIND + 1);
        self.renew::<SEEN>(parent);
        self.rotations += 1;
    }

    /// Puts `new` for `old` among `COUNT` children of `parent`, from the `first` on.
    #[inline(always)]
    fn replace_child<const COUNT: usize>(&mut self, parent: u32, first: usize, old: u32, new: u32) {
        for child in &mut self[parent].children[first..first + COUNT] {
            *child = select_unpredictable(*child == old, new, *child);
        }
    }

    /// Moves the siblings of one record to another, whose value is less by `offset`.
    #[inline(always)]
    fn pass_siblings(&mut self, from: u32, to: u32, offset: V) {
        for place in [SIBLINGS + INNER, SIBLINGS + OUTER] {
            let sibling = std::mem::replace(&mut self[from].children[place], NIL);
            self.adopt(to, place, sibling, offset);
        }
    }

    /// Gives a record a child, whose former parent's value was greater by `offset`.
    #[inline(always)]
    fn adopt(&mut self, parent: u32, place: usize, child: u32, offset: V) {
        self[parent].children[place] = child;
        self[child].parent = parent;
        self.shift(child, offset);
    }

    /// Adds to every value in a virtual subtree.
    #[inline(always)]
    fn shift(&mut self, node: u32, delta: V) {
        let delta = select_unpredictable(node == NIL, V::zero(), delta);
        let record = &mut self[node];
        (record.value, record.least) = (record.value + delta, record.least + delta);
    }

    /// Derives and returns a record's least value from its first `SEEN` children.
    #[inline(always)]
    fn renew<const SEEN: usize>(&mut self, node: u32) -> V {
        let children = self[node].children[..SEEN].iter();
        let below = children.fold(V::zero(), |least, &child| least.min(self[child].least));
        let record = &mut self[node];
        record.least = record.value + below;
        record.least
    }
}
