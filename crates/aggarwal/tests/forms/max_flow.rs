//! Maximum flows against the least of all cuts.

use aggarwal::forms::{MaxFlow, MaxFlowOutcome};
use aggarwal::{Error, Network, NodeId, Number};
use fastrand::Rng;
use serde_json::json;

use super::{any_solver, small_network};

/// The most that can leave the nodes whose bits are set; `None` if there is no limit.
fn capacity(network: &Network, set: usize) -> Option<Number> {
    let inside = |node: NodeId| set >> node.index() & 1 == 1;
    let part = |arc| match (inside(network.tail(arc)), inside(network.head(arc))) {
        (true, false) => network.upper(arc),
        (false, true) => Some(-network.lower(arc)),
        _ => Some(Number::ZERO),
    };
    network.arcs().map(part).sum()
}

#[test]
fn the_value_is_the_capacity_of_the_least_cut() {
    let (mut rng, mut seen) = (Rng::with_seed(1), [0; 4]);
    for _ in 0..4000 {
        let network = small_network(&mut rng, true);
        let problem = MaxFlow::new(&network, NodeId::new(0), NodeId::new(1)).unwrap();
        let outcome = problem.solve_with(&mut any_solver(&mut rng)).unwrap();
        assert_eq!(problem.verify(&outcome), Ok(()), "{network:?}");
        let sets = 0..1 << network.node_count();
        let mut closed = sets.clone().filter(|set| set & 1 == set >> 1 & 1);
        let is_infeasible = closed.any(|set| capacity(&network, set).is_some_and(|it| it < 0));
        let cuts = sets.filter(|set| set & 3 == 1);
        let least = cuts.filter_map(|set| capacity(&network, set)).min();
        let crossed = (0..1 << network.node_count())
            .filter(|set| set & 3 == 2)
            .filter_map(|set| Some(capacity(&network, set)? + least.as_ref()?))
            .any(|slack| slack < 0);
        match &outcome {
            MaxFlowOutcome::Optimal(plan) => {
                assert_eq!(Some(plan.value()), least.as_ref());
                let side = plan.min_cut().nodes().iter().map(|it| 1 << it.index());
                assert_eq!(capacity(&network, side.sum()), least);
                assert_eq!(plan.flows_i64().unwrap().len(), network.arc_count());
                seen[usize::from(plan.value() < 0)] += 1;
            }
            MaxFlowOutcome::Infeasible(_) => seen[2] += 1,
            _ => {
                assert_eq!(least, None);
                seen[3] += 1;
            }
        }
        assert_eq!(
            matches!(outcome, MaxFlowOutcome::Infeasible(_)),
            is_infeasible || crossed
        );
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn the_ends_are_two_nodes_of_the_network() {
    let mut network = Network::new();
    let (node, stranger) = (network.add_node(0), NodeId::new(7));
    let refusal = |source, sink| MaxFlow::new(&network, source, sink).unwrap_err();
    assert_eq!(refusal(node, node), Error::SourceIsSink(node));
    assert_eq!(refusal(node, stranger), Error::UnknownNode(stranger));
}

#[test]
fn a_forged_value_flow_or_cut_is_refused() {
    let mut network = Network::new();
    let nodes = network.add_nodes([0; 3]);
    let pipes = [(0, 1, 4), (1, 2, 3), (0, 2, 1)];
    (network.add_arcs(pipes.map(|(tail, head, most)| (nodes[tail], nodes[head], 0..=most, 0))))
        .unwrap();
    let problem = MaxFlow::new(&network, nodes[0], nodes[2]).unwrap();
    let saved = serde_json::to_value(problem.solve().unwrap()).unwrap();
    let verdict = |place: &str, value| {
        let mut forged = saved.clone();
        *forged.pointer_mut(&format!("/optimal/{place}")).unwrap() = value;
        problem.verify(&serde_json::from_value(forged).unwrap())
    };
    assert_eq!(saved["optimal"]["flows"], json!(["3", "3", "1"]));
    assert_eq!(
        problem.solve().ok(),
        serde_json::from_value(saved.clone()).ok()
    );
    assert_eq!(verdict("value", json!("4")), Ok(()));
    for (place, value) in [
        ("value", json!("5")),
        ("flows/0", json!("4")),
        ("flows", json!([])),
        ("min_cut", json!({"nodes": [0], "arcs": [0, 2]})),
        ("min_cut", json!({"nodes": [], "arcs": []})),
        ("min_cut/nodes/1", json!(9)),
        ("min_cut/arcs/0", json!(0)),
        ("min_cut/arcs", json!([1])),
    ] {
        assert!(verdict(place, value).is_err(), "{place}");
    }
}
