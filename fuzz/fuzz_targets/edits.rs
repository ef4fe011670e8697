//! After any edits and stops, a solve from the last basis proves its answer. Now and then the network is large
//! enough for the default thresholds.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/cases.rs"]
mod cases;
#[path = "../../crates/aggarwal/tests/properties/edits.rs"]
mod edits;
#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/mid_sized.rs"]
mod mid_sized;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if cases::is_one_in(2000, "large", bytes) {
        mid_sized::survives_stops_and_edits(cases::hash("seed", bytes));
    } else {
        edits::warm_agrees(bytes, 32);
    }
});
