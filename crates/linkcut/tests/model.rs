//! Both forests against arrays of parents and values.

mod common;

use common::follow_the_model;
use linkcut::{ArcForest, NodeForest, NodeId};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const NODES: usize = 14;
/// Enough for a splay tree to stay deeper, after a few splays, than a read walks without one.
const PATH: usize = 250;

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn forests_follow_the_model(steps in prop::collection::vec((0..16u8, 0..NODES, 0..NODES, -2..3i64, -2..3i64), 0..600)) {
        follow_the_model::<NODES>(steps);
    }

    #[test]
    fn long_paths_follow_the_model(
        values in prop::collection::vec((-99..99i64, -99..99i64), PATH),
        downwards: bool,
        steps in prop::collection::vec((prop::sample::select(&[4u8, 5, 7, 8, 9, 9, 7, 8, 11, 12, 15, 15]), 0..PATH, 0..PATH, -99..99i64, 1..2i64), 0..16),
    ) {
        let links = (1..PATH).map(|node| (0, node, node - 1, values[node].0, values[node].1));
        // Reading the arcs in order leaves the splay tree a single spine.
        let sweep = (0..PATH).map(|node| (14, if downwards { node } else { PATH - 1 - node }, 0, 0, 0));
        follow_the_model::<PATH>(links.chain(sweep.clone()).chain(steps).chain(sweep));
    }
}

#[test]
#[should_panic(expected = "not in this forest")]
fn a_stale_arc_forest_handle_panics_after_its_slot_is_reused() {
    let mut forest = ArcForest::<i64>::new();
    let old = forest.make_tree();
    forest.remove(old).unwrap();
    assert_eq!(forest.make_tree().index(), old.index());
    forest.evert(old);
}

#[test]
#[should_panic(expected = "not in this forest")]
fn a_stale_node_forest_handle_panics_after_its_slot_is_reused() {
    let mut forest = NodeForest::new();
    let old = forest.make_tree(1);
    forest.remove(old).unwrap();
    assert_eq!(forest.make_tree(2).index(), old.index());
    forest.find_node_value(old);
}

#[test]
fn indices_count_from_zero_and_those_of_removed_nodes_return() {
    let mut forest = NodeForest::new();
    let ids = [7, 8, 9].map(|value| forest.make_tree(value));
    assert_eq!(ids.map(NodeId::index), [0, 1, 2]);
    forest.remove(ids[1]).unwrap();
    let later = [5, 6].map(|value| forest.make_tree(value));
    assert_eq!(later.map(NodeId::index), [1, 3]);
    assert_eq!(later.map(|node| forest.find_node_value(node)), [5, 6]);
}
