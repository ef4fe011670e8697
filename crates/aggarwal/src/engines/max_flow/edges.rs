//! The residual network of the pseudoflow method, in which all arcs between two nodes are one *edge*.
//!
//! It is not the common one for two reasons. Grids and roads have an arc each way, and merging those
//! halves the time. And a place is 8 bytes, on problems where building the network is much of the solve.

use std::iter::once;
use std::ops::Range;

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, collect, sweep};

use crate::common::{Bits, Direction, Int, NONE, Presolved, prefetch};

/// How many nodes ahead a search or a pass starts to load what it will need.
const LOOKAHEAD: usize = 8;

/// A way out of a node.
#[derive(Clone, Copy)]
pub(super) struct Neighbour {
    pub head: u32,
    pub direction: Direction,
}

/// Invariant: the first arc of an edge holds the room of all its arcs, until they are [`split`](Self::split).
pub(super) struct Edges<F> {
    /// For each node and one more, its first place in `ways`.
    starts: Vec<u32>,
    /// The head and the direction at each place. Lists of plain integers are zeroed by the system.
    ways: Vec<[u32; 2]>,
    /// For each direction of an arc that is in the network.
    rooms: Vec<F>,
    /// The directions that have room. A search reads only these, which fit the cache.
    open: Bits,
    /// Each further arc of an edge, with the direction of the first arc that runs the same way.
    merged: Vec<(u32, Direction)>,
    /// Whether every arc has a capacity of one.
    pub is_unit: bool,
}

impl<F: Int> Edges<F> {
    /// The network of the empty arcs that are `inside`, in O(n + m). It calls `outside` once on each other arc.
    #[inline]
    pub fn new<C: Int>(
        problem: &Presolved<F, C>,
        inside: impl Fn(usize) -> bool,
        mut outside: impl FnMut(usize),
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let (nodes, arcs) = (problem.node_count(), problem.arc_count());
        // `starts[v + 2]` counts the ways of `v`. Then `starts[v + 1]` is its next free place.
        let mut starts = vec![0u32; nodes + 2];
        sweep(monitor, arcs, |part| {
            for arc in part {
                if inside(arc) {
                    let (tail, head) = problem.ends(arc);
                    starts[tail + 2] += 1;
                    starts[head + 2] += 1;
                } else {
                    outside(arc);
                }
            }
        })?;
        (2..nodes + 2).for_each(|node| starts[node] += starts[node - 1]);
        let mut ways = vec![[0; 2]; starts[nodes + 1] as usize];
        let (mut rooms, mut is_unit) = (vec![F::ZERO; 2 * arcs], true);
        sweep(monitor, arcs, |part| {
            for arc in part.filter(|&arc| inside(arc)) {
                let (tail, head) = problem.ends((arc + 2 * LOOKAHEAD).min(arcs - 1));
                prefetch(&ways, starts[tail + 1] as usize);
                prefetch(&ways, starts[head + 1] as usize);
                let (tail, head) = problem.ends(arc);
                for (from, to, backwards) in [(tail, head, false), (head, tail, true)] {
                    let direction = Direction::new(arc, backwards);
                    ways[starts[from + 1] as usize] = [to as u32, direction.index() as u32];
                    starts[from + 1] += 1;
                }
                rooms[2 * arc] = problem.capacities[arc];
                is_unit &= problem.capacities[arc] == F::ONE;
            }
        })?;
        starts.pop();
        Ok(Self {
            starts,
            ways,
            rooms,
            open: Bits::alternating(2 * arcs),
            merged: Vec::new(),
            is_unit,
        })
    }

    /// Whether any of a sample of the arcs shares its ends with another. If none does, merging would not repay its pass.
    pub fn has_twins(&self, ends: impl Iterator<Item = (usize, usize)>) -> bool {
        let mut pairs =
            ends.map(
                |(tail, head)| match self.span(tail).len() < self.span(head).len() {
                    true => (tail, head as u32),
                    false => (head, tail as u32),
                },
            );
        pairs.any(|(node, other)| self.ways(node).filter(|way| way.head == other).count() > 1)
    }

    /// Makes one edge of all arcs with the same ends that `may_merge`, in O(n + m). A stop spoils the network.
    ///
    /// Both ends list their arcs in the same order, so they agree on which is the first.
    pub fn merge(
        &mut self,
        may_merge: impl Fn(usize) -> bool,
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let nodes = self.starts.len() - 1;
        // For each head, the last place that leads to it.
        let (mut places, mut kept) = (vec![NONE; nodes], 0);
        for node in 0..nodes {
            let (span, start) = (self.span(node), kept);
            self.starts[node] = start;
            monitor.pace(1 + span.len())?;
            for place in span {
                let Neighbour { head, direction } = self.way(place);
                let earlier = places[head as usize];
                if (start..kept).contains(&earlier) && may_merge(direction.arc()) {
                    let first = self.way(earlier as usize).direction;
                    if may_merge(first.arc()) {
                        if !direction.is_backwards() {
                            self.set_room(first, self.room(first) + self.room(direction));
                            self.merged.push((direction.arc() as u32, first));
                        }
                        continue;
                    }
                }
                places[head as usize] = kept;
                self.ways[kept as usize] = self.ways[place];
                kept += 1;
            }
        }
        self.starts[nodes] = kept;
        Ok(())
    }

    /// Shares the flow of each edge among its arcs, so that at most one is at neither bound. Afterwards
    /// only [`flow`](Self::flow) is of use. After a stop, another call goes on.
    pub fn split(&mut self, capacities: &[F], monitor: &mut Monitor) -> Result<(), StopReason> {
        // What is built next can have these pages.
        (self.starts, self.ways) = Default::default();
        while let Some((arc, first)) = self.merged.pop() {
            // The arc is filled only with what the earlier arcs of its direction cannot carry.
            let (capacity, room) = (capacities[arc as usize], self.rooms[first.index()]);
            let flow = (capacity - room).max(F::ZERO);
            self.rooms[first.index()] -= capacity - flow;
            self.rooms[first.reversed().index()] -= flow;
            self.rooms[Direction::new(arc as usize, true).index()] = flow;
            monitor.pace(1)?;
        }
        Ok(())
    }

    /// The flow on an arc of the network, once the edges are split.
    #[inline]
    pub fn flow(&self, arc: usize) -> F {
        self.rooms[Direction::new(arc, true).index()]
    }

    /// The places of the ways out of a node.
    #[inline]
    pub fn span(&self, node: usize) -> Range<usize> {
        self.starts[node] as usize..self.starts[node + 1] as usize
    }

    #[inline]
    pub fn way(&self, place: usize) -> Neighbour {
        let [head, direction] = self.ways[place];
        Neighbour {
            head,
            direction: Direction::at(direction as usize),
        }
    }

    /// The ways out of a node.
    #[inline]
    pub fn ways(&self, node: usize) -> impl Iterator<Item = Neighbour> {
        self.span(node).map(|place| self.way(place))
    }

    #[inline]
    pub fn is_open(&self, direction: Direction) -> bool {
        self.open.contains(direction.index())
    }

    #[inline]
    pub fn room(&self, direction: Direction) -> F {
        self.rooms[direction.index()]
    }

    /// The first place of a span whose head passes the `test`, and that has room.
    #[inline]
    pub fn find(&self, span: Range<usize>, test: impl Fn(u32) -> bool) -> Option<usize> {
        let is_open = |&[head, way]: &[u32; 2]| test(head) && self.open.contains(way as usize);
        let found = self.ways[span.clone()].iter().position(is_open);
        found.map(|offset| span.start + offset)
    }

    #[inline]
    pub fn set_room(&mut self, direction: Direction, room: F) {
        self.rooms[direction.index()] = room;
        self.open.set(direction.index(), room > F::ZERO);
    }

    #[inline]
    pub fn push(&mut self, direction: Direction, amount: F) {
        self.set_room(direction, self.room(direction) - amount);
        self.set_room(
            direction.reversed(),
            self.room(direction.reversed()) + amount,
        );
    }

    #[cfg(any(test, fuzzing))]
    pub fn arc_count(&self) -> usize {
        self.rooms.len() / 2
    }

    /// Lets each node with excess fill edges to deficits, in O(n + m). It begins at the deficit with the
    /// fewest neighbours still to come, which leaves little of a matching undone.
    pub fn serve_neighbours(
        &mut self,
        excess: &mut [F],
        monitor: &mut Monitor,
    ) -> Result<(), StopReason> {
        let mut rivals = collect(monitor, excess.len(), |node| match excess[node] < F::ZERO {
            true => self.span(node).len() as u32,
            false => NONE,
        })?;
        for node in 0..excess.len() {
            if excess[node] <= F::ZERO {
                continue;
            }
            for way in self
                .ways((node + LOOKAHEAD).min(excess.len() - 1))
                .take(LOOKAHEAD)
            {
                prefetch(&self.rooms, way.direction.index());
            }
            let mut best = u64::MAX;
            let span = self.span(node);
            for (place, &[head, _]) in (span.start as u64..).zip(&self.ways[span.clone()]) {
                let count = &mut rivals[head as usize];
                best = best.min(u64::from(*count) << 32 | place);
                *count -= 1;
            }
            monitor.pace(1 + span.len())?;
            if span.is_empty() {
                continue;
            }
            for place in once(best as u32 as usize).chain(span) {
                let Neighbour { head, direction } = self.way(place);
                let (head, room) = (head as usize, self.room(direction));
                if room > F::ZERO && room <= excess[node].min(-excess[head]) {
                    self.push(direction, room);
                    excess[node] -= room;
                    excess[head] += room;
                    if excess[head] == F::ZERO {
                        rivals[head] = NONE;
                    }
                }
                if excess[node] == F::ZERO {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Marks all that the `seeds` can reach, in O(n + m).
    pub fn closure(
        &self,
        mut seeds: Vec<u32>,
        monitor: &mut Monitor,
    ) -> Result<Vec<bool>, StopReason> {
        let mut inside = vec![false; self.starts.len() - 1];
        seeds.iter().for_each(|&node| inside[node as usize] = true);
        let mut next = 0;
        while let Some(&node) = seeds.get(next) {
            next += 1;
            let soon = seeds.get(next + LOOKAHEAD).unwrap_or(&node);
            prefetch(&self.ways, self.starts[*soon as usize] as usize);
            let ways = &self.ways[self.span(node as usize)];
            for &[head, direction] in ways {
                if !inside[head as usize] && self.open.contains(direction as usize) {
                    inside[head as usize] = true;
                    seeds.push(head);
                }
            }
            monitor.pace(1 + ways.len())?;
        }
        Ok(inside)
    }
}
