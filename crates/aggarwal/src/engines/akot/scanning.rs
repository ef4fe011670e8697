//! The search for an entering arc among those of an awake node.

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use super::Akot;
use super::network::ARCS_AT_A_TIME;
use super::premultipliers::Premultipliers;
use crate::common::Int;
use crate::common::thresholds::ENTERING_WINDOW;

impl<F: Int, C: Int> Akot<F, C> {
    /// Figure 3: moves the current arc of the present event's node on to an eligible one, and returns the
    /// place of the best from there on within a window. The arcs that it passes set the node's deadline.
    #[inline]
    pub(super) fn next_eligible_arc(
        &mut self,
        node: usize,
        monitor: &mut Monitor,
    ) -> Result<Option<usize>, StopReason> {
        let (residual, groups, tolerance) = (&self.residual, &self.groups, self.tolerance);
        let (premultipliers, last) = (&mut self.premultipliers, residual.span(node).end);
        let now = premultipliers.floor(node);
        // A lower bound on an arc's reduced cost, which is exact if it is eligible; and whether it can fall.
        let price = |premultipliers: &mut Premultipliers<C>, place: usize| {
            let (head, cost) = (
                residual.arcs[place].head as usize,
                residual.arcs[place].cost,
            );
            if let Some(reduced_cost) = groups.reduced_cost(node, head, cost) {
                return (reduced_cost, false);
            }
            match cost - now + premultipliers.floor(head) {
                bound if tolerance.admits(bound) => (cost - now + premultipliers.get(head), true),
                bound => (bound, true),
            }
        };
        loop {
            let start = self.current[node] as usize;
            let end = last.min(start + ARCS_AT_A_TIME);
            let (mut least, mut best) = (C::MAX, C::ZERO);
            let found = residual.open.find(start..end, |place| {
                let can_fall;
                (best, can_fall) = price(premultipliers, place);
                if can_fall && !tolerance.admits(best) {
                    least = least.min(best);
                }
                tolerance.admits(best)
            });
            self.current[node] = found.unwrap_or(end) as u32;
            if least < C::MAX {
                premultipliers.wake_within(node, tolerance.margin(least));
            }
            if let Some(mut entering) = found {
                let window = entering + 1..last.min(entering + 1 + ENTERING_WINDOW);
                residual.open.for_each(window, |place| {
                    let (reduced_cost, _) = price(premultipliers, place);
                    if reduced_cost < best {
                        (entering, best) = (place, reduced_cost);
                    }
                });
                return Ok(Some(entering));
            }
            if end == last {
                return Ok(None);
            }
            monitor.pace(ARCS_AT_A_TIME)?;
        }
    }

    /// Takes a node that has no eligible arc out of the paper's N*, and lets it sleep.
    #[inline]
    pub(super) fn end_scan(&mut self, node: usize, monitor: &mut Monitor) {
        let span = self.residual.span(node);
        self.premultipliers.put_to_sleep(node);
        self.current[node] = span.start as u32;
        match std::mem::replace(&mut self.phase.scanned[node], true) {
            true => self.groups.wasted += span.len(),
            false => self.phase.scanned_count += 1,
        }
        monitor.steps += span.len() as u64;
    }

    /// Sees to it that the tails of the arcs wake in time that the last pivot has opened, or has taken out
    /// of a group. The leaving arc is open at `place`. After a stop, another call goes on.
    #[inline]
    pub(super) fn watch_after_pivot(
        &mut self,
        place: usize,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let (premultipliers, tolerance) = (&mut self.premultipliers, self.tolerance);
        let watch = |tail, reduced_cost| {
            // An eligible arc is yet to be scanned, or has set the deadline already.
            if !tolerance.admits(reduced_cost) {
                premultipliers.wake_within(tail, tolerance.margin(reduced_cost));
            }
        };
        (self.groups.split(&self.residual, place, monitor, watch))
            .inspect_err(|_| self.phase.unwatched = Some(place))?;
        let arc = &self.residual.arcs[place];
        let tail = self.residual.arcs[arc.reverse as usize].head as usize;
        let reduced_cost =
            arc.cost - premultipliers.get(tail) + premultipliers.get(arc.head as usize);
        premultipliers.wake_within(tail, tolerance.margin(reduced_cost));
        Ok(())
    }
}
