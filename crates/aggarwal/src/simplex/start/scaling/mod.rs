//! A push-relabel phase at a coarse ε, which gives a flow and prices near the optimum.
//!
//! This is a heuristic: it works on costs rounded to 32 bits, and may leave excess where it is, if
//! that has nowhere to go or the work runs over. The simplex corrects whatever it leaves.

mod agenda;
mod bits;
mod pacing;
mod residual;
#[cfg(test)]
mod tests;
mod update;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::presolve::{Int, Problem};
use crate::simplex::prefetch;
use crate::simplex::survey::surplus;
use agenda::Agenda;
use bits::RUN;
use residual::Residual;

/// The bits of a typical cost once it is rounded. Costs saturate at 30 bits.
pub(super) const TYPICAL_BITS: u32 = 14;
/// The ε that suits long paths. From here up, excess moves in waves.
const COARSE: i64 = 1 << (TYPICAL_BITS - 3);
/// The arcs that flow crosses at once. Shorter paths push too often, and longer ones search too far.
const PATH_LENGTH: usize = 4;
/// Steps after which a search for a path ends when its source is relabelled. Excess that can reach no
/// demand would search for ever.
const SEARCH_STEPS: usize = 256;
/// Relabels after which a node's turn ends. Excess in a dead end would use up all relabels before a
/// price update, so that each update freed only one such node.
const TURN: usize = 128;
/// Steps for each node and arc after which the phase gives up; several times what a torus needs.
const BUDGET: u64 = 4096;
/// The price of a node that can reach no demand, which keeps all flow out of it. A price leaves room
/// in its word for a position in a run.
const STRANDED: i64 = 1 << 55;
const POSITION_BITS: u32 = 6;

/// Invariant: every way with room has `cost − price(tail) + price(head) ≥ −ε`, unless it leaves a
/// stranded node. It is *admissible* if that is negative. `R` holds a capacity.
pub(super) struct Scaling<F, R> {
    residual: Residual<R>,
    /// For each node with many ways, the next to look at, counted from its first.
    current: Vec<u32>,
    prices: Vec<i64>,
    excess: Vec<F>,
    agenda: Agenda,
    in_hand: Option<usize>,
    /// The relabels left in its turn.
    turn_left: usize,
    /// A power of two.
    epsilon: i64,
    /// Until the next price update.
    relabels_left: usize,
    updates: u32,
    /// The excess that the phase began with.
    first_excess: F,
    ranks: Vec<u32>,
    buckets: Vec<Vec<u32>>,
    /// Steps not yet reported to the monitor, those that are, and the count at which to give up.
    work: usize,
    steps: u64,
    last_step: u64,
    /// The nodes and arcs of the whole problem.
    size: u64,
}

impl<F: Int, R: Int> Scaling<F, R> {
    pub fn new(
        problem: &Problem<F, i64>,
        core: &[u32],
        cost: impl Fn(i64) -> i32,
        epsilon: i64,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let nodes = problem.node_count();
        let residual = Residual::new(problem, core, cost, monitor)?;
        let mut scaling = Self {
            current: vec![0; nodes],
            residual,
            prices: vec![0; nodes],
            excess: problem.supplies.to_vec(),
            agenda: Agenda::new(nodes),
            in_hand: None,
            turn_left: TURN,
            epsilon,
            relabels_left: 0,
            updates: 0,
            first_excess: F::ZERO,
            ranks: vec![0; nodes],
            buckets: vec![Vec::new()],
            work: 0,
            steps: 0,
            last_step: BUDGET * (nodes + core.len()) as u64,
            size: (nodes + problem.arc_count()) as u64,
        };
        if problem.has_negative_costs {
            scaling.fill_negative_arcs(monitor)?;
        }
        (0..nodes).for_each(|node| scaling.activate(node));
        scaling.first_excess = scaling.total_excess();
        Ok(scaling)
    }

    /// Every negative arc is filled, however slightly negative: excess would run round and round a
    /// cycle of admissible arcs.
    fn fill_negative_arcs(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        for node in 0..self.prices.len() {
            monitor.tick(self.residual.span(node).len())?;
            for index in self.residual.span(node) {
                if self.residual.open.contains(index) & (self.residual.ways[index].cost < 0) {
                    self.push(node, index, F::MAX);
                }
            }
        }
        Ok(())
    }

    fn total_excess(&self) -> F {
        surplus(self.excess.iter().copied())
    }

    /// The flow on the arc at a position in the core.
    pub fn flow(&self, at: usize) -> F {
        self.residual.flow(at)
    }

    pub fn prices(&self) -> &[i64] {
        &self.prices
    }

    /// Makes the flow feasible, as far as it can. After a stop, another call goes on.
    pub fn route_excess(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        while let Some(source) = self.in_hand.or_else(|| self.take_next()) {
            self.in_hand = Some(source);
            while self.is_active(source) && self.turn_left > 0 {
                self.steps += self.work as u64;
                monitor.tick(std::mem::take(&mut self.work))?;
                if self.steps >= self.last_step {
                    return Ok(());
                }
                if self.relabels_left == 0 {
                    self.update_prices(monitor)?;
                } else {
                    self.augment(source);
                }
            }
            (self.in_hand, self.turn_left) = (None, TURN);
            self.agenda.finish(source);
            if self.is_active(source) {
                self.activate(source);
            }
        }
        Ok(())
    }

    #[inline]
    fn take_next(&mut self) -> Option<usize> {
        let node = (self.agenda).take((self.epsilon >= COARSE).then_some(&self.prices));
        if let Some((soon, later)) = self.agenda.coming() {
            prefetch(&self.excess, soon as usize);
            self.residual.prefetch(soon, later);
        }
        node
    }

    #[inline]
    fn is_active(&self, node: usize) -> bool {
        self.excess[node] > F::ZERO && self.prices[node] < STRANDED
    }

    #[inline]
    fn activate(&mut self, node: usize) {
        if self.excess[node] > F::ZERO {
            self.agenda.add(node, self.prices[node]);
        }
    }

    #[inline]
    fn push(&mut self, tail: usize, index: usize, most: F) {
        let amount = self.residual.push(index, most);
        self.excess[tail] -= amount;
        self.excess[self.residual.ways[index].head as usize] += amount;
    }

    /// Pushes excess from `source` along a short admissible path, or relabels it.
    #[inline]
    fn augment(&mut self, source: usize) {
        let (mut path, mut trail) = ([0; PATH_LENGTH], [source; PATH_LENGTH + 1]);
        let mut len = 0;
        while len < PATH_LENGTH && self.excess[trail[len]] >= F::ZERO {
            let way_back = (len.checked_sub(1)).map(|last| {
                self.prices[trail[last]] - i64::from(self.residual.ways[path[last]].cost)
            });
            match self.advance(trail[len], way_back) {
                Some(index) => {
                    (path[len], trail[len + 1]) = (index, self.residual.ways[index].head as usize);
                    len += 1;
                }
                None if len == 0 => return,
                None => len -= 1,
            }
        }
        for (&tail, &index) in trail.iter().zip(&path[..len]) {
            if self.excess[tail] > F::ZERO && self.residual.open.contains(index) {
                self.push(tail, index, self.excess[tail]);
                self.activate(tail);
            }
        }
        self.activate(trail[len]);
    }

    /// An admissible way out of a node; if there is none, raises its price. `way_back` is the price at
    /// which the way that the path came by would have a reduced cost of zero.
    #[inline]
    fn advance(&mut self, node: usize, way_back: Option<i64>) -> Option<usize> {
        let span = self.residual.span(node);
        let ways = span.len();
        let (offer, index) = if ways <= RUN {
            self.best_way(span)
        } else {
            self.next_way(node)
        };
        if offer < self.prices[node] {
            return Some(index);
        }
        // To relabel a hub is as much work as to relabel many other nodes.
        self.relabels_left = self.relabels_left.saturating_sub(1 + ways / RUN);
        self.turn_left = self.turn_left.saturating_sub(1);
        let least = offer.min(way_back.unwrap_or(STRANDED));
        if least >= STRANDED / 2 {
            self.prices[node] = STRANDED;
            return None;
        }
        self.prices[node] = least + self.epsilon;
        // Further along a path, the way into the node may no longer be admissible.
        (way_back.is_none() && self.work < SEARCH_STEPS).then_some(index)
    }

    /// The least that an open way and its head's price come to, and that way.
    #[inline]
    fn best_way(&mut self, span: std::ops::Range<usize>) -> (i64, usize) {
        self.work += span.len() / 2 + 1;
        let mut best = STRANDED << POSITION_BITS;
        let ways = &self.residual.ways[span.clone()];
        let mut run = self.residual.open.run(span.clone());
        while run != 0 {
            let at = run.trailing_zeros() as usize;
            let offer = i64::from(ways[at].cost) + self.prices[ways[at].head as usize];
            best = best.min(offer << POSITION_BITS | at as i64);
            run &= run - 1;
        }
        (
            best >> POSITION_BITS,
            span.start + best as usize % (1 << POSITION_BITS),
        )
    }

    /// The same for a node with many ways, but content with a run that has an admissible one.
    fn next_way(&mut self, node: usize) -> (i64, usize) {
        let span = self.residual.span(node);
        let current = span.start + self.current[node] as usize;
        let mut best = (STRANDED, span.start);
        for start in (current..span.end)
            .step_by(RUN)
            .chain((span.start..current).step_by(RUN))
        {
            best = best.min(self.best_way(start..span.end.min(start + RUN)));
            if best.0 < self.prices[node] {
                self.current[node] = (start - span.start) as u32;
                break;
            }
        }
        best
    }
}
