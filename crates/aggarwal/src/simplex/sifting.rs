//! The choice of the working set: the arcs outside the tree with the least reduced costs.

use super::tree::{Direction, Tree};
use crate::basis::Basis;
use crate::presolve::{Int, Problem};

/// Arcs sampled to estimate the threshold; enough for the set's size to be right within a fifth.
const SAMPLES: usize = 4096;

/// A working set.
pub(super) struct Sifted {
    pub directions: Vec<Direction>,
    /// Whether it holds every arc outside the tree.
    pub complete: bool,
}

/// About `wanted` arcs, with an eligible one if there is any. Returns `None` if there is none.
pub(super) fn sift<F: Int, C: Int>(
    problem: &Problem<F, C>,
    basis: &Basis<C>,
    tree: &Tree<F, C>,
    wanted: usize,
) -> Option<Sifted> {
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
        return Some(Sifted {
            directions,
            complete: true,
        });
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
    // A multiplicative hash, since a fixed stride could follow the rows of a matrix.
    let spread =
        |i: usize| ((u64::from((i as u32).wrapping_mul(0x9e37_79b9)) * arcs as u64) >> 32) as usize;
    let mut sample: Vec<C> = (0..SAMPLES.min(arcs))
        .map(spread)
        .map(|arc| if outside[arc] { gain(arc) } else { C::MAX })
        .collect();
    let rank = (sample.len() as u64 * wanted as u64 / arcs as u64) as usize;
    let threshold = *sample.select_nth_unstable(rank).1;

    let mut directions = Vec::with_capacity(2 * wanted);
    let mut eligible = false;
    let mut chunk = [0; 256];
    for first in (0..arcs).step_by(chunk.len()) {
        let mut count = 0;
        for arc in first..arcs.min(first + chunk.len()) {
            let gain = gain(arc);
            chunk[count % 256] = direction(arc);
            count += usize::from(outside[arc] & (gain <= threshold));
            eligible |= outside[arc] & (gain < C::ZERO);
        }
        directions.extend_from_slice(&chunk[..count]);
    }
    eligible.then_some(Sifted {
        directions,
        complete: false,
    })
}
