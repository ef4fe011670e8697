//! The tree under dual pivots, while its flows may be out of their bounds.

use super::{Blocking, Exchange, Move, PrimalTree};
use crate::common::{BasicSolution, Direction, Int};

impl<F: Int, C: Int> PrimalTree<F, C> {
    /// Leaves the artificial arcs no room, so that any flow on one is an overflow.
    pub fn close_artificial_arcs(&mut self, solution: &BasicSolution<F, C>) {
        for (link, &flow) in self.links.iter_mut().zip(&solution.tree_flows) {
            if link.arc().is_none() {
                (link.room_up, link.room_down) = (-flow, flow);
            }
        }
    }

    /// How much more than it can a node sends to its parent; negative for the other way.
    #[inline]
    pub fn overflow(&self, node: u32) -> F {
        let link = &self.links[node as usize];
        link.room_down.min(F::ZERO) - link.room_up.min(F::ZERO)
    }

    /// The arc to a node's parent; past every real arc if artificial.
    pub fn parent_arc(&self, node: u32) -> usize {
        self.links[node as usize].direction.arc()
    }

    /// Moves the overflow of `top`'s parent arc, which leaves, to an arc across that cut, whatever that
    /// does to the bounds on the cycle. Lists the cycle's nodes below its apex.
    pub fn dual_pivot(
        &mut self,
        top: u32,
        entering: Move<C>,
        direction: Direction,
        capacity: F,
        reduced_cost: C,
        cycle: &mut Vec<u32>,
    ) -> Exchange<F, C> {
        let overflow = self.overflow(top);
        let (amount, outwards) = (overflow.magnitude(), overflow > F::ZERO);
        let (inner, outer) = if outwards {
            (entering.tail, entering.head)
        } else {
            (entering.head, entering.tail)
        };
        let Self {
            parents,
            subtrees,
            tail_side,
            head_side,
            ..
        } = self;
        let climb = |side: &mut Vec<u32>, from: u32, goal: u32| {
            side.clear();
            side.extend(
                std::iter::successors(Some(from), |&node| Some(parents[node as usize]))
                    .take_while(|&node| node != goal),
            );
        };
        let root = parents.len() as u32 - 1;
        let mut ancestors = std::iter::successors(Some(top), |&node| Some(parents[node as usize]));
        // Only a few ancestors are asked, and the paths up to the first that will do are trimmed.
        let mut gap = 0;
        let apex = std::iter::from_fn(|| {
            gap += 4;
            ancestors.nth(gap)
        })
        .find(|&node| subtrees.contains(node, outer))
        .unwrap_or(root);
        climb(tail_side, inner, apex);
        climb(head_side, outer, apex);
        self.trim_sides();
        let stem = 1 + self
            .tail_side
            .iter()
            .take_while(|&&node| node != top)
            .count();
        cycle.clear();
        cycle.extend(self.tail_side.iter().chain(&self.head_side));
        let blocking = if outwards {
            Blocking::TailSide(stem)
        } else {
            std::mem::swap(&mut self.tail_side, &mut self.head_side);
            Blocking::HeadSide(stem)
        };
        self.send(amount);
        let mut exchange = self.exchange(
            entering,
            direction,
            capacity,
            reduced_cost,
            amount,
            blocking,
        );
        // The flow has brought the leaving arc back to a bound, not up to one, so it can only go on.
        if exchange.direction != Direction::ARTIFICIAL {
            (exchange.direction, exchange.leaving) =
                (exchange.direction.reversed(), exchange.leaving.reversed());
        }
        exchange
    }
}
