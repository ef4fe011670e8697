//! Costs cut down to 64 bits. The optimal basis for those is usually optimal for the exact ones, and
//! otherwise a few pivots from it.

use std::borrow::Cow;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::{headroom, survey};
use crate::presolve::{Int, Problem};

/// Bits kept above the median cost. Larger costs, such as penalties, saturate rather than blur the rest.
const OUTLIER_BITS: u32 = 8;

/// The problem with its costs shifted right, and by how many bits. Costs in `i64` are only borrowed.
pub(super) fn round<'a, F: Int, C: Int>(
    problem: &'a Problem<F, C>,
    monitor: &mut Monitor,
) -> Result<(Problem<'a, F, i64>, u32), StopReason> {
    if let Some(costs) = C::as_i64s(&problem.costs) {
        return Ok((
            problem.with_costs(Cow::Borrowed(costs), problem.max_cost.low_i64()),
            0,
        ));
    }
    let kept = i64::BITS - 2 - headroom(problem.node_count());
    let typical = survey::typical(&survey::sample_costs(problem)).unwrap_or(problem.max_cost);
    let shift = problem
        .max_cost
        .bit_length()
        .min(typical.bit_length() + OUTLIER_BITS)
        .saturating_sub(kept);
    let limit = (problem.max_cost >> shift).min(C::from_i64(1 << kept));
    let round = |arc: usize| (problem.costs[arc] >> shift).clamp(-limit, limit).low_i64();
    let costs = monitor.collect(problem.arc_count(), round)?;
    Ok((problem.with_costs(costs.into(), limit.low_i64()), shift))
}
