//! The form of the problem that every engine takes.
//!
//! Lower bounds are zero and capacities finite (`bounds`), so no engine meets an unbounded problem.

use std::borrow::Cow;

use aggarwal_network::internal::{Bulky, Column, Monitor, NetworkExt};
use aggarwal_network::{Network, StopReason};

use super::bounds::{Census, clamp, most_capacity, shift};
use super::scale::Scale;
use crate::common::direction::Direction;
use crate::common::int::{Int, bit_length};
use crate::common::processor::prefetch;

/// Arcs that are priced together where they are a row of a matrix.
pub(crate) const ROW: usize = 16;

/// A problem with flows in `F` and costs in `C`. Nodes and arcs keep the network's indices.
///
/// Invariant: all capacities and all magnitudes of supplies sum to less than `F::MAX / 2`, so no
/// flow, excess or cut overflows.
#[derive(Debug)]
pub(crate) struct Presolved<'a, F: Int, C: Int> {
    pub network: &'a Network,
    pub tails: &'a [u32],
    pub heads: &'a [u32],
    pub costs: Cow<'a, [C]>,
    /// Zero for an arc that engines must ignore: a self-loop, or one with no room.
    pub capacities: Cow<'a, [F]>,
    pub supplies: Cow<'a, [F]>,
    /// The largest magnitude of a cost, and at least 1.
    pub max_cost: C,
    pub has_negative_costs: bool,
    /// No capacity is larger.
    pub max_capacity: F,
    /// Whether an arc of negative cost has no upper bound, without which no problem is unbounded.
    pub may_be_unbounded: bool,
    /// Whether any arc is a self-loop.
    pub has_loops: bool,
    pub flow_decimals: u32,
    pub cost_decimals: u32,
}

impl<'a, F: Int, C: Int> Presolved<'a, F, C> {
    /// Presolves in O(n + m), or returns `None` if `F` is too narrow. The costs must fit `C`.
    pub fn new(
        network: &'a Network,
        quantities: Scale,
        costs: Scale,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, StopReason> {
        let columns = network.columns();
        // The ceiling sums at most n supplies, 2m shifts by lower bounds and m differences of bounds.
        let terms = network.node_count() + 4 * network.arc_count() + 1;
        if quantities.bits + bit_length(terms) > F::BITS - 4 {
            return Ok(None);
        }

        let arc_costs = costs.apply::<C>(columns.costs, monitor)?;
        let mut supplies = quantities.apply::<F>(columns.supplies, monitor)?;
        let mut capacities = quantities.apply::<F>(columns.uppers, monitor)?;
        if !matches!(columns.lowers, Column::Zeros(_)) {
            let lowers = quantities.apply::<F>(columns.lowers, monitor)?;
            shift(
                network,
                &lowers,
                supplies.to_mut(),
                capacities.to_mut(),
                monitor,
            )?;
        }

        let census = Census::of(network, &arc_costs, &capacities, monitor)?;
        let ceiling = census.ceiling(&supplies);
        let (mut total, mut max_capacity) = (census.capacity, census.max_capacity);
        if census.has_loops || census.has_unlimited || max_capacity > ceiling {
            let clamped;
            (clamped, total) = clamp(network, &capacities, ceiling, monitor)?;
            capacities = clamped.into();
            if census.has_unlimited || max_capacity > ceiling {
                max_capacity = ceiling;
            }
        }
        Ok((total <= most_capacity()).then(|| Self {
            network,
            tails: columns.tails,
            heads: columns.heads,
            costs: arc_costs,
            capacities,
            supplies,
            max_cost: census.most_cost.max(-census.least_cost),
            has_negative_costs: census.least_cost < C::ZERO,
            max_capacity,
            may_be_unbounded: census.may_be_unbounded,
            has_loops: census.has_loops,
            flow_decimals: quantities.decimals,
            cost_decimals: costs.decimals,
        }))
    }

    /// As [`new`](Self::new), in the network's own scales and without limits.
    #[cfg(test)]
    pub fn of(network: &'a Network) -> Option<Self> {
        aggarwal_network::internal::unlimited(|monitor| {
            let (quantities, costs) = Scale::of(network, monitor)?;
            Self::new(network, quantities, costs, monitor)
        })
    }

    /// Drops the problem without waiting for its memory to be given back.
    pub fn discard(self) {
        fn owned<T: Clone>(list: Cow<[T]>) -> Option<Vec<T>> {
            matches!(list, Cow::Owned(_)).then(|| list.into_owned())
        }
        Bulky::new(
            (owned(self.costs), owned(self.capacities)),
            self.tails.len(),
        );
    }

    /// The same problem with other costs, of which `max_cost` is the largest magnitude.
    pub fn with_costs<'b, D: Int>(
        &'b self,
        costs: Cow<'b, [D]>,
        max_cost: D,
    ) -> Presolved<'b, F, D> {
        Presolved {
            network: self.network,
            tails: self.tails,
            heads: self.heads,
            costs,
            capacities: Cow::Borrowed(&self.capacities),
            supplies: Cow::Borrowed(&self.supplies),
            max_cost,
            has_negative_costs: self.has_negative_costs,
            max_capacity: self.max_capacity,
            may_be_unbounded: self.may_be_unbounded,
            has_loops: self.has_loops,
            flow_decimals: self.flow_decimals,
            cost_decimals: self.cost_decimals,
        }
    }

    #[inline]
    pub fn node_count(&self) -> usize {
        self.supplies.len()
    }

    #[inline]
    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// Whether the arc takes part in the problem.
    #[inline]
    pub fn is_live(&self, arc: usize) -> bool {
        self.capacities[arc] > F::ZERO
    }

    /// The tail and the head.
    #[inline]
    pub fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    /// Whether an arc leaves a supply or enters a demand.
    #[inline]
    pub fn meets_terminal(&self, arc: usize) -> bool {
        let (tail, head) = self.ends(arc);
        (self.supplies[tail] > F::ZERO) | (self.supplies[head] < F::ZERO)
    }

    /// The nodes that a direction leads from and to, and the cost of going that way.
    #[inline]
    pub fn along(&self, direction: Direction) -> (usize, usize, C) {
        let ((tail, head), cost) = (self.ends(direction.arc()), self.costs[direction.arc()]);
        match direction.is_backwards() {
            false => (tail, head, cost),
            true => (head, tail, -cost),
        }
    }

    /// The nodes and arcs together, which most budgets are a multiple of.
    pub fn size(&self) -> u64 {
        (self.node_count() + self.arc_count()) as u64
    }

    #[inline]
    pub fn reduced_cost(&self, arc: usize, potentials: &[C]) -> C {
        let (tail, head) = self.ends(arc);
        self.costs[arc] - potentials[tail] + potentials[head]
    }

    /// Starts to load the ends and the cost of an arc. Any index will do.
    #[inline(always)]
    pub fn prefetch_arc(&self, arc: usize) {
        prefetch(self.tails, arc);
        prefetch(self.heads, arc);
        prefetch(&self.costs, arc);
    }

    /// The same for the [`ROW`] arcs from `first` on.
    #[inline(always)]
    pub fn prefetch_row(&self, first: usize) {
        self.prefetch_arc(first);
        prefetch(&self.costs, first + ROW / 2);
    }

    /// The tail and the first head, if the [`ROW`] arcs from `first` on lead from one node to nodes in
    /// a row. Most dense problems are written so, and vector instructions can price such arcs.
    #[inline(always)]
    pub fn row_at(&self, first: usize) -> Option<(usize, usize)> {
        let tails: &[u32; ROW] = self.tails[first..].first_chunk()?;
        let heads: &[u32; ROW] = self.heads[first..].first_chunk()?;
        let strays =
            |at: usize| (tails[at] ^ tails[0]) | (heads[at].wrapping_sub(at as u32) ^ heads[0]);
        ((0..ROW).fold(0, |any, at| any | strays(at)) == 0)
            .then_some((tails[0] as usize, heads[0] as usize))
    }

    /// The reduced costs of the arcs from `first` on, of which [`row_at`](Self::row_at) gave these `ends`.
    #[inline(always)]
    pub fn row_costs(
        &self,
        first: usize,
        (tail, head): (usize, usize),
        potentials: &[C],
    ) -> [C; ROW] {
        let (costs, heads, tail) = (
            &self.costs[first..first + ROW],
            &potentials[head..head + ROW],
            potentials[tail],
        );
        let mut row = [C::ZERO; ROW];
        for at in 0..ROW {
            row[at] = costs[at] - tail + heads[at];
        }
        row
    }

    /// nC, which no simple path or cycle costs more than, in magnitude.
    pub fn reach(&self) -> C {
        self.max_cost * C::from_i64(self.node_count() as i64)
    }

    /// The largest magnitude of an anchor.
    pub fn anchor_limit(&self) -> C {
        self.reach() + self.reach()
    }

    /// The cost of an artificial arc from the root. It is above the cost of any path from a node
    /// with an anchor, so an optimum leaves no demand unmet that some supply could reach.
    pub fn penalty(&self) -> C {
        C::from_i64(3) * self.reach() + C::ONE
    }

    /// The flow on every arc, given the full ones and the (arc, flow) pairs of a tree.
    pub fn flows(&self, at_upper: &[bool], tree: impl Iterator<Item = (usize, F)>) -> Vec<F> {
        let bound = |(&full, &capacity)| if full { capacity } else { F::ZERO };
        let mut flows: Vec<F> = at_upper.iter().zip(&*self.capacities).map(bound).collect();
        tree.for_each(|(arc, flow)| flows[arc] = flow);
        flows
    }
}
