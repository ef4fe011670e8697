//! What each price update decides: the next ε, when the next update is due, and whether to go on.

use super::phase::PushRelabel;
use crate::common::thresholds::{
    COARSE_BITS, COARSEST_BITS, CREEPING_BITS, CREEPING_RISE, CREEPING_STEPS, DOUBLING_STEPS,
    FAIR_RISE, FAR, FINE_STEPS, REST_BITS,
};
use crate::common::{Int, RUN, surplus};

impl<F: Int, R: Int> PushRelabel<'_, F, R> {
    /// Doubles ε as often as is due. It is called before each update.
    ///
    /// A phase that drags on has long paths, along which errors of ε even out, or prices that must climb
    /// to arcs far dearer than most.
    pub(super) fn coarsen_if_due(&mut self) {
        let state = &mut *self.state;
        let spent = state.steps / state.size + u64::from(state.updates);
        let due = (spent.saturating_sub(FINE_STEPS) / DOUBLING_STEPS).isqrt();
        let doublings = due - std::mem::replace(&mut state.doublings, due);
        let coarsest = (state.typical << COARSEST_BITS).min(1 << 31);
        state.epsilon = (state.epsilon << doublings.min(31)).min(coarsest);
    }

    /// Plans the rest of the phase after an update that raised prices by up to `rise` times ε.
    pub(super) fn take_stock(&mut self, rise: usize) {
        let (nodes, updates, typical) = (self.prices.len(), self.state.updates, self.state.typical);
        // To relabel each node once counts for about this much.
        let round = nodes.max(self.residual.arcs.len() / RUN);
        let relabels = (FAIR_RISE * round / (rise + 1)).clamp(round / 2 + 1, 2 * round);
        // Where paths are short, an update mostly prices idle nodes, and each of those may cost a pivot.
        let is_fine = self.state.epsilon < typical >> COARSE_BITS;
        self.state.relabels_left = relabels + usize::from(is_fine) * relabels / 2;
        self.state.has_stalled = rise < CREEPING_RISE
            && self.state.steps >= CREEPING_STEPS * self.state.size
            && (self.state.epsilon >> CREEPING_BITS >= typical || self.is_nearly_done());
        if updates <= 2 && self.excess_lies_beyond((FAR * typical) >> (updates - 1)) {
            self.state.epsilon = self.state.epsilon.max(typical >> COARSE_BITS);
        }
    }

    /// Whether nearly all of the first excess has been routed.
    fn is_nearly_done(&self) -> bool {
        surplus(self.excess.iter().copied()).bit_length() + REST_BITS <= self.state.excess_bits
    }

    /// Whether the nodes with excess have at least this price, on average. No one node counts for much.
    fn excess_lies_beyond(&self, far: i64) -> bool {
        let sources =
            (self.prices.iter().zip(&*self.excess)).filter(|(_, excess)| **excess > F::ZERO);
        let beyond = sources.map(|(&price, _)| i128::from(price.min(8 * far) - far));
        beyond.sum::<i128>() >= 0
    }
}
