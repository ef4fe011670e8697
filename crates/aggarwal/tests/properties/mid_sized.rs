//! Networks large enough for the default thresholds to choose every start, judged by their proofs. The
//! fuzzer shares this file.

use aggarwal::{ArcId, Limits, Network, NodeId, Number, Outcome, Solver};
use aggarwal_network::internal::LimitsExt;
use fastrand::Rng;

use super::cases::proved;
use super::edits::check_progress;

/// A forest, a mesh, a matrix or some islands, perhaps with hubs. The supplies come from a flow on some
/// of the arcs, so the problem is feasible until it is spoiled.
fn network(rng: &mut Rng) -> Network {
    let shape = rng.usize(..4);
    let nodes = if shape == 2 {
        rng.usize(170..300)
    } else {
        rng.usize(300..1500)
    };
    let mut ends = Vec::new();
    for node in 1..nodes {
        match shape {
            0 => ends.push((node.saturating_sub(rng.usize(1..3)), node)),
            1 => ends.extend([1, 30].map(|step| (node.saturating_sub(step), node))),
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
        let (tail, head) = if shape != 2 && rng.u8(..) < reversed {
            (head, tail)
        } else {
            (tail, head)
        };
        let (capacity, size) = (
            rng.i64(1..=1 << flow_bits),
            rng.i64(0..1 << cost_bits) >> rng.u32(..3).pow(3),
        );
        let is_used =
            rng.u8(..) < used >> (3 * u32::from(shape == 2)) || (tail == nodes && used > 200);
        let flow = i64::from(is_used) * rng.i64(capacity / 2..=capacity).max(1);
        (supplies[tail], supplies[head]) = (supplies[tail] + flow, supplies[head] - flow);
        let cost = if rng.u8(..) < negative { -size } else { size };
        let upper = (cost < 0 || rng.u8(..) > 20).then_some(capacity);
        network
            .add_arc(NodeId::new(tail), NodeId::new(head), (0, upper), cost)
            .unwrap();
    }
    if rng.u8(..8) == 0 {
        supplies[rng.usize(..nodes)] += 4 << flow_bits;
        supplies[rng.usize(..nodes)] -= 4 << flow_bits;
    }
    for (node, supply) in network.nodes().zip(supplies) {
        network.set_supply(node, supply).unwrap();
    }
    network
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
