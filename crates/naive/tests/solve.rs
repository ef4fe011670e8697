//! Both methods against the verifier. `aggarwal`'s property tests add random problems.

use aggarwal_naive::{Method, solve};
use aggarwal_network::{CancelToken, Family, Limits, Network, Outcome, generate, verify};

fn proved(network: &Network) -> [Outcome; 2] {
    [Method::Plain, Method::Scaling].map(|method| {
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
        let outcome = solve(&network, Method::Scaling, &Limits::new()).unwrap();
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
    for method in [Method::Plain, Method::Scaling] {
        assert!(matches!(
            solve(&network, method, &limits),
            Ok(Outcome::Stopped(_))
        ));
    }
}
