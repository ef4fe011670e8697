//! The scaling method, which is strongly polynomial: O(nm log n) block pivots.
//!
//! A phase moves flow Δ at a time, from nodes with an excess of Δ or more. Three devices bound it.
//!
//! - An arc with less room than Δ takes Δ all the same, and holds the rest as an *arc excess* at the
//!   sending end, until flow comes the other way. So it *restricts* the flow, by passing on less
//!   than Δ, at most twice a phase.
//! - An arc is *passive*, and ignored, while all such arcs together could not carry Δ/2.
//! - An active arc is *relaxed* once it is so far from a bound that it will never reach it, which
//!   takes O(log n) phases. It then needs no arc excess. While no active arc is left to relax, Δ
//!   drops straight to the largest excess.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Cause;

use super::residual::ends;
use super::tree::Link;
use super::{Dual, filled};
use crate::basis::children_first;
use crate::presolve::{Int, bit_length};

/// Invariant: the tree is *Δ-strongly dual feasible*. For each node, its excess, the arc excess at
/// its end of its link, and the room down that link sum to Δ or more.
pub(super) struct Scaling<'d, 'a, 'm, F: Int, C: Int> {
    pub dual: &'d mut Dual<'a, 'm, F, C>,
    pub delta: F,
    /// For each direction, the arc excess at its start.
    pub arc_excesses: Vec<F>,
    /// The directions that have held an arc excess in this phase.
    holders: Vec<u32>,
    pub passive: Vec<u32>,
    /// The active arcs that are not relaxed: E(Δ).
    unrelaxed: Vec<u32>,
    /// For each arc, whether it will always have room forwards, and backwards.
    pub relaxed: Vec<[bool; 2]>,
    /// Each arc that has restricted the flow, as often as it has.
    #[cfg(test)]
    pub restrictions: Vec<usize>,
}

impl<'d, 'a, 'm, F: Int, C: Int> Scaling<'d, 'a, 'm, F, C> {
    pub fn new(dual: &'d mut Dual<'a, 'm, F, C>) -> Result<Self, StopReason> {
        let (problem, arcs) = (dual.problem, dual.problem.arc_count());
        let mut scaling = Self {
            delta: F::MAX,
            arc_excesses: filled(F::ZERO, 2 * arcs, dual.monitor)?,
            holders: Vec::new(),
            passive: (0..arcs as u32)
                .filter(|&arc| problem.is_live(arc as usize))
                .collect(),
            unrelaxed: Vec::new(),
            relaxed: vec![[false; 2]; arcs],
            #[cfg(test)]
            restrictions: Vec::new(),
            dual,
        };
        scaling.define_delta(F::MAX)?;
        Ok(scaling)
    }

    /// Procedure 3.7.
    pub fn run(&mut self) -> Result<(), StopReason> {
        while self.delta > F::ZERO {
            let _span = self.dual.monitor.phase();
            self.relax_arcs()?;
            self.send_excesses()?;
            self.lower_delta()?;
        }
        Ok(())
    }

    /// Step 1: makes Δ the largest excess that the tree cannot move, or `most` if that is less.
    fn define_delta(&mut self, most: F) -> Result<(), StopReason> {
        loop {
            self.push_flow()?;
            let excesses = self.dual.excesses.iter().copied();
            self.delta = excesses.fold(F::ZERO, F::max).min(most);
            if !self.add_arcs()? {
                return Ok(());
            }
        }
    }

    /// Step 2: leaves no node with an excess of Δ.
    pub fn send_excesses(&mut self) -> Result<(), StopReason> {
        let delta = self.delta;
        self.dual.waiting.add_all(&self.dual.excesses, delta);
        while let Some(node) = self.dual.waiting.next(&self.dual.excesses, delta) {
            if let Some(blocked) = self.push_delta(node)? {
                let obstructs = |link: &Link<F>, excess: F| {
                    link.up < delta - excess
                        && link.up + self.arc_excesses[link.direction as usize ^ 1] < delta - excess
                };
                self.dual.block_pivot(blocked, obstructs)?;
                self.push_delta(blocked)?;
                self.dual.report_pivot();
            }
            #[cfg(any(test, fuzzing))]
            self.check_invariants();
        }
        self.dual.report_flow(Cause::Pushes);
        Ok(())
    }

    /// Step 3: gives the arc excesses back to their nodes, and at least halves Δ.
    pub fn lower_delta(&mut self) -> Result<(), StopReason> {
        for direction in self.holders.drain(..) {
            self.dual.monitor.tick(1)?;
            let (node, _) = ends(self.dual.problem, direction);
            self.dual.excesses[node] += std::mem::take(&mut self.arc_excesses[direction as usize]);
        }
        let half = self.delta >> 1;
        if self.unrelaxed.is_empty() {
            self.define_delta(half)
        } else {
            self.delta = half;
            self.add_arcs().map(drop)
        }
    }

    /// Procedure 3.1: sends all that fits towards the root, from the leaves up.
    fn push_flow(&mut self) -> Result<(), StopReason> {
        let dual = &mut *self.dual;
        dual.monitor.tick(dual.excesses.len())?;
        let parents: Vec<u32> = dual.tree.links.iter().map(|link| link.parent).collect();
        for node in children_first(&parents) {
            dual.monitor.tick(1)?;
            let node = node as usize;
            dual.send_up(node, dual.excesses[node].min(dual.tree.links[node].up));
        }
        dual.report_flow(Cause::Pushes);
        Ok(())
    }

    /// Procedures 3.6 and 3.3: sends Δ towards the root, for as long as it finds that much excess.
    /// Returns the node at which an arc without room stops it, if one does: that arc leaves next.
    fn push_delta(&mut self, from: usize) -> Result<Option<usize>, StopReason> {
        let (delta, mut next) = (self.delta, Some(from));
        while let Some(node) = next.filter(|&node| self.dual.excesses[node] >= delta) {
            self.dual.monitor.tick(1)?;
            let link = self.dual.tree.links[node];
            if link.up == F::ZERO {
                return Ok(next);
            }
            next = self.dual.send_up(node, link.up.min(delta));
            if link.up < delta
                && let Some(arc) = link.arc()
            {
                let returned = std::mem::take(&mut self.arc_excesses[link.direction as usize ^ 1]);
                self.dual.excesses[link.parent as usize] += returned;
                if self.relaxed[arc] == [false; 2] {
                    self.dual.excesses[node] -= delta - link.up;
                    self.arc_excesses[link.direction as usize] += delta - link.up;
                    self.holders.push(link.direction);
                }
                #[cfg(test)]
                self.restrictions
                    .extend((link.up + returned < delta).then_some(arc));
            }
            if self.dual.excesses[node] >= delta {
                self.dual.waiting.add(node);
            }
        }
        Ok(None)
    }

    /// Procedure 3.4. This phase and all later ones move less than 32(n + m)Δ over any arc: a phase
    /// starts with about 2(n + m)Δ of excess, is restricted at most 2m + n times, and pushes twice
    /// for each Δ that arrives and each restriction.
    pub fn relax_arcs(&mut self) -> Result<(), StopReason> {
        let (problem, dual) = (self.dual.problem, &mut *self.dual);
        let shift = bit_length(32 * (problem.node_count() + problem.arc_count()));
        let is_ample = |room: F| room >> shift >= self.delta;
        for link in &dual.tree.links {
            dual.monitor.tick(1)?;
            if let Some(arc) = link.arc() {
                let side = link.direction as usize % 2;
                self.relaxed[arc][side] |= is_ample(link.up);
                self.relaxed[arc][side ^ 1] |= is_ample(link.down);
            }
        }
        let mut kept = Vec::new();
        for &arc in &self.unrelaxed {
            dual.monitor.tick(1)?;
            let relaxed = &mut self.relaxed[arc as usize];
            let side = usize::from(dual.at_upper[arc as usize]);
            if *relaxed == [false; 2] {
                // This picks only arcs at a bound: a tree arc so wide was relaxed above.
                relaxed[side] = is_ample(problem.capacities[arc as usize] >> 1);
            }
            kept.extend((*relaxed == [false; 2]).then_some(arc));
        }
        self.unrelaxed = kept;
        Ok(())
    }

    /// Procedure 3.5: adds the arcs that Δ makes active, and says whether there were any. They were
    /// passive in the last phase, so they take less than half of its Δ out of the tree's room.
    fn add_arcs(&mut self) -> Result<bool, StopReason> {
        let (problem, before) = (self.dual.problem, self.passive.len());
        let negligible = self.delta >> bit_length(2 * problem.arc_count());
        for arc in std::mem::take(&mut self.passive) {
            if problem.capacities[arc as usize] > negligible {
                self.dual.add_arc(arc as usize)?;
                self.unrelaxed.push(arc);
            } else {
                self.dual.monitor.tick(1)?;
                self.passive.push(arc);
            }
        }
        self.dual.report_flow(Cause::NegativeArcs);
        Ok(self.passive.len() < before)
    }
}
