//! The engine alone, on small random problems of each kind that it takes.

use aggarwal_network::internal::{LimitsExt, Monitor, unlimited};
use aggarwal_network::{Limits, Network, NodeId};
use fastrand::Rng;

use super::{Penalties, Routing};
use crate::common::{Budget, End, Iterate, NONE, Presolved};

fn network(supplies: &[i32], arcs: impl IntoIterator<Item = (usize, usize, i32, i32)>) -> Network {
    let mut network = Network::new();
    network.add_nodes(supplies);
    for (tail, head, capacity, cost) in arcs {
        (network.add_arc(NodeId::new(tail), NodeId::new(head), 0..=capacity, cost)).unwrap();
    }
    network
}

fn penalties(network: &Network) -> Option<Penalties> {
    let problem = Presolved::<i64, i64>::of(network).unwrap();
    unlimited(|monitor| Penalties::of(&problem, monitor))
}

/// Free arcs, which may all carry one unit, and penalties at node 0: one return arc, or some arcs into it, or
/// some out of it.
fn random(rng: &mut Rng) -> Network {
    let (nodes, kind) = (rng.usize(2..12), rng.u8(..4));
    let most = if rng.bool() { 1 } else { 4 };
    let free = |rng: &mut Rng| (rng.usize(..nodes), rng.usize(..nodes), rng.i32(0..=most), 0);
    let mut arcs: Vec<_> = (0..rng.usize(..40)).map(|_| free(rng)).collect();
    for node in 1..if kind == 0 { 2 } else { nodes } {
        match (kind, rng.bool()) {
            (0, _) => arcs.push((0, node, 500, -3)),
            (1, true) => arcs.push((node, 0, rng.i32(0..9), 3)),
            (1, false) => arcs.push((0, node, rng.i32(0..9), -3)),
            (2, _) => arcs.push((0, node, rng.i32(0..9), 3)),
            _ => {}
        }
    }
    let least = if rng.bool() { 0 } else { -3 };
    let is_circulation = kind == 0 && rng.bool();
    let mut supplies: Vec<_> = (0..nodes)
        .map(|_| if is_circulation { 0 } else { rng.i32(least..4) })
        .collect();
    supplies[0] -= supplies.iter().sum::<i32>();
    network(&supplies, arcs)
}

/// Solves in calls of at most `steps` and `items`, and returns the basis and all steps.
fn solve(
    problem: &Presolved<i64, i64>,
    steps: u64,
    items: usize,
) -> (Routing<i64>, Iterate<i64, i64>, u64) {
    let penalties = penalties(problem.network).unwrap();
    let mut routing = unlimited(|monitor| Routing::new(problem, penalties, monitor));
    // On so small a network, the labels would seldom be made exact.
    routing.patience = problem.arc_count() as u64 % 8;
    let mut total = 0;
    for call in 1.. {
        let limits = Limits::new()
            .step_limit(steps)
            .pass_limit(items.saturating_mul(call));
        let monitor = &mut Monitor::new(&limits);
        let end = routing.run(Budget::of(u64::MAX, monitor), monitor);
        total += monitor.steps;
        if let Ok(iterate) = end.and_then(|_| routing.basis(problem, monitor)) {
            return (routing, iterate, total);
        }
    }
    unreachable!()
}

#[test]
fn it_ends_with_a_strongly_feasible_basis_that_no_arc_improves() {
    let (mut rng, mut seen) = (Rng::with_seed(1), [[0; 2]; 3]);
    for _ in 0..8000 {
        let network = random(&mut rng);
        let problem = Presolved::of(&network).unwrap();
        let (routing, Iterate { basis, solution }, _) = solve(&problem, u64::MAX, usize::MAX);
        let derived = basis.solution_now(&problem);
        assert_eq!(solution.as_ref(), derived.is_feasible().then_some(&derived));
        if derived.is_feasible() {
            assert!(derived.leaves_room(&problem, &basis, 1));
            for arc in (0..problem.arc_count()).filter(|&arc| problem.is_live(arc)) {
                let reduced = problem.reduced_cost(arc, &derived.potentials);
                assert!(
                    reduced == 0 || (reduced < 0) == basis.at_upper[arc],
                    "{network:?}"
                );
            }
        }
        let terminals = [routing.terminals.source, routing.terminals.sink];
        let terminals = terminals.iter().filter(|&&node| node != NONE).count();
        seen[terminals][usize::from(derived.is_feasible())] += 1;

        let (_, sliced, _) = solve(&problem, 3, 2);
        assert_eq!(
            (sliced.solution, sliced.basis.at_upper),
            (solution, basis.at_upper)
        );
    }
    // With both terminals, the bypass takes whatever is left.
    assert!(
        seen.as_flattened()
            .iter()
            .filter(|&&count| count > 100)
            .count()
            == 5,
        "{seen:?}"
    );
}

#[test]
fn only_one_cost_at_one_node_is_a_penalty() {
    let is_taken = |arcs: &[_]| penalties(&network(&[0; 4], arcs.iter().copied())).is_some();
    assert!(is_taken(&[(0, 1, 5, 0), (1, 2, 5, 0)]));
    assert!(is_taken(&[
        (0, 1, 5, 7),
        (2, 1, 5, 7),
        (1, 3, 5, -7),
        (2, 3, 0, 4)
    ]));
    assert!(is_taken(&[(0, 1, 5, 7), (0, 2, 5, 7)]));
    assert!(!is_taken(&[(0, 1, 5, 7), (2, 1, 5, 8)]));
    assert!(!is_taken(&[(0, 1, 5, 7), (1, 2, 5, 7)]));
    assert!(!is_taken(&[(0, 1, 5, 7), (2, 1, 5, -7)]));
}

/// A matching of two sides of one size, whose `pairs` each carry so much.
fn matching(side: usize, pairs: &[(usize, usize)], room: i32) -> Network {
    let (source, sink) = (2 * side, 2 * side + 1);
    let pairs = pairs
        .iter()
        .map(|&(left, right)| (left, side + right, room, 0));
    let ends = (0..side).flat_map(|node| [(source, node, 1, 0), (side + node, sink, 1, 0)]);
    let back = (sink, source, side as i32, -1);
    network(&vec![0; sink + 1], pairs.chain(ends).chain([back]))
}

/// The size of a matching, and the steps for each node and arc that it takes.
fn matched(network: &Network) -> (i64, u64) {
    let problem = Presolved::of(network).unwrap();
    let (_, iterate, steps) = solve(&problem, u64::MAX, usize::MAX);
    let flows = iterate.basis.flows(&problem, &iterate.solution.unwrap());
    (flows[flows.len() - 1], steps / problem.size())
}

#[test]
fn a_ladder_takes_linear_work() {
    let side = 4000;
    let near = |left: usize| (left.saturating_sub(1)..side.min(left + 3)).map(move |it| (left, it));
    let mut pairs: Vec<_> = (0..side).flat_map(near).collect();
    Rng::with_seed(1).shuffle(&mut pairs);
    assert_eq!(matched(&matching(side, &pairs, 1)), (4000, 0));
}

#[test]
fn a_random_matching_needs_only_short_paths() {
    let (side, mut rng) = (10_000, Rng::with_seed(1));
    let pairs: Vec<_> = (0..3 * side)
        .map(|at| (at / 3, rng.usize(..side)))
        .collect();
    // Wider arcs change no matching, but leave it to the pseudoflow method alone.
    let [(size, steps), (expected, more)] =
        [1, 2].map(|room| matched(&matching(side, &pairs, room)));
    assert_eq!(size, expected);
    assert!(steps <= 1 && more >= 4, "{steps} {more}");
}

#[test]
fn the_search_for_short_paths_leaves_no_path_unless_it_says_so() {
    let (mut rng, mut seen) = (Rng::with_seed(1), [0; 2]);
    for _ in 0..600 {
        // Arcs of a short reach make long paths.
        let (nodes, reach) = (rng.usize(50..300), rng.choice([3, 8, 50]).unwrap());
        let mut supplies = vec![0; nodes];
        for _ in 0..rng.usize(1..40) {
            supplies[rng.usize(..nodes / 3)] += 1;
            supplies[rng.usize(nodes / 2..nodes)] -= 1;
        }
        let near = |at: usize| {
            (
                at / 4,
                (at / 4 + rng.usize(..2 * reach))
                    .saturating_sub(reach)
                    .min(nodes - 1),
                1,
                0,
            )
        };
        let network = network(&supplies, (0..4 * nodes).map(near));
        let problem = Presolved::<i64, i64>::of(&network).unwrap();
        unlimited(|monitor| {
            let mut routing = Routing::new(&problem, Penalties::ignored(), monitor)?;
            let (Some(search), method) = (&mut routing.search, &mut routing.method) else {
                return Ok(());
            };
            let is_stranded = search.run(&mut method.edges, &mut method.excess, monitor)?;
            let sources = (0..nodes as u32).filter(|&node| method.excess[node as usize] > 0);
            let reached = method.edges.closure(sources.collect(), monitor)?;
            assert!(!is_stranded || (0..nodes).all(|it| !reached[it] || method.excess[it] >= 0));
            seen[usize::from(is_stranded)] += 1;

            assert_eq!(
                routing.run(Budget::of(u64::MAX, monitor), monitor)?,
                End::Done
            );
            let basis = routing.basis(&problem, monitor)?.basis;
            let solution = basis.solution_now(&problem);
            let left = |node: usize| routing.method.excess[node].max(0);
            assert!((0..nodes).all(|node| solution.excess(node).max(0) == left(node)));
            Ok(())
        });
    }
    assert!(seen.iter().all(|&count| count > 30), "{seen:?}");
}

#[test]
fn it_ends_when_its_budget_is_spent() {
    let network = network(&[1, 0, 0, -1], [(0, 1, 2, 0), (1, 2, 2, 0), (2, 3, 2, 0)]);
    let problem = Presolved::<i64, i64>::of(&network).unwrap();
    let ends = unlimited(|monitor| {
        let mut routing = Routing::new(&problem, Penalties::ignored(), monitor)?;
        let short = routing.run(Budget::of(1, monitor), monitor)?;
        Ok([short, routing.run(Budget::of(100, monitor), monitor)?])
    });
    assert_eq!(ends, [End::OverBudget, End::Done]);
}
