//! What callers count on besides the answers: traits, names and the ways to pass numbers.

use std::fmt::Debug;
use std::time::Duration;

use aggarwal::forms::{Matrix, Model, Path, Transport, TransportOutcome};
use aggarwal::*;

#[test]
fn types_can_be_copied_shown_and_shared_between_threads() {
    fn plain<T: Clone + Debug + Send + Sync + Unpin>() {}
    fn error<T: std::error::Error + Clone + Eq + Send + Sync + 'static>() {}
    plain::<(Network, Number, Outcome, Basis, Solver, Limits, CancelToken)>();
    plain::<(Model, Matrix, Transport, TransportOutcome, Path)>();
    plain::<(linkcut::ArcForest<i64>, linkcut::NodeForest<i64>)>();
    error::<Error>();
    error::<ProofError>();
    error::<NumberError>();
    error::<NameError>();
    error::<GenerateError>();
}

#[test]
fn algorithms_are_read_by_their_names() {
    for &algorithm in Algorithm::ALL {
        assert_eq!(algorithm.to_string().parse(), Ok(algorithm));
    }
    assert_eq!(
        "auto"
            .parse::<aggarwal_naive::Algorithm>()
            .unwrap_err()
            .to_string(),
        "there is no algorithm `auto`; the choices are naive, premultiplier"
    );
}

#[test]
fn numbers_may_be_passed_by_reference() {
    let (supplies, bounds) = (vec![2.5, -2.5], [0.0, f64::INFINITY]);
    let mut network = Network::new();
    let nodes = network.add_nodes(&supplies);
    let [lower, upper] = bounds.each_ref();
    let arc = network
        .add_arc(nodes[0], nodes[1], lower..=upper, 2)
        .unwrap();
    assert_eq!(network.upper(arc), None);
    assert_eq!(solve(&network).unwrap().to_string(), "optimal: cost 5");

    let costs = Matrix::dense(1, 2, &[&i64::MAX, &1]).unwrap();
    let transport = Transport::new(&costs, &supplies[..1], [0.0, 2.5]).unwrap();
    assert_eq!(transport.solve().unwrap().to_string(), "optimal: cost 2.5");
}

#[test]
fn limits_can_change_between_solves() {
    let network = generate(Family::Sparse, 64, 1).unwrap();
    let mut solver = Solver::new().limits(Limits::new().time_limit(Duration::ZERO));
    assert!(matches!(solver.solve(&network), Ok(Outcome::Stopped(_))));
    solver.set_limits(Limits::new());
    assert!(solver.solve(&network).unwrap().plan().is_some());
}
