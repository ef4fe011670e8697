//! Penalties and rewards that a model has for safety, and that change little or nothing.

use fastrand::Rng;

use crate::{Arcs, PLENTY, balanced, grid, network, work};

const PENALTY: i64 = 10_000_000;

/// Each of so many `rows` may take five of the `columns`, which are numbered after them.
fn choices(rows: usize, columns: usize, rng: &mut Rng) -> Arcs {
    let column = |at: usize, rng: &mut Rng| match at % 5 {
        0 => at / 5 % columns,
        _ => rng.usize(..columns),
    };
    Vec::from_iter((0..5 * rows).map(|at| (at / 5, rows + column(at, rng), 1, rng.i64(0..1000))))
}

/// The steps of a problem, and those once a new node may take or give any amount at each supply and demand.
fn steps_with_slack(
    (mut supplies, mut arcs): (Vec<i64>, Arcs),
    mut penalty: impl FnMut() -> i64,
) -> [u64; 2] {
    let (plain, hub) = (work(&network(&supplies, &arcs)).steps, supplies.len());
    for node in (0..hub).filter(|&node| supplies[node] != 0) {
        arcs.extend([
            (node, hub, PLENTY, penalty()),
            (hub, node, PLENTY, penalty()),
        ]);
    }
    supplies.push(0);
    [plain, work(&network(&supplies, &arcs)).steps]
}

#[test]
fn a_hub_of_last_resort_does_not_displace_the_sink() {
    let (rows, columns, rng) = (3000, 30, &mut Rng::with_seed(1));
    let (mut arcs, sink) = (choices(rows, columns, rng), rows + columns);
    arcs.extend((rows..sink).map(|column| (column, sink, rng.i64(70..120), 0)));
    arcs.extend((0..rows).map(|row| (row, sink, 1, 2000)));
    let supplies = balanced(
        Vec::from_iter((0..=sink).map(|it| i64::from(it < rows))),
        sink,
    );
    let [plain, slack] = steps_with_slack((supplies, arcs), || rng.i64(PENALTY..5 * PENALTY));
    assert!(slack < 2 * plain, "{plain}, {slack}");
}

/// Most arcs of the grid are free, so the penalties are most of the costs.
#[test]
fn penalties_at_every_node_do_not_set_the_scale_of_the_costs() {
    let (side, rng) = (60, &mut Rng::with_seed(1));
    let mut arcs = grid(side, PLENTY, 1000, rng);
    let is_free =
        |&&mut (tail, head, ..): &&mut (usize, usize, i64, i64)| tail > head || tail % 4 == 0;
    arcs.iter_mut().filter(is_free).for_each(|arc| arc.3 = 0);
    let slope = |node: usize| if 2 * node < side * side { 5 } else { -5 };
    let supplies = Vec::from_iter((0..side * side).map(|node| slope(node) + rng.i64(-3..=3)));
    let [plain, slack] = steps_with_slack((balanced(supplies, 0), arcs), || PENALTY);
    assert!(slack < 3 * plain, "{plain}, {slack}");
}

#[test]
fn a_reward_for_all_flow_fills_the_narrower_end() {
    let (side, rng) = (3000, &mut Rng::with_seed(1));
    let (arcs, source, sink) = (choices(side, side, rng), 2 * side, 2 * side + 1);
    let supplies = Vec::from_iter((0..2 * side).map(|node| if node < side { 1 } else { -1 }));
    let plain = work(&network(&supplies, &arcs)).steps;
    for (fed, drained) in [(1, 1), (1, 2), (2, 1)] {
        let mut arcs = arcs.clone();
        arcs.extend((0..side).flat_map(|at| [(source, at, fed, 0), (side + at, sink, drained, 0)]));
        arcs.push((sink, source, PLENTY, -PENALTY));
        let steps = work(&network(&vec![0; sink + 1], &arcs)).steps;
        assert!(steps < 3 * plain, "{fed}, {drained}: {plain}, {steps}");
    }
}
