//! Dynamic trees with a value on each node.

use crate::euler_tours::{Token, Tours};
use crate::ids::{Ids, NIL};
use crate::{Arc, ArcForest, Error, NodeId, Value};

/// Rooted trees whose nodes have values, with adding and searching over subtrees.
///
/// Every operation is O(log n) amortized, and panics if given a node that was removed.
///
/// ```
/// use linkcut::NodeForest;
///
/// let mut forest = NodeForest::new();
/// let [a, b, c] = [4, 7, 9].map(|value| forest.make_tree(value));
/// forest.link(b, a)?;
/// forest.link(c, b)?;
/// forest.add_value(b, -5);
/// assert_eq!(forest.find_min_node(a), (b, 2));
/// assert_eq!(forest.find_node_value(c), 4);
/// # Ok::<(), linkcut::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct NodeForest<V> {
    /// The values. Tours have no roots.
    tours: Tours<V>,
    /// The roots and parents. Each arc's label is its two tokens.
    shape: ArcForest<i8, [u32; 2]>,
    /// For each node, its token.
    tokens: Vec<u32>,
    ids: Ids,
}

impl<V: Value> Default for NodeForest<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<V: Value> NodeForest<V> {
    /// An empty forest.
    pub fn new() -> Self {
        Self {
            tours: Tours::new(),
            shape: ArcForest::new(),
            tokens: vec![NIL],
            ids: Ids::new(),
        }
    }

    /// Adds a tree of one node.
    pub fn make_tree(&mut self, value: V) -> NodeId {
        let entry = self.tours.tokens.vacant_entry();
        let node = self.ids.add(&mut self.tokens, crate::narrow(entry.key()));
        entry.insert(Token::node(self.ids.key(node), value));
        // The same additions and removals give both the same names.
        self.shape.make_tree();
        node
    }

    /// Removes a tree of one node.
    ///
    /// # Errors
    /// [`Error::NotAlone`] if the node has a parent or a child.
    pub fn remove(&mut self, node: NodeId) -> Result<(), Error> {
        self.shape.remove(node)?;
        self.tours.tokens.remove(self.key(node) as usize);
        self.ids.remove(self.ids.key(node));
        Ok(())
    }

    /// Makes `parent` the parent of the root `node`.
    ///
    /// # Errors
    /// [`Error::NotARoot`] if `node` has a parent, or else [`Error::Cycle`] if `parent` is in its tree.
    pub fn link(&mut self, node: NodeId, parent: NodeId) -> Result<(), Error> {
        let ends = [self.key(node), self.key(parent)];
        let label = self.tours.reserve_arc();
        let linked = self.shape.link(
            node,
            parent,
            Arc {
                up: 0,
                down: 0,
                label,
            },
        );
        match linked {
            Ok(()) => self.tours.link(ends, label),
            Err(_) => self.tours.release_arc(label),
        }
        linked
    }

    /// Removes the arc from `node` to its parent.
    ///
    /// # Errors
    /// [`Error::NoParent`] if `node` is a root.
    pub fn cut(&mut self, node: NodeId) -> Result<(), Error> {
        let arc = self.shape.cut(node)?;
        self.tours.cut(arc.label);
        self.tours.release_arc(arc.label);
        Ok(())
    }

    /// Makes `node` the root of its tree.
    pub fn evert(&mut self, node: NodeId) {
        self.shape.evert(node);
    }

    /// The parent of `node`, unless it is a root.
    pub fn find_parent(&mut self, node: NodeId) -> Option<NodeId> {
        self.shape.find_parent(node)
    }

    /// The root of the tree of `node`.
    pub fn find_root(&mut self, node: NodeId) -> NodeId {
        self.shape.find_root(node)
    }

    /// The value of `node`.
    #[inline]
    pub fn find_node_value(&mut self, node: NodeId) -> V {
        self.tours.value(self.key(node))
    }

    /// Sets the value of `node`.
    #[inline]
    pub fn change_node_value(&mut self, node: NodeId, value: V) {
        self.tours.set_value(self.key(node), value);
    }

    /// Adds `delta` to the values of `node` and its descendants.
    pub fn add_value(&mut self, node: NodeId, delta: V) {
        self.within_subtree(node, |forest| forest.add_tree_value(node, delta));
    }

    /// A node of least value among `node` and its descendants, and that value. Which of several is
    /// returned depends only on the operations so far.
    pub fn find_min_node(&mut self, node: NodeId) -> (NodeId, V) {
        self.within_subtree(node, |forest| forest.find_tree_min_node(node))
    }

    /// [`add_value`](Self::add_value) at the root of the tree of `node`, only faster.
    #[inline]
    pub fn add_tree_value(&mut self, node: NodeId, delta: V) {
        self.tours.add(self.key(node), delta);
    }

    /// [`find_min_node`](Self::find_min_node) at the root of the tree of `node`, only faster.
    #[inline]
    pub fn find_tree_min_node(&mut self, node: NodeId) -> (NodeId, V) {
        let index = self.tours.find_least(self.key(node));
        let Token { node, least, .. } = self.tours[index];
        (self.ids.id(node), least)
    }

    /// The splay rotations so far, by which tests measure the work done. It may change or go.
    pub(crate) fn rotations(&self) -> u64 {
        self.tours.rotations + self.shape.rotations()
    }

    /// Runs `operation` while the subtree of `node` is a tour of its own.
    fn within_subtree<T>(&mut self, node: NodeId, operation: impl FnOnce(&mut Self) -> T) -> T {
        let (Some(arc), Some(parent)) = (self.shape.find_value(node), self.find_parent(node))
        else {
            return operation(self);
        };
        self.tours.cut(arc.label);
        let result = operation(self);
        self.tours
            .link([self.key(node), self.key(parent)], arc.label);
        result
    }

    #[inline]
    #[track_caller]
    fn key(&self, node: NodeId) -> u32 {
        self.tokens[self.ids.key(node) as usize]
    }
}
