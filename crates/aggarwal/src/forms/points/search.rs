//! Finds, for each point of one cloud, its pairs of least reduced cost with the points of another.

use std::array::from_fn;
use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use aggarwal_network::internal::Monitor;
use aggarwal_network::{Network, StopReason};

use super::nearby::Nearby;
use super::statement::Points;
use super::tree::{Lanes, Tree, WIDTH};
use crate::common::thresholds::{CHUNKS_A_THREAD, PROBING_POINTS, VISIT_COST};
use crate::common::vectorised;
use crate::forms::shipping::{greater, lesser};

/// The points that a thread takes at a time. Their coordinates stay in the cache during a scan.
const CHUNK: usize = 64;
/// The points whose costs to a leaf are computed together, which fills the vector registers.
const TILE: usize = 4;

/// A point that asked, and a point of the tree.
#[derive(Clone, Copy)]
pub(super) struct Hit {
    pub asker: u32,
    pub member: u32,
}

/// Knows exactly what doubles leave in doubt. Its results are negative just if the true values are.
pub(super) trait Judge: Sync {
    fn reduced_cost(&self, asker: usize, member: usize) -> f64;

    /// A lower bound on the reduced costs in a box, in place of the `rough` one.
    fn bound(&self, asker: usize, tier: usize, index: usize, rough: f64) -> f64;
}

pub(super) struct Query<'a> {
    pub tree: &'a Tree,
    pub askers: &'a Points,
    /// The potentials of the askers.
    pub duals: &'a [f64],
    /// The most pairs for each asker, from 1 to [`WIDTH`].
    pub count: usize,
    /// Only reduced costs below this are wanted.
    pub ceiling: f64,
    pub judge: Option<&'a dyn Judge>,
    /// The only leaves to look at, if not all.
    pub nearby: Option<&'a Nearby>,
}

/// The last bits of a reduced cost, which make room for the index of a member.
const MEMBER: u64 = Network::MAX_NODES as u64 - 1;

/// The best pairs of one asker so far.
///
/// Invariant: the bar is the ceiling until enough pairs are found. So an asker that finds too few
/// has missed none.
struct Best {
    asker: usize,
    dual: f64,
    bar: f64,
    /// What a pair must gain to replace another. Pairs that tie but for rounding may be countless.
    gain: f64,
    /// Reduced costs that end in their members, in rising order, and then infinities.
    list: Lanes,
}

impl Best {
    #[inline(always)]
    fn offer(&mut self, search: &Query, leaf: usize, values: &Lanes) {
        let values: Lanes = from_fn(|i| values[i] - self.dual);
        let mut lower = below(&values, self.bar);
        if lower == 0 {
            return;
        }
        let mut list = self.list;
        while lower != 0 {
            let lane = lower.trailing_zeros() as usize;
            lower &= lower - 1;
            let (member, mut value) = (leaf * WIDTH + lane, values[lane]);
            if let Some(judge) = search.judge {
                value = judge.reduced_cost(self.asker, member);
                if value >= self.bar {
                    continue;
                }
            }
            let entry = f64::from_bits(value.to_bits() & !MEMBER | member as u64);
            let before: Lanes = from_fn(|i| {
                if i == 0 {
                    f64::NEG_INFINITY
                } else {
                    list[i - 1]
                }
            });
            list = from_fn(|i| lesser(greater(before[i], entry), list[i]));
        }
        self.list = list;
        let last = self.list[search.count - 1];
        // While the list is short, this is NaN and changes nothing.
        self.bar = lesser(last - last.abs() * 1e-6 - self.gain, self.bar);
    }

    fn found(&self, count: usize) -> impl Iterator<Item = Hit> {
        let entries = self.list[..count].iter().filter(|entry| entry.is_finite());
        entries.map(|entry| Hit {
            asker: self.asker as u32,
            member: (entry.to_bits() & MEMBER) as u32,
        })
    }
}

/// A bit for each lane that is below `bar`.
#[inline(always)]
fn below(lanes: &Lanes, bar: f64) -> u32 {
    (0..WIDTH).fold(0, |bits, i| bits | u32::from(lanes[i] < bar) << i)
}

impl Query<'_> {
    /// The pairs, by askers and then by reduced costs. They do not depend on the number of `threads`.
    pub fn run(&self, threads: usize, monitor: &mut Monitor) -> Result<Vec<Hit>, StopReason> {
        let askers = self.askers.len();
        let probes = (0..askers).step_by(askers.div_ceil(PROBING_POINTS).max(1));
        let visits: usize = (probes.clone().map(|at| self.chunk(at..at + 1, false).1)).sum();
        let is_flat = VISIT_COST * visits > probes.len() * self.tree.duals.len();

        let results = vec![OnceLock::new(); askers.div_ceil(CHUNK)];
        let next = AtomicUsize::new(0);
        let work = || {
            let at = next.fetch_add(1, Ordering::Relaxed);
            let result = results.get(at)?;
            let (found, steps) = self.chunk(at * CHUNK..askers.min((at + 1) * CHUNK), is_flat);
            result.get_or_init(|| found);
            Some(steps * self.tree.dimensions)
        };
        thread::scope(|scope| {
            for _ in 1..threads.min(results.len() / CHUNKS_A_THREAD) {
                // If the system has no more threads, those that run do the work.
                let _ = thread::Builder::new().spawn_scoped(scope, || while work().is_some() {});
            }
            let ending = std::iter::from_fn(work).try_for_each(|steps| monitor.tick(steps));
            next.store(results.len(), Ordering::Relaxed);
            ending
        })?;
        let lists = results.into_iter().filter_map(OnceLock::into_inner);
        Ok(lists.collect::<Vec<Vec<Hit>>>().concat())
    }

    /// The pairs of some askers, and how many leaves and groups of boxes were looked at.
    fn chunk(&self, askers: Range<usize>, is_flat: bool) -> (Vec<Hit>, usize) {
        let start = |asker: usize| {
            let (point, dual) = (self.askers.at(asker), self.duals[asker]);
            Best {
                asker,
                dual,
                bar: self.ceiling,
                gain: self
                    .judge
                    .map_or(1024.0 * self.tree.metric.error(point, dual), |_| 0.0),
                list: [f64::INFINITY; WIDTH],
            }
        };
        let mut lists: Vec<Best> = askers.map(start).collect();
        let visits = vectorised(
            #[inline(always)]
            || match self.nearby {
                Some(nearby) => self.visit(nearby, &mut lists),
                None if is_flat => self.scan(&mut lists),
                None => self.descend(&mut lists),
            },
        );
        let mut found = Vec::with_capacity(lists.len() * self.count);
        lists
            .iter()
            .for_each(|best| best.found(self.count).for_each(|it| found.push(it)));
        found.shrink_to_fit();
        (found, visits)
    }

    #[inline(always)]
    fn visit(&self, nearby: &Nearby, lists: &mut [Best]) -> usize {
        let mut visits = 0;
        for best in lists {
            let point = self.askers.at(best.asker);
            for leaf in nearby.leaves(best.asker).iter().map(|&leaf| leaf as usize) {
                visits += 1;
                best.offer(self, leaf, &self.tree.values([point], leaf)[0]);
            }
        }
        visits
    }

    /// Looks at every pair, for trees that prune too little.
    #[inline(always)]
    fn scan(&self, lists: &mut [Best]) -> usize {
        for leaf in 0..self.tree.duals.len() {
            for tile in lists.chunks_mut(TILE) {
                let points = from_fn(|at| self.askers.at(tile[at.min(tile.len() - 1)].asker));
                for (best, values) in tile.iter_mut().zip(&self.tree.values::<TILE>(points, leaf)) {
                    best.offer(self, leaf, values);
                }
            }
        }
        lists.len() * self.tree.duals.len()
    }

    /// Looks into the boxes whose bounds are below the bar, the lowest of its siblings first.
    #[inline(always)]
    fn descend(&self, lists: &mut [Best]) -> usize {
        // A bound, the tiers below a box, and its index.
        let mut stack = vec![(0.0, 0, 0); WIDTH * (self.tree.tiers.len() + 1)];
        let mut visits = 0;
        for best in lists {
            let (point, dual) = (self.askers.at(best.asker), best.dual);
            stack[0] = (f64::NEG_INFINITY, self.tree.tiers.len(), 0);
            let mut len = 1;
            while len > 0 {
                len -= 1;
                let (mut bound, height, index) = stack[len];
                if let Some(judge) = self.judge.filter(|_| bound < best.bar) {
                    bound = judge.bound(best.asker, height, index, bound);
                }
                if bound >= best.bar {
                    continue;
                }
                visits += 1;
                if height == 0 {
                    best.offer(self, index, &self.tree.values([point], index)[0]);
                    continue;
                }
                let bounds = self.tree.bounds(point, height - 1, index);
                let bounds: Lanes = from_fn(|i| bounds[i] - dual);
                let (mut open, first) = (below(&bounds, best.bar), len);
                let mut lowest = (f64::INFINITY, first);
                while open != 0 {
                    let lane = open.trailing_zeros() as usize;
                    open &= open - 1;
                    stack[len] = (bounds[lane], height - 1, index * WIDTH + lane);
                    lowest = std::hint::select_unpredictable(
                        bounds[lane] < lowest.0,
                        (bounds[lane], len),
                        lowest,
                    );
                    len += 1;
                }
                if len > first {
                    stack.swap(lowest.1, len - 1);
                }
            }
        }
        visits
    }
}
