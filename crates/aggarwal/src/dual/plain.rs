//! The plain method. Each block pivot sends at least one unit to the root, so there are at most as
//! many as there are units of supply and of capacity on arcs of negative cost.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Cause;

use super::Dual;
use crate::presolve::Int;

/// Procedure 3.2.
pub(super) fn run<F: Int, C: Int>(dual: &mut Dual<F, C>) -> Result<(), StopReason> {
    let problem = dual.problem;
    for arc in (0..problem.arc_count()).filter(|&arc| problem.is_live(arc)) {
        dual.add_arc(arc)?;
    }
    dual.report_flow(Cause::NegativeArcs);
    dual.waiting.add_all(&dual.excesses, F::ONE);
    while let Some(node) = dual.waiting.next(&dual.excesses, F::ONE) {
        if let Some(blocked) = push_flow(dual, node)? {
            dual.block_pivot(blocked, |_, _| false)?;
            push_flow(dual, blocked)?;
            dual.report_pivot();
        }
        #[cfg(any(test, fuzzing))]
        dual.check_invariants(|_| F::ZERO);
    }
    dual.report_flow(Cause::Pushes);
    Ok(())
}

/// Procedure 3.1, on the path from a node with excess to the root. Returns the node at which an arc
/// without room ends it, if one does: that arc leaves next.
fn push_flow<F: Int, C: Int>(
    dual: &mut Dual<F, C>,
    from: usize,
) -> Result<Option<usize>, StopReason> {
    let mut next = Some(from);
    while let Some(node) = next {
        dual.monitor.tick(1)?;
        let (excess, room) = (dual.excesses[node], dual.tree.links[node].up);
        if room == F::ZERO {
            break;
        }
        if excess > room {
            dual.waiting.add(node);
        }
        next = dual.send_up(node, excess.min(room));
    }
    Ok(next)
}
