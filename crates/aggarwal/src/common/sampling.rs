//! Estimates from a few evenly spread arcs.

use super::int::Int;
use super::presolve::Presolved;
use super::thresholds::{LEAST_OUTLIER_BITS, OUTLIER_BITS, PENALTY_BITS, REST_BITS};

/// At most `count` indices below `len`. They follow the golden ratio, since a fixed stride could
/// follow the columns of a matrix.
pub(crate) fn sample(len: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count.min(len) as u32)
        .map(move |i| ((u64::from(i.wrapping_mul(0x9e37_79b9)) * len as u64) >> 32) as usize)
}

/// Up to `most` arcs, and no more of a small problem's than its solve can afford.
fn some_arcs(arcs: usize, most: usize) -> impl Iterator<Item = usize> {
    sample(arcs, (arcs / 64).clamp(31, most))
}

/// The costs of up to a thousand arcs.
pub(crate) fn sample_costs<F: Int, C: Int>(problem: &Presolved<F, C>) -> Vec<C> {
    some_arcs(problem.arc_count(), 1023)
        .map(|arc| problem.costs[arc])
        .collect()
}

/// The median magnitude of those that are not zero.
pub(crate) fn typical<T: Int>(values: &[T]) -> Option<T> {
    let mut sizes: Vec<T> = values
        .iter()
        .map(|value| value.magnitude())
        .filter(|&size| size > T::ZERO)
        .collect();
    let middle = sizes.len().checked_sub(1)? / 2;
    Some(*sizes.select_nth_unstable(middle).1)
}

/// The same for a sample of `costs`, but without penalties: one or two costs that are far above all others. A model
/// may have those at every node, and yet hardly use them.
pub(crate) fn typical_cost<C: Int>(costs: &[C]) -> Option<C> {
    let below = |bound: C| {
        let sizes = costs.iter().map(|cost| cost.magnitude());
        sizes.filter(move |&size| size > C::ZERO && size < bound)
    };
    let mut penalty = below(C::MAX).max()?;
    for _ in 0..2 {
        let Some(next) = below(penalty).max() else {
            break;
        };
        if penalty >> PENALTY_BITS >= next && below(penalty).count() > costs.len() >> REST_BITS {
            return typical(&Vec::from_iter(below(penalty)));
        }
        penalty = next;
    }
    typical(costs)
}

/// Whether a sample of `costs` fits so many `bits` with some to spare, but for outliers far beyond the rest.
pub(crate) fn fits_but_for_outliers<C: Int>(costs: &[C], typical: C, bits: u32) -> bool {
    let usual = typical.bit_length();
    let is_lost =
        |cost: &C| (bits + 1..=usual + OUTLIER_BITS).contains(&cost.magnitude().bit_length());
    usual + LEAST_OUTLIER_BITS <= bits && !costs.iter().any(is_lost)
}

/// The median capacity of a sample of the live arcs.
pub(crate) fn typical_capacity<F: Int, C: Int>(problem: &Presolved<F, C>) -> F {
    let capacities: Vec<F> = some_arcs(problem.arc_count(), 255)
        .map(|arc| problem.capacities[arc])
        .collect();
    typical(&capacities).unwrap_or(F::ONE)
}

pub(crate) const TERMINAL_SAMPLES: usize = 256;

/// How many of [`TERMINAL_SAMPLES`] arcs leave a supply or enter a demand.
pub(crate) fn sampled_terminal_arcs<F: Int>(problem: &Presolved<F, i64>) -> usize {
    sample(problem.arc_count(), TERMINAL_SAMPLES)
        .filter(|&arc| problem.meets_terminal(arc))
        .count()
}
