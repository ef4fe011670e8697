//! Groups of nodes that rise together, so that the arcs among them need wake nobody.
//!
//! Without them, a large zero-subtree that loses one node after another wakes all its nodes for each.
//!
//! The groups are made from the zero-forest, and then only split. A split walks its smaller side, so all
//! splits together take O(m log n) steps. Groups are made anew only after repeated scans of Ω(m)
//! arcs, and so add O(log n) amortized time to the scan of an arc.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, extend, sweep_from};

use super::network::{ARCS_AT_A_TIME, Arcs};
use super::premultipliers::Premultipliers;
use crate::common::thresholds::REGROUPING_PASSES;
use crate::common::{Bits, Direction, DisjointSets, Int};

#[derive(Clone, Copy)]
struct Member<C> {
    group: u32,
    /// Its premultiplier when the groups were made.
    level: C,
}

/// One side of a split, as far as it is known.
#[derive(Default)]
struct SplitSide {
    /// Each node with the one before it. It is empty between splits.
    nodes: Vec<(u32, u32)>,
    /// The nodes whose joints have been followed, and their places.
    walked: usize,
    places: usize,
}

/// Invariant: between splits, a group is connected by its `joints`, which are tight. So the premultipliers
/// of its members differ as their levels do.
#[derive(Default)]
pub(super) struct TightGroups<C> {
    members: Vec<Member<C>>,
    /// Both places of each tree arc within a group.
    joints: Bits,
    /// No group has this number or a higher one.
    unused: u32,
    /// The places that were scanned again within a phase, since the groups were made.
    pub wasted: usize,
    /// While they are being made: the zero-subtrees, and how many slots those cover.
    making: Option<(DisjointSets, usize)>,
    sides: [SplitSide; 2],
    /// The nodes of the smaller side that are in their new group.
    moved: usize,
    /// Those whose arcs have been visited, and the places of the next one that have.
    visited: (usize, usize),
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

    /// Splits the group, if any, of a tree arc that has left from `place`, or goes on doing so after a stop.
    /// Visits the tail and the reduced cost of each open arc between the two parts.
    #[inline]
    pub fn split(
        &mut self,
        arcs: &Arcs<C>,
        place: usize,
        monitor: &mut Monitor,
        mut visit: impl FnMut(usize, C),
    ) -> Result<(), StopReason> {
        if !self.joints.contains(place) {
            return Ok(());
        }
        let places = [place, arcs.arcs[place].reverse as usize];
        let ends = places.map(|place| arcs.arcs[place].head);
        let side = self.smaller_side(arcs, ends, monitor)?;
        let (nodes, members) = (&self.sides[side].nodes, &mut self.members);
        sweep_from(monitor, &mut self.moved, nodes.len(), |part| {
            for &(node, _) in &nodes[part] {
                members[node as usize].group = self.unused;
            }
        })?;
        let former = members[ends[1 - side] as usize].group;
        while let Some(node) = nodes.get(self.visited.0).map(|&(node, _)| node as usize) {
            let span = arcs.span(node);
            let start = span.start + self.visited.1;
            let end = span.end.min(start + ARCS_AT_A_TIME);
            for place in start..end {
                let arc = &arcs.arcs[place];
                let other = members[arc.head as usize];
                if other.group == former {
                    let reduced_cost = arc.cost - members[node].level + other.level;
                    if arcs.open.contains(place) {
                        visit(node, reduced_cost);
                    } else if arcs.open.contains(arc.reverse as usize) {
                        visit(arc.head as usize, -reduced_cost);
                    }
                }
            }
            self.visited = match end == span.end {
                true => (self.visited.0 + 1, 0),
                false => (self.visited.0, end - span.start),
            };
            monitor.pace(end - start)?;
        }
        for (side, place) in self.sides.iter_mut().zip(places) {
            side.nodes.clear();
            self.joints.set(place, false);
        }
        (self.unused, self.moved, self.visited) = (self.unused + 1, 0, (0, 0));
        Ok(())
    }

    /// Walks away from both `ends` of a joint until it has all of the side with fewer places, and returns
    /// that side. The places of all nodes walked count as steps, and are at most twice its own.
    fn smaller_side(
        &mut self,
        arcs: &Arcs<C>,
        ends: [u32; 2],
        monitor: &mut Monitor,
    ) -> Result<usize, StopReason> {
        for (at, side) in self.sides.iter_mut().enumerate() {
            if side.nodes.is_empty() {
                side.nodes.push((ends[at], ends[1 - at]));
                (side.walked, side.places) = (0, 0);
            }
        }
        loop {
            if let Some(whole) = self.sides.iter().position(|it| it.walked == it.nodes.len()) {
                return Ok(whole);
            }
            let next_span = |side: &SplitSide| arcs.span(side.nodes[side.walked].0 as usize);
            let with_next = (self.sides.each_ref()).map(|it| it.places + next_span(it).len());
            let side = &mut self.sides[usize::from(with_next[1] < with_next[0])];
            let ((node, before), span) = (side.nodes[side.walked], next_span(side));
            self.joints.for_each(span.clone(), |place| {
                let next = arcs.arcs[place].head;
                side.nodes.extend((next != before).then_some((next, node)));
            });
            (side.walked, side.places) = (side.walked + 1, side.places + span.len());
            monitor.tick(span.len())?;
        }
    }
}
