//! Rotations per operation grow as log n, whatever the shape of the tree.

use linkcut::internal::Rotations;
use linkcut::{Arc, ArcForest, Direction, NodeForest, NodeId};

fn scatter(i: usize, below: usize) -> usize {
    let mixed = (i as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as usize % below
}

fn stays_logarithmic(parent: fn(usize) -> usize) {
    for log in [6, 10, 14, 18] {
        let count = 1usize << log;
        let (mut arcs, mut nodes) = (ArcForest::new(), NodeForest::new());
        let ids: Vec<_> = (0..count)
            .map(|i| (arcs.make_tree(), nodes.make_tree(scatter(i, 1000) as i32)))
            .collect();
        for i in 1..count {
            arcs.link(
                ids[i].0,
                ids[parent(i)].0,
                Arc {
                    up: scatter(i, 99) as i32,
                    down: 0,
                    label: (),
                },
            )
            .unwrap();
            nodes.link(ids[i].1, ids[parent(i)].1).unwrap();
        }
        let building = [arcs.rotations(), nodes.rotations()];
        let rounds = count / 8;
        for round in 0..rounds {
            let (top, other) = (
                ids[scatter(2 * round, count)],
                ids[scatter(2 * round + 1, count)],
            );
            arcs.evert(top.0);
            arcs.find_min_value(other.0, top.0, Direction::Up).unwrap();
            arcs.change_value(other.0, top.0, 1).unwrap();
            let arc = Arc {
                up: scatter(round, 99) as i32,
                down: 0,
                label: (),
            };
            // Pivots change the shape, so they wait until it has been measured.
            if 2 * round > rounds {
                arcs.pivot(other.0, ids[scatter(round, count)].0, arc)
                    .unwrap();
            }
            nodes.evert(top.1);
            nodes.add_value(other.1, 1);
            nodes.find_min_node(other.1);
        }
        for (built, total) in building
            .into_iter()
            .zip([arcs.rotations(), nodes.rotations()])
        {
            assert!(
                built <= 3 * log * count as u64,
                "{built} rotations to link 2^{log} nodes"
            );
            let each = (total - built) as f64 / (3 * rounds) as f64;
            assert!(
                0.0 < each && each <= 6.0 * log as f64,
                "{each} rotations an operation at 2^{log} nodes"
            );
        }
    }
}

#[test]
fn on_paths() {
    stays_logarithmic(|i| i - 1);
}

#[test]
fn on_stars() {
    stays_logarithmic(|_| 0);
}

#[test]
fn on_random_trees() {
    stays_logarithmic(|i| scatter(i, i));
}

type Forests = (ArcForest<i32>, NodeForest<i32>, Vec<(NodeId, NodeId)>);

/// So many nodes with zeros for values, each below its `parent`.
fn build(count: usize, parent: fn(usize) -> usize) -> Forests {
    let (mut arcs, mut nodes) = (ArcForest::new(), NodeForest::new());
    let ids: Vec<_> = (0..count)
        .map(|_| (arcs.make_tree(), nodes.make_tree(0)))
        .collect();
    for i in 1..count {
        (arcs.link(ids[i].0, ids[parent(i)].0, Arc::default())).unwrap();
        nodes.link(ids[i].1, ids[parent(i)].1).unwrap();
    }
    (arcs, nodes, ids)
}

fn cost<F: Rotations, T>(forest: &mut F, operation: impl FnOnce(&mut F) -> T) -> u64 {
    let before = forest.rotations();
    operation(forest);
    forest.rotations() - before
}

/// Plain rotations to the root would take n²/2 for each round.
#[test]
fn visiting_the_nodes_in_order_takes_few_rotations() {
    for parent in [|i| i - 1, |_| 0] {
        let (mut arcs, mut nodes, ids) = build(500, parent);
        for &(in_arcs, in_nodes) in ids.iter().cycle().take(3 * 500) {
            arcs.find_parent(in_arcs);
            nodes.find_parent(in_nodes);
            // This makes a path one splay tree again.
            arcs.find_value(ids[499].0);
            nodes.add_value(ids[499].1, 0);
        }
        let rotations = [arcs.rotations(), nodes.rotations()];
        assert!(
            rotations[0].max(rotations[1]) < 20 * 3 * 500,
            "{rotations:?}"
        );
    }
}

/// Walks are not counted, so the bounds above say nothing unless a long one ends in a splay: what was
/// found must then be near the top. A short walk must change nothing.
#[test]
fn what_a_long_walk_finds_is_splayed() {
    const COUNT: usize = 300;
    const NEAR: u64 = 30;
    // Linking leaves one long spine, and a first visit folds it.
    for visited in [COUNT - 1, 0, COUNT / 2] {
        let (mut arcs, mut nodes, ids) = build(COUNT, |i| i - 1);
        let (first, last) = (ids[0], ids[COUNT - 1]);
        arcs.find_value(ids[visited].0);
        nodes.add_value(ids[visited].1, 0);
        let (mut in_arcs, mut in_nodes) = (arcs.clone(), nodes.clone());
        in_arcs.find_root(last.0);
        in_nodes.find_root(last.1);
        assert!(cost(&mut in_arcs, |it| it.find_value(first.0)) < NEAR);
        assert!(cost(&mut in_nodes, |it| it.add_value(first.1, 0)) < NEAR);

        for i in (1..COUNT).step_by(13) {
            for (direction, delta) in [(Direction::Up, -1), (Direction::Down, 1)] {
                let mut arcs = arcs.clone();
                arcs.change_value(ids[i].0, ids[i - 1].0, delta).unwrap();
                // Reading the arcs in order leaves a single spine again.
                ids.iter().for_each(|id| _ = arcs.find_value(id.0));
                let found = arcs.find_min_value(last.0, first.0, direction);
                assert_eq!(found, Ok(Some((ids[i].0, -1))));
                assert!(cost(&mut arcs, |it| it.find_value(ids[i].0)) < NEAR);
            }

            let mut read = nodes.clone();
            read.find_node_value(ids[i].1);
            assert_eq!(cost(&mut read, |it| it.find_node_value(ids[i].1)), 0);
            assert!(cost(&mut read, |it| it.add_value(ids[i].1, 0)) < NEAR);

            let mut searched = nodes.clone();
            searched.change_node_value(ids[i].1, -1);
            ids.iter().for_each(|id| searched.add_value(id.1, 0));
            let rotations = cost(&mut searched, |it| it.find_tree_min_node(last.1));
            assert!(rotations == 0 || rotations > 20, "{rotations}");
            assert!(cost(&mut searched, |it| it.add_value(ids[i].1, 0)) < NEAR);
        }
    }
}
