//! Stopping early, and refusing what is too large.

use std::time::Duration;

use aggarwal::NodeId;
use aggarwal_tardos::*;

fn ring(nodes: usize, arcs: usize, upper: Option<i64>) -> Network {
    let mut network = Network::new();
    network.add_nodes((0..nodes).map(|node| [1, -1][node % 2]));
    for arc in 0..arcs {
        let [tail, head] = [arc, arc + 1].map(|node| NodeId::new(node % nodes));
        network.add_arc(tail, head, (0, upper), 1).unwrap();
    }
    network
}

#[test]
fn limits_are_heeded_before_the_first_pivot() {
    // The first basis is optimal, so only the setting up can notice.
    let mut program = Program::new();
    let column = program.add_column("x", 1, Interval::at_least(0)).unwrap();
    program
        .add_row("r", [(column, 1)], Interval::at_most(5))
        .unwrap();
    let token = CancelToken::new();
    token.cancel();
    for (limits, reason) in [
        (Limits::new().cancel_token(token), StopReason::Cancelled),
        (
            Limits::new().time_limit(Duration::ZERO),
            StopReason::TimeLimit,
        ),
    ] {
        for &algorithm in Algorithm::ALL {
            let answer = solve(&program, algorithm, &limits).unwrap();
            assert_eq!(answer.outcome, Outcome::Stopped(reason));
        }
    }
}

#[test]
fn a_tall_or_wide_network_is_refused() {
    let refusal = |network| solve_network(&network, &Limits::new()).unwrap_err();
    assert_eq!(refusal(ring(2, 3000, Some(4))), Error::TooLarge(3002, 9002));
    assert_eq!(refusal(ring(2, 300_000, None)), Error::TooLarge(2, 300_002));
    assert_eq!(refusal(ring(5000, 0, None)), Error::TooLarge(5000, 5000));
}

#[test]
fn a_fraction_is_kept_in_lowest_terms() {
    let fraction = Rational::new(4u8, -6).unwrap();
    assert_eq!(
        (fraction.numerator(), fraction.denominator()),
        ((-2).into(), 3.into())
    );
    assert_eq!(Rational::new(u128::MAX, u128::MAX).unwrap(), 1);
    assert_eq!(Rational::new(1, 0), None);
}

#[test]
fn the_least_small_integer_is_negated_exactly() {
    let least = Rational::from(i64::MIN);
    assert_eq!((-&least).to_string(), "9223372036854775808");
    assert_eq!(-&-&least, least);
}
