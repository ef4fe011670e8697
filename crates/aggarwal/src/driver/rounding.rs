//! Costs cut down to 64 bits. The optimal basis for those is usually optimal for the exact ones, and
//! otherwise a few pivots from it.

use std::borrow::Cow;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect};

use crate::common::thresholds::OUTLIER_BITS;
use crate::common::{Int, Iterate, Presolved, fits_but_for_outliers, sample_costs, typical_cost};
use crate::engines::simplex::headroom;

pub(super) struct Rounded<'a, F: Int> {
    pub problem: Presolved<'a, F, i64>,
    /// The bits by which the costs were shifted right.
    shift: u32,
}

impl<'a, F: Int> Rounded<'a, F> {
    /// Costs that are 64 bits wide already are only borrowed.
    pub fn new<C: Int>(
        exact: &'a Presolved<F, C>,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        if let Some(costs) = C::as_i64s(&exact.costs) {
            let problem = exact.with_costs(Cow::Borrowed(costs), exact.max_cost.low_i64());
            return Ok(Self { problem, shift: 0 });
        }
        let kept = i64::BITS - 2 - headroom(exact.node_count());
        let some = sample_costs(exact);
        let typical = typical_cost(&some).unwrap_or(exact.max_cost);
        let bits = (exact.max_cost.bit_length()).min(typical.bit_length() + OUTLIER_BITS);
        let shift = match fits_but_for_outliers(&some, typical, kept) {
            true => 0,
            false => bits.saturating_sub(kept),
        };
        let limit = (exact.max_cost >> shift).min(C::from_i64((1 << kept) - 1));
        let round = |arc: usize| (exact.costs[arc] >> shift).clamp(-limit, limit).low_i64();
        let costs = collect(monitor, exact.arc_count(), round)?;
        let problem = exact.with_costs(costs.into(), limit.low_i64());
        Ok(Self { problem, shift })
    }

    /// The same basis, with its anchors rounded.
    pub fn narrow<C: Int>(&self, iterate: Iterate<F, C>) -> Iterate<F, i64> {
        if C::BITS == i64::BITS {
            return iterate.map(C::low_i64, C::low_i64);
        }
        let limit = C::from_i64(self.problem.anchor_limit());
        let round = |value: C| value >> self.shift;
        iterate.map(
            |anchor| round(anchor).clamp(-limit, limit).low_i64(),
            |it| round(it).low_i64(),
        )
    }

    /// The reverse. The potentials of the solution remain those for the rounded costs.
    pub fn widen<C: Int>(&self, iterate: Iterate<F, i64>) -> Iterate<F, C> {
        if C::BITS == i64::BITS {
            return iterate.map(C::from_i64, C::from_i64);
        }
        let restore = |value| C::from_i64(value) << self.shift;
        iterate.map(restore, restore)
    }
}
