//! Models with any rules, maximum flows, cost ranges, paths, sparse matrices and graphs prove their answers.
#![no_main]

#[allow(dead_code)]
#[path = "../../crates/aggarwal/tests/properties/cases.rs"]
mod cases;
#[path = "../../crates/aggarwal/tests/properties/forms.rs"]
mod forms;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    forms::one_proves(bytes);
});
