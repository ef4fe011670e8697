//! The bounds of the method, on its counters.

use aggarwal_network::engine::Monitor;
use aggarwal_network::{Limits, Network};
use typed_arena::Arena;

use super::Akot;
use crate::basis::Basis;
use crate::presolve::{Problem, Scale};
use crate::testing::random_network;

fn phases_keep_their_bounds(network: &Network) -> u64 {
    let (quantities, costs) = Scale::of(network);
    let problem = Problem::<i64, i128>::new(network, quantities, costs).unwrap();
    let (mut basis, arena, limits) = (Basis::star(&problem), Arena::new(), Limits::new());
    let mut akot = Akot::new(&problem, &mut basis, &arena);
    let mut phases = 0;
    while !akot.is_optimal() {
        let mut monitor = Monitor::new(&limits);
        akot.epsilon = akot.violation();
        akot.improve_approximation(&mut monitor).unwrap();
        assert!(2 * akot.violation() <= akot.epsilon);
        assert!(monitor.stats.pivots as usize <= 6 * network.node_count() * network.arc_count());
        phases += 1;
    }
    phases
}

#[test]
fn epsilon_halves_within_6nm_pivots() {
    let small = (0..300).map(|seed| random_network(seed, 3 + seed as usize % 12, 40));
    let large = (0..4).map(|seed| random_network(seed, 300, 2400));
    let phases: u64 = small
        .chain(large)
        .map(|network| phases_keep_their_bounds(&network))
        .sum();
    assert!(phases > 1000, "only {phases} phases were seen");
}
