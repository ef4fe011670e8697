//! The residual network of a flow, for methods that push flow along single arcs.

use std::ops::{Deref, Neg};

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, sweep_from};

use super::bits::Bits;
use super::int::Int;
use super::presolve::Presolved;
use super::processor::{LOOKAHEAD, prefetch};
use super::residual::{Half, Residual};

/// A residual network whose arcs hold their room, as an `R`, and a cost of type `D`.
///
/// Invariant: `open` holds the places that have room, and `open_back` their reverses.
#[derive(Default)]
pub(crate) struct FlowNetwork<D, R> {
    residual: Residual<D, R>,
    pub open_back: Bits,
}

impl<D, R> Deref for FlowNetwork<D, R> {
    type Target = Residual<D, R>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &self.residual
    }
}

impl<D: Copy + Default, R: Int> FlowNetwork<D, R> {
    /// The network of the live arcs, all empty, whose capacities fit `R`. `costs` gives those of an arc's
    /// two directions.
    pub fn new<F: Int, C: Int>(
        problem: &Presolved<F, C>,
        costs: impl Fn(usize) -> [D; 2],
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let (mut residual, count) = (Residual::default(), problem.arc_count());
        let ends = |arc: usize| problem.is_live(arc).then(|| problem.ends(arc));
        let halves = |arc: usize| {
            let [forwards, backwards] = costs(arc);
            let half = |cost, data, is_open| Half {
                cost,
                data,
                is_open,
            };
            [
                half(forwards, problem.capacities[arc].convert(), true),
                half(backwards, R::ZERO, false),
            ]
        };
        residual.build((problem.node_count(), count), ends, halves, monitor)?;
        monitor.steps += count as u64;
        Ok(Self {
            open_back: residual.open.complement(),
            residual,
        })
    }

    /// Sends up to `most` along an open place, and returns how much that was.
    #[inline]
    pub fn push<F: Int>(&mut self, place: usize, most: F) -> F {
        let Residual { arcs, open, .. } = &mut self.residual;
        let arc = &mut arcs[place];
        let amount = most.min(arc.data.convert());
        arc.data -= amount.convert();
        let (is_open, reverse) = (arc.data > R::ZERO, arc.reverse as usize);
        arcs[reverse].data += amount.convert();
        open.set(place, is_open);
        self.open_back.set(reverse, is_open);
        open.set(reverse, true);
        self.open_back.set(place, true);
        amount
    }

    /// Gives each place the room and the cost of its reverse, in O(m), which turns every arc round. Only
    /// places may be used until that is done again. After a stop, another call goes on from `done`.
    pub fn mirror(&mut self, done: &mut usize, monitor: &mut Monitor) -> Result<(), StopReason>
    where
        D: Neg<Output = D>,
    {
        let Residual { arcs, open, .. } = &mut self.residual;
        sweep_from(monitor, done, arcs.len(), |part| {
            if part.start == 0 {
                std::mem::swap(open, &mut self.open_back);
            }
            for place in part {
                prefetch(
                    arcs,
                    arcs[(place + LOOKAHEAD).min(arcs.len() - 1)].reverse as usize,
                );
                arcs[place].cost = -arcs[place].cost;
                // Each pair is exchanged at its first place.
                let other = place.max(arcs[place].reverse as usize);
                (arcs[place].data, arcs[other].data) = (arcs[other].data, arcs[place].data);
            }
        })
    }

    /// The arcs that carry flow, each with its flow.
    pub fn flows(&self) -> impl Iterator<Item = (usize, R)> {
        let used = self
            .backward_places()
            .filter(|&(_, back)| self.open.contains(back));
        used.map(|(at, back)| (at, self.arcs[back].data))
    }

    /// The room on a place, and on its reverse.
    #[inline]
    pub fn rooms<F: Int>(&self, place: usize) -> (F, F) {
        let arc = &self.arcs[place];
        (
            arc.data.convert(),
            self.arcs[arc.reverse as usize].data.convert(),
        )
    }
}
