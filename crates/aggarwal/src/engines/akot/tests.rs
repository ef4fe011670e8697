//! The bounds of the method, and the steps that they rest on.

use aggarwal_network::internal::{LimitsExt, Monitor, unlimited};
use aggarwal_network::{Family, Limits, Network, Number, generate};

use super::heap::{HeapCell, Heaps};
use super::network::ARCS_AT_A_TIME;
use super::tolerance::Tolerance;
use super::{Akot, headroom};
use crate::common::{Direction, I2560, Int, NONE, Presolved, TreeBasis};
use crate::testing::random_network;

/// Panics unless the basis's own potentials prove it optimal.
fn assert_optimal<F: Int, C: Int>(problem: &Presolved<F, C>, basis: &TreeBasis<C>) {
    let solution = basis.solution_now(problem);
    for (arc, flow) in basis.flows(problem, &solution).into_iter().enumerate() {
        let (cost, room) = (
            problem.reduced_cost(arc, &solution.potentials),
            problem.capacities[arc] - flow,
        );
        assert!(flow >= F::ZERO && room >= F::ZERO);
        assert!((cost >= C::ZERO || room == F::ZERO) && (cost <= C::ZERO || flow == F::ZERO));
    }
}

#[derive(Debug, Default, PartialEq)]
struct Counts {
    phases: u64,
    pivots: u64,
    steps: u64,
}

/// Solves from the star, and holds each phase to the lemmas of `docs/akot.md`.
fn solve<C: Int>(network: &Network) -> Counts {
    let problem = Presolved::<i64, C>::of(network).unwrap();
    let (mut akot, limits) = (Akot::new(TreeBasis::star(&problem)), Limits::new());
    let (mut monitor, mut was_idle) = (Monitor::new(&limits), false);
    let (nodes, arcs) = (network.node_count(), network.arc_count());
    akot.build(&problem, &mut monitor).unwrap();
    while !akot.is_optimal(&problem, &mut monitor).unwrap() {
        let (epsilon, before) = (akot.violation(&mut monitor).unwrap(), monitor.stats.pivots);
        akot.improve_approximation(&problem, &mut monitor).unwrap();
        let (left, goal) = (akot.violation(&mut monitor).unwrap(), akot.tolerance.goal);
        assert!(left <= goal && goal <= (epsilon >> 3).max(C::ONE) && goal < epsilon);
        assert!(monitor.stats.phases == 1 || goal >= epsilon >> 3);
        let pivots = (monitor.stats.pivots - before) as usize;
        assert!(pivots <= 6 * nodes * arcs);
        assert!(!std::mem::replace(&mut was_idle, pivots == 0) || pivots > 0);
    }
    assert_optimal(&problem, &akot.basis(&problem));
    let most = (arcs + nodes + 1) as f64 * ((nodes as f64 + 1.0).log2() * 2.0 / 3.0 + 5.0);
    assert!(monitor.stats.phases as f64 <= most);
    Counts {
        phases: monitor.stats.phases,
        pivots: monitor.stats.pivots,
        steps: monitor.steps,
    }
}

#[test]
fn each_phase_reaches_its_goal_within_6nm_pivots() {
    let small = (0..300).map(|seed| random_network(seed, 3 + seed as usize % 12, 40));
    let sparse = (0..20).map(|seed| random_network(seed, 40, 90));
    let large = (0..4).map(|seed| random_network(seed, 300, 2400));
    // These are deep enough for groups to form, and small enough for the invariants to be checked.
    let deep = (0..6).map(|seed| generate(Family::LongGrid, 48, seed).unwrap());
    let networks = small.chain(sparse).chain(large).chain(deep);
    let phases: u64 = networks.map(|it| solve::<i64>(&it).phases).sum();
    assert!(phases > 400, "only {phases} phases were seen");
}

/// A hand-over leaves any forest, with tops at any anchors and demand that is not met.
#[test]
fn it_starts_from_any_basis() {
    let mut random = fastrand::Rng::with_seed(1);
    for seed in 0..60 {
        let network = random_network(seed, 12, 40);
        let problem = Presolved::<i64, i64>::of(&network).unwrap();
        let (mut basis, limit) = (TreeBasis::star(&problem), problem.anchor_limit());
        basis.anchors.fill_with(|| random.i64(-limit..=limit));
        for arc in (0..problem.arc_count()).filter(|&arc| problem.is_live(arc)) {
            let (tail, head) = problem.ends(arc);
            match random.u8(..4) {
                0 => basis.at_upper[arc] = true,
                1 => basis.parent_arcs[tail.max(head)] = arc as u32,
                _ => {}
            }
        }
        let mut akot = Akot::new(basis);
        unlimited(|monitor| akot.build(&problem, monitor));
        assert!(akot.premultipliers.slots.iter().all(|slot| slot.is_tight));
        assert_optimal(&problem, &unlimited(|monitor| akot.run(&problem, monitor)));
    }
}

/// A ring of five nodes with chords, whose costs have ten sizes, each `gap` digits from the next.
fn spread_costs(seed: u64, gap: i32) -> Network {
    let (mut network, mut random) = (Network::new(), fastrand::Rng::with_seed(seed));
    let ids = network.add_nodes([4, 0, -3, 2, -3]);
    let mut sizes: Vec<i32> = (-5..5).collect();
    random.shuffle(&mut sizes);
    for (arc, size) in sizes.into_iter().enumerate() {
        let digits = [-7, -3, 1, 9][random.usize(..4)];
        let cost: Number = format!("{digits}e{}", size * gap).parse().unwrap();
        let (tail, head) = (ids[arc % 5], ids[(arc + 1 + arc / 5) % 5]);
        (network.add_arc(tail, head, 0..=random.i64(2..9), cost)).unwrap();
    }
    network
}

/// Dividing ε by 8 from the largest of these costs to the smallest would take 100 to 650 phases.
#[test]
fn the_phases_do_not_grow_with_the_digits_of_the_costs() {
    let phases = |gap| -> Vec<u64> {
        let of_seed = |seed| solve::<I2560>(&spread_costs(seed, gap)).phases;
        (0..8).map(of_seed).collect()
    };
    let few = phases(10);
    assert!(few.iter().any(|&phases| phases >= 4), "{few:?}");
    assert_eq!([phases(30), phases(65)], [few.clone(), few]);
}

/// A path whose nodes each have a unit for the last. Every arc has this `room` and this `cost`.
fn chain(nodes: usize, room: i64, cost: i64) -> Network {
    let mut network = Network::new();
    let ids = network.add_nodes(vec![1; nodes]);
    (network.set_supply(ids[nodes - 1], 1 - nodes as i64)).unwrap();
    for pair in ids.windows(2) {
        network.add_arc(pair[0], pair[1], 0..=room, cost).unwrap();
    }
    network
}

/// Overflow panics in tests. A chain spreads the potentials as far as they go, and one without room
/// for the supply makes them climb to the penalty.
#[test]
fn the_largest_costs_that_the_headroom_allows_do_not_overflow() {
    for nodes in [2, 5, 13, 253] {
        let cost = (1 << (63 - headroom(nodes))) - 1;
        for (room, cost) in [(1, cost), (1, -cost), (300, cost), (300, -cost)] {
            solve::<i64>(&chain(nodes, room, cost));
        }
    }
    let bits_for_a_cost = [131_069, 131_070].map(|nodes| 63 - headroom(nodes));
    assert_eq!(bits_for_a_cost, [23, 21]);
}

#[test]
fn nodes_that_rise_together_do_not_wake_for_each_that_leaves_them() {
    for nodes in [500, 4000] {
        let Counts { steps, .. } = solve::<i64>(&chain(nodes, 5000, 1));
        assert!(steps < 80 * nodes as u64, "{steps} steps");
    }
}

/// The engine at a `basis` whose arcs are all tight, with its nodes in one group.
fn in_one_group(problem: &Presolved<i64, i64>, basis: TreeBasis<i64>) -> Akot<i64, i64> {
    let mut akot = Akot::new(basis);
    unlimited(|monitor| {
        akot.build(problem, monitor)?;
        let premultipliers = &mut akot.premultipliers;
        (akot.groups).regroup(&akot.residual, &akot.tree_arcs, premultipliers, monitor)
    });
    akot
}

#[test]
fn a_group_that_splits_has_only_its_smaller_side_walked() {
    let mut network = Network::new();
    network.add_nodes([0; 100]);
    let problem = Presolved::<i64, i64>::of(&network).unwrap();
    let mut akot = in_one_group(&problem, TreeBasis::star(&problem));
    for (node, backwards) in [(3, false), (7, true)] {
        let place = akot.residual.place(Direction::new(node, backwards));
        assert_eq!(akot.groups.reduced_cost(node, 0, 5), Some(5));
        let steps = unlimited(|monitor| {
            (akot.groups).split(&akot.residual, place, monitor, |_, _| {})?;
            Ok(monitor.steps)
        });
        assert_eq!(steps, 1);
        assert_eq!(akot.groups.reduced_cost(node, 0, 5), None);
    }
}

/// A path is cut in the middle, where many more arcs join its two halves.
#[test]
fn a_split_stops_within_a_long_side_and_within_a_hub() {
    for (nodes, across) in [(2000, 3), (2, 10_000), (4, 10_000)] {
        let (mut network, middle) = (Network::new(), nodes / 2 - 1);
        let ids = network.add_nodes(vec![0; nodes]);
        let path = (0..nodes - 1).map(|tail| (tail, 0));
        for (tail, cost) in path.chain((1..=across).map(|cost| (middle, cost))) {
            (network.add_arc(ids[tail], ids[tail + 1], 0..=1, cost)).unwrap();
        }
        let problem = Presolved::<i64, i64>::of(&network).unwrap();
        let mut basis = TreeBasis::star(&problem);
        (0..nodes - 1).for_each(|node| basis.parent_arcs[node] = node as u32);
        let mut akot = in_one_group(&problem, basis);
        let place = akot.residual.place(Direction::new(middle, false));
        let (limits, mut visits) = (Limits::new().step_limit(100).pass_limit(100), Vec::new());
        let calls = (1..100).find(|_| {
            let (mut monitor, before) = (Monitor::new(&limits), visits.len());
            let visit = |tail, reduced_cost| visits.push((tail, reduced_cost));
            let end = (akot.groups).split(&akot.residual, place, &mut monitor, visit);
            assert!(monitor.steps as i64 <= 102 + across);
            assert!(visits.len() - before <= ARCS_AT_A_TIME);
            end.is_ok()
        });
        assert!(calls > Some(3), "{calls:?}");
        let factor = Akot::<i64, i64>::factor(nodes);
        assert!((visits.into_iter()).eq((1..=across).map(|cost| (middle, cost * factor))));
        let is_with_first = |&node: &usize| akot.groups.reduced_cost(0, node, 0).is_some();
        assert!((0..=nodes).filter(is_with_first).eq(0..=middle));
    }
}

#[test]
fn the_generated_families_take_few_pivots_and_events() {
    for (family, most_pivots, most_steps) in [
        (Family::Sparse, 1350, 225_000),
        (Family::Grid, 1300, 285_000),
        (Family::Torus, 6600, 1_500_000),
    ] {
        let counts = solve::<i64>(&generate(family, 600, 1).unwrap());
        let is_within = counts.pivots <= most_pivots && counts.steps <= most_steps;
        assert!(is_within, "{family:?}: {counts:?}");
    }
}

/// The arcs are more than a scan takes at a time, and only the last two are of any use.
#[test]
fn the_best_arc_near_the_first_eligible_one_enters() {
    let mut network = Network::new();
    let (plant, shop) = (network.add_node(0), network.add_node(0));
    network.add_arc(shop, plant, 0..=1, 0).unwrap();
    for cost in [9; 5000].into_iter().chain([-5, -9]) {
        network.add_arc(plant, shop, 0..=1, cost).unwrap();
    }
    let problem = Presolved::<i64, i64>::of(&network).unwrap();
    let mut akot = Akot::new(TreeBasis::star(&problem));
    akot.tolerance = Tolerance::coarse(2, 2);
    let place = unlimited(|monitor| {
        akot.build(&problem, monitor)?;
        akot.wake_all(monitor)?;
        akot.next_eligible_arc(plant.index(), monitor)
    });
    assert_eq!(akot.residual.arcs[place.unwrap()].data.arc(), 5002);
}

#[test]
fn a_solve_that_is_stopped_anywhere_makes_the_same_pivots() {
    let network = generate(Family::Torus, 100, 1).unwrap();
    let problem = Presolved::<i64, i64>::of(&network).unwrap();
    let whole = solve::<i64>(&network);
    // The passes that make a solution start again after a stop, so they need room at times.
    let slices = [3, 7, 20, 45, 5000].map(|items| Limits::new().pass_limit(items).step_limit(300));
    let (mut akot, mut pivots, mut in_splits) = (Akot::new(TreeBasis::star(&problem)), 0, 0);
    let basis = slices.iter().cycle().take(50_000).find_map(|limits| {
        let mut monitor = Monitor::new(limits);
        let end = akot.run(&problem, &mut monitor);
        pivots += monitor.stats.pivots;
        in_splits += usize::from(akot.phase.unwatched.is_some());
        end.ok()
    });
    assert_optimal(&problem, &basis.unwrap());
    assert_eq!(pivots, whole.pivots);
    assert!(in_splits > 0);
}

#[test]
fn a_goal_is_an_eighth_of_epsilon_unless_a_cost_or_the_width_bounds_it() {
    let parts = |Tolerance { goal, threshold }: Tolerance<i64>| (goal, threshold);
    let fine = [80_000, 80].map(|epsilon| parts(Tolerance::fine(epsilon, 800)));
    assert_eq!(fine, [(100, 50), (10, 5)]);
    let coarse = [80_000, 2].map(|epsilon| parts(Tolerance::coarse(epsilon, 9)));
    assert_eq!(coarse, [(10_000, 5000), (1, 1)]);
    let coarsest = [1021, 1022].map(|nodes| Tolerance::coarse(i64::MAX, nodes).goal);
    assert_eq!(coarsest, [i64::MAX >> 15, i64::MAX >> 16]);
}

#[test]
fn short_solves_that_keep_only_the_basis_come_to_an_end() {
    let network = generate(Family::Zadeh, 46, 1).unwrap();
    let problem = Presolved::<i64, i128>::of(&network).unwrap();
    let limits = Limits::new().step_limit(4 * problem.size());
    let mut basis = TreeBasis::star(&problem);
    let end = (0..100).find_map(|_| {
        let mut akot = Akot::new(basis.clone());
        let end = akot.run(&problem, &mut Monitor::new(&limits));
        basis = akot.basis(&problem);
        end.ok()
    });
    assert_optimal(&problem, &end.unwrap());
}

#[test]
fn a_heap_gives_its_least_key_whatever_is_taken_out() {
    let (mut random, mut keys) = (fastrand::Rng::with_seed(1), [None; 40]);
    let (mut heaps, mut top) = (Heaps(vec![HeapCell::new(0); 40]), NONE);
    for _ in 0..3000 {
        let item = match random.u8(..4) {
            0 if top != NONE => top,
            _ => random.u32(..40),
        };
        let key = &mut keys[item as usize];
        top = match key.take() {
            Some(_) => heaps.remove(top, item),
            None => heaps.insert(top, item, *key.insert(random.u8(..30))),
        };
        assert_eq!(heaps.least(top), keys.into_iter().flatten().min());
    }
}

#[test]
fn a_tree_is_feasible_once_every_demand_is_met() {
    for (capacity, feasible) in [(3, true), (1, false)] {
        let mut network = Network::new();
        let (plant, shop) = (network.add_node(2), network.add_node(-2));
        network.add_arc(plant, shop, 0..=capacity, 1).unwrap();
        let problem = Presolved::<i64, i64>::of(&network).unwrap();
        let mut akot = Akot::new(TreeBasis::star(&problem));
        assert!(!akot.is_feasible(&problem));
        unlimited(|monitor| akot.build(&problem, monitor));
        assert!(!akot.is_feasible(&problem));
        unlimited(|monitor| akot.run(&problem, monitor));
        assert_eq!(akot.is_feasible(&problem), feasible);
    }
}
