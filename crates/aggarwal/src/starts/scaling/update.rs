//! The price update, which gives every excess an admissible path at once, and sends it along that path.

use std::hint::select_unpredictable;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use super::phase::PushRelabel;
use super::ranking::STRANDED;
use crate::common::{Int, LOOKAHEAD, NONE, prefetch};

impl<F: Int, R: Int> PushRelabel<'_, F, R> {
    /// Raises each price by ε times the node's distance from the demands. If some excess can reach no
    /// demand, all nodes that cannot are stranded.
    pub(super) fn update_prices(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let nodes = self.prices.len();
        self.coarsen_if_due();
        // Counted at once, so that a phase that is stopped here every time still moves on.
        (self.state.relabels_left, self.state.updates) = (nodes, self.state.updates + 1);

        let (ranking, epsilon) = (&mut self.state.ranking, self.state.epsilon);
        let (rise, all_reached) =
            ranking.search(self.residual, (self.prices, self.excess), epsilon, monitor)?;
        for (price, &rank) in self.prices.iter_mut().zip(&ranking.ranks) {
            let raised = STRANDED.min(*price + (rank as usize).min(rise) as i64 * epsilon);
            *price = if !all_reached && rank == NONE {
                STRANDED
            } else {
                raised
            };
        }
        self.state.current.fill(0);
        self.take_stock(rise);
        self.sweep();
        self.state
            .agenda
            .renew((0..nodes).map(|node| self.excess[node] > F::ZERO));
        monitor.steps += 2 * nodes as u64;
        Ok(())
    }

    /// Pushes excess down the shortest paths, the farthest first, so that what meets goes on as one.
    fn sweep(&mut self) {
        let ranking = &self.state.ranking;
        let (order, onward) = (ranking.settled(), &ranking.onward[..]);
        for (at, &node) in order.iter().enumerate().rev() {
            let soon = order[at.saturating_sub(LOOKAHEAD)] as usize;
            prefetch(
                &self.residual.arcs,
                select_unpredictable(self.excess[soon] > F::ZERO, onward[soon] as usize, 0),
            );
            let (node, place) = (node as usize, onward[node as usize]);
            if self.excess[node] > F::ZERO && place != NONE {
                let amount = self.residual.push(place as usize, self.excess[node]);
                self.excess[node] -= amount;
                self.excess[self.residual.arcs[place as usize].head as usize] += amount;
            }
        }
    }
}
