//! A spanning tree with its residual capacities, in `linkcut`'s two-sided forest. A pivot takes O(log n)
//! amortized time, however long its cycle.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, extend, sweep_from};
use linkcut::{Arc, ArcForest, NodeId};

use super::int::Int;

/// The arc that a pivot takes out of the tree.
pub(crate) struct Leaving {
    pub slot: usize,
    /// Its first end in the direction of the flow, in which it has no room left.
    pub tail: usize,
    /// Whether it lay between the apex and the entering arc's tail, so that the tail's side has moved.
    pub is_on_tail_side: bool,
}

/// Each tree arc has a *slot*. That is at first its lower node, and passes from a leaving arc to the
/// entering one.
#[derive(Default)]
pub(crate) struct DynamicTree<F: Int> {
    forest: ArcForest<F, u32>,
    ids: Vec<NodeId>,
    /// For each label of an arc in the forest, its slot.
    slots: Vec<u32>,
    /// The label that no arc has. An entering arc needs one before its slot is known.
    spare: u32,
    linked: usize,
}

const SPANS: &str = "the basis is a spanning tree";

impl<F: Int> DynamicTree<F> {
    /// Builds the tree, or what a stop has left unbuilt. `link` gives each node below the `root` its
    /// parent, and the room up and down.
    pub fn build(
        &mut self,
        root: usize,
        link: impl Fn(usize) -> (usize, F, F),
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let Self {
            forest,
            ids,
            slots,
            spare,
            linked,
        } = self;
        *spare = root as u32;
        extend(monitor, slots, root + 1, |label| label as u32)?;
        extend(monitor, ids, root + 1, |_| forest.make_tree())?;
        sweep_from(monitor, linked, root, |part| {
            for node in part {
                let ((parent, up, down), label) = (link(node), node as u32);
                let arc = Arc { up, down, label };
                forest.link(ids[node], ids[parent], arc).expect(SPANS);
            }
        })
    }

    /// Checks that the tree is strongly feasible, and that each node below the root has the `rooms` up
    /// and down that flow balance gives it.
    #[cfg(any(test, fuzzing))]
    pub fn check_invariants(&mut self, rooms: impl Fn(usize) -> (F, F)) {
        for node in 0..self.linked {
            let Arc { up, down, .. } = self.forest.find_value(self.ids[node]).expect(SPANS);
            assert!(up > F::ZERO && down >= F::ZERO, "strong feasibility");
            assert_eq!((up, down), rooms(node), "flow balance");
        }
    }

    /// Sends all the flow that fits round the cycle of an arc outside the tree, which has room for
    /// `capacity` forwards and `flow` backwards. The last blocking arc from the apex leaves, which keeps
    /// a strongly feasible tree so; `None` if that is the entering arc itself.
    pub fn pivot(
        &mut self,
        (tail, head): (usize, usize),
        (capacity, flow): (F, F),
    ) -> (F, Option<Leaving>) {
        let (tail, head) = (self.ids[tail], self.ids[head]);
        let entering = Arc {
            up: capacity,
            down: flow,
            label: self.spare,
        };
        let pivot = self.forest.pivot(tail, head, entering).expect(SPANS);
        let leaving = pivot.child.map(|child| {
            self.spare = pivot.leaving.label;
            let slot = self.slots[self.spare as usize];
            self.slots[entering.label as usize] = slot;
            Leaving {
                slot: slot as usize,
                tail: pivot.leaving_tail.index(),
                is_on_tail_side: child == tail,
            }
        });
        (pivot.amount, leaving)
    }
}
