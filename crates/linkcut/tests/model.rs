//! Both forests against arrays of parents and values.

mod common;

use common::{NODES, follow_the_model};
use linkcut::{ArcForest, NodeForest};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

proptest! {
    #![proptest_config(ProptestConfig { cases: 400, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn forests_follow_the_model(steps in prop::collection::vec((0..16u8, 0..NODES, 0..NODES, -2..3i64, -2..3i64), 0..600)) {
        follow_the_model(steps);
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
