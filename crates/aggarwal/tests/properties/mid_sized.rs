//! Networks large enough for the default thresholds to choose every start, judged by their proofs. The
//! fuzzer shares this file.

use aggarwal::{Algorithm, ArcId, Limits, Network, NodeId, Number, Outcome, Solver};
use aggarwal_network::internal::LimitsExt;
use fastrand::Rng;

use super::cases::{patience, proved};
use super::edits::check_progress;

/// The number of nodes besides the hubs, the number of hubs, and the ends of the arcs.
struct Shape {
    nodes: usize,
    hubs: usize,
    ends: Vec<(usize, usize)>,
    is_matrix: bool,
}

/// A forest, a mesh, a matrix or some islands, perhaps with hubs.
fn shape(rng: &mut Rng) -> Shape {
    let shape = rng.usize(..4);
    let nodes = if shape == 2 {
        rng.usize(170..300)
    } else {
        rng.usize(300..1500)
    };
    let (mut ends, width) = (Vec::new(), [2, 30][rng.usize(..2)]);
    for node in 1..nodes {
        match shape {
            0 => ends.push((node.saturating_sub(rng.usize(1..3)), node)),
            1 => ends.extend([1, width].map(|step| (node.saturating_sub(step), node))),
            2 if node < nodes / 2 => ends.extend((nodes / 2..nodes).map(|column| (node, column))),
            2 => {}
            _ => ends.extend([(); 5].map(|()| (node, node - rng.usize(..=node % 200)))),
        }
    }
    let hubs = if shape == 3 { 0 } else { rng.usize(..3) };
    for hub in nodes..nodes + hubs {
        let share = rng.usize(1..4);
        ends.extend((0..nodes).step_by(share).map(|node| {
            if hub == nodes {
                (hub, node)
            } else {
                (node, hub)
            }
        }));
    }
    ends.extend((hubs == 2).then_some((nodes + 1, nodes)));
    Shape {
        nodes,
        hubs,
        ends,
        is_matrix: shape == 2,
    }
}

/// The supplies come from a flow on some of the arcs, so the problem is feasible.
fn feasible_network(rng: &mut Rng) -> Network {
    let Shape {
        nodes,
        hubs,
        ends,
        is_matrix,
    } = shape(rng);
    let (cost_bits, flow_bits) = (
        [1, 4, 12, 33, 60][rng.usize(..5)],
        [0, 3, 10, 33][rng.usize(..4)],
    );
    let (used, negative, reversed) = (
        rng.u8(..),
        rng.u8(..) / 128 * rng.u8(..),
        rng.u8(..) / 128 * rng.u8(..),
    );
    let (mut network, mut supplies) = (Network::new(), vec![0; nodes + hubs]);
    network.add_nodes(&supplies);
    for (tail, head) in ends {
        let (tail, head) = if !is_matrix && rng.u8(..) < reversed {
            (head, tail)
        } else {
            (tail, head)
        };
        let (capacity, size) = (
            rng.i64(1..=1 << flow_bits),
            rng.i64(0..1 << cost_bits) >> rng.u32(..3).pow(3),
        );
        let is_used =
            rng.u8(..) < used >> (3 * u32::from(is_matrix)) || (tail == nodes && used > 200);
        let flow = i64::from(is_used) * rng.i64(capacity / 2..=capacity).max(1);
        (supplies[tail], supplies[head]) = (supplies[tail] + flow, supplies[head] - flow);
        let cost = if rng.u8(..) < negative { -size } else { size };
        let upper = (cost < 0 || rng.u8(..) > 20).then_some(capacity);
        network
            .add_arc(NodeId::new(tail), NodeId::new(head), (0, upper), cost)
            .unwrap();
    }
    network.set_supplies(&supplies).unwrap();
    network
}

/// The most paths that share no arc, between scattered nodes. Arcs of a short reach make long paths.
fn disjoint_paths(rng: &mut Rng) -> Network {
    let (nodes, reach) = (rng.usize(30..400), 2 << rng.u32(..8));
    let mut network = Network::new();
    let ids = network.add_nodes(vec![0; nodes + 2]);
    for _ in 0..nodes * rng.usize(2..5) {
        let tail = rng.usize(..nodes);
        let head = rng.usize(tail.saturating_sub(reach)..nodes.min(tail + reach));
        network.add_arc(ids[tail], ids[head], 0..=1, 0).unwrap();
    }
    let (source, sink) = (ids[nodes], ids[nodes + 1]);
    for _ in 0..rng.usize(1..nodes / 3) {
        let [fed, drained] = [(); 2].map(|()| ids[rng.usize(..nodes)]);
        network.add_arc(source, fed, 0..=rng.i64(1..4), 0).unwrap();
        network
            .add_arc(drained, sink, 0..=rng.i64(1..4), 0)
            .unwrap();
    }
    network.add_arc(sink, source, 0.., -1).unwrap();
    network
}

/// Most often a feasible network, which half of the time is changed so that it calls for another start or engine.
fn network(rng: &mut Rng) -> Network {
    if rng.u8(..5) == 0 {
        return disjoint_paths(rng);
    }
    let mut network = feasible_network(rng);
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    let [source, sink] = [rng.usize(..nodes / 8), rng.usize(nodes / 2..nodes)].map(NodeId::new);
    let change = rng.u8(..8);
    if change < 3 {
        network.set_supplies(&vec![0; nodes]).unwrap();
    }
    let amount = match change {
        // A maximum flow.
        0 => {
            network.set_costs(&vec![0; arcs]).unwrap();
            network.add_arc(sink, source, 0.., -1).unwrap();
            0
        }
        // A circulation with wide arcs.
        1 => {
            for arc in network.arcs().filter(|_| rng.u8(..8) == 0) {
                network.set_bounds(arc, 0..=1i64 << 40).unwrap();
            }
            0
        }
        // A few shortest paths.
        2 => {
            let costs = Vec::from_iter(network.arcs().map(|arc| network.cost(arc).abs()));
            network.set_costs(&costs).unwrap();
            rng.i64(1..4)
        }
        // Most likely infeasible.
        3 => 4 << rng.u32(..34),
        _ => 0,
    };
    for (node, amount) in [(source, amount), (sink, -amount)] {
        network
            .set_supply(node, network.supply(node) + Number::from(amount))
            .unwrap();
    }
    network
}

/// Panics unless the network of this `seed` gets a proved answer, now and then from `akot`.
pub fn one_proves(seed: u64) {
    let rng = &mut Rng::with_seed(seed);
    let network = network(rng);
    let algorithm = if rng.u8(..32) == 0 {
        Algorithm::Akot
    } else {
        Algorithm::Auto
    };
    let mut solver = Solver::new().algorithm(algorithm).limits(patience());
    proved(&network, &solver.solve(&network).unwrap(), &seed);
}

/// Panics unless the network of this `seed` gets the same proved answer whole and in slices, before and
/// after some edits. Returns the stages that ran.
pub fn survives_stops_and_edits(seed: u64) -> Vec<&'static str> {
    let mut stages = Vec::new();
    let rng = &mut Rng::with_seed(seed);
    let (mut network, mut solver) = (network(rng), Solver::new());
    for _ in 0..2 {
        let expected = proved(&network, &aggarwal::solve(&network).unwrap(), &seed);
        let mut allowed = rng.usize(100..5000);
        loop {
            let limits = Limits::new();
            solver.set_limits(if rng.bool() {
                limits.step_limit(allowed as u64)
            } else {
                limits.pass_limit(allowed)
            });
            let outcome = solver.solve(&network).unwrap();
            stages.extend(solver.stages().iter().map(|stage| stage.name));
            match &outcome {
                Outcome::Stopped(progress) => check_progress(&network, progress),
                _ => break assert_eq!(proved(&network, &outcome, &seed), expected),
            }
            allowed += allowed / 3;
        }
        for _ in 0..rng.usize(1..40) {
            let arc = ArcId::new(rng.usize(..network.arc_count()));
            network
                .set_cost(arc, network.cost(arc) * Number::from(rng.i64(0..4)))
                .unwrap();
        }
    }
    stages
}
