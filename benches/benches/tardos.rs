//! Tardos' algorithm beside `glpsol --exact`, on 200 rows and 1,000 columns. Both times include reading.

#[path = "../../crates/tardos/tests/programs/families.rs"]
mod families;

use std::time::Instant;

use aggarwal_tardos::{Algorithm, Answer, Limits, Outcome, read_mps, solve};

fn main() {
    let folder = tempfile::tempdir().unwrap();
    for family in families::FAMILIES {
        for digits in [3, 12, 30] {
            let text = families::generate(family, (200, 1000), digits, false, 1);
            std::fs::write(folder.path().join("in.mps"), &text).unwrap();
            let started = Instant::now();
            let program = read_mps(text.as_bytes()).unwrap().program;
            let Answer { outcome, stats, .. } =
                solve(&program, Algorithm::Tardos, &Limits::new()).unwrap();
            let ours = started.elapsed();
            assert!(matches!(outcome, Outcome::Optimal { .. }));
            // glpsol reads doubles, so past 15 digits it solves a slightly different program.
            let (status, _) = families::glpsol(folder.path(), &[]);
            let theirs = started.elapsed() - ours;
            println!(
                "{family:?}, 1e{digits}: {ours:.0?}, {} rounds, {} pivots; glpsol {theirs:.0?}, {status}",
                stats.phases, stats.pivots
            );
        }
    }
}
