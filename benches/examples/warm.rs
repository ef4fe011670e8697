//! Times a solve from the last basis against one from nothing: `warm [NODES [FAMILY [CHANGE [TRIALS]]]]`.

use std::time::Instant;

use aggarwal::{ArcId, Family, Network, NodeId, Number, Outcome, Solver, generate, verify};
use fastrand::Rng;

const TRIALS: u64 = 3;

/// Edits a network, given the flows of its optimum.
type Change = fn(&mut Network, &[Number], &mut Rng);

const CHANGES: &[(&str, Change)] = &[
    ("any one arc", any_arc),
    ("one used cost", |n, flows, r| {
        cost(n, used(flows, r), 100, r)
    }),
    ("one used capacity", |n, flows, r| {
        capacity(n, used(flows, r), 100, r)
    }),
    ("one used arc removed", |n, flows, r| {
        n.remove_arc(used(flows, r)).unwrap()
    }),
    ("1% of costs", |n, _, r| arcs(n, 100, 100, r, cost)),
    ("1% of capacities", |n, _, r| arcs(n, 100, 100, r, capacity)),
    ("1% of supplies", |n, _, r| supplies(n, 100, 100, r)),
    ("all costs", |n, _, r| arcs(n, 1, 900, r, cost)),
    ("all capacities", |n, _, r| arcs(n, 1, 500, r, capacity)),
    ("all supplies", |n, _, r| supplies(n, 1, 500, r)),
];

fn any_arc(network: &mut Network, _: &[Number], random: &mut Rng) {
    let arc = ArcId::new(random.usize(..network.arc_count()));
    cost(network, arc, 100, random);
    capacity(network, arc, 100, random);
}

/// An arc that carries flow: changing most others changes nothing.
fn used(flows: &[Number], random: &mut Rng) -> ArcId {
    let mut arcs = std::iter::repeat_with(|| random.usize(..flows.len()));
    ArcId::new(arcs.find(|&arc| !flows[arc].is_zero()).unwrap())
}

/// A change to `value` of up to `permille` thousandths.
fn step(value: &Number, permille: i64, random: &mut Rng) -> Number {
    (value.to_i64().unwrap() * random.i64(-permille..=permille) / 1000).into()
}

fn cost(network: &mut Network, arc: ArcId, permille: i64, random: &mut Rng) {
    let old = network.cost(arc);
    network
        .set_cost(arc, &old + step(&old, permille, random))
        .unwrap();
}

fn capacity(network: &mut Network, arc: ArcId, permille: i64, random: &mut Rng) {
    let old = network.upper(arc).unwrap();
    network
        .set_bounds(arc, (0, Some(&old + step(&old, permille, random))))
        .unwrap();
}

fn arcs(
    network: &mut Network,
    one_in: usize,
    permille: i64,
    random: &mut Rng,
    change: fn(&mut Network, ArcId, i64, &mut Rng),
) {
    for arc in network.arcs() {
        if random.usize(..one_in) == 0 {
            change(network, arc, permille, random);
        }
    }
}

/// Changes nodes that have a supply or a demand, in pairs that keep the balance.
fn supplies(network: &mut Network, one_in: usize, permille: i64, random: &mut Rng) {
    let mut nodes: Vec<NodeId> = network
        .nodes()
        .filter(|&node| !network.supply(node).is_zero())
        .collect();
    random.shuffle(&mut nodes);
    for pair in nodes.chunks_exact(2).step_by(one_in) {
        let (first, second) = (network.supply(pair[0]), network.supply(pair[1]));
        let change = step(&first.abs().min(second.abs()), permille, random);
        network.set_supply(pair[0], first + &change).unwrap();
        network.set_supply(pair[1], second - &change).unwrap();
    }
}

/// The family with its quantities in thousandths, so that a small change to a unit is not lost.
fn in_thousandths(family: Family, nodes: usize) -> Network {
    let mut network = generate(family, nodes, 1).unwrap();
    let thousand = Number::from(1000);
    for node in network.nodes() {
        network
            .set_supply(node, network.supply(node) * &thousand)
            .unwrap();
    }
    for arc in network.arcs() {
        let upper = network.upper(arc).map(|upper| upper * &thousand);
        network.set_bounds(arc, (0, upper)).unwrap();
    }
    network
}

fn timed(solver: &mut Solver, network: &Network) -> (f64, Outcome) {
    let started = Instant::now();
    let outcome = solver.solve(network).unwrap();
    let seconds = started.elapsed().as_secs_f64();
    verify(network, &outcome).unwrap();
    (seconds, outcome)
}

fn main() {
    let argument = |position| std::env::args().nth(position);
    let wanted = |position, name: &str| name.contains(&argument(position).unwrap_or_default());
    let nodes = argument(1).map_or(1 << 16, |text| text.parse().expect("a count of nodes"));
    let trials = argument(4).map_or(TRIALS, |text| text.parse().expect("a count of trials"));
    println!(
        "| Family | Change | Cold, ms | Warm, ms | Ratio | Worst ratio | Infeasible |\n|---|---|---|---|---|---|---|"
    );
    for family in [Family::Sparse, Family::Grid, Family::Assignment] {
        if !wanted(2, family.name()) {
            continue;
        }
        let original = in_thousandths(family, nodes);
        let mut solver = Solver::new();
        let (_, optimum) = timed(&mut solver, &original);
        for (name, change) in CHANGES.iter().filter(|(name, _)| wanted(3, name)) {
            let (mut cold, mut warm, mut worst, mut infeasible) = (0.0, 0.0, f64::MAX, 0);
            for seed in 0..trials {
                let mut network = original.clone();
                change(
                    &mut network,
                    optimum.plan().unwrap().flows(),
                    &mut Rng::with_seed(seed),
                );
                let (fresh, outcome) = timed(&mut Solver::new(), &network);
                let (again, _) = timed(&mut solver.clone(), &network);
                (cold, warm, worst) = (cold + fresh, warm + again, worst.min(fresh / again));
                infeasible += u64::from(outcome.plan().is_none());
            }
            let [cold, warm] = [cold, warm].map(|seconds| 1e3 * seconds / trials as f64);
            let ratio = cold / warm;
            println!(
                "| {family} | {name} | {cold:.0} | {warm:.1} | {ratio:.2} | {worst:.2} | {infeasible} |"
            );
        }
    }
}
