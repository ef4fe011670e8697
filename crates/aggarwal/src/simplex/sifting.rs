//! The choice of the working set: the arcs outside the tree with the least reduced costs.

use super::survey::sample;
use super::tree::{Direction, Tree};
use crate::basis::Basis;
use crate::presolve::{Int, Problem};

/// Arcs sampled to estimate the threshold; enough for the set's size to be right within a fifth.
const SAMPLES: usize = 4096;

/// About `wanted` arcs, with an eligible one if there is any. If there is none, returns `None`,
/// unless all arcs are wanted.
pub(super) fn sift<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &Basis<C>,
    tree: &Tree<F, C>,
    wanted: usize,
) -> Option<Vec<Direction>> {
    let arcs = problem.arc_count();
    let mut outside: Vec<bool> = problem
        .capacities
        .iter()
        .map(|&capacity| capacity > F::ZERO)
        .collect();
    tree.arcs().for_each(|arc| outside[arc] = false);
    let direction = |arc: usize| 2 * arc as u32 + u32::from(basis.at_upper[arc]);
    if wanted >= arcs {
        let mut directions = Vec::with_capacity(arcs);
        directions.extend((0..arcs).filter(|&arc| outside[arc]).map(direction));
        return Some(directions);
    }

    let potentials = tree.potentials();
    let gain = |arc: usize| {
        let reduced_cost = problem.reduced_cost(arc, &potentials);
        if basis.at_upper[arc] {
            -reduced_cost
        } else {
            reduced_cost
        }
    };
    let mut sample: Vec<C> = sample(arcs, SAMPLES)
        .map(|arc| if outside[arc] { gain(arc) } else { C::MAX })
        .collect();
    let rank = (sample.len() as u64 * wanted as u64 / arcs as u64) as usize;
    let threshold = *sample.select_nth_unstable(rank).1;

    let mut directions = Vec::with_capacity(2 * wanted);
    let mut eligible = false;
    let mut chunk = [0; 256];
    for (first, outside) in (0..).step_by(chunk.len()).zip(outside.chunks(chunk.len())) {
        let mut count = 0;
        for (arc, &outside) in (first..).zip(outside) {
            let gain = gain(arc);
            chunk[count % 256] = direction(arc);
            count += usize::from(outside & (gain <= threshold));
            eligible |= outside & (gain < C::ZERO);
        }
        directions.extend_from_slice(&chunk[..count]);
    }
    eligible.then_some(directions)
}
