//! Turns any bytes into a problem in one of the forms that are built on a network, or a sparse matrix. The
//! fuzzer shares this file.

use std::collections::BTreeMap;

use aggarwal::forms::{Matrix, MaxFlow, MaxFlowOutcome, Model, Petgraph, Transport, paths};
use aggarwal::{ArcId, Error, Network, NodeId, Number, Outcome, Plan, Solver};
use petgraph::stable_graph::{NodeIndex, StableDiGraph};

use super::cases::{Choices, Palette, Verdict, patience, proved};

/// The bytes that choose the form and its rules. The rest are the network.
const SCRIPT: usize = 48;

/// Panics unless the form proves its answer. Returns the form's name if that answer is optimal.
pub fn one_proves(bytes: &[u8]) -> Option<&'static str> {
    let (script, problem) = bytes.split_at(SCRIPT.min(bytes.len()));
    let whole = Choices::quick(bytes);
    let (choices, problem) = (&mut whole.part(script), &mut whole.part(problem));
    let form = choices.below(10);
    let algorithm = choices.algorithm();
    let solver = &mut Solver::new().algorithm(algorithm).limits(patience());
    match form {
        0..5 => model(choices, &problem.network(), solver).then_some("model"),
        5 | 6 => max_flow(choices, &problem.network(), solver).then_some("maximum flow"),
        7 => ranges(choices, problem.network(), solver).then_some("sensitivity"),
        8 => sparse(problem, solver).then_some("sparse matrix"),
        _ => graph(choices, problem.network(), solver).then_some("petgraph"),
    }
}

fn node(choices: &mut Choices, network: &Network) -> NodeId {
    NodeId::new(choices.below(network.node_count()))
}

/// Adds a few rules. One that is refused changes nothing.
fn add_rules(choices: &mut Choices, network: &Network, model: &mut Model) {
    let (amounts, costs) = (Palette::new(choices), Palette::new(choices));
    // Rules that meet at an arc or its ends are the hardest, so most do.
    let mut arc = ArcId::new(0);
    for _ in 0..=choices.below(6) {
        let (rule, mut one, other) = (
            choices.below(16),
            node(choices, network),
            node(choices, network),
        );
        if choices.one_in(4) {
            arc = ArcId::new(choices.below(network.arc_count()));
        }
        if network.contains_arc(arc) {
            one = choices.pick(&[network.tail(arc), network.head(arc), one]);
        }
        let (amount, cost) = (amounts.draw(choices), costs.draw(choices));
        let most = (!choices.one_in(4)).then(|| &amount + amounts.draw(choices));
        let _ = match rule {
            0 => model.at_most(one),
            1 => model.at_least(one),
            2 => model.send(one, other, amount),
            3 => model.send_maximum(one, other),
            4 => model.send_cheapest(one, other),
            5 => model.supply_between(one, (amount, most)),
            6 => model.demand_between(one, (amount, most)),
            7 => model.ship(amount),
            8 => model.two_way(arc),
            9 => model.two_way_with(arc, (0, most), cost),
            10 => model.node_capacity(one, amount),
            11 => model.handling_cost(one, cost),
            12 => Ok(model.max_flow()),
            13 => Ok(model.maximize()),
            _ if network.contains_arc(arc) => {
                let dearer = network.cost(arc) + &cost;
                let last = most.map(|most| (most, &dearer + cost));
                model.convex_cost(arc, [(amount, dearer)].into_iter().chain(last))
            }
            _ => continue,
        };
    }
}

fn model(choices: &mut Choices, network: &Network, solver: &mut Solver) -> bool {
    let mut model = Model::new(network);
    add_rules(choices, network, &mut model);
    let outcome = match model.solve_with(solver) {
        Err(Error::Conflict(..)) => return false,
        result => result.unwrap(),
    };
    assert_eq!(model.verify(&outcome), Ok(()), "{model:?}");
    if let Some(plan) = outcome.plan() {
        match choices.below(4) {
            0 => paths_add_up(network, plan.flows()),
            1 => assert_eq!(model.sensitivity(plan).err(), None),
            _ => {}
        }
    }
    outcome.plan().is_some()
}

fn paths_add_up(network: &Network, flows: &[Number]) {
    let mut sums = vec![Number::ZERO; flows.len()];
    for path in paths(network, flows).unwrap() {
        for (&arc, ends) in path.arcs().iter().zip(path.nodes().windows(2)) {
            let mut passed = [network.tail(arc), network.head(arc)];
            if flows[arc.index()].is_negative() {
                passed.reverse();
            }
            assert_eq!(passed, ends);
            sums[arc.index()] += path.amount();
        }
    }
    assert!(sums.into_iter().eq(flows.iter().map(Number::abs)));
}

fn max_flow(choices: &mut Choices, network: &Network, solver: &mut Solver) -> bool {
    let (source, sink) = (node(choices, network), node(choices, network));
    if source == sink {
        return false;
    }
    let problem = MaxFlow::new(network, source, sink).unwrap();
    let outcome = problem.solve_with(solver).unwrap();
    assert_eq!(problem.verify(&outcome), Ok(()), "{problem:?}");

    // The form solves and verifies one circulation, so here is another that states the same problem.
    let mut plain = network.clone();
    plain.set_supplies(&vec![0; network.node_count()]).unwrap();
    plain.set_costs(&vec![0; network.arc_count()]).unwrap();
    plain
        .add_arcs([(sink, source, 0.., -1), (source, sink, 0.., 1)])
        .unwrap();
    let verdict = match &outcome {
        MaxFlowOutcome::Optimal(plan) => Verdict::Optimal(-plan.value()),
        MaxFlowOutcome::Infeasible(_) => Verdict::Infeasible,
        _ => Verdict::Unbounded,
    };
    assert_eq!(
        verdict,
        proved(&plain, &aggarwal::solve(&plain).unwrap(), &"auto")
    );
    outcome.plan().is_some()
}

/// A plan stays optimal at each end of an arc's range of costs, and no further.
fn ranges(choices: &mut Choices, mut network: Network, solver: &mut Solver) -> bool {
    let arc = ArcId::new(choices.below(network.arc_count()));
    let Outcome::Optimal(plan) = solver.solve(&network).unwrap() else {
        return false;
    };
    let sensitivity = Model::new(&network).sensitivity(&plan).unwrap();
    if !network.contains_arc(arc) {
        return false;
    }
    let (own, (lowest, highest)) = (network.cost(arc), sensitivity.cost_range(arc));
    let (end, beyond) = choices.pick(&[(lowest, -1), (highest, 1)]);
    let far = &own + Number::from(beyond << 20);
    for (cost, stays) in [
        (end.unwrap_or(&far).clone(), true),
        (end.unwrap_or(&far) + Number::from(beyond), end.is_none()),
    ] {
        let total = plan.cost() + (&cost - &own) * plan.flow(arc);
        network.set_cost(arc, cost).unwrap();
        let outcome = solver.solve(&network).unwrap();
        assert_eq!(
            outcome.plan().map(Plan::cost) == Some(&total),
            stays,
            "{arc} of {network:?}"
        );
    }
    true
}

fn sparse(choices: &mut Choices, solver: &mut Solver) -> bool {
    let (weights, costs) = (Palette::new(choices), Palette::new(choices));
    let [is_assignment, is_partial, maximizes] = [(); 3].map(|()| choices.one_in(2));
    let [rows, columns] = [(); 2].map(|()| 1 + choices.below(16));
    let [supplies, demands] =
        [rows, columns].map(|count| Vec::from_iter((0..count).map(|_| weights.draw(choices))));
    let mut cells = BTreeMap::new();
    while !choices.is_spent() {
        cells.insert(
            (choices.below(rows), choices.below(columns)),
            costs.signed(choices, 8),
        );
    }
    let cells = cells
        .into_iter()
        .map(|((row, column), cost)| (row, column, cost));
    let matrix = Matrix::sparse(rows, columns, cells).unwrap();
    let mut problem = match is_assignment {
        true => Transport::assignment(&matrix),
        false => Transport::new(&matrix, supplies, demands).unwrap(),
    };
    if is_partial {
        problem.max_flow();
    }
    if maximizes {
        problem.maximize();
    }
    let outcome = problem.solve_with(solver).unwrap();
    assert_eq!(problem.verify(&outcome), Ok(()), "{problem:?}");
    outcome.plan().is_some()
}

/// The answer for a graph with a hole is that for the network from which the same node was removed.
fn graph(choices: &mut Choices, mut network: Network, solver: &mut Solver) -> bool {
    let mut graph = StableDiGraph::new();
    let nodes: Vec<NodeIndex> = network.nodes().map(|node| graph.add_node(node)).collect();
    for arc in network.arcs() {
        graph.add_edge(
            nodes[network.tail(arc).index()],
            nodes[network.head(arc).index()],
            arc,
        );
    }
    let gone = node(choices, &network);
    if network.supply(gone).is_zero() {
        graph.remove_node(nodes[gone.index()]);
        network.remove_node(gone).unwrap();
    }
    let problem = Petgraph::new(
        &graph,
        |_, &node| network.supply(node),
        |_, &arc| (network.lower(arc), network.upper(arc)),
        |_, &arc| network.cost(arc),
    );
    let outcome = problem.unwrap().solve_with(solver).unwrap();
    // A graph forgets the holes at its end, and its answer has no place for those.
    let is_whole = graph.node_indices().next_back() == nodes.last().copied()
        && graph
            .edge_indices()
            .next_back()
            .map_or(0, |it| it.index() + 1)
            == network.arc_count();
    if is_whole {
        proved(&network, &outcome, solver);
    }
    is_whole && outcome.plan().is_some()
}
