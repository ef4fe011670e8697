//! Dial's shortest paths, backwards from the demands, with distances in multiples of ε.

use std::hint::select_unpredictable;

use aggarwal_network::StopReason;
use aggarwal_network::internal::Monitor;

use crate::common::{Batch, FlowNetwork, Int, NONE, RUN, SLOTS};

/// The price of a node that can reach no demand, which keeps all flow out of it. A price leaves room
/// in its word for a position in a run.
pub(super) const STRANDED: i64 = 1 << 55;

/// An arc that brings a node nearer to the demands.
#[derive(Clone, Copy, Default)]
struct Shortcut {
    node: u32,
    rank: u32,
    place: u32,
}

/// The result of the last search, and the memory for the next.
pub(super) struct Ranking {
    /// For each node, its distance; `NONE` if it was not reached. It is exact for the settled nodes.
    pub ranks: Vec<u32>,
    /// For each settled node, the place that leads towards the demands; `NONE` for a demand.
    pub onward: Vec<u32>,
    /// The nodes whose ranks are final, nearest first, of which the first are [`settled`](Self::settled).
    order: Vec<u32>,
    settled: usize,
    /// The buckets are linked lists. For each rank, its first entry; an entry is a node and the next entry.
    firsts: Vec<u32>,
    entries: Vec<(u32, u32)>,
    batch: Batch,
    shortcuts: Vec<Shortcut>,
}

impl Ranking {
    pub fn new(nodes: usize, places: usize) -> Self {
        Self {
            ranks: vec![0; nodes],
            onward: vec![0; nodes],
            order: vec![0; nodes + 1],
            settled: 0,
            firsts: Vec::new(),
            entries: Vec::new(),
            batch: Batch::new(),
            shortcuts: vec![Shortcut::default(); places.min(SLOTS * RUN) + 1],
        }
    }

    /// The nodes whose onward arcs are admissible after the update, nearest first. Distances end at 4n, and
    /// the nodes that are farther have none.
    pub fn settled(&self) -> &[u32] {
        &self.order[..self.settled]
    }

    /// Searches until every excess is reached. Returns the last distance, and whether every excess was.
    /// `epsilon` is a power of two.
    #[inline(never)]
    pub fn search<F: Int, R: Int>(
        &mut self,
        network: &FlowNetwork<i32, R>,
        (prices, excess): (&[i64], &[F]),
        epsilon: i64,
        monitor: &mut Monitor,
    ) -> Result<(usize, bool), StopReason> {
        let (nodes, arcs) = (prices.len(), &network.arcs[..]);
        let (farthest, shift) = (
            (4 * nodes as i64).min(i64::from(NONE) - 1),
            epsilon.trailing_zeros(),
        );
        let Self {
            firsts,
            entries,
            batch,
            ..
        } = self;
        let (ranks, onward) = (&mut self.ranks[..nodes], &mut self.onward[..nodes]);
        let (order, shortcuts) = (&mut self.order[..], &mut self.shortcuts[..]);
        firsts.clear();
        firsts.push(NONE);
        onward.fill(NONE);
        // Nothing predicts which items a list keeps, so each is written, and counted only if it is kept.
        let (mut ranked, mut waiting) = (0, 0);
        for node in 0..nodes {
            let (is_live, has) = (prices[node] < STRANDED, excess[node]);
            // No arc improves on rank zero, so a stranded node is never reached.
            ranks[node] = select_unpredictable(is_live & (has >= F::ZERO), NONE, 0);
            order[ranked] = node as u32;
            ranked += usize::from(is_live & (has < F::ZERO));
            waiting += usize::from(is_live & (has > F::ZERO));
        }
        let (mut rank, mut settled, mut scanned, mut used) = (0, 0, 0, 0);
        let mut exact = usize::MAX;
        let mut bases = [0; SLOTS];
        while waiting > 0 {
            if settled == ranked {
                let Some(gap) = firsts[rank + 1..].iter().position(|&first| first != NONE) else {
                    break;
                };
                rank += 1 + gap;
                if rank as i64 == farthest {
                    exact = settled;
                }
                let mut entry = firsts[rank];
                while let Some(&(node, next)) = entries.get(entry as usize) {
                    network.prefetch_span(node as usize);
                    (order[ranked], entry) = (node, next);
                    ranked += usize::from(ranks[node as usize] as usize == rank);
                }
                continue;
            }
            batch.clear();
            let mut steps = 0;
            while settled < ranked && !batch.is_full() {
                let node = order[settled] as usize;
                let mut span = network.span(node);
                span.start += scanned;
                let is_last = span.len() <= RUN;
                span.end = span.end.min(span.start + RUN);
                steps += span.len();
                network.prefetch_places(span.clone());
                bases[batch.add(&network.open_back, span)] =
                    prices[node] + ((rank as i64 + 1) << shift);
                scanned = if is_last { 0 } else { scanned + RUN };
                settled += usize::from(is_last);
                waiting -= usize::from(is_last & (excess[node] > F::ZERO));
            }
            let mut count = 0;
            for (slot, place) in batch.arcs() {
                let (arc, node) = (&arcs[place], arcs[place].head);
                let distance = bases[slot] - i64::from(arc.cost) - prices[node as usize];
                let rank = (distance >> shift).max(rank as i64).min(farthest) as u32;
                shortcuts[count] = Shortcut {
                    node,
                    rank,
                    place: arc.reverse,
                };
                count += usize::from(rank < ranks[node as usize]);
            }
            if entries.len() <= used + count {
                entries.resize((used + count) * 5 / 4 + 1, (0, 0));
            }
            let entries = &mut entries[..];
            for &Shortcut {
                node,
                rank: through,
                place,
            } in &shortcuts[..count]
            {
                if through >= ranks[node as usize] {
                    continue;
                }
                (ranks[node as usize], onward[node as usize]) = (through, place);
                if through as usize >= firsts.len() {
                    firsts.resize(through as usize + 1, NONE);
                }
                network.prefetch_span(node as usize);
                order[ranked] = node;
                ranked += usize::from(through as usize == rank);
                // The list of the present rank is never read again.
                entries[used] = (
                    node,
                    std::mem::replace(&mut firsts[through as usize], used as u32),
                );
                used += usize::from(through as usize != rank);
            }
            monitor.tick(steps)?;
        }
        self.settled = settled.min(exact);
        Ok((rank, waiting == 0))
    }
}
