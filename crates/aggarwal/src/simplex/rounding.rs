//! Costs cut down to 64 bits. The optimal basis for those is usually optimal for the exact ones, and
//! otherwise a few pivots from it.

use std::borrow::Cow;

use super::{headroom, survey};
use crate::presolve::{Int, Problem};

/// Bits kept above the median cost. Larger costs, such as penalties, saturate rather than blur the rest.
const OUTLIER_BITS: u32 = 8;

/// The problem with its costs shifted right, and by how many bits. Costs in `i64` are only borrowed.
pub(super) fn round<'a, F: Int, C: Int>(problem: &'a Problem<F, C>) -> (Problem<'a, F, i64>, u32) {
    if let Some(costs) = C::as_i64s(&problem.costs) {
        return (
            problem.with_costs(Cow::Borrowed(costs), problem.max_cost.low_i64()),
            0,
        );
    }
    let kept = i64::BITS - 2 - headroom(problem.node_count());
    let typical = survey::typical(&survey::sample_costs(problem)).unwrap_or(problem.max_cost);
    let shift = problem
        .max_cost
        .bit_length()
        .min(typical.bit_length() + OUTLIER_BITS)
        .saturating_sub(kept);
    let limit = (problem.max_cost >> shift).min(C::from_i64(1 << kept));
    let costs = problem
        .costs
        .iter()
        .map(|&cost| (cost >> shift).clamp(-limit, limit).low_i64());
    (problem.with_costs(costs.collect(), limit.low_i64()), shift)
}
