//! First bases that are nearer the optimum than the star.

mod centring;
mod crossover;
mod forest;
mod scaling;

use std::any::Any;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::survey::Core;
use crate::basis::Basis;
use crate::presolve::{Int, Problem};
use crate::tuning::Tuning;
pub(super) use forest::add_forest;
use scaling::{Scaling, TYPICAL_BITS};

/// A push-relabel phase that a limit interrupted. It is only good for the very same problem.
pub(crate) type Paused = Option<Box<dyn Any + Send + Sync>>;

/// One push-relabel phase, then a crossover to a strongly feasible basis.
pub(super) fn by_scaling<F: Int>(
    problem: &Problem<F, i64>,
    paused: &mut Paused,
    tuning: &Tuning,
    monitor: &mut Monitor,
) -> Result<Basis<i64>, StopReason> {
    // Capacities in 32 bits make a residual arc a third smaller.
    if problem.max_capacity.bit_length() < 32 {
        scale::<F, i32>(problem, paused, tuning, monitor)
    } else {
        scale::<F, F>(problem, paused, tuning, monitor)
    }
}

fn scale<F: Int, R: Int>(
    problem: &Problem<F, i64>,
    paused: &mut Paused,
    tuning: &Tuning,
    monitor: &mut Monitor,
) -> Result<Basis<i64>, StopReason> {
    let shifts = |core: &Core| {
        let bits = core.typical_cost.bit_length();
        (
            bits.saturating_sub(TYPICAL_BITS),
            TYPICAL_BITS.saturating_sub(bits),
        )
    };
    let mut phase = match paused.take().and_then(|phase| phase.downcast().ok()) {
        Some(phase) => phase,
        None => {
            let core = Core::new(problem, monitor)?;
            let (down, up) = shifts(&core);
            let limit = 1 << (30 - up);
            let rounded = |cost: i64| ((cost >> down).clamp(-limit, limit) << up) as i32;
            let epsilon = 1 << (TYPICAL_BITS - core.fineness);
            let scaling = Scaling::<F, R>::new(problem, &core.arcs, rounded, epsilon, monitor)?;
            Box::new((core, scaling))
        }
    };
    let (core, scaling) = &mut *phase;
    let (down, up) = shifts(core);
    let ending = scaling.route_excess(monitor).and_then(|()| {
        let anchor = |price: &i64| (price >> up).min(problem.reach() >> down) << down;
        let anchors = scaling.prices().iter().map(anchor).collect();
        let flows = (0..core.arcs.len()).map(|at| scaling.flow(at));
        let mut basis = crossover::cross_over(problem, &core.arcs, flows, anchors, monitor)?;
        basis.repair(problem, monitor)?;
        let epsilon = 1 << (TYPICAL_BITS - core.fineness) >> up << down;
        centring::centre(problem, &mut basis, epsilon, tuning, monitor).map(|()| basis)
    });
    ending.inspect_err(|_| *paused = Some(phase))
}
