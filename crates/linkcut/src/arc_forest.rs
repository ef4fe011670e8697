//! Dynamic trees with two values on each arc.

use crate::ids::{Ids, NIL};
use crate::paths::{AWAY, Access, INNER, OUTER, Paths, Record, TOWARDS};
use crate::{Error, NodeId, Value};

/// A way along a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// From child to parent.
    Up,
    /// From parent to child.
    Down,
}

/// The arc between a node and its parent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Arc<V, L = ()> {
    /// The value from the node to its parent.
    pub up: V,
    /// The value from the parent to the node.
    pub down: V,
    /// The user's own data.
    pub label: L,
}

/// What [`ArcForest::pivot`] did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pivot<V, L = ()> {
    /// How much went round the cycle.
    pub amount: V,
    /// The arc that is now outside the forest. `up` is its value along the cycle, which is zero.
    pub leaving: Arc<V, L>,
    /// The end at which the cycle enters that arc.
    pub leaving_tail: NodeId,
    /// The end of the new arc that became a child of the other; `None` if the new arc itself left.
    pub child: Option<NodeId>,
}

/// Rooted trees whose arcs have a value in each direction, such as residual capacities.
///
/// Every operation is O(log n) amortized, and panics if given a node that was removed.
///
/// ```
/// use linkcut::{Arc, ArcForest, Direction};
///
/// let mut forest = ArcForest::new();
/// let [a, b, c] = [(); 3].map(|()| forest.make_tree());
/// forest.link(a, b, Arc { up: 5, down: 0, label: () })?;
/// forest.link(b, c, Arc { up: 3, down: 1, label: () })?;
/// assert_eq!(forest.find_min_value(a, c, Direction::Up)?, Some((b, 3)));
/// forest.change_value(a, c, -3)?;
/// assert_eq!(forest.cut(b)?, Arc { up: 0, down: 4, label: () });
/// # Ok::<(), linkcut::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct ArcForest<V, L = ()> {
    paths: Paths<V, L>,
    ids: Ids,
}

impl<V: Value, L: Copy + Default> Default for ArcForest<V, L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<V: Value, L: Copy + Default> ArcForest<V, L> {
    /// An empty forest. `L` is the type of the labels on its arcs.
    pub fn new() -> Self {
        Self {
            paths: Paths::new(),
            ids: Ids::new(),
        }
    }

    /// Adds a tree of one node.
    pub fn make_tree(&mut self) -> NodeId {
        self.ids.add(&mut self.paths.records, Record::alone())
    }

    /// Removes a tree of one node.
    ///
    /// # Errors
    /// [`Error::NotAlone`] if the node has a parent or a child.
    pub fn remove(&mut self, node: NodeId) -> Result<(), Error> {
        let node = self.ids.key(node);
        let record = &self.paths[node];
        if (record.parent, record.children, record.hanging) != (NIL, [NIL; 2], 0) {
            return Err(Error::NotAlone);
        }
        self.ids.remove(node);
        Ok(())
    }

    /// Makes `parent` the parent of the root `node`.
    ///
    /// # Errors
    /// [`Error::NotARoot`] if `node` has a parent, or else [`Error::Cycle`] if `parent` is in its tree.
    pub fn link(&mut self, node: NodeId, parent: NodeId, arc: Arc<V, L>) -> Result<(), Error> {
        let (node, parent) = (self.ids.key(node), self.ids.key(parent));
        let paths = &mut self.paths;
        paths.expose(node);
        if paths[node].children[INNER] != NIL {
            return Err(Error::NotARoot);
        }
        paths.expose(parent);
        if node == parent || paths[node].parent != NIL {
            return Err(Error::Cycle);
        }
        paths.hang(node, parent, arc);
        Ok(())
    }

    /// Removes and returns the arc from `node` to its parent.
    ///
    /// # Errors
    /// [`Error::NoParent`] if `node` is a root.
    pub fn cut(&mut self, node: NodeId) -> Result<Arc<V, L>, Error> {
        let arc = self.find_value(node).ok_or(Error::NoParent)?;
        self.paths.split(self.ids.key(node), INNER);
        Ok(arc)
    }

    /// Makes `node` the root of its tree. Each value stays with its direction between two nodes.
    pub fn evert(&mut self, node: NodeId) {
        let path = self.paths.access(self.ids.key(node)).meeting;
        self.paths[path].reverse();
    }

    /// The parent of `node`, unless it is a root.
    pub fn find_parent(&mut self, node: NodeId) -> Option<NodeId> {
        let above = self.paths.above(self.ids.key(node))?;
        let parent = self.paths.nearest(above);
        Some(self.ids.id(self.paths.pay_for_descent(parent)))
    }

    /// The root of the tree of `node`.
    pub fn find_root(&mut self, node: NodeId) -> NodeId {
        let path = self.paths.access(self.ids.key(node)).meeting;
        let root = self.paths.nearest(path);
        self.ids.id(self.paths.pay_for_descent(root))
    }

    /// The lowest common ancestor of two nodes, if they are in one tree.
    pub fn find_common_ancestor(&mut self, first: NodeId, second: NodeId) -> Option<NodeId> {
        let fork = self.fork(self.ids.key(first), self.ids.key(second))?;
        Some(self.ids.id(fork.meeting))
    }

    /// The arc from `node` to its parent, unless it is a root.
    pub fn find_value(&mut self, node: NodeId) -> Option<Arc<V, L>> {
        let above = self.paths.above(self.ids.key(node))?;
        Some(self.paths[above].arc(AWAY))
    }

    /// The least value in `direction` on the path between `node` and `ancestor`, with the lower end
    /// of its arc; `None` if the path has no arc.
    ///
    /// Of equal values, the last in `direction` wins: the highest going up, the lowest going down.
    ///
    /// # Errors
    /// [`Error::NotAnAncestor`] unless `ancestor` is `node` or above it.
    pub fn find_min_value(
        &mut self,
        node: NodeId,
        ancestor: NodeId,
        direction: Direction,
    ) -> Result<Option<(NodeId, V)>, Error> {
        let top = self.isolate(node, ancestor)?;
        let path = self.paths[top].children[OUTER];
        if path == NIL {
            return Ok(None);
        }
        let is_up = direction == Direction::Up;
        let way = if is_up { TOWARDS } else { AWAY };
        let least = self.paths[path].bottleneck(way);
        let found = self.paths.search(path, way, is_up);
        let lower = self.paths.pay_for_descent(found);
        Ok(Some((self.ids.id(lower), least)))
    }

    /// Adds `delta` to the upward value, and subtracts it from the downward value, of every arc on
    /// the path between `node` and `ancestor`.
    ///
    /// # Errors
    /// [`Error::NotAnAncestor`] unless `ancestor` is `node` or above it.
    pub fn change_value(&mut self, node: NodeId, ancestor: NodeId, delta: V) -> Result<(), Error> {
        let top = self.isolate(node, ancestor)?;
        let children = self.paths[top].children;
        self.paths.shift(children[OUTER], delta);
        self.paths.set_children(top, children);
        Ok(())
    }

    /// A pivot of the network simplex method, with the values as residual capacities.
    ///
    /// A new `arc`, whose `up` leads from `tail` to `head`, closes a cycle with the tree. The least
    /// value along that cycle is taken from every value along it, and added to every value against it.
    /// An arc that is then at zero leaves, and the new arc takes its place. The tree keeps its root.
    ///
    /// Of several such arcs, the last from the common ancestor of `tail` and `head` leaves. That is
    /// Cunningham's rule: if every upward value in the tree was positive, it still is.
    ///
    /// # Errors
    /// [`Error::NotConnected`] unless the two nodes are in one tree.
    ///
    /// ```
    /// use linkcut::{Arc, ArcForest};
    ///
    /// let mut forest = ArcForest::new();
    /// let [root, a, b] = [(); 3].map(|()| forest.make_tree());
    /// forest.link(a, root, Arc { up: 1, down: 4, label: 'a' })?;
    /// forest.link(b, root, Arc { up: 3, down: 0, label: 'b' })?;
    /// let pivot = forest.pivot(a, b, Arc { up: 9, down: 0, label: 'c' })?;
    /// assert_eq!((pivot.amount, pivot.leaving.label, pivot.child), (3, 'b', Some(b)));
    /// assert_eq!(forest.find_value(b), Some(Arc { up: 3, down: 6, label: 'c' }));
    /// # Ok::<(), linkcut::Error>(())
    /// ```
    pub fn pivot(
        &mut self,
        tail: NodeId,
        head: NodeId,
        arc: Arc<V, L>,
    ) -> Result<Pivot<V, L>, Error> {
        let (from, to) = (self.ids.key(tail), self.ids.key(head));
        let fork = self.fork(to, from).ok_or(Error::NotConnected)?;
        let (paths, apex) = (&mut self.paths, fork.meeting);
        let (down, up) = (paths.splice(apex, NIL), fork.parted);
        let rooms = (paths[down].bottleneck(AWAY), paths[up].bottleneck(TOWARDS));
        let amount = arc.up.min(rooms.0).min(rooms.1);
        paths.shift(down, amount);
        paths.shift(up, -amount);
        let forwards = Arc {
            up: arc.up - amount,
            down: arc.down + amount,
            ..arc
        };
        // Either search is paid for by splaying the node that it finds.
        let (leaving_tail, leaving, child) = if up != NIL && rooms.1 == amount {
            let (lower, _) = paths.search(up, TOWARDS, true);
            let leaving = paths.cut_above(lower);
            let backwards = Arc {
                up: forwards.down,
                down: forwards.up,
                ..arc
            };
            paths.hang_by_its_end(lower, from, backwards);
            (lower, leaving, Some(head))
        } else if arc.up == amount {
            (from, forwards, None)
        } else {
            let (upper, _) = paths.search(down, AWAY, true);
            let below = if upper == apex {
                paths.unhang(down)
            } else {
                paths.splay(upper);
                paths.split(upper, OUTER)
            };
            let leaving = paths[below].arc(AWAY);
            paths.hang_by_its_end(below, to, forwards);
            (upper, leaving, Some(tail))
        };
        Ok(Pivot {
            amount,
            leaving,
            leaving_tail: self.ids.id(leaving_tail),
            child,
        })
    }

    /// The splay rotations so far, by which tests measure the work done. It may change or go.
    pub(crate) fn rotations(&self) -> u64 {
        self.paths.rotations
    }

    /// Accesses two nodes in turn, and says where their paths part if they are in one tree.
    #[inline]
    fn fork(&mut self, first: u32, second: u32) -> Option<Access> {
        let path = self.paths.access(first).meeting;
        let fork = self.paths.access(second);
        (fork.meeting == path || self.paths[path].parent != NIL).then_some(fork)
    }

    /// Makes `ancestor` a splay root whose outer child is the path down to `node`, and returns it.
    #[inline]
    fn isolate(&mut self, node: NodeId, ancestor: NodeId) -> Result<u32, Error> {
        let (node, top) = (self.ids.key(node), self.ids.key(ancestor));
        let paths = &mut self.paths;
        let path = paths.access(node).meeting;
        paths.splay(top);
        // The path has another splay root now only if `top` is on it.
        match top == path || paths[path].parent != NIL {
            true => Ok(top),
            false => Err(Error::NotAnAncestor),
        }
    }
}
