//! The cheapest few arcs at every node, in one pass over the arcs.

use aggarwal_network::StopReason;
use aggarwal_network::internal::{Monitor, sweep};

use crate::common::{Int, LOOKAHEAD, Presolved, ROW, vectorised};

/// An odd multiplier that scatters the arcs, and its inverse.
pub(super) const SCATTER: u32 = 0x9e37_79b9;
const GATHER: u32 = 0x144c_bc89;

/// The hash of an arc's other end changes after 2 to this power of arcs. Otherwise parallel arcs that are
/// listed far apart, as the pieces of convex costs often are, would all compete for one bin.
const STRETCH_BITS: u32 = 8;

/// What a core is chosen from.
pub(crate) struct Choice {
    /// The arcs to take out of each node, and into it.
    pub(super) width: usize,
    /// Whether no flow has been sought yet.
    pub(super) is_first: bool,
    /// The potentials under which arcs are compared.
    pub(super) potentials: Vec<i64>,
    /// Arcs that are taken in any case.
    pub(super) kept: Vec<u32>,
    /// The arcs of the last core, which are looked at besides.
    pub(super) last_core: Vec<u32>,
    /// One row of arcs in so many is looked at.
    pub(super) stride: usize,
    /// The bits of a reduced cost that are too fine to matter.
    pub(super) shift: u32,
}

/// About the `width` cheapest arcs on each side of each node. An arc may be listed twice.
///
/// A side has `width` bins, an arc falls in one by a hash of its other end, and the cheapest in a bin
/// stays. That takes no branch, and the rows or the columns of a matrix pass through memory in order.
pub(super) fn cheapest<F: Int>(
    problem: &Presolved<F, i64>,
    choice: &Choice,
    monitor: &mut Monitor,
) -> Result<impl Iterator<Item = u32> + use<F>, StopReason> {
    let (nodes, arcs, stride) = (problem.node_count(), problem.arc_count(), choice.stride);
    let mut bins = Bins {
        problem,
        choice,
        keys: vec![i64::MAX; 2 * choice.width * nodes],
        row: (0, [i64::MAX; ROW]),
        last_ends: (0, 0),
        parallels: 0,
    };
    let rows = arcs.div_ceil(ROW * stride);
    let first = |row: usize| {
        let jitter = (u64::from((row as u32).wrapping_mul(SCATTER)) * stride as u64) >> 32;
        (row * stride + jitter as usize) * ROW
    };
    for batch in (0..rows).step_by(ROW) {
        vectorised(
            #[inline(always)]
            || {
                for row in batch..rows.min(batch + ROW) {
                    problem.prefetch_row(first(row + LOOKAHEAD));
                    problem.prefetch_row(first(row + LOOKAHEAD) + ROW - 1);
                    bins.offer_row(arcs.min(first(row)));
                }
            },
        );
        monitor.tick(ROW * ROW.min(rows))?;
    }
    bins.end_row(0);
    sweep(monitor, choice.last_core.len(), |part| {
        for at in part {
            problem.prefetch_arc(
                choice
                    .last_core
                    .get(at + LOOKAHEAD)
                    .map_or(0, |&arc| arc as usize),
            );
            bins.offer(choice.last_core[at] as usize);
        }
    })?;
    let keys = bins.keys.into_iter().filter(|&key| key != i64::MAX);
    Ok(keys.map(|key| (key as u32).wrapping_mul(GATHER)))
}

struct Bins<'a, F: Int> {
    problem: &'a Presolved<'a, F, i64>,
    choice: &'a Choice,
    /// For each bin, out of the nodes and then into them, and for each node: the least key.
    keys: Vec<i64>,
    /// The tail of the latest rows, and the least key at each position in them.
    row: (usize, [i64; ROW]),
    last_ends: (usize, usize),
    /// How many arcs with those ends came just before. Each goes to another bin.
    parallels: usize,
}

impl<F: Int> Bins<'_, F> {
    /// The reduced cost, with the scattered arc in the low half.
    #[inline(always)]
    fn key(&self, arc: usize, reduced_cost: i64) -> i64 {
        // The arithmetic has no sign, since AVX2 cannot shift signed words.
        let limit = 1 << (29 + self.choice.shift);
        let raised = (reduced_cost.clamp(-limit, limit) + limit) as u64;
        ((raised >> self.choice.shift) << 32 | u64::from((arc as u32).wrapping_mul(SCATTER))) as i64
    }

    /// Where the keys begin of the bin for an `arc` whose other end is `other`.
    #[inline(always)]
    fn start(&self, arc: usize, other: usize, is_inwards: bool) -> usize {
        let stretch = ((arc >> STRETCH_BITS) as u32).wrapping_mul(SCATTER);
        let hash = (other as u32)
            .wrapping_add(stretch >> 16)
            .wrapping_mul(SCATTER);
        let bin = (u64::from(hash) * self.choice.width as u64) >> 32;
        (2 * bin as usize + usize::from(is_inwards)) * self.problem.node_count()
    }

    #[inline(always)]
    fn offer(&mut self, arc: usize) {
        let (tail, head) = self.problem.ends(arc);
        let is_parallel = std::mem::replace(&mut self.last_ends, (tail, head)) == (tail, head);
        self.parallels = usize::from(is_parallel) * (self.parallels + 1);
        let key = self.key(arc, self.problem.reduced_cost(arc, &self.choice.potentials));
        for at in [
            self.start(arc, head + self.parallels, false) + tail,
            self.start(arc, tail + self.parallels, true) + head,
        ] {
            self.keys[at] = key.min(self.keys[at]);
        }
    }

    /// Offers up to [`ROW`] arcs from `first` on.
    #[inline(always)]
    fn offer_row(&mut self, first: usize) {
        let Some((tail, head)) = self.problem.row_at(first) else {
            return (first..self.problem.arc_count().min(first + ROW))
                .for_each(|arc| self.offer(arc));
        };
        if tail != self.row.0 {
            self.end_row(tail);
        }
        let mut keys = self
            .problem
            .row_costs(first, (tail, head), &self.choice.potentials);
        for (at, key) in keys.iter_mut().enumerate() {
            *key = self.key(first + at, *key);
        }
        let start = self.start(first, tail, true) + head;
        let inwards = &mut self.keys[start..start + ROW];
        for at in 0..ROW {
            inwards[at] = inwards[at].min(keys[at]);
            self.row.1[at] = self.row.1[at].min(keys[at]);
        }
    }

    fn end_row(&mut self, next_tail: usize) {
        let (tail, keys) = std::mem::replace(&mut self.row, (next_tail, [i64::MAX; ROW]));
        for (at, key) in keys.into_iter().enumerate() {
            let least =
                &mut self.keys[2 * (at % self.choice.width) * self.problem.node_count() + tail];
            *least = key.min(*least);
        }
    }
}
