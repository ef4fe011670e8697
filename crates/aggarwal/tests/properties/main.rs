//! Seeded properties of every algorithm. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` search further.

mod cases;
mod edits;
mod forms;
mod metamorphic;
mod mid_sized;
mod stops;
mod tampering;

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};

use cases::Verdict;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};

fn check<S: Strategy>(cases: u32, inputs: S, property: impl Fn(S::Value)) {
    let mut config = ProptestConfig {
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    let result = TestRunner::new(config).run(&inputs, |input| {
        property(input);
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
}

fn bytes() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(any::<u8>(), 0..600)
}

#[test]
fn a_warm_answer_is_the_oracles_after_every_edit() {
    let (solves, optimal) = (Cell::new(0), Cell::new(0));
    check(600, bytes(), |bytes| {
        for verdict in edits::warm_agrees(&bytes, 1) {
            solves.set(solves.get() + 1);
            optimal.set(optimal.get() + usize::from(matches!(verdict, Verdict::Optimal(_))));
        }
    });
    assert!(
        3 * optimal.get() > solves.get(),
        "{optimal:?} of {solves:?}"
    );
    assert!(
        optimal.get() + 500 < solves.get(),
        "{optimal:?} of {solves:?}"
    );
}

#[test]
fn every_algorithm_proves_the_oracles_verdict() {
    reaches_every_verdict(cases::all_agree);
}

#[test]
fn maximum_flows_prove_the_oracles_verdict() {
    reaches_every_verdict(cases::max_flow_agrees);
}

#[test]
fn the_fuzzers_inputs_are_proved() {
    reaches_every_verdict(cases::one_proves);
    check(64, 0..u64::MAX, mid_sized::one_proves);
}

#[test]
fn every_form_proves_its_answer() {
    let solved = RefCell::new(BTreeMap::new());
    check(2000, bytes(), |bytes| {
        if let Some(form) = forms::one_proves(&bytes) {
            *solved.borrow_mut().entry(form).or_insert(0) += 1;
        }
    });
    let solved = solved.into_inner();
    assert!(
        solved.len() == 5 && solved.values().all(|&count| count > 50),
        "{solved:?}"
    );
}

#[test]
fn every_start_survives_stops_and_edits() {
    let stages = RefCell::new(BTreeSet::new());
    check(400, 0..u64::MAX, |seed| {
        stages
            .borrow_mut()
            .extend(mid_sized::survives_stops_and_edits(seed))
    });
    for name in [
        "maximum flow",
        "feasibility",
        "forest",
        "core",
        "trees",
        "local paths",
        "parts",
        "scaling",
        "exact finish",
        "warm start",
    ] {
        assert!(stages.borrow().contains(name), "{name}: {stages:?}");
    }
}

fn reaches_every_verdict(property: fn(&[u8]) -> Verdict) {
    let counts = [const { Cell::new(0) }; 3];
    check(1000, bytes(), |bytes| {
        let kind = match property(&bytes) {
            Verdict::Optimal(_) => 0,
            Verdict::Infeasible => 1,
            Verdict::Unbounded => 2,
        };
        counts[kind].set(counts[kind].get() + 1);
    });
    let [optimal, infeasible, unbounded] = counts.map(Cell::into_inner);
    assert!(
        optimal > infeasible + unbounded,
        "most problems must reach the engines"
    );
    assert!(
        50 * infeasible.min(unbounded) > optimal,
        "{optimal} {infeasible} {unbounded}"
    );
}
