//! A push-relabel phase at a coarse ε, which gives a flow and prices near the optimum.
//!
//! This is a heuristic: it works on costs rounded to 32 bits, and may leave excess where it is, if
//! that has nowhere to go or the work runs over. The simplex corrects whatever it leaves.

use std::collections::VecDeque;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::super::processor::prefetch;
use crate::presolve::{Int, Problem};

/// An arc of the residual network.
#[derive(Clone, Copy, Default)]
struct Residual<R> {
    head: u32,
    cost: i32,
    room: R,
    /// The reverse arc, and in the top bit whether that has room.
    reverse: u32,
}

/// The bits of a typical cost once it is rounded. Costs saturate at 30 bits.
pub(super) const TYPICAL_BITS: u32 = 14;
/// The arcs that flow crosses at once. Shorter paths push too often, and longer ones search too far.
const PATH_LENGTH: usize = 4;
/// A phase that needs more price updates than this has long paths, along which errors of ε even
/// out. From then on ε doubles at every `UPDATES_PER_DOUBLING`th update, up to the typical cost.
const FINE_UPDATES: u32 = 8;
const UPDATES_PER_DOUBLING: u32 = 4;
/// Steps for each node and arc after which the phase gives up; several times what a torus needs.
const BUDGET: u64 = 4096;

const OPEN: u32 = 1 << 31;
const UNREACHED: u32 = u32::MAX;
/// The price of a node that can reach no demand, which keeps all flow out of it.
const STRANDED: i64 = 1 << 61;

/// Invariant: every arc with room has `cost − price(tail) + price(head) ≥ −ε`, unless it leaves a
/// stranded node. `R` holds a capacity.
pub(super) struct Scaling<F, R> {
    starts: Vec<u32>,
    arcs: Vec<Residual<R>>,
    /// For each arc of the core, its backward residual arc.
    backward: Vec<u32>,
    current: Vec<u32>,
    prices: Vec<i64>,
    excess: Vec<F>,
    ranks: Vec<u32>,
    buckets: Vec<Vec<u32>>,
    /// The nodes that may have excess.
    queue: VecDeque<u32>,
    queued: Vec<bool>,
    /// A power of two.
    epsilon: i64,
    /// Since the last price update.
    relabels: usize,
    updates: u32,
    /// Steps not yet reported to the monitor, and steps left in all.
    work: usize,
    budget: u64,
}

impl<F: Int, R: Int> Scaling<F, R> {
    /// `R` is `F` or `i32`, which the compiler settles here.
    fn narrow(value: F) -> R {
        *(&value as &dyn std::any::Any)
            .downcast_ref()
            .unwrap_or(&R::from_i64(value.low_i64()))
    }

    fn widen(value: R) -> F {
        *(&value as &dyn std::any::Any)
            .downcast_ref()
            .unwrap_or(&F::from_i64(value.low_i64()))
    }

    pub fn new<C: Int>(
        problem: &Problem<F, C>,
        core: &[u32],
        cost: impl Fn(C) -> i32,
        epsilon: i64,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let nodes = problem.node_count();
        let live = || core.iter().map(|&arc| arc as usize);
        let mut starts = vec![0u32; nodes + 1];
        for (tail, head) in live().map(|arc| problem.ends(arc)) {
            starts[tail + 1] += 1;
            starts[head + 1] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        let mut current = starts.clone();
        let mut arcs = vec![Residual::default(); starts[nodes] as usize];
        let mut backward = Vec::with_capacity(core.len());
        for arc in live() {
            monitor.tick(1)?;
            let (tail, head) = problem.ends(arc);
            let (out, back) = (current[tail], current[head]);
            current[tail] += 1;
            current[head] += 1;
            let (cost, room) = (
                cost(problem.costs[arc]),
                Self::narrow(problem.capacities[arc]),
            );
            arcs[out as usize] = Residual {
                head: head as u32,
                cost,
                room,
                reverse: back,
            };
            arcs[back as usize] = Residual {
                head: tail as u32,
                cost: -cost,
                room: R::ZERO,
                reverse: out | OPEN,
            };
            backward.push(back);
        }
        let excess = problem.supplies.to_vec();
        let mut scaling = Self {
            starts,
            arcs,
            backward,
            current,
            prices: vec![0; nodes],
            excess,
            ranks: vec![0; nodes],
            buckets: Vec::new(),
            queue: VecDeque::new(),
            queued: Vec::new(),
            epsilon,
            relabels: nodes,
            updates: 0,
            work: 0,
            budget: BUDGET * (nodes + core.len()) as u64,
        };
        scaling.fill_negative_arcs(monitor)?;
        Ok(scaling)
    }

    #[inline]
    fn span(&self, node: usize) -> std::ops::Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    #[inline]
    fn push(&mut self, tail: usize, index: usize, amount: R) {
        let arc = &mut self.arcs[index];
        arc.room -= amount;
        arc.reverse |= OPEN;
        let Residual {
            head,
            room,
            reverse,
            ..
        } = *arc;
        let back = &mut self.arcs[(reverse & !OPEN) as usize];
        back.room += amount;
        back.reverse = index as u32 | if room > R::ZERO { OPEN } else { 0 };
        self.excess[tail] -= Self::widen(amount);
        self.excess[head as usize] += Self::widen(amount);
    }

    /// Every negative arc is filled, however slightly negative: excess would run round and round a
    /// cycle of admissible arcs.
    fn fill_negative_arcs(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        let nodes = self.prices.len();
        for node in 0..nodes {
            monitor.tick(self.span(node).len())?;
            for index in self.span(node) {
                let Residual { cost, room, .. } = self.arcs[index];
                if (room > R::ZERO) & (cost < 0) {
                    self.push(node, index, room);
                }
            }
        }
        self.queued = self.excess.iter().map(|&excess| excess > F::ZERO).collect();
        self.queue = (0..nodes as u32)
            .filter(|&node| self.queued[node as usize])
            .collect();
        Ok(())
    }

    /// The flow on each arc of the core.
    pub fn flows(&self) -> impl Iterator<Item = F> {
        (self.backward.iter()).map(|&back| Self::widen(self.arcs[back as usize].room))
    }

    pub fn prices(&self) -> &[i64] {
        &self.prices
    }

    /// Makes the flow feasible, as far as it can: discharges the nodes first in, first out, with a
    /// price update after every n relabels. After a stop, another call goes on.
    pub fn route_excess(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        while let Some(source) = self.queue.front().map(|&node| node as usize) {
            if let (Some(&soon), Some(&later)) = (self.queue.get(2), self.queue.get(4)) {
                prefetch(&self.current, soon as usize);
                self.prefetch(soon, later);
            }
            while self.excess[source] > F::ZERO && self.prices[source] < STRANDED {
                self.budget = self.budget.saturating_sub(self.work as u64);
                monitor.tick(std::mem::take(&mut self.work))?;
                if self.budget == 0 {
                    return Ok(());
                }
                if self.relabels >= self.prices.len() {
                    self.update_prices(monitor)?;
                } else {
                    self.relabels += self.augment(source);
                }
            }
            self.queue.pop_front();
            self.queued[source] = false;
        }
        Ok(())
    }

    #[inline]
    fn activate(&mut self, node: usize) {
        if self.excess[node] > F::ZERO && !std::mem::replace(&mut self.queued[node], true) {
            self.queue.push_back(node as u32);
        }
    }

    /// Pushes excess from `source` along a short admissible path, or relabels it. Queues
    /// the nodes where excess stays, and returns the number of relabels.
    #[inline]
    fn augment(&mut self, source: usize) -> usize {
        let (mut path, mut trail) = ([0; PATH_LENGTH], [source; PATH_LENGTH + 1]);
        let (mut len, mut relabels) = (0, 0);
        while len < PATH_LENGTH && self.excess[trail[len]] >= F::ZERO {
            let way_back = len
                .checked_sub(1)
                .map(|last| self.prices[trail[last]] - i64::from(self.arcs[path[last]].cost));
            match self.advance(trail[len], way_back) {
                Some(index) => {
                    (path[len], trail[len + 1]) = (index, self.arcs[index].head as usize);
                    len += 1;
                }
                None if len == 0 => return relabels + 1,
                None => (len, relabels) = (len - 1, relabels + 1),
            }
        }
        for step in 0..len {
            let (tail, index) = (trail[step], path[step]);
            let amount = Self::widen(self.arcs[index].room).min(self.excess[tail]);
            self.push(tail, index, Self::narrow(amount));
            self.activate(tail);
        }
        self.activate(trail[len]);
        relabels
    }

    /// Starts to load the arcs of one node, and where those of a later one begin.
    #[inline]
    fn prefetch(&self, soon: u32, later: u32) {
        prefetch(&self.starts, later as usize);
        prefetch(&self.excess, soon as usize);
        (0..3)
            .for_each(|line| prefetch(&self.arcs, self.starts[soon as usize] as usize + 4 * line));
    }

    /// The next admissible arc of a node; if there is none, raises its price. `way_back` is the price
    /// at which the arc that the path came by would have a reduced cost of zero.
    #[inline]
    fn advance(&mut self, node: usize, way_back: Option<i64>) -> Option<usize> {
        let (span, price, prices) = (self.span(node), self.prices[node], &self.prices[..]);
        let current = self.current[node] as usize;
        let offer = |arc: &Residual<R>| {
            let offer = i64::from(arc.cost) + prices[arc.head as usize];
            std::hint::select_unpredictable(arc.room > R::ZERO, offer, STRANDED)
        };
        let mut least = way_back.unwrap_or(STRANDED);
        for (index, arc) in (current..).zip(&self.arcs[current..span.end]) {
            let offer = offer(arc);
            if offer < price {
                self.current[node] = index as u32;
                self.work += index - current + 1;
                return Some(index);
            }
            least = least.min(offer);
        }
        least = self.arcs[span.start..current]
            .iter()
            .map(offer)
            .fold(least, i64::min);
        self.prices[node] = if least < STRANDED / 2 {
            least + self.epsilon
        } else {
            STRANDED
        };
        self.current[node] = span.start as u32;
        self.work += span.len() + 1;
        None
    }

    /// Raises each price by ε times the node's distance from the demands, until every excess has an
    /// admissible path. If some excess can reach no demand, all nodes that cannot are stranded.
    fn update_prices(&mut self, monitor: &mut Monitor) -> Result<(), StopReason> {
        // Counted at once, so that a phase that is stopped here every time still moves on.
        if self.updates >= FINE_UPDATES && self.updates.is_multiple_of(UPDATES_PER_DOUBLING) {
            self.epsilon = (2 * self.epsilon).min(1 << TYPICAL_BITS);
        }
        (self.relabels, self.updates) = (0, self.updates + 1);
        let (nodes, epsilon) = (self.prices.len(), self.epsilon);
        let (farthest, shift) = (4 * nodes as i64, epsilon.trailing_zeros());
        let mut buckets = std::mem::take(&mut self.buckets);
        buckets.resize_with(buckets.len().max(1), Vec::new);
        self.ranks.fill(UNREACHED);
        let mut waiting = 0;
        for node in (0..nodes).filter(|&node| self.prices[node] < STRANDED) {
            waiting += usize::from(self.excess[node] > F::ZERO);
            if self.excess[node] < F::ZERO {
                self.ranks[node] = 0;
                buckets[0].push(node as u32);
            }
        }
        let (mut rank, mut next) = (0, 0);
        while waiting > 0 && rank < buckets.len() {
            let Some(node) = buckets[rank].get(next).map(|&node| node as usize) else {
                buckets[rank].clear();
                (rank, next) = (rank + 1, 0);
                continue;
            };
            next += 1;
            if let Some(&[soon, _, _, later]) = buckets[rank].get(next + 2..next + 6) {
                self.prefetch(soon, later);
            }
            if self.ranks[node] as usize != rank {
                continue;
            }
            let span = self.span(node);
            monitor.tick(span.len())?;
            let (prices, ranks) = (&self.prices[..], &mut self.ranks[..]);
            for arc in &self.arcs[span] {
                let other = arc.head as usize;
                let steps =
                    (((prices[node] - prices[other] - i64::from(arc.cost)) >> shift) + 1).max(0);
                let through = (rank as i64 + steps).min(farthest) as u32;
                if (arc.reverse >= OPEN) & (through < ranks[other]) && prices[other] < STRANDED {
                    ranks[other] = through;
                    if through as usize >= buckets.len() {
                        buckets.resize_with(through as usize + 1, Vec::new);
                    }
                    buckets[through as usize].push(other as u32);
                }
            }
            waiting -= usize::from(self.excess[node] > F::ZERO);
        }
        buckets.iter_mut().skip(rank).for_each(Vec::clear);
        self.buckets = buckets;
        for (price, &own) in self.prices.iter_mut().zip(&self.ranks) {
            let stranded = *price >= STRANDED || (waiting > 0 && own == UNREACHED);
            *price = if stranded {
                STRANDED
            } else {
                *price + (own as usize).min(rank) as i64 * epsilon
            };
        }
        self.current.copy_from_slice(&self.starts);
        monitor.tick(nodes)
    }
}
