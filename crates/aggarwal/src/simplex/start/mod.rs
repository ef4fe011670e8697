//! The first basis, chosen from what is measured in the problem.

mod crossover;
mod forest;
mod scaling;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::knob;
use crate::basis::Basis;
use crate::presolve::{Int, Problem};
use crate::tuning::{Start, Tuning};
use scaling::Scaling;

/// Turns the star `basis` into a better one, and returns the size for the working set.
pub(super) fn build<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &mut Basis<C>,
    tuning: &Tuning,
    monitor: &mut Monitor,
) -> Result<usize, StopReason> {
    let (nodes, arcs) = (problem.node_count(), problem.arc_count());
    let start = tuning.start.unwrap_or(if arcs < 2000 {
        Start::Star
    } else {
        [Start::Star, Start::Forest, Start::Scaling][knob("START", 2)]
    });
    match start {
        Start::Star => {}
        Start::Forest => forest::build(problem, basis, monitor)?,
        Start::Scaling
            if problem
                .capacities
                .iter()
                .all(|capacity| capacity.bit_length() < 32) =>
        {
            *basis = scale::<F, C, i32>(problem, monitor)?
        }
        Start::Scaling => *basis = scale::<F, C, F>(problem, monitor)?,
    }
    let wanted = nodes * knob("WS", 30) / 10;
    Ok(if 2 * wanted > arcs || arcs < 2000 {
        arcs
    } else {
        wanted
    })
}

/// The bits of a typical cost once it is rounded for scaling; larger costs saturate at 30.
const TYPICAL_BITS: u32 = 14;

fn scale<F: Int, C: Int, R: Int>(
    problem: &Problem<F, C>,
    monitor: &mut Monitor,
) -> Result<Basis<C>, StopReason> {
    let step = (problem.arc_count() / 509).max(1);
    let mut sample: Vec<C> = problem
        .costs
        .iter()
        .step_by(step)
        .map(|cost| cost.magnitude())
        .filter(|&cost| cost > C::ZERO)
        .collect();
    sample.sort_unstable();
    let typical = sample
        .get(sample.len() / 2)
        .copied()
        .unwrap_or(problem.max_cost);
    let (down, up) = (
        typical.bit_length().saturating_sub(TYPICAL_BITS),
        TYPICAL_BITS.saturating_sub(typical.bit_length()),
    );
    let limit = C::from_i64(1 << (30 - up));
    let rounded = |cost: C| ((cost >> down).clamp(-limit, limit).low_i64() << up) as i32;
    let mut scaling = Scaling::<F, R>::new(problem, rounded, monitor)?;

    let budget = monitor.work() + 4096 * (problem.arc_count() + problem.node_count()) as u64;
    let mut epsilon = 1 << knob("E", 9);
    for _ in 0..knob("PH", 1) {
        if !scaling.refine(epsilon, budget, monitor)? {
            break;
        }
        epsilon >>= knob("AL", 3);
    }
    let reach = problem.reach();
    let most = (reach >> down).min(C::from_i64(i64::MAX));
    let anchors = scaling
        .prices
        .iter()
        .map(|&price| C::from_i64(price >> up).min(most) << down)
        .collect();
    let flows = scaling.flows();
    drop(scaling);
    let mut basis = crossover::cross_over(problem, &flows, anchors, monitor)?;
    basis.repair(problem);
    Ok(basis)
}
