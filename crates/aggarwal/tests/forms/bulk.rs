//! Whole lists in and out, against the same calls for one node or arc at a time.

use aggarwal::forms::{Matrix, Model, Transport};
use aggarwal::{ArcId, CancelToken, Limits, Network, NodeId, Number, Outcome, Solver};
use fastrand::Rng;

use crate::{any_solver, small_network};

fn saved(network: &Network) -> String {
    serde_json::to_string(network).unwrap()
}

fn quarters(rng: &mut Rng, count: usize, range: std::ops::Range<i32>) -> Vec<f64> {
    let unit = [1.0, 0.25][rng.usize(..2)];
    (0..count)
        .map(|_| f64::from(rng.i32(range.clone())) * unit)
        .collect()
}

#[test]
fn slices_make_the_network_that_single_arcs_do() {
    let mut single = Network::new();
    let nodes = single.add_nodes([4.5, 0.0, -4.5]);
    single.add_arc(nodes[0], nodes[1], 0.., 1u64 << 63).unwrap();
    single.add_arc(nodes[2], nodes[2], 0.., 7).unwrap();
    let bulk = Network::from_slices(&[0usize, 2], &[1, 2], &[1u64 << 63, 7], &[4.5, 0.0, -4.5]);
    assert_eq!(saved(&bulk.unwrap()), saved(&single));
}

/// Doubles from a slice are kept as they are, until an edit needs more.
#[test]
fn doubles_from_a_slice_are_solved_and_edited_as_their_decimals() {
    let kinds: [fn(f64) -> f64; 6] = [
        |x| x,
        |x| (x * 1e4).round() / 100.0,
        |x| (x * 50.0).round(),
        |x| (x * 50.0).round() * 1e15,
        |x| x.powi(9),
        |x| x * 1e-300,
    ];
    for (seed, kind) in (0..24).zip(kinds.iter().cycle()) {
        let rng = &mut Rng::with_seed(seed);
        let (tails, heads): (Vec<_>, Vec<_>) = (0..81).map(|at| (at / 9, 9 + at % 9)).unzip();
        let supplies = [[1; 9], [-1; 9]].concat();
        let costs = Vec::from_iter((0..81).map(|_| kind(rng.f64() - 0.2)));
        let exact = Vec::from_iter(costs.iter().map(|&it| Number::try_from(it).unwrap()));
        let mut networks = [
            Network::from_slices(&tails, &heads, &costs, &supplies).unwrap(),
            Network::from_slices(&tails, &heads, &exact, &supplies).unwrap(),
        ];
        for edit in ["-0.25", "-1.00000000000000000001", "7"] {
            assert_eq!(saved(&networks[0]), saved(&networks[1]));
            let outcomes = networks
                .each_ref()
                .map(|it| Solver::new().solve(it).unwrap());
            assert_eq!(
                outcomes[0].plan().unwrap().cost(),
                outcomes[1].plan().unwrap().cost()
            );
            let (arc, cost) = (ArcId::new(rng.usize(..81)), edit.parse::<Number>().unwrap());
            for network in &mut networks {
                match seed / 6 % 2 {
                    0 => network.set_cost(arc, &cost).unwrap(),
                    _ => drop(
                        network
                            .add_arc(NodeId::new(0), NodeId::new(9), 0.., &cost)
                            .unwrap(),
                    ),
                }
            }
        }
    }
}

#[test]
fn bulk_edits_do_what_single_ones_do_and_spare_what_was_removed() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let mut bulk = small_network(rng, true);
        if rng.bool() {
            bulk.remove_node(NodeId::new(1)).unwrap();
        }
        let (mut single, arcs) = (bulk.clone(), bulk.arc_count());
        let supplies = quarters(rng, bulk.node_count(), -3..3);
        let [costs, lowers] = [(); 2].map(|()| quarters(rng, arcs, -4..1));
        let mut uppers = quarters(rng, arcs, 4..9);
        uppers
            .iter_mut()
            .step_by(3)
            .for_each(|it| *it = f64::INFINITY);
        let keeps_lowers = rng.bool();

        bulk.set_supplies(&supplies).unwrap();
        bulk.set_costs(&costs).unwrap();
        match keeps_lowers {
            true => bulk.set_capacities(&uppers).unwrap(),
            false => (bulk.set_all_bounds(lowers.iter().zip(&uppers).map(|(a, b)| a..=b))).unwrap(),
        }
        for (node, supply) in single.nodes().zip(supplies) {
            assert_eq!(
                single.set_supply(node, supply).is_ok(),
                bulk.contains_node(node)
            );
        }
        for arc in single.arcs().filter(|&arc| bulk.contains_arc(arc)) {
            let at = arc.index();
            let lower = if keeps_lowers {
                single.lower(arc).to_f64()
            } else {
                lowers[at]
            };
            single.set_bounds(arc, lower..=uppers[at]).unwrap();
            single.set_cost(arc, costs[at]).unwrap();
        }
        assert_eq!(saved(&bulk), saved(&single));
        assert_eq!(aggarwal::solve(&bulk), aggarwal::solve(&single));
    }
}

#[test]
fn bad_lists_are_named_and_change_nothing() {
    let build = |tails: &[i64], heads: &[i64], costs: &[f64]| {
        Network::from_slices(tails, heads, costs, &[0, 0])
    };
    let mut network = build(&[0, 1], &[1, 0], &[1.0, 2.0]).unwrap();
    let before = saved(&network);
    let errors = [
        (
            build(&[0, -1], &[1, 1], &[0.0; 2]).map(drop),
            "the tail of arc 1 is not one of the 2 nodes, which count from 0",
        ),
        (
            build(&[0], &[1 << 32], &[0.0]).map(drop),
            "the head of arc 0 is not one of the 2 nodes, which count from 0",
        ),
        (
            build(&[0], &[], &[0.0]).map(drop),
            "there are 0 heads, but 1 are needed",
        ),
        (
            build(&[0], &[1], &[]).map(drop),
            "there are 0 costs, but 1 are needed",
        ),
        (
            network.set_costs(&[5.5, f64::NAN]),
            "the cost of arc 1 is not a number",
        ),
        (
            network.set_supplies(&[1.0, f64::INFINITY]),
            "the supply of node 1 is infinite",
        ),
        (
            network.set_capacities(&[3, -1]),
            "arc 1 has the lower bound 0, above its upper bound -1",
        ),
        (
            network.set_all_bounds([1..=2]),
            "there are 1 bounds, but 2 are needed",
        ),
        (
            network.set_all_bounds([(1, Some(2)), (4, Some(3))]),
            "arc 1 has the lower bound 4, above its upper bound 3",
        ),
    ];
    for (error, message) in errors {
        assert_eq!(error.unwrap_err().to_string(), message);
    }
    assert_eq!(saved(&network), before);
}

#[test]
fn a_plan_gives_its_lists_and_reduced_costs() {
    let mut network =
        Network::from_slices(&[0, 0, 0], &[1, 1, 1], &[1.5, 2.25, 4.0], &[5, -5]).unwrap();
    network.set_capacities(&[3, 9, 9]).unwrap();
    let outcome = aggarwal::solve(&network).unwrap();
    let plan = outcome.plan().unwrap();
    assert_eq!(plan.flows_i64(), Some(&[3, 2, 0][..]));
    assert_eq!(plan.flows_f64(), [3.0, 2.0, 0.0]);
    assert_eq!(plan.potentials_i64(), None);
    assert_eq!(plan.potentials_f64()[0] - plan.potentials_f64()[1], 2.25);
    let reduced = |arc: ArcId| plan.reduced_cost(&network, arc).to_f64();
    assert_eq!(
        network.arcs().map(reduced).collect::<Vec<_>>(),
        [-0.75, 0.0, 1.75]
    );
}

#[test]
fn many_networks_get_the_answers_that_each_gets_alone() {
    let rng = &mut Rng::with_seed(1);
    let mut networks: Vec<_> = (0..500).map(|_| small_network(rng, true)).collect();
    networks.extend(
        (0..40).map(|seed| aggarwal::generate(aggarwal::Family::ALL[0], 50, seed).unwrap()),
    );
    networks[7].add_node(f64::NAN);
    let settings = any_solver(rng);
    let alone: Vec<_> = networks
        .iter()
        .map(|it| settings.clone().solve(it))
        .collect();
    let mut used = settings;
    let _ = used.solve(&networks[539]);
    assert_eq!(used.solve_many(&networks), alone);

    let token = CancelToken::new();
    token.cancel();
    let results = Solver::new()
        .limits(Limits::new().cancel_token(token))
        .solve_many(&networks[500..]);
    assert!(
        results
            .iter()
            .all(|it| matches!(it, Ok(Outcome::Stopped(_))))
    );
}

#[test]
fn an_owned_model_has_the_answer_of_a_borrowed_one() {
    let network = small_network(&mut Rng::with_seed(2), false);
    let borrowed = Model::new(&network).max_flow().solve();
    let mut owned = Model::from(network);
    assert_eq!(
        std::thread::spawn(move || owned.max_flow().solve())
            .join()
            .unwrap(),
        borrowed
    );
}

#[test]
fn an_owned_matrix_has_the_answers_of_a_borrowed_one() {
    let large = [0, 1, 1, 3].map(|extra| Number::from((1i64 << 60) + extra));
    let borrowed = Matrix::dense(2, 2, &large).unwrap();
    let owned = || Matrix::from_vec(2, 2, large.to_vec()).unwrap();
    assert_eq!(
        owned().into_assignment().solve(),
        Transport::assignment(&borrowed).solve()
    );
    assert_eq!(
        owned().into_transport([2, 1], [1, 2]).unwrap().solve(),
        Transport::new(&borrowed, [2, 1], [1, 2]).unwrap().solve()
    );
    assert!(Matrix::from_vec(2, 2, vec![0.5; 3]).is_err());
}
