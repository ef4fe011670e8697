//! Point sets and dense matrices prove their answers. The small ones are compared with the oracle's on the network of
//! all their pairs.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/cases.rs"]
mod cases;
#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/forms/oracle.rs"]
mod oracle;

use cases::{hash, is_one_in};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [form, rest @ ..] = bytes else { return };
    // From 13 lines on a matrix is priced in rounds, from 25 points on there is a coarser level, and from 100
    // lines on a matrix has one too.
    let most = match hash("size", bytes) % 2000 {
        0 => 160,
        1..40 => 40,
        _ => 7,
    };
    let effort = oracle::Effort {
        most,
        has_extremes: most < 100 && is_one_in(32, "wide", bytes),
        has_oracle: most < 10,
    };
    // An input has too few bytes for the numbers of a large problem.
    let mut bytes = [rest, &vec![0; if most < 10 { 0 } else { 3 * most * most }]].concat();
    fastrand::Rng::with_seed(hash("numbers", rest)).fill(&mut bytes[rest.len()..]);
    match form % 2 {
        0 => oracle::points_hold(&bytes, effort),
        _ => oracle::matrices_hold(&bytes, effort),
    };
});
