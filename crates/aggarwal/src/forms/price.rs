//! The price that puts the amount shipped before the cost.

use aggarwal_network::Number;

/// A price above the cost of every simple path, so that one more unit shipped outweighs any cost.
pub(super) fn priceless(nodes: usize, max_cost: &Number) -> Number {
    Number::from(nodes) * max_cost + Number::from(1)
}

/// Takes that price out of `potentials`, by narrowing each gap between them to `max_cost` at most.
/// No reduced cost crosses zero, and no two potentials change their order.
pub(super) fn close_gaps(potentials: &mut [Number], max_cost: &Number) {
    let mut sorted: Vec<&mut Number> = potentials.iter_mut().collect();
    sorted.sort_unstable();
    let (mut below, mut level) = (None, Number::ZERO);
    for potential in sorted {
        if let Some(below) = below.replace(potential.clone()) {
            level += (&*potential - below).min(max_cost.clone());
        }
        *potential = level.clone();
    }
}
