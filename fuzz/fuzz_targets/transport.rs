//! Point sets and matrices prove the cost that the oracle finds on the network of all their pairs.
#![no_main]

#[path = "../../crates/aggarwal/tests/forms/oracle.rs"]
mod oracle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // From 25 points on there is a coarser level. The oracle is slow there, so most problems are smaller.
    if let [first, rest @ ..] = bytes {
        let most = if first % 32 < 2 { 30 } else { 10 };
        match first % 2 {
            0 => oracle::points_agree(rest, most),
            _ => oracle::matrices_agree(rest, most),
        };
    }
});
