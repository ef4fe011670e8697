//! Inputs for the tests that run with the engines' invariant checks, and the first of those tests.

use crate::internal::{Start, Tuning};
use crate::{Algorithm, Network, Outcome, PivotRule, Solver, verify};

/// A balanced network, rich in ties, that the seed makes feasible or not and bounded or not.
pub(crate) fn random_network(seed: u64, nodes: usize, arcs: usize) -> Network {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) + 1;
    let mut below = |bound: i64| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as i64 % bound
    };
    let (costs, room, unlimited) = (
        [2, 10, 10_000][below(3) as usize],
        2 + below(30),
        2 + below(20),
    );
    let mut network = Network::new();
    let ids = network.add_nodes(vec![0; nodes]);
    let mut supplies = vec![0; nodes];
    for _ in 0..arcs {
        let (tail, head) = (below(nodes as i64) as usize, below(nodes as i64) as usize);
        let (lower, range) = (below(5) / 4 * (below(9) - 4), below(room));
        let flow = lower
            + below(2) * below(range + 1)
            + i64::from(seed.is_multiple_of(4)) * below(9) / 8 * room;
        let upper = (below(unlimited) > 0).then_some(lower + range);
        network
            .add_arc(
                ids[tail],
                ids[head],
                (lower, upper),
                below(2 * costs) - costs / 2,
            )
            .unwrap();
        supplies[tail] += flow;
        supplies[head] -= flow;
    }
    ids.into_iter()
        .zip(supplies)
        .for_each(|(node, supply)| network.set_supply(node, supply).unwrap());
    network
}

#[test]
fn every_start_rule_width_and_hand_over_gives_one_proved_answer() {
    let mut statuses = [0; 3];
    for seed in 0..600 {
        let nodes = 1 + seed as usize % 23;
        let network = random_network(seed, nodes, nodes * (1 + seed as usize % 5));
        let expected = Solver::new()
            .algorithm(Algorithm::Akot)
            .solve(&network)
            .unwrap();
        verify(&network, &expected).unwrap();
        statuses[usize::from(expected.plan().is_none())
            + usize::from(matches!(expected, Outcome::Unbounded(_)))] += 1;

        let rules = [
            PivotRule::Candidates,
            PivotRule::FirstEligible,
            PivotRule::Dantzig,
            PivotRule::Block,
        ];
        for start in [
            Start::Star,
            Start::Forest,
            Start::Flow,
            Start::Scaling,
            Start::Parts,
        ] {
            for step_budget in [Some(0), Some(seed % 17 * 50), None] {
                let skip_widths = if seed % 50 == 1 {
                    seed as usize / 50 % 5
                } else {
                    0
                };
                let tour_block = (seed % 5 > 0).then_some(2 + seed as usize % 7);
                let tuning = Tuning {
                    trial: (seed % 4 > 1).then_some(500),
                    start: Some(start),

                    step_budget,
                    tour_block,
                    hub_arcs: (seed % 7 > 1).then_some(seed as usize % 9),
                    core_arcs: (seed % 11 > 6).then_some(seed as usize % 3),
                    search_steps: (seed % 2 > 0).then_some(seed as usize % 13),
                    allowance: (seed % 13 > 3).then_some(seed % 200),
                    walks: (seed % 17 > 4).then_some(seed % 6),
                    skip_widths,
                    working_set: (seed % 3 > 0).then_some(seed as usize % 11),
                    portable: seed % 2 == 0,
                };
                let rule = rules[seed as usize / 7 % 4];
                let outcome = Solver::new()
                    .pivot_rule(rule)
                    .tuning(tuning)
                    .solve(&network)
                    .unwrap();
                verify(&network, &outcome)
                    .unwrap_or_else(|flaw| panic!("seed {seed}, {tuning:?}: {flaw}"));
                assert_eq!(
                    outcome.plan().map(|plan| plan.cost()),
                    expected.plan().map(|plan| plan.cost())
                );
                assert!(
                    step_budget.is_some() || outcome.stats().phases == 0,
                    "a hand-over that nothing forced"
                );
            }
        }
    }
    assert!(statuses.iter().all(|&count| count >= 20), "{statuses:?}");
}
