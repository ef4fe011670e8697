//! What the default solver makes of a network's structure, in counted steps.
#![allow(missing_docs)]

mod dense;
mod penalties;

use aggarwal::internal::{Start, Tuning};
use aggarwal::{Algorithm, Family, Network, NodeId, Solver, StageStats, generate, verify};
use fastrand::Rng;

/// The tail, the head, the capacity and the cost of each.
type Arcs = Vec<(usize, usize, i64, i64)>;

const PLENTY: i64 = 1 << 28;

/// A network as lists: the supplies, and `(tail, head, capacity, cost)` for each arc.
fn network(supplies: &[i64], arcs: &[(usize, usize, i64, i64)]) -> Network {
    let mut network = Network::new();
    network.add_nodes(supplies);
    for &(tail, head, capacity, cost) in arcs {
        network
            .add_arc(NodeId::new(tail), NodeId::new(head), 0..=capacity, cost)
            .unwrap();
    }
    network
}

fn balanced(mut supplies: Vec<i64>, node: usize) -> Vec<i64> {
    supplies[node] -= supplies.iter().sum::<i64>();
    supplies
}

fn chain(nodes: usize, rng: &mut Rng) -> Network {
    let supplies = balanced((0..nodes).map(|_| rng.i64(1..10)).collect(), nodes - 1);
    let arcs: Vec<_> = (1..nodes)
        .map(|node| (node - 1, node, PLENTY, rng.i64(1..10)))
        .collect();
    network(&supplies, &arcs)
}

/// Until its next use, an object lies in the cache or is paid for.
fn caching(nodes: usize, rng: &mut Rng) -> Network {
    let sizes: Vec<i64> = (0..nodes).map(|_| 16 << rng.u32(..9)).collect();
    let (mut supplies, mut arcs, mut last) = (vec![0; nodes], Vec::new(), vec![None; nodes]);
    for now in 0..nodes {
        let object = (rng.f64().powi(3) * (nodes / 6) as f64) as usize;
        if let Some(before) = last[object].replace(now) {
            supplies[before] += sizes[object];
            supplies[now] -= sizes[object];
            arcs.push((before, now, sizes[object], 1_000_000 / sizes[object]));
        }
        arcs.extend((now > 0).then(|| (now - 1, now, 16 * nodes as i64, 0)));
    }
    network(&supplies, &arcs)
}

/// A battery that buys from and sells to node 0.
fn storage(nodes: usize, rng: &mut Rng) -> Network {
    let mut arcs = Vec::new();
    for hour in 1..nodes {
        let price = rng.i64(3000..7000);
        arcs.push((0, hour, rng.i64(80..120), price));
        arcs.push((hour, 0, rng.i64(80..120), -price * 9 / 10));
        arcs.extend((hour > 1).then_some((hour - 1, hour, 4800, 1)));
    }
    network(&vec![0; nodes], &arcs)
}

/// Node 0 is a plant, and the periods have stock and backlog.
fn lots(nodes: usize, rng: &mut Rng) -> Network {
    let supplies = balanced((0..nodes).map(|_| -rng.i64(0..100)).collect(), 0);
    let mut arcs = Vec::new();
    for period in 1..nodes {
        arcs.push((0, period, rng.i64(20..100), rng.i64(100..1000)));
        if period > 1 {
            arcs.push((period - 1, period, PLENTY, rng.i64(1..10)));
            arcs.push((period, period - 1, PLENTY, rng.i64(20..50)));
        }
    }
    network(&supplies, &arcs)
}

/// What a proved solve took.
struct Work {
    steps: u64,
    pivots: u64,
    stages: Vec<StageStats>,
}

impl Work {
    /// The steps of a stage, if it ran.
    fn of(&self, name: &str) -> Option<u64> {
        self.stages
            .iter()
            .find(|stage| stage.name == name)
            .map(|stage| stage.steps)
    }
}

fn work_with(tuning: Tuning, network: &Network) -> Work {
    let mut solver = Solver::new().tuning(tuning);
    let outcome = solver.solve(network).unwrap();
    verify(network, &outcome).unwrap();
    assert!(outcome.plan().is_some());
    Work {
        steps: solver.stages().iter().map(|stage| stage.steps).sum(),
        pivots: outcome.stats().pivots,
        stages: solver.stages().to_vec(),
    }
}

fn work(network: &Network) -> Work {
    work_with(Tuning::default(), network)
}

fn size(network: &Network) -> u64 {
    (network.node_count() + network.arc_count()) as u64
}

#[test]
fn four_times_the_timeline_takes_at_most_ten_times_the_steps() {
    for (kind, make) in [chain, caching, storage, lots].into_iter().enumerate() {
        let steps = |nodes| -> u64 {
            (0..5)
                .map(|seed| work(&make(nodes, &mut Rng::with_seed(seed))).steps)
                .sum()
        };
        let (small, large) = (steps(1 << 12), steps(1 << 14));
        assert!(large <= 10 * small, "kind {kind}: {small}, then {large}");
    }
}

#[test]
fn a_forest_with_a_hub_is_solved_without_a_pivot() {
    for make in [chain, storage, lots] {
        let network = make(1 << 13, &mut Rng::with_seed(1));
        let Work { steps, pivots, .. } = work(&network);
        assert!(
            pivots == 0 && steps < 8 * size(&network),
            "{pivots}, {steps}"
        );
    }
}

#[test]
fn a_timeline_that_ends_where_it_begins_is_solved_as_quickly() {
    let nodes = 1 << 13;
    for (make, first) in [(chain as fn(_, &mut _) -> _, 0), (storage, 1), (lots, 1)] {
        let mut network = make(nodes, &mut Rng::with_seed(1));
        network
            .add_arc(NodeId::new(nodes - 1), NodeId::new(first), 0..=4800, 1)
            .unwrap();
        let Work { steps, pivots, .. } = work(&network);
        assert!(
            pivots == 0 && steps < 8 * size(&network),
            "{pivots}, {steps}"
        );
    }
}

/// The trees branch, neighbours have up to three arcs, and there are one or two hubs.
#[test]
fn any_forest_with_hubs_is_solved_by_its_own_stage() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let (nodes, hubs, spread) = (
            rng.usize(40..400),
            rng.usize(1..=2),
            [3, 1000][rng.usize(..2)],
        );
        let (mut supplies, mut arcs) = (vec![0; nodes], Vec::new());
        arcs.extend(
            (hubs == 2)
                .then_some([(0, 1, PLENTY, 0), (1, 0, PLENTY, 0)])
                .into_iter()
                .flatten(),
        );
        for node in hubs..nodes {
            let parent = (node > hubs && rng.u8(..20) > 0)
                .then(|| rng.usize(hubs.max(node.saturating_sub(3))..node));
            let others = std::iter::repeat_n(parent, rng.usize(1..=3))
                .flatten()
                .chain(0..hubs);
            for other in others {
                let (tail, head) = if rng.bool() {
                    (node, other)
                } else {
                    (other, node)
                };
                let capacity = rng.i64(1..=if other < hubs { spread } else { 30 * spread });
                let flow = rng.i64(0..=capacity);
                (supplies[tail], supplies[head]) = (supplies[tail] + flow, supplies[head] - flow);
                arcs.push((tail, head, capacity, rng.i64(-spread..=spread)));
            }
        }
        let tuning = Tuning {
            start: Some(Start::Flow),
            hub_arcs: Some(30),
            ..Tuning::default()
        };
        let (network, mut solver) = (network(&supplies, &arcs), Solver::new().tuning(tuning));
        let outcome = solver.solve(&network).unwrap();
        verify(&network, &outcome).unwrap();
        // Local paths have nothing to mend but the balance between two hubs.
        let searched = solver
            .stages()
            .iter()
            .find(|stage| stage.name == "local paths")
            .unwrap()
            .steps;
        assert!(
            searched <= (hubs as u64 - 1) * 2 * nodes as u64,
            "seed {seed}: {searched}"
        );
        assert_eq!(outcome.stats().pivots, 0, "seed {seed}");
    }
}

#[test]
fn long_cycles_are_not_walked() {
    let network = caching(1 << 15, &mut Rng::with_seed(1));
    let tuning = Tuning {
        start: Some(Start::Forest),
        ..Tuning::default()
    };
    let Work { steps, pivots, .. } = work_with(tuning, &network);
    assert!(steps < 1200 * pivots, "{steps} steps in {pivots} pivots");
}

#[test]
fn a_dynamic_tree_makes_the_same_pivots_as_walking() {
    for &family in Family::ALL
        .iter()
        .filter(|&&family| family != Family::Zadeh)
    {
        let network = generate(family, 300, 1).unwrap();
        let solve = |walks| {
            let tuning = Tuning {
                start: Some(Start::Star),
                working_set: Some(usize::MAX),
                walks,
                ..Tuning::default()
            };
            Solver::new()
                .algorithm(Algorithm::Simplex)
                .tuning(tuning)
                .solve(&network)
                .unwrap()
        };
        let walked = solve(None);
        assert!(
            [0, 1, walked.stats().pivots / 2]
                .into_iter()
                .all(|walks| solve(Some(walks)) == walked),
            "{family}"
        );
    }
}

#[test]
fn local_flow_takes_a_few_steps_an_arc_and_no_pivot() {
    let (side, rng) = (150, &mut Rng::with_seed(1));
    let (mut supplies, mut arcs) = (vec![0; side * side], Vec::new());
    for node in 0..side * side - side {
        for next in [node + 1, node + side] {
            let cost = rng.i64(1..100);
            arcs.extend([(node, next, PLENTY, cost), (next, node, PLENTY, cost)]);
        }
        if node + side + 2 < side * side && rng.u8(..30) == 0 {
            supplies[node] += 1;
            supplies[node + side + 2] -= 1;
        }
    }
    let network = network(&supplies, &arcs);
    let Work { steps, pivots, .. } = work(&network);
    assert!(
        pivots == 0 && steps < 4 * size(&network),
        "{pivots}, {steps}"
    );
}

#[test]
fn parts_take_the_steps_that_they_take_alone() {
    let (mut whole, mut alone) = (Network::new(), 0);
    for seed in 0..12 {
        let part = generate(
            [Family::Grid, Family::Intervals][seed % 2],
            1024,
            seed as u64,
        )
        .unwrap();
        alone += work(&part).steps;
        let nodes = whole.add_nodes(part.nodes().map(|node| part.supply(node)));
        for arc in part.arcs() {
            let [tail, head] = [part.tail(arc), part.head(arc)].map(|node| nodes[node.index()]);
            whole
                .add_arc(
                    tail,
                    head,
                    (part.lower(arc), part.upper(arc)),
                    part.cost(arc),
                )
                .unwrap();
        }
    }
    let work = work(&whole);
    assert!(
        work.of("parts").is_some() && work.steps < alone + alone / 4,
        "{}, {alone}",
        work.steps
    );
}

/// The wide arcs of this grid lead right and down, so no flow can return and the empty one is optimal.
#[test]
fn wide_negative_arcs_are_priced_and_not_filled() {
    let (side, rng, mut arcs) = (60, &mut Rng::with_seed(1), Vec::new());
    for node in 0..side * side - side {
        for next in [node + 1, node + side] {
            arcs.push((node, next, PLENTY, -rng.i64(1..100)));
            arcs.extend([(); 2].map(|()| (node, next, 2, rng.i64(1..100))));
        }
    }
    let network = network(&vec![0; side * side], &arcs);
    let Work { steps, pivots, .. } = work(&network);
    assert!(
        pivots == 0 && steps < 5 * size(&network),
        "{pivots}, {steps}"
    );
}

/// The arcs of a grid, both ways, with costs up to `dearest`.
fn grid(side: usize, capacity: i64, dearest: i64, rng: &mut Rng) -> Arcs {
    let pairs = (0..side * side - side).flat_map(|node| [(node, node + 1), (node, node + side)]);
    let both_ways = pairs.flat_map(|(one, other)| [(one, other), (other, one)]);
    both_ways
        .map(|(tail, head)| (tail, head, capacity, rng.i64(1..=dearest)))
        .collect()
}

#[test]
fn one_node_serves_many_as_quickly_as_many_serve_one() {
    let side = 80;
    let arcs = grid(side, PLENTY, 1000, &mut Rng::with_seed(1));
    let mirrored: Vec<_> = arcs
        .iter()
        .map(|&(tail, head, room, cost)| (head, tail, room, cost))
        .collect();
    let tuning = Tuning {
        start: Some(Start::Scaling),
        ..Tuning::default()
    };
    let [gathering, serving] = [(1, arcs), (-1, mirrored)].map(|(supply, arcs)| {
        let network = network(&balanced(vec![supply; side * side], 0), &arcs);
        (
            work_with(tuning, &network).of("scaling").unwrap(),
            size(&network),
        )
    });
    assert!(
        gathering == serving && serving.0 < 4 * serving.1,
        "{gathering:?}, {serving:?}"
    );
}

/// The reaches of a river, month by month. Water runs down, is kept behind a few dams, or is sold to node 0.
fn river(reaches: usize, months: usize, rng: &mut Rng) -> Network {
    let nodes = 1 + reaches * months;
    let supplies = balanced((0..nodes).map(|_| rng.i64(5..80)).collect(), 0);
    let mut arcs = Vec::new();
    for node in 1..nodes {
        let reach = (node - 1) % reaches;
        let below = if reach == 0 {
            0
        } else {
            node - 1 - reach.saturating_sub(1).min(reach % 5)
        };
        arcs.push((node, below, PLENTY, 1));
        if reach.is_multiple_of(6) && node + reaches < nodes {
            arcs.push((node, node + reaches, 2000, 2));
        }
        for worth in [900, 200, 80] {
            arcs.push((node, 0, rng.i64(5..40), -rng.i64(worth / 2..worth * 3 / 2)));
        }
    }
    network(&supplies, &arcs)
}

#[test]
fn scaling_passes_no_flow_through_a_ground() {
    let network = river(100, 60, &mut Rng::with_seed(1));
    let scaling = |hub_arcs| -> u64 {
        let tuning = Tuning {
            hub_arcs,
            allowance: Some(0),
            ..Tuning::default()
        };
        let stages = work_with(tuning, &network).stages;
        stages
            .iter()
            .filter(|it| it.name == "scaling")
            .map(|it| it.steps)
            .sum()
    };
    let (grounded, without) = (scaling(None), scaling(Some(usize::MAX)));
    assert!(
        0 < grounded && 2 * grounded < without,
        "{grounded}, {without}"
    );
}

#[test]
fn idle_nodes_are_joined_without_a_pivot_each() {
    let side = 80;
    let mut supplies = vec![0; side * side];
    (supplies[0], supplies[side * side - 2]) = (1, -1);
    let network = network(&supplies, &grid(side, PLENTY, 1000, &mut Rng::with_seed(1)));
    let tuning = Tuning {
        start: Some(Start::Scaling),
        ..Tuning::default()
    };
    let pivots = work_with(tuning, &network).pivots;
    assert!(4 * pivots < (side * side) as u64, "{pivots}");
}

/// The usual costs take 25 bits, so they would lose some if the dear arc were to keep its size.
#[test]
fn one_dear_arc_does_not_blur_the_other_costs() {
    let (side, rng) = (60, &mut Rng::with_seed(1));
    let mut arcs = grid(side, PLENTY, 1 << 25, rng);
    arcs.push((0, 1, 1, 1 << 50));
    let mut supplies = vec![0; side * side];
    for node in (0..side * side - 2 * side).step_by(23) {
        (supplies[node], supplies[node + side + 1]) =
            (supplies[node] + 1, supplies[node + side + 1] - 1);
    }
    assert_eq!(work(&network(&supplies, &arcs)).pivots, 0);
}
