//! When `auto` leaves a problem to the maximum-flow engine, and what it keeps of such a solve.
#![allow(missing_docs)]

use aggarwal::{
    Algorithm, ArcId, Family, Limits, Network, NodeId, Outcome, Solver, generate, verify,
};
use aggarwal_network::internal::LimitsExt;

/// The verified outcome, and the names of its stages.
fn solved(solver: &mut Solver, network: &Network) -> (Outcome, Vec<&'static str>) {
    let outcome = solver.solve(network).unwrap();
    verify(network, &outcome).unwrap();
    (outcome, solver.stages().iter().map(|it| it.name).collect())
}

/// A grid without costs or supplies, and a return arc between its first node and its last.
fn circulation() -> Network {
    let mut network = generate(Family::Grid, 2500, 1).unwrap();
    network
        .arcs()
        .for_each(|arc| network.set_cost(arc, 0).unwrap());
    network
        .nodes()
        .for_each(|node| network.set_supply(node, 0).unwrap());
    let last = NodeId::new(network.node_count() - 1);
    network.add_arc(last, NodeId::new(0), 0.., -1).unwrap();
    network
}

#[test]
fn only_auto_takes_the_engine() {
    let network = circulation();
    for &algorithm in Algorithm::ALL {
        let (outcome, stages) = solved(&mut Solver::new().algorithm(algorithm), &network);
        assert_eq!(
            stages.contains(&"maximum flow"),
            algorithm == Algorithm::Auto
        );
        assert_eq!(outcome.stats().pivots == 0, algorithm == Algorithm::Auto);
    }
}

#[test]
fn its_basis_starts_the_next_solve() {
    let (mut network, mut solver) = (circulation(), Solver::new());
    let (first, _) = solved(&mut solver, &network);
    let (again, stages) = solved(&mut solver, &network);
    assert!(again.stats().pivots == 0 && !stages.contains(&"maximum flow"));
    assert_eq!(again.plan().unwrap().flows(), first.plan().unwrap().flows());

    network.set_bounds(ArcId::new(0), 0..=0).unwrap();
    let (edited, _) = solved(&mut solver, &network);
    assert!(edited.plan().is_some());
}

#[test]
fn short_calls_add_up() {
    let network = circulation();
    let mut solver = Solver::new().limits(Limits::new().step_limit(100));
    let calls = (1..100_000).find(|_| solver.solve(&network).unwrap().plan().is_some());
    assert!(calls.is_some_and(|calls| calls > 2), "{calls:?}");
}

/// Two copies of a network, of which the first has `surplus` more than it needs, and a bridge for one unit.
fn bridged(surplus: i32) -> Network {
    let half = generate(Family::Sparse, 2000, 1).unwrap();
    let mut network = half.clone();
    let twins = network.add_nodes(half.nodes().map(|node| half.supply(node)));
    for arc in half.arcs() {
        let [tail, head] = [half.tail(arc), half.head(arc)].map(|end| twins[end.index()]);
        (network.add_arc(tail, head, (0, half.upper(arc)), half.cost(arc))).unwrap();
    }
    let mut idle = half.nodes().filter(|&node| half.supply(node).is_zero());
    let [source, gate] = [(); 2].map(|()| idle.next().unwrap());
    network.set_supply(source, surplus).unwrap();
    network.set_supply(twins[source.index()], -surplus).unwrap();
    network
        .add_arc(gate, twins[gate.index()], 0..=1, 1)
        .unwrap();
    network
}

#[test]
fn feasibility_is_tested_only_when_it_is_in_doubt() {
    let (outcome, stages) = solved(&mut Solver::new(), &bridged(1));
    assert!(outcome.plan().is_some() && !stages.contains(&"feasibility"));

    // The flow of the start proves the first infeasible, and the second is tested before any start.
    for (surplus, has_started) in [(3, true), (1 << 30, false)] {
        let (outcome, stages) = solved(&mut Solver::new(), &bridged(surplus));
        assert_eq!(stages.contains(&"feasibility"), !has_started, "{stages:?}");
        assert_eq!(outcome.stats().pivots, 0);
        assert_eq!(stages.contains(&"residual network"), has_started);
        let Outcome::Infeasible(cut) = outcome else {
            panic!("{outcome}")
        };
        assert_eq!(cut.required() - cut.available(), i64::from(surplus - 1));
    }
}

/// The arcs of a path are listed in an order that no pass can follow. One in the middle is too narrow.
#[test]
fn a_cut_is_whole_whatever_the_order_of_the_arcs() {
    let nodes = 101;
    for (narrow, expected) in [(40, 0..41), (60, 61..nodes)] {
        let mut network = Network::new();
        let supply = |node| 5 * (i64::from(node == 0) - i64::from(node == nodes - 1));
        let ids = network.add_nodes((0..nodes).map(supply));
        for at in (0..nodes - 1).map(|at| at * 37 % (nodes - 1)) {
            let capacity = if at == narrow { 0 } else { 9 };
            network
                .add_arc(ids[at], ids[at + 1], 0..=capacity, at as i64)
                .unwrap();
        }
        let outcome = Solver::new().solve(&network).unwrap();
        verify(&network, &outcome).unwrap();
        let Outcome::Infeasible(cut) = outcome else {
            panic!("{outcome}")
        };
        assert_eq!(cut.nodes(), &ids[expected]);
    }
}
