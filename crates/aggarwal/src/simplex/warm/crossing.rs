//! The search for the cheapest arc across a cut of the tree.
//!
//! Few arcs cross a small cut, and all are looked at. So many cross a large one that the cheapest is
//! nearly always on a short list of the cheapest arcs of all. Each takes about √m steps.

use super::super::sifting::sift;
use super::super::subtrees::Subtrees;
use super::super::tour::TAG_BITS;
use super::super::tree::{Direction, Move};
use crate::adjacency::Adjacency;
use crate::basis::Basis;
use crate::presolve::{Int, Problem};

/// A side of at most so many nodes seldom has an arc on the list.
const SMALL_SIDE: usize = 32;
/// The list is stale once the drift is 2^this times its threshold: any one arc sees little of it.
const DRIFT_BITS: u32 = 4;
/// Passes over all arcs that cost as much as grouping them by node.
const PASSES: u32 = 6;

/// The cut below a node's parent arc, and the way in which flow must cross it.
#[derive(Clone, Copy)]
pub(super) struct Cut {
    pub top: u32,
    pub parent_arc: u32,
    pub outwards: bool,
}

/// Invariant: `listed` says which directions are in `list`. Those with a reduced cost of at most
/// `threshold` are, unless pivots across large cuts, which sum to `drift`, have brought them there.
pub(super) struct Crossing<'a, F: Int, C: Int> {
    problem: &'a Problem<'a, F, C>,
    /// For each node, the directions away from it. Built once `passes` have been made without it.
    incident: Option<Adjacency>,
    passes: u32,
    /// Tail, head and direction. An entry may since have entered the tree or changed its bound.
    list: Vec<[u32; 3]>,
    listed: Vec<bool>,
    longest: usize,
    threshold: C,
    drift: C,
    side: Vec<u32>,
    found: Vec<(C, Direction)>,
    /// Steps since this was last cleared.
    pub work: usize,
}

impl<'a, F: Int, C: Int> Crossing<'a, F, C> {
    pub fn new(problem: &'a Problem<F, C>) -> Self {
        Self {
            problem,
            incident: None,
            passes: 0,
            list: Vec::new(),
            listed: vec![false; 2 * problem.arc_count()],
            longest: 0,
            threshold: C::ZERO,
            drift: C::MAX,
            side: Vec::new(),
            found: Vec::new(),
            work: 0,
        }
    }

    /// Whether the list has drifted or grown too far to be of use.
    pub fn is_stale(&self) -> bool {
        (self.drift >> DRIFT_BITS) > self.threshold || self.list.len() > self.longest
    }

    /// Lists about `wanted` arcs afresh.
    pub fn refresh(&mut self, basis: &Basis<C>, potentials: &[C], wanted: usize) {
        for [.., direction] in self.list.drain(..) {
            self.listed[direction as usize] = false;
        }
        let set = sift(self.problem, basis, potentials, wanted);
        set.directions
            .iter()
            .for_each(|&direction| self.add(direction));
        self.threshold = set.threshold.clamp(C::ZERO, self.problem.penalty()) << TAG_BITS;
        (self.drift, self.longest) = (C::ZERO, 2 * self.list.len() + 16);
        self.work += self.problem.arc_count();
    }

    pub fn add(&mut self, direction: Direction) {
        if !std::mem::replace(&mut self.listed[direction as usize], true) {
            let Move { tail, head, .. } = Move::new(self.problem, direction);
            self.list.push([tail, head, direction]);
        }
    }

    /// The best direction and the step that the potentials take for it, or `None` if no arc has room.
    /// A negative reduced cost counts as zero, and is left to the primal simplex.
    pub fn cheapest(
        &mut self,
        cut: Cut,
        subtrees: &Subtrees<C>,
        at_upper: &[bool],
    ) -> Option<(C, Direction)> {
        let problem = self.problem;
        let (potentials, sides) = (subtrees.potentials(), subtrees.sides(cut.top));
        let inside = |node| match sides(node) {
            [true, true] => subtrees.contains(cut.top, node),
            [_, inside] => inside,
        };
        let price = |direction: Direction| {
            let arc = direction as usize / 2;
            let usable = at_upper[arc] == (direction % 2 == 1) && arc != cut.parent_arc as usize;
            usable.then(|| {
                (
                    Move::new(problem, direction)
                        .reduced_cost(potentials)
                        .max(C::ZERO),
                    direction,
                )
            })
        };
        let size = subtrees.rough_size(cut.top);
        let below = 2 * size <= problem.node_count();
        if size.min(problem.node_count().saturating_sub(size)) > SMALL_SIDE {
            self.work += self.list.len();
            self.side.resize(self.list.len(), 0);
            let (mut count, slots) = (0, &mut self.side[..]);
            let (from, to) = (usize::from(cut.outwards), usize::from(!cut.outwards));
            for (slot, &[tail, head, _]) in (0..).zip(&self.list) {
                slots[count] = slot;
                count += usize::from(sides(tail)[from] & sides(head)[to]);
            }
            let mut best = None;
            for [tail, head, direction] in
                slots[..count].iter().map(|&slot| self.list[slot as usize])
            {
                let offer = price(direction).filter(|&offer| best.is_none_or(|best| offer < best));
                if offer.is_some() && inside(tail) == cut.outwards && inside(head) != cut.outwards {
                    best = offer;
                }
            }
            self.work += 8 * count;
            if let Some((step, _)) = best.filter(|best| best.0 <= self.threshold) {
                self.drift += step;
                return best;
            }
        }

        self.found.clear();
        if self.passes < PASSES {
            self.passes += 1;
            self.work += problem.arc_count();
            let ends = problem.tails.iter().zip(problem.heads).zip(at_upper);
            for (arc, ((&tail, &head), &full)) in ends.enumerate() {
                let leaves = cut.outwards != full;
                if sides(tail)[usize::from(leaves)] & sides(head)[usize::from(!leaves)]
                    && inside(tail) == leaves
                    && inside(head) != leaves
                    && problem.is_live(arc)
                {
                    self.found.extend(price(2 * arc as u32 + u32::from(full)));
                }
            }
        } else {
            let incident = self.incident.get_or_insert_with(|| {
                self.work += 6 * problem.arc_count();
                let live = (0..problem.arc_count()).filter(|&arc| problem.is_live(arc));
                let ends = live.flat_map(|arc| {
                    let (tail, head) = problem.ends(arc);
                    [(tail, 2 * arc), (head, 2 * arc + 1)]
                });
                Adjacency::new(problem.node_count() + 1, ends)
            });
            subtrees.list_side(cut.top, below, &mut self.side);
            for &node in &self.side {
                for away in incident.of(node as usize) {
                    self.work += 4;
                    let (direction, arc) = (away ^ usize::from(below != cut.outwards), away / 2);
                    if at_upper[arc] == (direction % 2 == 1)
                        && inside(problem.tails[arc] ^ problem.heads[arc] ^ node) != below
                    {
                        self.found.extend(price(direction as u32));
                    }
                }
            }
        }
        let best = *self.found.iter().min()?;
        for at in 0..self.found.len() {
            let (reduced_cost, direction) = self.found[at];
            if reduced_cost - best.0 <= self.threshold {
                self.add(direction);
            }
        }
        Some(best)
    }
}
