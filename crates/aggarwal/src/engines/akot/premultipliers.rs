//! The premultipliers, kept in the zero-forest, and the next event that raising them meets.
//!
//! Each node has a *target*: the next value of its premultiplier at which something happens. The
//! forest stores only the slack, `target − premultiplier`. So one forest does the work of the
//! paper's three: its least value names the next event, and adding to it is the relabel.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, extend, sweep_from};
use linkcut::{NodeForest, NodeId};

use super::heap::{HeapCell, Heaps};
use crate::common::{Int, NONE};

/// What stops the premultipliers of the eligible nodes from rising further.
pub(super) enum Event {
    /// The tree arc in this slot has reached a reduced cost of zero.
    TreeArcTight(usize),
    /// This node must look for eligible arcs.
    NodeAwake(usize),
}

#[derive(Clone, Copy)]
struct Node<C> {
    id: NodeId,
    /// The tree arcs into it that are not tight, keyed by the premultiplier at which they will be.
    /// Their tails cannot rise before that, so the keys never change.
    heap: u32,
    is_awake: bool,
    target: C,
    /// The premultiplier at which it wakes. While it is awake, that for the arcs scanned so far.
    deadline: C,
}

/// One of the n tree arcs. An entering arc takes the slot of the leaving one.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub tail: u32,
    pub head: u32,
    pub is_tight: bool,
}

/// Invariant: a tree arc that is not tight points towards the p-root, and has a negative reduced
/// cost. An awake node's target is its premultiplier, and a sleeping node's is the lesser of its
/// deadline and its heap's least key.
#[derive(Default)]
pub(super) struct Premultipliers<C: Int> {
    forest: NodeForest<C>,
    nodes: Vec<Node<C>>,
    pub slots: Vec<Slot>,
    heaps: Heaps<C>,
    /// For each node, a value that its premultiplier has had. They only rise, so this lower bound
    /// rules out most arcs without a look at the forest.
    floors: Vec<C>,
    p_root: usize,
}

/// The deadline of a node that no arc can wake. No premultiplier comes near it.
fn never<C: Int>() -> C {
    C::MAX >> 1
}

impl<C: Int> Premultipliers<C> {
    /// Starts from the first `value` of each node, or goes on doing so after a stop. Slot `v` holds the
    /// arc up from `v`, whose head and cost `link` gives. The `root` is the p-root.
    pub fn build(
        &mut self,
        root: usize,
        value: impl Fn(usize) -> C,
        link: impl Fn(usize) -> (usize, C),
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        self.p_root = root;
        extend(monitor, &mut self.floors, root + 1, value)?;
        extend(monitor, &mut self.heaps.0, root, |_| HeapCell::new(C::ZERO))?;
        extend(monitor, &mut self.nodes, root + 1, |node| Node {
            id: self.forest.make_tree(C::ZERO),
            heap: NONE,
            is_awake: true,
            target: self.floors[node],
            deadline: never(),
        })?;
        self.slots.reserve_exact(root - self.slots.len());
        sweep_from(monitor, &mut self.slots.len(), root, |part| {
            for tail in part {
                let (head, cost) = link(tail);
                let key = self.floors[tail] - cost;
                let is_tight = key == self.floors[head];
                self.slots.push(Slot {
                    tail: tail as u32,
                    head: head as u32,
                    is_tight,
                });
                match is_tight {
                    true => self.link(tail, head),
                    false => self.push_key(head, tail, key),
                }
            }
        })
    }

    #[inline]
    pub fn get(&mut self, node: usize) -> C {
        let Node { id, target, .. } = self.nodes[node];
        self.floors[node] = target - self.forest.find_node_value(id);
        self.floors[node]
    }

    /// At most the premultiplier, and equal to it for the node of the present event.
    #[inline]
    pub fn floor(&self, node: usize) -> C {
        self.floors[node]
    }

    /// Raises the eligible nodes as far as they can go. The event's node becomes the p-root.
    #[inline]
    pub fn raise_to_next_event(&mut self) -> Event {
        let (id, slack) = self.forest.find_tree_min_node(self.nodes[self.p_root].id);
        self.forest.add_tree_value(id, -slack);
        self.p_root = id.index();
        let node = &mut self.nodes[self.p_root];
        self.floors[self.p_root] = node.target;
        if self.heaps.least(node.heap) == Some(node.target) {
            return Event::TreeArcTight(node.heap as usize);
        }
        if !node.is_awake {
            (node.is_awake, node.deadline) = (true, never());
        }
        Event::NodeAwake(self.p_root)
    }

    /// Keeps a node from rising until it has been scanned.
    pub fn wake(&mut self, node: usize) {
        let (now, node) = (self.get(node), &mut self.nodes[node]);
        (node.is_awake, node.target, node.deadline) = (true, now, never());
        self.forest.change_node_value(node.id, C::ZERO);
    }

    /// Lets an awake node rise to its deadline.
    #[inline]
    pub fn put_to_sleep(&mut self, node: usize) {
        self.nodes[node].is_awake = false;
        self.aim(node);
    }

    /// Has a node wake before it rises by more than `margin`, which is positive.
    #[inline]
    pub fn wake_within(&mut self, node: usize, margin: C) {
        let deadline = self.nodes[node].deadline;
        if self.floors[node] + margin < deadline {
            self.nodes[node].deadline = deadline.min(self.get(node) + margin);
            self.aim(node);
        }
    }

    /// Moves a tree arc from its heap to the zero-forest.
    pub fn tighten(&mut self, slot: usize) {
        let Slot { tail, head, .. } = self.slots[slot];
        self.slots[slot].is_tight = true;
        self.remove_key(head as usize, slot);
        self.forest.evert(self.nodes[tail as usize].id);
        self.link(tail as usize, head as usize);
    }

    /// Puts an arc of negative reduced cost out of the present event's node in place of the one in
    /// `slot`, and moves the p-root.
    pub fn exchange(&mut self, slot: usize, (tail, head): (usize, usize), cost: C, p_root: usize) {
        let old = self.slots[slot];
        if old.is_tight {
            self.forest.evert(self.nodes[old.head as usize].id);
            (self.forest.cut(self.nodes[old.tail as usize].id))
                .expect("a tight arc is in the zero-forest");
        } else {
            self.remove_key(old.head as usize, slot);
        }
        self.slots[slot] = Slot {
            tail: tail as u32,
            head: head as u32,
            is_tight: false,
        };
        self.push_key(head, slot, self.floors[tail] - cost);
        self.p_root = p_root;
    }

    fn link(&mut self, tail: usize, head: usize) {
        (self.forest.link(self.nodes[tail].id, self.nodes[head].id)).expect("the basis is a tree");
    }

    fn push_key(&mut self, node: usize, slot: usize, key: C) {
        self.nodes[node].heap = self.heaps.insert(self.nodes[node].heap, slot as u32, key);
        self.aim(node);
    }

    fn remove_key(&mut self, node: usize, slot: usize) {
        self.nodes[node].heap = self.heaps.remove(self.nodes[node].heap, slot as u32);
        self.aim(node);
    }

    /// Brings a node's target up to date.
    #[inline]
    fn aim(&mut self, index: usize) {
        let node = self.nodes[index];
        let target =
            (self.heaps.least(node.heap)).map_or(node.deadline, |key| key.min(node.deadline));
        if !node.is_awake && target != node.target {
            let slack = target - self.get(index);
            self.nodes[index].target = target;
            self.forest.change_node_value(node.id, slack);
        }
    }

    /// The premultiplier at which a node wakes, unless it is awake.
    #[cfg(any(test, fuzzing))]
    pub fn deadline(&self, node: usize) -> Option<C> {
        (!self.nodes[node].is_awake).then_some(self.nodes[node].deadline)
    }

    /// Checks the premultiplier property, given the cost of each slot's arc from a node.
    #[cfg(any(test, fuzzing))]
    pub fn check_invariants(&mut self, cost_from: impl Fn(usize, usize) -> C) {
        let mut stack = vec![(self.p_root, usize::MAX)];
        while let Some((near, came_by)) = stack.pop() {
            assert!(
                self.get(near) <= self.nodes[near].target,
                "no event is missed"
            );
            for (slot, arc) in self.slots.clone().into_iter().enumerate() {
                let (tail, head) = (arc.tail as usize, arc.head as usize);
                if slot != came_by && (tail == near || head == near) {
                    let far = tail ^ head ^ near;
                    let reduced_cost = cost_from(slot, far) - self.get(far) + self.get(near);
                    assert!(reduced_cost <= C::ZERO, "premultiplier property");
                    let is_in_place = match arc.is_tight {
                        true => reduced_cost == C::ZERO,
                        false => head == near,
                    };
                    assert!(is_in_place, "zero-forest");
                    stack.push((far, slot));
                }
            }
        }
    }
}
