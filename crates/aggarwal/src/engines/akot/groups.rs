//! Groups of nodes that rise together, so that the arcs among them need wake nobody.
//!
//! Without them, a large zero-subtree that loses one node after another wakes all its nodes for each.
//!
//! The groups are made from the zero-forest, and then only split. A split walks its smaller side, so all
//! splits together take O(m log m) steps. Groups are made anew only after fruitless scans of Ω(m)
//! arcs, and so add O(log n) amortized time to the scan of an arc.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, extend, sweep_from};

use super::network::Arcs;
use super::premultipliers::Premultipliers;
use crate::common::thresholds::REGROUPING_PASSES;
use crate::common::{Bits, Direction, DisjointSets, Int};

#[derive(Clone, Copy)]
struct Member<C> {
    group: u32,
    /// Its premultiplier when the groups were made.
    level: C,
}

/// Invariant: a group is connected by its `joints`, which are tight. So the premultipliers of its
/// members differ as their levels do.
#[derive(Default)]
pub(super) struct TightGroups<C> {
    members: Vec<Member<C>>,
    /// Both places of each tree arc within a group.
    joints: Bits,
    /// No group has this number or a higher one.
    unused: u32,
    /// The places that were scanned again in vain since the groups were made.
    pub wasted: usize,
    /// While they are being made: the zero-subtrees, and how many slots those cover.
    making: Option<(DisjointSets, usize)>,
    /// The two sides of a split, as far as they are known: each node with the one before it.
    sides: [Vec<(u32, u32)>; 2],
}

impl<C: Int> TightGroups<C> {
    /// Makes each of so many `nodes` a group, or goes on doing so after a stop.
    pub fn build(
        &mut self,
        nodes: usize,
        arcs: &Arcs<C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        self.joints.lengthen(arcs.arcs.len());
        extend(monitor, &mut self.members, nodes, |node| Member {
            group: node as u32,
            level: C::ZERO,
        })
    }

    /// Whether enough was wasted to pay for new groups. It stays so until they are made.
    #[inline]
    pub fn are_due(&self, arcs: &Arcs<C>) -> bool {
        self.wasted > REGROUPING_PASSES * arcs.arcs.len()
    }

    /// Makes each zero-subtree a group, or goes on doing so after a stop.
    #[cold]
    pub fn regroup(
        &mut self,
        arcs: &Arcs<C>,
        tree_arcs: &[usize],
        premultipliers: &mut Premultipliers<C>,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let nodes = tree_arcs.len() + 1;
        let (sets, done) = self.making.get_or_insert_with(|| {
            self.members.clear();
            (DisjointSets::new(nodes), 0)
        });
        sweep_from(monitor, done, tree_arcs.len(), |part| {
            let slots = premultipliers.slots[part.clone()].iter();
            for (slot, &arc) in slots
                .zip(&tree_arcs[part])
                .filter(|(slot, _)| slot.is_tight)
            {
                sets.join(slot.tail as usize, slot.head as usize);
                for backwards in [false, true] {
                    (self.joints).set(arcs.place(Direction::new(arc, backwards)), true);
                }
            }
        })?;
        extend(monitor, &mut self.members, nodes, |node| Member {
            group: sets.leader(node) as u32,
            level: premultipliers.get(node),
        })?;
        (self.making, self.wasted, self.unused) = (None, 0, nodes as u32);
        Ok(())
    }

    /// The reduced cost of an arc within a group, which stays as it is; `None` for any other arc.
    #[inline]
    pub fn reduced_cost(&self, tail: usize, head: usize, cost: C) -> Option<C> {
        let (tail, head) = (self.members[tail], self.members[head]);
        (tail.group == head.group).then(|| cost - tail.level + head.level)
    }

    /// Splits the group, if any, of a tree arc that has left from `place`. Visits the tail and the reduced
    /// cost of each open arc between the two parts, and returns the places that it looked at.
    #[inline]
    pub fn split(
        &mut self,
        arcs: &Arcs<C>,
        place: usize,
        mut visit: impl FnMut(usize, C),
    ) -> usize {
        if !self.joints.contains(place) {
            return 0;
        }
        let places = [place, arcs.arcs[place].reverse as usize];
        places
            .into_iter()
            .for_each(|place| self.joints.set(place, false));
        let (side, steps) = self.smaller_side(arcs, places.map(|place| arcs.arcs[place].head));
        let nodes = self.sides[side].iter().map(|&(node, _)| node as usize);
        let former = self.members[arcs.arcs[place].head as usize].group;
        nodes
            .clone()
            .for_each(|node| self.members[node].group = self.unused);
        self.unused += 1;
        for node in nodes {
            for place in arcs.span(node) {
                let arc = &arcs.arcs[place];
                let other = self.members[arc.head as usize];
                if other.group == former {
                    let reduced_cost = arc.cost - self.members[node].level + other.level;
                    if arcs.open.contains(place) {
                        visit(node, reduced_cost);
                    } else if arcs.open.contains(arc.reverse as usize) {
                        visit(arc.head as usize, -reduced_cost);
                    }
                }
            }
        }
        steps
    }

    /// Walks from both `ends` until it has all of the side with fewer places. Returns that side, and the
    /// places of all nodes walked, which are at most twice its own.
    fn smaller_side(&mut self, arcs: &Arcs<C>, ends: [u32; 2]) -> (usize, usize) {
        for (side, end) in self.sides.iter_mut().zip(ends) {
            side.clear();
            side.push((end, end));
        }
        let (mut walked, mut places) = ([0; 2], [0; 2]);
        loop {
            let with_next = [0, 1].map(|side| {
                places[side] + arcs.span(self.sides[side][walked[side]].0 as usize).len()
            });
            let side = usize::from(with_next[1] < with_next[0]);
            let ((node, before), found) = (self.sides[side][walked[side]], &mut self.sides[side]);
            self.joints.for_each(arcs.span(node as usize), |place| {
                let next = arcs.arcs[place].head;
                found.extend((next != before).then_some((next, node)));
            });
            (walked[side], places[side]) = (walked[side] + 1, with_next[side]);
            if walked[side] == found.len() {
                return (side, places[0] + places[1]);
            }
        }
    }
}
