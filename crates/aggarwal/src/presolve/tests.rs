//! What the engines rely on, but a random solve seldom shows.

use aggarwal_network::{ArcId, Network, Number};

use super::{I256, I2560, Int, Problem};

/// A path of five nodes, with whole supplies beside fractional capacities.
fn path() -> Network {
    let mut network = Network::new();
    let nodes = network.add_nodes([3, 0, 0, 0, -3]);
    for pair in nodes.windows(2) {
        network.add_arc(pair[0], pair[1], 0.0..=2.25, 100).unwrap();
    }
    network
}

fn presolved(network: &Network) -> Problem<'_, i64, i64> {
    Problem::of(network).unwrap()
}

#[test]
fn whole_numbers_are_scaled_with_the_fractions_beside_them() {
    let network = path();
    let problem = presolved(&network);
    assert_eq!(*problem.supplies, [300, 0, 0, 0, -300]);
    assert_eq!(*problem.capacities, [225; 4]);
    assert_eq!(*problem.costs, [100; 4]);
}

#[test]
fn the_penalty_is_above_the_longest_path_from_the_highest_anchor() {
    let network = path();
    let problem = presolved(&network);
    assert!(problem.anchor_limit() >= 2 * 400);
    assert!(problem.penalty() > problem.anchor_limit() + 400);
}

#[test]
fn a_pivot_is_described_in_the_users_arcs_and_units() {
    let network = path();
    let problem = presolved(&network);
    for artificial in [4, 5] {
        let pivot = problem.describe(3, artificial, 150, &[0; 4]);
        assert_eq!((pivot.entering, pivot.leaving), (Some(ArcId::new(3)), None));
        assert_eq!(pivot.amount, Number::from_scaled(15, 1));
    }
}

#[test]
fn every_width_counts_bits_alike() {
    fn lengths<T: Int>() -> [u32; 5] {
        [0, 1, -8, 255, 1 << 30].map(|value| T::from_i64(value).bit_length())
    }
    for lengths in [
        lengths::<i64>,
        lengths::<i128>,
        lengths::<I256>,
        lengths::<I2560>,
    ] {
        assert_eq!(lengths(), [0, 1, 4, 8, 31]);
    }
}
