//! The splay trees behind [`NodeForest`](crate::NodeForest), one for the cyclic Euler tour of each
//! tree. A tour has a token for each node and two for each arc, so a node's degree costs nothing.

use std::hint::select_unpredictable;
use std::ops::{Index, IndexMut};

use slab::Slab;

use crate::ids::NIL;
use crate::{LONG_WALK, Value};

/// Values are kept as differences, so that adding to a root adds to its tour. The greatest value
/// stands for none: an arc's token has no `own`, and a subtree without nodes has no `least`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<V> {
    parent: u32,
    children: [u32; 2],
    /// The key of its node; `NIL` for an arc.
    pub node: u32,
    /// The least value in this splay subtree, minus that in its parent's.
    pub least: V,
    /// The node's value, minus the least in this splay subtree.
    own: V,
}

#[derive(Clone, Debug)]
pub(crate) struct Tours<V> {
    pub tokens: Slab<Token<V>>,
    pub rotations: u64,
}

impl<V> Index<u32> for Tours<V> {
    type Output = Token<V>;

    #[inline]
    fn index(&self, key: u32) -> &Token<V> {
        &self.tokens[key as usize]
    }
}

impl<V> IndexMut<u32> for Tours<V> {
    #[inline]
    fn index_mut(&mut self, key: u32) -> &mut Token<V> {
        &mut self.tokens[key as usize]
    }
}

#[inline]
fn plus<V: Value>(value: V, base: V) -> V {
    value + select_unpredictable(value == V::max_value(), V::zero(), base)
}

#[inline]
fn minus<V: Value>(value: V, base: V) -> V {
    value - select_unpredictable(value == V::max_value(), V::zero(), base)
}

impl<V: Value> Token<V> {
    pub fn node(node: u32, value: V) -> Self {
        Self {
            parent: NIL,
            children: [NIL; 2],
            node,
            least: value,
            own: V::zero(),
        }
    }

    fn arc() -> Self {
        Self {
            own: V::max_value(),
            ..Self::node(NIL, V::max_value())
        }
    }
}

impl<V: Value> Tours<V> {
    pub fn new() -> Self {
        let mut tokens = Slab::new();
        tokens.insert(Token::arc());
        Self {
            tokens,
            rotations: 0,
        }
    }

    #[inline]
    pub fn value(&mut self, node: u32) -> V {
        let (mut value, mut current, mut climbed) = (self[node].own, node, 0);
        while current != NIL {
            let token = &self[current];
            (value, current, climbed) = (value + token.least, token.parent, climbed + 1);
        }
        if climbed > LONG_WALK {
            self.splay(node);
        }
        value
    }

    #[inline]
    pub fn set_value(&mut self, node: u32, value: V) {
        self.splay(node);
        let children = self.take_children(node);
        self.assemble(node, value, children);
    }

    /// Adds to every value in the tour of `token`.
    #[inline]
    pub fn add(&mut self, token: u32, delta: V) {
        self.splay(token);
        self[token].least = plus(self[token].least, delta);
    }

    /// Splays and returns a node of least value in the tour of `token`.
    #[inline]
    pub fn find_least(&mut self, mut token: u32) -> u32 {
        self.splay(token);
        while !self[token].own.is_zero() {
            let [left, right] = self[token].children;
            token = select_unpredictable(self[left].least.is_zero(), left, right);
        }
        self.splay(token);
        token
    }

    /// Two tokens for an arc, in no tour yet.
    pub fn reserve_arc(&mut self) -> [u32; 2] {
        [(); 2].map(|()| crate::narrow(self.tokens.insert(Token::arc())))
    }

    pub fn release_arc(&mut self, arc: [u32; 2]) {
        for token in arc {
            self.tokens.remove(token as usize);
        }
    }

    /// Joins the tours of two nodes by an arc's tokens.
    pub fn link(&mut self, nodes: [u32; 2], arc: [u32; 2]) {
        let tours = nodes.map(|node| self.start_at(node));
        self.assemble(arc[0], V::max_value(), tours);
        self.assemble(arc[1], V::max_value(), [arc[0], NIL]);
    }

    /// Takes out an arc's tokens. What lies between them is one tour, and the rest another.
    pub fn cut(&mut self, arc: [u32; 2]) {
        self.splay(arc[0]);
        let [before, after] = self.take_children(arc[0]);
        self.join(after, before);
        self.splay(arc[1]);
        self.take_children(arc[1]);
    }

    /// Turns the tour so that it begins at `node`, and returns its splay root.
    fn start_at(&mut self, node: u32) -> u32 {
        self.splay(node);
        let value = self.value(node);
        let [before, after] = self.take_children(node);
        let rest = self.join(after, before);
        self.assemble(node, value, [NIL, rest]);
        node
    }

    fn join(&mut self, mut left: u32, right: u32) -> u32 {
        if left == NIL {
            return right;
        }
        while self[left].children[1] != NIL {
            left = self[left].children[1];
        }
        self.splay(left);
        let value = plus(self[left].own, self[left].least);
        let [before, _] = self.take_children(left);
        self.assemble(left, value, [before, right]);
        left
    }

    /// Makes roots of the children of a root.
    #[inline]
    fn take_children(&mut self, root: u32) -> [u32; 2] {
        let Token {
            children, least, ..
        } = self[root];
        for child in children {
            let child = &mut self[child];
            (child.parent, child.least) = (NIL, plus(child.least, least));
        }
        children
    }

    /// Puts `token`, whose value is `value`, above two roots.
    #[inline]
    fn assemble(&mut self, token: u32, value: V, children: [u32; 2]) {
        let least = value
            .min(self[children[0]].least)
            .min(self[children[1]].least);
        for child in children {
            let child = &mut self[child];
            (child.parent, child.least) = (token, minus(child.least, least));
        }
        let token = &mut self[token];
        (token.children, token.least, token.own) = (children, least, minus(value, least));
    }

    /// Lifts `token`, which is on `side` of `parent`, and leaves the link from above to the caller.
    /// The token's `least` is `offset`, counted from the parent's; the two then start from one base.
    #[inline]
    fn rotate(&mut self, token: u32, parent: u32, side: usize, offset: V) {
        let lifted = &mut self[token];
        let (outer, inner) = (lifted.children[side], lifted.children[1 - side]);
        lifted.children[1 - side] = parent;
        lifted.own = plus(lifted.own, offset);
        self[outer].least = plus(self[outer].least, offset);

        let (own, far) = (self[parent].own, self[parent].children[1 - side]);
        let (inner_least, far_least) = (plus(self[inner].least, offset), self[far].least);
        let least = own.min(inner_least).min(far_least);
        self[far].least = minus(far_least, least);
        let moved = &mut self[inner];
        (moved.parent, moved.least) = (parent, minus(inner_least, least));
        let lowered = &mut self[parent];
        (lowered.parent, lowered.least, lowered.own) = (token, least, minus(own, least));
        lowered.children[side] = inner;
    }

    #[inline]
    fn splay(&mut self, token: u32) {
        if self[token].parent != NIL {
            self.splay_deep(token);
        }
    }

    fn splay_deep(&mut self, token: u32) {
        // `below` is the child that `parent` still names in place of `token`.
        let (mut below, mut parent, mut least) = (token, self[token].parent, self[token].least);
        while parent != NIL {
            let Token {
                parent: grandparent,
                least: parent_least,
                children,
                ..
            } = self[parent];
            let side = usize::from(children[1] == below);
            if grandparent == NIL {
                self.rotate(token, parent, side, least);
                self.rotations += 1;
                least = parent_least;
                break;
            }
            let upper = self[grandparent];
            let upper_side = usize::from(upper.children[1] == parent);
            if side == upper_side {
                self[parent].children[side] = NIL;
                self.rotate(parent, grandparent, side, parent_least);
                self.rotate(token, parent, side, plus(least, parent_least));
            } else {
                self.rotate(token, parent, side, least);
                self.rotate(token, grandparent, upper_side, parent_least);
            }
            self.rotations += 2;
            (below, parent, least) = (grandparent, upper.parent, upper.least);
        }
        let token = &mut self[token];
        (token.parent, token.least) = (NIL, least);
    }
}
