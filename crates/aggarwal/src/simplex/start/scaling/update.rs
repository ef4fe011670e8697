//! The price update, which gives every excess an admissible path at once, and sets the pace of the phase.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::{COARSE, STRANDED, Scaling, TYPICAL_BITS};
use crate::presolve::Int;
use crate::simplex::survey::REST_BITS;

/// A phase that needs many updates has long paths, along which errors of ε even out. So ε doubles, up
/// to the typical cost: from the first of these counts of updates on, at every multiple of the second.
const USUAL_PACE: (u32, u32) = (8, 4);
/// While nearly all the excess is still on its way.
const QUICK_PACE: (u32, u32) = (4, 2);
/// Once nearly all has arrived: to hurry the rest would spoil the prices that the flow has settled.
const SLOW_PACE: (u32, u32) = (16, 16);
/// If excess is on average this far from demand at the first update, or half as far at the second,
/// paths are long from the outset and ε is coarse at once.
const FAR: i64 = 4 << TYPICAL_BITS;
/// An update that raises prices by this many ε is worth n relabels. One that does less is due later.
const FAIR_RISE: usize = 32;
/// Prices that an update raises by fewer ε than this are creeping up, as excess contends for the last
/// room or for arcs far dearer than most. The simplex takes such a climb in long strides.
const CREEPING_RISE: usize = 32;
/// So it takes over after this many steps for each node and arc, or the second count if much
/// excess is left.
const CREEPING_STEPS: [u64; 2] = [80, 240];
const UNREACHED: u32 = u32::MAX;

impl<F: Int, R: Int> Scaling<F, R> {
    /// Raises each price by ε times the node's distance from the demands. If some excess can reach no
    /// demand, all nodes that cannot are stranded.
    pub(super) fn update_prices(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let nodes = self.prices.len();
        let pace = self.pace();
        if self.updates >= pace.0 && self.updates.is_multiple_of(pace.1) {
            self.epsilon = (2 * self.epsilon).min(1 << TYPICAL_BITS);
        }
        // Counted at once, so that a phase that is stopped here every time still moves on.
        (self.relabels_left, self.updates) = (nodes, self.updates + 1);
        self.agenda.break_wave();

        let (rise, all_reached) = self.rank_nodes(monitor)?;
        for (price, &rank) in self.prices.iter_mut().zip(&self.ranks) {
            *price = if *price >= STRANDED || (!all_reached && rank == UNREACHED) {
                STRANDED
            } else {
                *price + (rank as usize).min(rise) as i64 * self.epsilon
            };
        }
        self.current.fill(0);
        self.relabels_left = (FAIR_RISE * nodes / (rise + 1)).clamp(nodes - nodes / 4, 3 * nodes);
        if rise < CREEPING_RISE
            && self.steps >= CREEPING_STEPS[usize::from(pace != SLOW_PACE)] * self.size
        {
            self.last_step = self.steps;
        }
        if self.updates <= 2 {
            let far = FAR >> (self.updates - 1);
            let sources = self
                .prices
                .iter()
                .zip(&self.excess)
                .filter(|(_, excess)| **excess > F::ZERO);
            if sources
                .map(|(&price, _)| price.min(8 * FAR) - far)
                .sum::<i64>()
                >= 0
            {
                self.epsilon = self.epsilon.max(COARSE);
            }
        }
        monitor.tick(nodes)
    }

    fn pace(&self) -> (u32, u32) {
        let (left, little) = (self.total_excess(), self.first_excess >> REST_BITS);
        if left < little {
            SLOW_PACE
        } else if left > self.first_excess - little {
            QUICK_PACE
        } else {
            USUAL_PACE
        }
    }

    /// Dial's shortest paths, backwards from the demands until every excess is reached. Returns the
    /// last distance, and whether every excess was.
    fn rank_nodes(&mut self, monitor: &mut Monitor) -> Result<(usize, bool), StopReason> {
        let Self {
            residual, buckets, ..
        } = self;
        let (prices, ranks) = (&self.prices[..], &mut self.ranks[..]);
        let (farthest, shift) = (4 * prices.len() as i64, self.epsilon.trailing_zeros());
        buckets.iter_mut().for_each(Vec::clear);
        ranks.fill(UNREACHED);
        let mut waiting = 0;
        for node in (0..prices.len()).filter(|&node| prices[node] < STRANDED) {
            waiting += usize::from(self.excess[node] > F::ZERO);
            if self.excess[node] < F::ZERO {
                ranks[node] = 0;
                buckets[0].push(node as u32);
            }
        }
        let (mut rank, mut next) = (0, 0);
        while waiting > 0 && rank < buckets.len() {
            let Some(node) = buckets[rank].get(next).map(|&node| node as usize) else {
                (rank, next) = (rank + 1, 0);
                continue;
            };
            next += 1;
            if let Some(&[soon, _, _, later]) = buckets[rank].get(next + 2..next + 6) {
                residual.prefetch(soon, later);
            }
            if ranks[node] as usize != rank {
                continue;
            }
            let (span, price) = (residual.span(node), prices[node]);
            monitor.tick(span.len())?;
            residual.open_back.for_each(span, |index| {
                let way = &residual.ways[index];
                let other = way.head as usize;
                let steps = (((price - prices[other] - i64::from(way.cost)) >> shift) + 1).max(0);
                let through = (rank as i64 + steps).min(farthest) as usize;
                if through < ranks[other] as usize && prices[other] < STRANDED {
                    ranks[other] = through as u32;
                    if through >= buckets.len() {
                        buckets.resize_with(through + 1, Vec::new);
                    }
                    buckets[through].push(other as u32);
                }
            });
            waiting -= usize::from(self.excess[node] > F::ZERO);
        }
        Ok((rank, waiting == 0))
    }
}
