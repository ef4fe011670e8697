//! Rotations per operation grow as log n, whatever the shape of the tree.

use linkcut::internal::Rotations;
use linkcut::{Arc, ArcForest, Direction, NodeForest};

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

/// Walks are not counted, so the bounds above say nothing unless a long one ends in a splay.
#[test]
fn a_long_read_splays_once() {
    const COUNT: usize = 200;
    let (mut arcs, mut nodes) = (ArcForest::new(), NodeForest::new());
    let ids = [(); COUNT].map(|()| (arcs.make_tree(), nodes.make_tree(0)));
    for (up, pair) in (0..).zip(ids.windows(2)) {
        let arc = Arc {
            up,
            down: 0,
            label: (),
        };
        arcs.link(pair[1].0, pair[0].0, arc).unwrap();
        nodes.link(pair[1].1, pair[0].1).unwrap();
    }
    let (first, last) = (ids[0], ids[COUNT - 1]);
    let long = COUNT as u64 / 4;

    let before = arcs.rotations();
    assert_eq!(arcs.find_root(last.0), first.0);
    assert!(arcs.rotations() > before + long);

    let mut costs = ids.map(|(_, node)| {
        let mut nodes = nodes.clone();
        [(); 2].map(|()| {
            let before = nodes.rotations();
            nodes.find_node_value(node);
            nodes.rotations() - before
        })
    });
    costs.sort_unstable();
    assert!(matches!(costs[COUNT - 1], [first, 0] if first > long));
    assert_eq!(costs[1], [0, 0], "a short read changes nothing");
}
