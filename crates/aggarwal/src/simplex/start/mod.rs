//! First bases that are nearer the optimum than the star.

mod crossover;
mod forest;
mod scaling;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::survey::Core;
use crate::basis::Basis;
use crate::presolve::{Int, Problem};
pub(super) use forest::add_forest;
use scaling::{Scaling, TYPICAL_BITS};

/// One push-relabel phase, then a crossover to a strongly feasible basis.
pub(super) fn by_scaling<F: Int>(
    problem: &Problem<F, i64>,
    monitor: &mut Monitor,
) -> Result<Basis<i64>, StopReason> {
    let core = Core::new(problem);
    let bits = core.typical_cost.bit_length();
    let (down, up) = (
        bits.saturating_sub(TYPICAL_BITS),
        TYPICAL_BITS.saturating_sub(bits),
    );
    let limit = 1 << (30 - up);
    let rounded = |cost: i64| ((cost >> down).clamp(-limit, limit) << up) as i32;
    let epsilon = 1 << (TYPICAL_BITS - core.fineness);

    // Capacities in 32 bits make a residual arc a third smaller.
    let (flows, prices) = if problem
        .capacities
        .iter()
        .all(|capacity| capacity.bit_length() < 32)
    {
        Scaling::<F, i32>::new(problem, &core.arcs, rounded, monitor)?.run(epsilon, monitor)?
    } else {
        Scaling::<F, F>::new(problem, &core.arcs, rounded, monitor)?.run(epsilon, monitor)?
    };
    let anchors = prices
        .into_iter()
        .map(|price| (price >> up).min(problem.reach() >> down) << down);
    let mut basis = crossover::cross_over(problem, &core.arcs, &flows, anchors.collect(), monitor)?;
    basis.repair(problem);
    Ok(basis)
}
