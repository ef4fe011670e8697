//! Each form against an answer that was found another way, and each verifier against forgeries.

mod bulk;
mod integrations;
mod interface;
mod matrices;
mod max_flow;
mod models;
mod oracle;
mod paths;
mod points;
mod rules;
mod sensitivity;
mod stored;

use aggarwal::{Algorithm, Network, Outcome, Solver};
use fastrand::Rng;

/// A few nodes and arcs, with loops, parallel arcs, negative bounds and negative costs.
fn small_network(rng: &mut Rng, unlimited: bool) -> Network {
    let mut network = Network::new();
    let nodes = network.add_nodes(
        (0..rng.usize(2..5))
            .map(|_| rng.i32(-3..=3))
            .collect::<Vec<_>>(),
    );
    for _ in 0..rng.usize(0..6) {
        let [tail, head] = [(); 2].map(|()| nodes[rng.usize(..nodes.len())]);
        let lower = if rng.u8(..4) == 0 { rng.i32(-2..=1) } else { 0 };
        let upper = (!unlimited || rng.bool()).then(|| lower + rng.i32(0..=3));
        (network.add_arc(tail, head, (lower, upper), rng.i32(-3..=5))).unwrap();
    }
    network
}

fn any_solver(rng: &mut Rng) -> Solver {
    Solver::new().algorithm(Algorithm::ALL[rng.usize(..Algorithm::ALL.len())])
}

fn by_oracle(network: &Network) -> Outcome {
    aggarwal_naive::solve(
        network,
        aggarwal_naive::Algorithm::Naive,
        &Default::default(),
    )
    .unwrap()
}

fn random_bytes(seed: u64) -> Vec<u8> {
    let mut bytes = vec![0; 6000];
    Rng::with_seed(seed).fill(&mut bytes);
    bytes
}
