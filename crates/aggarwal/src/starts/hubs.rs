//! Takes hubs out of the way of local searches, which would otherwise scan them again and again.

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::thresholds::{GREAT_HUB_SHARE, HUB_FACTOR};
use crate::common::{BLOCKED, Int, Pseudoflow, RUN, Settings};

/// Blocks each hub whose supply or demand needs all its arcs, and fills those. Of the other hubs, the
/// largest becomes the ground. So does a great hub that a wide arc joins to it.
pub(crate) fn set_aside<F: Int, R: Int>(
    flow: &mut Pseudoflow<F, R>,
    settings: &Settings,
    monitor: &mut Monitor,
) -> Result<(), StopReason> {
    let nodes = flow.prices.len();
    let usual = (HUB_FACTOR * flow.network.arcs.len() / nodes.max(1)).max(RUN);
    let least = settings.tuning.hub_arcs.unwrap_or(usual).max(1);
    let (mut ground, mut most) = (None, 0);
    for node in 0..nodes {
        let arcs = flow.network.span(node).len();
        if arcs >= least && !block(flow, node) && arcs > most {
            (ground, most) = (Some(node), arcs);
        }
        monitor.pace(1 + arcs / RUN)?;
    }
    let Some(ground) = ground else {
        return Ok(());
    };
    flow.grounds[0] = ground as u32;
    let great = least.max(nodes / GREAT_HUB_SHARE);
    let is_bridge = |&place: &usize| {
        let other = flow.network.arcs[place].head as usize;
        let arcs = flow.network.span(other).len();
        arcs >= great && flow.prices[other].abs() != BLOCKED && {
            let (there, back) = flow.network.rooms::<F>(place);
            there + back >= F::from_i64(arcs as i64 / 2)
        }
    };
    if let Some(bridge) = flow.network.span(ground).find(is_bridge) {
        let (arc, gap) = (flow.network.arcs[bridge], flow.reduced_cost(ground, bridge));
        (flow.grounds[1], flow.prices[arc.head as usize]) =
            (arc.head, flow.prices[arc.head as usize] - gap);
        flow.has_negative_arcs |= gap != 0;
    }
    Ok(())
}

/// Blocks a hub if it needs all its arcs, and says whether it does.
fn block<F: Int, R: Int>(flow: &mut Pseudoflow<F, R>, hub: usize) -> bool {
    let (excess, span) = (flow.excess[hub], flow.network.span(hub));
    let mut spare = excess.magnitude();
    let needs_all = span.clone().all(|place| {
        let (out, back) = flow.network.rooms::<F>(place);
        spare -= if excess > F::ZERO { out } else { back };
        spare >= F::ZERO
    });
    if needs_all {
        span.for_each(|place| flow.push(hub, place, excess));
        flow.prices[hub] = if excess > F::ZERO { BLOCKED } else { -BLOCKED };
        flow.blocked.push(hub as u32);
    }
    needs_all
}
