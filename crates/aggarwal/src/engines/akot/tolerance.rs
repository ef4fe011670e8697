//! How exact a phase is. `docs/akot.md` derives the bounds from these two numbers.

use crate::common::thresholds::PHASE_BITS;
use crate::common::{Int, bit_length};

/// Invariant: 1 ≤ `threshold` ≤ `goal`.
#[derive(Clone, Copy, Default)]
pub(super) struct Tolerance<C> {
    /// δ: no arc out of a scanned node has a reduced cost below −δ. It is the paper's ε/2.
    pub goal: C,
    /// τ: an arc may enter at a reduced cost of −τ or less. It is the paper's ε/4.
    pub threshold: C,
}

impl<C: Int> Tolerance<C> {
    /// The paper's choice for a violation of `epsilon`, as far as the integers have room for it. All
    /// phases together add under 3n goals to a premultiplier of so many `nodes`, so under `C::MAX / 10`.
    pub fn coarse(epsilon: C, nodes: usize) -> Self {
        Self::dividing(epsilon.min(C::MAX >> (bit_length(nodes + 2) + 5 - PHASE_BITS)))
    }

    /// A goal below the largest cost, for the first phase from the star.
    ///
    /// Artificial arcs make the first ε about n times that cost, and phases that work it off cannot tell
    /// costs apart. None is needed: in the first phase, premultipliers rise by only O(n) times that cost
    /// and the goal, whatever ε is. But where paths are long, nodes wake too often for this to pay.
    pub fn fine(epsilon: C, max_cost: C) -> Self {
        Self::dividing(epsilon.min(max_cost))
    }

    fn dividing(epsilon: C) -> Self {
        let goal = (epsilon >> PHASE_BITS).max(C::ONE);
        Self {
            goal,
            threshold: (goal >> 1).max(C::ONE),
        }
    }

    #[inline]
    pub fn admits(self, reduced_cost: C) -> bool {
        reduced_cost <= -self.threshold
    }

    /// How far the tail of an arc of this reduced cost may rise.
    #[inline]
    pub fn margin(self, reduced_cost: C) -> C {
        reduced_cost + self.goal
    }
}
