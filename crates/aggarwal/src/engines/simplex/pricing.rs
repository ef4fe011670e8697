//! The choice of the entering arc, from a working set of the arcs outside the tree.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect};

use super::scan::{Candidate, Scanner};
use super::tour::{Potentials, TAG_BITS};
use super::tree::Move;
use crate::common::thresholds::{
    BLOCK_DIVISOR, CANDIDATES, MIN_BLOCK, SHORT_BLOCK, SHORT_LIST, SPREAD,
};
use crate::common::{Direction, Int, LOOKAHEAD, PivotRule, Presolved, Settings, prefetch};

/// A list of arcs outside the tree. A leaving arc takes the slot of the entering one.
pub(super) struct Pricing<F, C> {
    pub moves: Vec<Move<C>>,
    /// For each slot, its direction and capacity.
    pub details: Vec<(Direction, F)>,
    candidates: Vec<Candidate<C>>,
    scanner: Scanner,
    count: usize,
    /// The most candidates kept from one pivot to the next.
    kept: usize,
    block: usize,
    next: usize,
}

impl<F: Int, C: Int> Pricing<F, C> {
    /// Prices `directions`, which are spread out so that a block samples a wide part of the network.
    pub fn new(
        problem: &Presolved<F, C>,
        directions: Vec<Direction>,
        settings: &Settings,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let (len, tuning) = (directions.len(), &settings.tuning);
        let stride = match len < SHORT_LIST {
            true => SPREAD.0,
            false => SPREAD.1,
        }
        .max(len / problem.node_count().max(1));
        let mut moves = collect(monitor, len, |_| Move::default())?;
        let mut details = collect(monitor, len, |_| (Direction::default(), F::ZERO))?;
        // Every `stride`-th arc comes first, then those that follow them, and so on.
        let (rounds, rest) = (len / stride, len % stride);
        for (round, lanes) in directions.chunks(stride).enumerate() {
            monitor.pace(lanes.len())?;
            for (lane, &direction) in lanes.iter().enumerate() {
                let soon = directions
                    .get(round * stride + lane + LOOKAHEAD)
                    .unwrap_or(&direction)
                    .arc();
                problem.prefetch_arc(soon);
                prefetch(&problem.capacities, soon);
                let slot = lane * rounds + lane.min(rest) + round;
                moves[slot] = Move::new(problem, direction);
                details[slot] = (direction, problem.capacities[direction.arc()]);
            }
        }
        let (block, kept) = match settings.pivot_rule {
            PivotRule::Candidates if len < SHORT_LIST && tuning.working_set.is_none() => {
                (SHORT_BLOCK.max(len.isqrt() * 5 / 4), 0)
            }
            PivotRule::Candidates => (
                (len.isqrt() / BLOCK_DIVISOR)
                    .max(MIN_BLOCK)
                    .next_multiple_of(4),
                CANDIDATES,
            ),
            PivotRule::FirstEligible => (1, 0),
            PivotRule::Dantzig => (len.max(1), 0),
            PivotRule::Block => (len.isqrt().max(1), 0),
        };
        let candidates = vec![Candidate::default(); if kept == 0 { 0 } else { kept + block }];
        Ok(Self {
            moves,
            details,
            candidates,
            scanner: Scanner::new(tuning.portable),
            count: 0,
            kept,
            block,
            next: 0,
        })
    }

    /// The best of the candidates kept and of the next block, or of further blocks if there is
    /// none. Adds the arcs priced to `work`.
    #[inline]
    pub fn select(&mut self, potentials: Potentials<C>, work: &mut usize) -> Option<Candidate<C>> {
        if self.kept == 0 {
            return self.select_from_block(potentials, work);
        }
        let (moves, candidates) = (&self.moves[..], &mut self.candidates[..]);
        let mut count = 0;
        for i in 0..self.count {
            let slot = candidates[i].slot;
            let reduced_cost = moves[slot as usize].reduced_cost(potentials);
            candidates[count] = Candidate { reduced_cost, slot };
            count += usize::from(reduced_cost < C::ZERO);
        }
        let (mut seen, older) = (0, count);
        while seen < moves.len() {
            let block = next_block(&mut self.next, self.block, moves.len());
            seen += block.len();
            count += self.scanner.scan(
                potentials,
                &moves[block.clone()],
                block.start,
                &mut candidates[count..],
            );
            if count > 0 {
                break;
            }
        }
        for candidate in &candidates[older..count] {
            prefetch(&self.details, candidate.slot as usize);
        }
        *work += self.count + seen;
        self.count = 0;

        let mut best = (0, candidates[..count].first()?.reduced_cost);
        for (i, other) in candidates[..count].iter().enumerate() {
            best = std::hint::select_unpredictable(
                other.reduced_cost < best.1,
                (i, other.reduced_cost),
                best,
            );
        }
        let best = best.0;
        let chosen = candidates[best];
        count -= 1;
        candidates[best] = candidates[count];
        // Keeping those below the mean halves the list, without the branches of a selection.
        while count > self.kept {
            let sum = candidates[..count]
                .iter()
                .fold(C::ZERO, |sum, other| sum + (other.reduced_cost >> TAG_BITS));
            let mean = (sum / C::from_i64(count as i64)) << TAG_BITS;
            let mut below = 0;
            for i in 0..count {
                let candidate = candidates[i];
                candidates[below] = candidate;
                below += usize::from(candidate.reduced_cost <= mean);
            }
            count = if below == count { self.kept / 2 } else { below };
        }
        self.count = count.min(self.kept);
        Some(chosen)
    }

    /// The best arc of the next block that has an eligible one.
    #[inline]
    fn select_from_block(
        &mut self,
        potentials: Potentials<C>,
        work: &mut usize,
    ) -> Option<Candidate<C>> {
        let (mut best, mut seen) = (Candidate::default(), 0);
        while best.reduced_cost == C::ZERO && seen < self.moves.len() {
            let block = next_block(&mut self.next, self.block, self.moves.len());
            seen += block.len();
            for (slot, arc) in (block.start as u32..).zip(&self.moves[block]) {
                let reduced_cost = arc.reduced_cost(potentials);
                best.slot = std::hint::select_unpredictable(
                    reduced_cost < best.reduced_cost,
                    slot,
                    best.slot,
                );
                best.reduced_cost = best.reduced_cost.min(reduced_cost);
            }
        }
        *work += seen;
        (best.reduced_cost < C::ZERO).then_some(best)
    }
}

/// The slots of the block at `next`, which moves on in a circle.
#[inline]
fn next_block(next: &mut usize, size: usize, len: usize) -> std::ops::Range<usize> {
    let block = *next..len.min(*next + size);
    *next = if block.end == len { 0 } else { block.end };
    block
}
