//! Any sequence of operations on both forests matches a model of plain arrays.
#![no_main]

#[path = "../../crates/linkcut/tests/common/mod.rs"]
mod common;

const NODES: usize = 14;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let node = |byte: u8| usize::from(byte) % NODES;
    let value = |byte: u8| i64::from(byte % 5) - 2;
    let (steps, _) = bytes.as_chunks();
    common::follow_the_model::<NODES>(
        steps
            .iter()
            .map(|&[kind, v, w, x]| (kind % 16, node(v), node(w), value(x), value(x / 5))),
    );
});
