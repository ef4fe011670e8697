//! The MPS reader never panics, and every method proves its answer to what was read.
#![no_main]

use aggarwal_tardos::{Algorithm, Error, Limits, read_mps, solve};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(mps) = read_mps(bytes) else { return };
    for &algorithm in Algorithm::ALL {
        let result = solve(&mps.program, algorithm, &Limits::new());
        assert!(!matches!(result, Err(Error::Unproven(_))), "{result:?}");
    }
});
