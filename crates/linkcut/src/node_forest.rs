//! Dynamic trees with a value on each node.

use crate::ids::{Ids, NIL};
use crate::paths::INNER;
use crate::virtual_trees::{HANGING, Record, VirtualTrees};
use crate::{Error, NodeId, Value};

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
    trees: VirtualTrees<V>,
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
            trees: VirtualTrees::new(),
            ids: Ids::new(),
        }
    }

    /// Adds a tree of one node.
    pub fn make_tree(&mut self, value: V) -> NodeId {
        self.ids.add(&mut self.trees.records, Record::alone(value))
    }

    /// Removes a tree of one node.
    ///
    /// # Errors
    /// [`Error::NotAlone`] if the node has a parent or a child.
    pub fn remove(&mut self, node: NodeId) -> Result<(), Error> {
        let node = self.expose(node);
        if self.trees[node].children != [NIL; 5] {
            return Err(Error::NotAlone);
        }
        self.ids.remove(node);
        Ok(())
    }

    /// Makes `parent` the parent of the root `node`.
    ///
    /// # Errors
    /// [`Error::NotARoot`] if `node` has a parent, or else [`Error::Cycle`] if `parent` is in its tree.
    pub fn link(&mut self, node: NodeId, parent: NodeId) -> Result<(), Error> {
        let (parent, node) = (self.ids.key(parent), self.expose(node));
        if self.trees[node].children[INNER] != NIL {
            return Err(Error::NotARoot);
        }
        self.trees.expose(parent);
        if node == parent || self.trees[node].parent != NIL {
            return Err(Error::Cycle);
        }
        self.trees.extend_path(parent, node);
        Ok(())
    }

    /// Removes the arc from `node` to its parent.
    ///
    /// # Errors
    /// [`Error::NoParent`] if `node` is a root.
    pub fn cut(&mut self, node: NodeId) -> Result<(), Error> {
        let node = self.expose(node);
        if self.trees[node].children[INNER] == NIL {
            return Err(Error::NoParent);
        }
        self.trees.cut_above(node);
        Ok(())
    }

    /// Makes `node` the root of its tree.
    pub fn evert(&mut self, node: NodeId) {
        let top = self.trees.access(self.ids.key(node));
        self.trees.reverse(top);
    }

    /// The parent of `node`, unless it is a root.
    pub fn find_parent(&mut self, node: NodeId) -> Option<NodeId> {
        let node = self.expose(node);
        let above = self.trees[node].children[INNER];
        (above != NIL).then(|| self.ids.id(self.trees.nearest(above)))
    }

    /// The root of the tree of `node`.
    pub fn find_root(&mut self, node: NodeId) -> NodeId {
        let top = self.trees.access(self.ids.key(node));
        self.ids.id(self.trees.nearest(top))
    }

    /// The value of `node`.
    #[inline]
    pub fn find_node_value(&mut self, node: NodeId) -> V {
        self.trees.locate(self.ids.key(node)).value
    }

    /// Sets the value of `node`.
    #[inline]
    pub fn change_node_value(&mut self, node: NodeId, value: V) {
        self.trees.set_value(self.ids.key(node), value);
    }

    /// Adds `delta` to the values of `node` and its descendants.
    pub fn add_value(&mut self, node: NodeId, delta: V) {
        let node = self.expose(node);
        self.trees.add_to_subtree(node, delta);
    }

    /// A node of least value among `node` and its descendants, and that value. Which of several is
    /// returned depends only on the operations so far.
    pub fn find_min_node(&mut self, node: NodeId) -> (NodeId, V) {
        let top = self.expose(node);
        let Record {
            children, value, ..
        } = self.trees[top];
        let below = self.trees[children[HANGING]].least;
        if !below.is_negative() {
            return (node, value);
        }
        let found = self.trees.find_least(children[HANGING], top, value + below);
        (self.ids.id(found), value + below)
    }

    /// [`add_value`](Self::add_value) at the root of the tree of `node`, only faster.
    #[inline]
    pub fn add_tree_value(&mut self, node: NodeId, delta: V) {
        self.trees.add_to_tree(self.ids.key(node), delta);
    }

    /// [`find_min_node`](Self::find_min_node) at the root of the tree of `node`, only faster.
    #[inline]
    pub fn find_tree_min_node(&mut self, node: NodeId) -> (NodeId, V) {
        let top = self.trees.locate(self.ids.key(node)).top;
        let least = self.trees[top].least;
        (self.ids.id(self.trees.find_least(top, top, least)), least)
    }

    /// The splay rotations so far, by which tests measure the work done. It may change or go.
    pub(crate) fn rotations(&self) -> u64 {
        self.trees.rotations
    }

    #[track_caller]
    fn expose(&mut self, node: NodeId) -> u32 {
        let node = self.ids.key(node);
        self.trees.expose(node);
        node
    }
}
