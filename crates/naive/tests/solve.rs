//! Both methods against the verifier. `aggarwal`'s property tests add random problems.

use aggarwal_naive::{Algorithm, solve};
use aggarwal_network::{CancelToken, Family, Limits, Network, Outcome, generate, verify};

fn proved(network: &Network) -> [Outcome; 2] {
    [Algorithm::Premultiplier, Algorithm::Naive].map(|method| {
        let outcome = solve(network, method, &Limits::new()).unwrap();
        assert_eq!(verify(network, &outcome), Ok(()), "{method:?}");
        outcome
    })
}

#[test]
fn every_family_has_an_optimum() {
    for &family in Family::ALL {
        for nodes in 4..26 {
            let network = generate(family, nodes, nodes as u64).unwrap();
            assert!(
                matches!(proved(&network), [Outcome::Optimal(_), Outcome::Optimal(_)]),
                "{family} {nodes}"
            );
        }
    }
}

#[test]
fn scaling_solves_zadehs_network_in_few_pivots_at_every_width() {
    for nodes in [40, 100, 260] {
        let network = generate(Family::Zadeh, nodes, 0).unwrap();
        let outcome = solve(&network, Algorithm::Naive, &Limits::new()).unwrap();
        assert_eq!(verify(&network, &outcome), Ok(()));
        assert!(outcome.stats().pivots < 10 * network.arc_count() as u64);
    }
}

#[test]
fn infeasible_beats_unbounded() {
    let mut network = Network::new();
    assert!(matches!(
        proved(&network),
        [Outcome::Optimal(_), Outcome::Optimal(_)]
    ));
    let [plant, shop] = [1.5, -1.5].map(|supply| network.add_node(supply));
    network.add_arc(shop, shop, 0.., -1).unwrap();
    network.add_arc(plant, shop, 0..=1, 1).unwrap();
    assert!(matches!(
        proved(&network),
        [Outcome::Infeasible(_), Outcome::Infeasible(_)]
    ));
    network.add_arc(shop, plant, -0.5..=0.0, 1).unwrap();
    assert!(matches!(
        proved(&network),
        [Outcome::Unbounded(_), Outcome::Unbounded(_)]
    ));
}

#[test]
fn a_cancelled_solve_stops() {
    let token = CancelToken::new();
    token.cancel();
    let limits = Limits::new().cancel_token(token);
    let network = generate(Family::Sparse, 100, 0).unwrap();
    for method in [Algorithm::Premultiplier, Algorithm::Naive] {
        assert!(matches!(
            solve(&network, method, &limits),
            Ok(Outcome::Stopped(_))
        ));
    }
}

/// ε falls from about 2^100 to almost nothing here, while a full tree arc keeps a huge reduced cost.
#[test]
fn a_full_tree_arc_does_not_stall_a_phase() {
    const BIG: i128 = 1 << 100;
    let mut network = Network::new();
    let nodes = network.add_nodes([
        -4, 3, -2, 0, 2, 2, -2, 0, 0, -6, 2, -4, 0, -2, -2, 0, 0, 0, 2, 2, 4, 1, 4,
    ]);
    #[rustfmt::skip]
    let arcs = [
        (9, 1, -3..=-2, 1 - BIG), (19, 8, 0..=3, -1), (4, 9, 0..=1, 1), (5, 0, 2..=2, 0),
        (20, 11, 1..=4, BIG - 1), (13, 12, 0..=3, 0), (4, 8, 0..=3, 0), (9, 11, 0..=2, 0),
        (6, 19, -2..=-2, 0), (4, 14, 2..=5, 1), (18, 21, 2..=3, -1), (22, 2, 0..=2, 1),
        (10, 20, 0..=1, 0), (13, 10, -2..=-1, -1), (8, 22, 0..=1, -1), (0, 15, 0..=3, 1 - BIG),
        (0, 4, 0..=3, BIG), (4, 22, 0..=1, 0), (21, 12, 0..=3, 1), (6, 22, 0..=1, 0),
        (12, 9, 0..=3, 0), (0, 16, 0..=3, 0),
    ];
    network
        .add_arcs(arcs.map(|(tail, head, bounds, cost)| (nodes[tail], nodes[head], bounds, cost)))
        .unwrap();
    let limits = Limits::new().time_limit(std::time::Duration::from_secs(10));
    let outcome = solve(&network, Algorithm::Naive, &limits).unwrap();
    assert_eq!(verify(&network, &outcome), Ok(()));
}
