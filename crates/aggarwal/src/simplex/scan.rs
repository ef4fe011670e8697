//! The inner loop of pricing.

use super::tour::Tour;
use super::tree::Move;
use crate::presolve::Int;

/// An eligible arc.
#[derive(Clone, Copy, Default)]
pub(super) struct Candidate<C> {
    pub reduced_cost: C,
    pub slot: u32,
}

/// Writes the eligible ones of `moves`, whose slots count from `first`, to `found`. Returns how many.
#[inline]
pub(super) fn scan<C: Int>(
    tour: &Tour<C>,
    moves: &[Move<C>],
    first: usize,
    found: &mut [Candidate<C>],
) -> usize {
    let mut count = 0;
    for (slot, arc) in (first as u32..).zip(moves) {
        let reduced_cost = arc.cost - tour.potential(arc.tail) + tour.potential(arc.head);
        found[count] = Candidate { reduced_cost, slot };
        count += usize::from(reduced_cost < C::ZERO);
    }
    count
}
