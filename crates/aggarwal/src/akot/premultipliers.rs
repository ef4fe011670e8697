//! The premultipliers, kept in the zero-forest, and the next event that raising them meets.
//!
//! Each node has a *target*: the next value of its premultiplier at which something happens. The
//! forest stores only the slack, `target − premultiplier`. So one forest does the work of the
//! paper's three: its least value names the next event, and adding to it is the relabel.

use linkcut::{NodeForest, NodeId};
use typed_arena::Arena;

use super::heap::{Heap, HeapCell};
use crate::presolve::Int;

/// What stops the premultipliers of the eligible nodes from rising further.
pub(super) enum Event {
    /// The tree arc in this slot has reached a reduced cost of zero.
    TreeArcTight(usize),
    /// This node must look for eligible arcs.
    NodeAwake(usize),
}

#[derive(Clone, Copy)]
struct Node<'a, C: Copy> {
    id: NodeId,
    target: C,
    wakes_at: C,
    /// The tree arcs into this node that are outside the zero-forest, keyed by the premultiplier at
    /// which they join it. Their tails cannot rise before that, so the keys never change.
    heap: Heap<'a, C>,
}

/// One of the n tree arcs. An entering arc takes the slot of the leaving one.
#[derive(Clone, Copy)]
struct Slot<'a, C: Copy> {
    tail: usize,
    head: usize,
    tight: bool,
    cell: &'a HeapCell<'a, C>,
}

/// Invariant: a tree arc that is not tight points towards the p-root, and has a negative reduced
/// cost. A node's target is the lesser of `wakes_at` and its heap's least key.
pub(super) struct Premultipliers<'a, C: Copy> {
    forest: NodeForest<C>,
    nodes: Vec<Node<'a, C>>,
    slots: Vec<Slot<'a, C>>,
    /// For each node, a value that its premultiplier has had. They only rise, so this lower bound
    /// rules out most arcs without a look at the forest.
    floors: Vec<C>,
    p_root: usize,
}

impl<'a, C: Int> Premultipliers<'a, C> {
    /// Starts from simplex multipliers. Slot `v` holds the arc from `v` to its parent.
    pub fn new(
        potentials: Vec<C>,
        parents: impl Iterator<Item = usize>,
        arena: &'a Arena<HeapCell<'a, C>>,
    ) -> Self {
        let mut forest = NodeForest::new();
        let node = |&target: &C| Node {
            id: forest.make_tree(C::ZERO),
            target,
            wakes_at: target,
            heap: Heap::default(),
        };
        let nodes: Vec<_> = potentials.iter().map(node).collect();
        let slot = |(tail, head): (usize, usize)| {
            forest
                .link(nodes[tail].id, nodes[head].id)
                .expect("the basis is a tree");
            Slot {
                tail,
                head,
                tight: true,
                cell: arena.alloc(HeapCell::new(tail)),
            }
        };
        let slots = parents.enumerate().map(slot).collect();
        Self {
            forest,
            nodes,
            slots,
            floors: potentials,
            p_root: 0,
        }
    }

    #[inline]
    pub fn get(&mut self, node: usize) -> C {
        let Node { id, target, .. } = self.nodes[node];
        self.floors[node] = target - self.forest.find_node_value(id);
        self.floors[node]
    }

    /// Whether a node's premultiplier is at most `bound`.
    #[inline]
    pub fn is_at_most(&mut self, node: usize, bound: C) -> bool {
        self.floors[node] <= bound && self.get(node) <= bound
    }

    /// Raises the eligible nodes as far as they can go. The event's node becomes the p-root.
    #[inline]
    pub fn raise_to_next_event(&mut self) -> Event {
        let (id, slack) = self.forest.find_tree_min_node(self.nodes[self.p_root].id);
        self.forest.add_tree_value(id, -slack);
        self.p_root = id.index();
        let node = &self.nodes[self.p_root];
        self.floors[self.p_root] = node.target;
        match node.heap.least() {
            Some((key, slot)) if key == node.target => Event::TreeArcTight(slot),
            _ => Event::NodeAwake(self.p_root),
        }
    }

    /// Sets the premultiplier at which a node is next awake.
    #[inline]
    pub fn wake_at(&mut self, node: usize, premultiplier: C) {
        self.nodes[node].wakes_at = premultiplier;
        self.aim(node);
    }

    /// Moves a tree arc from its heap to the zero-forest.
    pub fn tighten(&mut self, slot: usize) {
        let Slot {
            tail, head, cell, ..
        } = self.slots[slot];
        self.slots[slot].tight = true;
        self.nodes[head].heap.remove(cell);
        self.aim(head);
        self.forest.evert(self.nodes[tail].id);
        self.forest
            .link(self.nodes[tail].id, self.nodes[head].id)
            .expect("the basis is a tree");
    }

    /// Puts an arc of negative reduced cost in place of the one in `slot`, and moves the p-root.
    pub fn exchange(&mut self, slot: usize, (tail, head): (usize, usize), cost: C, p_root: usize) {
        let old = self.slots[slot];
        if old.tight {
            self.forest.evert(self.nodes[old.head].id);
            self.forest
                .cut(self.nodes[old.tail].id)
                .expect("a tight arc is in the zero-forest");
        } else {
            self.nodes[old.head].heap.remove(old.cell);
            self.aim(old.head);
        }
        self.slots[slot] = Slot {
            tail,
            head,
            tight: false,
            ..old
        };
        let key = self.get(tail) - cost;
        self.nodes[head].heap.insert(old.cell, key);
        self.aim(head);
        self.p_root = p_root;
    }

    #[inline]
    fn aim(&mut self, node: usize) {
        let now = self.get(node);
        let node = &mut self.nodes[node];
        node.target = node
            .heap
            .least()
            .map_or(node.wakes_at, |(key, _)| key.min(node.wakes_at));
        self.forest.change_node_value(node.id, node.target - now);
    }

    /// Checks the premultiplier property, given the cost of each slot's arc from a node.
    #[cfg(any(test, fuzzing))]
    pub fn check_invariants(&mut self, cost_from: impl Fn(usize, usize) -> C) {
        let mut stack = vec![(self.p_root, usize::MAX)];
        while let Some((near, came_by)) = stack.pop() {
            for (slot, arc) in self.slots.clone().into_iter().enumerate() {
                if slot != came_by && (arc.tail == near || arc.head == near) {
                    let far = arc.tail ^ arc.head ^ near;
                    let reduced_cost = cost_from(slot, far) - self.get(far) + self.get(near);
                    assert!(reduced_cost <= C::ZERO, "premultiplier property");
                    assert!(
                        if arc.tight {
                            reduced_cost == C::ZERO
                        } else {
                            arc.head == near
                        },
                        "zero-forest"
                    );
                    stack.push((far, slot));
                }
            }
        }
    }
}
