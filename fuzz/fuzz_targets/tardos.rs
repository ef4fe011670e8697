//! Tardos' algorithm proves the flow solver's verdict on networks.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/cases.rs"]
mod cases;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let network = cases::Choices::new(bytes).network();
    let ours = aggarwal_tardos::solve_network(&network, &aggarwal::Limits::new()).unwrap();
    let theirs = aggarwal::Solver::new().solve(&network).unwrap();
    assert!(cases::proved(&network, &ours, &"tardos") == cases::proved(&network, &theirs, &"auto"));
});
