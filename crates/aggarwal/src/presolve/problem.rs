//! The form of the problem that every engine takes.
//!
//! Lower bounds are shifted to zero, and every capacity is clamped to a finite *ceiling*, so no
//! engine meets an unbounded problem. A bounded problem has an optimal flow made of paths, which
//! carry the supply, and of negative cycles, each through an arc of negative cost and an arc of
//! finite capacity. The ceiling is above what those can carry together. So that flow is optimal
//! for the clamped problem too and fills no clamped arc, and then optimal potentials give no
//! clamped arc a negative reduced cost: they prove the user's problem as well.

use std::borrow::Cow;

use aggarwal_network::engine::{ArcKind, Bulky, Column, Monitor};
use aggarwal_network::{Network, StopReason};

use super::{Int, Scale, bit_length};

/// A problem with flows in `F` and costs in `C`. Nodes and arcs keep the network's indices.
///
/// Invariant: all capacities and all magnitudes of supplies sum to less than `F::MAX / 2`, so no
/// flow, excess or cut overflows.
#[derive(Debug)]
pub(crate) struct Problem<'a, F: Int, C: Int> {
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

impl<'a, F: Int, C: Int> Problem<'a, F, C> {
    /// Presolves in O(n + m), or returns `None` if `F` is too narrow. The costs must fit `C`.
    pub fn new(
        network: &'a Network,
        quantities: Scale,
        costs: Scale,
        monitor: &mut Monitor,
    ) -> Result<Option<Self>, StopReason> {
        let columns = network.columns();
        let (tails, heads, kinds) = (columns.tails, columns.heads, columns.kinds);
        // The ceiling sums at most n supplies, 2m shifts by lower bounds and m differences of bounds.
        let terms = network.node_count() + 4 * network.arc_count() + 1;
        if quantities.bits + bit_length(terms) > F::BITS - 4 {
            return Ok(None);
        }

        let arcs = network.arc_count();
        let arc_costs = costs.apply::<C>(columns.costs, monitor)?;
        let mut supplies = quantities.copy::<F>(columns.supplies, monitor)?;
        let mut capacities = quantities.apply::<F>(columns.uppers, monitor)?;
        if !matches!(columns.lowers, Column::Zeros(_)) {
            let lowers = quantities.apply::<F>(columns.lowers, monitor)?;
            let capacities = capacities.to_mut();
            monitor.sweep(arcs, |part| {
                for (arc, &lower) in part.clone().zip(&lowers[part]) {
                    supplies[tails[arc] as usize] -= lower;
                    supplies[heads[arc] as usize] += lower;
                    if kinds[arc] == ArcKind::Bounded {
                        capacities[arc] -= lower;
                    }
                }
            })?;
        }

        let (mut all_finite, mut negative_finite, mut max_capacity) = (F::ZERO, F::ZERO, F::ZERO);
        let (mut least_cost, mut most_cost) = (C::ZERO, C::ONE);
        let (mut has_loops, mut has_unlimited, mut may_be_unbounded) = (false, false, false);
        monitor.sweep(arcs, |part| {
            let (costs, capacities) = (&arc_costs[part.clone()], &capacities[part.clone()]);
            let (kinds, ends) = (
                &kinds[part.clone()],
                tails[part.clone()].iter().zip(&heads[part]),
            );
            has_loops |= ends.fold(false, |any, (tail, head)| any | (tail == head));
            has_unlimited |= kinds
                .iter()
                .fold(false, |any, &kind| any | (kind == ArcKind::Unlimited));
            let (mut least, mut most, mut sum, mut widest) =
                (C::ZERO, most_cost, F::ZERO, max_capacity);
            for (&cost, &capacity) in costs.iter().zip(capacities) {
                (least, most) = (least.min(cost), most.max(cost));
                (sum, widest) = (sum + capacity, widest.max(capacity));
            }
            (least_cost, most_cost, max_capacity) = (least_cost.min(least), most, widest);
            all_finite += sum;
            if least < C::ZERO {
                for ((&cost, &capacity), &kind) in costs.iter().zip(capacities).zip(kinds) {
                    negative_finite += if cost < C::ZERO { capacity } else { F::ZERO };
                    may_be_unbounded |= (cost < C::ZERO) & (kind == ArcKind::Unlimited);
                }
            }
        })?;
        let on_paths = supplies
            .iter()
            .fold(F::ZERO, |sum, &supply| sum + supply.max(F::ZERO));
        let on_cycles = if may_be_unbounded {
            all_finite
        } else {
            negative_finite
        };
        let ceiling = on_paths + on_cycles + F::ONE;

        let (mut total, most) = (all_finite, F::MAX >> 2);
        if has_loops || has_unlimited || max_capacity > ceiling {
            let unclamped = std::mem::replace(&mut capacities, Cow::Borrowed(&[]));
            (total, max_capacity) = (
                F::ZERO,
                if has_unlimited {
                    ceiling
                } else {
                    ceiling.min(max_capacity)
                },
            );
            let clamp = |arc: usize| {
                let capacity = match kinds[arc] {
                    _ if tails[arc] == heads[arc] => F::ZERO,
                    ArcKind::Unlimited => ceiling,
                    _ => ceiling.min(unclamped[arc]),
                };
                total = total.min(most + F::ONE) + capacity;
                capacity
            };
            capacities = monitor.collect(arcs, clamp)?.into();
        }
        Ok((total <= most).then(|| Self {
            network,
            tails,
            heads,
            costs: arc_costs,
            capacities,
            supplies: supplies.into(),
            max_cost: most_cost.max(-least_cost),
            has_negative_costs: least_cost < C::ZERO,
            max_capacity,
            may_be_unbounded,
            has_loops,
            flow_decimals: quantities.decimals,
            cost_decimals: costs.decimals,
        }))
    }

    /// As [`new`](Self::new), in the network's own scales and without limits.
    #[cfg(test)]
    pub fn of(network: &'a Network) -> Option<Self> {
        Monitor::unlimited(|monitor| {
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
    pub fn with_costs<'b, D: Int>(&'b self, costs: Cow<'b, [D]>, max_cost: D) -> Problem<'b, F, D> {
        Problem {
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

    #[inline]
    pub fn reduced_cost(&self, arc: usize, potentials: &[C]) -> C {
        let (tail, head) = self.ends(arc);
        self.costs[arc] - potentials[tail] + potentials[head]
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
