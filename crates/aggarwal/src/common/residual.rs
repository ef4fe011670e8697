//! The residual network, with the arcs out of each node side by side.

use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, extend, sweep_from};

use super::adjacency::Places;
use super::basis::NONE;
use super::bits::Bits;
use super::direction::Direction;
use super::processor::{LOOKAHEAD, prefetch};

/// An arc in one direction. `T` is what its user keeps there besides the cost.
#[derive(Clone, Copy, Default)]
pub(crate) struct ResidualArc<C, T> {
    pub head: u32,
    /// The place of the same arc in the other direction.
    pub reverse: u32,
    pub cost: C,
    pub data: T,
}

/// One direction of an arc, as [`Residual::build`] takes it.
#[derive(Clone, Copy)]
pub(crate) struct Half<C, T> {
    pub cost: C,
    pub data: T,
    pub is_open: bool,
}

/// Each arc has two *places*, one among the residual arcs of either end.
///
/// The user keeps in `open` the places that a search may follow. Most arcs are at a bound, so such a
/// search reads about half of them.
#[derive(Default)]
pub(crate) struct Residual<C, T> {
    places: Places,
    pub arcs: Vec<ResidualArc<C, T>>,
    pub open: Bits,
    /// For each arc, the place of its backward direction.
    backward: Vec<u32>,
}

impl<C: Copy + Default, T: Copy + Default> Residual<C, T> {
    /// Places those of `count` arcs that have `ends`, with their forward and backward `halves`, in
    /// O(n + m). After a stop, another call with the same arguments goes on.
    #[inline]
    pub fn build(
        &mut self,
        (nodes, count): (usize, usize),
        ends: impl Fn(usize) -> Option<(usize, usize)>,
        halves: impl Fn(usize) -> [Half<C, T>; 2],
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let Self {
            places,
            arcs,
            open,
            backward,
        } = self;
        let len = places.build(nodes, count, &ends, monitor)?;
        extend(monitor, arcs, len, |_| ResidualArc::default())?;
        open.lengthen(len);
        backward.reserve_exact(count - backward.len());
        sweep_from(monitor, &mut backward.len(), count, |part| {
            let arcs = &mut arcs[..];
            for arc in part {
                if let Some((tail, head)) = ends((arc + 2 * LOOKAHEAD).min(count - 1)) {
                    places.prefetch(tail + 1);
                    places.prefetch(head + 1);
                }
                if let Some((tail, head)) = ends((arc + LOOKAHEAD).min(count - 1)) {
                    prefetch(arcs, places.vacancy(tail) as usize);
                    prefetch(arcs, places.vacancy(head) as usize);
                }
                let Some((tail, head)) = ends(arc) else {
                    backward.push(NONE);
                    continue;
                };
                let (out, back) = (places.place(tail), places.place(head));
                let mut put = |place: usize, reverse: usize, head: usize, half: Half<C, T>| {
                    arcs[place] = ResidualArc {
                        head: head as u32,
                        reverse: reverse as u32,
                        cost: half.cost,
                        data: half.data,
                    };
                    if half.is_open {
                        open.set(place, true);
                    }
                };
                let [forwards, backwards] = halves(arc);
                put(out, back, head, forwards);
                put(back, out, tail, backwards);
                backward.push(back as u32);
            }
        })
    }

    /// The places of the arcs out of a node.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.places.of(node)
    }

    /// The place of a direction, whose arc is numbered as it was for [`build`](Self::build).
    #[inline]
    pub fn place(&self, direction: Direction) -> usize {
        let back = self.backward[direction.arc()] as usize;
        match direction.is_backwards() {
            true => back,
            false => self.arcs[back].reverse as usize,
        }
    }

    /// The number of each arc that was placed, with the place of its backward direction.
    pub fn backward_places(&self) -> impl Iterator<Item = (usize, usize)> {
        let placed = self
            .backward
            .iter()
            .enumerate()
            .filter(|&(_, &back)| back != NONE);
        placed.map(|(arc, &back)| (arc, back as usize))
    }

    #[inline]
    pub fn set_open(&mut self, direction: Direction, is_open: bool) {
        self.open.set(self.place(direction), is_open);
    }

    /// Visits the open arcs out of a node.
    #[inline(always)]
    pub fn for_each_open(&self, node: usize, mut visit: impl FnMut(&ResidualArc<C, T>)) {
        (self.open).for_each(self.span(node), |place| visit(&self.arcs[place]));
    }

    /// Starts to load what [`span`](Self::span) reads.
    #[inline]
    pub fn prefetch_span(&self, node: usize) {
        self.places.prefetch(node);
    }

    /// Starts to load the arcs of a span, or some of them if it is long.
    #[inline]
    pub fn prefetch_places(&self, span: Range<usize>) {
        let last = span.len().saturating_sub(1);
        (0..4).for_each(|third| prefetch(&self.arcs, span.start + third * last / 3));
    }

    /// Starts to load the arcs of one node, and where those of a later one begin.
    #[inline]
    pub fn prefetch(&self, soon: u32, later: u32) {
        self.places.prefetch(later as usize);
        let first = self.span(soon as usize).start;
        (0..3).for_each(|line| prefetch(&self.arcs, first + 4 * line));
    }
}
