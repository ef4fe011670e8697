//! What the simplex measures in a problem, and what it concludes. All of it affects speed alone.

use aggarwal_network::StopReason;
use aggarwal_network::engine::Monitor;

use crate::basis::Vertex;
use crate::presolve::{Int, Problem};
use crate::tuning::Start;

/// Below this many arcs, no start repays its set-up.
const VERY_FEW_ARCS: usize = 900;
/// Below this many, no working set does.
const FEW_ARCS: usize = 2000;
/// Arcs for each node in a working set. With two, sets run dry; more only slow the pricing.
const WORKING_ARCS: usize = 3;
/// Arcs for each node in the core of a dense problem: the cheapest, which an optimum mostly uses,
/// and others at random, which let flow reach every node.
const CHEAP_ARCS: u64 = 20;
const RANDOM_ARCS: u64 = 6;
/// "Nearly all" of the supply is all but an eighth.
pub(super) const REST_BITS: u32 = 3;

/// At most `count` indices below `len`. They follow the golden ratio, since a fixed stride could
/// follow the columns of a matrix.
pub(super) fn sample(len: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count.min(len) as u32)
        .map(move |i| ((u64::from(i.wrapping_mul(0x9e37_79b9)) * len as u64) >> 32) as usize)
}

pub(super) fn sample_costs<F: Int, C: Int>(problem: &Problem<F, C>) -> Vec<C> {
    sample(problem.arc_count(), 1023)
        .map(|arc| problem.costs[arc])
        .collect()
}

/// The median magnitude of those that are not zero.
pub(super) fn typical<T: Int>(values: &[T]) -> Option<T> {
    let mut sizes: Vec<T> = values
        .iter()
        .map(|value| value.magnitude())
        .filter(|&size| size > T::ZERO)
        .collect();
    let middle = sizes.len().checked_sub(1)? / 2;
    Some(*sizes.select_nth_unstable(middle).1)
}

pub(super) fn choose_start<F: Int>(problem: &Problem<F, i64>) -> Start {
    if problem.arc_count() < VERY_FEW_ARCS {
        return Start::Star;
    }
    // A few paths that hardly compete are nearly the shortest ones, unless cycles pay.
    let few_paths = paths(problem) <= F::from_i64(problem.node_count().isqrt() as i64 / 2);
    if few_paths && !problem.has_negative_costs {
        Start::Forest
    } else {
        Start::Scaling
    }
}

/// Whether paths of so many arcs would take up enough of the network to compete after all.
pub(super) fn is_crowded<F: Int>(problem: &Problem<F, i64>, hops: usize) -> bool {
    paths(problem) > F::from_i64((problem.node_count() / hops) as i64)
}

/// Whether nearly all of the supply has reached a demand.
pub(super) fn is_nearly_routed<F: Int>(problem: &Problem<F, i64>, vertex: &Vertex<F, i64>) -> bool {
    let left = (0..problem.node_count()).map(|node| vertex.excess(node));
    surplus(left) <= surplus(problem.supplies.iter().copied()) >> REST_BITS
}

/// The sum of those amounts that are positive.
pub(super) fn surplus<F: Int>(amounts: impl Iterator<Item = F>) -> F {
    amounts.fold(F::ZERO, |sum, amount| sum + amount.max(F::ZERO))
}

/// About how many paths the supplies need.
fn paths<F: Int>(problem: &Problem<F, i64>) -> F {
    let capacities: Vec<F> = sample(problem.arc_count(), 255)
        .map(|arc| problem.capacities[arc])
        .collect();
    let capacity = typical(&capacities).unwrap_or(F::ONE);
    let supplies = problem.supplies.iter().filter(|&&supply| supply > F::ZERO);
    supplies.fold(F::ZERO, |paths, &supply| paths + supply / capacity + F::ONE)
}

/// The size of the first working set: all arcs, unless that leaves out half of them.
pub(super) fn working_set<F: Int, C: Int>(problem: &Problem<F, C>) -> usize {
    let (wanted, arcs) = (WORKING_ARCS * problem.node_count(), problem.arc_count());
    if 2 * wanted > arcs || arcs < FEW_ARCS {
        arcs
    } else {
        wanted
    }
}

/// What the scaling start works on.
pub(super) struct Core {
    /// All live arcs of a sparse problem, and some of a dense one.
    pub arcs: Vec<u32>,
    pub typical_cost: i64,
    /// ε starts this many bits below the typical cost.
    pub fineness: u32,
}

impl Core {
    pub fn new<F: Int>(
        problem: &Problem<F, i64>,
        monitor: &mut Monitor,
    ) -> Result<Self, StopReason> {
        let (nodes, arcs) = (problem.node_count() as u64, problem.arc_count() as u64);
        let mut costs = sample_costs(problem);
        let dense = arcs > 3 * (CHEAP_ARCS + RANDOM_ARCS) * nodes / 2;
        let (mut threshold, mut cutoff) = (0, u32::MAX);
        if dense {
            costs.sort_unstable();
            costs.truncate((costs.len() as u64 * CHEAP_ARCS * nodes / arcs) as usize + 1);
            threshold = costs[costs.len() - 1];
            cutoff = (u64::from(u32::MAX) / arcs * RANDOM_ARCS * nodes) as u32;
        }
        let hash = |arc: u32| {
            let mixed = arc.wrapping_mul(0x9e37_79b9);
            (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b)
        };
        let is_in = |&arc: &u32| {
            ((hash(arc) <= cutoff) | (problem.costs[arc as usize] < threshold))
                && problem.is_live(arc as usize)
        };
        // Pivots cost more, next to relabels, as the arcs outgrow the cache and as nodes have more
        // of them; a finer start then pays.
        // So they do where nodes are matched one to one: nearly all pivots are then degenerate.
        let unit = problem.supplies.first().map(|supply| supply.magnitude());
        let matched = (problem.supplies.iter())
            .all(|supply| Some(supply.magnitude()) == unit && *supply != F::ZERO);
        let fineness = match nodes {
            32_768.. if matched && !dense => 7,
            8_192.. if matched && !dense => 6,
            32_768.. if arcs > 5 * nodes => 6,
            _ if dense || matched => 5,
            _ => 4,
        };
        let mut core = Vec::with_capacity(if dense { 0 } else { arcs as usize });
        monitor.sweep(arcs as usize, |part| {
            core.extend(part.map(|arc| arc as u32).filter(is_in))
        })?;
        Ok(Self {
            arcs: core,
            typical_cost: typical(&costs).unwrap_or(problem.max_cost),
            fineness,
        })
    }
}
