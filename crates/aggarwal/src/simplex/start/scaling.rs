//! Push-relabel phases at a coarse ε, which give a flow and prices near the optimum.
//!
//! This is a heuristic: it works on costs rounded to 32 bits, and may leave excess where it is, if
//! that has nowhere to go or the work runs over. The simplex corrects whatever it leaves.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::super::knob;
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

const OPEN: u32 = 1 << 31;
const UNREACHED: u32 = u32::MAX;
/// The price of a node that can reach no demand, which keeps all flow out of it.
const STRANDED: i64 = 1 << 61;

/// Invariant: every arc with room has `cost − price(tail) + price(head) ≥ −ε`, unless it leaves a
/// stranded node. `R` holds a capacity.
pub(super) struct Scaling<F, R> {
    starts: Vec<u32>,
    arcs: Vec<Residual<R>>,
    /// For each arc of the problem, its backward residual arc.
    backward: Vec<u32>,
    current: Vec<u32>,
    pub prices: Vec<i64>,
    excess: Vec<F>,
    ranks: Vec<u32>,
    buckets: Vec<Vec<u32>>,
    work: usize,
}

impl<F: Int, R: Int> Scaling<F, R> {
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
        cost: impl Fn(C) -> i32,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let nodes = problem.node_count();
        let live = || (0..problem.arc_count()).filter(|&arc| problem.is_live(arc));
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
        let mut backward = vec![UNREACHED; problem.arc_count()];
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
            backward[arc] = back;
        }
        let excess = problem.supplies.clone();
        Ok(Self {
            starts,
            arcs,
            backward,
            current,
            prices: vec![0; nodes],
            excess,
            ranks: vec![0; nodes],
            buckets: Vec::new(),
            work: 0,
        })
    }

    /// The flow on each arc of the problem.
    pub fn flows(&self) -> Vec<F> {
        let flow = |&back: &u32| {
            self.arcs
                .get(back as usize)
                .map_or(F::ZERO, |arc| Self::widen(arc.room))
        };
        self.backward.iter().map(flow).collect()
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

    /// Makes the flow ε-optimal and, as far as it can within `budget` steps of work, feasible.
    /// Returns whether it did.
    pub fn refine(
        &mut self,
        epsilon: i64,
        budget: u64,
        monitor: &mut Monitor,
    ) -> Result<bool, StopReason> {
        let nodes = self.prices.len();
        let slack = epsilon * knob("SLACK", 0) as i64 / 4;
        for node in 0..nodes {
            monitor.tick(self.span(node).len())?;
            for index in self.span(node) {
                let Residual {
                    head, cost, room, ..
                } = self.arcs[index];
                if (room > R::ZERO)
                    & (i64::from(cost) + self.prices[head as usize] + slack < self.prices[node])
                {
                    self.push(node, index, room);
                }
            }
        }

        let mut queued: Vec<bool> = self.excess.iter().map(|&excess| excess > F::ZERO).collect();
        let mut queue: std::collections::VecDeque<u32> = (0..nodes as u32)
            .filter(|&node| queued[node as usize])
            .collect();
        let every = (nodes * knob("GU", 100) / 100).max(1);
        let length = knob("LEN", 4);
        let (mut relabels, mut feasible) = (every, true);
        let mut updates = 0;
        let t0 = std::time::Instant::now();
        while let Some(source) = queue.pop_front() {
            let source = source as usize;
            while self.excess[source] > F::ZERO && self.prices[source] < STRANDED {
                monitor.tick(std::mem::take(&mut self.work))?;
                if monitor.work() > budget {
                    return Ok(false);
                }
                if relabels >= every {
                    feasible &= self.update_prices(epsilon, monitor)?;
                    relabels = 0;
                    updates += 1;
                    continue;
                }
                let (mut path, mut len) = ([0u32; 16], 0);
                let (mut trail, mut node) = ([source as u32; 17], source);
                while len < length && self.excess[node] >= F::ZERO {
                    let way_back = len.checked_sub(1).map(|last| {
                        self.prices[trail[last] as usize]
                            - i64::from(self.arcs[path[last] as usize].cost)
                    });
                    if let Some(index) = self.advance(node, way_back, epsilon) {
                        path[len] = index as u32;
                        len += 1;
                        node = self.arcs[index].head as usize;
                        trail[len] = node as u32;
                    } else {
                        relabels += 1;
                        len = len.saturating_sub(1);
                        node = trail[len] as usize;
                        if len == 0 && (relabels >= every || self.prices[source] >= STRANDED) {
                            break;
                        }
                    }
                }
                for step in 0..len {
                    let (tail, index, head) = (
                        trail[step] as usize,
                        path[step] as usize,
                        trail[step + 1] as usize,
                    );
                    let amount =
                        Self::narrow(Self::widen(self.arcs[index].room).min(self.excess[tail]));
                    self.push(tail, index, amount);
                    let stays = step + 1 == len
                        || Self::widen(self.arcs[path[step + 1] as usize].room) < self.excess[head];
                    if stays
                        && self.excess[head] > F::ZERO
                        && !std::mem::replace(&mut queued[head], true)
                    {
                        queue.push_back(head as u32);
                    }
                }
            }
            feasible &= self.excess[source] <= F::ZERO;
            queued[source] = false;
        }
        if knob("V", 0) > 0 {
            eprint!("[e{epsilon} u{updates} {:.3}] ", t0.elapsed().as_secs_f64());
        }
        Ok(feasible)
    }

    /// The next admissible arc of a node; if there is none, raises its price. `way_back` is the price
    /// at which the arc that the path came by would have a reduced cost of zero.
    #[inline]
    fn advance(&mut self, node: usize, way_back: Option<i64>, epsilon: i64) -> Option<usize> {
        let (span, price, prices) = (self.span(node), self.prices[node], &self.prices[..]);
        let current = self.current[node] as usize;
        let offer = |arc: &Residual<R>| {
            let offer = i64::from(arc.cost) + prices[arc.head as usize];
            std::hint::select_unpredictable(arc.room > R::ZERO, offer, STRANDED)
        };
        let mut least = way_back.unwrap_or(STRANDED);
        let mut best = STRANDED;
        for (index, arc) in (current..).zip(&self.arcs[current..span.end]) {
            let offer = offer(arc);
            if offer < price {
                self.current[node] = index as u32;
                self.work += index - current + 1;
                return Some(index);
            }
            best = best.min(offer);
        }
        least = self.arcs[span.start..current]
            .iter()
            .map(offer)
            .fold(least.min(best), i64::min);
        self.prices[node] = if least < STRANDED / 2 {
            least + epsilon
        } else {
            STRANDED
        };
        self.current[node] = span.start as u32;
        self.work += span.len() + 1;
        None
    }

    /// Raises each price by ε times the node's distance from the demands, until every excess has an
    /// admissible path. Returns false if some excess can reach no demand.
    fn update_prices(&mut self, epsilon: i64, monitor: &mut Monitor) -> Result<bool, StopReason> {
        let nodes = self.prices.len();
        let Self {
            starts,
            arcs,
            prices,
            excess,
            ranks,
            buckets,
            ..
        } = self;
        let (prices, ranks) = (&mut prices[..], &mut ranks[..]);
        let farthest = 4 * nodes as i64;
        // ε is a power of two.
        let shift = epsilon.trailing_zeros();
        ranks.fill(UNREACHED);
        buckets.resize_with(buckets.len().max(1), Vec::new);
        let mut waiting = 0;
        for node in (0..nodes).filter(|&node| prices[node] < STRANDED) {
            waiting += usize::from(excess[node] > F::ZERO);
            if excess[node] < F::ZERO {
                ranks[node] = 0;
                buckets[0].push(node as u32);
            }
        }
        let mut rank = 0;
        while waiting > 0 && rank < buckets.len() {
            let Some(node) = buckets[rank].pop() else {
                rank += 1;
                continue;
            };
            let node = node as usize;
            if ranks[node] as usize != rank {
                continue;
            }
            let (span, price) = (
                starts[node] as usize..starts[node + 1] as usize,
                prices[node],
            );
            monitor.tick(span.len())?;
            for arc in &arcs[span] {
                let other = arc.head as usize;
                let steps = (((price - prices[other] - i64::from(arc.cost)) >> shift) + 1).max(0);
                let through = (rank as i64 + steps).min(farthest) as u32;
                if (arc.reverse >= OPEN) & (through < ranks[other]) {
                    ranks[other] = through;
                    if through as usize >= buckets.len() {
                        buckets.resize_with(through as usize + 1, Vec::new);
                    }
                    buckets[through as usize].push(other as u32);
                }
            }
            waiting -= usize::from(excess[node] > F::ZERO);
        }
        buckets.iter_mut().skip(rank).for_each(Vec::clear);
        for (price, &own) in prices.iter_mut().zip(&*ranks) {
            let stranded = *price >= STRANDED || (waiting > 0 && own == UNREACHED);
            *price = if stranded {
                STRANDED
            } else {
                *price + ((own as usize).min(rank) as i64 * epsilon)
            };
        }
        self.current.copy_from_slice(&self.starts);
        monitor.tick(nodes)?;
        Ok(waiting == 0)
    }
}
