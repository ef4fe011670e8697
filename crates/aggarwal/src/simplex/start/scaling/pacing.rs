//! What each price update decides: the next ε, when the next update is due, and whether to go on.

use super::{COARSE, Scaling, TYPICAL_BITS};
use crate::presolve::Int;
use crate::simplex::survey::REST_BITS;

/// A phase that needs many updates has long paths, along which errors of ε even out. So ε doubles, up
/// to the typical cost: from the first of these counts of updates on, at every multiple of the second.
const USUAL_PACE: (u32, u32) = (8, 4);
/// While nearly all the excess is still on its way.
const QUICK_PACE: (u32, u32) = (4, 2);
/// Once nearly all has arrived: to hurry the rest would spoil the prices that the flow has settled.
const SLOW_PACE: (u32, u32) = (16, 16);
/// If excess is on average this far from demand at the first update, or half as far at the second,
/// paths are long from the outset and ε is coarse at once.
const FAR: i64 = 4 << TYPICAL_BITS;
/// An update that raises prices by this many ε is worth n relabels. One that does less is due later.
const FAIR_RISE: usize = 32;
/// Prices that an update raises by fewer ε than this are creeping up, as excess contends for the last
/// room or for arcs far dearer than most. The simplex takes such a climb in long strides.
const CREEPING_RISE: usize = 32;
/// So it takes over after this many steps for each node and arc; or this many, if much excess is left.
const CREEPING_STEPS: u64 = 80;
const MOST_CREEPING_STEPS: u64 = 240;

impl<F: Int, R: Int> Scaling<F, R> {
    /// Before an update.
    pub(super) fn coarsen_if_due(&mut self) {
        let (left, little) = (self.total_excess(), self.first_excess >> REST_BITS);
        let (first, period) = if left < little {
            SLOW_PACE
        } else if left > self.first_excess - little {
            QUICK_PACE
        } else {
            USUAL_PACE
        };
        if self.updates >= first && self.updates.is_multiple_of(period) {
            self.epsilon = (2 * self.epsilon).min(1 << TYPICAL_BITS);
        }
    }

    /// After an update that raised prices by up to `rise` times ε.
    pub(super) fn take_stock(&mut self, rise: usize) {
        let nodes = self.prices.len();
        self.relabels_left = (FAIR_RISE * nodes / (rise + 1)).clamp(nodes - nodes / 4, 3 * nodes);
        if self.updates <= 2 && self.excess_lies_beyond(FAR >> (self.updates - 1)) {
            self.epsilon = self.epsilon.max(COARSE);
        }
        if rise < CREEPING_RISE && self.has_had_its_time() {
            self.last_step = self.steps;
        }
    }

    /// Whether the nodes with excess have at least this price, on average.
    fn excess_lies_beyond(&self, far: i64) -> bool {
        let sources =
            (self.prices.iter().zip(&self.excess)).filter(|(_, excess)| **excess > F::ZERO);
        let beyond = sources.map(|(&price, _)| price.min(8 * FAR) - far);
        beyond.sum::<i64>() >= 0
    }

    fn has_had_its_time(&self) -> bool {
        match self.steps / self.size {
            ..CREEPING_STEPS => false,
            MOST_CREEPING_STEPS.. => true,
            _ => self.total_excess() < self.first_excess >> REST_BITS,
        }
    }
}
