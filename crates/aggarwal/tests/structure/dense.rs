//! Networks with many arcs a node.

use fastrand::Rng;

use crate::{Arcs, PLENTY, balanced, network, size, work};

/// Two clouds of points lie apart, so that the cheapest arcs are not the ones in use.
#[test]
fn a_dense_problem_finds_the_arcs_that_it_needs() {
    let (side, rng) = (400, &mut Rng::with_seed(1));
    let points: Vec<[i64; 2]> = (0..2 * side)
        .map(|at| [rng.i64(0..200) + 300 * (at / side) as i64, rng.i64(0..200)])
        .collect();
    let (source, sink) = (2 * side, 2 * side + 1);
    let mut arcs = Vec::new();
    for row in 0..side {
        arcs.extend([(source, row, 1, 0), (side + row, sink, 1, 0)]);
        for column in side..2 * side {
            let [across, up] = [0, 1].map(|axis| points[row][axis] - points[column][axis]);
            arcs.push((row, column, 1, across * across + up * up));
        }
    }
    let mut supplies = vec![0; 2 * side + 2];
    (supplies[source], supplies[sink]) = (side as i64, -(side as i64));
    let work = work(&network(&supplies, &arcs));
    assert!(
        work.of("core").is_some() && work.pivots < 16 * side as u64,
        "{}",
        work.pivots
    );
}

#[test]
fn a_core_cuts_off_no_heavy_node() {
    // Weights that follow Zipf's law, on the ends of the dense arcs or one arc away from them.
    for is_behind in [false, true] {
        let (side, rng) = (300, &mut Rng::with_seed(1));
        let weights = |sign: i64| (0..side).map(move |rank| sign * 100_000 / (rank as i64 + 2));
        let mut supplies: Vec<i64> = weights(1).chain(weights(-1)).collect();
        let pairs = (0..side * side).map(|at| (at / side, side + at % side));
        let mut arcs: Vec<_> = pairs
            .map(|(tail, head)| (tail, head, PLENTY, rng.i64(5000..9000)))
            .collect();
        for row in (0..side).filter(|_| is_behind) {
            arcs.push((supplies.len(), row, PLENTY, 0));
            let supply = std::mem::take(&mut supplies[row]);
            supplies.push(supply);
        }
        let network = network(&supplies, &arcs);
        let work = work(&network);
        let steps = work.of("pivots").unwrap() / size(&network);
        assert!(work.of("core").is_some() && steps < 10, "{steps}");
    }
}

/// Each edge has a convex cost in five pieces, and few edges carry anything.
#[test]
fn one_payment_among_many_pieces_builds_no_residual_network() {
    let (nodes, rng, mut arcs) = (2000, &mut Rng::with_seed(1), Vec::new());
    for tail in (0..nodes).cycle().take(10 * nodes) {
        let (head, room, cost) = (rng.usize(..nodes), rng.i64(1..20), rng.i64(1..1000));
        arcs.extend((1..=5).map(|piece| (tail, head, room, piece * cost)));
    }
    arcs.extend((2..40).flat_map(|node| [(0, node, 10, 1), (node + 40, 1, 10, 1)]));
    let mut supplies = vec![0; nodes];
    (supplies[0], supplies[1]) = (300, -300);
    let work = work(&network(&supplies, &arcs));
    assert!(
        work.of("trial pivots").is_some() && work.of("residual network").is_none(),
        "{:?}",
        work.stages
    );
}

/// A source that serves so many `rows`, each of which may serve all `columns`, which serve a sink. The nodes are
/// numbered in that order from the rows on, and the source's arcs are left to the caller.
fn wrapped(rows: usize, columns: usize, capacity: i64, demand: i64) -> (Vec<i64>, Arcs) {
    let (rng, sink) = (&mut Rng::with_seed(1), rows + columns + 1);
    let pairs = (0..rows * columns).map(|at| (at / columns, rows + at % columns));
    let mut arcs: Vec<_> = pairs
        .map(|(row, column)| (row, column, capacity, rng.i64(0..1000)))
        .collect();
    arcs.extend((rows..rows + columns).map(|column| (column, sink, demand, 0)));
    let mut supplies = vec![0; sink + 1];
    (supplies[sink - 1], supplies[sink]) = (demand * columns as i64, -demand * columns as i64);
    (supplies, arcs)
}

/// Each row has two pieces of supply, and all the first ones are listed before the second ones.
#[test]
fn a_core_holds_parallel_arcs_that_are_listed_apart() {
    let (rows, columns) = (600, 500);
    let (supplies, mut arcs) = wrapped(rows, columns, 1, 2);
    for cost in [0, 150] {
        arcs.extend((0..rows).map(|row| (rows + columns, row, 1, cost)));
    }
    let work = work(&network(&supplies, &arcs));
    assert!(
        work.of("core").is_some() && work.of("residual network").is_none(),
        "{:?}",
        work.stages
    );
}

/// The arcs in the middle have no limit, so the supply would seem to need a single path.
#[test]
fn a_dense_problem_with_one_source_gets_a_core() {
    let side = 300;
    let (supplies, mut arcs) = wrapped(side, side, PLENTY, 10);
    arcs.extend((0..side).map(|row| (2 * side, row, 10, 0)));
    let work = work(&network(&supplies, &arcs));
    assert!(
        work.of("core").is_some() && work.of("forest").is_none(),
        "{:?}",
        work.stages
    );
}

/// A third of the rows find no column, and pay more than any pair costs.
#[test]
fn a_core_holds_the_dear_arcs_that_take_what_is_left_over() {
    let (rows, columns, rng) = (450, 300, &mut Rng::with_seed(2));
    let (_, mut arcs) = wrapped(rows, columns, 1, 1);
    let sink = rows + columns + 1;
    arcs.extend((0..rows).map(|row| (row, sink, 1, rng.i64(1000..3000))));
    let supplies = Vec::from_iter((0..=sink).map(|node| i64::from(node < rows)));
    let pivots = work(&network(&balanced(supplies, sink), &arcs)).pivots;
    assert!(pivots < 8 * sink as u64, "{pivots}");
}

/// The cells of a small table have convex costs in 100 pieces, so each node has thousands of arcs.
#[test]
fn scaling_does_not_update_its_prices_after_every_relabel_of_a_hub() {
    let (side, rng) = (30, &mut Rng::with_seed(1));
    let (mut supplies, mut arcs) = (vec![0; 2 * side], Vec::new());
    for (row, column) in (0..side * side).map(|at| (at / side, side + at % side)) {
        let (amount, wanted) = (rng.i64(0..50), rng.i64(0..20));
        (supplies[row], supplies[column]) = (supplies[row] + amount, supplies[column] - amount);
        arcs.extend(
            (0..100).map(|piece| (row, column, 1, 100 * (piece - wanted) + rng.i64(0..100))),
        );
    }
    let network = network(&supplies, &arcs);
    let steps = work(&network).of("scaling").unwrap() / size(&network);
    assert!(steps < 25, "{steps}");
}
