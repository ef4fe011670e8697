//! An algorithm proves its answer, and keeps its invariants after every pivot. Now and then the network is
//! large enough for the default thresholds.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/cases.rs"]
mod cases;
#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/edits.rs"]
mod edits;
#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/mid_sized.rs"]
mod mid_sized;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if cases::is_one_in(400, "large", bytes) {
        mid_sized::one_proves(cases::hash("seed", bytes));
    } else {
        cases::one_proves(bytes);
    }
});
