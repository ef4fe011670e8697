//! The residual network of the core, with each node's arcs side by side.

use std::any::Any;
use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use super::bits::Bits;
use crate::adjacency::Groups;
use crate::presolve::{Int, Problem};
use crate::simplex::prefetch;

/// An arc in one direction.
#[derive(Clone, Copy, Default)]
pub(super) struct Way<R> {
    pub head: u32,
    pub cost: i32,
    room: R,
    reverse: u32,
}

/// Invariant: `open` holds the ways that have room, and `open_back` their reverses. Most arcs are at
/// a bound, so a search that follows either set reads half the ways. `R` holds a capacity.
pub(super) struct Residual<R> {
    groups: Groups,
    pub ways: Vec<Way<R>>,
    pub open: Bits,
    pub open_back: Bits,
    /// For each arc of the core, its backward way.
    backward: Vec<u32>,
}

/// One of the types is `i32`, or they are the same. The compiler settles which.
#[inline]
fn convert<A: Int, B: Int>(value: A) -> B {
    *(&value as &dyn Any)
        .downcast_ref()
        .unwrap_or(&B::from_i64(value.low_i64()))
}

impl<R: Int> Residual<R> {
    /// With every arc empty.
    pub fn new<F: Int>(
        problem: &Problem<F, i64>,
        core: &[u32],
        cost: impl Fn(i64) -> i32,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let mut groups = Groups::default();
        let ends = |at: usize| problem.ends(core[at] as usize);
        let len = groups.build(
            problem.node_count(),
            core.len(),
            |at| Some(ends(at)),
            monitor,
        )?;
        let mut ways = monitor.collect(len, |_| Way::default())?;
        let mut open = Bits::new(ways.len());
        let backward = monitor.collect(core.len(), |at| {
            // The backward ways lie scattered, and each write would wait for its line.
            if let Some(&soon) = core.get(at + 12) {
                prefetch(
                    &ways,
                    groups.vacancy(problem.heads[soon as usize] as usize) as usize,
                );
            }
            let arc = core[at] as usize;
            let (tail, head) = problem.ends(arc);
            let (out, back) = (groups.place(tail), groups.place(head));
            let (cost, room) = (cost(problem.costs[arc]), convert(problem.capacities[arc]));
            ways[out] = Way {
                head: head as u32,
                cost,
                room,
                reverse: back as u32,
            };
            ways[back] = Way {
                head: tail as u32,
                cost: -cost,
                room: R::ZERO,
                reverse: out as u32,
            };
            open.set(out, true);
            back as u32
        })?;
        monitor.count(core.len());
        Ok(Self {
            groups,
            ways,
            open_back: open.complement(),
            open,
            backward,
        })
    }

    /// The ways out of a node.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.groups.of(node)
    }

    /// Sends up to `most` along an open way, and returns how much that was.
    #[inline]
    pub fn push<F: Int>(&mut self, index: usize, most: F) -> F {
        let way = &mut self.ways[index];
        let amount = most.min(convert(way.room));
        way.room -= convert(amount);
        let (open, reverse) = (way.room > R::ZERO, way.reverse as usize);
        self.ways[reverse].room += convert(amount);
        self.open.set(index, open);
        self.open_back.set(reverse, open);
        self.open.set(reverse, true);
        self.open_back.set(index, true);
        amount
    }

    /// The flow on the arc at a position in the core.
    #[inline]
    pub fn flow<F: Int>(&self, at: usize) -> F {
        match self.backward[at] as usize {
            back if self.open.contains(back) => convert(self.ways[back].room),
            _ => F::ZERO,
        }
    }

    /// Starts to load the ways of one node, and where those of a later one begin.
    #[inline]
    pub fn prefetch(&self, soon: u32, later: u32) {
        self.groups.prefetch(later as usize);
        let first = self.span(soon as usize).start;
        (0..3).for_each(|line| prefetch(&self.ways, first + 4 * line));
    }
}
