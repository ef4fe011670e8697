//! After any edits and stops, a solve from the last basis proves its answer.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/cases.rs"]
mod cases;
#[path = "../../crates/aggarwal/tests/properties/edits.rs"]
mod edits;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    edits::warm_agrees(bytes, 32);
});
